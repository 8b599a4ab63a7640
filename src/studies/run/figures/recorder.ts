// Chooses, before a run, the paths and trains that its report draws, and keeps only their logs.
import { sort, sum } from "d3-array";
import { separationOn, separationsAlong } from "../../../analysis/separations.js";
import type { Metres, Seconds } from "../../../kernel/units.js";
import type { ServicePattern } from "../../../train/service-pattern.js";
import type { Service } from "../../../train/service.js";
import type {
  Closure,
  Incident,
  Occupancy,
  Sample,
  SubsectionChange,
} from "../../../transmission/log-events.js";
import { legsOf, type Path } from "../../../infrastructure/path.js";
import type { Section } from "../../../infrastructure/sections.js";
import type { TrainOutcome } from "../../../simulation/outcome.js";
import type { Setup } from "../../../simulation/setup.js";
import type { Log } from "../../../simulation/world.js";
import { BaseLine } from "../../../figures/base-line.js";
import { TrainLog } from "./train-log.js";

const MOST_WAYS = 6;
const MOST_TRAINS_ON_A_WAY = 30;
const MOST_BOXES_ON_A_WAY = 6000;

/** A path of which another figure shows this share needs no figure of its own. */
export const SHOWN_ENOUGH = 0.8;

/** What one time–distance graph shows. */
export interface DrawnWay {
  /** The entry of the timetable whose path it is. */
  readonly name: string;
  readonly base: BaseLine;
  /** The first trains to depart, out of the `users` trains that share track with the path. */
  readonly trains: readonly TrainLog[];
  readonly users: number;
}

function lengthOf({ from, to }: Pick<Path, "from" | "to">): Metres {
  return to - from;
}

/** Ranks paths for drawing: the longest first, and along the main tracks before through the loops. */
function meritOf({ to, from, stretches }: Path): number {
  const turnouts = stretches.filter(({ link }) => link?.position === "reverse").length;
  return (to - Math.max(from, 0)) * 0.98 ** turnouts;
}

export class RunRecorder {
  private readonly ways: DrawnWay[] = [];
  /** The log of each drawn train, by its name. */
  readonly trains = new Map<string, TrainLog>();
  /** The same logs by each name that their vehicles run under. */
  private readonly byName = new Map<string, TrainLog>();
  /** Under hybrid separation, the changes of state of each VSS that a drawn train uses. */
  readonly subsections = new Map<Section, SubsectionChange[]>();
  /** The closures of level crossings, for as long as a drawn train runs. */
  readonly closures: Closure[] = [];

  constructor(
    private readonly setup: Setup,
    log: Log,
  ) {
    const timetable = setup.services.toSorted((a, b) => a.depart - b.depart);
    const entries = new Map<ServicePattern, string>();
    for (const { pattern, entry } of timetable)
      if (!entries.has(pattern)) entries.set(pattern, entry);
    let unseen = [...entries]
      .flatMap(([pattern, entry]) =>
        legsOf(pattern.path).map((path, i) => ({
          path,
          name: i > 0 ? `${entry} after reversal ${i}` : entry,
        })),
      )
      .sort((a, b) => meritOf(b.path) - meritOf(a.path));
    while (unseen.length > 0 && this.ways.length < MOST_WAYS) {
      const base = new BaseLine(unseen[0].path);
      const sharing = new Set(
        [...entries.keys()].filter(({ path }) => base.spansOf(path).length > 0),
      );
      const users = timetable.filter(({ pattern }) => sharing.has(pattern));
      this.ways.push({
        name: unseen[0].name,
        base,
        trains: this.firstOf(users),
        users: users.length,
      });
      unseen = unseen
        .slice(1)
        .filter(({ path }) => sum(base.spansOf(path), lengthOf) < SHOWN_ENOUGH * lengthOf(path));
    }
    this.listen(log);
  }

  /** To be read after the run. A path on which a train was left standing comes first. */
  get waysToShow(): DrawnWay[] {
    return sort(this.ways, ({ trains }) => trains.every(({ left }) => left));
  }

  /** Puts each train on the path that it took. What it had run of its planned path is part of that. */
  follow(trains: readonly TrainOutcome[]): void {
    const taken = new Map(trains.map(({ service }) => [service.name, service]));
    for (const planned of this.setup.services) {
      const service = taken.get(planned.name);
      if (!service || service.pattern === planned.pattern) continue;
      const log = this.trains.get(service.name);
      if (log) log.service = service;
      this.ways.forEach((way, i) => {
        const shares = ({ pattern }: Service): boolean => way.base.spansOf(pattern.path).length > 0;
        if (!shares(service) || shares(planned)) return;
        this.ways[i] = { ...way, trains: way.trains.concat(log ?? []), users: way.users + 1 };
      });
    }
  }

  private firstOf(users: readonly Service[]): TrainLog[] {
    const { setup } = this;
    const logs: TrainLog[] = [];
    let boxes = 0;
    for (const service of users.slice(0, MOST_TRAINS_ON_A_WAY)) {
      const hybrid = separationsAlong(setup, [service.pattern]).includes("hybrid");
      const { passages } = hybrid ? service.pattern.vssRoutes : service.pattern.routes;
      boxes += passages.length;
      if (boxes > MOST_BOXES_ON_A_WAY && logs.length >= 2) break;
      for (const { section, piece } of passages)
        if (separationOn(setup, piece) === "hybrid") this.subsections.set(section, []);
      const log = this.trains.get(service.name) ?? new TrainLog(service);
      this.trains.set(service.name, log);
      for (const { name } of service.bookings) this.byName.set(name, log);
      logs.push(log);
    }
    return logs;
  }

  /** Stops once all its trains are gone, so that the rest of a long run need not be logged. */
  private listen(log: Log): void {
    const running = new Set(this.trains.keys());
    let lastRelease: Seconds = -Infinity;
    const onSample = (sample: Sample): void => this.byName.get(sample.train)?.addSample(sample);
    const onOccupancy = (row: Occupancy): void => void this.byName.get(row.train)?.rows.push(row);
    const { disruptions, dispatching } = this.setup;
    const mayReroute = disruptions.length > 0 || dispatching.live;
    const onSubsection = (change: SubsectionChange): void => {
      const changes = this.subsections.get(change.subsection);
      if (changes) changes.push(change);
      else if (mayReroute) this.subsections.set(change.subsection, [change]);
    };
    const onIncident = (incident: Incident): void => {
      const { kind, train, time } = incident;
      this.byName.get(train)?.addIncident(incident);
      if (kind === "left" && running.delete(this.byName.get(train)?.service.name ?? ""))
        lastRelease = time + this.setup.times.routeRelease;
      if (running.size > 0 || time <= lastRelease) return;
      log.off("sample", onSample).off("occupancy", onOccupancy);
      log.off("subsection", onSubsection).off("incident", onIncident);
    };
    // A closure is logged when it ends, which may be after the last drawn train has gone.
    log.on("closure", (closure) => {
      if (running.size > 0 || closure.closed <= lastRelease) this.closures.push(closure);
    });
    log.on("sample", onSample).on("occupancy", onOccupancy);
    log.on("subsection", onSubsection).on("incident", onIncident);
  }
}

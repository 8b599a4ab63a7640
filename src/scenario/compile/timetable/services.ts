// Compiles the `trains` of a scenario into services, with each repetition written out.
import type { Track } from "../../../infrastructure/network.js";
import { cached } from "../../../kernel/cached.js";
import type { Fault, KeyPath } from "../../../kernel/faults.js";
import { rounded } from "../../../kernel/units.js";
import { Span, TOUCHING } from "../../../simulation/claims.js";
import type { Disturbances } from "../../../timetable/booked-service.js";
import type { Booking, Connection } from "../../../timetable/booking.js";
import type { Stock } from "../../../timetable/stock.js";
import type { ServicePattern } from "../../../train/service-pattern.js";
import { startOfStage } from "../../../timetable/calling-pattern.js";
import { uniform, type Service } from "../../../train/service.js";
import type { Findings } from "../../findings.js";
import type { TrainSpec } from "../../schema/train.js";
import { distributionOf } from "../distributions.js";
import type { Infrastructure } from "../network.js";
import type { RuleBook } from "../rules.js";
import { compileConnections, type ListedConnection } from "./connections.js";
import { Patterns } from "./patterns.js";
import { TrainList, type ListedTrain } from "./repetitions.js";
import { Schedule } from "./schedule.js";
import { unkeptTimes } from "./time-checks.js";
import type { Ways } from "./ways.js";
import { chainsOf, type Working } from "./workings.js";

const NO_CONNECTIONS: readonly Connection[] = [];

/** What the services of one working on one path share, whenever they run. */
interface Template {
  readonly schedule: Schedule;
  readonly disturbances: Disturbances | undefined;
}

function disturbancesOf(
  { trains, spec }: Working,
  { stops }: ServicePattern,
): Disturbances | undefined {
  const entries = trains.map((train) => train.spec.entry_delay_s);
  const extras = stops.map(({ place }) => spec.path[place].extra_dwell_s);
  if ([...entries, ...extras].every((drawn) => drawn === undefined)) return undefined;
  return {
    entryDelays: entries.map((entry) => distributionOf(entry ?? 0)),
    extraDwells: extras.map((extra) => distributionOf(extra ?? 0)),
  };
}

function checkPlaced(services: readonly Service[], findings: Findings): void {
  const bodies = new Map<Track, { name: string; range: Span }[]>();
  for (const { name, entry, pattern, placed } of services) {
    if (!placed) continue;
    const { path } = pattern;
    for (const stretch of path.stretches) {
      const range = new Span(stretch, path.from, 0);
      if (range.isEmpty) continue;
      const others = bodies.get(stretch.track) ?? [];
      const hit = others.find(
        (other) =>
          Math.min(other.range.high, range.high) - Math.max(other.range.low, range.low) > TOUCHING,
      );
      if (hit) {
        const place = `${stretch.track.name} ${rounded(Math.max(hit.range.low, range.low))} m`;
        findings.error(
          ["trains", entry, "placed"],
          `"${name}" and "${hit.name}" would both stand at ${place}`,
        );
      } else others.push({ name, range });
      bodies.set(stretch.track, others);
    }
  }
}

export class Timetable {
  /** In the order of the scenario, each on the way that it would take alone. */
  readonly services: Service[] = [];
  private readonly workings: Working[] = [];
  private readonly schedules: Schedule[] = [];
  private readonly list: TrainList;
  private readonly connections: ReadonlyMap<ListedTrain, readonly ListedConnection[]>;
  private readonly templates = new Map<ServicePattern, Map<string, Template>>();
  private readonly specNumbers = new Map<TrainSpec, number>();

  /** Without `ways`, each train takes its shortest path. */
  constructor(
    trains: ReadonlyMap<string, TrainSpec>,
    stocks: ReadonlyMap<string, Stock>,
    infrastructure: Infrastructure,
    private readonly rules: RuleBook,
    findings: Findings,
    private readonly ways?: Pick<Ways, "ownWay" | "turnround">,
  ) {
    this.list = new TrainList(trains, findings);
    const chains = chainsOf(this.list, findings);
    this.connections = compileConnections(this.list, chains, findings);
    const patterns = new Patterns(stocks, infrastructure, rules, findings);
    for (const chain of chains) {
      const planned = patterns.of(chain);
      if (!planned) continue;
      const { working, pattern } = planned;
      const own = ways?.ownWay(pattern, working.spec) ?? pattern;
      this.services.push(this.book(this.workings.push(working) - 1, own));
    }
    checkPlaced(this.services, findings);
  }

  /** Books a service on a path. The times that a supplement gives are those of that path. */
  book(index: number, pattern: ServicePattern): Service {
    const working = this.workings[index];
    const { schedule, disturbances } = this.templateOf(working, pattern);
    const [{ name, entry, spec, shift }] = working.trains;
    this.schedules[index] = schedule;
    return uniform({
      name,
      entry,
      pattern,
      depart: spec.depart + shift,
      times: schedule.times.map(({ dwell, earliestDeparture }) => ({
        dwell,
        earliestDeparture: earliestDeparture + shift,
      })),
      placed: spec.placed,
      priority: spec.priority,
      disturbances,
      bookings: working.trains.map((train, i): Booking => {
        const { strategy, depart, firstStage, firstPlace, timings } = schedule.trains[i];
        return {
          name: train.name,
          entry: train.entry,
          category: train.spec.category ?? train.entry,
          index: train.index,
          priority: train.spec.priority,
          strategy,
          depart: depart + shift,
          firstStage,
          firstPlace,
          from: startOfStage(pattern, firstStage),
          timings,
          connections: this.connectionsOf(train, pattern, firstPlace),
        };
      }),
    });
  }

  /** Checks that a key names a train or an entry. */
  checkName(name: string, path: KeyPath): void {
    this.list.has(name, path);
  }

  /** Finds the given times that cannot be kept. That takes a run of each train, so it is put off. */
  timeWarnings(): () => Fault[] {
    return unkeptTimes.bind(undefined, new Set(this.schedules));
  }

  private templateOf(working: Working, pattern: ServicePattern): Template {
    const { specNumbers } = this;
    const [first] = working.trains;
    const key = working.trains
      .map(
        ({ spec, shift }) =>
          `${cached(specNumbers, spec, () => specNumbers.size)}+${shift - first.shift}`,
      )
      .join();
    return cached(
      cached(this.templates, pattern, () => new Map<string, Template>()),
      key,
      () => ({
        schedule: new Schedule(
          working,
          pattern,
          this.rules.driver,
          this.ways?.turnround(pattern) ?? 0,
        ),
        disturbances: disturbancesOf(working, pattern),
      }),
    );
  }

  private connectionsOf(
    train: ListedTrain,
    { stops }: ServicePattern,
    firstPlace: number,
  ): readonly Connection[] {
    const own = this.connections.get(train)?.map(({ place, ...connection }) => ({
      ...connection,
      stage: stops.findIndex((stop) => stop.place === firstPlace + place) + 1,
    }));
    return own ?? NO_CONNECTIONS;
  }
}

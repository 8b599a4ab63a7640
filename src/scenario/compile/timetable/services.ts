// Compiles the `trains` of a scenario into services, with each repetition written out.
import type { Track } from "../../../infrastructure/network.js";
import { cached } from "../../../kernel/cached.js";
import type { Fault, KeyPath } from "../../../kernel/faults.js";
import { rounded, type Metres, type Seconds } from "../../../kernel/units.js";
import { Span, TOUCHING } from "../../../simulation/claims.js";
import type { Disturbances } from "../../../timetable/booked-service.js";
import type { Booking, Connection } from "../../../timetable/booking.js";
import type { Stock } from "../../../timetable/stock.js";
import type { ServicePattern } from "../../../train/service-pattern.js";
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

/** Between the two fronts of a train that changes ends, where neither ever is. */
function startOfStage({ stops }: ServicePattern, stage: number): Metres {
  if (stage === 0) return 0;
  const { turn, position } = stops[stage - 1];
  return turn ? (turn.at + turn.front) / 2 : position;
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
  /** In the order of the scenario, each on its shortest path until `reroute` gives it another. */
  readonly services: Service[] = [];
  private readonly workings: Working[] = [];
  private readonly schedules: Schedule[] = [];
  private readonly list: TrainList;
  private readonly connections: ReadonlyMap<ListedTrain, readonly ListedConnection[]>;
  private readonly templates = new Map<ServicePattern, Map<string, Template>>();
  private readonly specNumbers = new Map<TrainSpec, number>();

  /** A train that reverses stands for at least `turnround`. */
  constructor(
    trains: ReadonlyMap<string, TrainSpec>,
    stocks: ReadonlyMap<string, Stock>,
    infrastructure: Infrastructure,
    private readonly book: RuleBook,
    findings: Findings,
    private readonly turnround: (pattern: ServicePattern) => Seconds = () => 0,
  ) {
    this.list = new TrainList(trains, findings);
    const chains = chainsOf(this.list, findings);
    this.connections = compileConnections(this.list, chains, findings);
    const patterns = new Patterns(stocks, infrastructure, book, findings);
    for (const chain of chains) {
      const planned = patterns.of(chain);
      if (planned) this.reroute(this.workings.push(planned.working) - 1, planned.pattern);
    }
    checkPlaced(this.services, findings);
  }

  /** The places of a service, as one train would list them. */
  specOf(index: number): TrainSpec {
    return this.workings[index].spec;
  }

  /** Books a service on a path. The times that a supplement gives are those of that path. */
  reroute(index: number, pattern: ServicePattern): Service {
    const working = this.workings[index];
    const { schedule, disturbances } = this.templateOf(working, pattern);
    const [{ name, entry, spec, shift }] = working.trains;
    this.schedules[index] = schedule;
    return (this.services[index] = uniform({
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
    }));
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
        schedule: new Schedule(working, pattern, this.book.driver, this.turnround(pattern)),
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

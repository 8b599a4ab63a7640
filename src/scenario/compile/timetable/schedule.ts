// The booked times of one working on one path: those that are given, and those that follow from them.
import { travelled } from "../../../infrastructure/path.js";
import type { KeyPath } from "../../../kernel/faults.js";
import type { Seconds } from "../../../kernel/units.js";
import type { BookedTimes } from "../../../timetable/booked-service.js";
import type { Strategy, TimingEvent, TimingPoint } from "../../../timetable/booking.js";
import type { ServicePattern } from "../../../train/service-pattern.js";
import { shortestRunOf } from "../../../train/shortest-run.js";
import type { DriverSpec } from "../../schema/driver.js";
import type { PlaceSpec, TrainSpec } from "../../schema/train.js";
import { hasSupplement, strategyOf } from "../driver.js";
import { keyOf, type ListedTrain } from "./repetitions.js";
import type { Working } from "./workings.js";

/** One minute on 100 km, in seconds for each metre. */
const MINUTE_PER_100_KM = 60 / 100_000;

/** A time that the scenario gives, and what the train can do there at best. */
export interface GivenTime {
  readonly key: KeyPath;
  readonly train: string;
  /** Both as that key counts them. */
  readonly booked: Seconds;
  readonly earliest: Seconds;
}

export interface TrainSchedule {
  readonly strategy: Strategy;
  readonly depart: Seconds;
  readonly firstStage: number;
  readonly firstPlace: number;
  readonly timings: readonly TimingPoint[];
}

/** A place of the working's path that has a definite position. */
interface Visit {
  readonly place: number;
  /** The stage that leads to it or over it, and whether the train stops. */
  readonly stage: number;
  readonly stops: boolean;
  readonly dwell: Seconds;
  /** When it is booked to get there and to leave; NaN where it is not. */
  reaches: Seconds;
  leaves: Seconds;
  /** The keys that give those two. */
  reachKey?: KeyPath;
  leaveKey?: KeyPath;
}

/** Its times count as those of its first train are written. */
export class Schedule {
  readonly trains: TrainSchedule[] = [];
  /** One for each booked stop. */
  readonly times: BookedTimes[] = [];
  private readonly visits: Visit[][] = [];
  private readonly stopAt: ReadonlyMap<number, number>;

  /** A train that reverses stands for at least `turnround`. */
  constructor(
    private readonly working: Working,
    private readonly pattern: ServicePattern,
    private readonly driver: DriverSpec,
    private readonly turnround: Seconds,
  ) {
    this.stopAt = new Map(pattern.stops.map(({ place }, stop) => [place, stop]));
    let firstPlace = 0;
    for (const train of working.trains) {
      this.book(train, firstPlace);
      firstPlace += train.spec.path.length - 1;
    }
  }

  /** Each given time after the first departure. It takes a run of the train, if there is one. */
  givenTimes(): GivenTime[] {
    const given: GivenTime[] = [];
    const checked = this.visits.flat().slice(1);
    if (checked.some(({ reachKey, leaveKey }) => reachKey ?? leaveKey)) this.runFlatOut(given);
    return given;
  }

  private book(train: ListedTrain, firstPlace: number): void {
    const { spec } = train;
    const strategy = strategyOf(this.driver, spec);
    const offset = train.shift - this.working.trains[0].shift;
    const start = this.startOf(train, firstPlace, offset);
    const visits = [start, ...this.visitsOf(train, start, offset, strategy)];
    this.visits.push(visits);
    if (strategy !== "fastest" || hasSupplement(spec)) this.derive(spec, visits);

    const depart = firstPlace === 0 ? spec.depart : start.leaves;
    const timings: TimingPoint[] = [];
    for (const visit of visits) {
      const { stage, stops, dwell, reaches, leaves } = visit;
      const place = this.pattern.places[visit.place];
      const add = (event: TimingEvent, time: Seconds, on: number): void => {
        if (Number.isFinite(time)) timings.push({ place, event, after: time - depart, stage: on });
      };
      const passes = !stops || spec.path[visit.place - firstPlace].pass !== undefined;
      add(passes ? "pass" : "arrive", reaches, stage);
      add("depart", leaves, stops ? stage + 1 : stage);
      const waits = Number.isFinite(leaves) && (visit.place > 0 || visit.leaveKey !== undefined);
      if (stops) this.times[stage] = { dwell, earliestDeparture: waits ? leaves : -Infinity };
    }
    const firstStage = firstPlace === 0 ? 0 : start.stage + 1;
    this.trains.push({ strategy, depart, firstStage, firstPlace, timings });
  }

  private startOf(train: ListedTrain, place: number, offset: Seconds): Visit {
    const { spec } = train;
    const [{ stop_s = 0, depart = -Infinity }] = spec.path;
    const stage = this.stopAt.get(place);
    const visit = { place, stage: stage ?? 0, stops: stage !== undefined, reaches: NaN };
    const leaves = Math.max(spec.depart + stop_s, depart) + offset;
    const pathKey = depart > -Infinity ? keyOf(train, "path", 0, "depart") : undefined;
    const end = this.visits.at(-1)?.at(-1);
    if (!end) return { ...visit, dwell: stop_s, leaves, leaveKey: pathKey };

    const driver = { ...this.driver, ...spec.driver };
    const changeOfEnds = this.pattern.stops[end.stage].turn ? driver.change_ends_s : 0;
    const turn = spec.formed_by?.turn_s ?? changeOfEnds + driver.start_of_mission_s;
    const dwell = Math.max(turn, end.dwell, stop_s);
    if (spec.depart > 0 || pathKey)
      return { ...visit, dwell, leaves, leaveKey: pathKey ?? keyOf(train, "depart") };
    const arrives = Number.isFinite(end.reaches) ? end.reaches : this.runFlatOut([]);
    return { ...visit, dwell, leaves: Number.isFinite(arrives) ? arrives + dwell : leaves };
  }

  private visitsOf(train: ListedTrain, start: Visit, offset: Seconds, strategy: Strategy): Visit[] {
    const { spec } = train;
    const { stops } = this.pattern;
    const last = spec.path.length - 1;
    const forms = train !== this.working.trains.at(-1);
    let stage = start.stops ? start.stage + 1 : start.stage;
    let latest = start.leaves;
    return spec.path.flatMap((listed: PlaceSpec, i): Visit[] => {
      const place = start.place + i;
      const stop = this.stopAt.get(place);
      const reaches = listed.arrive ?? listed.pass;
      const definite = listed.at_m !== undefined || listed.station !== undefined;
      const timed = reaches !== undefined || (definite && hasSupplement(spec));
      if (i === 0 || (stop === undefined && !timed && (i < last || strategy === "fastest")))
        return [];
      // A departure that is earlier than the one before has no effect, and `check` says so.
      const { depart = -Infinity } = listed;
      const leaves = depart + offset >= latest && !(forms && i === last) ? depart + offset : NaN;
      if (leaves > latest) latest = leaves;
      const turnround = stop !== undefined && stops[stop].turn ? this.turnround : 0;
      const keyFor = (key: string): KeyPath => keyOf(train, "path", i, key);
      const visit = {
        place,
        stage: stop === undefined ? stage : stage++,
        stops: stop !== undefined,
        dwell: Math.max(listed.stop_s ?? 0, turnround),
        reaches: (reaches ?? NaN) + offset,
        leaves,
        reachKey:
          reaches === undefined ? undefined : keyFor(listed.pass === undefined ? "arrive" : "pass"),
        leaveKey: Number.isNaN(leaves) ? undefined : keyFor("depart"),
      };
      return [visit];
    });
  }

  private shortest(from: Visit, to: Visit): Seconds {
    const run = shortestRunOf(this.pattern);
    const at = ({ place, stage, stops }: Visit): Seconds =>
      stops ? run.arrivalOf(stage) : run.timeAt(this.pattern.places[place].position, stage);
    return at(to) - at(from);
  }

  private supplemented(spec: TrainSpec, from: Visit, to: Visit): Seconds {
    const { path, places } = this.pattern;
    const [near, far] = [from, to].map(({ place }) => travelled(path, places[place].position));
    return (
      this.shortest(from, to) * (1 + (spec.supplement_pct ?? 0) / 100) +
      (far - near) * (spec.supplement_min_per_100km ?? 0) * MINUTE_PER_100_KM
    );
  }

  /**
   * Books the times that are not given. Between two given ones, what the supplement leaves over or
   * lacks is shared by running time. Beyond the last, only a supplement books any.
   */
  private derive(spec: TrainSpec, visits: readonly Visit[]): void {
    for (let first = 0, last = 1; last < visits.length; last++) {
      const end = visits[last];
      const given = end.reachKey ?? end.leaveKey;
      if (!given && (last < visits.length - 1 || !hasSupplement(spec))) continue;
      const start = visits[first];
      const between = visits.slice(first + 1, last);
      const begin = start.stops || first === 0 ? start.leaves : start.reaches;
      const standing = between.reduce((sum, { dwell }) => sum + dwell, 0);
      const [least, usual] = [this.shortest(start, end), this.supplemented(spec, start, end)];
      let running = end.reaches - begin - standing;
      if (!end.reachKey) {
        const untilDwell = given ? end.leaves - end.dwell - begin - standing : Infinity;
        running = hasSupplement(spec) ? Math.min(usual, untilDwell) : untilDwell;
        end.reaches = begin + standing + Math.max(running, least);
      }
      let stood = 0;
      for (const visit of between) {
        const own = this.shortest(start, visit);
        const share = least > 0 ? ((running - usual) * own) / least : 0;
        visit.reaches =
          begin + stood + Math.max(this.supplemented(spec, start, visit) + share, own);
        stood += visit.dwell;
        if (visit.stops) visit.leaves = visit.reaches + visit.dwell;
      }
      if (end.stops && !end.leaveKey && last < visits.length - 1)
        end.leaves = end.reaches + end.dwell;
      first = last;
    }
  }

  /**
   * Runs the trains that are booked so far as fast as their times let them, and notes each given
   * time on the way. Returns when the last arrives.
   */
  private runFlatOut(given: GivenTime[]): Seconds {
    let time = -Infinity;
    let arrival = time;
    this.visits.forEach((visits, n) => {
      const train = this.working.trains[n];
      const offset = train.shift - this.working.trains[0].shift;
      const keep = (key: KeyPath | undefined, booked: Seconds, waits: boolean): void => {
        if (key)
          given.push({ key, train: train.name, booked: booked - offset, earliest: time - offset });
        if (waits && booked > time) time = booked;
      };
      const paced = strategyOf(this.driver, train.spec) !== "fastest";
      time = arrival;
      visits.forEach((visit, i) => {
        if (i > 0) time += this.shortest(visits[i - 1], visit);
        keep(visit.reachKey, visit.reaches, paced);
        arrival = time;
        time += visit.dwell;
        keep(visit.leaveKey, visit.leaves, true);
      });
    });
    return arrival;
  }
}

// When a train will ask for each section of its path, and leave it again, if nothing hinders it. The
// prediction rests on the timetable, on one nominal run, and on where the train was last seen.
import type { Bypass } from "../infrastructure/bypasses.js";
import type { PathRoutes } from "../infrastructure/path-routes.js";
import { clamp, type Metres, type Seconds } from "../kernel/units.js";
import type { BookedService } from "../timetable/booked-service.js";
import { bookingOn, type TimingPoint } from "../timetable/booking.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import type { ServiceProgress } from "./route-setting.js";

/** By passage: a moment of the nominal run, which makes no dwell, and the stage that it counts in. */
export interface Moments {
  readonly times: readonly Seconds[];
  readonly stages: readonly number[];
}

/** The flat-out run of one kind of train on one path. It has moments for the passages that it needs. */
export interface NominalTimes {
  readonly routes: PathRoutes;
  readonly bypasses: readonly Bypass[];
  /** By passage: the first block at whose end the train is sure to stand clear of it. */
  readonly clearedWith: readonly number[];
  /** By passage: whether another train may follow it in. */
  readonly shared: readonly boolean[];
  readonly asked: Moments;
  readonly entered: Moments;
  readonly freed: Moments;
  /** When each stage starts, and last of all when the run ends. */
  readonly starts: readonly Seconds[];
  /** Infinity for a train that stalls. */
  readonly duration: Seconds;
  timeAt(position: Metres, stage: number): Seconds;
}

/** A moment of the nominal run, and when the train is there on the day. */
export interface Anchor {
  readonly stage: number;
  readonly nominal: Seconds;
  readonly time: Seconds;
}

/** How much of its path a train has: it holds its passages from `released` up to `held`. */
export interface Holding {
  readonly released: number;
  readonly held: number;
}

/** A driver with more margin than this arrives early. */
const SLOWEST = 3;

export class Prediction {
  readonly priority: number;
  /** About how far off its times may be. */
  spread: Seconds = 0;
  /** It has so many conflicts that it cannot count on any crossing as planned. */
  crowded = false;
  /** Its ways round what begins beyond this place are yet to be chosen. */
  openBeyond: Metres = Infinity;
  /** By stage, from that of the anchor on. */
  private readonly times: Seconds[] = [];
  private readonly rates: number[] = [];

  constructor(
    readonly service: BookedService,
    readonly nominal: NominalTimes,
    readonly holding: Holding,
    private readonly anchor: Anchor,
  ) {
    this.priority = bookingOn(service, anchor.stage).priority;
  }

  /** How many passages it needs. */
  get length(): number {
    return this.nominal.asked.times.length;
  }

  asked(passage: number): Seconds {
    const { times, stages } = this.nominal.asked;
    return this.at(times[passage], stages[passage]);
  }

  /** From when it is in the run, and within `lookAhead` of a passage. */
  heeded(passage: number, lookAhead: Seconds): Seconds {
    const { times, stages } = this.nominal.entered;
    const near = this.at(times[passage], stages[passage]) - lookAhead;
    return this.service.placed ? near : Math.max(near, this.asked(0));
  }

  freed(passage: number): Seconds {
    const { times, stages } = this.nominal.freed;
    return this.at(times[passage], stages[passage]);
  }

  /** Whether it starts or stops on the track that a bypass goes round. */
  standsIn({ first, end }: Bypass): boolean {
    const { entered, freed } = this.nominal;
    return first === 0 || entered.stages[first] !== freed.stages[Math.min(end, this.length) - 1];
  }

  nameAt(passage: number): string {
    return bookingOn(this.service, this.nominal.entered.stages[passage]).name;
  }

  /** A moment of the nominal run on the day. One of an earlier stage counts back from the anchor. */
  at(nominal: Seconds, stage: number): Seconds {
    const { anchor, times, rates } = this;
    const step = Math.max(stage - anchor.stage, 0);
    while (times.length <= step) this.addStage();
    const run = nominal - this.startOf(anchor.stage + step);
    return times[step] + (run > 0 ? run * rates[step] : run);
  }

  private startOf(stage: number): Seconds {
    return stage === this.anchor.stage ? this.anchor.nominal : this.nominal.starts[stage];
  }

  private addStage(): void {
    const { anchor, service, nominal, times, rates } = this;
    const stage = anchor.stage + times.length;
    let { time } = anchor;
    if (times.length > 0) {
      const { dwell, earliestDeparture } = service.times[stage - 1];
      time = Math.max(this.at(nominal.starts[stage], stage - 1) + dwell, earliestDeparture);
    }
    const { strategy, timings, depart } = bookingOn(service, stage);
    const isAim = (point: TimingPoint): boolean =>
      point.stage === stage && point.event !== "depart";
    const aim = strategy === "fastest" ? undefined : timings.findLast(isAim);
    const least = aim ? nominal.timeAt(aim.place.position, stage) - this.startOf(stage) : 0;
    times.push(time);
    rates.push(aim && least > 0 ? clamp((depart + aim.after - time) / least, 1, SLOWEST) : 1);
  }
}

/** Of a train that keeps to its timetable from its first place on. */
export function asBooked(service: BookedService, nominal: NominalTimes): Prediction {
  const under = service.placed ? nominal.routes.passages.filter(({ from }) => from < 0).length : 0;
  const anchor = { stage: 0, nominal: 0, time: service.depart };
  return new Prediction(service, nominal, { released: 0, held: under }, anchor);
}

/** Of a train under way, from its last stop or detector. It does not move before `resumes`, and gets the route that it waits for at `served`. */
export function asSeen(
  service: BookedService,
  nominal: NominalTimes,
  locking: RouteLocking,
  { stopsMade: stage, readyAt }: ServiceProgress,
  now: Seconds,
  resumes: Seconds,
  served: Seconds,
): Prediction {
  const { entered, enteredAt, released, held, waitingFor } = locking;
  const { times, stages } = nominal.entered;
  const holding = { released, held: Math.max(held, entered) };
  const seen = stages[entered - 1] === stage && enteredAt > readyAt;
  const anchor = seen
    ? { stage, nominal: times[entered - 1], time: enteredAt }
    : { stage, nominal: nominal.starts[stage], time: readyAt };
  const unhindered = new Prediction(service, nominal, holding, anchor);

  // It has not reached its next detector or stop yet, nor got the route that it waits for.
  const next =
    stages[entered] === stage && entered > 0 ? times[entered] : nominal.starts[stage + 1];
  const overdue = Math.max(
    now - unhindered.at(entered > 0 ? next : 0, stage),
    waitingFor && held < unhindered.length ? Math.max(served, now) - unhindered.asked(held) : 0,
    0,
  );
  const late = overdue + Math.max(resumes - Math.max(now, readyAt), 0);
  if (late === 0) return unhindered;
  return new Prediction(service, nominal, holding, { ...anchor, time: anchor.time + late });
}

import type { Distribution } from "../core/distribution.js";
import type { Chance, Draws } from "../core/random.js";
import { clamp, JUST_BEYOND, type Metres, type Seconds } from "../core/units.js";
import type { Course } from "./course.js";
import type { BookedStop } from "./journey.js";

export interface BookedTimes {
  readonly dwell: Seconds;
  /** −Infinity where the train may leave as soon as it has dwelt. */
  readonly earliestDeparture: Seconds;
}

/** Time lost against the timetable, which is drawn anew for each train. */
export interface Disturbances {
  readonly entryDelay: Distribution;
  /** One for each of the course's stops. */
  readonly extraDwells: readonly Distribution[];
}

/** One train of the timetable. */
export interface Working {
  readonly name: string;
  /** The entry of the scenario that it repeats, or is. */
  readonly entry: string;
  readonly course: Course;
  readonly depart: Seconds;
  /** One for each of the course's stops. */
  readonly times: readonly BookedTimes[];
  /** It stands at its first place from the start of the run. */
  readonly placed: boolean;
  /** Of two trains that want the same track, that with the higher goes first. */
  readonly priority: number;
  /** Whether it reports its integrity, where a study overrules its stock. */
  readonly integrity?: boolean;
  readonly disturbances: Disturbances | undefined;
}

/** A booked stop as it was made. */
export interface Call {
  readonly stop: BookedStop;
  readonly arrive: Seconds;
  depart: Seconds | undefined;
  /** How far before the booked place the front stood. */
  readonly shortfall: Metres;
  /** How much of the train stood behind the platform, or on or behind the last junction. */
  readonly overhang: Metres;
}

function overhangAt(course: Course, stop: BookedStop, front: Metres): Metres {
  const { length } = course.journey.stock;
  const rear = front - length;
  const { platform } = stop;
  let clearFrom = platform ? stop.position - (platform.to - platform.from) : rear;
  for (const { from, to, junctions } of course.route.passages) {
    if (from >= front) break;
    // A junction is fouled until the rear has left its section.
    const lastJunction = junctions.findLast((at) => at < front);
    if (lastJunction !== undefined) {
      clearFrom = Math.max(clearFrom, to < front - JUST_BEYOND ? to : lastJunction);
    }
  }
  return clamp(clearFrom - rear, 0, length);
}

/** How far one train has got with its booked stops. */
export class Itinerary {
  readonly calls: Call[] = [];
  /** Where the driver aims the true front next; Infinity if nowhere. */
  nextStop: Metres = Infinity;
  /** The train takes no authority beyond this block until it has made that stop. */
  limit = 0;
  /** The blocks after the first of these, up to the second, are asked for as soon as it is. */
  openExit: readonly [number, number] = [0, 0];
  /** It does not move before this moment. */
  readyAt: Seconds;

  private readonly aims: Draws | undefined;

  constructor(
    private readonly working: Working,
    chance: Chance,
  ) {
    const { aim } = working.course.rules.driverScatter;
    this.aims = aim === 0 ? undefined : chance(working.name, "driver aim");
    this.readyAt = working.depart;
    this.aim();
  }

  /** The booked times of the next stop. */
  get nextTimes(): BookedTimes {
    return this.working.times[this.calls.length];
  }

  /** The limit once the next stop is made; the present one if that stop ends the journey or turns it. */
  get limitAfterStop(): number {
    const { course } = this.working;
    if (course.journey.stops.at(this.calls.length)?.turn) return this.limit;
    const following = this.calls.length + 1;
    if (following < course.journey.stops.length) return course.blocksFor(following).needed;
    return course.journey.leaves ? course.route.blocks.length - 1 : this.limit;
  }

  get ended(): boolean {
    const { stops, leaves } = this.working.course.journey;
    return !leaves && this.calls.length === stops.length;
  }

  /**
   * The train stands short of its stop, held by the end of `block`. Returns whether that counts as
   * making the stop. If a location marker was wrongly expected to be enough, the limit moves on.
   */
  heldShortBy(block: number): boolean {
    if (this.nextStop === Infinity || block < this.limit) return false;
    if (block >= this.working.course.blocksFor(this.calls.length).last) return true;
    this.limit++;
    return false;
  }

  makeStop(now: Seconds, front: Metres): Call {
    const { course } = this.working;
    const stop = course.journey.stops[this.calls.length];
    const { dwell, earliestDeparture } = this.nextTimes;
    const call = {
      stop,
      arrive: now,
      depart: undefined,
      shortfall: stop.position - front,
      overhang: overhangAt(course, stop, front),
    };
    this.calls.push(call);
    this.readyAt = Math.max(now + dwell, earliestDeparture);
    this.aim();
    return call;
  }

  setOff(now: Seconds): void {
    for (let i = this.calls.length - 1; i >= 0 && this.calls[i].depart === undefined; i--) {
      this.calls[i].depart = now;
    }
  }

  private aim(): void {
    const { course } = this.working;
    const stop = course.journey.stops.at(this.calls.length);
    this.nextStop = stop?.position ?? Infinity;
    if (stop && this.aims)
      this.nextStop += course.rules.driverScatter.aim * this.aims.normal(stop.place + 1);
    if (stop) this.limit = Math.max(this.limit, course.blocksFor(this.calls.length).needed);
    else if (course.journey.leaves) this.limit = course.route.blocks.length - 1;
    if (!stop?.exitOpen) return;
    const { needed, last } = course.blocksFor(this.calls.length);
    this.openExit = [needed, Math.min(last + 1, course.route.blocks.length - 1)];
  }
}

// Plans how a train runs one stage so that it meets each of its timing points.
import { whereExhausted } from "../../../kernel/roots.js";
import {
  JUST_BEYOND,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Seconds,
} from "../../../kernel/units.js";
import type { TimingPoint } from "../../../timetable/booking.js";
import { LONGEST_STRETCH, PRICES, raiseForPower, type Guide, type Guides } from "./guides.js";
import { PlannedRun, type Regime } from "./planned-run.js";
import { kineticOf, speedOf, type Kinetic } from "./stage-grid.js";

/** A planned run is at most this early. */
const PRECISION: Seconds = 0.02;

/** How closely the number of a price is solved for. A whole step is worth some 20 s in an hour's run. */
const PRICE_PRECISION = 5e-4;

/** A train that stands this near the start of the flat-out run is at the same stop. */
const SAME_STOP: Metres = 100;

/** Speeds that differ by less than this share are the same. Switching curves have single precision. */
const ROUNDING = 1e-6;

interface Aim {
  readonly border: number;
  readonly time: Seconds;
}

/** Where a run begins. Its cells lie on the track as `place = origin + scale × (border − first)`. */
interface Start {
  readonly cell: number;
  readonly first: Metres;
  readonly origin: Metres;
  readonly scale: number;
  readonly kinetic: Kinetic;
}

/** Times count from the booked departure of the train. */
export class StagePlanner {
  private readonly aims: Aim[];
  /** `Guides.least`, and high enough at each timing point for the train to keep the next. */
  private least: Kinetic[];
  private onTime: PlannedRun | undefined | null = null;

  /** `departs` is the booked start of the stage, if it has one. */
  constructor(
    private readonly guides: Guides,
    private readonly thrifty: boolean,
    private readonly deceleration: MetresPerSecondSquared,
    points: readonly TimingPoint[],
    private readonly departs: Seconds | undefined,
    private readonly stage = points[0].stage,
  ) {
    const { grid } = guides;
    this.aims = points.map(({ place, event, after }) => ({
      border: event === "arrive" ? grid.last : grid.borderAt(place.position),
      time: after,
    }));
    this.least = guides.least;
    for (let i = this.aims.length - 2; i >= 0; i--) this.keepUpSpeed(this.aims[i], this.aims[i + 1]);
  }

  /** The run of a train that starts on time. All the repetitions of a train share it. */
  get asBooked(): PlannedRun | undefined {
    const { places, top } = this.guides.grid;
    if (this.onTime === null)
      this.onTime = this.departs === undefined ? undefined : this.from(this.departs, places[0], speedOf(top[0]));
    return this.onTime;
  }

  /** Where a train that runs flat out must look at its times again. */
  nextAimAfter(position: Metres): Metres {
    const { places, last } = this.guides.grid;
    const border = this.aimAfter(position)?.border ?? last;
    return border < last ? places[border] : Infinity;
  }

  /** The run to the next timing point. Undefined if there is none, or no time to spare. */
  readonly from = (time: Seconds, position: Metres, speed: MetresPerSecond): PlannedRun | undefined => {
    const { times } = this.guides.grid;
    const aim = this.aimAfter(position);
    if (!aim) return undefined;
    const start = this.startAt(position, speed, aim);
    const available = aim.time - time;
    if (available <= times[aim.border] - times[start.cell + 1]) return undefined;
    const spare = (guide: Guide): Seconds => available - this.drive(start, aim, guide);
    const guide = this.thrifty ? this.leastEnergy(spare, available) : this.evenly(spare, available, (stretch) => this.guides.even(stretch));
    if (!guide) return undefined;
    const run = new PlannedRun(this.stage, time, position, speed, this.from);
    this.drive(start, aim, guide, run);
    return run;
  };

  private aimAfter(position: Metres): Aim | undefined {
    const { places } = this.guides.grid;
    return this.aims.find(({ border }) => border > 0 && places[border] > position + JUST_BEYOND);
  }

  /** A train stops where its luck puts it, so the flat-out run is stretched to start from there. */
  private startAt(position: Metres, speed: MetresPerSecond, { border }: Aim): Start {
    const { grid } = this.guides;
    const { places, top } = grid;
    const kinetic = kineticOf(speed);
    if (position < places[0] || (speed === 0 && top[0] === 0 && position < places[0] + SAME_STOP)) {
      const scale = (places[border] - position) / (places[border] - places[0]);
      return { cell: 0, first: places[0], origin: position, scale, kinetic };
    }
    return { cell: Math.min(grid.borderAt(position), border - 1), first: position, origin: position, scale: 1, kinetic };
  }

  /** The slowest of the guides that `guideFor` makes which is on time, if any is. */
  private evenly(
    spare: (guide: Guide) => Seconds,
    available: Seconds,
    guideFor: (stretch: number) => Guide,
  ): Guide | undefined {
    const spareAt = (stretch: number): Seconds => spare(guideFor(stretch)) - PRECISION;
    let [low, atLow] = [1, spareAt(1)];
    if (atLow <= 0) return undefined;
    // Running time grows about in proportion to the stretch, so this is a little beyond the root.
    let high = Math.min(1 + (1.25 * atLow) / (available - atLow), LONGEST_STRETCH);
    let atHigh = spareAt(high);
    while (atHigh > 0 && high < LONGEST_STRETCH) {
      [low, atLow] = [high, atHigh];
      high = Math.min(2 * high - 0.9, LONGEST_STRETCH);
      atHigh = spareAt(high);
    }
    return guideFor(atHigh > 0 ? high : whereExhausted(spareAt, low, high, PRECISION / available, atLow, atHigh));
  }

  private leastEnergy(spare: (guide: Guide) => Seconds, available: Seconds): Guide | undefined {
    const { guides } = this;
    const lateAt = (price: number): Seconds => -spare(guides.thrifty(price));
    let [high, atHigh] = [PRICES, lateAt(PRICES)];
    if (atHigh >= 0) return undefined;
    let [low, atLow] = [-1, Infinity];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      const late = lateAt(middle);
      if (late > 0) [low, atLow] = [middle, late];
      else [high, atHigh] = [middle, late];
    }
    if (low < 0)
      return this.evenly(spare, available, (stretch) => guides.heldBack(stretch)) ?? guides.thrifty(0);
    return guides.thrifty(whereExhausted(lateAt, low, high, PRICE_PRECISION, atLow, atHigh));
  }

  /**
   * A train passes a timing point fast enough to keep half its margin to the next. It need be no
   * faster than if it ran that part evenly.
   */
  private keepUpSpeed(aim: Aim, next: Aim): void {
    const { grid } = this.guides;
    const { places, top, times } = grid;
    const { border: cell } = aim;
    if (next.border <= cell) return;
    const [shortest, booked] = [times[next.border] - times[cell], next.time - aim.time];
    const even = top[cell] * Math.min(shortest / booked, 1) ** 2;
    const flatOut = this.guides.even(1);
    const start = { cell, first: places[cell], origin: places[cell], scale: 1 };
    const late = (kinetic: Kinetic): Seconds =>
      this.drive({ ...start, kinetic }, next, flatOut) - (shortest + booked) / 2;
    const atEven = late(even);
    const needed = atEven > 0 ? even : whereExhausted(late, 0, even, even / 200, late(0), atEven);
    if (needed <= this.least[cell]) return;
    if (this.least === this.guides.least) this.least = [...this.least];
    this.least[cell] = needed;
    raiseForPower(grid, this.least, cell);
  }

  /** How long a train takes that keeps to a guide as far as its forces let it. Each cell goes `into` a run. */
  private drive(start: Start, { border }: Aim, guide: Guide, into?: PlannedRun): Seconds {
    const { least, deceleration } = this;
    const { grid } = this.guides;
    const { places, top } = grid;
    let { kinetic } = start;
    let speed = speedOf(kinetic);
    let time = 0;
    for (let cell = start.cell, from = start.first; cell < border; from = places[++cell]) {
      const run = (places[cell + 1] - from) * start.scale;
      const limit = top[cell + 1];
      const atLimit = limit * (1 - ROUNDING);
      const low = Math.max(guide.low(cell + 1), least[cell + 1]);
      const high = Math.max(guide.high(cell + 1), low);
      const onLimit = kinetic >= top[cell] * (1 - ROUNDING) && from === places[cell];
      const coasted = low < high ? grid.after(cell, kinetic, run, false) : -Infinity;
      let next = Math.min(Math.max(coasted, low), high, limit);
      let regime: Regime = coasted >= next && next < high ? "coast" : "steady";
      if (next >= atLimit && (onLimit || least[cell + 1] >= atLimit)) regime = "fastest";
      if (regime !== "coast" && !(onLimit && regime === "fastest")) {
        const reached = grid.after(cell, kinetic, run, true);
        // Within the flat-out run's own limits no train stalls, whatever a coarse cell makes of it.
        if (reached < next) [next, regime] = [Math.max(reached, Math.min(kinetic, next) / 2), "fastest"];
        else next = Math.min(Math.max(next, kinetic - deceleration * run), limit);
      }
      kinetic = next >= atLimit ? limit : next;
      const duration = (2 * run) / (speed + (speed = speedOf(kinetic)));
      time += duration;
      into?.extend(regime, start.origin + start.scale * (places[cell + 1] - start.first), speed, duration);
    }
    return time;
  }
}

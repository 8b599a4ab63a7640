// Plans how a train runs one stage so that it meets each of its timing points.
import { whereExhausted, whereNearZero } from "../../../kernel/roots.js";
import {
  JUST_BEYOND,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Seconds,
} from "../../../kernel/units.js";
import type { TimingPoint } from "../../../timetable/booking.js";
import {
  LONGEST_STRETCH,
  PRICES,
  raiseForPower,
  USUAL_PRICE,
  type Guide,
  type Guides,
} from "./guides.js";
import { PlannedRun, type PlanOn, type Regime } from "./planned-run.js";
import { kineticOf, speedOf, type Kinetic } from "./stage-grid.js";

/** A planned run is at most this early or late. */
const PRECISION: Seconds = 0.05;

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

/** By how much all speeds are divided so that no time is spare. `atFirst` is what a stretch of 1 leaves. */
function stretchFor(
  spareAt: (stretch: number) => Seconds,
  atFirst: Seconds,
  available: Seconds,
): number {
  if (atFirst <= PRECISION) return 1;
  let low: [number, Seconds] = [1, atFirst];
  // Running time grows about in proportion to the stretch.
  for (let stretch = available / (available - atFirst); ;) {
    stretch = Math.min(stretch, LONGEST_STRETCH);
    const spare = spareAt(stretch);
    if (spare <= PRECISION) return whereNearZero(spareAt, low, [stretch, spare], PRECISION);
    if (stretch === LONGEST_STRETCH) return stretch;
    const next =
      stretch + (1.1 * spare * (stretch - low[0])) / Math.max(low[1] - spare, spare / 10);
    [low, stretch] = [[stretch, spare], next];
  }
}

/** The price of time that leaves none spare, looked for about a `usual` one. It is 0 if even that leaves some. */
function priceFor(spareAt: (price: number) => Seconds, flatOut: Seconds, usual: number): number {
  let low: [number, Seconds] = [-1, -Infinity];
  let high: [number, Seconds] = [PRICES, flatOut];
  for (
    let price = Math.min(Math.round(usual), PRICES - 1), step = 1;
    high[0] - low[0] > 1;
    step *= 2
  ) {
    const spare = spareAt(price);
    if (spare < 0) low = [price, spare];
    else high = [price, spare];
    price += spare < 0 ? step : -step;
    if (price <= low[0] || price >= high[0]) price = (low[0] + high[0]) >> 1;
  }
  return low[0] < 0 ? 0 : whereNearZero(spareAt, low, high, PRECISION);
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
    for (let i = this.aims.length - 2; i >= 0; i--)
      this.keepUpSpeed(this.aims[i], this.aims[i + 1]);
  }

  /** The run of a train that starts on time. All the repetitions of a train share it. */
  get asBooked(): PlannedRun | undefined {
    const { places, top } = this.guides.grid;
    if (this.onTime === null)
      this.onTime =
        this.departs === undefined
          ? undefined
          : this.from(this.departs, places[0], speedOf(top[0]), USUAL_PRICE);
    return this.onTime;
  }

  /** Where a train that runs flat out must look at its times again. */
  nextAimAfter(position: Metres): Metres {
    const { places, last } = this.guides.grid;
    const border = this.aimAfter(position)?.border ?? last;
    return border < last ? places[border] : Infinity;
  }

  /** The run to the next timing point. Undefined if there is none, or no time to spare. */
  readonly from: PlanOn = (time, position, speed, usual) => {
    const { guides } = this;
    const { times } = guides.grid;
    const aim = this.aimAfter(position);
    if (!aim) return undefined;
    const start = this.startAt(position, speed, aim);
    const available = aim.time - time;
    if (available <= times[aim.border] - times[start.cell + 1]) return undefined;
    const spare = (guide: Guide): Seconds => available - this.drive(start, aim, guide);
    const most = spare(guides.even(1));
    if (most <= PRECISION) return undefined;
    const price = this.thrifty ? priceFor((each) => spare(guides.thrifty(each)), most, usual) : 0;
    let guide: Guide;
    if (price > 0) guide = guides.thrifty(price);
    else {
      const slowed = (stretch: number): Guide =>
        this.thrifty ? guides.heldBack(stretch) : guides.even(stretch);
      const atFirst = this.thrifty ? spare(slowed(1)) : most;
      guide = slowed(stretchFor((each) => spare(slowed(each)), atFirst, available));
    }
    const run = new PlannedRun(this.stage, price, time, position, speed, this.from);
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
    return {
      cell: Math.min(grid.borderAt(position), border - 1),
      first: position,
      origin: position,
      scale: 1,
      kinetic,
    };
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
    const { places, top, leastPull, mostDrift } = grid;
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
      const mayCoast = low < high && kinetic + mostDrift[cell] * run >= low;
      const coasted = mayCoast ? grid.after(cell, kinetic, run, false) : -Infinity;
      let next = Math.min(Math.max(coasted, low), high, limit);
      let regime: Regime = coasted >= next && next < high ? "coast" : "steady";
      if (next >= atLimit && (onLimit || least[cell + 1] >= atLimit)) regime = "fastest";
      if (regime !== "coast" && !(onLimit && regime === "fastest")) {
        const reached =
          next <= kinetic + leastPull[cell] * run ? next : grid.after(cell, kinetic, run, true);
        // Within the flat-out run's own limits no train stalls, whatever a coarse cell makes of it.
        if (reached < next) {
          next = Math.max(reached, Math.min(kinetic, next) / 2);
          regime = "fastest";
        } else next = Math.min(Math.max(next, kinetic - deceleration * run), limit);
      }
      kinetic = next >= atLimit ? limit : next;
      const duration = (2 * run) / (speed + (speed = speedOf(kinetic)));
      time += duration;
      into?.extend(
        regime,
        start.origin + start.scale * (places[cell + 1] - start.first),
        speed,
        duration,
      );
    }
    return time;
  }
}

// The speeds between which each strategy keeps a train, for every effort from a crawl to flat out.
import { cached } from "../../../kernel/cached.js";
import type { MetresPerSecond } from "../../../kernel/units.js";
import { kineticOf, type Kinetic, type StageGrid } from "./stage-grid.js";
import { ForceTable, switchingCurve } from "./switching-curve.js";

/** At each border: below `low` a train takes power, above `high` it brakes, and between it coasts. */
export class Guide {
  /** `low` lies `blend` of the way from one curve to the other, and `high` is `share` of the third. */
  constructor(
    private readonly lower: Float32Array,
    private readonly upper: Float32Array,
    private readonly blend: number,
    private readonly ceiling: Float32Array,
    private readonly share: number,
  ) {}

  low(border: number): Kinetic {
    const lower = this.lower[border];
    return Math.min(lower + this.blend * (this.upper[border] - lower), this.high(border));
  }

  high(border: number): Kinetic {
    return this.share * this.ceiling[border];
  }
}

/** No train is planned to take more than this many times its shortest running time. */
export const LONGEST_STRETCH = 50;

/** The prices of time, in W/kg, for which a switching curve is worked out. Each is √2 times the last. */
const LOWEST_PRICE = 2 ** -7;
export const PRICES = 35;

/** The number of the price at which a passenger train holds about 140 km/h. */
export const USUAL_PRICE = 18;

/** A share of the flat-out run that holds no train back. */
const UNBOUNDED = 2;

/** A planned run keeps this much above the driver's creep speed, and above walking pace. */
const ABOVE_CREEP: MetresPerSecond = 0.2;
const WALKING_PACE: MetresPerSecond = 1;

export class Guides {
  /** At each border, the least speed at which a train neither creeps nor stalls on a climb ahead. */
  readonly least: Kinetic[];
  /** The flat-out run, and the same with no braking for its stop where the curves are to do that. */
  private readonly top: Float32Array;
  private readonly unbraked: Float32Array;
  private forces: ForceTable | undefined = undefined;
  private readonly curves = new Map<number, Float32Array>();

  constructor(
    readonly grid: StageGrid,
    creep: MetresPerSecond,
  ) {
    const { top, last } = grid;
    const crawl = kineticOf(Math.max(creep, WALKING_PACE) + ABOVE_CREEP);
    this.least = top.map((limit, border) =>
      border < last && grid.after(border, crawl, 1, true) < crawl ? limit : Math.min(crawl, limit),
    );
    raiseForPower(grid, this.least, last);
    // Under supervision, odometry decides where a train stops. One that crept in would lose seconds
    // for each metre of that.
    let approach = last;
    while (creep > 0 && top[last] < crawl && approach > 0 && top[approach - 1] > top[approach])
      approach--;
    this.top = Float32Array.from(top);
    this.unbraked = this.top.slice().fill(top[approach], approach);
  }

  /** Every speed of the flat-out run, divided by `stretch`. */
  even(stretch: number): Guide {
    return new Guide(this.unbraked, this.unbraked, 0, this.unbraked, stretch ** -2);
  }

  /** The least energy, at a price of time from number 0 to `PRICES`, which is flat out. */
  thrifty(price: number): Guide {
    const below = Math.floor(price);
    return new Guide(
      this.curveFor(below),
      this.curveFor(Math.ceil(price)),
      price - below,
      this.unbraked,
      UNBOUNDED,
    );
  }

  /** For a train that would be early even if time cost nothing, as one that rolls downhill is. */
  heldBack(stretch: number): Guide {
    return new Guide(this.curveFor(0), this.curveFor(0), 0, this.unbraked, stretch ** -2);
  }

  private curveFor(price: number): Float32Array {
    const { grid } = this;
    if (price === PRICES) return this.top;
    const forces = (this.forces ??= new ForceTable(grid));
    return cached(this.curves, price, () =>
      switchingCurve(grid, forces, LOWEST_PRICE * 2 ** (price / 2)),
    );
  }
}

/** Raises the speeds before a border to those from which full power gets up to the ones ahead. */
export function raiseForPower(grid: StageGrid, least: Kinetic[], from: number): void {
  const { places, top } = grid;
  for (let cell = from - 1; cell >= 0; cell--) {
    const needed = grid.after(cell, least[cell + 1], places[cell] - places[cell + 1], true);
    least[cell] = Math.max(least[cell], Math.min(needed, top[cell]));
  }
}

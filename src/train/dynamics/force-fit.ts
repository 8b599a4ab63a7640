// The acceleration that the forces on a train give, fitted to one piece of its trajectory.
import {
  SAME_PLACE,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Permille,
  type Seconds,
} from "../../kernel/units.js";
import type { Dynamics } from "./dynamics.js";
import { timeToCover, type Piece } from "./piece.js";

/** Where forces change evenly, a fit lasts up to this many steps. */
const LONGEST_FIT = 10;

/** In a fit of more than one step of 1 s, the acceleration stays this near to a straight line. */
const STRAIGHT: MetresPerSecondSquared = 0.002;

const MOST_TRIES = 10;

/** A straight line in time that gives the speed and distance of a classical Runge–Kutta step. */
export interface ForceFit {
  /** The acceleration at the moment `from`, and its change per second. */
  readonly first: MetresPerSecondSquared;
  readonly jerk: number;
  readonly from: Seconds;
  /** It holds for this long, not beyond the next change of slope, and up to this speed. */
  readonly span: Seconds;
  readonly to: Metres;
  readonly ceiling: MetresPerSecond;
  /** Under full power, or else coasting. */
  readonly powered: boolean;
}

/** Whether a fit still holds for a train that has kept to it. */
export function stillHolds(
  fit: ForceFit,
  { time, position }: Piece,
  ceiling: MetresPerSecond,
): boolean {
  return (
    time < fit.from + fit.span - 1e-6 && position < fit.to - SAME_PLACE && ceiling === fit.ceiling
  );
}

export function fittedAt({ first, jerk, from }: ForceFit, time: Seconds): MetresPerSecondSquared {
  return first + jerk * (time - from);
}

export class ForceFitter {
  constructor(
    private readonly dynamics: Dynamics,
    private readonly step: Seconds,
  ) {}

  /**
   * Under full power, or else coasting against `braking`; until the speed is `ceiling` or zero.
   * Unless `long`, it is constant and lasts one step at most.
   */
  fit(
    { time: from, position, speed }: Piece,
    powered: boolean,
    braking: MetresPerSecondSquared,
    ceiling: MetresPerSecond,
    long: boolean,
  ): ForceFit {
    const { step } = this;
    const { slope } = this.dynamics;
    const here = slope.stepAt(position);
    const to = slope.endOf(here);
    const last = to - 2 * SAME_PLACE;
    const k1 = this.force(powered, slope.within(here, position), speed) - braking;
    const top = speed < ceiling || powered ? ceiling : Infinity;
    const atMost = Math.min(
      timeToCover(to - position, speed, k1),
      k1 === 0 ? Infinity : ((k1 > 0 ? top : 0) - speed) / k1,
    );
    let longest = long ? LONGEST_FIT * step : step;
    for (let tries = 0; tries < MOST_TRIES && atMost > 0; tries++) {
      const span = Math.min(longest, atMost);
      const half = span / 2;
      const middle = position + (speed + (k1 * half) / 2) * half;
      const halfway = slope.within(here, Math.min(middle, last));
      const k2 = this.force(powered, halfway, speed + k1 * half) - braking;
      const k3 = this.force(powered, halfway, speed + k2 * half) - braking;
      const end = position + (speed + ((k1 + 2 * k3) * span) / 6) * span;
      const k4 =
        this.force(powered, slope.within(here, Math.min(end, last)), speed + k3 * span) - braking;
      const change = Math.max(Math.abs(k4 - k1), 2 * Math.abs(k2 - k1));
      // Within such a span, neither the acceleration nor the speed can change its sign.
      const even = long && change <= 0.3 * Math.abs(k1) && speed + 2 * k1 * span > 0;
      const bend = Math.abs(k1 - k2 - k3 + k4) / 3;
      if (span > step && !(bend <= STRAIGHT * step && (even || change === 0)))
        longest = Math.max(half, step);
      else if (!even && change > 0.2 * Math.abs(k1) + (speed > 0 ? 0.02 : 0)) longest = half;
      else {
        const jerk = even ? (k4 - k1) / span : 0;
        const first = (k1 + 2 * (k2 + k3) + k4) / 6 - jerk * half;
        // `atMost` is only a guess, so the train may need a little longer to get there.
        const lasts = Math.min(longest, even ? 1.25 * span : Math.max(span, step));
        return { first, jerk, from, span: lasts, to, ceiling, powered };
      }
    }
    return { first: k1, jerk: 0, from, span: longest, to, ceiling, powered };
  }

  private force(powered: boolean, slope: Permille, speed: MetresPerSecond): MetresPerSecondSquared {
    const v = speed > 0 ? speed : 0;
    return powered ? this.dynamics.underTraction(slope, v) : this.dynamics.coasting(slope, v);
  }
}

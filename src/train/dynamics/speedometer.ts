// The error of one train's speed measurement (SUBSET-041 5.3.1.2). The unit supervises the speed
// that is shown, and the driver follows it.
import type { Chance } from "../../kernel/random.js";
import { countUpTo } from "../../kernel/steps.js";
import { fromKmh, type Metres, type MetresPerSecond } from "../../kernel/units.js";
import { underReadingAt, WORST_UNDER_READING } from "../onboard/fixed-values.js";
import type { Target } from "../onboard/target.js";
import { shareOfBound, type OdometryError } from "./odometer.js";

/**
 * At these shown speeds the error is its share of the bound. Between them the squares of the two
 * speeds are in line, which keeps braking curves parabolas, and the error within 6 % inside that
 * share. Below the first it falls to nothing, so that a standing train is shown to stand.
 */
const SHOWN = [0, 5, 10, 20, 30, 40, 60, 80, 100, 120, 140, 160, 200, 250, 300, 400, 600].map(
  fromKmh,
);

const SHOWN_SQUARES = SHOWN.map((speed) => speed * speed);

function bandOf(squares: readonly number[], speed: MetresPerSecond): number {
  return Math.min(countUpTo(squares, speed * speed), squares.length - 1) - 1;
}

function slopeOf(from: readonly number[], to: readonly number[], band: number): number {
  return (to[band + 1] - to[band]) / (from[band + 1] - from[band]);
}

function mapped(from: readonly number[], to: readonly number[], speed: number): MetresPerSecond {
  const band = bandOf(from, speed);
  return Math.sqrt(to[band] + slopeOf(from, to, band) * (speed * speed - from[band]));
}

export class Speedometer {
  readonly exact: boolean;
  private readonly trueSquares: readonly number[];

  /** `share` is true − shown, as a share of the bound. */
  constructor(readonly share: number) {
    this.exact = share === 0;
    this.trueSquares = SHOWN.map((speed) =>
      speed === 0 ? 0 : (speed + share * underReadingAt(WORST_UNDER_READING, speed)) ** 2,
    );
  }

  shown(speed: MetresPerSecond): MetresPerSecond {
    return this.exact ? speed : mapped(this.trueSquares, SHOWN_SQUARES, speed);
  }

  /** The true speed of a train that shows this one. */
  real(shown: MetresPerSecond): MetresPerSecond {
    return this.exact ? shown : mapped(SHOWN_SQUARES, this.trueSquares, shown);
  }

  /** `Target.brakingPoint` for true speeds. */
  brakingPoint(
    target: Target,
    speed: MetresPerSecond,
    floor: MetresPerSecond,
    distancePerSpeedSquared: number,
    early: boolean,
  ): Metres {
    return this.exact
      ? target.brakingPoint(speed, floor, distancePerSpeedSquared, early)
      : this.byBands(target, speed, floor, distancePerSpeedSquared, early);
  }

  private byBands(
    target: Target,
    speed: MetresPerSecond,
    floor: MetresPerSecond,
    braking: number,
    early: boolean,
  ): Metres {
    const { trueSquares } = this;
    const last = bandOf(trueSquares, speed);
    let [point, bottom] = [Infinity, this.shown(floor)];
    for (let band = Math.min(bandOf(trueSquares, floor), last); band <= last; band++) {
      const top = band < last ? SHOWN[band + 1] : this.shown(speed);
      const above = band < last ? speed * speed - trueSquares[band + 1] : 0;
      const inBand = braking * slopeOf(SHOWN_SQUARES, trueSquares, band);
      point = Math.min(point, target.brakingPoint(top, bottom, inBand, early) - braking * above);
      bottom = top;
    }
    return point;
  }
}

export const TRUE_SPEED = new Speedometer(0);

export function drawnSpeedometer(error: OdometryError, chance: Chance, train: string): Speedometer {
  if (error.speedShare === 0) return TRUE_SPEED;
  const draws = error.kind === "gaussian" ? chance(train, "speed error") : undefined;
  return new Speedometer(error.speedShare * shareOfBound(error, draws));
}

// How a train answers to traction, resistance and gravity.
import { countUpTo } from "../../kernel/steps.js";
import type {
  Kilograms,
  Metres,
  MetresPerSecond,
  MetresPerSecondSquared,
  Newtons,
  Permille,
} from "../../kernel/units.js";
import type { ConstantRates, Forces, Traction } from "../../timetable/stock.js";
import type { Slope } from "./slope.js";

const GRAVITY: MetresPerSecondSquared = 9.80665;

/** What traction works against: a + b·v + c·v² of running resistance, gravity and inertia. */
export interface Load {
  readonly a: Newtons;
  readonly b: number;
  readonly c: number;
  readonly perPermille: Newtons;
  /** The mass with its rotating parts. */
  readonly inertia: Kilograms;
}

/** How one kind of train answers to traction and gravity on one path. */
export interface Dynamics {
  readonly slope: Slope;
  /** Whether full traction gives the same acceleration everywhere, so that it needs no steps. */
  readonly steady: boolean;
  /** Undefined for a train that is given by its rates alone. */
  readonly load: Load | undefined;
  underTraction(slope: Permille, speed: MetresPerSecond): MetresPerSecondSquared;
  /** The acceleration with neither traction nor brakes. */
  coasting(slope: Permille, speed: MetresPerSecond): MetresPerSecondSquared;
  /** Where traction no longer gives `rate` at `speed`; Infinity if it does as far as `horizon`. */
  holdsUntil(
    position: Metres,
    speed: MetresPerSecond,
    rate: MetresPerSecondSquared,
    horizon: Metres,
  ): Metres;
  /** No less than the acceleration anywhere on the path at `speed` or above. */
  highestAcceleration(speed: MetresPerSecond): MetresPerSecondSquared;
}

function gravityPerPermille(rotatingMass: number): MetresPerSecondSquared {
  return GRAVITY / 1000 / (1 + rotatingMass);
}

class RateDynamics implements Dynamics {
  readonly steady = true;
  readonly load = undefined;

  constructor(
    private readonly rates: ConstantRates,
    readonly slope: Slope,
  ) {}

  underTraction(): MetresPerSecondSquared {
    return this.rates.acceleration;
  }

  // The driver's rates are net, but a brake that the on-board unit commands works against gravity.
  coasting(slope: Permille): MetresPerSecondSquared {
    return -gravityPerPermille(this.rates.rotatingMass) * slope;
  }

  holdsUntil(): Metres {
    return Infinity;
  }

  highestAcceleration(): MetresPerSecondSquared {
    return this.rates.acceleration;
  }
}

function tractiveEffort({ speeds, forces, power }: Traction, speed: MetresPerSecond): Newtons {
  const above = countUpTo(speeds, speed);
  const below = Math.max(above - 1, 0);
  let force = forces[below];
  if (above > 0 && above < speeds.length) {
    force += ((forces[above] - force) * (speed - speeds[below])) / (speeds[above] - speeds[below]);
  }
  return force * speed > power ? power / speed : force;
}

/** m·(1 + ρ)·a = traction − running resistance − gradient and track resistance. */
class ForceDynamics implements Dynamics {
  readonly steady = false;
  readonly load: Load;
  private readonly inertia: Kilograms;
  private readonly perPermille: MetresPerSecondSquared;
  /** The highest force at each point of the traction curve or any later one. */
  private readonly strongestFrom: Newtons[];

  constructor(
    private readonly forces: Forces,
    readonly slope: Slope,
  ) {
    this.inertia = forces.mass * (1 + forces.rotatingMass);
    this.perPermille = gravityPerPermille(forces.rotatingMass);
    const { a, b, c } = forces.resistance;
    this.load = { a, b, c, perPermille: this.perPermille * this.inertia, inertia: this.inertia };
    this.strongestFrom = [...forces.traction.forces, 0];
    for (let i = this.strongestFrom.length - 2; i >= 0; i--) {
      this.strongestFrom[i] = Math.max(this.strongestFrom[i], this.strongestFrom[i + 1]);
    }
  }

  underTraction(slope: Permille, speed: MetresPerSecond): MetresPerSecondSquared {
    const net = this.onLevel(speed) - this.perPermille * slope;
    return Math.min(net, this.forces.maxAcceleration);
  }

  coasting(slope: Permille, speed: MetresPerSecond): MetresPerSecondSquared {
    return -this.resistance(speed) / this.inertia - this.perPermille * slope;
  }

  holdsUntil(
    position: Metres,
    speed: MetresPerSecond,
    rate: MetresPerSecondSquared,
    horizon: Metres,
  ): Metres {
    if (rate > this.forces.maxAcceleration) return position;
    return this.slope.firstAbove(
      (this.onLevel(speed) - rate) / this.perPermille,
      position,
      horizon,
    );
  }

  highestAcceleration(speed: MetresPerSecond): MetresPerSecondSquared {
    const { traction, maxAcceleration } = this.forces;
    const later = this.strongestFrom[countUpTo(traction.speeds, speed)];
    const force = Math.max(
      tractiveEffort(traction, speed),
      Math.min(later, traction.power / speed),
    );
    const net =
      (force - this.resistance(speed)) / this.inertia - this.perPermille * this.slope.lowest;
    return Math.min(net, maxAcceleration);
  }

  private onLevel(speed: MetresPerSecond): MetresPerSecondSquared {
    return (tractiveEffort(this.forces.traction, speed) - this.resistance(speed)) / this.inertia;
  }

  private resistance(speed: MetresPerSecond): Newtons {
    const { a, b, c } = this.forces.resistance;
    return a + (b + c * speed) * speed;
  }
}

/** With only this share of its traction. */
export function weakened(motion: ConstantRates | Forces, share: number): ConstantRates | Forces {
  if (motion.model === "rates") return { ...motion, acceleration: share * motion.acceleration };
  const { speeds, forces, power } = motion.traction;
  return {
    ...motion,
    traction: { speeds, forces: forces.map((force) => share * force), power: share * power },
  };
}

export function dynamicsOf(motion: ConstantRates | Forces, slope: Slope): Dynamics {
  return motion.model === "rates"
    ? new RateDynamics(motion, slope)
    : new ForceDynamics(motion, slope);
}

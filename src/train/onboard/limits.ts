// The supervision limits of one target (SUBSET-026 3.13.9.3).
import type {
  Metres,
  MetresPerSecond,
  MetresPerSecondSquared,
  Seconds,
} from "../../kernel/units.js";
import type { BrakeModel, Delays } from "./brake-model.js";
import type { Curve } from "./curve.js";
import { dvEbi, dvSbi, T_DRIVER, underReadingAt, type UnderReading } from "./fixed-values.js";
import { curvesOf, type CurveInputs, type TargetKind } from "./target-curves.js";
import type { Target } from "./target.js";

/** The acceleration that is still assumed while the emergency brake builds up (3.13.9.3.2.9). */
const A_EST2_MAX: MetresPerSecondSquared = 0.4;

/** The highest V_bec of a train that shows `speed`: how far up its curves must reach. */
export function highestCurveSpeed(
  model: BrakeModel,
  speed: MetresPerSecond,
  acceleration: MetresPerSecondSquared,
): MetresPerSecond {
  const { traction, remaining } = model.toSpeed;
  const gained =
    Math.max(acceleration, model.conventions.leastAcceleration) * (traction + remaining);
  return speed + dvEbi(speed) + underReadingAt(model.underReading, speed) + gained;
}

export class SupervisedTarget implements Target {
  readonly front: "maxSafe" | "estimated";
  readonly delays: Delays;
  /** Only its EBI commands a brake. */
  readonly automatic: boolean = false;
  // The parts of its `TargetCurves`, each held here because limits are read very often.
  private readonly braking: Curve;
  protected readonly permitted: Curve;
  private readonly guidance: Curve | undefined;
  private readonly underReading: UnderReading;
  private readonly leastGain: MetresPerSecond;
  /** What to add to a place on its curves. */
  protected readonly shift: Metres;

  constructor(
    readonly kind: TargetKind,
    readonly position: Metres,
    readonly speed: MetresPerSecond,
    inputs: CurveInputs,
  ) {
    this.front = kind === "eoa" ? "estimated" : "maxSafe";
    const curves = curvesOf(kind, position, speed, inputs);
    this.delays = curves.delays;
    this.braking = curves.braking;
    this.permitted = curves.permitted;
    this.guidance = curves.guidance;
    this.underReading = curves.underReading;
    this.leastGain = curves.leastGain;
    this.shift = position - curves.position;
  }

  /** d_EBD, or for the EOA d_SBD. */
  brakingCurveAt(speed: MetresPerSecond): Metres {
    return this.braking.positionAt(speed) + this.shift;
  }

  /** d_EBI (3.13.9.3.2.10 and .12); for the EOA, the SBD itself. */
  emergencyAt(speed: MetresPerSecond, acceleration: MetresPerSecondSquared): Metres {
    const { traction, remaining } = this.delays;
    const real = speed + underReadingAt(this.underReading, speed);
    const delta1 = acceleration > 0 ? acceleration * traction : 0;
    const delta2 = Math.max(Math.min(acceleration, A_EST2_MAX) * remaining, this.leastGain);
    const afterCutOff = Math.max(real + delta1, this.speed);
    const buildUp =
      Math.max(real + delta1 / 2, this.speed) * traction + (afterCutOff + delta2 / 2) * remaining;
    return this.brakingCurveAt(afterCutOff + delta2) - buildUp;
  }

  /** d_SBI1 or d_SBI2 (3.13.9.3.3). */
  interventionAt(speed: MetresPerSecond, acceleration: MetresPerSecondSquared): Metres {
    return this.emergencyAt(speed, acceleration) - speed * this.delays.service;
  }

  /** d_P (3.13.9.3.5). */
  permittedAt(speed: MetresPerSecond, acceleration: MetresPerSecondSquared): Metres {
    const { guidance, shift } = this;
    const permitted =
      acceleration <= 0 && this.leastGain === 0 && speed >= this.speed
        ? this.permitted.positionAt(speed) + shift
        : this.interventionAt(speed, acceleration) - speed * T_DRIVER;
    return guidance ? Math.min(permitted, guidance.positionAt(speed) + shift) : permitted;
  }

  /** d_I (3.13.9.3.6.1). */
  indicationAt(speed: MetresPerSecond, acceleration: MetresPerSecondSquared): Metres {
    return this.permittedAt(speed, acceleration) - speed * this.delays.indication;
  }

  brakingPoint(
    speed: MetresPerSecond,
    floor: MetresPerSecond,
    distancePerSpeedSquared: number,
    early: boolean,
  ): Metres {
    const { permitted, guidance } = this;
    const earlier = early ? this.delays.indication : 0;
    let point = permitted.brakingPoint(speed, floor, distancePerSpeedSquared, earlier);
    if (guidance)
      point = Math.min(
        point,
        guidance.brakingPoint(speed, floor, distancePerSpeedSquared, earlier),
      );
    // With a weak brake the P limit reaches the target speed only beyond the target.
    return Math.min(
      point + this.shift,
      this.position - distancePerSpeedSquared * (speed * speed - floor * floor),
    );
  }

  /** V_P for display (3.13.9.3.5.5 and .7). */
  permittedSpeed(
    front: Metres,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
  ): MetresPerSecond {
    const permitted = this.speedBefore(T_DRIVER + this.delays.service, front, speed, acceleration);
    const guided = this.guidance?.speedAt(front - this.shift) ?? Infinity;
    return Math.max(Math.min(permitted, guided), this.speed);
  }

  /** The speed at `front` of the limit that lies `time` before the EBI, or for the EOA before the SBD. */
  speedBefore(
    time: Seconds,
    front: Metres,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
  ): MetresPerSecond {
    const { traction, remaining } = this.delays;
    const delta0 = underReadingAt(this.underReading, speed);
    const delta1 = Math.max(acceleration, 0) * traction;
    const delta2 = Math.max(Math.min(acceleration, A_EST2_MAX) * remaining, this.leastGain);
    const buildUp =
      (speed + delta0 + delta1 / 2) * traction + (speed + delta0 + delta1 + delta2 / 2) * remaining;
    const braking = front - this.shift + speed * time + buildUp;
    return this.braking.speedAt(braking) - delta0 - delta1 - delta2;
  }

  /**
   * The highest speed from which a train still meets this target, if it is tripped `delay` after
   * passing `trip` (3.13.9.4.8.2). The standard allows 1 km/h of error; this is the exact solution.
   */
  releaseSpeedFrom(trip: Metres, delay: Seconds): MetresPerSecond {
    const { braking, underReading } = this;
    const tripped = braking.anticipated(underReading, this.delays.onTrip + delay, 0);
    return Math.max(tripped.speedAt(trip - this.shift), this.speed);
  }

  /**
   * The highest speed at `front` from which braking keeps clear of the SBI, where the braking
   * distance is `distancePerSpeedSquared` times the fall in speed squared.
   */
  speedClearOfIntervention(front: Metres, distancePerSpeedSquared: number): MetresPerSecond {
    const { permitted } = this;
    // The limits of a speed target level out at the ceiling limits of its speed.
    const floor = this.kind === "speed" ? this.speed + dvSbi(this.speed) : 0;
    const onCurve = permitted.speedAt(front - this.shift, -T_DRIVER);
    if (onCurve <= floor) return floor;
    const latest = Math.min(
      permitted.brakingPoint(onCurve, floor, distancePerSpeedSquared, -T_DRIVER) + this.shift,
      this.position - distancePerSpeedSquared * (onCurve ** 2 - floor ** 2),
    );
    const tooFast = Math.max(front - latest, 0) / distancePerSpeedSquared;
    return Math.sqrt(Math.max(onCurve ** 2 - tooFast, floor ** 2));
  }
}

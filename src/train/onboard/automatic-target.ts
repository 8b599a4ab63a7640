// A target in the mode Automatic Driving (SUBSET-026 4.4.16). The unit shows the limits of Full
// Supervision, but only the EBI acts, and ATO keeps inside that (SUBSET-125 7.1.3).
import type {
  Metres,
  MetresPerSecond,
  MetresPerSecondSquared,
  Seconds,
} from "../../kernel/units.js";
import { dvEbi, T_DRIVER } from "./fixed-values.js";
import { SupervisedTarget } from "./limits.js";
import type { CurveInputs, TargetKind } from "./target-curves.js";

export class AutomaticTarget extends SupervisedTarget {
  override readonly automatic = true;
  /**
   * The highest release speed that this end of authority, or one that may replace it, can have. Its monitoring starts at the SBI,
   * and there commands the emergency brake (3.13.9.4.6), so up to this speed the SBI binds ATO too.
   */
  highestRelease: MetresPerSecond = 0;

  /** ATO keeps `margin` of running time inside the limit that acts. */
  constructor(
    kind: TargetKind,
    position: Metres,
    speed: MetresPerSecond,
    inputs: CurveInputs,
    private readonly margin: Seconds,
  ) {
    super(kind, position, speed, inputs);
  }

  /** The limit that ATO keeps to. */
  insideEbiAt(speed: MetresPerSecond, acceleration: MetresPerSecondSquared): Metres {
    return this.emergencyAt(speed, acceleration) - speed * this.margin;
  }

  override brakingPoint(
    speed: MetresPerSecond,
    floor: MetresPerSecond,
    distancePerSpeedSquared: number,
  ): Metres {
    return this.latestAt(speed, floor, distancePerSpeedSquared, this.margin);
  }

  override speedClearOfIntervention(
    front: Metres,
    distancePerSpeedSquared: number,
  ): MetresPerSecond {
    const floor = this.kind === "speed" ? this.speed + dvEbi(this.speed) / 2 : 0;
    const onCurve = this.permitted.speedAt(front - this.shift, this.beforeEbi(this.margin / 2));
    if (onCurve <= floor) return floor;
    const latest = this.latestAt(onCurve, floor, distancePerSpeedSquared, this.margin / 2);
    const tooFast = Math.max(front - latest, 0) / distancePerSpeedSquared;
    return Math.sqrt(Math.max(onCurve ** 2 - tooFast, floor ** 2));
  }

  /** How much earlier than the P limit the place is that lies `margin` before the EBI. It is negative. */
  private beforeEbi(margin: Seconds): Seconds {
    return margin - this.delays.service - T_DRIVER;
  }

  private latestAt(
    speed: MetresPerSecond,
    floor: MetresPerSecond,
    braking: number,
    margin: Seconds,
  ): Metres {
    const { permitted, shift } = this;
    let point = permitted.brakingPoint(speed, floor, braking, this.beforeEbi(margin));
    const released = Math.min(speed, this.highestRelease);
    if (released > 0 && released >= floor) {
      const toSbi = permitted.brakingPoint(released, floor, braking, margin - T_DRIVER);
      point = Math.min(point, toSbi - braking * (speed * speed - released * released));
    }
    return Math.min(point + shift, this.position - braking * (speed * speed - floor * floor));
  }
}

/** The target of a train that is driven as `inputs` say. */
export function supervisedTarget(
  kind: TargetKind,
  position: Metres,
  speed: MetresPerSecond,
  inputs: CurveInputs,
): SupervisedTarget {
  return inputs.atoMargin === undefined
    ? new SupervisedTarget(kind, position, speed, inputs)
    : new AutomaticTarget(kind, position, speed, inputs, inputs.atoMargin);
}

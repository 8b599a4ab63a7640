// The braking curves of one target. Targets on one even gradient share them.
import { stepAt } from "../../kernel/steps.js";
import { SAME_PLACE, type Metres, type MetresPerSecond, type Seconds } from "../../kernel/units.js";
import { lockedDelays, type BrakeModel, type Delays } from "./brake-model.js";
import { brakingCurve, footOf, type Curve } from "./curve.js";
import { inZone, type Decelerations } from "./deceleration.js";
import { dvEbi, fixedUnderReading, T_DRIVER, type UnderReading } from "./fixed-values.js";

/** The EOA has the service brake's curve; the SvL and a speed target have the emergency brake's. */
export type TargetKind = "eoa" | "svl" | "speed";

/** What the curves of one train on one path are built from. */
export interface CurveInputs {
  readonly model: BrakeModel;
  readonly decelerations: Decelerations;
  /** The highest speed at which a curve is read. */
  readonly top: MetresPerSecond;
  /** For a train whose service brake feedback is locked (A.3.10). */
  readonly locked?: boolean;
  /** For a train under ATO: the running time that it keeps inside the EBI. */
  readonly atoMargin?: Seconds | undefined;
}

const EXACT_SPEED = fixedUnderReading(0);

export class TargetCurves {
  /** The EBD, or for the EOA the SBD. */
  readonly braking: Curve;
  /**
   * The P limit of a train that is not accelerating. All of the least gain in speed counts for the
   * whole build-up here, which errs by a metre or so, to the safe side.
   */
  readonly permitted: Curve;
  readonly guidance: Curve | undefined;
  readonly delays: Delays;
  readonly underReading: UnderReading;
  /** The least V_delta2. */
  readonly leastGain: MetresPerSecond;

  constructor(
    kind: TargetKind,
    readonly position: Metres,
    speed: MetresPerSecond,
    { model, decelerations, top, locked }: CurveInputs,
  ) {
    const delays = speed > 0 ? model.toSpeed : kind === "eoa" ? model.toEoa : model.toStop;
    this.delays = locked
      ? lockedDelays(delays, model.train, kind === "eoa" ? "sbd" : "ebd")
      : delays;
    this.underReading = kind === "eoa" ? EXACT_SPEED : model.underReading;

    const deceleration = kind === "eoa" ? decelerations.expected : decelerations.safe;
    // 3.13.8.3.1: the EBD passes a speed target at the ceiling EBI of the target speed.
    const foot =
      kind === "speed" ? footOf(deceleration, position, speed + dvEbi(speed), speed) : position;
    this.braking = brakingCurve(deceleration, foot, speed, top);
    const { guidanceToTarget, leastAcceleration } = model.conventions;
    this.leastGain = leastAcceleration * this.delays.remaining;
    const { base, knee, slope } = this.underReading;
    const { traction, remaining, service } = this.delays;
    const law = { base: base + this.leastGain, knee, slope };
    this.permitted = this.braking.anticipated(law, traction + remaining, service + T_DRIVER);
    // 3.13.8.5.2
    const guidanceFoot =
      kind === "speed" && !guidanceToTarget ? this.permitted.positionAt(speed) : position;
    this.guidance =
      decelerations.normalService &&
      brakingCurve(decelerations.normalService, guidanceFoot, speed, top);
  }
}

/** The curves of a stop at 0 on the gradient of one zone, and how far back they reach. */
interface Shared {
  readonly curves: TargetCurves;
  readonly reach: Metres;
}

/** No braking distance is so short that a zone of less than this could hold it. */
const SHORTEST_ZONE: Metres = 300;

/** By zone: that of the EOA, then that of the SvL. */
const shared = new WeakMap<CurveInputs, Map<number, Shared>>();

/** Their own `position` may be another, and then all their places must be shifted to the target's. */
export function curvesOf(
  kind: TargetKind,
  position: Metres,
  speed: MetresPerSecond,
  inputs: CurveInputs,
): TargetCurves {
  const { zones } = inputs.decelerations.safe;
  const zone = stepAt(zones, position - SAME_PLACE);
  const behind = position - zones.starts[zone];
  if (kind !== "speed" && behind > SHORTEST_ZONE) {
    const { curves, reach } = sharedIn(zone, kind, inputs);
    if (reach < behind) return curves;
  }
  return new TargetCurves(kind, position, speed, inputs);
}

function sharedIn(zone: number, kind: TargetKind, inputs: CurveInputs): Shared {
  let known = shared.get(inputs);
  if (!known) shared.set(inputs, (known = new Map<number, Shared>()));
  const key = 2 * zone + (kind === "eoa" ? 0 : 1);
  let found = known.get(key);
  if (!found) {
    const even = { ...inputs, decelerations: inZone(inputs.decelerations, zone) };
    const curves = new TargetCurves(kind, 0, 0, even);
    const start = (curve?: Curve): Metres => curve?.positionAt(inputs.top) ?? 0;
    found = { curves, reach: -Math.min(start(curves.braking), start(curves.guidance)) };
    known.set(key, found);
  }
  return found;
}

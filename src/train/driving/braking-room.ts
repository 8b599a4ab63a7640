// How much further a train may run, in true metres, before it must be slower than a given speed.
// A driver sees both the line and the cab display, so this joins true positions and speeds to measured ones.
import {
  JUST_BEYOND,
  SAME_SPEED,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
} from "../../kernel/units.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import type { WetRates } from "../dynamics/odometer.js";
import { TRUE_SPEED } from "../dynamics/speedometer.js";
import { AutomaticTarget } from "../onboard/automatic-target.js";
import type { SupervisedTarget } from "../onboard/limits.js";
import {
  confidenceHalfWidth,
  type Odometry,
  maxSafeFront,
  PERFECT_ODOMETRY,
  type PositionEstimate,
} from "../onboard/position.js";
import {
  LEAST_RELEASE_SPEED,
  type StopTargets,
  type SupervisedStop,
} from "../onboard/stop-targets.js";
import type { Target } from "../onboard/target.js";
import { styleWith, type DrivingStyle } from "./style.js";

/** With less room than this a moving train does not accelerate, and a standing one stays. */
export const WORTH_MOVING: Metres = 0.01;

/** A train too weak to reach creep speed soon still sets off if it has this much room. */
export const SET_OFF_ROOM: Metres = 10;

/** "braking" is for an end of authority beyond a booked stop, which hinders only if it slows. */
export type Approach = ApproachCurve | "braking";

/**
 * Where a driver with a reaction time is in one spell of braking: "watching" for the limit, still
 * "reacting" to it, "recovering" to as far inside it as the train was beyond, "tracking" it, or
 * "stopping" from creep speed.
 */
export type Attention = "watching" | "reacting" | "recovering" | "tracking" | "stopping";

/** Level 1: the driver sees that the signal at the end of authority is clear, before the unit knows. */
export interface ClearSignal {
  readonly stop: StopTargets;
  /** Those of the next signal that is not clear. */
  readonly eoa: Metres;
  readonly svl: Metres;
}

export interface DriverView extends PositionEstimate {
  /** The true front. */
  position: Metres;
  /** How far the display moves for each metre run. */
  odometerRate: number;
  attention: Attention;
  clearSignal: ClearSignal | undefined;
}

/** A train without odometry error, that has measured so much since its LRBG. */
export function exactView(position: Metres, measured: Metres, odometry: Odometry): DriverView {
  return {
    position,
    odometry,
    lrbg: position - measured,
    estimated: position,
    confidence: confidenceHalfWidth(odometry, measured),
    odometerRate: 1,
    attention: "watching",
    clearSignal: undefined,
  };
}

/** How far a target's front moves for each metre run, while the odometer has this `rate`. */
function rateFor(view: DriverView, { front }: Target, rate = view.odometerRate): number {
  if (front === "maxSafe") return rate * (1 + view.odometry.errorRate);
  return front === "estimated" ? rate : 1;
}

/** Until the front that counts for a target is at `limit`, if no balise group moves it. */
export function toLimit(view: DriverView, target: Target, limit: Metres): Metres {
  if (target.front === "true") return limit - view.position;
  const front = target.front === "maxSafe" ? maxSafeFront(view) : view.estimated;
  return (limit - front) / rateFor(view, target);
}

export class BrakingRoom {
  /** With the true speed at which its creep speed is shown. */
  readonly style: DrivingStyle;
  /** Braking distance per speed squared, at the driver's usual hardest. */
  readonly braking: number;
  private readonly early: boolean;
  private readonly automatic: boolean;
  /** Where the display brings each front of the last end of authority to a stand. */
  private readonly stand = { stop: undefined as StopTargets | undefined, eoa: NaN, svl: NaN };

  constructor(
    style: DrivingStyle,
    deceleration: MetresPerSecondSquared,
    readonly speedometer = TRUE_SPEED,
    private readonly wetRates?: WetRates,
  ) {
    this.style = speedometer.exact
      ? style
      : styleWith(style, { creep: speedometer.real(style.creep) });
    this.braking = 1 / (2 * deceleration);
    this.automatic = style.atoMargin !== undefined;
    this.early = style.follows === "indication";
  }

  /** The true speed at which the train shows that of a target. */
  speedOf({ speed }: Target): MetresPerSecond {
    return this.speedometer.real(speed);
  }

  /** To stop with the true front at `place`. */
  toPlace(view: DriverView, place: Metres, speed: MetresPerSecond): Metres {
    return place - view.position - this.braking * speed * speed;
  }

  /** To keep to a target's permitted speed, all the way down to `floor`. */
  toTarget(
    view: DriverView,
    target: Target,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
    floor: MetresPerSecond,
  ): Metres {
    const above = Math.max(speed, floor);
    const rate = rateFor(view, target, this.brakingRate(view));
    const room = toLimit(view, target, this.lastPlace(target, above, acceleration, floor, rate));
    return this.style.reaction === 0 || target.front === "true"
      ? room
      : this.late(view, room, above);
  }

  /** Where a target's front is as the display brings the train down to creep speed, at this rate of the odometer. */
  creepPoint({ errorRate }: Odometry, target: Target, rate: number): Metres {
    const gain = target.front === "maxSafe" ? 1 + errorRate : 1;
    return this.lastPlace(target, this.style.creep, 0, 0, rate * gain);
  }

  /** The highest speed with a target's front at `front` from which braking keeps clear of the SBI. */
  speedClearOfIntervention(
    view: DriverView,
    target: SupervisedTarget,
    front: Metres,
  ): MetresPerSecond {
    const { speedometer } = this;
    const braking = this.brakingOverGroups(view, target);
    const clear = speedometer.real(target.speedClearOfIntervention(front, braking));
    if (speedometer.share <= 0 || clear === 0) return clear;
    // A train that is faster than it shows needs more room for each shown speed.
    const longer = braking * (clear / speedometer.shown(clear)) ** 2;
    return speedometer.real(target.speedClearOfIntervention(front, longer));
  }

  /** Where a target is indicated or must be braked for, by the front that counts for it. */
  noticePoint(
    view: DriverView,
    target: Target,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
  ): Metres {
    const { speedometer, early } = this;
    const floor = this.speedOf(target);
    const braking = this.brakingOverGroups(view, target);
    return Math.min(
      target.indicationAt(speedometer.shown(speed), acceleration),
      speedometer.brakingPoint(target, Math.max(speed, floor), floor, braking, early),
    );
  }

  /**
   * The release speed if the driver would use it, else 0. It falls as the confidence interval
   * grows, so the driver keeps to what it will be at the marker.
   */
  releaseSpeed(view: DriverView, stop: StopTargets): MetresPerSecond {
    if (!stop.hasReleaseSpeed) return 0;
    const measured =
      Math.max(stop.eoa.position + JUST_BEYOND - view.position, 0) * this.highestRate(view);
    const { speedometer } = this;
    const speed = speedometer.real(stop.release(view, measured).speed);
    const least = Math.min(this.style.creep, speedometer.real(LEAST_RELEASE_SPEED));
    return speed >= least - SAME_SPEED ? speed : 0;
  }

  /** To stop for the end of an authority. Its curves bind only if `present` exceeds any release speed. */
  toStop(
    view: DriverView,
    stop: StopTargets,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
    present: MetresPerSecond,
  ): Metres {
    const { creep, stopShort } = this.style;
    const marker = stop.eoa.position;
    if (stop.byEye) return this.toPlace(view, marker - (stop.atMarker ? stopShort : 0), speed);
    const release = this.releaseSpeed(view, stop);
    if (release > 0) return this.withRelease(view, stop, speed, acceleration, present, release);
    const byEye = (this.automatic ? stop.atMarker : this.misled(view, stop))
      ? this.toPlace(view, marker - stopShort, speed)
      : Infinity;
    if (speed >= creep - SAME_SPEED)
      return Math.min(byEye, this.toCurves(view, stop, speed, acceleration, 0));
    // Below creep speed a train goes on only if it can get up to it.
    const gaining = acceleration > 0 ? (creep * creep - speed * speed) / (2 * acceleration) : 0;
    const room = this.toCurves(view, stop, creep, acceleration, 0);
    return Math.min(byEye, room - Math.min(gaining, SET_OFF_ROOM));
  }

  /**
   * Until a train that runs on as it does is hindered by `stop`. At rest, `rate` is how it would set off.
   * ATO heeds no limit that is shown, so it is hindered only where it must brake.
   */
  toApproach(
    view: DriverView,
    stop: StopTargets,
    approach: Approach,
    speed: MetresPerSecond,
    rate: MetresPerSecondSquared,
  ): Metres {
    const atRest = speed === 0 && rate >= 0;
    const shown = this.speedometer.shown(speed);
    const room =
      approach === "braking" || (this.automatic && !stop.byEye)
        ? this.toStop(view, stop, speed, rate, speed - SAME_SPEED)
        : approach === "indication" || stop.byEye
          ? this.toHindrance(view, stop, speed, rate)
          : Math.min(
              toLimit(view, stop.eoa, stop.eoa.permittedAt(shown, rate)),
              toLimit(view, stop.svl, stop.svl.permittedAt(shown, rate)),
            );
    return room - (atRest ? WORTH_MOVING : JUST_BEYOND);
  }

  /** Until the train is hindered: it meets the indication limit or must start braking. */
  toHindrance(
    view: DriverView,
    stop: StopTargets,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
  ): Metres {
    const braking = this.toStop(view, stop, speed, acceleration, speed - SAME_SPEED);
    if (stop.byEye) return Math.min(stop.warning - view.position, braking);
    const shown = this.speedometer.shown(speed);
    return Math.min(
      toLimit(view, stop.eoa, stop.eoa.indicationAt(shown, acceleration)),
      toLimit(view, stop.svl, stop.svl.indicationAt(shown, acceleration)),
      braking,
    );
  }

  /** The odometer's rate once the train brakes. */
  private brakingRate({ odometerRate, odometry }: DriverView): number {
    return this.wetRates && odometry !== PERFECT_ODOMETRY ? this.wetRates.braking : odometerRate;
  }

  private highestRate({ odometerRate, odometry }: DriverView): number {
    return this.wetRates && odometry !== PERFECT_ODOMETRY ? this.wetRates.traction : odometerRate;
  }

  /** The same as `braking`, for a target's front. What an odometer under-reads, a balise group makes up. */
  private brakingOverGroups(view: DriverView, target: Target): number {
    return this.braking * Math.max(rateFor(view, target, this.highestRate(view)), 1);
  }

  private withRelease(
    view: DriverView,
    stop: SupervisedStop,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
    present: MetresPerSecond,
    release: MetresPerSecond,
  ): Metres {
    const { attentive, creep, stopShort } = this.style;
    const clear = view.clearSignal?.stop === stop ? view.clearSignal : undefined;
    const marker = clear?.eoa ?? stop.eoa.position;
    let room = attentive ? this.toPlace(view, marker - stopShort, speed) : Infinity;
    // A release speed frees this driver of the SvL, but of the EOA only at creep speed.
    if (attentive && this.early && !clear && present > creep && release > creep)
      room = Math.min(room, this.toTarget(view, stop.eoa, speed, acceleration, creep));
    return present > release
      ? Math.min(room, this.toCurves(view, stop, speed, acceleration, release))
      : room;
  }

  /** Whether the display would lead the train past the marker, which an attentive driver can see. */
  private misled(view: DriverView, stop: SupervisedStop): boolean {
    const { stand, braking } = this;
    const { attentive, creep, reaction } = this.style;
    const { eoa, svl, atMarker } = stop;
    // A late driver creeps on for the time of the reaction.
    const toMarker = eoa.position - view.position - reaction * creep + JUST_BEYOND / 2;
    const shown = eoa.position - view.estimated;
    const rate = this.brakingRate(view);
    if (!attentive || !atMarker || shown <= toMarker * rate) return false;
    if (stand.stop !== stop) {
      stand.stop = stop;
      stand.eoa = this.speedometer.brakingPoint(eoa, creep, 0, braking, this.early);
      stand.svl = this.speedometer.brakingPoint(svl, creep, 0, braking, this.early);
    }
    const toBrake = (toMarker - braking * creep * creep) * rate;
    return stand.eoa - view.estimated > toBrake && stand.svl > maxSafeFront(view, toBrake);
  }

  /** `toTarget` for the EOA and the SvL together, since nothing is worked out more often. */
  private toCurves(
    view: DriverView,
    { eoa, svl }: SupervisedStop,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
    floor: MetresPerSecond,
  ): Metres {
    const above = Math.max(speed, floor);
    const rate = this.brakingRate(view);
    const gain = 1 + view.odometry.errorRate;
    const measured = Math.min(
      this.lastPlace(eoa, above, acceleration, floor, rate) - view.estimated,
      (this.lastPlace(svl, above, acceleration, floor, rate * gain) - maxSafeFront(view)) / gain,
    );
    const room = measured / view.odometerRate;
    return this.style.reaction === 0 ? room : this.late(view, room, above);
  }

  /** How far a target's front may get with this speed, if it moves at `rate` times the train's. */
  private lastPlace(
    target: Target,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
    floor: MetresPerSecond,
    rate: number,
  ): Metres {
    const { speedometer } = this;
    const braking = this.braking * rate;
    // Nothing is worked out more often, and one more call would keep it from being inlined.
    const point = speedometer.exact
      ? target.brakingPoint(speed, floor, braking, this.early)
      : speedometer.brakingPoint(target, speed, floor, braking, this.early);
    if (acceleration <= 0) return point;
    // Accelerating brings the limits nearer (SUBSET-026 3.13.9.3.2.8).
    const shown = speedometer.shown(speed);
    const limit = this.early
      ? target.indicationAt(shown, acceleration)
      : this.automatic && target instanceof AutomaticTarget
        ? target.insideEbiAt(shown, acceleration)
        : target.permittedAt(shown, acceleration);
    return Math.min(point, limit);
  }

  /** What a driver with a reaction time makes of the room that the display gives. */
  private late({ attention }: DriverView, room: Metres, speed: MetresPerSecond): Metres {
    if (attention === "reacting") return Infinity;
    return attention === "recovering" ? room - this.style.reaction * speed : room;
  }
}

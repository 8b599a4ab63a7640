// The whole state of one train at one moment, with the piece of trajectory that starts there. It is
// a plain record, so a plan is a list of them, and cutting a plan is going back to one.
import { liesBeyond, type AuthorityEnd } from "../infrastructure/path-routes.js";
import {
  JUST_BEYOND,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Seconds,
} from "../kernel/units.js";
import type { Sample } from "../transmission/log-events.js";
import type { MovementAuthority } from "../transmission/messages.js";
import type { DriverView } from "./driving/braking-room.js";
import type { Action, Decision } from "./driving/decision.js";
import { SpeedOrder, type DrivingAdvice } from "./driving/strategy.js";
import type { DrivingStyle } from "./driving/style.js";
import type { BrakeCommands } from "./dynamics/brakes.js";
import type { ForceFit } from "./dynamics/force-fit.js";
import { targetsAt } from "./onboard/onboard-unit.js";
import { maxSafeFront, minSafeFront } from "./onboard/position.js";
import type { OnboardState } from "./onboard/state.js";
import type { StopTargets } from "./onboard/stop-targets.js";
import type { Progress } from "./progress.js";

/** A place and moment at which a Level 1 train could be given an authority. */
export interface Reception {
  readonly position: Metres;
  readonly time: Seconds;
}

/** What a train has from signals and switchable balise groups. Blocks are given by their index. */
export interface WaysideState {
  /** The last authority that has come by radio. */
  byRadio: MovementAuthority | undefined;
  /** How many blocks the signals and switchable groups show to be clear, and the train has ever had. */
  shown: number;
  taken: number;
  /** The blocks at whose end the driver has seen a signal, or its distant signal, to be clear. */
  seen: readonly number[];
  /** The next of each that the front will pass. */
  border: number;
  window: number;
  alarmGroup: number;
  /** The end of the infill, or of the other system, that the train is in or was in last. */
  openTo: Metres;
  /** The last one; undefined if there has been none since the last booked stop. */
  reception: Reception | undefined;
  /** It has not moved since it started, changed ends or lost its authority. */
  starting: boolean;
}

export interface TrainState extends OnboardState, DriverView {
  time: Seconds;
  speed: MetresPerSecond;
  acceleration: MetresPerSecondSquared;
  jerk: number;
  duration: Seconds;
  /** The speed at which the piece ends, if nothing ends it sooner. */
  aim: MetresPerSecond;
  /** No target is indicated or braked for anywhere on the piece. */
  quiet: boolean;
  /** The end of authority shapes the piece, or ends it. */
  nearEnd: boolean;
  /** That end limits the speed at the next balise group, which it can do before it is indicated. */
  slowForGroup: boolean;
  /** The piece ends because the supervision status changes there. */
  endsAtLimit: boolean;
  /** The piece is a chord of a braking curve, and this decision holds for the next one too. */
  onCurve: Decision | undefined;

  phase: "outside" | "inside" | "finished" | "stalled";
  /** It has moved since it last stood. */
  moving: boolean;
  /** The next balise group that the true front will pass. */
  nextGroup: number;
  brakes: BrakeCommands;
  /** A train that coasts or takes full power keeps to one fit as long as it holds, so that no message alters its run. */
  fit: ForceFit | undefined;

  action: Action;
  advice: DrivingAdvice;
  /** When the driver will have reacted. */
  reactsAt: Seconds | undefined;
  /** When the driver will have acknowledged a trip. */
  recoversAt: Seconds | undefined;
  progress: Progress;

  /** The last authority that reached the train. The unit refuses one whose end it has passed. */
  received: MovementAuthority | undefined;
  /** A trip or a brake has cost the train an authority, which it will be given again. */
  authorityLost: boolean;
  /** It stands for want of an authority that it has never had. */
  waiting: boolean;
  /** The block at whose end the last hindrance was counted. */
  hinderedBy: number | undefined;
  /** Undefined for a train that has all its authorities by radio. */
  wayside: WaysideState | undefined;
}

/** Every state is made here, with its fields in one order, so that V8 gives all one hidden class. */
export function copyOf(state: TrainState): TrainState {
  return {
    time: state.time,
    position: state.position,
    speed: state.speed,
    acceleration: state.acceleration,
    jerk: state.jerk,
    duration: state.duration,
    incidents: state.incidents,
    aim: state.aim,
    quiet: state.quiet,
    nearEnd: state.nearEnd,
    slowForGroup: state.slowForGroup,
    endsAtLimit: state.endsAtLimit,
    onCurve: state.onCurve,
    phase: state.phase,
    moving: state.moving,
    nextGroup: state.nextGroup,
    odometerRate: state.odometerRate,
    brakes: state.brakes,
    fit: state.fit,
    odometry: state.odometry,
    lrbg: state.lrbg,
    estimated: state.estimated,
    confidence: state.confidence,
    level: state.level,
    mode: state.mode,
    authority: state.authority,
    stop: state.stop,
    overlapGivenUp: state.overlapGivenUp,
    caution: state.caution,
    restrictions: state.restrictions,
    targets: state.targets,
    mrsp: state.mrsp,
    ceiling: state.ceiling,
    firstTarget: state.firstTarget,
    endTarget: state.endTarget,
    latches: state.latches,
    expectedGroup: state.expectedGroup,
    missedInARow: state.missedInARow,
    linkingBrake: state.linkingBrake,
    radioBrake: state.radioBrake,
    action: state.action,
    attention: state.attention,
    advice: state.advice,
    reactsAt: state.reactsAt,
    recoversAt: state.recoversAt,
    clearSignal: state.clearSignal,
    progress: state.progress,
    received: state.received,
    authorityLost: state.authorityLost,
    waiting: state.waiting,
    hinderedBy: state.hinderedBy,
    wayside: state.wayside && { ...state.wayside },
  };
}

/**
 * The end of authority that the driver runs to. Where the route beyond a booked stop is set only as
 * the train arrives, the driver finishes the approach as begun, to the marker. So a run does not
 * depend on how early that was, and a headway taken from a train alone holds among others.
 */
export function endAimedAt({ authority, progress }: TrainState): AuthorityEnd | undefined {
  if (!authority) return undefined;
  const { end } = authority;
  const { aimedAt } = progress;
  return liesBeyond(end, aimedAt) && end.svl >= aimedAt.svl ? aimedAt : end;
}

export function stopAimedAt(state: TrainState): StopTargets | undefined {
  const end = endAimedAt(state);
  const { stop } = state;
  if (!end || end === state.authority?.end) return stop;
  const aimed = targetsAt(state, end);
  if (!aimed?.hasReleaseSpeed || !stop || stop.byEye) return aimed;
  // The marker's release speed went with the old authority, and the new end may allow less there.
  const { speed } = aimed.release(state, 0);
  const indicated = Math.min(stop.eoa.indicationAt(speed, 0), stop.svl.indicationAt(speed, 0));
  return indicated < end.eoa + 2 * state.confidence ? stop : aimed;
}

/** How many blocks the train has been given whole. */
export function blocksReceived({ received, progress }: TrainState): number {
  return received ? received.end.index + 1 : progress.firstBlock;
}

/** Whether the train wants to go further than its authority lets it. */
export function lacksAuthority({ authority, progress }: TrainState): boolean {
  return !authority || authority.end.index < progress.aimedAt.index;
}

/** Whether the authority that it has is one that has hindered it. */
export function isHeld(state: TrainState): boolean {
  return state.hinderedBy === blocksReceived(state) - 1 && lacksAuthority(state);
}

/** The order, the caution or the restriction that may keep the train below its own speed on this piece. */
export function slowedBy(piece: TrainState): string | undefined {
  const { advice, restrictions, targets, firstTarget, endTarget } = piece;
  if (advice instanceof SpeedOrder) return advice.by;
  if (piece.caution?.by !== undefined || restrictions.binding.length === 0)
    return piece.caution?.by;
  const near = piece.action === "brake" ? targets.speedTargets.slice(firstTarget, endTarget) : [];
  return restrictions.binding.find(
    ({ from, to, value }) =>
      minSafeFront(piece) < to &&
      (from <= maxSafeFront(piece) + JUST_BEYOND ||
        (piece.speed > value && near.some(({ position }) => position >= from && position < to))),
  )?.name;
}

/** Whether something other than its own driving may cost the train time on this piece. */
export function isTroubled(piece: TrainState): boolean {
  if (piece.caution || slowedBy(piece) !== undefined) return true;
  if (piece.quiet) return false;
  const { slowForGroup, mode, brakes, authorityLost } = piece;
  return slowForGroup || mode === "TR" || brakes.any || authorityLost || isHeld(piece);
}

/** A trip or a brake has cost the train its authority. The trackside will give it again. */
export function loseAuthority(state: TrainState): void {
  state.received = undefined;
  state.authorityLost = true;
  if (state.wayside) state.wayside.byRadio = undefined;
}

/** Automatic Driving is Full Supervision under ATO. */
export function shownMode({ mode }: TrainState, { atoMargin }: DrivingStyle): Sample["mode"] {
  return mode === "FS" && atoMargin !== undefined ? "AD" : mode;
}

// Ceiling, target and release speed monitoring (SUBSET-026 3.13.10).
import {
  JUST_BEYOND,
  SAME_SPEED,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Seconds,
} from "../../kernel/units.js";
import type { Status } from "../../transmission/log-events.js";
import { dvEbi, dvSbi, dvWarning, T_WARNING } from "./fixed-values.js";
import { SupervisedTarget } from "./limits.js";
import type { NationalValues } from "./national-values.js";
import { maxSafeFront } from "./position.js";
import type { OnboardState } from "./state.js";
import type { Target } from "./target.js";

// The most severe limit that a train is beyond. Up to SBI, these also number the statuses.
const NONE = 0;
const INDICATION = 1;
const PERMITTED = 2;
const WARNING = 3;
const SBI = 4;
const EBI = 5;
const STATUSES: readonly Status[] = [
  "normal",
  "indication",
  "overspeed",
  "warning",
  "intervention",
];

// All that latches is one set of flags, so that "would anything change?" is one comparison.
const STATUS = 0b111;
const TRACTION_CUT_OFF = 1 << 3;
const SERVICE = 1 << 4;
/** The emergency brake, in the place of a service brake that is not allowed (3.13.10.2.3). */
const IN_PLACE_OF_SERVICE = 1 << 5;
const EMERGENCY = 1 << 6;
/** The emergency brake was commanded in release speed monitoring. */
const TO_STANDSTILL = 1 << 7;
const STOP_SHOWN = 1 << 8;
const RELEASE_MONITORING = 1 << 9;
/** The bits from here on count the speed targets, up to the furthest that has been indicated. */
const SHOWN_SHIFT = 10;

const FLAGS = (1 << SHOWN_SHIFT) - 1;
const FIRST_LINE = SERVICE | IN_PLACE_OF_SERVICE;
const COMMANDS = TRACTION_CUT_OFF | FIRST_LINE | EMERGENCY;

/** A driver who follows the P limit in straight steps cuts its corners by less than this. */
const OVERSPEED_AFTER: Seconds = 0.1;

/** A service brake commanded at the SBI acts exactly on the EBI, which is not beyond it. */
const ON_EBI: Metres = JUST_BEYOND / 2;

function ceilingLimit(speed: MetresPerSecond, ceiling: MetresPerSecond): number {
  const excess = speed - ceiling;
  if (excess <= SAME_SPEED) return NONE;
  if (excess > dvEbi(ceiling)) return EBI;
  return excess > dvSbi(ceiling) ? SBI : excess > dvWarning(ceiling) ? WARNING : PERMITTED;
}

/** For a train that is faster than the target, or than its release speed (3.13.10.4). */
function targetLimit(
  target: SupervisedTarget,
  front: Metres,
  speed: MetresPerSecond,
  acceleration: MetresPerSecondSquared,
): number {
  const permitted = target.permittedAt(speed, acceleration);
  if (front <= permitted - speed * target.delays.indication) return NONE;
  if (front <= permitted + speed * OVERSPEED_AFTER) return INDICATION;
  const limit = limitBeyondPermitted(target, front, speed, acceleration);
  // 4.4.16: ATO may pass every limit but the EBI.
  return target.automatic && limit < EBI ? INDICATION : limit;
}

function limitBeyondPermitted(
  target: SupervisedTarget,
  front: Metres,
  speed: MetresPerSecond,
  acceleration: MetresPerSecondSquared,
): number {
  const sbi = target.interventionAt(speed, acceleration);
  let limit = front > sbi ? SBI : front > sbi - speed * T_WARNING ? WARNING : PERMITTED;
  const ebi = sbi + speed * target.delays.service;
  if (target.kind !== "eoa" && front > ebi + ON_EBI) limit = EBI;
  // A speed target's limits level out at the ceiling limits of its speed.
  return target.kind === "speed" ? Math.min(limit, ceilingLimit(speed, target.speed)) : limit;
}

export interface Commands {
  readonly tractionOff: boolean;
  readonly service: boolean;
  readonly emergency: boolean;
}

export function statusOf({ latches }: OnboardState): Status {
  return STATUSES[latches & STATUS];
}

/** Undefined where monitoring commands nothing. */
export function commandsOf({ latches }: OnboardState): Commands | undefined {
  if ((latches & COMMANDS) === 0) return undefined;
  return {
    tractionOff: (latches & TRACTION_CUT_OFF) !== 0,
    service: (latches & SERVICE) !== 0,
    emergency: (latches & (EMERGENCY | IN_PLACE_OF_SERVICE)) !== 0,
  };
}

export function commandsDiffer(latches: number, other: number): boolean {
  return ((latches ^ other) & COMMANDS) !== 0;
}

/** Whether the end of authority has been indicated. */
export function showsStop({ latches }: OnboardState): boolean {
  return (latches & STOP_SHOWN) !== 0;
}

/** Whether the unit is in target or release speed monitoring. */
export function monitorsTarget(state: OnboardState): boolean {
  return showsStop(state) || state.latches >> SHOWN_SHIFT > state.firstTarget;
}

/** Nothing is indicated or commanded. */
export function isNormal(state: OnboardState): boolean {
  return (state.latches & FLAGS) === 0 && !monitorsTarget(state);
}

/** Every target near is indicated already, so nothing changes while the train keeps to the P limit. */
export function showsAll({ latches, stop, firstTarget, endTarget }: OnboardState): boolean {
  const supervised = stop !== undefined && !stop.byEye;
  return (
    (latches & FLAGS) === (supervised ? INDICATION | STOP_SHOWN : INDICATION) &&
    !stop?.hasReleaseSpeed &&
    (endTarget <= firstTarget || latches >> SHOWN_SHIFT >= endTarget)
  );
}

/** Where a target's limit lies, by the front that counts for it. */
function limitAt(
  target: SupervisedTarget,
  limit: number,
  speed: MetresPerSecond,
  acceleration: MetresPerSecondSquared,
): Metres {
  if (limit === INDICATION) return target.indicationAt(speed, acceleration);
  if (limit === PERMITTED) return target.permittedAt(speed, acceleration) + speed * OVERSPEED_AFTER;
  const sbi = target.interventionAt(speed, acceleration);
  if (limit < EBI) return limit === SBI ? sbi : sbi - speed * T_WARNING;
  return target.kind === "eoa" ? Infinity : sbi + speed * target.delays.service + ON_EBI;
}

/**
 * How far the train is from a limit of a target that changes what is latched, once it has measured
 * `measured` more. It knows only the usual changes, so `latchesAfter` must confirm what it finds.
 */
export function untilLimit(
  state: OnboardState,
  measured: Metres,
  speed: MetresPerSecond,
  acceleration: MetresPerSecondSquared,
): Metres {
  const { stop, latches, firstTarget, endTarget } = state;
  const status = latches & STATUS;
  let toWorse = Infinity;
  let toBetter = status > INDICATION && !(latches & EMERGENCY) ? -Infinity : Infinity;
  const weigh = (target: Target, front: Metres, shown: boolean): void => {
    if (!(target instanceof SupervisedTarget) || speed <= target.speed + SAME_SPEED) return;
    const next = !shown ? INDICATION : target.automatic ? EBI : status + 1;
    if (!(latches & EMERGENCY))
      toWorse = Math.min(toWorse, limitAt(target, next, speed, acceleration) - front);
    if (toBetter < Infinity)
      toBetter = Math.max(toBetter, front - limitAt(target, PERMITTED, speed, acceleration));
  };
  const maxSafe = maxSafeFront(state, measured);
  for (let i = firstTarget; i < endTarget; i++)
    weigh(state.targets.speedTargets[i], maxSafe, i < latches >> SHOWN_SHIFT);
  if (stop) {
    weigh(stop.eoa, state.estimated + measured, showsStop(state));
    weigh(stop.svl, maxSafe, showsStop(state));
  }
  return Math.min(toWorse, toBetter);
}

/** The end of authority has changed. */
export function forgetStop(state: OnboardState): void {
  state.latches &= ~STOP_SHOWN;
}

/** The speed profile has changed. */
export function forgetSpeedTargets(state: OnboardState): void {
  state.latches &= FLAGS;
}

/** What is latched once the train has measured `measured` more, and moves as given. */
export function latchesAfter(
  state: OnboardState,
  values: NationalValues,
  measured: Metres,
  speed: MetresPerSecond,
  acceleration: MetresPerSecondSquared,
): number {
  const { level, firstTarget, stop } = state;
  // A level that does not know the line monitors one speed and nothing else.
  const knowsLine = level.unwatchedUpTo === 0;
  const estimated = state.estimated + measured;
  const maxSafe = maxSafeFront(state, measured);
  let latches = knowsLine ? state.latches : state.latches & ~STOP_SHOWN;
  let shown = latches >> SHOWN_SHIFT;
  let forTargets = NONE;

  for (let i = firstTarget; knowsLine && i < state.endTarget; i++) {
    const target = state.targets.speedTargets[i];
    if (speed <= target.speed + SAME_SPEED || !(target instanceof SupervisedTarget)) continue;
    const met = targetLimit(target, maxSafe, speed, acceleration);
    if (met > NONE) shown = Math.max(shown, i + 1);
    forTargets = Math.max(forTargets, met);
  }

  let releasing = false;
  if (knowsLine && stop && !stop.byEye) {
    const release = stop.release(state, measured);
    releasing = estimated > release.fromEstimated || maxSafe > release.fromMaxSafe;
    if (speed > release.speed + SAME_SPEED) {
      const met = releasing
        ? EBI
        : Math.max(
            targetLimit(stop.eoa, estimated, speed, acceleration),
            targetLimit(stop.svl, maxSafe, speed, acceleration),
          );
      if (met > NONE) latches |= STOP_SHOWN;
      if (releasing) latches |= TO_STANDSTILL;
      forTargets = Math.max(forTargets, met);
    }
  }
  // 3.13.10.6: going over to release speed monitoring revokes the service brake.
  if (releasing && !(latches & RELEASE_MONITORING)) latches &= ~FIRST_LINE;
  latches = releasing ? latches | RELEASE_MONITORING | STOP_SHOWN : latches & ~RELEASE_MONITORING;

  const forCeiling = ceilingLimit(speed, knowsLine ? state.ceiling : level.unwatchedUpTo);
  const limit = Math.max(forCeiling, forTargets);
  const atTarget = (latches & STOP_SHOWN) !== 0 || shown > firstTarget;
  let status = latches & STATUS;
  if (limit <= INDICATION) {
    // Every target is satisfied, which is the only thing that lowers a status.
    latches &= ~(TRACTION_CUT_OFF | FIRST_LINE);
    if (speed === 0 || (values.earlyEmergencyRelease && !(latches & TO_STANDSTILL)))
      latches &= ~(EMERGENCY | TO_STANDSTILL);
    status = atTarget ? INDICATION : NONE;
  } else {
    if (limit >= WARNING) latches |= TRACTION_CUT_OFF;
    if (limit >= SBI && !(latches & TO_STANDSTILL)) {
      const barred = atTarget && !values.serviceBrakeForTargets;
      // 3.13.10.6.2.1: a brake that is already commanded stays the brake that it is.
      if (!(latches & FIRST_LINE)) latches |= barred ? IN_PLACE_OF_SERVICE : SERVICE;
      else if (barred && forTargets >= SBI) latches |= IN_PLACE_OF_SERVICE;
    }
    if (limit === EBI) latches |= EMERGENCY;
    status = Math.max(status, Math.min(limit, SBI));
  }
  if (!atTarget || releasing) latches &= ~TRACTION_CUT_OFF;
  if (latches & (FIRST_LINE | EMERGENCY)) status = SBI;
  return (latches & FLAGS & ~STATUS) | status | (shown << SHOWN_SHIFT);
}

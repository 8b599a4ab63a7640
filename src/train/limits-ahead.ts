// Whether a train can keep to a limit that it learns of late, and how fast it may then enter.
import { SAME_SPEED, type MetresPerSecond } from "../kernel/units.js";
import type { AuthorityEnd } from "../infrastructure/path-routes.js";
import { liesBeyond } from "../infrastructure/path-routes.js";
import type { Restriction } from "../transmission/messages.js";
import type { BrakingRoom } from "./driving/braking-room.js";
import { targetsAt } from "./onboard/onboard-unit.js";
import { maxSafeFront, minSafeFront } from "./onboard/position.js";
import { restricted } from "./onboard/restrictions.js";
import type { ServicePattern } from "./service-pattern.js";
import type { TrainState } from "./state.js";

/** How closely the speed of entry is found. */
const SPEED_STEP: MetresPerSecond = 0.05;

/** Without passing the permitted speed. */
export function canKeepTo(
  state: TrainState,
  restriction: Restriction,
  { unit, speeds }: ServicePattern,
  room: BrakingRoom,
): boolean {
  const { speed } = state;
  const { from, to, value } = restriction;
  if (to <= minSafeFront(state)) return false;
  const slowest = room.speedometer.real(value);
  if (speed <= slowest + SAME_SPEED) return true;
  if (from <= maxSafeFront(state)) return false;
  const { speedTargets } = unit.data.targetsFor(restricted(speeds, [restriction]), false);
  return speedTargets.every(
    (target) =>
      target.position < from ||
      target.position >= to ||
      target.speed !== value ||
      room.toTarget(state, target, speed, 0, slowest) >= 0,
  );
}

/** SUBSET-026 3.8.6.1: a request to shorten is granted only by a train that is still before the new indication. */
export function grantsEnd(state: TrainState, end: AuthorityEnd, room: BrakingRoom): boolean {
  if (!state.authority || !liesBeyond(state.authority.end, end)) return true;
  const stop = targetsAt(state, end);
  return !stop || room.toHindrance(state, stop, state.speed, state.acceleration) >= 0;
}

/** A train that meets a restriction or an order at its first place has slowed for it outside. */
export function speedOfEntry(
  state: TrainState,
  booked: MetresPerSecond,
  room: BrakingRoom,
): MetresPerSecond {
  let speed = Math.min(booked, room.speedometer.real(state.ceiling));
  for (let i = state.firstTarget; i < state.endTarget; i++) {
    const target = state.targets.speedTargets[i];
    const floor = room.speedOf(target);
    while (speed > floor && room.toTarget(state, target, speed, 0, floor) < 0)
      speed = Math.max(speed - SPEED_STEP, floor);
  }
  return speed;
}

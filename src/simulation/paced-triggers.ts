// Trigger points are those of a train that runs flat out. One that plans to run slower needs each
// route later, so its request is put off, and it holds no junction early.
import { whereExhausted } from "../kernel/roots.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { Trigger } from "../traffic/route-setting.js";
import type { Phase } from "../train/driving/strategy.js";
import { distanceAfter, endTime, speedAfter, timeAt, timeToRun } from "../train/dynamics/piece.js";
import type { Movement } from "../train/movement.js";
import { roomAllowed } from "../train/needs.js";
import { targetsAt } from "../train/onboard/onboard-unit.js";
import type { TrainState } from "../train/state.js";
import { allowanceFor } from "./trigger-points.js";

/** A train keeps to its plan only so closely. */
const IN_HAND: Seconds = 1;

/** How closely the moment of a need is solved for. */
const PRECISION: Seconds = 0.1;

/** The first moment of a phase, from `first` on, at which `roomAt` runs out. It errs to the early side. */
function exhaustedIn(phase: Phase, first: Seconds, roomAt: (elapsed: Seconds) => Metres): Seconds | undefined {
  const { duration, acceleration } = phase;
  if (acceleration >= 0) {
    const atEnd = roomAt(duration);
    return atEnd > 0 ? undefined : whereExhausted(roomAt, first, duration, PRECISION, roomAt(first), atEnd) - PRECISION;
  }
  // A train that slows down has at least the room that it would have at its present speed.
  for (let elapsed = first; ;) {
    const next = timeToRun(phase, distanceAfter(phase, elapsed) + roomAt(elapsed), duration);
    if (next >= duration) return undefined;
    if (next < elapsed + PRECISION) return elapsed;
    elapsed = next;
  }
}

/** `trigger` asks for the route of the block `first`, and perhaps more. */
export function putOff(trigger: Trigger, first: number, state: TrainState, { pattern, room }: Movement): Trigger {
  const { point } = trigger;
  const { plan } = state.advice;
  const stop = point && plan && first > 0 ? targetsAt(state, pattern.routes.blocks[first - 1]) : undefined;
  if (!point || !plan || !stop) return trigger;
  const allowance = allowanceFor(pattern);
  // A signal or a balise group must be passed clear at any speed.
  const byRadio = pattern.channelOf(first) === "radio";
  const phases: Phase[] = [];
  let needed: Seconds | undefined;
  for (let next = plan.phaseFrom(state.position); next && needed === undefined; next = plan.phaseFrom(next.end)) {
    const phase = next;
    phases.push(phase);
    if (phase.end < point.neededAt) continue;
    const roomAt = (elapsed: Seconds): Metres => {
      const view = pattern.viewAt(phase.position + distanceAfter(phase, elapsed), point.neededAt);
      const speed = speedAfter(phase, elapsed);
      const spare = roomAllowed(allowance, view.confidence, speed);
      return room.toApproach(view, stop, "indication", speed, phase.acceleration) - spare;
    };
    const earliest = timeAt(phase, point.neededAt) - phase.time;
    const elapsed = byRadio ? exhaustedIn(phase, earliest, roomAt) : earliest;
    if (elapsed !== undefined) needed = phase.time + elapsed;
  }
  const last = phases.at(-1);
  if (!last || last.end < point.neededAt) return trigger;
  const asks = (needed ?? endTime(last)) - point.lead - IN_HAND;
  const phase = phases.findLast(({ time }) => time < asks);
  if (phase) {
    const position = phase.position + distanceAfter(phase, asks - phase.time);
    return { ...trigger, position: Math.max(trigger.position, position) };
  }
  const { readyAt } = state.progress;
  if (state.time > readyAt) return trigger;
  return { ...trigger, notBefore: Math.max(trigger.notBefore, readyAt + asks - phases[0].time) };
}

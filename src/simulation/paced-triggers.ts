// Trigger points are those of a train that runs flat out. One that plans to run slower needs each
// route at another moment, nearly always later. It asks for it then, and so holds no junction early.
import { whereExhausted } from "../kernel/roots.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { Trigger, TriggerPoint, TriggerPoints } from "../traffic/route-setting.js";
import { LONGEST_CELL } from "../train/driving/pacing/stage-grid.js";
import type { Phase } from "../train/driving/strategy.js";
import { distanceAfter, endTime, speedAfter, timeAt, timeToRun } from "../train/dynamics/piece.js";
import type { Movement } from "../train/movement.js";
import { roomAllowed } from "../train/needs.js";
import { targetsAt } from "../train/onboard/onboard-unit.js";
import type { TrainState } from "../train/state.js";
import { allowanceFor } from "./trigger-points.js";

/** A train keeps to its plan only so closely, so this much is kept in hand of its room and of its time. */
const IN_HAND: Seconds = 0.5;

/** How closely the moment of a need is solved for. */
const PRECISION: Seconds = 0.1;

/** The first moment of a phase, from `first` on, at which `roomAt` runs out. It errs to the early side. */
function exhaustedIn(
  phase: Phase,
  first: Seconds,
  roomAt: (elapsed: Seconds) => Metres,
): Seconds | undefined {
  const { duration, acceleration } = phase;
  if (acceleration >= 0) {
    // A train that gains speed may go on doing so into the cell in which its plan meets a braking curve.
    const end = duration + (acceleration > 0 ? LONGEST_CELL : 0);
    const atEnd = roomAt(end);
    return atEnd > 0
      ? undefined
      : whereExhausted(roomAt, first, end, PRECISION, roomAt(first), atEnd) - PRECISION;
  }
  // A train that slows down has at least the room that it would have at its present speed.
  for (let elapsed = first; ;) {
    const next = timeToRun(phase, distanceAfter(phase, elapsed) + roomAt(elapsed), duration);
    if (next >= duration) return undefined;
    if (next < elapsed + PRECISION) return elapsed;
    elapsed = next;
  }
}

/** On the clock of the train's plan. Undefined if that ends too soon to tell. */
function whenNeeded(
  block: number,
  point: TriggerPoint,
  state: TrainState,
  { pattern, room }: Movement,
): Seconds | undefined {
  const { plan } = state.advice;
  const stop = targetsAt(state, pattern.routes.blocks[block - 1]);
  if (!plan || !stop) return undefined;
  const allowance = allowanceFor(pattern);
  // A signal or a balise group must be passed clear at any speed.
  const byRadio = pattern.channelOf(block) === "radio";
  const from = Math.max(byRadio ? -Infinity : point.neededAt, state.position);
  let last: Phase | undefined;
  let needed: Seconds = Infinity;
  for (let next = plan.phaseFrom(from); next; next = plan.phaseFrom(next.end)) {
    const phase = (last = next);
    const roomAt = (elapsed: Seconds): Metres => {
      const position = phase.position + distanceAfter(phase, elapsed);
      const view = pattern.viewAhead(state, Math.min(position, point.position), position);
      const speed = speedAfter(phase, elapsed);
      const spare = roomAllowed(allowance, view.confidence, speed) + IN_HAND * speed;
      return room.toApproach(view, stop, "indication", speed, phase.acceleration) - spare;
    };
    const earliest = timeAt(phase, from) - phase.time;
    const elapsed = byRadio ? exhaustedIn(phase, earliest, roomAt) : earliest;
    needed = Math.min(needed, phase.time + (elapsed ?? Infinity));
    if (needed <= endTime(phase)) break;
  }
  if (needed < Infinity) return needed;
  return last && last.end >= point.neededAt ? endTime(last) : undefined;
}

/** The trigger for the route of the block `first`, of a train that has a plan. */
export function pacedTrigger(
  trigger: Trigger,
  { points, lead }: TriggerPoints,
  first: number,
  state: TrainState,
  movement: Movement,
): Trigger {
  const { plan } = state.advice;
  const { stopsMade, readyAt, needed } = state.progress;
  const own = points.at(first);
  if (!plan || first === 0 || first > needed.index || own?.stopsBefore !== stopsMade)
    return trigger;
  let asks = (whenNeeded(first, own, state, movement) ?? NaN) - own.lead;
  // Routes are reserved in order, so one that takes long to set hurries those before it.
  for (
    let block = first + 1;
    block <= needed.index && points.at(block)?.stopsBefore === stopsMade;
    block++
  ) {
    const point = points[block];
    if (point.neededAfter > own.neededAfter + lead) break;
    if (point.lead > own.lead)
      asks = Math.min(asks, (whenNeeded(block, point, state, movement) ?? NaN) - point.lead);
  }
  asks -= IN_HAND;
  let phase = plan.phaseFrom(state.position);
  if (!phase || Number.isNaN(asks)) return trigger;
  if (asks <= phase.time) {
    const notBefore = state.time > readyAt ? -Infinity : readyAt + asks - phase.time;
    return { position: -Infinity, notBefore, block: trigger.block };
  }
  for (
    let next: Phase | undefined = phase;
    next && next.time < asks;
    next = plan.phaseFrom(next.end)
  )
    phase = next;
  return {
    position: phase.position + distanceAfter(phase, asks - phase.time),
    notBefore: readyAt,
    block: trigger.block,
  };
}

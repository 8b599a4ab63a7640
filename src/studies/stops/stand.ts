// Runs one train alone to a stopping place, and tells how it came to stand.
import { aimOf, type StoppingPlace } from "../../analysis/stopping/places.js";
import type { Block } from "../../infrastructure/path-routes.js";
import { cached } from "../../kernel/cached.js";
import type { Chance } from "../../kernel/random.js";
import type { Metres, Seconds } from "../../kernel/units.js";
import { movementOf } from "../../train/driven.js";
import type { Movement } from "../../train/movement.js";
import { commandsOf } from "../../train/onboard/monitoring.js";
import { targetsAt } from "../../train/onboard/onboard-unit.js";
import { confidenceHalfWidth } from "../../train/onboard/position.js";
import type { ServicePattern } from "../../train/service-pattern.js";
import { copyOf, type TrainState } from "../../train/state.js";
import { authorityTo } from "../../transmission/messages.js";

export interface Stand {
  /** The place minus the true front. */
  readonly gap: Metres;
  /** From the booked departure. */
  readonly time: Seconds;
  readonly interventions: number;
  readonly trips: number;
  /** Where on the line the last balise group was read; 0 if none was. */
  readonly lrbg: Metres;
  /** Where the driver aimed at the booked stop, if the approach ends with one. */
  readonly aimed: Metres;
  /** The train, with all that it drew. */
  readonly movement: Movement;
}

/** Why an approach came to no end. */
export type Mishap = "outside" | "stalled" | "chattering";

/** A state of a run, with how often the unit had acted before it. */
interface Checkpoint {
  readonly state: TrainState;
  readonly interventions: number;
  readonly trips: number;
}

/** A brake that acts at once can be commanded and revoked for ever at one speed. */
const MOST_INTERVENTIONS = 2000;

function startOf(movement: Movement): Checkpoint {
  return { state: movement.start(movement.service.depart), interventions: 0, trips: 0 };
}

function stopAfter({ stops }: ServicePattern, place: Metres): number {
  const next = stops.findIndex(({ position }) => position > place);
  return next < 0 ? Infinity : next;
}

/** Whether a brake that has just been commanded is for the end of this block, with no release speed. */
function isBrakedFor(block: Block, state: TrainState, { room, hindrance }: Movement): boolean {
  const { stop, authority } = state;
  return (
    stop !== undefined &&
    authority?.end === block &&
    room.releaseSpeed(state, stop) === 0 &&
    hindrance.roomBefore(state, stop, "indication", 0) <= 0
  );
}

/**
 * Runs the train until it has made the place's booked stop, or else stays at rest. It holds the
 * authority from the start, and gets it again at once after a trip. Where the unit brakes it to a
 * stand for that marker, it stays: a driver who let that happen would only charge the marker again and
 * again. Under a release speed it goes on, since nothing but the driver then keeps it from the marker.
 */
function runTo(
  { service, block, position: place, stop: booked }: StoppingPlace,
  movement: Movement,
  from: Checkpoint,
  checkpoints?: Checkpoint[],
): Stand | Mishap {
  const authority = authorityTo(block, service.pattern);
  // A train that nothing halts after it has passed its marker stands at its next booked stop.
  const stop = booked ?? stopAfter(service.pattern, place);
  const { state } = from;
  let { interventions, trips } = from;
  let movedUntil = state.time;
  let brakedForMarker = false;
  let aimed = NaN;
  let front: Metres;
  for (;;) {
    if (!state.onCurve) checkpoints?.push({ state: copyOf(state), interventions, trips });
    // Changing ends at the stop moves the front, and the LRBG with it.
    const { position, lrbg, progress } = state;
    front = position;
    if (progress.stopsMade === stop) aimed = progress.nextStop;
    movement.receive(state, authority);
    movement.decide(state);
    for (const { kind } of state.incidents) {
      if (kind === "intervention") interventions++;
      else if (kind === "trip") trips++;
      else if (kind === "service_brake" || kind === "emergency_brake")
        brakedForMarker = isBrakedFor(block, state, movement);
    }
    if (state.progress.stopsMade > stop) {
      state.lrbg = lrbg;
      break;
    }
    if (interventions > MOST_INTERVENTIONS) return "chattering";
    const { phase } = state;
    const waits = state.duration === Infinity;
    if (phase === "stalled" || (phase === "outside" && waits && state.received)) return phase;
    if (phase === "finished" || (waits && state.received)) break;
    const commands = commandsOf(state);
    const before = state.position;
    if (waits) movement.advance(state, state.time);
    else movement.advanceUnwatched(state);
    if (state.position > before) movedUntil = state.time;
    front = state.position;
    if (brakedForMarker && state.speed === 0 && (commands?.service || commands?.emergency)) break;
  }
  const time = movedUntil - service.depart;
  return { gap: place - front, time, interventions, trips, lrbg: state.lrbg, aimed, movement };
}

export function tryApproach(place: StoppingPlace, chance: Chance): Stand | Mishap {
  const movement = movementOf(place.service, chance);
  return runTo(place, movement, startOf(movement));
}

/** Whether a train in this state has nothing to do yet for the place, however the next group moves its estimate. */
function isClearOf(place: StoppingPlace, { room, unit }: Movement, state: TrainState): boolean {
  const { block, stop = Infinity } = place;
  const { speed, acceleration, progress, confidence } = state;
  if (progress.stopsMade > stop || room.toPlace(state, aimOf(place), speed) <= 0) return false;
  const targets = targetsAt(state, block);
  const reserve = 2 * (confidence + confidenceHalfWidth(unit.data.linking.widest, 0));
  return !targets || room.toHindrance(state, targets, speed, Math.max(acceleration, 0)) > reserve;
}

function endOf({ service, block, stop = -1 }: StoppingPlace): number {
  return (stop + 1) * service.pattern.routes.blocks.length + block.index;
}

/**
 * The stands of one train at several places, in the order of its path. It is run to the last only
 * once, and each other approach branches off where its authority begins to matter.
 */
export function tryApproaches(
  places: readonly StoppingPlace[],
  chance: Chance,
): (Stand | Mishap)[] {
  const last = places[places.length - 1];
  const movement = movementOf(last.service, chance);
  // What signals and switchable groups have shown a train cannot be taken back, and where an
  // inattentive driver stands depends on every brake command before.
  if (movement.wayside || !movement.room.style.attentive)
    return places.map((place) => runTo(place, movement, startOf(movement)));
  const checkpoints: Checkpoint[] = [];
  const atLast = runTo(last, movement, startOf(movement), checkpoints);
  let passed = 0;
  const known = new Map([[endOf(last), { place: last, stand: atLast }]]);
  const branchTo = (place: StoppingPlace): Stand | Mishap => {
    while (passed < checkpoints.length && checkpoints[passed].state.position < place.position)
      passed++;
    let branch = passed - 1;
    while (branch > 0 && !isClearOf(place, movement, checkpoints[branch].state)) branch--;
    const from = checkpoints[Math.max(branch, 0)];
    return runTo(place, movement, { ...from, state: copyOf(from.state) });
  };
  // A booked stop and its marker are one approach, whose gap counts from two places.
  return places.map((place) => {
    const first = cached(known, endOf(place), () => ({ place, stand: branchTo(place) }));
    const { stand } = first;
    if (first.place === place || typeof stand === "string") return stand;
    return { ...stand, gap: stand.gap + place.position - first.place.position };
  });
}

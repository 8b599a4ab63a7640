// Plan and invalidate. A train holds its trajectory up to its next decision. What reaches it from
// outside cuts the plan at that moment, unless the plan is still right as it is.
import { liesBeyond } from "../infrastructure/path-routes.js";
import { SAME_PLACE, type Metres, type Seconds } from "../kernel/units.js";
import type { MovementAuthority } from "../transmission/messages.js";
import { doesWork } from "./dynamics/energy.js";
import { elapsedAt, endPosition, timeAt, timeToRun } from "./dynamics/piece.js";
import { DOES_WORK, HAS_NEWS, Trajectory, TROUBLED } from "./dynamics/trajectory.js";
import type { Movement } from "./movement.js";
import { showsStop } from "./onboard/monitoring.js";
import { targetsAt } from "./onboard/onboard-unit.js";
import { untilMaxSafeAt, untilMinSafeAt } from "./onboard/position.js";
import { copyOf, isTroubled, lacksAuthority, type TrainState } from "./state.js";

/** Keeps the search for a train's place short, and the work that one cut can throw away. */
const MOST_PIECES = 24;

/** A train that is near the end of an authority which it needs extended plans only so far ahead. */
const WHILE_WAITING: Seconds = 2;

function marksOf(piece: TrainState): number {
  return (doesWork(piece) ? DOES_WORK : 0) | (isTroubled(piece) ? TROUBLED : 0);
}

export class Plan {
  readonly trajectory = new Trajectory<TrainState>();
  /** An authority that was too short may have slowed the train, although it did not yet hinder it. */
  slowedForGroup = false;

  constructor(
    public movement: Movement,
    now: Seconds,
  ) {
    const state = movement.start(now);
    movement.decide(state);
    this.trajectory.append(state, marksOf(state));
  }

  /** When the train must decide again. */
  get end(): Seconds {
    return this.trajectory.end;
  }

  /** The whole state at a moment of the plan. */
  stateAt(time: Seconds): TrainState {
    const piece = this.trajectory.pieceAt(time);
    return this.movement.within(piece, elapsedAt(piece, time));
  }

  /** When, from `now` on, the on-board unit has a safe front at `place`. Infinity if not in the plan. */
  whenBelievedAt(front: "minSafe" | "maxSafe", place: Metres, now: Seconds): Seconds {
    const { movement, trajectory } = this;
    const until = front === "minSafe" ? untilMinSafeAt : untilMaxSafeAt;
    if (place === Infinity) return Infinity;
    for (const piece of trajectory.pieces.slice(trajectory.indexAt(now))) {
      if (piece.duration === Infinity) return until(piece, place) <= 0 ? now : Infinity;
      // The min safe front is never ahead of the true one.
      const end = endPosition(piece);
      if (front === "minSafe" && end < place) continue;
      let state = movement.within(piece, Math.max(elapsedAt(piece, now), 0));
      for (;;) {
        const there = state.position + until(state, place) / state.odometerRate;
        const group = piece.quiet ? movement.reader.nextGroupAt(state) : Infinity;
        if (there <= Math.min(group, end)) return Math.max(timeAt(piece, there), state.time, now);
        if (group >= end - SAME_PLACE) break;
        state = movement.within(piece, timeToRun(piece, group - piece.position, piece.duration));
      }
    }
    return Infinity;
  }

  /** Throws away the plan from `now` on, and returns the state there. `resume` must follow. */
  cut(now: Seconds): TrainState {
    const { trajectory } = this;
    const index = trajectory.indexAt(now);
    const piece = trajectory.pieces[index];
    const state = copyOf(piece);
    // Whatever has reached the train, its driver must think again.
    state.onCurve = undefined;
    this.movement.advance(state, now);
    piece.duration = elapsedAt(piece, now);
    trajectory.endWith(index);
    return state;
  }

  /** The clock has reached the end of the plan. */
  goOn(): void {
    const now = this.end;
    this.addPiece();
    this.planAhead(now);
  }

  /** Plans on from a state that `cut` gave, and that may have been changed since. */
  resume(state: TrainState): void {
    this.append(state);
    this.planAhead(state.time);
  }

  /**
   * Takes a longer authority that arrives before the old one matters, and keeps the plan. Returns
   * false, and changes nothing, if the plan must be cut for it.
   */
  extendAuthority(authority: MovementAuthority, now: Seconds): boolean {
    const { trajectory } = this;
    const { pieces } = trajectory;
    const first = trajectory.indexAt(now);
    let end = first;
    while (end < pieces.length && this.unaffected(pieces[end], authority)) end++;
    if (end === first) return false;
    if (end < pieces.length) trajectory.endWith(end - 1);
    const stop = targetsAt(pieces[first], authority.end);
    for (let i = first; i < end; i++) {
      const piece = pieces[i];
      piece.authority = piece.received = authority;
      piece.stop = stop;
      piece.nearEnd = false;
    }
    this.planAhead(now);
    return true;
  }

  /** Whether a piece would have been the same with the new authority, as far as it goes. */
  private unaffected(piece: TrainState, authority: MovementAuthority): boolean {
    const { end, speeds, restrictions, caution } = authority;
    const { authority: old, stop } = piece;
    if (!old || piece.mode !== "FS" || piece.wayside || piece.radioBrake) return false;
    if (piece.targets.locked) return false;
    if (speeds !== old.speeds || restrictions !== old.restrictions || caution !== old.caution)
      return false;
    if (!liesBeyond(end, old.end) || end.svl < old.end.svl) return false;
    if (piece.quiet) return true;
    if (!stop || showsStop(piece) || piece.slowForGroup || piece.acceleration === 0) return false;
    const { hindrance } = this.movement;
    return (
      hindrance.roomBefore(piece, stop, "indication", 0) > 0 &&
      hindrance.roomBefore(piece, stop, "indication", piece.duration) > 0
    );
  }

  /**
   * A stand, and leaving the railway, are decided when the clock gets there. Near an end of authority
   * it plans only a little ahead, since a longer one may come at any moment. No result depends on that.
   */
  private planAhead(now: Seconds): void {
    const { trajectory, movement } = this;
    const horizon = now + WHILE_WAITING;
    while (trajectory.pieces.length < MOST_PIECES) {
      const { last } = trajectory;
      if (last.nearEnd && lacksAuthority(last) && trajectory.end > horizon) return;
      if (!movement.runsOnAfter(last, trajectory.reach)) return;
      this.addPiece();
    }
  }

  private addPiece(): void {
    const { trajectory, movement } = this;
    const state = copyOf(trajectory.last);
    movement.advance(state, trajectory.end);
    this.append(state);
  }

  private append(state: TrainState): void {
    const { trajectory } = this;
    this.movement.decide(state);
    if (state.slowForGroup && lacksAuthority(state)) this.slowedForGroup = true;
    const { progress, advice } = trajectory.last;
    const hasNews =
      state.incidents.length > 0 ||
      state.progress !== progress ||
      state.advice.plan !== advice.plan;
    trajectory.append(state, marksOf(state) | (hasNews ? HAS_NEWS : 0));
  }
}

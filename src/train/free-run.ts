// A train's run, on its own luck, if every authority came in time.
import { seededChance, type Chance } from "../kernel/random.js";
import type { Seconds } from "../kernel/units.js";
import { authorityTo } from "../transmission/messages.js";
import { endTime } from "./dynamics/piece.js";
import type { Movement } from "./movement.js";
import type { TrainState } from "./state.js";

/** Every draw at its median, and no balise group missed. Scatter stays, since Kdry may rest on it. */
export const NOMINAL_CHANCE: Chance = (train, purpose) => {
  const draws = seededChance(0)(train, purpose);
  return {
    uniform: (object, attempt) =>
      purpose === "missed balise" ? 1 : draws.uniform(object, attempt),
    normal: () => 0,
    sequence: () => draws.sequence(),
  };
};

/**
 * Shows each piece in turn, with the time for which it is run, until `visit` returns false. It is
 * always the same record, so whoever keeps a piece must copy it. Unless `everyPiece`, chords on which
 * nothing happens may be left out.
 */
export function runFreely(
  movement: Movement,
  everyPiece: boolean,
  visit: (piece: TrainState, elapsed: Seconds) => boolean,
): void {
  const state = movement.start(movement.service.depart);
  let authority = authorityTo(state.progress.wanted, movement.pattern);
  for (;;) {
    movement.receive(state, authority);
    movement.decide(state);
    const { phase, progress, duration } = state;
    const wantsMore = progress.wanted !== authority.end;
    if (wantsMore) authority = authorityTo(progress.wanted, movement.pattern);
    const waits = wantsMore || duration === Infinity;
    if (!visit(state, waits ? 0 : duration) || phase === "finished" || phase === "stalled") return;
    if (duration === Infinity && !wantsMore && !state.authorityLost) return;
    if (waits || everyPiece) movement.advance(state, waits ? state.time : endTime(state));
    else movement.advanceUnwatched(state);
  }
}

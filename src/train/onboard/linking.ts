// Linking: the on-board unit expects each announced balise group in turn (SUBSET-026 3.4.4.4).
import type { BaliseGroup, LinkReaction } from "../../infrastructure/network.js";
import { JUST_BEYOND, type Metres } from "../../kernel/units.js";
import { tell, type OnboardState } from "./state.js";

/** Where the min safe front closes the window of the expected group (3.4.4.4.3). */
export function windowClosesAt(state: OnboardState, groups: readonly Metres[]): Metres {
  if (state.expectedGroup >= groups.length) return Infinity;
  return groups[state.expectedGroup] + state.odometry.baliseAccuracy + JUST_BEYOND;
}

/** Gives up the expected group, and returns the reaction to that. */
export function missGroup(state: OnboardState, group: BaliseGroup): LinkReaction {
  state.expectedGroup++;
  tell(state, "balise_missed", group.name);
  // 3.16.2.7.1.1: two in a row command the service brake, whatever their reaction.
  const second = ++state.missedInARow === 2;
  if (second) state.missedInARow = 0;
  return second && group.reaction === "none" ? "service_brake" : group.reaction;
}

export function expectGroup(state: OnboardState, index: number): void {
  state.expectedGroup = index;
  state.missedInARow = 0;
}

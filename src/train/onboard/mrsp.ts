// A train's place in the most restrictive speed profile (SUBSET-026 3.13.7).
import { endOfStep, stepAt } from "../../kernel/steps.js";
import { SAME_PLACE, type Metres } from "../../kernel/units.js";
import type { PathTargets } from "./path-targets.js";
import { maxSafeFront, minSafeFront } from "./position.js";
import type { MrspPlace, OnboardState } from "./state.js";

/** It holds nowhere, so `followMrsp` looks for the place from this step on. */
export function unplacedAt(step: number): MrspPlace {
  return { step, stepEnds: -Infinity, ceiling: NaN, lastRestriction: NaN, nextRestriction: NaN };
}

/** Finds the ceiling speed, and the speed targets that can matter, for the present position. */
export function followMrsp(state: OnboardState): void {
  const { stepEnds, lastRestriction, nextRestriction } = state.mrsp;
  const minSafe = minSafeFront(state) + SAME_PLACE;
  const maxSafe = maxSafeFront(state) + SAME_PLACE;
  if (minSafe >= stepEnds || maxSafe < lastRestriction || maxSafe >= nextRestriction)
    moveOn(state, minSafe, maxSafe);
  state.ceiling = state.mrsp.ceiling;
}

function moveOn(state: OnboardState, minSafe: Metres, maxSafe: Metres): void {
  const { profile, speedTargets, horizons } = state.targets;
  let { step } = state.mrsp;
  // A restriction that was safely left stays left, even if a relocation moves the estimate back.
  while (endOfStep(profile, step) <= minSafe) step++;
  let ceiling = profile.values[step];
  for (let i = step; endOfStep(profile, i) <= maxSafe; i++)
    ceiling = Math.min(ceiling, profile.values[i + 1]);
  let first = state.firstTarget;
  while (first > 0 && speedTargets[first - 1].position > maxSafe) first--;
  while (first < speedTargets.length && speedTargets[first].position <= maxSafe) first++;
  state.firstTarget = first;
  while (horizons[state.endTarget] <= maxSafe) state.endTarget++;
  const next = first < speedTargets.length ? speedTargets[first].position : Infinity;
  state.mrsp = {
    step,
    stepEnds: endOfStep(profile, step),
    ceiling,
    lastRestriction: first > 0 ? speedTargets[first - 1].position : -Infinity,
    nextRestriction: Math.min(next, horizons[state.endTarget]),
  };
}

/** Puts another profile in the place of the present one. `followMrsp` must follow. */
export function replaceMrsp(state: OnboardState, targets: PathTargets): void {
  state.targets = targets;
  state.mrsp = unplacedAt(stepAt(targets.profile, minSafeFront(state)));
  state.firstTarget = state.endTarget = 0;
}

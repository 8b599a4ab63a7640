// Mends a mixture whose own runs have shown where it draws too seldom.
import { sort, sum } from "d3-array";
import type { Mixture } from "./mixture.js";
import type { Scores } from "./trial.js";

export interface Failure {
  readonly scores: Scores;
  readonly weight: number;
}

const KEPT = 20;

/** A mixture is mended if one run has this share of all weight. */
const TOO_HEAVY = 0.02;

/** The share of the mended mixture that goes to the heavy runs. */
const TO_HEAVY = 0.5;

/** A score within this of zero played no part in its failure. */
const BY_CHANCE = 1.5;

export function heaviestOf(failures: readonly Failure[]): Failure[] {
  return sort(failures, ({ weight }) => -weight).slice(0, KEPT);
}

/** Undefined where no run is heavy. `total` is the weight of all runs. */
export function mended(
  mixture: Mixture,
  heaviest: readonly Failure[],
  total: number,
): Mixture | undefined {
  if (!(heaviest.length > 0 && heaviest[0].weight > TOO_HEAVY * total)) return undefined;
  const roots = sum(heaviest, ({ weight }) => Math.sqrt(weight));
  return [
    ...mixture.map((component) => ({ ...component, share: (1 - TO_HEAVY) * component.share })),
    ...heaviest.map(({ scores, weight }) => ({
      share: (TO_HEAVY * Math.sqrt(weight)) / roots,
      means: scores.map((score) => (Math.abs(score) < BY_CHANCE ? 0 : score)),
      deviations: scores.map(() => 1),
    })),
  ];
}

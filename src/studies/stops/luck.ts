// Turns the named random draws of an approach into a list of normal scores, which a search can steer.
import { normalScore, normalTail } from "../../statistics/normal.js";
import { seededChance, type Chance } from "../../kernel/random.js";
import type { Approach } from "./approach.js";
import { tryApproach } from "./stand.js";

/** One random number of an approach. */
export interface Draw {
  readonly purpose: string;
  readonly object: number;
}

/** Gives a draw's score, or undefined to leave it to chance. */
type Scoring = (purpose: string, object: number) => number | undefined;

/**
 * The value of a normal distribution cut at ±`limit` that is exceeded as often as `score` is in an
 * uncut one.
 */
function truncatedAt(score: number, limit: number): number {
  if (score === 0) return 0;
  const cut = normalTail(limit);
  const size = normalScore(cut + (1 - 2 * cut) * normalTail(Math.abs(score)));
  return Math.sign(score) * Math.min(size, limit);
}

/** A high score is a small uniform number, which is where an unlikely event lies. */
export function scoredChance(scoring: Scoring, rest: Chance): Chance {
  return (train, purpose) => {
    const draws = rest(train, purpose);
    const score = (object: number, attempt = 0): number =>
      (attempt === 0 ? scoring(purpose, object) : undefined) ?? draws.normal(object, attempt);
    return {
      uniform: (object, attempt) => normalTail(score(object, attempt)),
      normal: score,
      truncated: (object, limit) => truncatedAt(score(object), limit),
      sequence: () => draws.sequence(),
    };
  };
}

/** Makes the random draws of a run from a score for each of `draws`, in their order. */
export function chanceOf(
  draws: readonly Draw[],
): (scores: readonly number[], rest: Chance) => Chance {
  const places = new Map<string, Map<number, number>>();
  for (const [index, { purpose, object }] of draws.entries())
    places.set(purpose, (places.get(purpose) ?? new Map<number, number>()).set(object, index));
  return (scores, rest) =>
    scoredChance((purpose, object) => {
      const index = places.get(purpose)?.get(object);
      return index === undefined ? undefined : scores[index];
    }, rest);
}

/** So many extreme runs look for draws, since some only follow others, as the grip follows wet rail. */
const PROBES = 40;
const PROBE_SPREAD = 8;

/** The draws that an approach makes. One that is missed here is still made, but never steered. */
export function drawsOf(approach: Approach): Draw[] {
  const found = new Map<string, Draw>();
  for (let probe = 0; probe < PROBES; probe++) {
    const rest = seededChance(0, probe);
    const scoring: Scoring = (purpose, object) => {
      found.set(`${object} ${purpose}`, { purpose, object });
      return probe === 0 ? 0 : PROBE_SPREAD * rest("", purpose).normal(object);
    };
    tryApproach(approach, scoredChance(scoring, rest));
  }
  return [...found.values()];
}

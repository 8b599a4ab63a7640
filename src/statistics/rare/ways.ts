// Finds the ways in which a run can fail.
//
// A margin need not shrink as a failure comes near: a weak emergency brake shows only once the
// driver is late as well. So the search follows no slope. It makes many scores extreme at once, and
// takes back what a failure did not need.
import { whereTrue } from "../../kernel/roots.js";
import { squaredLength, type Scores, type Trial } from "./trial.js";

/** The mild ones come first, so that a likely way is not hidden behind a drastic one. */
const SEVERITIES = [1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7.5, 10];

/** A way that needs many causes at once is met seldom, so while none is found the last is tried so often again. */
const LAST_CHANCES = 6;

/** A failure that needs a score beyond this may not be found. */
export const SEARCHED_TO = 9;

/** A probability below this is 10¹² times less than what the search may miss, so it may stay rough. */
export const FAR_BEYOND_SEARCH = 1e-30;

/** The shares of the scores that are made extreme. */
const SHARES = [0.3, 0.6, 1];

/** The tries at each severity. The last sixth vary the draws that came closest to failing. */
const TRIES_PER_DIMENSION = 60;
const MOST_TRIES = 360;
const WAYS_PER_SEVERITY = 5;

/** Further out than this, the square of a probability is too small for a double. */
const FURTHEST = 24;

function failuresAt(trial: Trial, severity: number, closest: { scores: Scores }): Scores[] {
  const tries = trial.effort * Math.min(TRIES_PER_DIMENSION * trial.dimensions, MOST_TRIES);
  const failures: Scores[] = [];
  let least = trial.marginAt(closest.scores);
  for (let i = 0; i < tries; i++) {
    const share = SHARES[i % SHARES.length];
    // Every other try spreads its scores, for a failure that needs one neither mild nor drastic.
    const lowest = i % 2 === 0 ? 0.9 : 0;
    const extreme = (): number =>
      (trial.uniform() < 0.5 ? -severity : severity) * (lowest + (1.1 - lowest) * trial.uniform());
    const scores = closest.scores.map((score) => {
      if (6 * i < 5 * tries) return trial.uniform() < share ? extreme() : trial.normal();
      return trial.uniform() < share / 3 ? extreme() : score;
    });
    const margin = trial.marginAt(scores);
    if (margin <= 0) failures.push(scores);
    else if (margin <= least) {
      least = margin;
      closest.scores = scores;
    }
  }
  return failures;
}

/** The mildest luck along these lines that still fails. */
function pared(trial: Trial, failure: Scores): Scores {
  let scores = failure;
  const scaled = (chosen: ReadonlySet<number>, factor: number): Scores =>
    scores.map((score, i) => (chosen.has(i) ? score * factor : score));
  const shrink = (indices: readonly number[]): void => {
    const chosen = new Set(indices);
    const fails = (factor: number): boolean => trial.fails(scaled(chosen, factor));
    if (fails(0.9)) scores = scaled(chosen, whereTrue(fails, 0, 0.9, 0.06));
  };
  const drop = (indices: readonly number[]): void => {
    const without = scaled(new Set(indices), 0);
    if (trial.fails(without)) scores = without;
    else if (indices.length > 1) {
      drop(indices.slice(0, indices.length >> 1));
      drop(indices.slice(indices.length >> 1));
    }
  };
  const shuffled = failure
    .map((_, index) => ({ index, place: trial.uniform() }))
    .sort((a, b) => a.place - b.place)
    .map(({ index }) => index);
  shrink(shuffled);
  drop(shuffled);
  const needed = shuffled.filter((index) => scores[index] !== 0);
  shrink(needed);
  if (needed.length > 1) for (const index of needed) shrink([index]);
  return scores;
}

/** How much of `way` a failure lacks: 0 if it holds all of it, 1 if none. */
function lacking(failure: Scores, way: Scores): number {
  const held = way.reduce(
    (sum, score, i) => sum + Math.min(Math.max(score * failure[i], 0), score * score),
    0,
  );
  return 1 - held / squaredLength(way);
}

/** Points at the edge of failure, with a zero for each score that plays no part. */
export function waysToFail(trial: Trial): Scores[] {
  const ways: Scores[] = [];
  const closest = { scores: new Array<number>(trial.dimensions).fill(0) };
  for (let round = 0; round < SEVERITIES.length + (ways.length > 0 ? 0 : LAST_CHANCES); round++) {
    const severity = SEVERITIES[Math.min(round, SEVERITIES.length - 1)];
    const failures = failuresAt(trial, severity, closest);
    for (let found = 0; found < WAYS_PER_SEVERITY && failures.length > 0; found++) {
      const novelty = failures.map((failure) =>
        Math.min(1, ...ways.map((way) => lacking(failure, way))),
      );
      const most = Math.max(...novelty);
      if (most < 0.01) break;
      ways.push(pared(trial, failures.splice(novelty.indexOf(most), 1)[0]));
    }
  }
  return ways.filter((way) => squaredLength(way) < FURTHEST ** 2);
}

// Fits the distribution that importance sampling draws from, by population Monte Carlo.
//
// It is a mixture that starts at the ways to fail, and moves to where their probability lies. A poor
// fit widens the interval of the estimate that is made with it afterwards, but does not bias it.
import { sum } from "d3-array";
import { boosts, drawFrom, type Component, type Mixture } from "./mixture.js";
import type { Failure } from "./second-try.js";
import { squaredLength, type Scores, type Trial } from "./trial.js";
import { FAR_BEYOND_SEARCH, waysToFail } from "./ways.js";

export interface Proposal {
  /** The scores that the mixture draws. All others are left to chance. */
  readonly tilted: readonly number[];
  readonly mixture: Mixture;
  /** A first estimate of the probability. */
  readonly guess: number;
  /** It needed more than the fewest rounds. */
  readonly hard: boolean;
}

const EARLY_ROUNDS = 2;
const FEWEST_ROUNDS = 5;
const MOST_ROUNDS = 15;

/** The fit goes on until its failures are worth this many of equal weight. */
const ENOUGH_FAILURES = 250;

const RUNS_PER_TILTED_SCORE = 250;
const MOST_RUNS_PER_ROUND = 1000;

/** Components whose means are closer than this, in standard deviations, are one. */
const SAME_WAY = 1.5;

/** A way to fail with less of the probability than this is left to the wide components. */
const NEGLIGIBLE = 1e-5;

/** A run that holds this share of the probability lies where the mixture draws too seldom. */
const HEAVY = 0.02;
const ADDED_PER_ROUND = 3;
const FURTHER_FITS = 2;

function effectiveCount(weights: readonly number[]): number {
  return sum(weights) ** 2 / squaredLength(weights);
}

/** The share of the result is the probability that these failures stand for. */
function fitted(old: Component, failures: readonly Failure[]): Component {
  const share = sum(failures, ({ weight }) => weight);
  if (!(share > 0)) return { ...old, share: 0 };
  // With the few largest weights cut down, no single run decides where a component goes.
  const cap = failures.map(({ weight }) => weight).sort((a, b) => b - a)[
    Math.min(3, failures.length - 1)
  ];
  const weights = failures.map(({ weight }) => (weight < cap ? weight / cap : 1));
  const total = sum(weights);
  const effective = effectiveCount(weights);
  const average = (of: (scores: Scores) => number): number =>
    sum(failures, ({ scores }, n) => weights[n] * of(scores)) / total;
  const means = old.means.map((_, i) => average((scores) => scores[i]));
  return {
    share,
    // A shift that may be noise costs more than it can gain.
    means: means.map((mean) => (mean * mean * effective < 4 ? 0 : mean)),
    deviations: means.map((mean, i) => {
      const deviation = Math.sqrt(average((scores) => (scores[i] - mean) ** 2));
      return effective < 10 || deviation > 0.7 ? 1 : Math.max(1.1 * deviation, 0.2);
    }),
  };
}

/** The likeliest component comes first. */
function distinct(components: readonly Component[]): Component[] {
  const kept: Component[] = [];
  for (const component of components.toSorted((a, b) => b.share - a.share)) {
    const twin = kept.findIndex(({ means, deviations }) => {
      const apart = means.map(
        (mean, i) => (mean - component.means[i]) / Math.min(deviations[i], component.deviations[i]),
      );
      return squaredLength(apart) < SAME_WAY ** 2;
    });
    if (twin < 0) kept.push(component);
    else kept[twin] = { ...kept[twin], share: kept[twin].share + component.share };
  }
  return kept;
}

/** 1 for two components that lie in one direction, 0 for two that have nothing in common. */
function likeness(a: Scores, b: Scores): number {
  const along = sum(a, (mean, i) => mean * b[i]);
  return a === b ? 1 : along > 0 ? along ** 2 / (squaredLength(a) * squaredLength(b)) : 0;
}

/** Shares that follow the probability, but for the part `even`, which each way gets alike. */
function shared(components: readonly Component[], even: number): Component[] {
  const total = sum(components, ({ share }) => share);
  const claims = components.map((a) => 1 / sum(components, (b) => likeness(a.means, b.means)));
  const claimed = sum(claims);
  return components.map((component, k) => ({
    ...component,
    share: (even * claims[k]) / claimed + ((1 - even) * component.share) / total,
  }));
}

function widened(components: readonly Component[], deviation: number, part: number): Component[] {
  return components.map(({ share, means }) => ({
    share: share * part,
    means,
    deviations: means.map(() => deviation),
  }));
}

function failuresUnder(
  trial: Trial,
  tilted: readonly number[],
  mixture: Mixture,
  runs: number,
): Scores[] {
  return Array.from({ length: runs }, (_, run) =>
    drawFrom(mixture, (run + 0.5) / runs, trial),
  ).filter((scores) => {
    const all = Array.from({ length: trial.dimensions }, () => trial.normal());
    for (const [i, index] of tilted.entries()) all[index] = scores[i];
    return trial.fails(all);
  });
}

/** Each component is fitted to its part of the failures. */
function refitted(mixture: Mixture, failures: readonly Failure[]): Component[] {
  const own = mixture.map((): Failure[] => []);
  for (const { scores, weight } of failures) {
    const parts = boosts(mixture, scores);
    const boost = sum(parts);
    for (const [k, part] of parts.entries())
      if (part > 0.01 * boost) own[k].push({ scores, weight: (weight * part) / boost });
  }
  return mixture.map((component, k) => fitted(component, own[k]));
}

/**
 * Adds components at the heaviest failures. They show a peak that the mixture only straddles, such
 * as that of one failed brake unit beside that of two.
 */
function withNeglected(mixture: Mixture, failures: readonly Failure[]): Component[] {
  const heaviest = failures.toSorted((a, b) => b.weight - a.weight).slice(0, ADDED_PER_ROUND);
  const total = sum(failures, ({ weight }) => weight);
  const added = heaviest
    .filter(({ weight }) => weight > HEAVY * total)
    .map(({ scores }) => ({ share: 0.2, means: scores, deviations: scores.map(() => 1) }));
  return [...mixture, ...added];
}

/** Undefined if no way to fail was found. */
export function proposalFor(trial: Trial): Proposal | undefined {
  const ways = waysToFail(trial);
  if (ways.length === 0) return undefined;
  const tilted = ways[0].flatMap((_, i) => (ways.some((way) => way[i] !== 0) ? [i] : []));
  let components = distinct(
    ways.map((way) => ({
      share: Math.exp(-squaredLength(way) / 2),
      means: tilted.map((index) => way[index]),
      deviations: tilted.map(() => 1),
    })),
  );
  const runs = trial.effort * Math.min(RUNS_PER_TILTED_SCORE * tilted.length, MOST_RUNS_PER_ROUND);
  const earlier: Component[] = [];
  const failures: { readonly scores: Scores; boost: number }[] = [];
  let round = 1;
  for (; round <= MOST_ROUNDS; round++) {
    // At first every way gets the same effort: one that starts far out may yet turn out likely.
    const early = round <= EARLY_ROUNDS;
    const mixture = shared(components, early ? 1 : 0.6);
    // The failures of all rounds count, as draws from all the mixtures so far.
    for (const failure of failures) failure.boost += sum(boosts(mixture, failure.scores));
    earlier.push(...mixture);
    for (const scores of failuresUnder(trial, tilted, mixture, runs))
      failures.push({ scores, boost: sum(boosts(earlier, scores)) });
    const weighted = failures.map(({ scores, boost }) => ({ scores, weight: 1 / (boost * runs) }));
    let next = refitted(early ? mixture : withNeglected(mixture, weighted), weighted);
    for (let pass = 0; !early && pass < FURTHER_FITS; pass++)
      next = refitted(shared(next, 0.25), weighted);
    const total = sum(next, ({ share }) => share);
    if (total > 0)
      components = distinct(next).filter(({ share }) => early || share > NEGLIGIBLE * total);
    if (round >= EARLY_ROUNDS && total > 0 && total < FAR_BEYOND_SEARCH) break;
    const worth = effectiveCount(weighted.map(({ weight }) => weight / total));
    if (round >= FEWEST_ROUNDS && !(worth < ENOUGH_FAILURES)) break;
  }
  const close = shared(components, 0.25);
  const untilted = { share: 0.05, means: tilted.map(() => 0), deviations: tilted.map(() => 1) };
  return {
    tilted,
    // The close fit is efficient. The wider ones keep the variance finite where it is too close,
    // and the untilted one keeps every weight below 20.
    mixture: [
      ...close.map((component) => ({ ...component, share: 0.65 * component.share })),
      ...widened(close, 1, 0.15),
      ...widened(close, 1.5, 0.15),
      untilted,
    ],
    guess: sum(components, ({ share }) => share),
    hard: round > FEWEST_ROUNDS,
  };
}

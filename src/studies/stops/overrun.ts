// The probability of an overrun that is too rare to count, by importance sampling.
//
// A search finds the ways to an overrun. Fresh runs are then drawn towards them and weighted back.
import { exactInterval } from "../../statistics/binomial.js";
import { seededChance } from "../../kernel/random.js";
import {
  estimateFrom,
  joinWeights,
  weightsOf,
  type Weights,
} from "../../statistics/rare/estimate.js";
import { drawFrom, weightOf, type Mixture } from "../../statistics/rare/mixture.js";
import { proposalFor } from "../../statistics/rare/proposal.js";
import { heaviestOf, type Failure } from "../../statistics/rare/second-try.js";
import { Trial, type Scores } from "../../statistics/rare/trial.js";
import { refuseMishap, roomBefore, type Approach, type Limit } from "./approach.js";
import { chanceOf, drawsOf, type Draw } from "./luck.js";
import { tryApproach } from "./stand.js";
import { significant, type Overrun } from "./summary.js";

export interface Tilt {
  readonly draws: readonly Draw[];
  readonly mixture: Mixture;
}

export interface Search {
  readonly runs: number;
  readonly dimensions: number;
  /**
   * How runs are drawn towards an overrun. Undefined if no overrun was found, or if the train
   * overruns even when no draw goes against it.
   */
  readonly tilt: Tilt | undefined;
  /** A first estimate of the probability. */
  readonly guess: number;
  /** The fit was slow to settle, so the weights will scatter widely. */
  readonly hard: boolean;
}

export interface WeightedTally extends Weights {
  readonly overruns: number;
  readonly heaviest: readonly Failure[];
}

/** The sampler's own random numbers belong to no train. */
const SAMPLER = "";

/** The plain runs overrule an estimate that makes their count less likely than this. */
const CONTRADICTION = 1e-4;

export function searchOverrun(approach: Approach, limit: Limit, effort: number): Search {
  const draws = drawsOf(approach);
  const luck = chanceOf(draws);
  const chance = seededChance(approach.scenario.setup.seed);
  // The search tries draws that no train will ever have, so a mishap in it is no fault of the
  // input.
  const room = (scores: Scores): number => {
    const stand = tryApproach(approach, luck(scores, chance));
    return typeof stand === "string" ? Infinity : roomBefore(limit, approach, stand.gap);
  };
  const trial = new Trial(draws.length, room, chance(SAMPLER, "search").sequence(), effort);
  const proposal = trial.fails(draws.map(() => 0)) ? undefined : proposalFor(trial);
  return {
    runs: trial.runs,
    dimensions: draws.length,
    tilt: proposal && { draws: proposal.tilted.map((i) => draws[i]), mixture: proposal.mixture },
    guess: proposal?.guess ?? 0,
    hard: proposal?.hard ?? false,
  };
}

export function sampleWeighted(
  approach: Approach,
  limit: Limit,
  { draws, mixture }: Tilt,
  first: number,
  count: number,
): WeightedTally {
  const luck = chanceOf(draws);
  const failures: Failure[] = [];
  const weights = Array.from({ length: count }, (_, i) => {
    // Negative indices keep these runs independent of the plain ones.
    const chance = seededChance(approach.scenario.setup.seed, -1 - first - i);
    const pick = chance(SAMPLER, "way").uniform(0);
    const scores = drawFrom(mixture, pick, chance(SAMPLER, "tilt"));
    const stand = tryApproach(approach, luck(scores, chance));
    if (stand === "chattering") throw refuseMishap(approach, stand);
    // A train that stalls or never enters passes nothing.
    const passed = typeof stand !== "string" && roomBefore(limit, approach, stand.gap) <= 0;
    if (!passed) return 0;
    const weight = weightOf(mixture, scores);
    failures.push({ scores, weight });
    return weight;
  });
  return {
    ...weightsOf(weights),
    overruns: weights.filter((weight) => weight > 0).length,
    heaviest: heaviestOf(failures),
  };
}

export function joinWeighted(a: WeightedTally, b: WeightedTally): WeightedTally {
  return {
    ...joinWeights(a, b),
    overruns: a.overruns + b.overruns,
    heaviest: heaviestOf([...a.heaviest, ...b.heaviest]),
  };
}

/** The weighted estimate if it can be trusted; otherwise the counted one, and why. */
export function weightedOverrun(
  search: Pick<Search, "dimensions">,
  tally: Omit<WeightedTally, "heaviest">,
  counted: Overrun,
  warn: (text: string) => void,
): Overrun {
  const { weights, overruns } = tally;
  const plainOnly = (reason: string): Overrun => {
    warn(`${reason}, so the plain runs alone are reported; try more --runs`);
    return counted;
  };
  const { probability, interval, relativeError, trusted } = estimateFrom(tally, search.dimensions);
  const [low, high] = exactInterval(counted.overruns, counted.runs, CONTRADICTION);
  if (!trusted) {
    const rough = overruns > 0 ? ` (it came to roughly ${probability.toExponential(0)})` : "";
    return plainOnly(`an overrun is possible, but importance sampling did not settle${rough}`);
  }
  if (interval[1] < low || interval[0] > high) {
    return plainOnly(
      `the plain runs contradict the ${probability.toExponential(1)} of importance sampling`,
    );
  }
  return {
    probability: significant(probability),
    ci95: [significant(interval[0]), significant(interval[1])],
    method: "importance sampling",
    relative_error: significant(relativeError),
    runs: weights.count,
    overruns,
  };
}

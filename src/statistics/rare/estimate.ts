// The probability of a rare failure and its interval, from the weights of importance sampling.
import type { Interval } from "../binomial.js";
import { normalScore, normalTail } from "../normal.js";
import { deviationOf, joinMoments, momentsOf, type Moments } from "../tally.js";
import { SEARCHED_TO } from "./ways.js";

export interface Estimate {
  readonly probability: number;
  readonly interval: Interval;
  readonly relativeError: number;
  /** False where a few runs carry the estimate, so that its interval is itself a guess. */
  readonly trusted: boolean;
}

const LARGEST_ERROR = 0.2;
const LARGEST_SHARE_OF_ONE_RUN = 0.1;

/** An estimate below this share of the unsearched probability cannot move the upper bound. */
const IMMATERIAL = 1e-6;

/** Of the weight of each run that failed and a zero for each other one, and of their squares. */
export interface Weights {
  readonly weights: Moments;
  readonly squared: Moments;
}

export function weightsOf(weights: readonly number[]): Weights {
  return { weights: momentsOf(weights), squared: momentsOf(weights.map((each) => each * each)) };
}

export function joinWeights(a: Weights, b: Weights): Weights {
  return { weights: joinMoments(a.weights, b.weights), squared: joinMoments(a.squared, b.squared) };
}

function relativeErrorOf(moments: Moments): number {
  return deviationOf(moments) / Math.sqrt(moments.count) / moments.mean;
}

export function estimateFrom({ weights, squared }: Weights, dimensions: number): Estimate {
  const { mean, count, max } = weights;
  const relativeError = relativeErrorOf(weights);
  // A sample that lacks its share of heavy weights has too small a mean and too small a variance. So
  // the interval is taken of the logarithm, and with the variance at the upper end of its own.
  const doubt = squared.mean > 0 ? relativeErrorOf(squared) : 0;
  const reach = normalScore(0.025);
  const factor = Math.exp(reach * relativeError * Math.sqrt(1 + reach * doubt));
  const unsearched = 2 * dimensions * normalTail(SEARCHED_TO);
  const settled = relativeError <= LARGEST_ERROR && max <= LARGEST_SHARE_OF_ONE_RUN * mean * count;
  return {
    probability: mean,
    interval: [settled ? mean / factor : 0, Math.min(mean * factor + unsearched, 1)],
    relativeError,
    trusted: settled || (mean > 0 && mean < IMMATERIAL * unsearched),
  };
}

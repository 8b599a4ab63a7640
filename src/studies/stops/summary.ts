// The statistics of a stop study, with their 95 % intervals, as users get them.
import { usableLengths, type UsableLengths } from "../../analysis/stopping/berth.js";
import { exactInterval, quantileRanks, type Interval } from "../../statistics/binomial.js";
import { studentReach } from "../../statistics/student.js";
import { deviationOf, valueOfRank, type Moments } from "../../statistics/tally.js";
import { clamp, rounded } from "../../kernel/units.js";
import type { GapTally, StopTally, Surroundings } from "./sampling.js";

const QUANTILES_PCT = [0.1, 1, 5, 50, 95, 99, 99.9];

export interface Spread {
  mean: number;
  /** Null for a single run. */
  mean_ci95: Interval | null;
  sd: number;
  min: number;
  max: number;
}

export interface Quantile {
  pct: number;
  gap_m: number;
  /** An end is null where there are too few runs to have it. */
  ci95: [low: number | null, high: number | null];
}

/** The probability of passing a limit. */
export interface Overrun {
  probability: number;
  ci95: Interval;
  /** Under "upper bound" there is no estimate: all that is known is `ci95`. */
  method: "plain sampling" | "importance sampling" | "upper bound";
  /** The standard error as a share of the probability. */
  relative_error: number | null;
  /** The runs that the method used, and how many of them passed the limit. */
  runs: number;
  overruns: number;
}

/**
 * Whether only an upper bound is shown: there is no estimate, or it lies far below what could be
 * ruled out.
 */
export function isOnlyBound({ probability, ci95, method }: Overrun): boolean {
  return method !== "plain sampling" && ci95[1] > 10 * probability;
}

/** A share of the plain runs, with its Clopper–Pearson interval. */
export interface Share {
  probability: number;
  ci95: Interval;
}

export interface GapSpread extends Spread {
  quantiles: Quantile[];
}

/** What the gaps of plain runs can tell. The usable lengths hold for the study's quantile of them. */
export interface GapSummary extends UsableLengths {
  runs: number;
  gap_m: GapSpread;
  /** How many runs had an intervention, and how many had a trip. */
  interventions: number;
  trips: number;
  pass_eoa: Overrun;
  pass_svl: Overrun;
  /** How far short of the booked place the front stands. Null where the approach ends with none. */
  shortfall_m: GapSpread | null;
  /** A door is off the platform, and the train fouls a junction behind. Null where there is none. */
  off_platform: Share | null;
  fouls: Share | null;
}

export interface StopSummary extends GapSummary {
  approach_s: Spread;
}

export function significant(value: number): number {
  return Number(value.toPrecision(4));
}

export function spreadOf(moments: Moments): Spread {
  const { count, mean, min, max } = moments;
  const sd = deviationOf(moments);
  const half = (studentReach(Math.max(count - 1, 1)) * sd) / Math.sqrt(count);
  return {
    mean: rounded(mean),
    mean_ci95: count > 1 ? [rounded(mean - half), rounded(mean + half)] : null,
    sd: rounded(sd),
    min: rounded(min),
    max: rounded(max),
  };
}

/** The least gap that this share of the runs does not exceed. */
export function quantileOf({ gaps, gap: { count } }: GapTally, pct: number): Quantile {
  const rank = clamp(Math.ceil(rounded((count * pct) / 100, 6)), 1, count);
  const [low, high] = quantileRanks(pct / 100, count).map((end) => valueOfRank(gaps, end) ?? null);
  return { pct, gap_m: valueOfRank(gaps, rank) ?? NaN, ci95: [low, high] };
}

/** With the quantiles that are not too extreme for so few runs to show, counted from `origin`. */
export function gapSpreadOf(tally: GapTally, origin = 0): GapSpread {
  const { count, mean, min, max } = tally.gap;
  const from = (gap: number | null): number | null => (gap === null ? null : rounded(gap - origin));
  const quantiles = QUANTILES_PCT.filter((pct) => count * rounded(Math.min(pct, 100 - pct)) >= 100)
    .map((pct) => quantileOf(tally, pct))
    .map(({ pct, gap_m, ci95 }): Quantile => ({
      pct,
      gap_m: rounded(gap_m - origin),
      ci95: [from(ci95[0]), from(ci95[1])],
    }));
  const moments = { ...tally.gap, mean: mean - origin, min: min - origin, max: max - origin };
  return { ...spreadOf(moments), quantiles };
}

function shareOf(count: number, runs: number): Share {
  const [low, high] = exactInterval(count, runs);
  return { probability: significant(count / runs), ci95: [significant(low), significant(high)] };
}

export function countedOverrun(overruns: number, runs: number): Overrun {
  return {
    ...shareOf(overruns, runs),
    method: overruns > 0 ? "plain sampling" : "upper bound",
    relative_error: overruns > 0 ? significant(Math.sqrt(1 / overruns - 1 / runs)) : null,
    runs,
    overruns,
  };
}

export function summariseGaps(
  tally: GapTally,
  { berth, booked }: Surroundings,
  quantilePct: number,
): GapSummary {
  const runs = tally.gap.count;
  return {
    runs,
    gap_m: gapSpreadOf(tally),
    interventions: tally.interventions,
    trips: tally.trips,
    pass_eoa: countedOverrun(tally.eoa, runs),
    pass_svl: countedOverrun(tally.svl, runs),
    shortfall_m: booked === null ? null : gapSpreadOf(tally, booked),
    off_platform: berth.platform && shareOf(tally.offPlatform, runs),
    fouls: berth.junctions.length > 0 ? shareOf(tally.fouls, runs) : null,
    ...usableLengths(berth, quantileOf(tally, quantilePct).gap_m),
  };
}

export function summariseStops(
  tally: StopTally,
  surroundings: Surroundings,
  quantilePct: number,
): StopSummary {
  const { runs, gap_m, ...rest } = summariseGaps(tally, surroundings, quantilePct);
  return { runs, gap_m, approach_s: spreadOf(tally.time), ...rest };
}

// Measures the gap and the probability of each overrun, for one variant of an approach.
import { mended } from "../../statistics/rare/second-try.js";
import { FAR_BEYOND_SEARCH } from "../../statistics/rare/ways.js";
import type { Approach, Limit } from "./approach.js";
import { batches, type Stage, type StopJob, type Study } from "./jobs.js";
import {
  joinWeighted,
  weightedOverrun,
  type Search,
  type Tilt,
  type WeightedTally,
} from "./overrun.js";
import { DEFAULT_QUANTILE_PCT } from "./options.js";
import { unpack, type StopSample } from "./samples.js";
import { BATCH, joinTallies, surroundingsOf, type StopTally } from "./sampling.js";
import { summariseStops, type StopSummary } from "./summary.js";
import { remedied, type Remedy } from "./variants.js";

/** The search for overruns gets one more unit of effort for so many plain runs, up to a limit. */
const RUNS_PER_EFFORT = 100_000;
const MOST_EFFORT = 10;

const FEWEST_WEIGHTED_RUNS = 10_000;
const FOR_A_HARD_FIT = 3;

/** Plain counting is enough where it will see this many overruns, or where they are not rare. */
const ENOUGH_OVERRUNS = 400;
const NOT_RARE = 0.05;

export interface Measured {
  readonly summary: StopSummary;
  readonly searchRuns: number;
  readonly warnings: readonly string[];
}

export interface Measuring {
  readonly remedy?: Remedy | undefined;
  readonly onSample?: ((sample: StopSample) => void) | undefined;
  readonly quantilePct?: number | undefined;
  /** More work to be shared out with the plain runs. */
  readonly beside?: Stage;
}

export function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("a stage of the study was left undone");
  return value;
}

/** The limits that a train can pass. Where they are one, it is the end of authority. */
export function limitsOf({ block }: Pick<Approach, "block">): Limit[] {
  return block.eoa === Infinity ? [] : block.svl > block.eoa ? ["eoa", "svl"] : ["eoa"];
}

export function effortFor(plainRuns: number): number {
  return Math.min(Math.ceil(plainRuns / RUNS_PER_EFFORT), MOST_EFFORT);
}

/** None where counting is enough. That is told from the search alone, since the count would bias it. */
function weightedRunsFor({ tilt, guess, hard }: Search, plainRuns: number): number {
  if (!tilt || guess >= NOT_RARE || guess * plainRuns >= ENOUGH_OVERRUNS) return 0;
  if (guess < FAR_BEYOND_SEARCH) return BATCH;
  return Math.max(Math.ceil(plainRuns / 2), (hard ? FOR_A_HARD_FIT : 1) * FEWEST_WEIGHTED_RUNS);
}

function* weightedRuns(
  job: { limit: Limit; tilt: Tilt; remedy: Remedy | undefined },
  first: number,
  runs: number,
): Study<WeightedTally> {
  let tally: WeightedTally | undefined;
  yield {
    runs,
    jobs: (function* (): Generator<StopJob> {
      for (const batch of batches(runs))
        yield { kind: "weighted", ...job, first: first + batch.first, count: batch.count };
    })(),
    take: (result) => {
      if (result.kind === "weighted")
        tally = tally ? joinWeighted(tally, result.tally) : result.tally;
    },
  };
  return required(tally);
}

/** Undefined where counting is enough. Runs of which one weighs too much serve only to mend the mixture. */
export function* weightedTally(
  limit: Limit,
  search: Search,
  plainRuns: number,
  remedy?: Remedy,
): Study<WeightedTally | undefined> {
  const { tilt, guess } = search;
  const runs = weightedRunsFor(search, plainRuns);
  if (!tilt || runs === 0) return undefined;
  const tally = yield* weightedRuns({ limit, tilt, remedy }, 0, runs);
  const mixture = mended(tilt.mixture, tally.heaviest, tally.weights.mean * runs);
  if (!mixture || guess < FAR_BEYOND_SEARCH) return tally;
  const more = weightedRunsFor({ ...search, hard: true }, plainRuns);
  return yield* weightedRuns({ limit, tilt: { ...tilt, mixture }, remedy }, runs, more);
}

/** The gaps of plain runs, and the probability of each overrun by the method that suits it. */
export function* measure(
  base: Approach,
  runs: number,
  { remedy, onSample, quantilePct = DEFAULT_QUANTILE_PCT, beside }: Measuring,
): Study<Measured> {
  const approach = remedy ? remedied(base, remedy) : base;
  const limits = limitsOf(approach);
  const effort = effortFor(runs);
  const searches = new Map<Limit, Search>();
  let tally: StopTally | undefined;
  yield {
    runs,
    // The long jobs go first, so that no thread is left with one at the end.
    jobs: (function* (): Generator<StopJob> {
      for (const limit of limits) yield { kind: "search", remedy, limit, effort };
      yield* beside?.jobs ?? [];
      for (const batch of batches(runs))
        yield { kind: "plain", remedy, withSamples: onSample !== undefined, ...batch };
    })(),
    take: (result) => {
      if (result.kind === "search") searches.set(result.limit, result.search);
      else if (result.kind !== "plain") beside?.take(result);
      else {
        tally = tally ? joinTallies(tally, result.tally) : result.tally;
        if (onSample) unpack(result.samples, onSample);
      }
    },
  };
  const summary = summariseStops(required(tally), surroundingsOf(approach), quantilePct);
  const warnings: string[] = [];
  let searchRuns = 0;
  for (const [limit, search] of searches) {
    const key = `pass_${limit}` as const;
    const weighted = yield* weightedTally(limit, search, runs, remedy);
    if (weighted)
      summary[key] = weightedOverrun(search, weighted, summary[key], (text) =>
        warnings.push(`${key}: ${text}`),
      );
    searchRuns += search.runs;
  }
  if (limits.length === 1) summary.pass_svl = { ...summary.pass_eoa };
  return { summary, searchRuns, warnings };
}

// A stop study as stages of jobs. Jobs and their results are plain data, so they can run anywhere.
import { scenarioFrom } from "../../scenario/scenario.js";
import { approachTo, type Approach, type Chosen, type Limit } from "./approach.js";
import { causesOfGap, type Causes } from "./causes.js";
import {
  sampleWeighted,
  searchOverrun,
  type Search,
  type Tilt,
  type WeightedTally,
} from "./overrun.js";
import { PackedSamples } from "./samples.js";
import { BATCH, sampleStops, type StopTally } from "./sampling.js";
import { remedied, type Remedy } from "./variants.js";

interface Batch {
  readonly first: number;
  readonly count: number;
}

export type StopJob = { readonly remedy?: Remedy | undefined } & (
  | ({ readonly kind: "plain"; readonly withSamples: boolean } & Batch)
  | { readonly kind: "causes"; readonly runs: number }
  | { readonly kind: "search"; readonly limit: Limit; readonly effort: number }
  | ({ readonly kind: "weighted"; readonly limit: Limit; readonly tilt: Tilt } & Batch)
);

export type StopJobResult =
  | { readonly kind: "plain"; readonly tally: StopTally; readonly samples: Float64Array }
  | { readonly kind: "causes"; readonly causes: Causes }
  | { readonly kind: "search"; readonly limit: Limit; readonly search: Search }
  | { readonly kind: "weighted"; readonly tally: WeightedTally };

/** Jobs that do not depend on each other. `take` must get their results in their order. */
export interface Stage {
  readonly jobs: Iterable<StopJob>;
  /** How many runs its batches hold, for a show of progress. */
  readonly runs?: number;
  readonly take: (result: StopJobResult) => void;
}

/** Yields each stage once the one before it is done, and returns the answer. */
export type Study<Answer> = Generator<Stage, Answer, undefined>;

export function* batches(runs: number): Generator<Batch> {
  for (let first = 0; first < runs; first += BATCH)
    yield { first, count: Math.min(BATCH, runs - first) };
}

function done(approach: Approach, job: StopJob): StopJobResult {
  switch (job.kind) {
    case "plain": {
      const samples = new PackedSamples(job.withSamples ? job.count : 0);
      const keep = job.withSamples ? samples.add : undefined;
      const tally = sampleStops(approach, job.first, job.count, keep);
      return { kind: "plain", tally, samples: samples.numbers };
    }
    case "causes":
      return { kind: "causes", causes: causesOfGap(approach, job.runs) };
    case "search": {
      const { limit, effort } = job;
      return { kind: "search", limit, search: searchOverrun(approach, limit, effort) };
    }
    case "weighted": {
      const { limit, tilt, first, count } = job;
      return { kind: "weighted", tally: sampleWeighted(approach, limit, tilt, first, count) };
    }
  }
}

function workerOn(base: Approach): (job: StopJob) => StopJobResult {
  let last = { name: "", approach: base };
  return (job) => {
    const { remedy } = job;
    if (!remedy) return done(base, job);
    const name = `${remedy.key} ${remedy.value}`;
    if (last.name !== name) last = { name, approach: remedied(base, remedy) };
    return done(last.approach, job);
  };
}

/** Prepares another thread for jobs. It gets the scenario as data, and compiles it itself. */
export function stopWorker(
  shared: Chosen & { readonly data: unknown },
): (job: StopJob) => StopJobResult {
  return workerOn(approachTo(scenarioFrom(shared.data), shared));
}

/** Does a whole study in the calling thread. */
export function conduct<Answer>(approach: Approach, study: Study<Answer>): Answer {
  const work = workerOn(approach);
  for (let step = study.next(); ; step = study.next()) {
    if (step.done) return step.value;
    for (const job of step.value.jobs) step.value.take(work(job));
  }
}

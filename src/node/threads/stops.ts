// Shares the jobs of a stop study out to threads.
import { setFlagsFromString } from "node:v8";
import { chosenOf, type Approach } from "../../studies/stops/approach.js";
import { conduct, stopWorker, type Study } from "../../studies/stops/jobs.js";
import { BUNDLED_TASKS, openThreads, workerCount } from "./pool.js";
import { inOrder } from "./runner.js";

/** Fewer runs than this are done before threads have paid for their start. */
const WORTH_THREADS = 30_000;

/** A search for overruns takes as long as this many batches, which the other threads do meanwhile. */
const BATCHES_AHEAD = 32;

/**
 * A long stop study is one small loop, which runs a fifth faster if V8 may inline this much of it.
 * A run of a network gains nothing by it.
 */
const MORE_INLINING = "--max-inlined-bytecode-size-cumulative=2500";

/** Fewer runs than this are done before the longer compilation has paid for itself. */
const WORTH_INLINING = 100_000;

/** Does a stop study of about `runs` runs in all. The answer is the same for any number of workers. */
export async function conductOnThreads<Answer>(
  approach: Approach,
  study: Study<Answer>,
  runs: number,
  workers: number | undefined,
): Promise<Answer> {
  if (runs >= WORTH_INLINING) setFlagsFromString(MORE_INLINING);
  const threads = workerCount(workers ?? (runs < WORTH_THREADS ? 1 : undefined));
  if (threads === 1) return conduct(approach, study);
  let step = study.next();
  const task = { module: BUNDLED_TASKS, prepare: stopWorker };
  const shared = {
    data: approach.scenario.source.data,
    ...chosenOf(approach),
  };
  const pool = await openThreads(task, shared, threads);
  const runner = { ...pool, width: BATCHES_AHEAD * threads };
  try {
    for (; !step.done; step = study.next()) {
      const { jobs, take } = step.value;
      for await (const result of inOrder(runner, jobs)) take(result);
    }
    return step.value;
  } finally {
    await pool.close();
  }
}

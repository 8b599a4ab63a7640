// A pool of worker threads that all do the jobs of one task.
import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError, refusal } from "../../kernel/faults.js";
import { RunFailure } from "../../studies/solo-runs.js";
import type { Runner } from "./runner.js";
import type { Answer, Assignment } from "./thread.js";
import { PACKAGE_ROOT } from "../package-root.js";

/** Threads run the built code, also when this file is run from its source. */
const BUILT = new URL("dist/", PACKAGE_ROOT);

/** The tasks of stop studies and sweeps, which the build joins into one script. */
export const BUNDLED_TASKS = "bin/tasks.cjs";

const MOST_WORKERS = 1024;

/** So many jobs are queued for each thread, so that one slow job does not leave the others idle. */
const JOBS_PER_THREAD = 4;

/** Work for threads. What they share, the jobs and the results are all plain data. */
export interface Task<Shared, Job, Result> {
  /** The module that exports `prepare` under its own name, as a path within dist/. */
  readonly module: string;
  /** Called once in each thread. */
  readonly prepare: (shared: Shared) => (job: Job) => Result;
}

/** How many threads to use: one for each core, unless a number is given. */
export function workerCount(given = availableParallelism()): number {
  if (Number.isInteger(given) && given >= 1 && given <= MOST_WORKERS) return given;
  throw refusal("--workers", `expected a whole number from 1 to ${MOST_WORKERS}, found ${given}`);
}

/** Always starts threads, even for one worker, so that the calling thread stays free. */
export async function openThreads<Shared, Job, Result>(
  { module, prepare }: Task<Shared, Job, Result>,
  shared: Shared,
  threads: number,
): Promise<Runner<Job, Result>> {
  const { Piscina } = await import("piscina");
  const assignment: Assignment = { url: new URL(module, BUILT).href, name: prepare.name, shared };
  const pool = new Piscina<Job, Answer<Result>>({
    filename: new URL("node/threads/thread.js", BUILT).href,
    workerData: assignment,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: 60_000,
    recordTiming: false,
  });
  // A thread that dies idle is replaced, and one that dies at work fails its job.
  pool.on("error", () => undefined);
  return {
    width: threads * JOBS_PER_THREAD,
    async run(job) {
      const answer = await pool.run(job);
      if ("problems" in answer) throw new InputError(answer.problems);
      if ("failedRun" in answer) throw new RunFailure(answer.failedRun);
      return answer.result;
    },
    close: () => pool.destroy(),
  };
}

/** Worker threads, or the calling thread itself if there is to be one worker. */
export async function openPool<Shared, Job, Result>(
  task: Task<Shared, Job, Result>,
  shared: Shared,
  workers?: number,
): Promise<Runner<Job, Result>> {
  const threads = workerCount(workers);
  if (threads > 1) return openThreads(task, shared, threads);
  const work = task.prepare(shared);
  return {
    width: 1,
    async run(job) {
      // Signals and timers get their turn between jobs.
      await nextTurn();
      return work(job);
    },
    close: () => Promise.resolve(),
  };
}

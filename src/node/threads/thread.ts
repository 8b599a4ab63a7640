// What each worker thread runs.
import { workerData } from "piscina";
import type { InputError, Problem } from "../../kernel/faults.js";
import type { RunResult } from "../../studies/run/run.js";
import type { RunFailure } from "../../studies/solo-runs.js";

export interface Assignment {
  readonly url: string;
  readonly name: string;
  readonly shared: unknown;
}

/** An error loses its class between threads, so those that users are told of travel as data. */
export type Answer<Result> =
  { result: Result } | { problems: readonly Problem[] } | { failedRun: RunResult };

type Work = (job: unknown) => unknown;

const { url, name, shared } = workerData as Assignment;
let work: Work | undefined;

export default async function answer(job: unknown): Promise<Answer<unknown>> {
  try {
    work ??= ((await import(url)) as Record<string, (shared: unknown) => Work>)[name](shared);
    return { result: work(job) };
  } catch (error) {
    // A bundled task has its own copy of each class, so these go by their names.
    const kind = error instanceof Error ? error.name : undefined;
    if (kind === "InputError") return { problems: (error as InputError).problems };
    if (kind === "RunFailure") return { failedRun: (error as RunFailure).result };
    throw error;
  }
}

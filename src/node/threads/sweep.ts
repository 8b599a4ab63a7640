// Cuts a sweep into batches of runs, and has threads or a queue do them.
import { batchRunner, LARGEST_BATCH, type Done } from "../../studies/sweep/batch.js";
import { shareOf, WHOLE, type Batch, type Row } from "../../studies/sweep/layout.js";
import type { Plan } from "../../studies/sweep/plan.js";
import type { Sweep } from "../../studies/sweep/request.js";
import { SweepTables, type SweepResult, type SweepRow } from "../../studies/sweep/tables.js";
import { BUNDLED_TASKS, openPool, type Task } from "./pool.js";
import { inOrder, type Runner } from "./runner.js";

export const SWEEP_TASK: Task<Plan, Batch, Done> = {
  module: BUNDLED_TASKS,
  prepare: batchRunner,
};

/**
 * A batch should take this long: enough to hide the cost of a message, and little to lose at an
 * interrupt.
 */
const BATCH_MS = 200;

/** The rows of `share`, in order. A run takes from microseconds to minutes, so batches adapt. */
export async function* rowsOf(
  runner: Runner<Batch, Done>,
  { runs }: Plan,
  share: Batch,
): AsyncGenerator<readonly Row[]> {
  let size = 1;
  function* batches(): Generator<Batch> {
    const { step } = share;
    for (let { first, count: left } = share; left > 0;) {
      // A batch ends with its variant, since the next may be far slower. Near the end batches
      // shrink, so that all workers finish together.
      const inVariant = Math.ceil((runs - (first % runs)) / step);
      const count = Math.min(size, inVariant, Math.ceil(left / runner.width));
      yield { first, step, count };
      first += count * step;
      left -= count;
    }
  }
  for await (const { rows, ms } of inOrder(runner, batches())) {
    // Rows that fail at once tell nothing of how long a run takes.
    if (rows[0][0] !== "invalid") {
      const fitting = Math.floor((rows.length * BATCH_MS) / Math.max(ms, 0.01));
      size = Math.max(Math.min(fitting, 2 * size, LARGEST_BATCH), 1);
    }
    yield rows;
  }
}

/** Hands each row of a whole plan to `add`, in order. They are made on this machine, with no files. */
export async function rowsInMemory(
  plan: Plan,
  workers: number | undefined,
  add: (row: Row) => void,
): Promise<void> {
  const pool = await openPool(SWEEP_TASK, plan, workers);
  try {
    for await (const rows of rowsOf(pool, plan, shareOf(plan, WHOLE)))
      for (const row of rows) add(row);
  } finally {
    await pool.close();
  }
}

export async function sweepInMemory(
  { plan, layout }: Sweep,
  workers?: number,
  onResult?: (row: SweepRow) => void,
  onGroup?: (row: SweepRow) => void,
): Promise<SweepResult> {
  const tables = new SweepTables(
    layout,
    onGroup &&
      ((row) => {
        onGroup(row);
      }),
  );
  await rowsInMemory(plan, workers, (row) => {
    const named = tables.add(row);
    onResult?.(named);
  });
  return tables.result;
}

// Spreads the runs of a study over threads or a Redis queue, and keeps them in a checkpoint or a shard.
import { describe } from "../../../kernel/faults.js";
import { VERSION } from "../../../node/files/version.js";
import { Checkpoint, hasShard } from "../../../node/shards/checkpoint.js";
import {
  headerOf,
  shardName,
  type ShardHeader,
  type ShardReader,
} from "../../../node/shards/file.js";
import { openThreads, workerCount } from "../../../node/threads/pool.js";
import type { Runner } from "../../../node/threads/runner.js";
import { rowsOf, SWEEP_TASK } from "../../../node/threads/sweep.js";
import type { Done } from "../../../studies/sweep/batch.js";
import { shareOf, WHOLE, type Batch, type Row } from "../../../studies/sweep/layout.js";
import type { sweepOptions } from "../../../studies/sweep/options.js";
import type { Plan } from "../../../studies/sweep/plan.js";
import type { Sweep } from "../../../studies/sweep/request.js";
import { counted } from "../../../studies/tables/table.js";
import type { Arguments } from "../../command.js";
import { Progress } from "../../progress.js";
import { onInterrupt } from "../../signals.js";
import { EXIT, note, noteSome, print, printJson } from "../../terminal.js";

type SpreadArguments = Pick<
  Arguments<typeof sweepOptions>,
  "redis" | "workers" | "shard" | "out" | "json"
>;

async function openRunner(
  { redis, workers }: Pick<SpreadArguments, "redis" | "workers">,
  plan: Plan,
  notify: (line: string) => void,
): Promise<Runner<Batch, Done>> {
  // Even one worker gets a thread, so that an interrupt need not wait for the end of a run.
  if (redis === undefined) return openThreads(SWEEP_TASK, plan, workerCount(workers));
  return (await import("../../../node/queue/queue.js")).openQueue(redis, plan, VERSION, notify);
}

/** Makes the rows that the checkpoint still lacks. */
async function filled(args: SpreadArguments, plan: Plan, header: ShardHeader): Promise<Checkpoint> {
  let progress: Progress | undefined;
  const runner = await openRunner(args, plan, (line) => progress?.note(line));
  let stopListening: (() => void) | undefined;
  try {
    const checkpoint = new Checkpoint(args.out, header);
    const total = shareOf(plan, header.shard).count;
    const kept = (): string => `${checkpoint.count} of ${total} runs are in ${checkpoint.file}`;
    const others = args.shard ? [] : checkpoint.others();
    if (others.length > 0)
      note(`warning: not resumed, as another input or version made it: ${others.join(", ")}`);
    if (checkpoint.count > 0) note(`resuming: ${kept()}`);
    progress = new Progress(total, checkpoint.count);

    const interrupted = new Promise<NodeJS.Signals>((resolve) => {
      stopListening = onInterrupt(resolve);
    });
    const fill = async (): Promise<void> => {
      const share = shareOf(plan, header.shard, checkpoint.count);
      for await (const rows of rowsOf(runner, plan, share)) {
        checkpoint.append(rows);
        progress?.update(checkpoint.count);
      }
    };
    const signal = await Promise.race([fill(), interrupted]).finally(() => {
      progress?.stop();
      if (checkpoint.count > 0 && checkpoint.count < total)
        note(`stopped: ${kept()}; the same command goes on from there`);
    });
    if (!signal) return checkpoint;
    await runner.close();
    // The signal is sent again, since a shell leaves its loop only if a signal ended the command.
    process.kill(process.pid, signal);
    return await new Promise<never>(() => undefined);
  } finally {
    stopListening?.();
    await runner.close();
  }
}

/** Makes a shard, or else all rows. `finish` writes their results, and gives what prints them and tells the exit code. */
export async function spread(
  args: SpreadArguments,
  planned: Sweep,
  finish: (whole: ShardReader) => () => number,
): Promise<number> {
  const { out, shard } = args;
  noteSome("warning", planned.warnings.map(describe));
  const { plan } = planned;
  const header = headerOf(planned, shard ?? WHOLE);
  if (!shard) {
    const checkpoint = await filled(args, plan, header);
    const report = finish(checkpoint.reader());
    checkpoint.remove();
    return report();
  }
  if (hasShard(out, header)) note("this shard was already finished");
  else (await filled(args, plan, header)).becomeShard();
  const { version, input_digest } = header;
  const [name, rows] = [shardName(shard), shareOf(plan, shard).count];
  if (args.json) printJson({ version, input_digest, shard, file: name, rows });
  else
    print(`Wrote ${name}, with ${counted(rows, "run")}, to ${out}; etcsim merge joins the shards`);
  return EXIT.done;
}

/** Hands each row to `add`, for a study that has no folder to keep them in. */
export async function spreadInMemory(
  args: Pick<SpreadArguments, "redis" | "workers">,
  { plan, warnings }: Sweep,
  add: (row: Row) => void,
): Promise<void> {
  noteSome("warning", warnings.map(describe));
  const share = shareOf(plan, WHOLE);
  const progress = new Progress(share.count, 0);
  let runner: Runner<Batch, Done> | undefined;
  try {
    runner = await openRunner(args, plan, (line) => {
      progress.note(line);
    });
    let done = 0;
    for await (const rows of rowsOf(runner, plan, share)) {
      rows.forEach(add);
      progress.update((done += rows.length));
    }
  } finally {
    progress.stop();
    await runner?.close();
  }
}

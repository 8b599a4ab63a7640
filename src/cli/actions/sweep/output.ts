// What a sweep writes and prints, whether it ran whole or was merged from shards.
import { dirname } from "node:path";
import { CsvWriter } from "../../../node/files/csv.js";
import { writeInto } from "../../../node/files/output-folder.js";
import type { ShardReader } from "../../../node/shards/file.js";
import { joinedRows } from "../../../node/shards/set.js";
import type { Scenario } from "../../../scenario/scenario.js";
import { onScenario } from "../../../studies/on-scenario.js";
import { sweepReport } from "../../../studies/sweep/report.js";
import { SweepTables, type SweepRow } from "../../../studies/sweep/tables.js";
import { failuresOf, printout } from "../../../studies/sweep/printout.js";
import { counted } from "../../../studies/tables/table.js";
import type { FileArguments } from "../../input.js";
import { originOf, writeReport } from "../../output/report.js";
import { EXIT, jsonText, note, noteSome, print, printJson } from "../../terminal.js";
import { cached } from "../../../kernel/cached.js";
import { GROUP_KINDS, type GroupKind } from "../../../studies/sweep/groups.js";

const MOST_NAMED = 4;

const DIFFERENCES_FILE = "differences.csv";

function groupFile(kind: GroupKind): string {
  return `by-${kind}.csv`;
}

function byImportance(a: string, b: string): number {
  return Number(a.startsWith("by-")) - Number(b.startsWith("by-"));
}

/** What a merged report names as its input, since a shard does not hold its scenario's file name. */
export function placeOf(shards: readonly ShardReader[]): string {
  const folders = [...new Set(shards.map(({ file }) => dirname(file)))];
  const more = folders.splice(MOST_NAMED).length;
  const rest = more > 0 ? ` and ${counted(more, "more folder")}` : "";
  return `${counted(shards.length, "shard")} in ${folders.join(", ")}${rest}`;
}

/**
 * Writes a sweep's files, and returns what prints its summary. One that is not split counts as one
 * shard, so every sweep ends here.
 */
export function writeTables(
  shards: readonly ShardReader[],
  { out, json }: { readonly out: string; readonly json?: boolean | undefined },
  input: Pick<FileArguments, "file" | "set">,
  scenario?: Scenario,
): () => number {
  const { version, input_digest, sweep } = shards[0].header;
  return writeInto(out, (folder) => {
    const writers = new Map<string, CsvWriter<string>>();
    const write = (name: string, row: SweepRow): void => {
      cached(writers, name, () => new CsvWriter(folder.create(name), Object.keys(row))).write(row);
    };
    const tables = new SweepTables(sweep, (row, kind) => {
      write(groupFile(kind), row);
    });
    for (const row of joinedRows(shards)) write("results.csv", tables.add(row));
    for (const row of tables.result.variants) write("summary.csv", row);
    for (const row of tables.result.differences) write(DIFFERENCES_FILE, row);
    const summary = { version, input_digest, ...tables.result };
    folder.create("sweep.json").write(jsonText(summary));
    const { study, runs, settings, vary } = sweep;
    const named = Object.entries(settings).map(
      ([key, value]) =>
        [key.replace("_", "-"), value === null ? undefined : String(value)] as const,
    );
    const origin = originOf("sweep", input, summary, { study, runs, ...Object.fromEntries(named) });
    const flags = [
      ...vary.map(({ key, labels }) => `--vary ${key}=${labels.join(",")}`),
      ...origin.flags,
    ];
    writeReport(folder, { ...origin, flags }, onScenario(sweepReport(sweep, summary), scenario));
    const { names } = folder;
    const stale = [DIFFERENCES_FILE, ...GROUP_KINDS.map(groupFile)].filter(
      (name) => !names.includes(name),
    );
    const kept = folder.setAside(summary.failed > 0 ? [...names, ...stale] : stale);
    if (kept !== undefined) note(`the results that were in ${out} are now in ${kept}`);
    return () => {
      noteSome("failed", failuresOf(summary));
      if (json) printJson(summary);
      else
        print(
          ...printout(summary),
          "",
          `Wrote ${names.toSorted(byImportance).join(", ")} to ${out}`,
        );
      return summary.failed > 0 ? EXIT.failedRun : EXIT.done;
    };
  });
}

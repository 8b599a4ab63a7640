// The command `punctuality`, which runs where sweeps run.
import { writeCsvFiles } from "../../../node/files/csv.js";
import { writeInto } from "../../../node/files/output-folder.js";
import type { Provenance } from "../../../node/files/provenance.js";
import { readScenario } from "../../../node/files/scenario-file.js";
import { VERSION } from "../../../node/files/version.js";
import { sweepDigest, type ShardReader } from "../../../node/shards/file.js";
import { joinedRows } from "../../../node/shards/set.js";
import type { Scenario } from "../../../scenario/scenario.js";
import { onScenario } from "../../../studies/on-scenario.js";
import type { punctualityOptions } from "../../../studies/punctuality/options.js";
import { punctualityReport } from "../../../studies/punctuality/report.js";
import { planPunctuality } from "../../../studies/punctuality/request.js";
import {
  PunctualitySummary,
  type PunctualityResult,
} from "../../../studies/punctuality/summary.js";
import { CSV_FILES, printout } from "../../../studies/punctuality/tables.js";
import type { Arguments } from "../../command.js";
import { overridesOf, type FileArguments } from "../../input.js";
import { originOf, writeReport } from "../../output/report.js";
import { EXIT, jsonText, note, print, printJson } from "../../terminal.js";
import { spread, spreadInMemory } from "./spread.js";

function report(
  result: Provenance & PunctualityResult,
  file: string,
  json: boolean | undefined,
  wrote?: string,
): number {
  const { failed, runs, failure, name } = result;
  if (failure !== null) note(`failed: ${failed} of ${runs} runs, ${failure}`);
  if (json) printJson(result);
  else print(...printout(result, name || file), ...(wrote === undefined ? [] : ["", wrote]));
  return failed > 0 ? EXIT.failedRun : EXIT.done;
}

/** Writes the study's files from its shards, and returns what prints its result. */
export function writePunctuality(
  shards: readonly ShardReader[],
  { out, json }: { readonly out: string; readonly json?: boolean | undefined },
  input: Pick<FileArguments, "file" | "set">,
  scenario?: Scenario,
): () => number {
  const { version, input_digest, sweep } = shards[0].header;
  const summary = new PunctualitySummary(sweep);
  for (const row of joinedRows(shards)) summary.add(row);
  const result = { version, input_digest, ...summary.result() };
  const { punctual_s, block_m, detection, tracks, hold_quality } = summary.about.study;
  const flags = {
    runs: sweep.runs,
    "punctual-s": punctual_s,
    ...(block_m.length > 0 && { "block-m": block_m, detection, tracks: tracks ?? undefined }),
    "hold-quality": hold_quality ? "" : undefined,
  };
  return writeInto(out, (folder) => {
    folder.create("punctuality.json").write(jsonText(result));
    writeCsvFiles(folder, CSV_FILES, result);
    writeReport(
      folder,
      originOf("punctuality", input, result, flags),
      onScenario(punctualityReport(result), scenario),
    );
    const { names } = folder;
    const kept = result.failed > 0 ? folder.setAside(names) : undefined;
    if (kept !== undefined) note(`the results that were in ${out} are now in ${kept}`);
    return () => report(result, input.file, json, `Wrote ${names.join(", ")} to ${out}`);
  });
}

export async function punctuality(args: Arguments<typeof punctualityOptions>): Promise<number> {
  const { file, out, json } = args;
  const planned = planPunctuality(readScenario(file, overridesOf(args)), args);
  if (out !== undefined)
    return spread({ ...args, out }, planned, (whole) =>
      writePunctuality([whole], { out, json }, args, planned.scenario),
    );
  const summary = new PunctualitySummary(planned.layout);
  await spreadInMemory(args, planned, (row) => {
    summary.add(row);
  });
  return report(
    { version: VERSION, input_digest: sweepDigest(planned), ...summary.result() },
    file,
    json,
  );
}

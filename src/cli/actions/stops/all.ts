// The command `stops --all`, which runs where sweeps run.
import { writeCsvFiles } from "../../../node/files/csv.js";
import { writeInto } from "../../../node/files/output-folder.js";
import type { Provenance } from "../../../node/files/provenance.js";
import { readScenario } from "../../../node/files/scenario-file.js";
import { VERSION } from "../../../node/files/version.js";
import { sweepDigest, type ShardReader } from "../../../node/shards/file.js";
import { joinedRows } from "../../../node/shards/set.js";
import type { Scenario } from "../../../scenario/scenario.js";
import { onScenario } from "../../../studies/on-scenario.js";
import { allStopsReport } from "../../../studies/stops/all/report.js";
import { planAllStops } from "../../../studies/stops/all/request.js";
import { AllStopsSummary, type AllStopsResult } from "../../../studies/stops/all/summary.js";
import { CSV_FILES, printout } from "../../../studies/stops/all/tables.js";
import type { stopsOptions } from "../../../studies/stops/options.js";
import type { Arguments } from "../../command.js";
import { overridesOf, type FileArguments } from "../../input.js";
import { originOf, writeReport } from "../../output/report.js";
import { EXIT, jsonText, noteSome, print, printJson } from "../../terminal.js";
import { setAsideStale } from "../../output/study.js";
import { spread, spreadInMemory } from "../sweep/spread.js";

function report(
  result: Provenance & AllStopsResult,
  file: string,
  json: boolean | undefined,
  wrote: readonly string[] = [],
): number {
  noteSome("warning", result.warnings);
  if (json) printJson(result);
  else print(...printout(result, result.name || file), ...wrote);
  return EXIT.done;
}

/** Writes the study's files from its shards, and returns what prints its result. */
export function writeAllStops(
  shards: readonly ShardReader[],
  { out, json }: { readonly out: string; readonly json?: boolean | undefined },
  input: Pick<FileArguments, "file" | "set">,
  scenario?: Scenario,
): () => number {
  const { version, input_digest, sweep } = shards[0].header;
  const summary = new AllStopsSummary(sweep);
  for (const row of joinedRows(shards)) summary.add(row);
  const result = { version, input_digest, ...summary.result() };
  const { study, plans } = summary.about;
  const flags = {
    all: "",
    runs: study.runs,
    "quantile-pct": study.quantile_pct,
    overruns: study.overruns ? "" : undefined,
  };
  return writeInto(out, (folder) => {
    folder.create("stops.json").write(jsonText(result));
    writeCsvFiles(folder, CSV_FILES, result);
    writeReport(
      folder,
      originOf("stops", input, result, flags),
      onScenario(allStopsReport(result, plans), scenario, result.warnings),
    );
    const wrote = `Wrote ${folder.names.join(", ")} to ${out}`;
    setAsideStale(folder, "samples.csv");
    return () => report(result, input.file, json, ["", wrote]);
  });
}

export async function allStops(args: Arguments<typeof stopsOptions>): Promise<number> {
  const { file, out, json } = args;
  const planned = planAllStops(readScenario(file, overridesOf(args)), args);
  if (out !== undefined)
    return spread({ ...args, out }, planned, (whole) =>
      writeAllStops([whole], { out, json }, args, planned.scenario),
    );
  const summary = new AllStopsSummary(planned.layout);
  await spreadInMemory(args, planned, (row) => {
    summary.add(row);
  });
  const provenance = { version: VERSION, input_digest: sweepDigest(planned) };
  return report({ ...provenance, ...summary.result() }, file, json);
}

// The command `stops`, which shares its runs out to threads and writes their samples as they come.
import { conductOnThreads } from "../../../node/threads/stops.js";
import { CsvWriter } from "../../../node/files/csv.js";
import type { OutputFolder } from "../../../node/files/output-folder.js";
import { provenanceOf } from "../../../node/files/provenance.js";
import { onScenario } from "../../../studies/on-scenario.js";
import { GapRecorder, stopsReport } from "../../../studies/stops/report.js";
import { approachTo } from "../../../studies/stops/approach.js";
import { DEFAULT_RUNS, stopsOptions } from "../../../studies/stops/options.js";
import { SAMPLE_COLUMNS, type StopSample } from "../../../studies/stops/samples.js";
import { checkStudy, stopStudy, type StopsResult } from "../../../studies/stops/study.js";
import { printout } from "../../../studies/stops/tables.js";
import type { Arguments } from "../../command.js";
import { loadScenario } from "../../input.js";
import { flagsGiven, originOf, writeReport } from "../../output/report.js";
import { deliverLater, setAsideStale } from "../../output/study.js";
import { jsonText } from "../../terminal.js";
import { withProgress } from "./progress.js";

export async function stops(args: Arguments<typeof stopsOptions>): Promise<number> {
  if (args.all) return (await import("./all.js")).allStops(args);
  const { runs = DEFAULT_RUNS } = args;
  const scenario = loadScenario(args);
  const approach = approachTo(scenario, args);
  checkStudy(approach);
  const study = async (folder?: OutputFolder): Promise<StopsResult> => {
    const summary = folder?.create("stops.json");
    const samples = folder && new CsvWriter(folder.create("samples.csv"), SAMPLE_COLUMNS);
    const gaps = new GapRecorder();
    const record = (sample: StopSample): void => {
      samples?.write(sample);
      gaps.add(sample.gap_m);
    };
    const answer = await withProgress(
      stopStudy(approach, runs, { ...args, onSample: samples && record }),
      (shown) => conductOnThreads(approach, shown, runs, args.workers),
    );
    const result = { ...provenanceOf(scenario), ...answer };
    summary?.write(jsonText(result));
    if (folder) {
      const origin = originOf(
        "stops",
        args,
        result,
        flagsGiven(stopsOptions, { ...args, at: result.at, runs }),
      );
      writeReport(
        folder,
        origin,
        onScenario(stopsReport(result, gaps.histogram), scenario, result.warnings),
      );
      setAsideStale(folder, "places.csv");
    }
    return result;
  };
  return deliverLater(args, study, printout);
}

// The command `remedies`, which shares its runs out to threads.
import { writeCsvFiles } from "../../../node/files/csv.js";
import type { OutputFolder } from "../../../node/files/output-folder.js";
import { provenanceOf } from "../../../node/files/provenance.js";
import { conductOnThreads } from "../../../node/threads/stops.js";
import { onScenario } from "../../../studies/on-scenario.js";
import { remediesOptions } from "../../../studies/remedies/options.js";
import { remedyStudy, type RemediesResult } from "../../../studies/remedies/remedies.js";
import { remediesReport } from "../../../studies/remedies/report.js";
import { CSV_FILES, printout } from "../../../studies/remedies/tables.js";
import { approachTo } from "../../../studies/stops/approach.js";
import { DEFAULT_RUNS } from "../../../studies/stops/options.js";
import type { Arguments } from "../../command.js";
import { loadScenario } from "../../input.js";
import { flagsGiven, originOf, writeReport } from "../../output/report.js";
import { deliverLater } from "../../output/study.js";
import { jsonText } from "../../terminal.js";
import { withProgress } from "./progress.js";

/** The work is about that of ten stop studies: five variants, and as much again to place the balise. */
const STUDIES_IN_ONE = 10;

export function remedies(args: Arguments<typeof remediesOptions>): Promise<number> {
  const { runs = DEFAULT_RUNS } = args;
  const scenario = loadScenario(args);
  const approach = approachTo(scenario, args);
  const stages = remedyStudy(approach, runs, args);
  const study = async (folder?: OutputFolder): Promise<RemediesResult> => {
    const answer = await withProgress(stages, (shown) =>
      conductOnThreads(approach, shown, STUDIES_IN_ONE * runs, args.workers),
    );
    const result = { ...provenanceOf(scenario), ...answer };
    if (folder) {
      folder.create("remedies.json").write(jsonText(result));
      writeCsvFiles(folder, CSV_FILES, result);
      const flags = flagsGiven(remediesOptions, { ...args, at: result.at, runs });
      const origin = originOf("remedies", args, result, flags);
      writeReport(folder, origin, onScenario(remediesReport(result), scenario, result.warnings));
    }
    return result;
  };
  return deliverLater(args, study, printout);
}

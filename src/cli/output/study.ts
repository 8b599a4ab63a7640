// Runs a study for a command, writes its files and prints its result.
import { writeCsvFiles } from "../../node/files/csv.js";
import { writeInto, writeIntoLater, type OutputFolder } from "../../node/files/output-folder.js";
import { provenanceOf, type Provenance } from "../../node/files/provenance.js";
import { built } from "../../node/files/report-page.js";
import { onScenario } from "../../studies/on-scenario.js";
import type { StudyCommand } from "../../studies/command.js";
import type { OptionsSchema, Settings } from "../../studies/options/option.js";
import { RunFailure } from "../../studies/solo-runs.js";
import type { Printout } from "../../studies/tables/table.js";
import { loadScenario, type FileArguments } from "../input.js";
import { EXIT, jsonText, note, noteSome, print, printJson } from "../terminal.js";
import { claimReport, flagsGiven, originOf, REPORT_FILE, writeReport } from "./report.js";

/** Moves away a file that another form of the command wrote, so that it does not pass for new. */
export function setAsideStale(folder: OutputFolder, name: string): void {
  const kept = folder.setAside([name]);
  if (kept !== undefined) note(`the ${name} that was in ${folder.path} is now in ${kept}`);
}

/** Reads the scenario, runs the study, writes and prints its result, and returns the exit code. */
export function deliver<Schema extends OptionsSchema, Result extends object>(
  study: StudyCommand<Schema, Result>,
  args: FileArguments & Settings<NoInfer<Schema>>,
): number {
  const { file, out, json } = args;
  const scenario = loadScenario(args);
  const question = { scenario, settings: args, title: scenario.spec.name || file };
  const names = [study.jsonFile, ...Object.keys(study.csvFiles), REPORT_FILE];
  let result: Provenance & Result;
  try {
    result = { ...provenanceOf(scenario), ...study.answer(scenario, args) };
  } catch (error) {
    // The failed run is written, and earlier results move aside so that they do not pass for new.
    if (error instanceof RunFailure && out !== undefined) {
      writeInto(out, (folder) => {
        folder
          .create(study.jsonFile)
          .write(jsonText({ ...provenanceOf(scenario), ...error.result }));
        claimReport(folder, study.name);
        const kept = folder.setAside(names);
        if (kept !== undefined) note(`the results that were in ${out} are now in ${kept}`);
      });
    }
    throw error;
  }
  if (out !== undefined) {
    writeInto(out, (folder) => {
      folder.create(study.jsonFile).write(jsonText(result));
      writeCsvFiles(folder, study.csvFiles, result);
      const origin = originOf(study.name, args, result, flagsGiven(study.options, args));
      writeReport(folder, origin, onScenario(study.report(result, question, built), scenario));
    });
  }
  if (json) printJson(result);
  else {
    print(...study.printout(result, question));
    if (out !== undefined) print("", `Wrote ${names.join(", ")} to ${out}`);
  }
  return EXIT.done;
}

/**
 * The same for a study that runs on threads. It gets the folder at its start, so that it can write
 * as it goes, and so that a folder that cannot be written is refused before the work.
 */
export async function deliverLater<
  Result extends { readonly name: string; readonly warnings: readonly string[] },
>(
  { file, out, json }: FileArguments,
  study: (folder?: OutputFolder) => Promise<Result>,
  printout: (result: Result, title: string) => Printout,
): Promise<number> {
  let names: readonly string[] = [];
  const result = await (out === undefined
    ? study()
    : writeIntoLater(out, async (folder) => {
        const answer = await study(folder);
        names = folder.names;
        return answer;
      }));
  noteSome("warning", result.warnings);
  if (json) printJson(result);
  else {
    print(...printout(result, result.name || file));
    if (out !== undefined) print("", `Wrote ${names.join(", ")} to ${out}`);
  }
  return EXIT.done;
}

// The command `check`, which lists every fault of a scenario and runs nothing.
import { InputError } from "../../kernel/faults.js";
import { writeInto } from "../../node/files/output-folder.js";
import { VERSION } from "../../node/files/version.js";
import { digestOf, readScenario, salvagedScenario } from "../../node/files/scenario-file.js";
import { checkScenario, type Source, type Verdict } from "../../scenario/scenario.js";
import { counted } from "../../studies/tables/table.js";
import { overridesOf, type FileArguments } from "../input.js";
import { originOf, REPORT_FILE, writeReport } from "../output/report.js";
import { EXIT, noteProblems, print, printJson } from "../terminal.js";
import { trainCount } from "../../simulation/setup.js";

/** A file that cannot be read whole is still drawn, as far as it can be read. */
function verdictOn(args: FileArguments): { source: () => Source; verdict: Verdict } {
  try {
    const source = readScenario(args.file, overridesOf(args));
    return { source: () => source, verdict: checkScenario(source) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const verdict = { errors: [...error.problems], warnings: [], scenario: undefined };
    return { source: () => salvagedScenario(args.file), verdict };
  }
}

export async function check(args: FileArguments): Promise<number> {
  const { source, verdict } = verdictOn(args);
  const { errors, warnings, scenario } = verdict;
  if (args.out !== undefined) {
    const { checkReport } = await import("../../studies/check/report.js");
    const read = source();
    const origin = { input_digest: digestOf(read), seed: undefined, version: VERSION };
    writeInto(args.out, (folder) => {
      writeReport(folder, originOf("check", args, origin), checkReport(read.data, verdict));
    });
  }
  noteProblems("error", errors);
  noteProblems("warning", warnings);
  if (args.json) printJson({ errors, warnings });
  else {
    print(
      `${args.file}: ${counted(errors.length, "error")}, ${counted(warnings.length, "warning")}`,
    );
    if (scenario) {
      const { network, services } = scenario.setup;
      print(
        `${counted(network.tracks.length, "track")}, ${counted(network.sections.length, "section")}, ${counted(trainCount(services), "train")}`,
      );
    }
    if (args.out !== undefined) print(`Wrote ${REPORT_FILE} to ${args.out}`);
  }
  return scenario ? EXIT.done : EXIT.badInput;
}

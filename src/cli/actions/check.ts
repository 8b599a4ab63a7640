// The command `check`, which lists every fault of a scenario and runs nothing.
import { InputError } from "../../kernel/faults.js";
import { readScenario } from "../../node/files/scenario-file.js";
import { checkScenario, type Verdict } from "../../scenario/scenario.js";
import { counted } from "../../studies/tables/table.js";
import { overridesOf, type FileArguments } from "../input.js";
import { EXIT, noteProblems, print, printJson } from "../terminal.js";
import { trainCount } from "../../simulation/setup.js";

function verdictOn(args: FileArguments): Verdict {
  try {
    return checkScenario(readScenario(args.file, overridesOf(args)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { errors: [...error.problems], warnings: [], scenario: undefined };
  }
}

export function check(args: FileArguments): number {
  const { errors, warnings, scenario } = verdictOn(args);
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
  }
  return scenario ? EXIT.done : EXIT.badInput;
}

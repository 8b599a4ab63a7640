// Reads the scenario of a command, with the overrides of --set and --seed.
import { describe, InputError, refusal, type Problem } from "../kernel/faults.js";
import { parseValue } from "../scenario/text/parse.js";
import { readScenario, type Override } from "../node/files/scenario-file.js";
import { scenarioOf, type Scenario } from "../scenario/scenario.js";
import type { checkOptions } from "../studies/options/common.js";
import type { Arguments } from "./command.js";
import { noteSome } from "./terminal.js";

/** What every command that reads one file is given. */
export type FileArguments = Arguments<typeof checkOptions>;

/** Splits the value of a flag at its first "=". `form` is how the message shows it. */
export function pairOf(text: string, flag: string, form: string): [name: string, value: string] {
  const at = text.indexOf("=");
  if (at < 1) throw refusal(flag, `expected ${form}, found "${text}"`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

function overrideOf(text: string): Override {
  const [key, written] = pairOf(text, "--set", "KEY=VALUE");
  const refused = (message: string): InputError =>
    new InputError([{ file: "--set", line: null, key, message }]);
  let value: unknown;
  try {
    value = parseValue(written, key.slice(key.lastIndexOf(".") + 1), "--set");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw refused(error.problems.map((problem) => describe({ ...problem, file: null })).join("; "));
  }
  // YAML reads an empty value as null, so a script's unset variable would silently remove the key.
  if (value === null && !/^\s*(null|~)\s*$/i.test(written))
    throw refused("has no value; write null to remove the key");
  return [key, value];
}

export function overridesOf({ set = [], seed }: Pick<FileArguments, "set" | "seed">): Override[] {
  const problems: Problem[] = [];
  const overrides = set.flatMap((text) => {
    try {
      return [overrideOf(text)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
      return [];
    }
  });
  if (problems.length > 0) throw new InputError(problems);
  return seed === undefined ? overrides : [...overrides, ["simulation.seed", seed]];
}

export function loadScenario(args: FileArguments): Scenario {
  const scenario = scenarioOf(readScenario(args.file, overridesOf(args)));
  noteSome("warning", scenario.warnings().map(describe));
  return scenario;
}

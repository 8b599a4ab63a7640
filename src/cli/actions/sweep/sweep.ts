// The command `sweep`.
import { InputError } from "../../../kernel/faults.js";
import { readScenario } from "../../../node/files/scenario-file.js";
import { parseSource } from "../../../scenario/text/parse.js";
import type { sweepOptions } from "../../../studies/sweep/options.js";
import { planSweep, type Axis } from "../../../studies/sweep/request.js";
import type { Arguments } from "../../command.js";
import { overridesOf, pairOf } from "../../input.js";
import { writeTables } from "./output.js";
import { spread } from "./spread.js";

/** Reads one --vary. Its values are a YAML list, so a mapping or a list among them keeps its commas. */
function axisOf(text: string): Axis {
  const [key, values] = pairOf(text, "--vary", "KEY=a,b,c");
  try {
    // The list is read under its key, so that a platform named 1.10 does not become the number 1.1.
    const name = key.slice(key.lastIndexOf(".") + 1);
    const { data } = parseSource(`${JSON.stringify(name)}: [${values}]`, "--vary");
    return [key, (data as Record<string, unknown[]>)[name]];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => ({ ...problem, line: null, key })));
  }
}

export function sweep(args: Arguments<typeof sweepOptions>): Promise<number> {
  const { file, out, vary = [], json } = args;
  const overrides = overridesOf(args);
  const planned = planSweep(
    (parts) => readScenario(file, [...overrides, ...parts]),
    vary.map(axisOf),
    args,
  );
  return spread(args, planned, (whole) =>
    writeTables([whole], { out, json }, args, planned.scenario),
  );
}

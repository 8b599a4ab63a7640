// Reads what a function of the library is given: a file, a shipped study's name, or plain data.
import { readSource } from "../node/files/document.js";
import { checkPlain, plainSource } from "../node/files/plain-data.js";
import {
  assembleScenario,
  readScenario,
  withOverrides,
  type Override,
} from "../node/files/scenario-file.js";
import { fileOrStudy } from "../node/files/shipped.js";
import { scenarioOf, type Scenario, type Source } from "../scenario/scenario.js";
import type { InputOptions, ScenarioOptions } from "../studies/options/common.js";

/** The path of a YAML or JSON file, the name of a shipped study, or the data of such a file. */
export type Input = string | object;

export function overridesOf({ set = {}, seed }: ScenarioOptions): Override[] {
  checkPlain(set);
  const overrides: Override[] = [...Object.entries(set), ["simulation.seed", seed]];
  return overrides.filter(([, value]) => value !== undefined);
}

export function scenarioSource(input: Input, options: ScenarioOptions): Source {
  const overrides = overridesOf(options);
  return typeof input === "string"
    ? readScenario(fileOrStudy(input), overrides)
    : assembleScenario({ source: plainSource(input), problems: [] }, ".", overrides);
}

export function brakingCaseSource(input: Input, { set }: InputOptions): Source {
  const source = typeof input === "string" ? readSource(fileOrStudy(input)) : plainSource(input);
  return withOverrides(source, overridesOf({ set }));
}

export function load(input: Input, options: ScenarioOptions): Scenario {
  const scenario = scenarioOf(scenarioSource(input, options));
  for (const warning of scenario.warnings()) options.onWarning?.(warning);
  return scenario;
}

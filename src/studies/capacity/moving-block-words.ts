// What a capacity report calls moving block, which needs Level 2 and trains with integrity.
import { allUnder } from "../../analysis/separations.js";
import { allUnderLevel2 } from "../../scenario/edit/systems.js";
import type { Scenario } from "../../scenario/scenario.js";

export interface MovingBlockWords {
  /** Says so if the scenario must first be changed to Level 2. */
  readonly name: string;
  /** Whether any train has integrity. If none has, only the detectors free track. */
  readonly works: boolean;
  /** Whether the scenario has it already. */
  readonly present: boolean;
}

export function movingBlockWords(scenario: Scenario): MovingBlockWords {
  const { setup } = scenario;
  return {
    name: allUnderLevel2(scenario) ? "moving block" : "Level 2 with moving block",
    works: setup.services.some(({ pattern }) => pattern.stock.integrity),
    present: allUnder(setup, "moving"),
  };
}

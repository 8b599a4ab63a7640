// The time–distance graphs of a scenario's trains as they run together.
import { EventEmitter } from "eventemitter3";
import type { Choice } from "../../figures/figure.js";
import type { Scenario } from "../../scenario/scenario.js";
import { startRun } from "../../simulation/regional-run.js";
import type { Log } from "../../simulation/world.js";
import { runGraph } from "../../studies/run/figures/graph.js";
import { RunRecorder } from "../../studies/run/figures/recorder.js";
import { findingOf } from "../../studies/run/report.js";
import { causesOf, resultOf } from "../../studies/run/run.js";
import { hasBookedTimes } from "../../studies/run/tables.js";

export interface GraphAnswer {
  readonly finding: string;
  readonly notes: readonly string[];
  readonly ways: Choice["options"];
}

export function graphOf(scenario: Scenario): GraphAnswer {
  const log: Log = new EventEmitter();
  const recorder = new RunRecorder(scenario.setup, log);
  const outcome = startRun(scenario.setup, { log: recorder.writer }).run();
  const result = resultOf(scenario, outcome);
  recorder.follow(outcome.trains);
  const outcomes = new Map(outcome.trains.map((train) => [train.booking, train]));
  return {
    finding: findingOf(result, hasBookedTimes(scenario.setup)),
    notes: [...causesOf(result), ...result.warnings],
    ways: recorder.waysToShow.map((way) => ({
      name: way.name,
      figures: [runGraph(scenario, result, way, outcomes, outcome.disruptions)],
    })),
  };
}

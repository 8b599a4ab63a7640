// Runs a large scenario again, to log the trains that turned out to matter. A run is the same
// every time, whoever listens.
import type { Scenario } from "../../../scenario/scenario.js";
import type { Outcome } from "../../../simulation/outcome.js";
import { startRun } from "../../../simulation/regional-run.js";
import { newLog, type Run } from "../../../simulation/simulation.js";
import type { Asked } from "../asked.js";
import { featuredTrains } from "../featured.js";
import type { RunResult } from "../run.js";
import { hasBookedTimes } from "../tables.js";
import { RunRecorder } from "./recorder.js";
import { selectionAfter } from "./trouble.js";

const EVENTS_PER_SLICE = 500;

/** It ends as soon as its recorder has all that it wants. */
export class SecondPass implements Run {
  readonly recorder: RunRecorder;
  private readonly again: Run;

  constructor({ setup }: Scenario, result: RunResult, outcome: Outcome, asked: Asked) {
    const log = newLog();
    const featured = featuredTrains(result, hasBookedTimes(setup), asked);
    this.recorder = new RunRecorder(setup, log, selectionAfter(setup, outcome, featured, asked));
    this.again = startRun(setup, { log: this.recorder.writer });
  }

  get finished(): number {
    return this.again.finished;
  }

  advance(events: number): boolean {
    if (!this.recorder.done) return this.again.advance(events);
    this.interrupt();
    return false;
  }

  interrupt(): void {
    this.again.interrupt();
  }

  run(): Outcome {
    while (this.advance(EVENTS_PER_SLICE));
    return this.again.run();
  }
}

/** The first trains will do where nothing is asked and no train is in trouble, and must do for a run that was cut short. */
export function needsSecondPass(
  { setup }: Scenario,
  result: RunResult,
  first: RunRecorder,
  asked: Asked,
): boolean {
  if (first.isWhole || result.partial) return false;
  return (
    asked.window !== undefined || featuredTrains(result, hasBookedTimes(setup), asked).length > 0
  );
}

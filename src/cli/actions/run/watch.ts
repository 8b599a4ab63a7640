// Runs a scenario in slices, so that the command can show progress and heed Ctrl-C.
import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { Scenario } from "../../../scenario/scenario.js";
import { startRun } from "../../../simulation/regional-run.js";
import type { Log } from "../../../simulation/world.js";
import type { Outcome } from "../../../simulation/outcome.js";
import type { Progress } from "../../progress.js";
import { onInterrupt } from "../../signals.js";
import { note } from "../../terminal.js";
import { trainCount } from "../../../simulation/setup.js";

/** A slice of so many events takes about a hundredth of a second. */
const EVENTS_PER_SLICE = 5000;

/** A run that is over sooner shows no progress. */
const LONG_MS = 2000;

/** Watches one run, and remembers whether a signal ended it. */
export class RunWatch {
  /** After a signal, 128 plus its number: the exit code that a shell would give. */
  exit = 0;

  async run(scenario: Scenario, log?: Log): Promise<Outcome> {
    const { setup } = scenario;
    const simulation = startRun(setup, { log });
    const started = Date.now();
    let progress: Progress | undefined;
    const stopListening = onInterrupt((signal) => {
      this.exit = 128 + constants.signals[signal];
      simulation.interrupt();
    });
    try {
      while (simulation.advance(EVENTS_PER_SLICE)) {
        await setImmediate();
        if (Date.now() - started < LONG_MS) continue;
        progress ??= new (await import("../../progress.js")).Progress(
          trainCount(setup.services),
          simulation.finished,
          "trains",
        );
        progress.update(simulation.finished);
      }
    } finally {
      stopListening();
      progress?.stop();
    }
    const outcome = simulation.run();
    if (outcome.status === "interrupted")
      note(
        `interrupted: ${simulation.finished} of ${trainCount(setup.services)} trains had finished, so the results are partial`,
      );
    return outcome;
  }
}

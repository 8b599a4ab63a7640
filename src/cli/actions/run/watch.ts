// Runs a scenario in slices, so that the command can show progress and heed Ctrl-C.
import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { Scenario } from "../../../scenario/scenario.js";
import { startRun } from "../../../simulation/regional-run.js";
import type { Run } from "../../../simulation/simulation.js";
import type { LogWriter } from "../../../simulation/world.js";
import type { Outcome } from "../../../simulation/outcome.js";
import type { Progress } from "../../progress.js";
import { onInterrupt } from "../../signals.js";
import { note } from "../../terminal.js";
import { trainCount, type Setup } from "../../../simulation/setup.js";

/** A slice of so many events takes about a hundredth of a second. */
const EVENTS_PER_SLICE = 5000;

/** A run that is over sooner shows no progress. */
const LONG_MS = 2000;

/** Watches one run, and remembers whether a signal ended it. */
export class RunWatch {
  /** After a signal, 128 plus its number: the exit code that a shell would give. */
  exit = 0;

  async run({ setup }: Scenario, log?: LogWriter): Promise<Outcome> {
    const simulation = startRun(setup, { log });
    const outcome = await this.take(simulation, setup, "trains");
    if (outcome.status === "interrupted")
      note(
        `interrupted: ${simulation.finished} of ${trainCount(setup.services)} trains had finished, so the results are partial`,
      );
    return outcome;
  }

  /** Takes a run that only the report needs, and returns whether no signal cut it short. */
  async runAgain(simulation: Run, { setup }: Scenario): Promise<boolean> {
    await this.take(simulation, setup, "trains again, for the report");
    if (this.exit !== 0)
      note("interrupted: the results are whole, but the report draws only the first trains");
    return this.exit === 0;
  }

  private async take(simulation: Run, setup: Setup, things: string): Promise<Outcome> {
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
          things,
        );
        progress.update(simulation.finished);
      }
    } finally {
      stopListening();
      progress?.stop();
    }
    return simulation.run();
  }
}

// A run that a user's program takes on step by step, looks at, gives commands to, copies and stores.
import { InputError, refusalAt } from "../../kernel/faults.js";
import type { Seconds } from "../../kernel/units.js";
import type { NewPlace } from "../../scenario/compile/timetable/new-places.js";
import { editedScenario, scenarioOf, type Scenario } from "../../scenario/scenario.js";
import type { DisruptionSpec } from "../../scenario/schema/disruption.js";
import type { Given } from "../../scenario/schema/given.js";
import { LATEST_S, moment } from "../../scenario/schema/values.js";
import { fork } from "../../simulation/fork.js";
import { Simulation } from "../../simulation/simulation.js";
import { COMMANDS, type CommandName } from "../../studies/control/commands.js";
import { isDone, runUntil, step } from "../../studies/control/stepping.js";
import {
  comingTrains,
  sectionViews,
  trainViews,
  type ComingTrain,
  type SectionView,
  type TrainView,
} from "../../studies/control/views.js";
import { tellDelays, type DelayListeners } from "../../studies/run/delay-rows.js";
import { rowLog, type RowListeners } from "../../studies/run/row-log.js";
import { resultOf, type RunResult } from "../../studies/run/run.js";
import { checkPlain, plainSource } from "../files/plain-data.js";
import { provenanceOf, type Provenance } from "../files/provenance.js";
import { VERSION } from "../files/version.js";
import { readSnapshot, SNAPSHOT_FORMAT, type GivenCommand, type Snapshot } from "./snapshot.js";

export type Answer = { accepted: true } | { accepted: false; reason: string };

/** The trains in the order in which they are to get the section at a place. */
export interface Order {
  readonly track: string;
  readonly at_m: number;
  readonly trains: readonly string[];
}

/** One of the `disruptions` of a scenario. */
export type DisruptionData = Given<DisruptionSpec> & Pick<DisruptionSpec, "kind">;

/** How far ahead `coming` looks by default. */
const SOON: Seconds = 900;

function secondsOf(key: string, time: unknown): Seconds {
  const seconds = typeof time === "number" ? time : moment.safeParse(time).data;
  if (seconds !== undefined && !Number.isNaN(seconds)) return seconds;
  throw refusalAt([key], "expected a number of seconds, or a time as HH:MM or HH:MM:SS");
}

export class Control {
  private result: (Provenance & RunResult) | undefined = undefined;

  /** `begun` once the run has been taken on. */
  private constructor(
    private readonly scenario: Scenario,
    private readonly simulation: Simulation,
    private readonly punctual: Seconds,
    private readonly listeners: DelayListeners,
    private readonly commands: GivenCommand[],
    private begun: boolean,
  ) {}

  /** @internal */
  static of(
    scenario: Scenario,
    punctual: Seconds,
    listeners: RowListeners & DelayListeners,
  ): Control {
    const simulation = new Simulation(scenario.setup, { log: rowLog(listeners) });
    return new Control(scenario, simulation, punctual, listeners, [], false);
  }

  /** @internal */
  static restored(stored: unknown, listeners: RowListeners & DelayListeners): Control {
    const { scenario: data, seed, punctual_s, commands, now_s } = readSnapshot(stored);
    const control = Control.of(seeded(scenarioOf(plainSource(data)), seed), punctual_s, listeners);
    commands.forEach(({ at_s, command, params }, i) => {
      if (at_s !== null) control.runUntil(at_s);
      const answer = control.give(command, params);
      if (!answer.accepted)
        throw refusalAt(["commands", i], `${command} is refused: ${answer.reason}`);
    });
    if (now_s !== null) control.runUntil(now_s);
    return control;
  }

  /** In seconds. It starts shortly before the first departure. */
  get now(): number {
    return Number.isFinite(this.simulation.now) ? this.simulation.now : 0;
  }

  /** Every train has arrived, or those that are left can never move again without a command. */
  get done(): boolean {
    return this.result !== undefined || isDone(this.simulation);
  }

  /** To the next decision that a dispatcher could make. Returns whether the run goes on. */
  step(): boolean {
    if (this.done) return false;
    this.begun = true;
    step(this.simulation);
    return !this.done;
  }

  /** To a number of seconds or a time as "08:15". Returns whether the run goes on. */
  runUntil(time: number | string): boolean {
    const seconds = secondsOf("time", time);
    if (seconds > this.now + LATEST_S)
      while (this.step() && this.simulation.fleet.world.instructions.held.size === 0);
    else if (seconds >= this.simulation.now && !this.result) {
      this.begun = true;
      runUntil(this.simulation, seconds);
    }
    return !this.done;
  }

  /** Those in the network. */
  trains(): TrainView[] {
    return trainViews(this.simulation.fleet);
  }

  /** Those that have not entered, and are booked to within so many seconds or are overdue. */
  coming(withinS = SOON): ComingTrain[] {
    return comingTrains(this.simulation.fleet, this.now + secondsOf("withinS", withinS));
  }

  sections(): SectionView[] {
    return sectionViews(this.simulation.fleet);
  }

  /** No further route is set for the train until it is released. */
  hold(train: string): Answer {
    return this.give("hold", [train]);
  }

  release(train: string): Answer {
    return this.give("release", [train]);
  }

  /** The rest of the train's path is to lead through these places. */
  reroute(train: string, places: readonly Given<NewPlace>[]): Answer {
    return this.give("reroute", [train, places]);
  }

  order(order: Order): Answer {
    return this.give("order", [order]);
  }

  /** A target in km/h, under supervision. Null gives the train back to its driver. */
  setSpeed(train: string, speedKmh: number | null): Answer {
    return this.give("setSpeed", [train, speedKmh]);
  }

  /** Without `from`, it begins now. */
  disrupt(id: string, disruption: DisruptionData): Answer {
    return this.give("disrupt", [id, disruption]);
  }

  /** Ends a disruption now, or calls off one that is yet to begin. */
  lift(id: string): Answer {
    return this.give("lift", [id]);
  }

  /** An independent copy, with the same luck. It calls none of the listeners. */
  fork(): Control {
    const { scenario, simulation, punctual, commands, begun } = this;
    const copy = new Control(scenario, fork(simulation), punctual, {}, [...commands], begun);
    copy.result = this.result;
    return copy;
  }

  /** Plain data, from which `restore` goes on. */
  snapshot(): Snapshot {
    const { source, setup } = this.scenario;
    return structuredClone({
      format: SNAPSHOT_FORMAT,
      version: VERSION,
      scenario: source.data as object,
      seed: setup.seed,
      punctual_s: this.punctual,
      commands: this.commands,
      now_s: this.moment,
    });
  }

  /** Runs to the end, and returns what `run` returns. A train that is still held ends it as a deadlock. */
  finish(): Provenance & RunResult {
    if (this.result) return structuredClone(this.result);
    const { scenario } = this;
    const outcome = this.simulation.run();
    this.begun = true;
    this.result = { ...provenanceOf(scenario), ...resultOf(scenario, outcome, this.punctual) };
    tellDelays(outcome, this.listeners);
    return this.result;
  }

  /** @internal */
  give(command: CommandName, params: readonly unknown[]): Answer {
    const { scenario, simulation } = this;
    if (this.result ?? simulation.collided) return { accepted: false, reason: "the run has ended" };
    try {
      checkPlain(params);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { accepted: false, reason: error.problems[0].message };
    }
    const reason = COMMANDS[command].give({ scenario, simulation }, params);
    if (reason !== undefined) return { accepted: false, reason };
    this.commands.push({ at_s: this.moment, command, params: structuredClone([...params]) });
    // What the command has set off at this very moment must not wait for the next command.
    if (this.begun) runUntil(simulation, simulation.now);
    return { accepted: true };
  }

  private get moment(): Seconds | null {
    return this.begun ? this.now : null;
  }
}

/** A scenario that has this seed already stays as it is, and so does its digest. */
export function seeded(scenario: Scenario, seed: number): Scenario {
  if (seed === scenario.setup.seed) return scenario;
  return editedScenario(scenario, (draft) => {
    (draft.simulation ??= {}).seed = seed;
  });
}

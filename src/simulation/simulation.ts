// One run, on one clock. It can be taken in slices, changed between them, and ended early.
import { EventEmitter } from "eventemitter3";
import { EventQueue } from "../kernel/event-queue.js";
import { seededChance, type Chance } from "../kernel/random.js";
import type { Seconds } from "../kernel/units.js";
import type { Interlocking } from "../trackside/interlocking/interlocking.js";
import { occurrenceOf } from "../traffic/disruption.js";
import type { ApproachCurve } from "../transmission/log-events.js";
import { happen, type RunEvent } from "./events.js";
import { Fleet } from "./fleet.js";
import { openingOf, type Opening } from "./opening.js";
import { neverRun, statusOf, type Outcome } from "./outcome.js";
import { RunWorld } from "./run-world.js";
import type { Setup } from "./setup.js";
import type { Log, LogWriter } from "./world.js";

export interface RunOptions {
  /** Listen before the run starts: nothing is recorded for an event without a listener. */
  readonly log?: LogWriter;
  readonly chance?: Chance;
  /** The limit from which the log counts a section as needed. */
  readonly curve?: ApproachCurve;
  /** Another interlocking, such as a faulty one to try the monitor on. */
  readonly interlocking?: typeof Interlocking;
}

export interface Run {
  /** How many services have left the run. */
  readonly finished: number;
  /** Takes about so many events, and returns whether the run goes on. */
  advance(events: number): boolean;
  /** Ends the run with the moment that it has reached, all of whose events are still taken. */
  interrupt(): void;
  /** Takes all events that are left. */
  run(): Outcome;
}

export function newLog(): Log {
  return new EventEmitter();
}

export class Simulation implements Run {
  /** How many it has taken. */
  events = 0;
  readonly fleet: Fleet;
  private readonly clock = new EventQueue<RunEvent>();
  private readonly world: RunWorld;
  private interrupted = false;

  /** Throws an `UnkeptOrder` if the run cannot start, because of a fixed order. */
  constructor(setup: Setup, options: RunOptions = {}, given?: Opening) {
    const { clock } = this;
    const { log = newLog(), chance = seededChance(setup.seed), curve = "indication" } = options;
    const opening = given ?? openingOf(setup, chance);
    const world = new RunWorld(
      setup,
      clock,
      chance,
      log,
      curve,
      opening.needsDispatcher,
      options.interlocking,
    );
    this.world = world;
    this.fleet = new Fleet(world, opening);
    if (setup.services.length === 0) return;
    clock.now = this.fleet.firstCall;
    if (setup.disruptions.length > 0) {
      const start = setup.services.reduce((first, { depart }) => Math.min(first, depart), Infinity);
      for (const each of setup.disruptions)
        world.disruptions.add(occurrenceOf(each, chance, start));
      world.interlocking.bars.anyHeld = world.instructions.detains;
    }
    this.fleet.place();
  }

  get now(): Seconds {
    return this.clock.now;
  }

  get collided(): boolean {
    return this.world.monitor.collided;
  }

  get over(): boolean {
    return this.stopped || this.clock.peek() === Infinity;
  }

  get finished(): number {
    return this.fleet.finished;
  }

  /** The next event, and when it is due. */
  get next(): { readonly time: Seconds; readonly event: RunEvent | undefined } {
    return { time: this.clock.peek(), event: this.clock.first() };
  }

  /** Takes the next event. Returns false if the run is over, or has none up to `latest`. */
  step(latest: Seconds = Infinity): boolean {
    const event = this.stopped ? undefined : this.clock.next(latest);
    if (!event) return false;
    this.events++;
    happen(event, this.world, this.fleet);
    return true;
  }

  advance(events: number): boolean {
    for (let left = events; left > 0; left--) if (!this.step()) return false;
    return true;
  }

  /** Takes every event up to a moment, and returns whether the run goes on. */
  runUntil(time: Seconds): boolean {
    const { clock } = this;
    while (this.step(time));
    if (this.over) return false;
    clock.now = Math.max(clock.now, time);
    return true;
  }

  interrupt(): void {
    this.runUntil(this.now);
    this.interrupted = true;
  }

  run(): Outcome {
    while (this.step());
    const { fleet } = this;
    const { setup, monitor, crossings, disruptions } = this.world;
    const standstills = fleet.deadlocked ? fleet.standstills() : [];
    const end = fleet.abandon(this.interrupted || monitor.collided);
    crossings.flush();
    return {
      status: statusOf(this.interrupted, monitor.violations, standstills),
      duration: Math.max(end - fleet.firstDeparture, 0),
      trains: setup.services.flatMap(
        (service) =>
          fleet.outcomes.get(service)?.trains ??
          service.bookings.map((booking) => neverRun(service, booking)),
      ),
      violations: monitor.violations,
      standstills,
      disruptions: disruptions.all.map(({ occurrence }) => occurrence),
    };
  }

  private get stopped(): boolean {
    return this.interrupted || this.fleet.deadlocked || this.collided;
  }
}

export function simulate(setup: Setup, options: RunOptions = {}): Outcome {
  return new Simulation(setup, options).run();
}

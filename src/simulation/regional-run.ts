// A run of railways that are not connected, such as parallel corridors. The regions take turns, each
// up to the same moment, so that the trains of one stay in the processor's cache during its turn.
// The outcome and the log are those of a run on one clock.
import { group } from "d3-array";
import { regionsOf } from "../infrastructure/regions.js";
import { cached } from "../kernel/cached.js";
import { seededChance } from "../kernel/random.js";
import { clamp, type Seconds } from "../kernel/units.js";
import { MergedLog } from "./log/merged-log.js";
import { openingOf, type Departure, type Opening } from "./opening.js";
import { statusOf, type Outcome } from "./outcome.js";
import type { Setup } from "./setup.js";
import { newLog, Simulation, type Run, type RunOptions } from "./simulation.js";
import { hasConnections } from "./feeders.js";

/** A round of turns takes about so many events, which is how long Ctrl-C may have to wait. */
const EVENTS_PER_ROUND = 1_000_000;

/** An entry of the log is held until its round ends, so it counts as this many events. */
const EVENTS_PER_ENTRY = 10;

const FIRST_ROUND: Seconds = 300;
const LONGEST_ROUND: Seconds = 3600;

/** So few trains stay in the cache anyway. */
const FEW_TRAINS = 200;

/** The departures of each region that has any. */
export function byRegion({ network }: Setup, { departures }: Opening): Departure[][] {
  const regionOf = regionsOf(network);
  const regions = new Map<number, Departure[]>();
  for (const departure of departures) {
    const [{ track }] = departure.booked.pattern.path.stretches;
    cached(regions, regionOf[track.index], () => []).push(departure);
  }
  return [...regions.values()];
}

export class RegionalRun implements Run {
  private readonly log: MergedLog;
  private readonly regions: Simulation[];
  /** Those that go on, and how many of them have had their turn in this round. */
  private running: Simulation[];
  private turns = 0;
  /** The moment that all have reached, and how far beyond it this round goes. */
  private reached: Seconds;
  private round: Seconds = FIRST_ROUND;
  private roundEvents = 0;
  private interrupted = false;
  /** Takes the place of the regions once one has had a collision. */
  private onOneClock: Simulation | undefined = undefined;

  constructor(
    private readonly setup: Setup,
    private readonly options: RunOptions,
    private readonly opening: Opening,
    regions: readonly (readonly Departure[])[],
  ) {
    const log = new MergedLog(options.log ?? newLog());
    this.log = log;
    this.reached = opening.firstDeparture - opening.lead;
    this.regions = regions.map((departures) => {
      const services = departures.map(({ booked }) => booked);
      return new Simulation(
        { ...setup, services },
        { ...options, log },
        { ...opening, departures },
      );
    });
    this.running = this.regions;
  }

  get finished(): number {
    return (
      this.onOneClock?.finished ?? this.regions.reduce((sum, { finished }) => sum + finished, 0)
    );
  }

  /** A turn is not cut short, so it may take more events. */
  advance(events: number): boolean {
    let left = events;
    while (left > 0 && this.running.length > 0) left -= 1 + this.takeTurn();
    return this.onOneClock?.advance(events) ?? this.running.length > 0;
  }

  interrupt(): void {
    while (this.turns > 0) this.takeTurn();
    for (const region of this.running) {
      this.log.clock = region;
      region.interrupt();
      this.interrupted = true;
    }
    this.running = [];
    this.onOneClock?.interrupt();
  }

  run(): Outcome {
    while (this.running.length > 0) this.takeTurn();
    if (this.onOneClock) return this.onOneClock.run();
    this.log.flush();
    this.log.mode = "passing";
    return this.joined(this.regions.map((region) => region.run()));
  }

  /** Returns how many events it took. */
  private takeTurn(): number {
    const region = this.running[this.turns++];
    const before = region.events;
    this.log.clock = region;
    region.runUntil(this.reached + this.round);
    const events = region.events - before;
    this.roundEvents += events;
    if (region.collided) this.startAgainOnOneClock();
    else if (this.turns === this.running.length) this.endRound();
    return events;
  }

  private endRound(): void {
    const work = this.roundEvents + EVENTS_PER_ENTRY * this.log.size;
    this.reached += this.round;
    this.log.flush();
    this.round = Math.min(this.round * clamp(EVENTS_PER_ROUND / work, 0.1, 2), LONGEST_ROUND);
    this.running = this.running.filter(({ over }) => !over);
    this.turns = this.roundEvents = 0;
  }

  /** A collision ends the whole run at its moment, which other regions may have passed already. */
  private startAgainOnOneClock(): void {
    this.running = [];
    this.turns = 0;
    // What the rounds before have logged must not come twice.
    const begun = this.reached > this.opening.firstDeparture - this.opening.lead;
    this.log.mode = begun ? "silent" : "passing";
    this.onOneClock = new Simulation(this.setup, { ...this.options, log: this.log }, this.opening);
    if (begun) this.onOneClock.runUntil(this.reached);
    this.log.mode = "passing";
  }

  private joined(outcomes: readonly Outcome[]): Outcome {
    const trains = group(
      outcomes.flatMap((each) => each.trains),
      ({ service }) => service.name,
    );
    const ranks = this.opening.ranks();
    const violations = outcomes.flatMap((each) => each.violations).sort((a, b) => a.time - b.time);
    const standstills = outcomes
      .flatMap((each) => each.standstills)
      .sort((a, b) => (ranks.get(a.train) ?? 0) - (ranks.get(b.train) ?? 0));
    return {
      status: statusOf(this.interrupted, violations, standstills),
      duration: outcomes.reduce((longest, { duration }) => Math.max(longest, duration), 0),
      trains: this.setup.services.flatMap((service) => trains.get(service.name) ?? []),
      violations,
      standstills,
      disruptions: [],
    };
  }
}

/** A run that takes no commands, in the way that is fastest. */
export function startRun(setup: Setup, options: RunOptions = {}): Run {
  const opening = openingOf(setup, options.chance ?? seededChance(setup.seed));
  const { services, dispatching } = setup;
  // Passengers change, and a disruption may spread, over tracks that no switch joins.
  const divisible =
    services.length > FEW_TRAINS &&
    !dispatching.plan &&
    !hasConnections(services) &&
    setup.disruptions.length === 0;
  const regions = divisible ? byRegion(setup, opening) : [];
  return regions.length > 1
    ? new RegionalRun(setup, options, opening, regions)
    : new Simulation(setup, options, opening);
}

// The trains of one run: each is called shortly before it departs, and accounted for when it leaves.
import type { Marker } from "../infrastructure/network.js";
import { usesReports } from "../infrastructure/separation.js";
import { Timer } from "../kernel/event-queue.js";
import { JUST_BEYOND, type Seconds } from "../kernel/units.js";
import { TRACKSIDE_PRIORITY } from "../trackside/times.js";
import { Dispatcher } from "../traffic/dispatcher.js";
import { frontFirst } from "../traffic/plain-traffic.js";
import type { ServicePattern } from "../train/service-pattern.js";
import type { Service } from "../train/service.js";
import type { HoldUps } from "./account/hold-ups.js";
import type { RunEvent, Traffic, TrafficEvent } from "./events.js";
import type { Departure, Opening } from "./opening.js";
import type { ServiceOutcome, Standstill } from "./outcome.js";
import { OBSERVER_PRIORITY } from "./priorities.js";
import { standstillOf } from "./standstill.js";
import { Train, type Roster } from "./train.js";
import { WayControl } from "./way-control.js";
import type { World } from "./world.js";

/** Radio reports go on for ever, so an empty agenda cannot be what shows a deadlock. */
const DEADLOCK_PERIOD: Seconds = 60;

export class Fleet implements Traffic, Roster {
  /** By rank. */
  readonly active = new Map<number, Train>();
  readonly departures: Departure[];
  /** By the service as the timetable has it. */
  readonly outcomes = new Map<Service, ServiceOutcome>();
  readonly ways: WayControl = new WayControl(this);
  /** How many trains those are, since a service may be several in turn. */
  finished = 0;
  /** Every train that is there waits for another, for a hold or for a disruption with no end, or has stalled. */
  deadlocked = false;
  /** When a train last left. */
  lastLeft: Seconds = -Infinity;
  /** Infinity if there is no train. */
  readonly firstDeparture: Seconds;
  readonly ranks: Opening["ranks"];
  private readonly lead: Seconds;
  private called = 0;
  private readonly caller = new Timer<TrafficEvent>(TRACKSIDE_PRIORITY, {
    kind: "train called",
    target: this,
  });
  private readonly watchdog = new Timer<TrafficEvent>(OBSERVER_PRIORITY, {
    kind: "deadlock looked for",
    target: this,
  });

  constructor(
    readonly world: World<RunEvent>,
    { departures, firstDeparture, lead, ranks }: Opening,
  ) {
    this.departures = [...departures];
    this.firstDeparture = firstDeparture;
    this.lead = lead;
    this.ranks = ranks;
    if (world.setup.dispatching.live) world.dispatcher?.goLive(this.ways);
  }

  /** When the run begins. */
  get firstCall(): Seconds {
    return this.firstDeparture - this.lead;
  }

  get allGone(): boolean {
    return this.outcomes.size === this.departures.length;
  }

  /** Sets up the state in which the run starts. */
  place(): void {
    const { switches, interlocking, dispatcher, entries, clock } = this.world;
    this.departures.forEach(({ real: { placed, pattern } }, rank) => {
      if (!placed) return;
      for (const passage of pattern.routes.passages) {
        if (passage.from >= -JUST_BEYOND) break;
        for (const setting of passage.switches)
          if (setting.at < -JUST_BEYOND) switches.lay(setting);
      }
      this.call(rank);
    });
    interlocking.place(this.trains.map(({ chain }) => chain.locking));
    dispatcher?.place();
    // The others must know of a train that they are to wait for, however late it comes.
    this.departures.forEach(({ real: { name } }, rank) => {
      if (entries.ordered.has(name)) this.call(rank);
    });
    dispatcher?.enforceOrders();
    clock.set(this.caller, this.departures[0].real.depart - this.lead);
  }

  trainOf(rank: number): Train | undefined {
    return this.active.get(rank);
  }

  hasLeft(rank: number): boolean {
    return this.outcomes.has(this.departures[rank].booked);
  }

  /** Brings a train into the run, unless it has been there. */
  call(rank: number): void {
    if (!this.active.has(rank) && !this.hasLeft(rank)) this.start(rank, undefined);
  }

  callNext(): void {
    const { clock } = this.world;
    const rank = this.called++;
    this.call(rank);
    const train = this.trainOf(rank);
    if (train && this.world.interlocking.bars.closures.length > 0) this.revise(train);
    const next = this.departures.at(this.called);
    if (next) clock.set(this.caller, next.real.depart - this.lead);
    else clock.set(this.watchdog, clock.now + DEADLOCK_PERIOD);
  }

  /** A train that has no route yet, or has not been called, is to run as `departure`. */
  replace(rank: number, departure: Departure): void {
    const train = this.trainOf(rank);
    this.departures[rank] = departure;
    if (!train) return;
    train.withdraw();
    this.start(rank, train.ledger.holdUps);
  }

  /** Traffic that has needed no dispatcher does once a path or an order changes. */
  ensureDispatcher(): Dispatcher {
    const { world } = this;
    if (world.dispatcher) return world.dispatcher;
    const dispatcher = new Dispatcher(
      world.clock,
      world.setup.dispatching,
      !usesReports(world.setup),
    );
    const sorted = frontFirst(
      this.trains.filter(({ chain }) => !chain.locking.queued),
      ({ chain }) => chain.locking,
      (section) => world.interlocking.usersOf(section),
    );
    for (const { chain, plan, progress } of sorted)
      dispatcher.admit(chain.locking, plan.movement.service, progress);
    world.dispatchBy(dispatcher);
    return dispatcher;
  }

  /** Whether a way leads over all the places at which a fixed order names the train, as its own does. */
  passesOrders(rank: number, way: ServicePattern): boolean {
    const { name, pattern } = this.departures[rank].real;
    return (this.world.dispatcher?.ordersOf(name) ?? []).every(({ section }) => {
      const passes = ({ routes }: ServicePattern): boolean =>
        routes.passages.some((passage) => passage.section === section);
      return passes(way) || !passes(pattern);
    });
  }

  get revises(): boolean {
    return this.ways.active;
  }

  revise(train: Train): boolean {
    return this.ways.revise(train);
  }

  /** A disruption has begun or ended, or a command has been given, perhaps `only` to the train of that rank. */
  reconsider(only?: number): void {
    const { interlocking, instructions } = this.world;
    interlocking.bars.anyHeld = instructions.detains;
    this.deadlocked = false;
    const concerned = (): Train[] => this.trains.filter(({ rank }) => rank === (only ?? rank));
    for (const train of concerned()) train.heed();
    if (this.revises) for (const train of concerned()) this.revise(train);
    interlocking.serveAgain(this.trains.map(({ chain }) => chain.locking));
  }

  lookForDeadlock(): void {
    const { clock, disruptions } = this.world;
    if (this.active.size === 0) return;
    this.deadlocked = !this.world.busy && !disruptions.pending;
    for (const { chain, present, ledger } of this.active.values()) {
      this.deadlocked &&= chain.isStuck(present, ledger.record.stoodAt);
      if (!this.deadlocked) break;
    }
    // An overlap that has timed out may have opened a way round.
    if (this.deadlocked && this.revises)
      this.deadlocked = !this.trains.some((train) => this.revise(train));
    clock.set(this.watchdog, clock.now + DEADLOCK_PERIOD);
  }

  raiseAlarm(passed: Marker): void {
    this.world.alarm.raise(passed, this.world.clock.now);
    for (const train of this.active.values())
      if (train.plan.movement.pattern.signals.alarmGroups.length > 0) train.planAgain();
  }

  feederArrived(name: string): void {
    for (const train of this.active.values()) train.feederArrived(name);
  }

  left(train: Train): void {
    this.active.delete(train.rank);
    this.ways.forget(train.rank);
    this.lastLeft = this.world.clock.now;
    this.account(train);
  }

  /** Accounts for the trains that are still there as the run ends. Returns when it has ended. */
  abandon(atMoment: boolean): Seconds {
    let last = this.lastLeft;
    for (const train of this.remaining) {
      train.catchUp();
      train.logs?.abandon(atMoment);
      this.account(train);
      last = Math.max(last, train.ledger.record.stoodAt, train.present.progress.readyAt);
    }
    return atMoment ? this.world.clock.now : last;
  }

  standstills(): Standstill[] {
    return this.remaining.map(standstillOf);
  }

  /** Those that are in the run now, by rank. */
  get remaining(): Train[] {
    return this.trains.sort((a, b) => a.rank - b.rank);
  }

  private get trains(): Train[] {
    return [...this.active.values()];
  }

  private start(rank: number, holdUps: HoldUps | undefined): void {
    const train = new Train(this.world, this.departures[rank].real, rank, this, holdUps);
    this.active.set(rank, train);
    train.start();
  }

  private account({ ledger, rank }: Train): void {
    const { chance, clock, setup } = this.world;
    const departure = this.departures[rank];
    const trains = ledger.outcomes(departure, clock.now, chance, setup);
    this.outcomes.set(departure.booked, { trains });
    this.finished += trains.length;
  }
}

// The trains of one run: each is called shortly before it departs, and accounted for when it leaves.
import type { Marker } from "../infrastructure/network.js";
import { placeAt } from "../infrastructure/path.js";
import { Timer } from "../kernel/event-queue.js";
import { JUST_BEYOND, type Seconds } from "../kernel/units.js";
import { TRACKSIDE_PRIORITY } from "../trackside/times.js";
import { loneTimes } from "../train/lone-times.js";
import type { Service } from "../train/service.js";
import type { RunEvent, Traffic, TrafficEvent } from "./events.js";
import type { Departure, Opening } from "./opening.js";
import type { Standstill, TrainOutcome } from "./outcome.js";
import { OBSERVER_PRIORITY } from "./priorities.js";
import { isBusy } from "./trackside.js";
import { Train, type Roster } from "./train.js";
import type { World } from "./world.js";

/** Radio reports go on for ever, so an empty agenda cannot be what shows a deadlock. */
const DEADLOCK_PERIOD: Seconds = 60;

export class Fleet implements Traffic, Roster {
  readonly active = new Set<Train>();
  /** By the service as the timetable has it. */
  readonly outcomes = new Map<Service, TrainOutcome[]>();
  /** How many trains those are, since a service may be several in turn. */
  finished = 0;
  /** Every train that is there waits for another, or has stalled. */
  deadlocked = false;
  /** When a train last left. */
  lastLeft: Seconds = -Infinity;
  /** Infinity if there is no train. */
  readonly firstDeparture: Seconds;
  private readonly services: readonly Departure[];
  /** The trains of fixed orders. */
  private readonly ordered: ReadonlySet<string>;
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
    private readonly world: World<RunEvent>,
    { departures, firstDeparture, lead }: Opening,
  ) {
    this.services = departures;
    this.firstDeparture = firstDeparture;
    this.lead = lead;
    this.ordered = new Set(world.setup.dispatching.orders.flatMap(({ trains }) => trains));
  }

  /** When the run begins. */
  get firstCall(): Seconds {
    return this.firstDeparture - this.lead;
  }

  /** Sets up the state in which the run starts. */
  place(): void {
    const { switches, interlocking, dispatcher, clock } = this.world;
    this.services.forEach(({ real: { placed, pattern } }, rank) => {
      if (!placed) return;
      for (const passage of pattern.routes.passages) {
        if (passage.from >= -JUST_BEYOND) break;
        for (const setting of passage.switches)
          if (setting.at < -JUST_BEYOND) switches.lay(setting);
      }
      this.start(rank);
    });
    interlocking.place([...this.active].map(({ chain }) => chain.locking));
    dispatcher?.place();
    // The others must know of a train that they are to wait for, however late it comes.
    this.services.forEach(({ real: { placed, name } }, rank) => {
      if (!placed && this.ordered.has(name)) this.start(rank);
    });
    dispatcher?.enforceOrders();
    clock.set(this.caller, this.services[0].real.depart - this.lead);
  }

  callNext(): void {
    const { clock } = this.world;
    const rank = this.called++;
    const { placed, name } = this.services[rank].real;
    if (!placed && !this.ordered.has(name)) this.start(rank);
    const next = this.services.at(this.called);
    if (next) clock.set(this.caller, next.real.depart - this.lead);
    else clock.set(this.watchdog, clock.now + DEADLOCK_PERIOD);
  }

  lookForDeadlock(): void {
    const { clock } = this.world;
    if (this.active.size === 0) return;
    this.deadlocked = !isBusy(this.world);
    for (const { chain, present, ledger } of this.active) {
      this.deadlocked &&= chain.isStuck(present, ledger.record.stoodAt);
      if (!this.deadlocked) break;
    }
    clock.set(this.watchdog, clock.now + DEADLOCK_PERIOD);
  }

  raiseAlarm(passed: Marker): void {
    this.world.alarm.raise(passed, this.world.clock.now);
    for (const train of this.active)
      if (train.plan.movement.pattern.signals.alarmGroups.length > 0) train.planAgain();
  }

  feederArrived(name: string): void {
    for (const train of this.active) train.feederArrived(name);
  }

  left(train: Train): void {
    this.active.delete(train);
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
    return this.remaining.map(({ plan, present, chain }) => {
      const { phase, position, progress } = present;
      const { track, at } = placeAt(plan.movement.pattern.path, position);
      const obstacle = phase === "stalled" ? undefined : chain.obstacle;
      return {
        train: chain.locking.runsAs,
        track: track.name,
        at,
        state: phase === "stalled" || phase === "outside" ? phase : "waiting",
        fouls: progress.fouls,
        section: obstacle?.section.name,
        heldBy: obstacle?.trains ?? [],
      };
    });
  }

  private get remaining(): Train[] {
    return [...this.active].sort((a, b) => a.rank - b.rank);
  }

  private start(rank: number): void {
    const train = new Train(this.world, this.services[rank].real, rank, this);
    this.active.add(train);
    train.start();
  }

  private account({ plan, ledger, rank, present }: Train): void {
    const { chance, clock, setup } = this.world;
    const { booked } = this.services[rank];
    const { service, pattern } = plan.movement;
    const { disturbed, arrived } = ledger.record;
    const { bookings } = booked;
    const linked = bookings.length > 1 || bookings[0].connections.length > 0;
    const offPlan = disturbed || plan.slowedForGroup || booked !== service || linked;
    const lone =
      offPlan && (arrived !== undefined || linked) ? loneTimes(booked, chance) : undefined;
    const distance =
      Math.min(plan.trajectory.positionAt(clock.now), pattern.path.to) - present.progress.jumped;
    this.outcomes.set(booked, ledger.outcomes(booked, distance, lone, setup));
    this.finished += bookings.length;
  }
}

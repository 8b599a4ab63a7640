// The dispatcher, which decides who gets each section next.
//
// It is first come, first served, unless that would lock trains in, or a priority, a fixed order or a
// prediction forbids it. It knows the timetable, the detectors and the stops that trains have made.
import { InputError, keyName } from "../kernel/faults.js";
import { removeFirst } from "../kernel/lists.js";
import type { Seconds } from "../kernel/units.js";
import type { Section } from "../infrastructure/sections.js";
import type { RouteGate } from "../trackside/interlocking/interlocking.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import { bookingOn } from "../timetable/booking.js";
import { DispatchedTrain, type PlannedService } from "./dispatched-train.js";
import { LiveOrder } from "./live-order.js";
import type { Predictor } from "./live-view.js";
import type { SectionPlan } from "./planned-order.js";
import { outranks } from "./priority.js";
import type { ServiceProgress } from "./route-setting.js";
import { RunningOrder, type MayPass, type QueuePlace } from "./running-order.js";

/** The order in which some trains must pass a place. */
export interface FixedOrder {
  readonly name: string;
  readonly section: Section;
  readonly trains: readonly string[];
}

/** A fixed order that the trains cannot keep. */
export class UnkeptOrder extends InputError {
  constructor(
    readonly order: string,
    readonly reason: string,
  ) {
    super([
      { file: null, line: null, key: keyName(["dispatching", "orders", order]), message: reason },
    ]);
  }
}

export interface DispatchingRules {
  /** A train gives way to one of higher priority that could be there within this time. */
  readonly lookAhead: Seconds;
  readonly orders: readonly FixedOrder[];
  /** Ways and orders are revised as the run goes, by predicted delay in the place of `lookAhead`. */
  readonly live: boolean;
  /** Takes the place of all other rules. */
  readonly plan?: SectionPlan;
}

const NOBODY: readonly RouteLocking[] = [];

/** No train is put before one that has waited this long, so a stream cannot starve opposing trains. */
const PATIENCE: Seconds = 300;

/** A train that asks the live dispatcher has its wait weighed, so this only stops an endless stream. */
const LIVE_PATIENCE: Seconds = 1800;

/** How often the trains that stand on the track at the start are tried in another order. */
const MOST_RESTARTS = 50;

/** An equal train that waits outside before this one, which can have nothing that the other cannot. */
function equalAhead({ locking, service, places }: DispatchedTrain): RouteLocking | undefined {
  if (locking.reserved > 0 || service.placed) return undefined;
  for (let place = places[0].before; place; place = place.before) {
    const { locking: its, service: other } = place.train;
    const equal = other.pattern === service.pattern && other.priority === service.priority;
    if (
      equal &&
      its.reserved === 0 &&
      its.waitingFor &&
      its.heldBy === undefined &&
      its.asked[0] <= locking.asked[0]
    )
      return its;
  }
  return undefined;
}

export class Dispatcher implements RouteGate {
  private readonly order: RunningOrder<DispatchedTrain>;
  private live: LiveOrder | undefined = undefined;
  private readonly trains = new Map<RouteLocking, DispatchedTrain>();
  private readonly orders = new Map<Section, FixedOrder[]>();
  /** The highest priority of any train so far. */
  private highest = -Infinity;

  /** Only under fixed blocks is a train that has its route sure to get to its end, so that overlaps can be lent. */
  constructor(
    private readonly clock: { readonly now: Seconds },
    private readonly rules: DispatchingRules,
    fixedBlocks: boolean,
  ) {
    this.order = new RunningOrder(fixedBlocks);
    for (const order of rules.orders) this.addOrder(order);
  }

  /** From now on it weighs predicted delays. */
  goLive(predictor: Predictor): void {
    this.live = new LiveOrder(this.order, this.clock, predictor);
  }

  queueAt(section: Section): QueuePlace<DispatchedTrain>[] {
    return this.order.queueAt(section);
  }

  ordersAt(section: Section): readonly FixedOrder[] {
    return this.orders.get(section) ?? [];
  }

  ordersOf(name: string): FixedOrder[] {
    return [...this.orders.values()].flat().filter(({ trains }) => trains.includes(name));
  }

  /** `enforceOrders` must follow. */
  addOrder(order: FixedOrder): void {
    this.orders.set(order.section, [...this.ordersAt(order.section), order]);
  }

  dropOrder(order: FixedOrder): void {
    removeFirst(this.orders.get(order.section) ?? [], order);
  }

  admit(
    locking: RouteLocking,
    service: PlannedService,
    progress: ServiceProgress,
  ): DispatchedTrain {
    const train = new DispatchedTrain(locking, service, progress);
    this.trains.set(locking, train);
    this.order.append(train);
    for (let passage = 0; passage < locking.released; passage++) this.order.remove(train, passage);
    this.highest = Math.max(this.highest, service.priority);
    return train;
  }

  /** A train that was far back in a queue outside goes before those there that are later or rank lower. */
  admitLate(locking: RouteLocking, service: PlannedService, progress: ServiceProgress): void {
    const train = this.admit(locking, service, progress);
    const { length } = locking.routes.passages;
    const yields = ({ locking: its, service: other }: DispatchedTrain): boolean =>
      its.reserved === 0 &&
      !other.placed &&
      (other.priority === service.priority
        ? its.rank > locking.rank
        : other.priority < service.priority);
    const later = new Set<DispatchedTrain>();
    for (let passage = 0; passage < length; passage++)
      for (const other of this.order.ahead(train, passage)) if (yields(other)) later.add(other);
    if (later.size > 0) this.order.promote(train, 0, length, [...later], this.keepsOrders);
  }

  /** The train has made a booked stop. */
  progressed(locking: RouteLocking, progress: ServiceProgress): void {
    const train = this.trains.get(locking);
    if (!train) return;
    train.progress = progress;
    const { service } = train;
    const { priority } = bookingOn(service, progress.stopsMade);
    if (service.bookings.length === 1 || priority === service.priority) return;
    train.service = { ...service, priority };
    this.highest = Math.max(this.highest, priority);
  }

  /** Returns whether a train may go on as `service`, whose routes its `locking` must already have. */
  reroute(locking: RouteLocking, service: PlannedService): boolean {
    const train = this.trains.get(locking);
    if (!train) return false;
    const { clearances } = train;
    const before = this.ordersOf(service.name).map(({ section, trains }) => {
      const later = trains.slice(trains.indexOf(service.name) + 1);
      const others = this.order.queueAt(section).map((place) => place.train);
      return { section, others: others.filter((other) => later.includes(other.service.name)) };
    });
    train.clearances = service.pattern.clearances;
    const accepted = this.order.replaceTail(train, this.keepsOrders, before);
    if (accepted) train.service = { ...service, priority: train.service.priority };
    else train.clearances = clearances;
    return accepted;
  }

  /** Finds an order for the trains that stand on the track as the run starts. Only they are admitted. */
  place(): void {
    const trains = [...this.trains.values()];
    for (let restarts = 0; ; restarts++) {
      for (const train of trains) this.removeAll(train);
      const stuck = trains.filter((train) => !this.placeOne(train));
      if (stuck.length === 0 || restarts === Math.min(MOST_RESTARTS, trains.length ** 2)) return;
      trains.unshift(...trains.splice(trains.indexOf(stuck[restarts % stuck.length]), 1));
    }
  }

  /** Puts the queues into the fixed orders. Every train of those must have been admitted. */
  enforceOrders(orders = this.rules.orders): void {
    const byName = new Map([...this.trains.values()].map((train) => [train.service.name, train]));
    for (const { name, section, trains } of orders) {
      const listed = trains.flatMap((train) => byName.get(train) ?? []);
      listed.forEach((train, i) => {
        const queue = this.order.queueAt(section);
        const index = queue.findIndex((place) => place.train === train);
        if (index < 0) return;
        const later = new Set(listed.slice(i + 1));
        const wrong = queue
          .slice(0, index)
          .flatMap((place) => (later.has(place.train) ? place.train : []));
        if (wrong.length === 0) return;
        const { passage } = queue[index];
        if (this.order.promote(train, passage, passage + 1, wrong, this.keepsOrders)) return;
        const message = `${train.service.name} cannot get before ${wrong[0].service.name} at ${section.name} without locking trains in or breaking another order`;
        throw new UnkeptOrder(name, message);
      });
    }
  }

  obstacleTo(locking: RouteLocking): Section | undefined {
    const train = this.trains.get(locking);
    this.order.forget();
    if (!train) return undefined;
    const { passages, blocks } = locking.routes;
    const end = blocks[locking.reserved].passages;
    const first = this.order.firstOpen(train);
    if (equalAhead(train)) return passages[0].section;
    if (this.live) {
      const passage = this.live.giveWay(train, end, this.mayPass);
      locking.givesWay = passage !== undefined;
      if (passage !== undefined) return passages[passage].section;
    } else if (train.service.priority < this.highest)
      for (let passage = first; passage < end; passage++) this.giveWay(train, passage);
    for (let passage = first; passage < end; passage++) {
      const ahead = this.order.ahead(train, passage);
      if (
        ahead.length === 0 ||
        this.order.promote(train, passage, passage + 1, ahead, this.mayPass)
      )
        continue;
      if (!this.borrows(train, passage)) return passages[passage].section;
    }
    // To make room further on, another train may have been put before this one here.
    return this.order.movedUp.length > 0 ? this.firstWithOthersAhead(train) : undefined;
  }

  heedsRefusalOf(locking: RouteLocking): boolean {
    const train = this.trains.get(locking);
    if (!train?.awaited) return false;
    train.awaited = false;
    return true;
  }

  restsOn(locking: RouteLocking, section: Section): string[] {
    const train = this.trains.get(locking);
    const equal = train && equalAhead(train);
    if (equal) return [equal.train];
    const consulted = this.order.consulted.map((each) => each.locking);
    return [...consulted, ...this.ahead(locking, section)].map((each) => each.train);
  }

  /** After a refusal only those that are now first count, or two could wake each other for ever. */
  movedUp(granted: boolean): readonly RouteLocking[] {
    const { movedUp } = this.order;
    if (movedUp.length === 0) return NOBODY;
    return movedUp
      .filter((train) => train.locking.waitingFor && (granted || !this.firstWithOthersAhead(train)))
      .map(({ locking }) => locking);
  }

  ahead(locking: RouteLocking, section: Section): RouteLocking[] {
    const queue = this.order.queueAt(section);
    const index = queue.findIndex(
      ({ train, passage }) => train.locking === locking && passage >= this.order.firstOpen(train),
    );
    return queue.slice(0, Math.max(index, 0)).map(({ train }) => train.locking);
  }

  released(locking: RouteLocking, passage: number): void {
    const train = this.trains.get(locking);
    if (!train) return;
    this.order.remove(train, passage);
    if (passage === locking.routes.passages.length - 1) this.trains.delete(locking);
  }

  /** Of the sections of a train's next route. */
  private firstWithOthersAhead(train: DispatchedTrain): Section | undefined {
    const { routes, reserved } = train.locking;
    const end = routes.blocks[reserved].passages;
    for (let passage = this.order.firstOpen(train); passage < end; passage++)
      if (this.order.ahead(train, passage).length > 0 && !this.borrows(train, passage))
        return routes.passages[passage].section;
    return undefined;
  }

  /**
   * Whether a train may have a section as its overlap, until that times out, although others are to
   * run over it first. It leaves that to one which it may not pass, unless that one waits too.
   */
  private borrows(train: DispatchedTrain, passage: number): boolean {
    const lenders = this.order.lendersOf(train, passage);
    const first = lenders?.filter(
      (place) => !place.train.locking.waitingFor && !this.mayPass(train, place),
    );
    for (const place of first ?? []) place.train.awaited = true;
    return first?.length === 0;
  }

  private placeOne(train: DispatchedTrain): boolean {
    const { entered, routes } = train.locking;
    this.order.append(train);
    const others = routes.passages
      .slice(0, entered)
      .flatMap((_, passage) => this.order.ahead(train, passage));
    if (others.length === 0 || this.order.promote(train, 0, entered, others, () => true))
      return true;
    for (let passage = 0; passage < entered; passage++) this.order.force(train, passage);
    return false;
  }

  private removeAll(train: DispatchedTrain): void {
    train.locking.routes.passages.forEach((_, passage) => {
      this.order.remove(train, passage);
    });
  }

  private giveWay(train: DispatchedTrain, passage: number): void {
    for (let place = train.places[passage].after; place;) {
      const { train: other, passage: theirs } = place;
      place = place.after;
      if (this.outranks(other, theirs, train))
        this.order.promote(other, theirs, theirs + 1, [train], this.mayPass);
    }
  }

  private outranks(train: DispatchedTrain, passage: number, other: DispatchedTrain): boolean {
    return !this.live && outranks(train, passage, other, this.clock.now, this.rules.lookAhead);
  }

  private get keepsOrders(): MayPass<DispatchedTrain> {
    return (train, other) =>
      (this.orders.get(other.section) ?? []).every(({ trains }) => {
        const rank = trains.indexOf(other.train.service.name);
        return rank < 0 || trains.indexOf(train.service.name) < rank;
      });
  }

  private get mayPass(): MayPass<DispatchedTrain> {
    return (train, other) => {
      const { locking, service, detained } = other.train;
      const starving =
        locking.waitingFor !== undefined &&
        !detained &&
        !locking.givesWay &&
        other.passage < locking.routes.blocks[locking.reserved].passages &&
        service.priority >= train.service.priority &&
        locking.asked[0] + this.patience <
          Math.min(train.locking.asked.at(0) ?? Infinity, this.clock.now);
      return (
        !starving &&
        !this.outranks(other.train, other.passage, train) &&
        (this.orders.size === 0 || this.keepsOrders(train, other))
      );
    };
  }

  private get patience(): Seconds {
    return this.live ? LIVE_PATIENCE : PATIENCE;
  }
}

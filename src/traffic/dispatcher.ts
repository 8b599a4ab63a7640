// The dispatcher, which decides who gets each section next.
//
// It is first come, first served, unless that would lock trains in, or a priority or a fixed order
// forbids it. It knows the timetable, the detectors and the stops that trains have made.
import { InputError, keyName } from "../kernel/faults.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { PathRoutes } from "../infrastructure/path-routes.js";
import type { Section } from "../infrastructure/sections.js";
import type { RouteGate } from "../trackside/interlocking/interlocking.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import type { BookedService } from "../timetable/booked-service.js";
import type { BookedStop, CallingPattern } from "../timetable/calling-pattern.js";
import type { SectionPlan } from "./planned-order.js";
import type { ServiceProgress } from "./route-setting.js";
import { RunningOrder, OrderedTrain, type MayPass } from "./running-order.js";
import { bookingOn } from "../timetable/booking.js";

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
  /** Takes the place of all other rules. */
  readonly plan?: SectionPlan;
}

/** A service as the timetable planner has it: with its routes, and bounds on how it runs. */
export interface PlannedService extends BookedService {
  readonly pattern: CallingPattern & {
    readonly routes: PathRoutes;
    /** By passage: the first block at whose end the train is sure to stand clear of it. */
    readonly clearedWith: readonly number[];
    /** A lower bound on the running time between two places in one direction. */
    leastTime(from: Metres, to: Metres): Seconds;
  };
}

class Dispatched extends OrderedTrain {
  constructor(
    locking: RouteLocking,
    public service: PlannedService,
    public progress: ServiceProgress,
  ) {
    super(locking, service.pattern.clearedWith);
  }
}

const NOBODY: readonly RouteLocking[] = [];

/** No train is put before one that has waited this long, so a stream cannot starve opposing trains. */
const PATIENCE: Seconds = 300;

/** How often the trains that stand on the track at the start are tried in another order. */
const MOST_RESTARTS = 50;

/** An equal train that waits outside before this one, which can have nothing that the other cannot. */
function equalAhead({ locking, service, places }: Dispatched): RouteLocking | undefined {
  if (locking.reserved > 0 || service.placed) return undefined;
  for (let place = places[0].before; place; place = place.before) {
    const { locking: its, service: other } = place.train;
    const equal = other.pattern === service.pattern && other.priority === service.priority;
    if (equal && its.reserved === 0 && its.waitingFor && its.asked[0] <= locking.asked[0])
      return its;
  }
  return undefined;
}

/** Whether sections follow each other in a circle, as those of two-way track do. If not, nothing can lock. */
function circular(routes: Iterable<PathRoutes>): boolean {
  const next = new Map<Section, Set<Section>>();
  const entries = new Map<Section, number>();
  for (const { passages } of routes) {
    for (let i = 1; i < passages.length; i++) {
      const [from, to] = [passages[i - 1].section, passages[i].section];
      const after = next.get(from) ?? new Set();
      if (!after.has(to)) entries.set(to, (entries.get(to) ?? 0) + 1);
      next.set(from, after.add(to));
    }
  }
  const free = [...next.keys()].filter((section) => !entries.has(section));
  for (const section of free) {
    for (const to of next.get(section) ?? []) {
      const left = (entries.get(to) ?? 0) - 1;
      if (left > 0) entries.set(to, left);
      else if (entries.delete(to)) free.push(to);
    }
  }
  return entries.size > 0;
}

/** Where the front is as the train leaves a stop. */
function leftAt({ turn, position }: BookedStop): Metres {
  return turn?.front ?? position;
}

/** About when a train that spends its margin is at a place of a stage. −Infinity for any other. */
function dueAt(service: PlannedService, stage: number, position: Metres): Seconds {
  const { strategy, timings, depart } = bookingOn(service, stage);
  if (strategy === "fastest") return -Infinity;
  const next = timings.findIndex(
    (point) => point.stage === stage && point.place.position > position,
  );
  if (next < 1 || timings[next - 1].stage !== stage) return -Infinity;
  const { pattern } = service;
  const [before, after] = [timings[next - 1], timings[next]];
  const start =
    before.event === "depart" && stage > 0
      ? leftAt(pattern.stops[stage - 1])
      : before.place.position;
  if (position <= start) return -Infinity;
  const share = pattern.leastTime(start, position) / pattern.leastTime(start, after.place.position);
  return depart + before.after + share * (after.after - before.after);
}

/** Whether these trains need more than first come, first served. */
export function needDispatcher(
  services: readonly PlannedService[],
  { orders }: DispatchingRules,
): boolean {
  if (services.length < 2) return false;
  const ranked = ({ bookings }: PlannedService): boolean =>
    bookings.some(({ priority }) => priority !== services[0].priority);
  if (orders.length > 0 || services.some(ranked)) return true;
  return circular(new Set(services.map(({ pattern }) => pattern.routes)));
}

export class Dispatcher implements RouteGate {
  private readonly order = new RunningOrder<Dispatched>();
  private readonly trains = new Map<RouteLocking, Dispatched>();
  private readonly orders = new Map<Section, FixedOrder[]>();
  /** The highest priority of any train so far. */
  private highest = -Infinity;

  constructor(
    private readonly clock: { readonly now: Seconds },
    private readonly rules: DispatchingRules,
  ) {
    for (const order of rules.orders)
      this.orders.set(order.section, [...(this.orders.get(order.section) ?? []), order]);
  }

  admit(locking: RouteLocking, service: PlannedService, progress: ServiceProgress): Dispatched {
    const train = new Dispatched(locking, service, progress);
    this.trains.set(locking, train);
    this.order.append(train);
    this.highest = Math.max(this.highest, service.priority);
    return train;
  }

  /** A train that was far back in a queue outside goes before those there that are later or rank lower. */
  admitLate(locking: RouteLocking, service: PlannedService, progress: ServiceProgress): void {
    const train = this.admit(locking, service, progress);
    const { length } = locking.routes.passages;
    const yields = ({ locking: its, service: other }: Dispatched): boolean =>
      its.reserved === 0 &&
      !other.placed &&
      (other.priority === service.priority
        ? its.rank > locking.rank
        : other.priority < service.priority);
    const later = new Set<Dispatched>();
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
    const { clearedWith } = train;
    train.clearedWith = service.pattern.clearedWith;
    const accepted = this.order.replaceTail(train, this.keepsOrders);
    if (accepted) train.service = service;
    else train.clearedWith = clearedWith;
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
  enforceOrders(): void {
    const byName = new Map([...this.trains.values()].map((train) => [train.service.name, train]));
    for (const { name, section, trains } of this.rules.orders) {
      const listed = trains.flatMap((train) => byName.get(train) ?? []);
      listed.forEach((train, i) => {
        const queue = this.order.queueAt(section);
        const index = queue.findIndex((place) => place.train === train);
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
    if (equalAhead(train)) return passages[0].section;
    if (train.service.priority < this.highest)
      for (let passage = locking.held; passage < end; passage++) this.giveWay(train, passage);
    for (let passage = locking.held; passage < end; passage++) {
      const ahead = this.order.ahead(train, passage);
      if (ahead.length > 0 && !this.order.promote(train, passage, passage + 1, ahead, this.mayPass))
        return passages[passage].section;
    }
    // To make room further on, another train may have been put before this one here.
    return this.order.movedUp.length > 0 ? this.firstWithOthersAhead(train) : undefined;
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
      ({ train, passage }) => train.locking === locking && passage >= locking.held,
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
  private firstWithOthersAhead(train: Dispatched): Section | undefined {
    const { routes, held, reserved } = train.locking;
    for (let passage = held; passage < routes.blocks[reserved].passages; passage++)
      if (this.order.ahead(train, passage).length > 0) return routes.passages[passage].section;
    return undefined;
  }

  private placeOne(train: Dispatched): boolean {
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

  private removeAll(train: Dispatched): void {
    train.locking.routes.passages.forEach((_, passage) => {
      this.order.remove(train, passage);
    });
  }

  private giveWay(train: Dispatched, passage: number): void {
    for (let place = train.places[passage].after; place;) {
      const { train: other, passage: theirs } = place;
      place = place.after;
      if (this.outranks(other, theirs, train))
        this.order.promote(other, theirs, theirs + 1, [train], this.mayPass);
    }
  }

  /** Whether `train` has the higher priority, and could be at its passage soon. */
  private outranks(train: Dispatched, passage: number, other: Dispatched): boolean {
    const { service, progress, locking } = train;
    if (service.priority <= other.service.priority) return false;
    const { pattern, times } = service;
    const { stops, stock } = pattern;
    const { passages } = locking.routes;
    const { from } = passages[passage];
    const latest = this.clock.now + this.rules.lookAhead;
    // Its front is in the last section that it entered, between its last stop and its next.
    const seen = locking.entered > 0 ? passages[locking.entered - 1] : { from: 0, to: 0 };
    let position = Math.min(seen.to, stops.at(progress.stopsMade)?.position ?? Infinity);
    let time = Math.max(progress.readyAt, this.clock.now);
    // Most trains are too far away at any speed. Changing ends is the only way to gain on that.
    if (from - position > stock.maxSpeed * (latest - time) + stops.length * stock.length)
      return false;
    const left = progress.stopsMade > 0 ? leftAt(stops[progress.stopsMade - 1]) : 0;
    const since = Math.max(locking.enteredAt, progress.readyAt);
    time = Math.max(time, since + pattern.leastTime(Math.max(seen.from, left), position));
    let stop = progress.stopsMade;
    for (; stop < stops.length && stops[stop].position < from; stop++) {
      const { dwell, earliestDeparture } = times[stop];
      time += pattern.leastTime(position, stops[stop].position);
      time = Math.max(time + dwell, earliestDeparture);
      if (time > latest) return false;
      position = leftAt(stops[stop]);
    }
    return (
      time + pattern.leastTime(position, from) <= latest && dueAt(service, stop, from) <= latest
    );
  }

  private readonly keepsOrders: MayPass<Dispatched> = (train, other) =>
    (this.orders.get(other.section) ?? []).every(({ trains }) => {
      const rank = trains.indexOf(other.train.service.name);
      return rank < 0 || trains.indexOf(train.service.name) < rank;
    });

  private readonly mayPass: MayPass<Dispatched> = (train, other) => {
    const { locking, service } = other.train;
    const starving =
      locking.waitingFor !== undefined &&
      other.passage < locking.routes.blocks[locking.reserved].passages &&
      service.priority >= train.service.priority &&
      locking.asked[0] + PATIENCE < Math.min(train.locking.asked.at(0) ?? Infinity, this.clock.now);
    return (
      !starving &&
      !this.outranks(other.train, other.passage, train) &&
      this.keepsOrders(train, other)
    );
  };
}

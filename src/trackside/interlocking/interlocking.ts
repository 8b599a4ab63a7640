// The interlocking. It sets and locks routes one by one, first come, first served, and releases them
// section by section behind the train. It takes back nothing but an expired overlap.
import { offsetAlong } from "../../infrastructure/following.js";
import type { Block, Passage } from "../../infrastructure/path-routes.js";
import type { Network, Section } from "../../infrastructure/sections.js";
import { separationIn, type Separations } from "../../infrastructure/separation.js";
import type { Clock } from "../../kernel/event-queue.js";
import { removeFirst } from "../../kernel/lists.js";
import { SparseTable } from "../../kernel/sparse-table.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../../kernel/units.js";
import type { Detection } from "../detection/detection.js";
import { TRACKSIDE_PRIORITY, type InterlockingTimes } from "../times.js";
import { Bars } from "./bars.js";
import { HeldBack } from "./held-back.js";
import type { RouteLocking } from "./route-locking.js";
import { mayFollow, mayShareOnSight, runSameWay } from "./sharing.js";
import type { Switches } from "./switches.js";

export type InterlockingEvent =
  | { readonly kind: "route locked"; readonly target: RouteLocking; readonly value: Block }
  | { readonly kind: "route released"; readonly target: RouteLocking; readonly value: number }
  | { readonly kind: "overlap expired"; readonly target: RouteLocking; readonly value: number }
  | { readonly kind: "section offered"; readonly target: Section };

export interface InterlockingRules extends Separations {
  readonly network: Network;
  readonly times: InterlockingTimes;
}

/** Has a say in who goes first, beyond what is safe. */
export interface RouteGate {
  /** The section at which a train that could have its next route must still wait. */
  obstacleTo(locking: RouteLocking): Section | undefined;
  /** Right after a refusal: the trains whose progress could change it. */
  restsOn(locking: RouteLocking, section: Section): Iterable<string>;
  /** Right after a request: the waiting trains that were put before others meanwhile. */
  movedUp(granted: boolean): readonly RouteLocking[];
  /** Whether trains that it holds back on account of this one must ask again, now that it waits itself. */
  heedsRefusalOf(locking: RouteLocking): boolean;
  /** The trains that are to have a section before this one. */
  ahead(locking: RouteLocking, section: Section): RouteLocking[];
  /** The train will not need this passage again. */
  released(locking: RouteLocking, passage: number): void;
}

export class SectionState {
  readonly holders: RouteLocking[] = [];
  waiting: RouteLocking[] | undefined = undefined;
}

function byRequest(a: RouteLocking, b: RouteLocking): number {
  return a.asked[0] - b.asked[0] || a.rank - b.rank;
}

export class Interlocking {
  /** How many releases are under way. With none, a waiting train can be freed only by movement. */
  releasing = 0;
  readonly bars = new Bars();
  private readonly heldBack = new HeldBack();
  private readonly states = new SparseTable<SectionState>();
  /** By junction: how many locked passages lead over it. */
  private readonly switchLocks: Uint16Array;

  constructor(
    private readonly rules: InterlockingRules,
    private readonly clock: Clock<InterlockingEvent>,
    private readonly switches: Switches,
    protected readonly detection: Detection<RouteLocking>,
    public gate?: RouteGate,
  ) {
    this.switchLocks = new Uint16Array(rules.network.junctions.length);
  }

  happen(event: InterlockingEvent): void {
    switch (event.kind) {
      case "route locked":
        if (!event.target.withdrawn) event.target.listener.locked(event.value);
        return;
      case "route released":
        this.releaseUpTo(event.target, event.value);
        break;
      case "overlap expired":
        this.releaseOverlap(event.target, event.value);
        break;
      case "section offered":
        this.offer(event.target);
    }
    this.releasing--;
  }

  /**
   * These trains stand on the track as a run starts. Where others may close up behind them, they
   * hold what they stand on, the front one first.
   */
  place(lockings: readonly RouteLocking[]): void {
    for (let left = lockings, before = Infinity; left.length < before;) {
      before = left.length;
      left = left.filter((locking) => !this.holdUnderBody(locking));
    }
  }

  /** Asks for a train's next route, and those up to the block `last`, which need no other section. */
  request(locking: RouteLocking, last = locking.requested): void {
    locking.requested = last + 1;
    locking.askedUpTo.push(last);
    locking.asked.push(this.clock.now);
    if (!locking.waitingFor && !locking.queued) this.serve(locking);
  }

  /** The requests of a train that was far back in a queue are served from now on. */
  leaveQueue(locking: RouteLocking): void {
    locking.queued = false;
    this.serve(locking);
  }

  /** A train has got on, so those that are held back on its account ask again. */
  progressed(locking: RouteLocking): void {
    const waiting = this.heldBack.takeFor(locking);
    if (waiting) for (const other of waiting) this.askAgain(other);
  }

  /** A closure, a failure, a hold or an order has begun or ended, so every train that waits asks again. */
  serveAgain(lockings: readonly RouteLocking[]): void {
    for (const locking of lockings.filter(({ waitingFor }) => waitingFor).sort(byRequest)) {
      this.stopWaiting(locking);
      this.serve(locking);
    }
  }

  /** Takes back the requests that have not been served. */
  cancelRequests(locking: RouteLocking): void {
    this.stopWaiting(locking);
    locking.asked.length = locking.askedUpTo.length = 0;
    locking.requested = locking.reserved;
    locking.barredBy = undefined;
    locking.detained = false;
    this.progressed(locking);
  }

  occupied(locking: RouteLocking, passage: number): void {
    locking.entered = passage + 1;
    locking.enteredAt = this.clock.now;
    this.progressed(locking);
  }

  /** The train's rear has left a passage. They are vacated in order. */
  vacated(locking: RouteLocking, passage: number): void {
    const { to, heldTo } = locking.routes.passages[passage];
    if (heldTo <= to) this.releaseBehind(locking, passage + 1);
  }

  /** The train's rear has passed a place up to which another may enter its section on sight. */
  drawnUp(locking: RouteLocking, section: Section, place: Metres): void {
    locking.drawnUpTo = place;
    this.offerSoon(section);
  }

  /** The train has left the simulation. */
  withdraw(locking: RouteLocking): void {
    locking.withdrawn = true;
    this.stopWaiting(locking);
    const end = this.gate ? locking.routes.passages.length : locking.held;
    // One that never had a route leaves nothing to be released.
    if (locking.held + locking.entered === 0) this.releaseUpTo(locking, end);
    else this.releaseBehind(locking, end);
  }

  /** The train has changed ends, and stands on its passages from `first` on. It starts anew with `block`. */
  turn(locking: RouteLocking, first: number, block: number): void {
    locking.reserved = block;
    this.cancelRequests(locking);
    this.releaseUpTo(locking, first);
  }

  /** The train stands at the end of `block` and no longer counts on the overlap. */
  expireOverlap(locking: RouteLocking, block: number): void {
    if (locking.overlapTimed !== undefined && locking.overlapTimed >= block) return;
    locking.overlapTimed = block;
    const event = { kind: "overlap expired", target: locking, value: block } as const;
    this.releaseAfter(this.rules.times.overlapRelease, event);
  }

  /** Lets the trains that wait for a section try again, once the present change is complete. */
  offerSoon(section: Section): void {
    if (this.stateOf(section).waiting)
      this.releaseAfter(0, { kind: "section offered", target: section });
  }

  /** In the order in which they took it. */
  holdersOf(section: Section): readonly RouteLocking[] {
    return this.states.at(section.index)?.holders ?? [];
  }

  /** Those, and then others that stand in it. */
  usersOf(section: Section): RouteLocking[] {
    return [...new Set([...this.holdersOf(section), ...this.detection.trainsIn(section)])];
  }

  /** The trains that keep a waiting train's route from being set. */
  obstructing(locking: RouteLocking): RouteLocking[] {
    const section = locking.waitingFor;
    if (!section || locking.barredBy !== undefined) return [];
    const users = this.usersOf(section);
    const others = users.filter((other) => other !== locking);
    if (others.length > 0) return others;
    const ahead = this.gate?.ahead(locking, section) ?? [];
    // A train can stand in its own way, but only by needing a switch that it still holds.
    return ahead.length > 0 ? ahead : users;
  }

  /** Whether a passage may be locked for a train. This is the rule that keeps trains apart. */
  protected isFree(passage: Passage, locking: RouteLocking): boolean {
    const { section } = passage;
    const { holders, waiting } = this.stateOf(section);
    const occupants = this.detection.trainsIn(section);
    if (holders.length + occupants.length + passage.switches.length === 0) return true;
    let alone = true;
    for (const holder of holders) alone &&= holder === locking;
    for (const occupant of occupants) alone &&= occupant === locking;
    // A switch moves only in a section that no other train has, and never under a locked route.
    for (const { junction, position } of passage.switches) {
      const movable =
        alone && this.switchLocks[junction.index] === 0 && !this.bars.failureOf(junction);
      if (!movable && this.switches.position(junction) !== position) return false;
    }
    if (alone) return true;
    const users = { holders, occupants, waiting: waiting ?? [] };
    return (this.byReports(section) ? mayFollow : mayShareOnSight)(passage, locking, users);
  }

  private byReports(section: Section): boolean {
    return separationIn(this.rules, section) !== "fixed";
  }

  private stateOf(section: Section): SectionState {
    return this.states.at(section.index) ?? this.states.set(section.index, new SectionState());
  }

  /** Routes are reserved in order, each as a whole, and then set independently of each other. */
  private serve(locking: RouteLocking): void {
    while (locking.reserved < locking.requested) {
      const end = locking.routes.blocks[locking.reserved].passages;
      locking.givesWay = false;
      const bar = this.bars.before(locking, this.switches);
      let obstacle = bar?.section;
      for (let i = locking.held; i < end && !obstacle; i++) obstacle = this.obstacleTo(locking, i);
      locking.waitingFor = obstacle ?? this.askGate(locking);
      if (locking.waitingFor) {
        this.refuse(locking, locking.waitingFor, bar?.name);
        return;
      }
      locking.barredBy = undefined;
      locking.detained = false;
      this.reserve(locking);
    }
  }

  /** A train that is barred is in no section's line, where it would keep those that are not from following. */
  private refuse(locking: RouteLocking, section: Section, bar: string | undefined): void {
    const anew = locking.refusedBlock !== locking.reserved || locking.barredBy !== bar;
    const wasDetained = locking.detained;
    locking.refusedBlock = locking.reserved;
    locking.barredBy = bar;
    if (bar === undefined) (this.stateOf(section).waiting ??= []).push(locking);
    locking.detained =
      bar !== undefined ||
      (this.bars.detains &&
        this.obstructing(locking).some((other) => other.detained || other.heldBy !== undefined));
    locking.listener.refused(section, anew);
    if ((locking.detained && !wasDetained) || (anew && this.gate?.heedsRefusalOf(locking)))
      this.progressed(locking);
  }

  private askGate(locking: RouteLocking): Section | undefined {
    const { gate } = this;
    if (!gate) return undefined;
    const section = gate.obstacleTo(locking);
    if (section) this.heldBack.add(locking, gate.restsOn(locking, section));
    for (const other of gate.movedUp(!section)) if (other !== locking) this.askAgain(other);
    return section;
  }

  /** The section that a train must wait for before it can have one of its passages. */
  private obstacleTo(locking: RouteLocking, index: number): Section | undefined {
    const own = locking.routes.passages;
    const behind = index > locking.released ? own[index - 1].section : undefined;
    // A follower that took track beyond its leader would shut the leader in.
    if (behind && this.byReports(behind)) {
      for (const leader of this.stateOf(behind).holders) {
        if (leader === locking) break;
        const { passages } = leader.routes;
        const endsHere =
          leader.held < passages.length && passages[leader.held - 1].section === behind;
        if (endsHere && !this.retakeOverlap(leader)) return behind;
      }
    }
    return this.isFree(own[index], locking) ? undefined : own[index].section;
  }

  private reserve(locking: RouteLocking): void {
    const { passages, blocks } = locking.routes;
    const block = blocks[locking.askedUpTo.shift() ?? locking.reserved];
    locking.reserved = block.index + 1;
    const first = Math.max(locking.held - 1, 0);
    locking.asked.shift();
    const setting = locking.held < block.passages ? this.rules.times.routeSetting : 0;
    locking.lockedAt = Math.max(locking.lockedAt, this.take(locking, block.passages) + setting);
    const event = { kind: "route locked", target: locking, value: block } as const;
    this.clock.at(locking.lockedAt, TRACKSIDE_PRIORITY, event);
    // Trains that waited for this one to go first may now follow.
    for (let i = first; i < locking.held; i++)
      if (this.byReports(passages[i].section)) this.offerSoon(passages[i].section);
  }

  /** Gives a train its passages before `end`. Returns when their switches will lie right. */
  private take(locking: RouteLocking, end: number): Seconds {
    let ready = this.clock.now;
    while (locking.held < end) {
      const passage = locking.routes.passages[locking.held];
      this.stateOf(passage.section).holders.push(locking);
      for (const setting of passage.switches) {
        this.switchLocks[setting.junction.index]++;
        if (this.switches.position(setting.junction) === setting.position) continue;
        ready = this.clock.now + this.rules.times.pointThrow;
        this.switches.throw(setting, ready);
      }
      locking.listener.taken(locking.held++);
    }
    this.progressed(locking);
    return ready;
  }

  /** An overlap that has expired is locked again for the sake of a train that is closing up. */
  private retakeOverlap(leader: RouteLocking): boolean {
    const { passages, blocks } = leader.routes;
    const end = leader.reserved > 0 && !leader.withdrawn ? blocks[leader.reserved - 1].passages : 0;
    const overlap = passages.slice(leader.held, end);
    if (overlap.some(({ section }) => this.gate?.ahead(leader, section).length)) return false;
    if (overlap.length === 0 || !overlap.every((passage) => this.isFree(passage, leader)))
      return false;
    leader.lockedAt = Math.max(leader.lockedAt, this.take(leader, end));
    return true;
  }

  private holdUnderBody(locking: RouteLocking): boolean {
    const body = locking.routes.passages.filter(({ from }) => from < -JUST_BEYOND);
    if (!body.some(({ section }) => this.byReports(section))) return true;
    const free = body.every((passage) => {
      const { section, switches } = passage;
      const { holders } = this.stateOf(section);
      const standsBehind = (other: RouteLocking): boolean =>
        (offsetAlong(passage, other.passageIn(section)) ?? 0) < 0;
      const lieRight = switches.every((s) => this.switches.position(s.junction) === s.position);
      return (
        (holders.length === 0 || (lieRight && runSameWay(passage, holders))) &&
        this.detection
          .trainsIn(section)
          .every((other) => other === locking || holders.includes(other) || standsBehind(other))
      );
    });
    if (free) locking.lockedAt = this.take(locking, body.length);
    return free;
  }

  /** It comes after all else that the trackside does at this moment, which may change its case again. */
  askAgain({ waitingFor: target }: RouteLocking): void {
    if (!target) return;
    this.releasing++;
    this.clock.at(this.clock.now, TRACKSIDE_PRIORITY + 1, { kind: "section offered", target });
  }

  private stopWaiting(locking: RouteLocking): void {
    if (locking.waitingFor) removeFirst(this.stateOf(locking.waitingFor).waiting ?? [], locking);
    locking.waitingFor = undefined;
    locking.givesWay = false;
  }

  private releaseBehind(locking: RouteLocking, end: number): void {
    const event = { kind: "route released", target: locking, value: end } as const;
    this.releaseAfter(this.rules.times.routeRelease, event);
  }

  private releaseAfter(delay: Seconds, event: InterlockingEvent): void {
    this.releasing++;
    this.clock.at(this.clock.now + delay, TRACKSIDE_PRIORITY, event);
  }

  private releaseUpTo(locking: RouteLocking, end: number): void {
    while (locking.released < end) {
      const index = locking.released++;
      const passage = locking.routes.passages[index];
      // A train that overran its authority can clear a passage that was never locked for it.
      if (index < locking.held) this.unlock(passage, locking);
      else locking.held = locking.released;
      locking.listener.released(index);
      this.gate?.released(locking, index);
      this.offer(passage.section);
    }
    this.progressed(locking);
  }

  private releaseOverlap(locking: RouteLocking, block: number): void {
    if (locking.reserved !== block + 1) return;
    const { blocks, passages } = locking.routes;
    const keep = Math.max(blocks[block].passagesToDangerPoint, locking.released);
    const freed = passages.slice(keep, locking.held);
    // An overlap that a follower has been promised too is kept, or the two would change places.
    const promised = ({ section }: Passage): boolean =>
      this.byReports(section) && this.stateOf(section).holders.length > 1;
    if (freed.some(promised)) return;
    while (locking.held > keep) {
      this.unlock(passages[--locking.held], locking);
      locking.listener.givenUp(locking.held);
    }
    for (const { section } of freed) this.offer(section);
    this.progressed(locking);
  }

  private unlock(passage: Passage, locking: RouteLocking): void {
    removeFirst(this.stateOf(passage.section).holders, locking);
    for (const { junction } of passage.switches) this.switchLocks[junction.index]--;
  }

  private offer(section: Section): void {
    const state = this.stateOf(section);
    const { waiting } = state;
    if (!waiting) return;
    state.waiting = undefined;
    if (waiting.length > 1) waiting.sort(byRequest);
    for (const locking of waiting) {
      locking.waitingFor = undefined;
      this.serve(locking);
    }
  }
}

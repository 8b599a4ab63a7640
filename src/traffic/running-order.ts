// Deadlock avoidance, by an order of the trains at every section.
//
// Every section has a queue of the trains that will use it, and a train waits for those before it.
// The queues are kept so that this waiting has no cycle. Then some train can always move, and in the
// end all can. The queues are the precedences of an alternative graph: Mascis and Pacciarelli,
// "Job-shop scheduling with blocking and no-wait constraints", EJOR 143 (2002) 498–517.
import type { Section } from "../infrastructure/sections.js";
import { SparseTable } from "../kernel/sparse-table.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";

/** What a train leaves clear for others while it waits at each of its markers. */
export interface Clearances {
  /** By passage: the block that the train must have to be sure of clearing it. */
  readonly clearedWith: readonly number[];
  /** By block: whether its overlap is sure to be released while the train waits at its end. */
  readonly timesOut: readonly boolean[];
  /** By passage: whether the train never waits with it locked, but as such an overlap. */
  readonly runsThrough: readonly boolean[];
}

/** A train as the running order knows it. Only the running order writes the fields. */
export class OrderedTrain {
  /** By passage. */
  readonly places: QueuePlace<this>[] = [];
  // For `canReach`: in the search numbered `trial`, it can have its passages before `reached`.
  trial = 0;
  reached = 0;
  waiting = false;
  /** Whether its overlap is being looked at, and the last search that counted on one. */
  borrowing = false;
  borrowedIn = 0;

  constructor(
    readonly locking: RouteLocking,
    public clearances: Clearances,
  ) {}
}

/** One train's place in the queue for one section. */
export class QueuePlace<Train> {
  before: QueuePlace<Train> | undefined = undefined;
  after: QueuePlace<Train> | undefined = undefined;
  /** The number of the last promotion in which another train was put before it. */
  passedIn = 0;

  constructor(
    readonly train: Train,
    readonly passage: number,
    readonly section: Section,
  ) {}
}

/** Whether `train` may be put before `other`. */
export type MayPass<Train> = (train: Train, other: QueuePlace<Train>) => boolean;

function has({ train: { locking }, passage }: QueuePlace<OrderedTrain>): boolean {
  return passage < locking.held || passage < locking.entered;
}

/** Whether `other` comes from the same section as `place`, and is to have that one first as well. */
function leads(other: QueuePlace<OrderedTrain>, place: QueuePlace<OrderedTrain>): boolean {
  if (other.passage === 0 || place.passage === 0) return false;
  const theirs = other.train.places[other.passage - 1];
  let each = place.train.places[place.passage - 1].before;
  while (each && each !== theirs) each = each.before;
  return each !== undefined;
}

export class RunningOrder<Train extends OrderedTrain> {
  /** Since `forget`: the trains that promotions have looked at, and those that they have moved up. */
  readonly consulted: Train[] = [];
  readonly movedUp: Train[] = [];
  /** By section. */
  private readonly last = new SparseTable<QueuePlace<Train>>();
  private promotion = 0;
  private trial = 0;
  /** The moves of the present promotion: who has passed whom. */
  private readonly moves: (readonly [QueuePlace<Train>, QueuePlace<Train>])[] = [];
  /** How often a move has taken from a train what a trial had given it. */
  private setbacks = 0;

  /** With `lendsOverlaps`, an overlap that times out need not wait for trains that only run through it. */
  constructor(private readonly lendsOverlaps = false) {}

  forget(): void {
    if (this.consulted.length > 0) this.consulted.length = this.movedUp.length = 0;
  }

  queueAt(section: Section): QueuePlace<Train>[] {
    const queue: QueuePlace<Train>[] = [];
    for (let place = this.last.at(section.index); place; place = place.before) queue.push(place);
    return queue.reverse();
  }

  /** A train that comes last everywhere can get through when all others have. */
  append(train: Train, first = 0): void {
    const { last } = this;
    const { passages } = train.locking.routes;
    train.places.length = first;
    for (let passage = first; passage < passages.length; passage++) {
      const { section } = passages[passage];
      const place = new QueuePlace(train, passage, section);
      train.places.push(place);
      this.link(place, last.at(section.index), undefined);
    }
  }

  /**
   * The train's routes have changed from its first passage that is not locked. It joins the end of
   * the new queues, and passes whom it must, and those that it is to stay `before`. Changes nothing, and returns false, if that would lock
   * trains in.
   */
  replaceTail(
    train: Train,
    may: MayPass<Train>,
    before: readonly { section: Section; others: readonly Train[] }[] = [],
  ): boolean {
    const { held, entered } = train.locking;
    const first = Math.max(held, entered);
    const old = train.places.slice(first).map((place) => {
      const { before, after } = place;
      this.unlink(place);
      return { place, before, after };
    });
    this.append(train, first);
    this.promotion++;
    const inOrder = before.every(({ section, others }) => {
      const place = train.places.slice(first).find((each) => each.section === section);
      return !place || this.passAll(train, place.passage, place.passage + 1, others, may);
    });
    const locked = train.places.slice(train.locking.released, first);
    if (this.conclude(inOrder && this.mend(may, locked.at(-1)))) return true;
    for (const place of train.places.splice(first)) this.unlink(place);
    train.places.push(...old.map(({ place }) => place));
    for (const { place, before, after } of old.reverse()) this.link(place, before, after);
    return false;
  }

  remove(train: Train, passage: number): void {
    this.unlink(train.places[passage]);
  }

  /** The trains that are to have a passage's section before `train`, and do not have it yet. */
  ahead(train: Train, passage: number): Train[] {
    const trains: Train[] = [];
    for (let place = train.places[passage].before; place; place = place.before)
      if (place.train !== train && !has(place)) trains.push(place.train);
    return trains;
  }

  /** The first passage that a train has no right to run over yet. It may hold it, as an overlap. */
  firstOpen(train: Train): number {
    const { routes, reserved, held, released } = train.locking;
    if (!this.timesOut(train, reserved - 1)) return held;
    return Math.max(Math.min(routes.blocks[reserved - 1].passagesToDangerPoint, held), released);
  }

  /** The places before a train's at the overlap of its next block. Undefined unless it can have that first. */
  lendersOf(train: Train, passage: number): QueuePlace<Train>[] | undefined {
    const { routes, reserved } = train.locking;
    if (!this.timesOut(train, reserved) || passage < routes.blocks[reserved].passagesToDangerPoint)
      return undefined;
    const lenders: QueuePlace<Train>[] = [];
    for (let place = train.places[passage].before; place; place = place.before) {
      if (place.train === train) continue;
      if (!place.train.clearances.runsThrough[place.passage]) return undefined;
      lenders.push(place);
    }
    return lenders;
  }

  /** Puts a train first at a section that it already stands on, even if that closes a cycle. */
  force(train: Train, passage: number): void {
    const place = train.places[passage];
    while (place.before) this.swap(place.before, place);
  }

  /**
   * Puts `train` before `others` on its passages from `first` up to `end`, and mends the order
   * further on. Changes nothing, and returns false, if that would lock trains in.
   */
  promote(
    train: Train,
    first: number,
    end: number,
    others: readonly Train[],
    may: MayPass<Train>,
  ): boolean {
    this.promotion++;
    return this.conclude(this.passAll(train, first, end, others, may) && this.mend(may));
  }

  /** Keeps the moves of the present promotion if it is `done`, and else takes them back. */
  private conclude(done: boolean): boolean {
    for (let move; (move = this.moves.pop());) {
      if (done) this.movedUp.push(move[0].train);
      else this.swap(...move);
    }
    return done;
  }

  private passAll(
    train: Train,
    first: number,
    end: number,
    others: readonly Train[],
    may: MayPass<Train>,
  ): boolean {
    const foremost = (passage: number): QueuePlace<Train> | undefined => {
      let found: QueuePlace<Train> | undefined;
      for (
        let place = train.places[passage].before;
        place && place.train !== train;
        place = place.before
      )
        if (others.includes(place.train)) found = place;
      return found;
    };
    // Trains change places only where their paths part.
    let passage = first;
    while (passage > train.locking.released && foremost(passage - 1)) passage--;
    for (; passage < end; passage++) {
      const [place, goal] = [train.places[passage], foremost(passage)];
      while (goal && place.before && place.after !== goal)
        if (!this.pass(place, place.before, may)) return false;
    }
    return true;
  }

  /**
   * Any new cycle goes through a train that has passed another, before it has cleared that section,
   * or through a rerouted one before it has cleared the last section that is locked for it.
   */
  private mend(may: MayPass<Train>, lastLocked?: QueuePlace<Train>): boolean {
    for (let before = -1; before < this.setbacks;) {
      before = this.setbacks;
      this.trial++;
      if (lastLocked && !this.clears(lastLocked, may)) return false;
      for (const [{ train, passage }] of this.moves)
        if (!this.canReach(train, train.clearances.clearedWith[passage], may)) return false;
    }
    return true;
  }

  /**
   * Whether a train could get to the end of a block, if every train before it in a queue first ran
   * far enough to clear that section. This is a depth-first search, and meeting a train that is
   * already `waiting` closes a cycle. With `may`, the train passes the one before it to break such a
   * cycle; if it may not, that one must pass others to get out of its way.
   */
  private canReach(train: Train, block: number, may: MayPass<Train> | undefined): boolean {
    const { locking } = train;
    if (train.trial !== this.trial) {
      train.trial = this.trial;
      train.reached = locking.released;
      this.consulted.push(train);
    }
    const { passages, passagesToDangerPoint } = locking.routes.blocks[block];
    const borrows = this.timesOut(train, block);
    let end = passages;
    // An overlap that was given up is taken again only with the next block.
    if (block < locking.reserved)
      end = Math.min(borrows ? passagesToDangerPoint : end, locking.held);
    if (train.reached >= end) return true;
    if (borrows && end > passagesToDangerPoint) {
      const there = this.getsTo(train, passagesToDangerPoint, may);
      if (!there || this.canBorrow(train, end)) return there;
    }
    return this.getsTo(train, end, may);
  }

  private getsTo(train: Train, end: number, may: MayPass<Train> | undefined): boolean {
    if (train.reached >= end) return true;
    if (train.waiting) return false;
    train.waiting = true;
    while (train.reached < end) {
      const place = train.places[train.reached];
      let { before } = place;
      // A train that will never run over the section does not wait for those before it, so this one must.
      while (before && this.neverRunsOver(before) && this.clears(before, undefined))
        before = before.before;
      if (!before || before.train === train || this.clears(before, undefined)) train.reached++;
      else if (!may) break;
      else if (!leads(before, place) && this.pass(place, place.before ?? before, may)) continue;
      else if (!this.clears(before, may)) break;
    }
    train.waiting = false;
    return train.reached >= end;
  }

  /** An overlap at the end of a path, or where the train changes ends, that was given up or may be borrowed. */
  private neverRunsOver({ train, passage }: QueuePlace<Train>): boolean {
    const { routes, held, reserved } = train.locking;
    const block = train.clearances.clearedWith[passage];
    if (passage >= held && block < reserved) return true;
    return this.timesOut(train, block) && passage >= routes.blocks[block].passagesToDangerPoint;
  }

  private timesOut({ clearances }: Train, block: number): boolean {
    return this.lendsOverlaps && block >= 0 && clearances.timesOut[block];
  }

  /** Whether all who would stand on a train's overlap before it, up to the passage `end`, can get off. */
  private canBorrow(train: Train, end: number): boolean {
    if (train.borrowing) return false;
    const { waiting } = train;
    train.borrowing = train.waiting = true;
    let free = true;
    for (let passage = train.reached; passage < end; passage++) {
      for (let place = train.places[passage].before; place && free; place = place.before)
        if (place.train !== train && !place.train.clearances.runsThrough[place.passage])
          free = this.clears(place, undefined);
    }
    train.borrowing = false;
    train.waiting = waiting;
    if (free) train.borrowedIn = this.trial;
    return free;
  }

  private clears({ train, passage }: QueuePlace<Train>, may: MayPass<Train> | undefined): boolean {
    return this.canReach(train, train.clearances.clearedWith[passage], may);
  }

  private pass(place: QueuePlace<Train>, other: QueuePlace<Train>, may: MayPass<Train>): boolean {
    this.consulted.push(other.train);
    // One that has been passed stays back, or two trains could change places for ever.
    if (place.passedIn === this.promotion || has(other) || !may(place.train, other)) return false;
    other.passedIn = this.promotion;
    this.swap(other, place);
    this.moves.push([place, other]);
    if (other.train.trial === this.trial && other.train.reached > other.passage) {
      other.train.reached = other.passage;
      this.setbacks++;
    } else if (other.train.borrowedIn === this.trial) this.setbacks++;
    return true;
  }

  /** `second` is next after `first`, and comes before it. */
  private swap(first: QueuePlace<Train>, second: QueuePlace<Train>): void {
    this.unlink(second);
    this.link(second, first.before, first);
  }

  private link(
    place: QueuePlace<Train>,
    before?: QueuePlace<Train>,
    after?: QueuePlace<Train>,
  ): void {
    place.before = before;
    place.after = after;
    if (before) before.after = place;
    if (after) after.before = place;
    else this.last.set(place.section.index, place);
  }

  private unlink(place: QueuePlace<Train>): void {
    const { before, after, section } = place;
    if (before) before.after = after;
    if (after) after.before = before;
    else if (this.last.at(section.index) === place) this.last.set(section.index, before);
    place.before = place.after = undefined;
  }
}

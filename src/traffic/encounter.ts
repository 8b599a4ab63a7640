// Two trains on the track that their paths share without a break. One has to wait until the other has
// left each section that it would have asked for sooner: their blocking-time stairways are pushed apart.
import { offsetAlong } from "../infrastructure/following.js";
import { clamp, type Seconds } from "../kernel/units.js";
import type { Prediction } from "./prediction.js";

/**
 * Who goes first: the train that asks first, unless one of higher priority could be there within `lookAhead`,
 * or under "least delay" the one for which the other loses less.
 */
export type Precedence = { readonly lookAhead: Seconds } | "least delay";

/** A route that comes this late costs a train next to nothing, since it is asked for before the train must brake. */
const GRACE: Seconds = 25;

/** The wait of trains that would block each other for good. */
const FOR_EVER: Seconds = 1e5;

/** Track that two trains share later than this after they first meet has no bearing yet. */
const HORIZON: Seconds = 1800;

/** Paths that part for no more sections than this may leave no room to stand between. */
const SHORT_GAP = 4;

/** No prediction of a request is better than this. */
const CLOSE_CALL: Seconds = 15;

/** How far off its times a train is at least, in a plan that is too crowded to be kept. */
const IN_A_CROWD: Seconds = 300;

/** What a meeting on a plain line costs, in running times of that line: the trains behind wait too. */
const KNOCK_ON = 2;

/** How much more a second counts for each step of priority, and for how many steps. */
const PER_PRIORITY = 1.25;
const MOST_STEPS = 20;

/** What a way that has not been looked for yet is taken to cost a train that stops there, and one that does not. */
const OTHER_PLATFORM: Seconds = 20;
const THROUGH_LOOP: Seconds = 90;

/** Who is first where two trains come together, and how long each waits. A wait below 0 is time to spare. */
export interface Waits {
  readonly goesFirst: boolean;
  readonly own: Seconds;
  readonly theirs: Seconds;
}

/** A wait whose length is uncertain: the mean of its positive part under Laplace errors. */
function expected(wait: Seconds, spread: Seconds): Seconds {
  return Math.max(wait, 0) + (spread > 0 ? (spread / 2) * Math.exp(-Math.abs(wait) / spread) : 0);
}

/** Whether a train can stand clear of both of two of its passages, between them. */
function fitsBetween({ nominal }: Prediction, behind: number, ahead: number): boolean {
  return nominal.routes.blocks[nominal.clearedWith[behind]].passagesToDangerPoint <= ahead;
}

/** How long `second` must wait at its passage for `first` to leave the same section. */
function lag(
  first: Prediction,
  own: number,
  second: Prediction,
  theirs: number,
  follows: boolean,
): Seconds {
  if (theirs < second.holding.held && !follows) return own < first.holding.held ? 0 : FOR_EVER;
  const entersBehind = follows && own > 0 && first.nominal.shared[own];
  return first.freed(entersBehind ? own - 1 : own) - second.asked(theirs) - GRACE;
}

export class Encounter {
  /** The passages of the two trains through the same sections, in the order of the first's path. */
  private readonly own: number[];
  private readonly theirs: number[];
  /** 1 if the other train runs the same way, and −1 if it does not. */
  private readonly step: number;
  /** What a second of the other train counts for. */
  readonly weight: number;
  /** By shared section: how long each must wait if the other goes first. */
  private readonly ownLags: Seconds[] = [];
  private readonly theirLags: Seconds[] = [];

  constructor(
    readonly train: Prediction,
    passage: number,
    readonly other: Prediction,
    theirs: number,
  ) {
    const [a, b] = [train.nominal.routes.passages, other.nominal.routes.passages];
    const sameWay =
      offsetAlong(a[passage], b[theirs]) !== undefined ||
      [-1, 1].some((by) => a[passage + by] && a[passage + by].section === b[theirs + by]?.section);
    this.step = sameWay ? 1 : -1;
    this.weight = PER_PRIORITY ** clamp(other.priority - train.priority, -MOST_STEPS, MOST_STEPS);
    this.own = [passage];
    this.theirs = [theirs];
    while (this.extend(-1));
    this.own.reverse();
    this.theirs.reverse();
    const latest = train.asked(passage) + HORIZON;
    while (train.asked(this.last) < latest && this.extend(1));
    this.own.forEach((own, i) => {
      this.ownLags.push(lag(other, this.theirs[i], train, own, sameWay));
      this.theirLags.push(lag(train, own, other, this.theirs[i], sameWay));
    });
  }

  /** The train's first and last passage in it. */
  get first(): number {
    return this.own[0];
  }

  get last(): number {
    return this.own[this.own.length - 1];
  }

  get otherName(): string {
    return this.other.nameAt(this.theirs[0]);
  }

  get opposed(): boolean {
    return this.step < 0;
  }

  /** Whether either may still go first. */
  get isOpen(): boolean {
    return this.ordersOn(0, this.own.length, 0).length > 1;
  }

  /** How much later the train could go first without holding the other up. */
  get slack(): Seconds {
    return -greatest(this.theirLags, 0, this.own.length);
  }

  /** How far they are from being in each other's way. The deeper they are in it, the further below 0. */
  get distance(): Seconds {
    return Math.max(this.slack, -greatest(this.ownLags, 0, this.own.length));
  }

  /** The encounter between the other trains of this one and of `second`, if the train meets both in one section. */
  with(second: Encounter): Encounter | undefined {
    const index = this.own.findIndex((passage) => second.own.includes(passage));
    if (index < 0) return undefined;
    const theirs = second.theirs[second.own.indexOf(this.own[index])];
    return new Encounter(this.other, this.theirs[index], second.other, theirs);
  }

  /** The least that they lose if the train goes first, or if it does not. Undefined if that can no longer be. */
  waitsIf(goesFirst: boolean): Waits | undefined {
    const { length } = this.own;
    const possible = this.ordersOn(0, length, 0).includes(goesFirst);
    return possible ? this.leastDelay(0, length, 0, [goesFirst]) : undefined;
  }

  /** The least that they lose, by their priorities, if the train comes so much `later` against the other. */
  leastLossIf(later: Seconds): Seconds {
    return this.lossOf(this.leastDelay(0, this.own.length, later), later);
  }

  /**
   * The time that the two lose, with the other's weighed by its priority. The train may be taken to
   * keep clear of its passages from `first` up to `end`, where the two can then change places.
   */
  cost(precedence: Precedence, first = Infinity, end = Infinity): Seconds {
    if (precedence === "least delay") return this.costIf(precedence, first, end, 0);
    // Where the two ask at about the same moment, either may be first.
    const doubt = CLOSE_CALL + (this.train.spread + this.other.spread) / 2;
    const [late, early] = [doubt, -doubt].map((by) => this.costIf(precedence, first, end, by));
    return (late + early) / 2 + this.riskOfMeeting(first, end);
  }

  /**
   * In a crowded plan, opposing trains can meet on any plain line that they share, and not
   * only where they are predicted to. The longer the line, the likelier that is and the more it costs.
   */
  private riskOfMeeting(first: number, end: number): Seconds {
    const { own, train } = this;
    if (!this.opposed || !train.crowded) return 0;
    const spread = IN_A_CROWD + train.spread + this.other.spread;
    const { entered, routes } = train.nominal;
    let [risk, running, gap] = [0, 0, Infinity];
    own.forEach((passage, i) => {
      const plain = routes.passages[passage].junctions.length === 0;
      if (plain && (passage < first || passage >= end) && passage + 1 < train.length) {
        running += entered.times[passage + 1] - entered.times[passage];
        gap = Math.min(gap, -Math.min(this.ownLags[i], this.theirLags[i], 0));
      }
      if (plain && i + 1 < own.length) return;
      const chance = Math.min(running / IN_A_CROWD, 1) * Math.exp(-gap / spread);
      risk += chance * running * KNOCK_ON;
      [running, gap] = [0, Infinity];
    });
    return risk;
  }

  /** The train asks so much `later` than predicted, as far as that decides who goes first. */
  private costIf(precedence: Precedence, first: number, end: number, later: Seconds): Seconds {
    const parts = [0, this.countBefore(first), this.countBefore(end), this.own.length];
    let [ownWait, theirWait] = [-Infinity, -Infinity];
    for (let i = 0; i < parts.length; i += 2) {
      const [from, to] = [parts[i], parts[i + 1]];
      if (from >= to) continue;
      // What a train has lost before, it brings along. An opposing train comes from the far end.
      const [ownLate, theirLate] = [
        Math.max(ownWait, 0),
        this.opposed ? 0 : Math.max(theirWait, 0),
      ];
      const waits =
        precedence === "least delay"
          ? this.leastDelay(from, to, ownLate - theirLate)
          : this.inOrder(
              from,
              to,
              this.asksFirst(from, to, precedence.lookAhead, later + ownLate - theirLate),
            );
      ownWait = Math.max(ownWait, waits.own + theirLate);
      theirWait = Math.max(theirWait, waits.theirs + ownLate);
    }
    const spread = this.train.spread + this.other.spread;
    return expected(ownWait, spread) + this.weight * expected(theirWait, spread);
  }

  private countBefore(passage: number): number {
    const index = this.own.findIndex((own) => own >= passage);
    return index < 0 ? this.own.length : index;
  }

  /** On the shared sections from `from` up to `to`. */
  private inOrder(from: number, to: number, goesFirst: boolean): Waits {
    return goesFirst
      ? { goesFirst, own: -Infinity, theirs: greatest(this.theirLags, from, to) }
      : { goesFirst, own: greatest(this.ownLags, from, to), theirs: -Infinity };
  }

  /** By how many of those sections the train is further on than the other, which cannot then pass it. */
  private leadOn(from: number, to: number): number {
    const { train, other, own, theirs } = this;
    const theirEntry = theirs[this.opposed ? to - 1 : from];
    return (
      Math.max(train.holding.held - own[from], 0) - Math.max(other.holding.held - theirEntry, 0)
    );
  }

  /** The train reaches those sections so much `later` than predicted, against the other. */
  private asksFirst(from: number, to: number, lookAhead: Seconds, later: Seconds): boolean {
    const { train, other } = this;
    const lead = this.leadOn(from, to);
    if (lead !== 0) return lead > 0;
    const [entry, theirEntry] = [this.own[from], this.theirs[this.opposed ? to - 1 : from]];
    const [asks, theyAsk] = [train.asked(entry) + later, other.asked(theirEntry)];
    if (entry < train.holding.held || train.priority === other.priority) return asks <= theyAsk;
    return train.priority > other.priority
      ? Math.min(asks, train.heeded(entry, lookAhead) + later) <= theyAsk
      : asks <= Math.min(theyAsk, other.heeded(theirEntry, lookAhead));
  }

  private ordersOn(from: number, to: number, later: Seconds): boolean[] {
    const settled = this.leadOn(from, to) !== 0 || this.own[from] < this.train.holding.held;
    return settled ? [this.asksFirst(from, to, 0, later)] : [true, false];
  }

  private leastDelay(
    from: number,
    to: number,
    later: Seconds,
    orders = this.ordersOn(from, to, later),
  ): Waits {
    const lossOf = (waits: Waits): Seconds => this.lossOf(waits, later);
    let best = this.inOrder(from, to, orders[0]);
    for (const goesFirst of orders) {
      const options = [this.inOrder(from, to, goesFirst)];
      if (lossOf(options[0]) > 0) options.push(...this.changingPlaces(from, to, goesFirst));
      for (const waits of options) if (lossOf(waits) < lossOf(best)) best = waits;
    }
    return best;
  }

  private lossOf({ own, theirs }: Waits, later: Seconds): Seconds {
    return Math.max(own - later, 0) + this.weight * Math.max(theirs + later, 0);
  }

  /** The one that goes first may yet be sent into a loop, to be overtaken or crossed there. */
  private changingPlaces(from: number, to: number, goesFirst: boolean): Waits[] {
    const { opposed } = this;
    if (opposed && !goesFirst) return [];
    const [leader, passages] = goesFirst ? [this.train, this.own] : [this.other, this.theirs];
    const [leaderLags, followerLags] = goesFirst
      ? [this.ownLags, this.theirLags]
      : [this.theirLags, this.ownLags];
    return leader.nominal.bypasses.flatMap((bypass) => {
      const parts = passages.indexOf(bypass.first);
      if (bypass.from <= leader.openBeyond || parts <= from || parts >= to) return [];
      const follower = greatest(followerLags, from, parts);
      const joins = Math.min(parts + bypass.end - bypass.first, to);
      const waits = greatest(leaderLags, joins, to) + (opposed ? 0 : Math.max(follower, 0));
      const own = Math.max(waits, 0) + (leader.standsIn(bypass) ? OTHER_PLATFORM : THROUGH_LOOP);
      return goesFirst
        ? { goesFirst, own, theirs: follower }
        : { goesFirst, own: follower, theirs: own };
    });
  }

  /** Adds the next shared section `by` one passage of the train's path. Returns whether there is one. */
  private extend(by: number): boolean {
    const { train, other, own, theirs } = this;
    const [a, b] = [train.nominal.routes.passages, other.nominal.routes.passages];
    const [from, theirFrom] = [own[own.length - 1], theirs[theirs.length - 1]];
    for (let gap = 0; gap <= SHORT_GAP; gap++) {
      const p = from + by * (gap + 1);
      if (p < train.holding.released || p >= train.length) return false;
      for (let theirGap = 0; theirGap <= SHORT_GAP; theirGap++) {
        const q = theirFrom + by * this.step * (theirGap + 1);
        if (q < other.holding.released || q >= other.length) break;
        if (a[p].section !== b[q].section) continue;
        const room =
          gap + theirGap > 0 &&
          (fitsBetween(train, Math.min(from, p), Math.max(from, p)) ||
            fitsBetween(other, Math.min(theirFrom, q), Math.max(theirFrom, q)));
        if (room) return false;
        own.push(p);
        theirs.push(q);
        return true;
      }
    }
    return false;
  }
}

function greatest(values: readonly number[], from: number, to: number): number {
  let most = -Infinity;
  for (let i = from; i < to; i++) most = Math.max(most, values[i]);
  return most;
}

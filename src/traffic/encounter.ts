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

/** The wait of trains that would block each other for good. */
const FOR_EVER: Seconds = 1e5;

/** Track that two trains share later than this after they first meet has no bearing yet. */
const HORIZON: Seconds = 3600;

/** Paths that part for no more sections than this may leave no room to stand between. */
const SHORT_GAP = 4;

/** No prediction of a request is better than this. */
const CLOSE_CALL: Seconds = 15;

/** How much more a second counts for each step of priority, and for how many steps. */
const PER_PRIORITY = 1.5;
const MOST_STEPS = 6;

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
  return first.freed(entersBehind ? own - 1 : own) - second.asked(theirs);
}

export class Encounter {
  /** The passages of the two trains through the same sections, in the order of the first's path. */
  private readonly own: number[];
  private readonly theirs: number[];
  /** 1 if the other train runs the same way, and −1 if it does not. */
  private readonly step: number;
  /** What a second of the other train counts for. */
  private readonly weight: number;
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

  /** Whether the two lose less, by their priorities, if the other train goes first. */
  get favoursOther(): boolean {
    return !this.goesFirst(0, this.own.length, "least delay", 0);
  }

  /**
   * The time that the two lose, with the other's weighed by its priority. The train may be taken to
   * keep clear of its passages from `first` up to `end`, where the two can then change places.
   */
  cost(precedence: Precedence, first = Infinity, end = Infinity): Seconds {
    if (precedence === "least delay") return this.costIf(precedence, first, end, 0);
    // Where the two ask at about the same moment, either may be first.
    const doubt = CLOSE_CALL + (this.train.spread + this.other.spread) / 2;
    return (
      (this.costIf(precedence, first, end, doubt) + this.costIf(precedence, first, end, -doubt)) / 2
    );
  }

  /** The train asks so much `later` than predicted, as far as that decides who goes first. */
  private costIf(precedence: Precedence, first: number, end: number, later: Seconds): Seconds {
    const { own } = this;
    const parts = [0, this.countBefore(first), this.countBefore(end), own.length];
    let [ownWait, theirWait] = [-Infinity, -Infinity];
    for (let i = 0; i < parts.length; i += 2) {
      const [from, to] = [parts[i], parts[i + 1]];
      if (from >= to) continue;
      // What a train has lost before, it brings along. An opposing train comes from the far end.
      const [ownLate, theirLate] = [
        Math.max(ownWait, 0),
        this.opposed ? 0 : Math.max(theirWait, 0),
      ];
      if (this.goesFirst(from, to, precedence, later + ownLate - theirLate))
        theirWait = Math.max(theirWait, greatest(this.theirLags, from, to) + ownLate);
      else ownWait = Math.max(ownWait, greatest(this.ownLags, from, to) + theirLate);
    }
    const spread = this.train.spread + this.other.spread;
    return expected(ownWait, spread) + this.weight * expected(theirWait, spread);
  }

  private countBefore(passage: number): number {
    const index = this.own.findIndex((own) => own >= passage);
    return index < 0 ? this.own.length : index;
  }

  /** On the shared sections from `from` up to `to`, which the train reaches so much `later` than the other. */
  private goesFirst(from: number, to: number, precedence: Precedence, later: Seconds): boolean {
    const { train, other, own, theirs } = this;
    const [entry, theirEntry] = [own[from], theirs[this.opposed ? to - 1 : from]];
    // A train that is there already cannot be passed.
    const lead = Math.max(train.holding.held - entry, 0);
    const theirLead = Math.max(other.holding.held - theirEntry, 0);
    if (lead !== theirLead) return lead > theirLead;
    if (precedence === "least delay" && lead === 0)
      return (
        this.weight * Math.max(greatest(this.theirLags, from, to) + later, 0) <=
        Math.max(greatest(this.ownLags, from, to) - later, 0)
      );
    const [asks, theyAsk] = [train.asked(entry) + later, other.asked(theirEntry)];
    if (precedence === "least delay" || lead > 0 || train.priority === other.priority)
      return asks <= theyAsk;
    const { lookAhead } = precedence;
    return train.priority > other.priority
      ? Math.min(asks, train.heeded(entry, lookAhead) + later) <= theyAsk
      : asks <= Math.min(theyAsk, other.heeded(theirEntry, lookAhead));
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

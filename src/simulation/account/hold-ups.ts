// Which trains and disruptions have kept one train from the track ahead, and when.
import { bisector } from "d3-array";
import type { Seconds } from "../../kernel/units.js";

export class HoldUp {
  until: Seconds = Infinity;

  /** `block` is that whose route could not be set. It is undefined where the train only followed too closely. */
  constructor(
    readonly cause: "train" | "disruption",
    readonly by: string,
    public section: string,
    readonly block: number | undefined,
    readonly since: Seconds,
  ) {}
}

/** A route that comes free still takes time to be set, sent and acted on, but no longer than this. */
const AFTERMATH: Seconds = 60;

const BY_END = bisector(({ until }: HoldUp) => until);

export class HoldUps {
  private readonly ofRoutes: HoldUp[] = [];
  private readonly ofFollowing: HoldUp[] = [];
  private readonly ofFailures: HoldUp[] = [];
  /** From the first message that a radio hole has swallowed until the next has come through. */
  readonly inHoles: HoldUp[] = [];

  begin(
    by: string,
    section: string,
    block: number | undefined,
    now: Seconds,
    cause: HoldUp["cause"],
  ): void {
    const list = block === undefined ? this.ofFollowing : this.ofRoutes;
    const last = list.at(-1);
    if (
      last?.by === by &&
      last.block === block &&
      (block !== undefined || last.section === section)
    ) {
      last.section = section;
      last.until = Infinity;
      return;
    }
    if (last) last.until = Math.min(last.until, now);
    list.push(new HoldUp(cause, by, section, block, now));
  }

  /** The routes up to `block` are locked. */
  routeLocked(block: number, now: Seconds): void {
    const last = this.ofRoutes.at(-1);
    if (last?.until === Infinity && (last.block ?? 0) <= block) last.until = now;
  }

  /** The authority reaches as far as the locked routes. */
  followingEnded(now: Seconds): void {
    endLast(this.ofFollowing, now);
  }

  /** The authority over `block` is withheld for a failed detection. */
  failureMet(by: string, section: string, block: number, now: Seconds): void {
    const last = this.ofFailures.at(-1);
    if (last?.until === Infinity && last.by === by && last.block === block) return;
    this.failureEnded(now);
    this.ofFailures.push(new HoldUp("disruption", by, section, block, now));
  }

  failureEnded(now: Seconds): void {
    endLast(this.ofFailures, now);
  }

  lostContact(by: string, now: Seconds): void {
    if (this.inHoles.at(-1)?.until !== Infinity)
      this.inHoles.push(new HoldUp("disruption", by, "", undefined, now));
  }

  regainedContact(now: Seconds): void {
    endLast(this.inHoles, now);
  }

  /**
   * Those that a train which lacked `block` between two moments was waiting on, in their order. If
   * there was none then, the last that had just ended.
   */
  behind(block: number, from: Seconds, to: Seconds): HoldUp[] {
    const { ofRoutes, ofFollowing, ofFailures } = this;
    const onRoutes = lastingBetween(ofRoutes, block, from, to);
    if (ofFailures.length > 0) {
      onRoutes.push(...lastingBetween(ofFailures, block, from, to));
      onRoutes.sort((a, b) => a.since - b.since);
    }
    if (onRoutes.length > 0) return onRoutes;
    const behindTrain = lastingBetween(ofFollowing, block, from, to);
    if (behindTrain.length > 0) return behindTrain;
    return [ofRoutes, ofFollowing, ofFailures]
      .flatMap((list) => lastingBetween(list, block, from - AFTERMATH, to))
      .sort((a, b) => a.until - b.until)
      .slice(-1);
  }
}

function endLast(list: readonly HoldUp[], now: Seconds): void {
  const last = list.at(-1);
  if (last?.until === Infinity) last.until = now;
}

/** Each of a list ends before the next begins, so the first that counts is found by halving. */
function lastingBetween(
  list: readonly HoldUp[],
  block: number,
  from: Seconds,
  to: Seconds,
): HoldUp[] {
  const found: HoldUp[] = [];
  for (let i = BY_END.right(list, from); i < list.length && list[i].since < to; i++)
    if ((list[i].block ?? 0) <= block) found.push(list[i]);
  return found;
}

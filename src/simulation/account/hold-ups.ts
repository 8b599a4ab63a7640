// Which trains have kept one train from the track ahead, and when.
import type { Seconds } from "../../kernel/units.js";

export interface HoldUp {
  readonly by: string;
  section: string;
  /** The block whose route could not be set. Undefined where the train only followed too closely. */
  readonly block: number | undefined;
  readonly since: Seconds;
  until: Seconds;
}

/** A route that comes free still takes time to be set, sent and acted on, but no longer than this. */
const AFTERMATH: Seconds = 60;

export class HoldUps {
  private readonly ofRoutes: HoldUp[] = [];
  private readonly ofFollowing: HoldUp[] = [];

  begin(by: string, section: string, block: number | undefined, now: Seconds): void {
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
    list.push({ by, section, block, since: now, until: Infinity });
  }

  /** The routes up to `block` are locked. */
  routeLocked(block: number, now: Seconds): void {
    const last = this.ofRoutes.at(-1);
    if (last?.until === Infinity && (last.block ?? 0) <= block) last.until = now;
  }

  /** The authority reaches as far as the locked routes. */
  followingEnded(now: Seconds): void {
    const last = this.ofFollowing.at(-1);
    if (last?.until === Infinity) last.until = now;
  }

  /**
   * Those that a train which lacked `block` between two moments was waiting on, in their order. If
   * there was none then, the last that had just ended.
   */
  behind(block: number, from: Seconds, to: Seconds): HoldUp[] {
    const recent = ({ since, until }: HoldUp): boolean => since < to && until > from - AFTERMATH;
    const routes = this.ofRoutes.filter((each) => recent(each) && (each.block ?? 0) <= block);
    const following = this.ofFollowing.filter(recent);
    for (const list of [routes, following]) {
      const during = list.filter(({ until }) => until > from);
      if (during.length > 0) return during;
    }
    return [...routes, ...following].sort((a, b) => a.until - b.until).slice(-1);
  }
}

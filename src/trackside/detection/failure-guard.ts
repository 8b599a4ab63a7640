// Keeps one train's authority short of a section whose detection has failed, until the train has stood
// before it and the signaller has had time to let it pass with caution. Its routes are set as usual.
import {
  blockOf,
  liesBeyond,
  type AuthorityEnd,
  type Passage,
} from "../../infrastructure/path-routes.js";
import { Timer, type Clock } from "../../kernel/event-queue.js";
import { JUST_BEYOND } from "../../kernel/units.js";
import type { Caution } from "../../transmission/messages.js";
import type { RouteLocking } from "../interlocking/route-locking.js";
import { TRACKSIDE_PRIORITY } from "../times.js";
import type { Detection, DetectionFailure } from "./detection.js";

export interface GuardEvent {
  readonly kind: "passing ordered";
  readonly target: FailureGuard;
}

/** The rest of the chain to the train. */
export interface GuardedLink {
  /** The end of the last authority that has gone out, its caution, and the first block that the train can have. */
  readonly sent: AuthorityEnd | undefined;
  readonly caution: Caution | undefined;
  readonly firstBlock: number;
  /** Whether an authority that has gone out can be asked back. */
  readonly shortens: boolean;
  /** The driver has called the signaller, from a stand at the end of that authority. */
  readonly standsAtEnd: boolean;
  send(end: AuthorityEnd, caution: Caution | undefined, proposed: boolean): void;
}

export interface GuardListener {
  /** The train lacks `block` for a failure, or with none it no longer does. */
  withheld(failure: DetectionFailure | undefined, block: number): void;
}

function further(a: Caution | undefined, b: Caution | undefined): Caution | undefined {
  return a && (!b || a.to > b.to) ? a : b;
}

export class FailureGuard {
  /** What the train would have if no detection had failed. */
  private wanted: AuthorityEnd | undefined;
  /** What it has refused to give up. */
  private kept: AuthorityEnd | undefined = undefined;
  private caution: Caution | undefined;
  /** The one that the authority is withheld for. */
  failure: DetectionFailure | undefined = undefined;
  private readonly timer = new Timer<GuardEvent>(TRACKSIDE_PRIORITY, {
    kind: "passing ordered",
    target: this,
  });

  constructor(
    private readonly clock: Clock<GuardEvent>,
    private readonly detection: Detection<RouteLocking>,
    private readonly locking: RouteLocking,
    private readonly link: GuardedLink,
    private readonly listener: GuardListener,
  ) {
    this.wanted = link.sent;
    this.caution = link.caution;
  }

  authorise(end: AuthorityEnd, caution: Caution | undefined): void {
    this.wanted = end;
    this.caution = further(caution, this.caution);
    this.reconsider();
  }

  /** The train has changed ends, or left. */
  forget(): void {
    this.wanted = this.kept = this.failure = undefined;
    this.clock.cancel(this.timer);
    this.listener.withheld(undefined, 0);
  }

  /** The train could not stop at the end that was proposed, and keeps `end` (SUBSET-026 3.8.6.1). */
  refused(end: AuthorityEnd): void {
    if (blockOf(end) < this.link.firstBlock) return;
    this.kept = end;
    this.reconsider();
  }

  /** A failure has begun or ended, or the authority has changed. */
  reconsider(): void {
    const { wanted, link, caution } = this;
    if (!wanted) return;
    if (!link.shortens) this.kept = link.sent;
    const failed = this.failedBefore(wanted).at(0);
    const end = failed ? this.endBefore(failed) : wanted;
    if (!end && link.sent) {
      this.refused(link.sent);
      return;
    }
    const failure = failed && end !== wanted ? this.detection.failureOf(failed.section) : undefined;
    if (failure !== this.failure) this.clock.cancel(this.timer);
    this.failure = failure;
    this.listener.withheld(failure, end ? end.index + 1 : link.firstBlock);
    if (end && (end !== link.sent || caution !== link.caution))
      link.send(end, caution, failure !== undefined);
    this.heard();
  }

  /** The train may have come to a stand. */
  heard(): void {
    const { failure, timer, clock } = this;
    if (failure && !timer.isSet && this.link.standsAtEnd)
      clock.set(timer, clock.now + failure.wait);
  }

  /** One order covers all the failed sections of the next route. */
  orderPassing(): void {
    const { link, failure } = this;
    if (!failure || !link.standsAtEnd) return;
    const next = this.locking.routes.blocks[link.sent ? link.sent.index + 1 : link.firstBlock];
    const last = this.failedBefore(next).at(-1);
    if (last) this.caution = { to: last.to, mode: failure.mode, by: failure.name };
    this.reconsider();
  }

  /** The failed passages that an authority needs, and that the train is not yet free to run into. */
  private failedBefore({ svl }: AuthorityEnd): Passage[] {
    const { locking, detection, caution, kept } = this;
    const { passages } = locking.routes;
    const failed: Passage[] = [];
    for (
      let i = locking.entered;
      i < passages.length && passages[i].from < svl - JUST_BEYOND;
      i++
    ) {
      const { section, from, to } = passages[i];
      const free = to <= Math.max(caution?.to ?? 0, 0) || from < (kept?.eoa ?? -Infinity);
      if (!free && detection.failureOf(section)) failed.push(passages[i]);
    }
    return failed;
  }

  private endBefore({ from }: Passage): AuthorityEnd | undefined {
    const { kept, link } = this;
    const block = this.locking.routes.blocks.findLast(({ svl }) => svl <= from + JUST_BEYOND);
    const marker = block && block.index >= link.firstBlock ? block : undefined;
    return kept && (!marker || liesBeyond(kept, marker)) ? kept : marker;
  }
}

// How the trackside's authorities get to one train: by radio, or by signals and switchable groups.
import { blockOf, type AuthorityEnd, type Block } from "../infrastructure/path-routes.js";
import { delayOf } from "../trackside/blocking-rule.js";
import type { GuardedLink } from "../trackside/detection/failure-guard.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import type { ReportSpacing } from "../trackside/rbc/report-spacing.js";
import type { TrainState } from "../train/state.js";
import {
  authorityTo,
  UNRESTRICTED,
  type Caution,
  type Restriction,
} from "../transmission/messages.js";
import type { HoldUps } from "./account/hold-ups.js";
import { RADIO_PRIORITY } from "./priorities.js";
import { Connection, type RadioEvent, type Receiver } from "./radio/connection.js";
import type { World } from "./world.js";

export interface AspectEvent {
  readonly kind: "aspect shown";
  readonly target: AuthorityLink;
  readonly value: Block;
}

export type LinkEvent =
  AspectEvent | RadioEvent | { readonly kind: "order written"; readonly target: AuthorityLink };

export class AuthorityLink implements GuardedLink {
  /** The end of the last authority that has gone out since the train last changed ends. */
  sent: AuthorityEnd | undefined = undefined;
  /** Undefined for a train that is never under Level 2. */
  readonly radio: Connection | undefined;
  /** The caution that went with it. */
  caution: Caution | undefined = undefined;
  /** The first block since then. */
  firstBlock = 0;
  private restrictions = UNRESTRICTED;
  private nextBlock = 0;
  private closed = false;

  constructor(
    private readonly world: World<LinkEvent>,
    private readonly train: Receiver,
    private readonly locking: RouteLocking,
    spacing: ReportSpacing | undefined,
    holdUps: HoldUps,
  ) {
    const byRadio = train.plan.movement.pattern.channels.has("radio");
    this.radio = byRadio ? new Connection(world, train, locking, spacing, holdUps) : undefined;
  }

  get shortens(): boolean {
    return this.train.plan.movement.pattern.signals.byRadio;
  }

  get standsAtEnd(): boolean {
    const { waiting, received } = this.train.plan.trajectory.pieceAt(this.world.clock.now);
    return waiting && received?.end.index === this.sent?.index;
  }

  /** The restrictions on the train's path may have changed. Without a radio, it is told in writing. */
  restrict(restrictions: readonly Restriction[]): void {
    if (restrictions === this.restrictions) return;
    if (JSON.stringify(restrictions) === JSON.stringify(this.restrictions)) return;
    this.restrictions = restrictions;
    if (this.shortens) this.radio?.rbc.restrict(restrictions);
    else this.instructSoon();
  }

  /** It comes as an event, since the train may be in the middle of a step. */
  private instructSoon(): void {
    const { clock } = this.world;
    clock.at(clock.now, RADIO_PRIORITY, { kind: "order written", target: this });
  }

  orderWritten(): void {
    if (!this.closed) this.train.instruct(this.restrictions, this.caution);
  }

  send(end: AuthorityEnd, caution: Caution | undefined, proposed = false): void {
    const { clock, setup } = this.world;
    const { pattern } = this.train.plan.movement;
    if (caution !== this.caution && !pattern.signals.byRadio) this.instructSoon();
    this.sent = end;
    this.caution = caution;
    if (pattern.signals.byRadio) {
      this.radio?.rbc.authorise(end, caution, proposed);
      return;
    }
    for (; this.nextBlock <= end.index; this.nextBlock++) {
      const value = pattern.routes.blocks[this.nextBlock];
      const channel = pattern.channelOf(value.index);
      if (channel === "radio") {
        this.radio?.rbc.authorise(value, caution);
        continue;
      }
      // An aspect counts once it has been shown for as long as it takes to read.
      const { transmission, reaction } = delayOf(setup.times, channel);
      const event = { kind: "aspect shown", target: this, value } as const;
      clock.at(clock.now + transmission + reaction, RADIO_PRIORITY, event);
    }
    if (end.kind === "moving" && pattern.channelOf(blockOf(end)) === "radio")
      this.radio?.rbc.authorise(end, caution);
  }

  aspectShown(block: Block): void {
    const { train } = this;
    if (!this.closed) train.receive(authorityTo(block, train.plan.movement.pattern), "wayside");
  }

  /** The train has come to a stand, or changed its mode or level. */
  report({ wayside, received, overlapGivenUp }: TrainState): void {
    // Without a radio, the time for which a train has occupied its track shows that it stands.
    if (wayside && received?.end.kind === "route" && overlapGivenUp === received.end.index)
      this.world.interlocking.expireOverlap(this.locking, overlapGivenUp);
    this.radio?.schedule.report();
  }

  turned(firstBlock: number): void {
    this.sent = undefined;
    this.nextBlock = this.firstBlock = firstBlock;
    if (!this.radio) return;
    this.radio.rbc.authority = undefined;
    this.radio.schedule.rerouted();
  }

  close(): void {
    this.closed = true;
    this.radio?.close();
  }
}

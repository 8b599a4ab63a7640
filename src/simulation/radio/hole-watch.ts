// One train in the holes of the radio's coverage. No message reaches it there or leaves it. Once it has
// stood for long enough, its driver and the signaller speak by other means.
import { spansAlong } from "../../infrastructure/levels.js";
import { placeAt } from "../../infrastructure/path.js";
import { Timer, type Clock } from "../../kernel/event-queue.js";
import type { RadioHole } from "../../traffic/disruption.js";
import type { Plan } from "../../train/plan.js";
import type { Caution } from "../../transmission/messages.js";
import type { HoldUps } from "../account/hold-ups.js";
import { RADIO_PRIORITY } from "../priorities.js";

export interface HoleEvent {
  readonly kind: "driver calls";
  readonly target: HoleWatch;
}

export interface Telephone {
  /** The driver reports, and takes down any authority that is due, to be run with this caution. */
  speak(caution: Caution): void;
}

export class HoleWatch {
  private readonly timer = new Timer<HoleEvent>(RADIO_PRIORITY, {
    kind: "driver calls",
    target: this,
  });

  constructor(
    private readonly clock: Clock<HoleEvent>,
    private readonly holes: readonly RadioHole[],
    private readonly plan: Plan,
    private readonly holdUps: HoldUps,
    private readonly telephone: Telephone,
  ) {}

  /** Whether a message is lost now. */
  swallows(): boolean {
    const { clock, timer } = this;
    const hole = this.holeHere();
    if (!hole) return false;
    this.holdUps.lostContact(hole.name, clock.now);
    if (this.stands && !timer.isSet) clock.set(timer, clock.now + hole.wait);
    return true;
  }

  /** A message has come through. */
  reached(): void {
    this.holdUps.regainedContact(this.clock.now);
  }

  driverCalls(): void {
    const hole = this.holeHere();
    if (!hole || !this.stands) return;
    const front = this.plan.trajectory.positionAt(this.clock.now);
    const spans = spansAlong(this.plan.movement.pattern.path, hole.extents);
    this.telephone.speak({
      to: spans.find(({ to }) => to >= front)?.to ?? front,
      mode: "SR",
      by: hole.name,
    });
  }

  close(): void {
    this.clock.cancel(this.timer);
  }

  /** For want of an authority, or for good. */
  private get stands(): boolean {
    return this.plan.trajectory.pieceAt(this.clock.now).duration === Infinity;
  }

  /** The antenna is taken to be at the front. */
  private holeHere(): RadioHole | undefined {
    const { trajectory, movement } = this.plan;
    const { track, at } = placeAt(movement.pattern.path, trajectory.positionAt(this.clock.now));
    return this.holes.find(({ extents }) =>
      extents.get(track)?.some(({ from, to }) => from <= at && at <= to),
    );
  }
}

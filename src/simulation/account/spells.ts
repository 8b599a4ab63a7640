// The spells in which one train loses time on the line, each measured against the run that it would
// have made. A spell lasts until the train is up to that run's speed again.
import type { Metres, Seconds } from "../../kernel/units.js";
import { APPROACH } from "../../train/driving/pacing/own-approach.js";
import type { Forecast, Phase } from "../../train/driving/strategy.js";
import { endPosition, endTime, timeAt } from "../../train/dynamics/piece.js";
import type { ShortestRun } from "../../train/shortest-run.js";
import {
  blocksReceived,
  isHeld,
  lacksAuthority,
  slowedBy,
  type TrainState,
} from "../../train/state.js";

/** What slows the train: the end of its authority, a brake of the on-board unit, lost contact, or a lower speed. */
export type Trouble = "authority" | "intervention" | "contact" | "slowed";

export class Spell {
  to: Seconds;
  lost: Seconds = 0;

  /** `block` is that which the train lacked, and `by` what it was slowed by. */
  constructor(
    readonly trouble: Trouble,
    readonly by: string,
    readonly stage: number,
    readonly block: number,
    readonly position: Metres,
    readonly from: Seconds,
  ) {
    this.to = from;
  }

  until(to: Seconds): Spell {
    const { trouble, by, stage, block, position, from, lost } = this;
    return Object.assign(new Spell(trouble, by, stage, block, position, from), { to, lost });
  }
}

/** A lag that grows by less than this over a piece of at least this length has stopped growing. */
const GROWTH: Seconds = 1e-3;
const TELLING: Seconds = 0.5;

/** When an unhindered train gets to each place of one stage from `from` on, on a clock of its own. */
class Reference {
  constructor(
    private readonly plan: Forecast | undefined,
    private readonly from: Metres,
    private readonly shortest: ShortestRun,
    private readonly stage: number,
    /** Where the train began the stage. */
    private readonly start: Metres,
  ) {}

  timeAt(position: Metres): Seconds {
    const { plan, shortest, stage } = this;
    if (!plan) return shortest.timeAt(shortest.matching(position, stage, this.start), stage);
    const own = plan.phaseFrom(position);
    if (own) return timeAt(own, position);
    let last: Phase | undefined;
    for (let phase = plan.phaseFrom(this.from); phase; phase = plan.phaseFrom(phase.end))
      last = phase;
    const onward = shortest.timeAt(position, stage);
    return last ? endTime(last) + onward - shortest.timeAt(last.end, stage) : onward;
  }
}

function isHindered(piece: TrainState): boolean {
  return (
    (piece.caution !== undefined && piece.caution.by === undefined) ||
    isHeld(piece) ||
    (piece.slowForGroup && lacksAuthority(piece))
  );
}

export class Spells {
  readonly all: Spell[] = [];
  /** The spell that still lasts, what it is measured against, and how far behind that it began. */
  private open: Spell | undefined = undefined;
  private reference: Reference | undefined = undefined;
  private lag: Seconds = NaN;
  private start: Metres = NaN;
  private outOfContact = false;

  constructor(private readonly own: { readonly shortest: ShortestRun }) {}

  get isOpen(): boolean {
    return this.open !== undefined;
  }

  /** The train has run this piece. One that is not troubled matters only while a spell is open. */
  ran(piece: TrainState): void {
    const { duration, time, progress } = piece;
    if (piece.incidents.length > 0)
      this.outOfContact ||= piece.incidents.some(({ kind }) => kind === "radio_timeout");
    if (duration === 0 || time < progress.readyAt) return;
    const trouble = this.troubleOf(piece);
    this.outOfContact &&= trouble === "contact";
    const last = this.open;
    const goesOn =
      trouble === last?.trouble &&
      (trouble !== "authority" || last?.block === blocksReceived(piece)) &&
      (trouble !== "slowed" || last?.by === slowedBy(piece));
    if (trouble && !goesOn) this.begin(trouble, piece);
    if (trouble || !this.open) return;
    // While it brakes or comes to a stop, a few metres of odometry error would count as seconds.
    if (piece.action === "brake" || endPosition(piece) > progress.nextStop - APPROACH) return;
    const grown = this.measure(endTime(piece), this.lagAt(endTime(piece), endPosition(piece)));
    if (!grown && duration >= TELLING) this.open = undefined;
  }

  /**
   * The train has made a stop, or reached an open end. Its luck has made its approach `longer` than
   * that of the run which it is measured against, and it goes on from `position`.
   */
  endStage(time: Seconds, position: Metres, longer: Seconds): void {
    if (this.open) this.measure(time, this.lagAt(time, Infinity) - longer);
    this.open = undefined;
    this.start = position;
  }

  /** From this state on the train has another path, and is measured against its run on that. */
  rerouted({ time, position, progress, advice }: TrainState): void {
    if (!this.open) return;
    const before = this.lagAt(time, position);
    const { shortest } = this.own;
    this.reference = new Reference(advice.plan, position, shortest, progress.stopsMade, this.start);
    this.lag += this.lagAt(time, position) - before;
  }

  private troubleOf(piece: TrainState): Trouble | undefined {
    const last = this.open?.trouble;
    if (piece.radioBrake) return "contact";
    if (piece.mode === "TR" || piece.authorityLost)
      return this.outOfContact ? "contact" : "intervention";
    if (piece.advice.speed === 0) return "slowed";
    if (isHindered(piece)) return "authority";
    if (slowedBy(piece) !== undefined) return "slowed";
    return piece.brakes.any ? (last && last !== "slowed" ? last : "intervention") : undefined;
  }

  /** A train that is still getting back to speed is measured against the same run as before. */
  private begin(trouble: Trouble, piece: TrainState): void {
    const { time, position, progress, advice } = piece;
    const stage = progress.stopsMade;
    if (!this.open)
      this.reference = new Reference(advice.plan, position, this.own.shortest, stage, this.start);
    const lag = this.lagAt(time, position);
    this.measure(time, lag);
    const block = blocksReceived(piece);
    this.open = new Spell(trouble, slowedBy(piece) ?? "", stage, block, position, time);
    this.all.push(this.open);
    this.lag = lag;
  }

  private lagAt(time: Seconds, position: Metres): Seconds {
    return time - (this.reference?.timeAt(position) ?? NaN);
  }

  /** Returns whether the loss has grown. */
  private measure(time: Seconds, lag: Seconds): boolean {
    const { open } = this;
    const lost = lag - this.lag;
    if (!open || lost <= open.lost + GROWTH) return false;
    open.lost = lost;
    open.to = time;
    return true;
  }
}

// The spells in which one train loses time on the line, each measured against the run that it would
// have made. A spell lasts until the train is up to that run's speed again.
import type { Metres, Seconds } from "../../kernel/units.js";
import type { Forecast, Phase } from "../../train/driving/strategy.js";
import { endPosition, endTime, timeAt } from "../../train/dynamics/piece.js";
import type { ShortestRun } from "../../train/shortest-run.js";
import { blocksReceived, isHeld, lacksAuthority, type TrainState } from "../../train/state.js";

/** What slows the train: the end of its authority, a brake of the on-board unit, or lost contact. */
export type Trouble = "authority" | "intervention" | "contact";

export interface Spell {
  readonly trouble: Trouble;
  readonly stage: number;
  /** The block that the train lacked. */
  readonly block: number;
  readonly position: Metres;
  readonly from: Seconds;
  to: Seconds;
  lost: Seconds;
}

/** A lag that grows by less than this over a piece of at least this length has stopped growing. */
const GROWTH: Seconds = 1e-3;
const TELLING: Seconds = 0.5;

/** When an unhindered train gets to each place of one stage, on a clock of its own. */
type Reference = (position: Metres) => Seconds;

function referenceOf(
  plan: Forecast | undefined,
  from: Metres,
  shortest: ShortestRun,
  stage: number,
): Reference {
  return (position) => {
    const own = plan?.phaseFrom(position);
    if (own) return timeAt(own, position);
    let last: Phase | undefined;
    for (let phase = plan?.phaseFrom(from); phase; phase = plan?.phaseFrom(phase.end)) last = phase;
    const onward = shortest.timeAt(position, stage);
    return last ? endTime(last) + onward - shortest.timeAt(last.end, stage) : onward;
  };
}

function isHindered(piece: TrainState): boolean {
  return (
    piece.onSightTo !== undefined || isHeld(piece) || (piece.slowForGroup && lacksAuthority(piece))
  );
}

export class Spells {
  readonly all: Spell[] = [];
  private open: { spell: Spell; reference: Reference; lag: Seconds } | undefined = undefined;
  private outOfContact = false;

  constructor(private readonly shortest: () => ShortestRun) {}

  /** The train has run this piece. */
  ran(piece: TrainState): void {
    const untroubled =
      piece.quiet ||
      (piece.hinderedBy === undefined &&
        !piece.slowForGroup &&
        piece.mode !== "TR" &&
        !piece.brakes.any &&
        !piece.authorityLost);
    if (untroubled && !this.open && piece.onSightTo === undefined) return;
    const { duration, time, progress } = piece;
    this.outOfContact ||= piece.incidents.some(({ kind }) => kind === "radio_timeout");
    if (duration === 0 || time < progress.readyAt) return;
    const trouble = this.troubleOf(piece);
    this.outOfContact &&= trouble === "contact";
    const last = this.open?.spell;
    const goesOn =
      trouble === last?.trouble &&
      (trouble !== "authority" || last?.block === blocksReceived(piece));
    if (trouble && !goesOn) this.begin(trouble, piece);
    // While it brakes, a few metres of odometry error would count as seconds.
    if (!this.open || piece.action === "brake") return;
    const grown = this.measure(endTime(piece), endPosition(piece));
    if (!trouble && !grown && duration >= TELLING) this.open = undefined;
  }

  /** The train has made a stop, or reached an open end. */
  endStage(time: Seconds): void {
    this.measure(time, Infinity);
    this.open = undefined;
  }

  private troubleOf(piece: TrainState): Trouble | undefined {
    const last = this.open?.spell.trouble;
    if (piece.radioBrake) return "contact";
    if (piece.mode === "TR" || piece.authorityLost)
      return this.outOfContact ? "contact" : "intervention";
    if (isHindered(piece)) return "authority";
    return piece.brakes.any ? (last ?? "intervention") : undefined;
  }

  /** A train that is still getting back to speed is measured against the same run as before. */
  private begin(trouble: Trouble, piece: TrainState): void {
    const { time, position, progress, advice } = piece;
    const stage = progress.stopsMade;
    this.measure(time, position);
    const reference =
      this.open?.reference ?? referenceOf(advice.plan, position, this.shortest(), stage);
    const spell = {
      trouble,
      stage,
      block: blocksReceived(piece),
      position,
      from: time,
      to: time,
      lost: 0,
    };
    this.all.push(spell);
    this.open = { spell, reference, lag: time - reference(position) };
  }

  /** Returns whether the loss has grown. */
  private measure(time: Seconds, position: Metres): boolean {
    if (!this.open) return false;
    const { spell, reference, lag } = this.open;
    const lost = time - reference(position) - lag;
    if (lost <= spell.lost + GROWTH) return false;
    spell.lost = lost;
    spell.to = time;
    return true;
  }
}

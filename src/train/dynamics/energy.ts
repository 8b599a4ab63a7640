// The work that traction and brakes do at the wheel.
import { SAME_PLACE, type Newtons, type Seconds } from "../../kernel/units.js";
import type { Dynamics } from "./dynamics.js";
import type { ForceFit } from "./force-fit.js";
import {
  accelerationAfter,
  distanceAfter,
  endPosition,
  speedAfter,
  timeToRun,
  type Piece,
} from "./piece.js";

export type Joules = number;

export interface Work {
  traction: Joules;
  braking: Joules;
}

/** A piece that may be one of coasting. */
interface FittedPiece extends Piece {
  readonly fit: ForceFit | undefined;
}

/** The force of traction, or if negative of the brakes, on one step of the slope. */
function forceAfter(
  dynamics: Dynamics,
  inertia: number,
  piece: Piece,
  step: number,
  elapsed: Seconds,
): Newtons {
  const slope = dynamics.slope.within(step, piece.position + distanceAfter(piece, elapsed));
  return (
    inertia *
    (accelerationAfter(piece, elapsed) - dynamics.coasting(slope, speedAfter(piece, elapsed)))
  );
}

/** A train that stands or coasts does no work, whatever the rounding of its fit says. */
function isIdle({ speed, acceleration, fit }: FittedPiece): boolean {
  return (speed === 0 && acceleration === 0) || fit?.powered === false;
}

/** At the start of a piece. Undefined for a train that has no mass. */
export function forceAtWheel(dynamics: Dynamics, piece: FittedPiece): Newtons | undefined {
  const { inertia, slope } = dynamics;
  if (inertia === undefined) return undefined;
  return isIdle(piece) ? 0 : forceAfter(dynamics, inertia, piece, slope.stepAt(piece.position), 0);
}

export class EnergyMeter implements Work {
  traction: Joules = 0;
  braking: Joules = 0;

  /** The step of the slope that the train was last on. */
  private step = 0;

  /** `dynamics` must be replaced when the path is. */
  constructor(
    public dynamics: Dynamics,
    private readonly inertia: number,
  ) {}

  /** The train has run this piece. */
  add(piece: FittedPiece): void {
    if (isIdle(piece)) return;
    const { dynamics, inertia } = this;
    const { slope } = dynamics;
    const { position, duration } = piece;
    const end = endPosition(piece);
    while (slope.endOf(this.step) <= position + SAME_PLACE) this.step++;
    for (let { step } = this, from = 0; from < duration; step++) {
      const border = slope.endOf(step);
      const to =
        border < end - SAME_PLACE ? timeToRun(piece, border - position, duration) : duration;
      const first = forceAfter(dynamics, inertia, piece, step, from);
      const last = forceAfter(dynamics, inertia, piece, step, to);
      if (first * last < 0) {
        const idle = from + ((to - from) * first) / (first - last);
        this.addPart(piece, step, from, idle, first * speedAfter(piece, from));
        this.addPart(piece, step, idle, to, last * speedAfter(piece, to));
      } else
        this.addPart(
          piece,
          step,
          from,
          to,
          first * speedAfter(piece, from) + last * speedAfter(piece, to),
        );
      from = to;
    }
  }

  /** Simpson's rule, which is exact at a constant acceleration. `atEnds` is the power at both ends together. */
  private addPart(piece: Piece, step: number, from: Seconds, to: Seconds, atEnds: number): void {
    const middle = (from + to) / 2;
    const power =
      forceAfter(this.dynamics, this.inertia, piece, step, middle) * speedAfter(piece, middle);
    const work = ((atEnds + 4 * power) * (to - from)) / 6;
    if (work > 0) this.traction += work;
    else this.braking -= work;
  }
}

// The work that traction and brakes do at the wheel.
import {
  SAME_PLACE,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Newtons,
  type Permille,
  type Seconds,
} from "../../kernel/units.js";
import type { Dynamics, Load } from "./dynamics.js";
import type { ForceFit } from "./force-fit.js";
import { timeToTravel, type Piece } from "./piece.js";
import type { Slope } from "./slope.js";

export type Joules = number;

export interface Work {
  traction: Joules;
  braking: Joules;
}

/** A piece that may be one of coasting. */
interface FittedPiece extends Piece {
  readonly fit: ForceFit | undefined;
}

/** The force of traction, or if negative of the brakes. */
function forceFor(
  load: Load,
  slope: Permille,
  speed: MetresPerSecond,
  acceleration: MetresPerSecondSquared,
): Newtons {
  return (
    load.inertia * acceleration +
    load.perPermille * slope +
    load.a +
    (load.b + load.c * speed) * speed
  );
}

/** A train that stands or coasts does no work, whatever the rounding of its fit says. */
export function doesWork({ speed, acceleration, fit }: FittedPiece): boolean {
  return (speed !== 0 || acceleration !== 0) && fit?.powered !== false;
}

/** At the start of a piece. Undefined for a train that has no mass. */
export function forceAtWheel({ load, slope }: Dynamics, piece: FittedPiece): Newtons | undefined {
  if (!load) return undefined;
  return doesWork(piece)
    ? forceFor(load, slope.at(piece.position), piece.speed, piece.acceleration)
    : 0;
}

export class EnergyMeter implements Work {
  traction: Joules = 0;
  braking: Joules = 0;

  /** The step of the slope that the train was last on. */
  private step = 0;

  /** `slope` must be replaced when the path is. */
  constructor(
    private readonly load: Load,
    public slope: Slope,
  ) {}

  /**
   * The train has run this piece, which `doesWork`. Simpson's rule gives the work
   * on each step of the slope, exactly so at a constant acceleration.
   * Every piece of a run comes here, so the polynomials are written out to spare the calls.
   */
  add(piece: Piece): void {
    const { load, slope } = this;
    const { position, speed, acceleration, jerk, duration } = piece;
    const length = (speed + (acceleration / 2 + (jerk * duration) / 6) * duration) * duration;
    while (slope.endOf(this.step) <= position + SAME_PLACE) this.step++;
    for (let { step } = this, from: Seconds = 0; from < duration; step++) {
      const border = slope.endOf(step) - position;
      const to =
        border < length - SAME_PLACE
          ? timeToTravel(border, speed, acceleration, jerk, duration)
          : duration;
      const atStart = slope.within(step, position);
      const rate = slope.rates[step];
      let first = 0;
      let last = 0;
      let power = 0;
      for (let point = 0; point <= 2; point++) {
        const time = from + (point * (to - from)) / 2;
        const run = (speed + (acceleration / 2 + (jerk * time) / 6) * time) * time;
        const now = speed + (acceleration + (jerk * time) / 2) * time;
        last = forceFor(load, atStart + rate * run, now, acceleration + jerk * time);
        if (point === 0) first = last;
        power += (point === 1 ? 4 : 1) * last * now;
      }
      const work = (power * (to - from)) / 6;
      // The force is all but linear in time. Where it changes sign, its triangle before that has its
      // weight a third of the way along.
      const lasts = first * last < 0 ? ((to - from) * first) / (first - last) : 0;
      const before = (first / 2) * lasts * (speed + acceleration * (from + lasts / 3));
      this.traction += Math.max(before, 0) + Math.max(work - before, 0);
      this.braking -= Math.min(before, 0) + Math.min(work - before, 0);
      from = to;
    }
  }
}

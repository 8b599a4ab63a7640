// From when one train would have been hindered without each of its blocks. It only looks on.
import type { Metres, MetresPerSecond, Seconds } from "../kernel/units.js";
import type { ApproachCurve } from "../transmission/log-events.js";
import { distanceAfter, speedAfter } from "./dynamics/piece.js";
import type { Movement } from "./movement.js";
import { targetsAt } from "./onboard/onboard-unit.js";
import { approachTo } from "./progress.js";
import type { TrainState } from "./state.js";

/** Room that is kept in hand: in multiples of the confidence interval, as running time, and as it is. */
export interface Allowance {
  readonly confidence: number;
  readonly time: Seconds;
  readonly distance: Metres;
}

export function roomAllowed(
  allowance: Allowance,
  confidence: Metres,
  speed: MetresPerSecond,
): Metres {
  return allowance.confidence * confidence + allowance.time * speed + allowance.distance;
}

export function roomInHand(allowance: Allowance, piece: TrainState): Metres {
  const { duration, confidence, odometry, speed } = piece;
  const widest = confidence + odometry.errorRate * distanceAfter(piece, duration);
  return roomAllowed(allowance, widest, Math.max(speed, speedAfter(piece, duration)));
}

export class BlockNeeds {
  /** By block, as far as the train has got. */
  readonly times: Seconds[] = [];
  /** By block: how many booked stops the train had made by then. */
  readonly stopsMade: number[] = [];

  constructor(
    private movement: Movement,
    private readonly curve: ApproachCurve,
    private readonly allowance?: Allowance,
  ) {}

  /** Takes in the first `elapsed` of a piece. It may be shown the same part again. */
  follow(piece: TrainState, elapsed: Seconds): void {
    const { times, movement } = this;
    if (piece.time < piece.progress.readyAt) return;
    if (times.length === 0) {
      times.push(movement.service.depart);
      this.stopsMade.push(0);
    }
    if (times.length > piece.progress.sufficient.index) return;
    if (!piece.quiet && elapsed === piece.duration) this.followPart(piece);
    else for (const part of movement.partsOf(piece, elapsed)) this.followPart(part);
  }

  /** The train has other routes from its block `first` on. When it needs that one has not changed. */
  reroute(movement: Movement, first: number): void {
    this.movement = movement;
    this.times.length = this.stopsMade.length = Math.min(this.times.length, first + 1);
  }

  private followPart(part: TrainState): void {
    const { times, allowance } = this;
    const { pattern, hindrance, wayside } = this.movement;
    const spare = allowance ? roomInHand(allowance, part) : 0;
    for (
      let next = times.length;
      next <= Math.min(part.progress.sufficient.index, pattern.rivalsOf(times.length));
      next++
    ) {
      const before = pattern.routes.blocks[next - 1];
      const stop = targetsAt(part, before);
      const approach = approachTo(before, part.progress, this.curve);
      if (!stop || !approach) continue;
      const elapsed = hindrance.firstIn(part, stop, approach, part.duration, spare);
      if (elapsed !== undefined)
        this.note(next, wayside?.lastReception(part, before)?.time ?? part.time + elapsed, part);
    }
  }

  /** Blocks are set in order, so those before one are needed no later. */
  private note(block: number, time: Seconds, { progress }: TrainState): void {
    const { times, stopsMade } = this;
    let first = Math.min(block, times.length);
    while (first > 1 && times[first - 1] > time) first--;
    for (let i = first; i <= block; i++) {
      times[i] = time;
      stopsMade[i] = progress.stopsMade;
    }
  }
}

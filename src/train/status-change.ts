// The moment within a piece at which supervision latches something else: a status, or a command.
import { whereExhausted, whereTrue } from "../kernel/roots.js";
import type { Metres, Seconds } from "../kernel/units.js";
import { accelerationAfter, distanceAfter, PRECISION, speedAfter } from "./dynamics/piece.js";
import type { Speedometer } from "./dynamics/speedometer.js";
import { commandsDiffer, untilLimit } from "./onboard/monitoring.js";
import type { OnboardUnit } from "./onboard/onboard-unit.js";
import type { TrainState } from "./state.js";

/** How closely the moment is searched for where only the display changes. */
const DISPLAY_PRECISION: Seconds = 1e-4;

/** A limit counts once the train is beyond it by more than a rounding. */
const BEYOND_LIMIT: Metres = 1e-8;

export class StatusChange {
  constructor(
    private readonly unit: OnboardUnit,
    private readonly speedometer: Speedometer,
  ) {}

  /** Ends a piece at the first change, if it has one. */
  endAtFirst(piece: TrainState): void {
    if (!this.changedAfter(piece, piece.duration)) return;
    piece.duration = this.solved(piece) ?? this.searched(piece);
    piece.endsAtLimit = true;
  }

  /** The usual change is at a target's limit, which can be solved for. Undefined for any other. */
  private solved(piece: TrainState): Seconds | undefined {
    const room = (elapsed: Seconds): Metres =>
      untilLimit(
        piece,
        distanceAfter(piece, elapsed) * piece.odometerRate,
        this.speedometer.shown(speedAfter(piece, elapsed)),
        accelerationAfter(piece, elapsed),
      ) + BEYOND_LIMIT;
    const atEnd = room(piece.duration);
    if (atEnd > 0) return undefined;
    const at = whereExhausted(room, 0, piece.duration, PRECISION, room(0), atEnd);
    const before = Math.max(at - DISPLAY_PRECISION, 0);
    return this.changedAfter(piece, at) && !this.changedAfter(piece, before) ? at : undefined;
  }

  private searched(piece: TrainState): Seconds {
    const changed = (elapsed: Seconds): boolean => this.changedAfter(piece, elapsed);
    const near = whereTrue(changed, 0, piece.duration, DISPLAY_PRECISION);
    return commandsDiffer(this.latchesAfter(piece, near), piece.latches)
      ? whereTrue(changed, Math.max(near - DISPLAY_PRECISION, 0), near, PRECISION)
      : near;
  }

  private changedAfter(piece: TrainState, elapsed: Seconds): boolean {
    return this.latchesAfter(piece, elapsed) !== piece.latches;
  }

  private latchesAfter(piece: TrainState, elapsed: Seconds): number {
    return this.unit.latchesAfter(
      piece,
      distanceAfter(piece, elapsed) * piece.odometerRate,
      this.speedometer.shown(speedAfter(piece, elapsed)),
      accelerationAfter(piece, elapsed),
    );
  }
}

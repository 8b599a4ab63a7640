// The flat-out run of one kind of train on one path, with no luck and no dwell. Supplements are
// added to it, slower runs are planned under it, and time is lost against it.
import { cached } from "../kernel/cached.js";
import { countUpTo } from "../kernel/steps.js";
import { clamp, type Metres, type Seconds } from "../kernel/units.js";
import { FASTEST } from "./driving/strategy.js";
import { styleWith } from "./driving/style.js";
import { endPosition, endTime, timeToTravel, type Piece } from "./dynamics/piece.js";
import { NOMINAL_CHANCE, runFreely } from "./free-run.js";
import { Movement } from "./movement.js";
import type { ServicePattern } from "./service-pattern.js";
import { unbookedService } from "./service.js";
import { copyOf, type TrainState } from "./state.js";

/** The numbers of a piece besides its position, by their place in its row. */
const [TIME, SPEED, ACCELERATION, JERK, DURATION, ROW] = [0, 1, 2, 3, 4, 5];

interface Stage {
  /** Its pieces, from the first up to, but not including, the second. */
  readonly first: number;
  after: number;
  /** When and where it ends. */
  arrival: Seconds;
  end: Metres;
}

export class ShortestRun {
  private readonly stages: Stage[] = [];
  private readonly positions: Metres[] = [];
  private readonly rows: Float64Array;

  /** `pieces` are all that take any time. */
  constructor({ path, leaves, stops }: ServicePattern, pieces: readonly TrainState[]) {
    const { stages, positions } = this;
    const moving = pieces.filter(
      (piece) => endPosition(piece) > piece.position && !(leaves && piece.position >= path.to),
    );
    const rows = (this.rows = new Float64Array(ROW * moving.length));
    const begin = (stage: number): void => {
      while (stages.length <= stage) {
        const { after = 0, arrival = 0, end = 0 } = stages.at(-1) ?? {};
        stages.push({ first: after, after, arrival, end });
      }
    };
    for (const piece of moving) {
      const { time, speed, acceleration, jerk, duration, position, progress } = piece;
      begin(progress.stopsMade);
      const row = ROW * positions.length;
      rows[row + TIME] = time;
      rows[row + SPEED] = speed;
      rows[row + ACCELERATION] = acceleration;
      rows[row + JERK] = jerk;
      rows[row + DURATION] = duration;
      const stage = stages[progress.stopsMade];
      stage.after = positions.push(position);
      stage.arrival = endTime(piece);
      stage.end = endPosition(piece);
    }
    begin(stops.length);
  }

  /** When the train makes a stop, or reaches an open end. */
  arrivalOf(stage: number): Seconds {
    return this.stages[stage].arrival;
  }

  timeOn(stage: number): Seconds {
    return this.arrivalOf(stage) - (stage > 0 ? this.arrivalOf(stage - 1) : 0);
  }

  /** A place before or beyond the stage counts as its start or its end. */
  timeAt(position: Metres, stage: number): Seconds {
    const { rows, positions } = this;
    const { first, after, arrival, end } = this.stages[stage];
    if (first === after || position >= end) return arrival;
    const index = clamp(countUpTo(positions, position) - 1, first, after - 1);
    const row = ROW * index;
    const distance = position - positions[index];
    return (
      rows[row + TIME] +
      timeToTravel(
        distance,
        rows[row + SPEED],
        rows[row + ACCELERATION],
        rows[row + JERK],
        rows[row + DURATION],
      )
    );
  }

  /** The place of this run that matches one of a train which began the stage at `start`, where its luck had put it. */
  matching(position: Metres, stage: number, start: Metres): Metres {
    const { first, after, end } = this.stages[stage];
    if (first === after || !(start < end && position < end)) return position;
    return position + ((this.positions[first] - start) * (end - position)) / (end - start);
  }

  piecesOf(stage: number): Piece[] {
    const { first, after } = this.stages[stage];
    return this.positions.slice(first, after).map((position, i) => {
      const [time, speed, acceleration, jerk, duration] = this.rows.subarray(ROW * (first + i));
      return { time, position, speed, acceleration, jerk, duration };
    });
  }
}

/** A train with a prompt driver who aims exactly, and with no luck. */
export function nominalMovement(pattern: ServicePattern, performance: number): Movement {
  const style = styleWith(pattern.rules.style, { performance });
  return new Movement(unbookedService(pattern), NOMINAL_CHANCE, style, FASTEST);
}

function nominalPieces(pattern: ServicePattern, performance: number): TrainState[] {
  const pieces: TrainState[] = [];
  runFreely(nominalMovement(pattern, performance), true, (piece, elapsed) => {
    if (elapsed > 0) pieces.push(copyOf(piece));
    return true;
  });
  return pieces;
}

const known = new WeakMap<ServicePattern, Map<number, ShortestRun>>();

/** Whoever has run `nominalMovement` already hands in its `pieces`, which saves running it again. */
export function shortestRunOf(
  pattern: ServicePattern,
  performance = 1,
  pieces?: readonly TrainState[],
): ShortestRun {
  const runs = cached(known, pattern, () => new Map<number, ShortestRun>());
  return cached(
    runs,
    performance,
    () => new ShortestRun(pattern, pieces ?? nominalPieces(pattern, performance)),
  );
}

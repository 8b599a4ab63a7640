// The trajectory of a train that ran alone with no odometry error: when it passes, clears and needs each place.
import type { AuthorityEnd } from "../infrastructure/path-routes.js";
import { countUpTo } from "../kernel/steps.js";
import { clamp, JUST_BEYOND, type Metres, type Seconds } from "../kernel/units.js";
import { freeByReport, neededOverBorders, type RadioRun } from "../trackside/blocking-rule.js";
import type { SystemTimes } from "../trackside/times.js";
import { BrakingRoom, type Approach } from "../train/driving/braking-room.js";
import { endPosition, timeToRun } from "../train/dynamics/piece.js";
import { Hindrance } from "../train/hindrance.js";
import { minSafeFront, PERFECT_ODOMETRY } from "../train/onboard/position.js";
import type { StopTargets } from "../train/onboard/stop-targets.js";
import { approachTo } from "../train/progress.js";
import type { ServicePattern } from "../train/service-pattern.js";
import { copyOf, type TrainState } from "../train/state.js";
import type { ApproachCurve } from "../transmission/log-events.js";

/** How an end of authority binds in one piece; undefined while the train wants nothing beyond it. */
export type Binding = (piece: TrainState) => [StopTargets, Approach] | undefined;

/** A report that a balise group causes counts for what is confirmed at that same moment. */
const SAME_MOMENT: Seconds = 1e-6;

function knownExactly(piece: TrainState): TrainState {
  const exact = copyOf(piece);
  exact.odometry = PERFECT_ODOMETRY;
  exact.estimated = exact.position;
  exact.confidence = 0;
  return exact;
}

/** Times count from `origin`. */
export class Trace implements RadioRun {
  readonly rbcBorders: readonly Metres[];
  readonly room: BrakingRoom;
  private readonly ends: Metres[];
  /** The furthest that the min safe front has been by the end of each piece. */
  private readonly minSafeEnds: Metres[] = [];
  private readonly starts: Seconds[];
  /** When the train read each balise group. */
  private readonly groupTimes: Seconds[];
  /** Time spent moving before each piece. */
  private readonly moved: Seconds[] = [0];
  private readonly hindrance: Hindrance;

  /** The `pieces` are those in which it moved, and none passes a group. `end` is when it left. */
  constructor(
    readonly pattern: ServicePattern,
    readonly pieces: readonly TrainState[],
    origin: Seconds,
    readonly end: Seconds,
  ) {
    const { rules, stock } = pattern;
    this.rbcBorders = pattern.rbcBorders;
    this.room = new BrakingRoom(rules.style, stock.motion.deceleration);
    this.hindrance = new Hindrance(pattern, this.room);
    this.starts = pieces.map(({ time }) => time - origin);
    this.ends = pieces.map(endPosition);
    this.groupTimes = this.starts.filter(
      (_, i) =>
        i > 0 &&
        pieces[i].lrbg !== pieces[i - 1].lrbg &&
        pieces[i].progress === pieces[i - 1].progress,
    );
    pieces.forEach((piece, i) => {
      const run = (1 - piece.odometry.errorRate) * (this.ends[i] - piece.position);
      this.minSafeEnds.push(
        Math.max(minSafeFront(piece) + run, this.minSafeEnds.at(-1) ?? -Infinity),
      );
      this.moved.push(this.moved[i] + piece.duration);
    });
  }

  /** When the front goes beyond a place; when the train leaves, if it never does. */
  passes(position: Metres): Seconds {
    const i = countUpTo(this.ends, position + JUST_BEYOND / 2);
    if (i === this.pieces.length) return this.end;
    return position < 0 ? 0 : this.timeIn(i, position - this.pieces[i].position);
  }

  /** The piece in which the train runs at a moment; while it stands, the one with which it sets off. */
  pieceAt(time: Seconds): { piece: TrainState; elapsed: Seconds } {
    const { pieces, starts } = this;
    let i = Math.max(countUpTo(starts, time) - 1, 0);
    if (time > starts[i] + pieces[i].duration && i + 1 < pieces.length) i++;
    return { piece: pieces[i], elapsed: clamp(time - starts[i], 0, pieces[i].duration) };
  }

  /** When the true rear has left a place. */
  clears(position: Metres): Seconds {
    return this.passes(position + this.pattern.stock.length - JUST_BEYOND);
  }

  /** From when a report would show that the min safe rear has left a place. */
  confirms(position: Metres): Seconds {
    const front = position + this.pattern.stock.length;
    const i = countUpTo(this.minSafeEnds, front);
    if (i === this.pieces.length) return this.end;
    const piece = this.pieces[i];
    const run = (front - minSafeFront(piece)) / (1 - piece.odometry.errorRate);
    // Before it first moves, and at each stop, the train already reports where it stands.
    if (run <= 0 && i === 0) return 0;
    return this.timeIn(i, run);
  }

  leaves(position: Metres): [Seconds, Seconds] {
    const time = this.confirms(position);
    return [time, time];
  }

  /** When it next reads a balise group, from a moment on. */
  nextGroupAt(time: Seconds): Seconds {
    return this.groupTimes.at(countUpTo(this.groupTimes, time - SAME_MOMENT)) ?? Infinity;
  }

  /** When the RBC may give the next train the track that this one confirms having left at `confirmed`. */
  reported(times: SystemTimes, confirmed: Seconds, atBorder: boolean): Seconds {
    return freeByReport(times, this, confirmed, atBorder);
  }

  /** `needed` for an authority up to `svl`, brought forward as far as an RBC border asks. */
  overBorders(times: SystemTimes, needed: Seconds, svl: Metres): Seconds {
    if (this.rbcBorders.length === 0 || needed === Infinity) return needed;
    return neededOverBorders(times, this, needed, svl);
  }

  /** How much of a spell the train is moving. */
  movingBetween(from: Seconds, to: Seconds): Seconds {
    const upTo = (time: Seconds): Seconds => {
      const i = countUpTo(this.starts, time) - 1;
      return i < 0 ? 0 : this.moved[i] + clamp(time - this.starts[i], 0, this.pieces[i].duration);
    };
    return upTo(to) - upTo(from);
  }

  /** How an end of authority on the train's own path binds it. */
  bindingOf(end: AuthorityEnd, curve: ApproachCurve): Binding {
    const { targets } = this.pattern;
    const stop = targets.atEndOf(end);
    return ({ progress, overlapGivenUp }) => {
      const approach = approachTo(end, progress, curve);
      if (!stop || !approach) return undefined;
      const givenUp = end.kind === "route" && overlapGivenUp === end.index;
      return [(givenUp ? targets.atEndOf(end, false) : undefined) ?? stop, approach];
    };
  }

  /**
   * A function that tells when the train needs more than an authority, or Infinity if it never does.
   * Ask it about authorities in their order along the path, or say `after` which moment the answer
   * lies. With `exact`, the train is taken to know just where it is.
   */
  needs(exact = false): (binding: Binding, after?: Seconds) => Seconds {
    const { hindrance, pieces } = this;
    const pieceAt = (i: number): TrainState => (exact ? knownExactly(pieces[i]) : pieces[i]);
    let first = 0;
    return (binding, after) => {
      if (after !== undefined) first = Math.max(countUpTo(this.starts, after) - 1, 0);
      const hinderedIn = (i: number): boolean => {
        const bound = binding(pieces[i]);
        return !!bound && hindrance.roomBefore(pieceAt(i), ...bound, pieces[i].duration) <= 0;
      };
      while (first > 0 && hinderedIn(first - 1)) first--;
      for (let i = first; i < pieces.length; i++) {
        const bound = binding(pieces[i]);
        const elapsed = bound && hindrance.firstIn(pieceAt(i), ...bound, pieces[i].duration);
        if (elapsed === undefined) continue;
        first = i;
        return this.starts[i] + elapsed;
      }
      return Infinity;
    };
  }

  private timeIn(i: number, run: Metres): Seconds {
    return this.starts[i] + timeToRun(this.pieces[i], run, this.pieces[i].duration);
  }
}

// The track that each train truly has, indexed by place, for the safety monitor.
import { SparseTable } from "../kernel/sparse-table.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { Trajectory } from "../train/dynamics/trajectory.js";
import type { Path, Stretch } from "../infrastructure/path.js";
import { chainageAfter, lengthOf, type Junction, type Layout } from "../infrastructure/network.js";

/** Less than this in common is no overlap: two trains may touch one border from either side. */
export const TOUCHING: Metres = 0.01;

const CELL: Metres = 2000;

/** The track that is one train's: from its true rear to the supervised location on board. */
export interface Claim {
  train: string;
  readonly path: Path;
  readonly length: Metres;
  readonly trajectory: Pick<Trajectory, "positionAt" | "timeAt" | "reach">;
  end: Metres;
  /** It is on the track, and not waiting outside with an authority. */
  present: boolean;
  /** A place that its rear has passed already. Infinity once the train has gone. */
  passed: Metres;
}

export function rearOf(claim: Claim, now: Seconds): Metres {
  return claim.trajectory.positionAt(now) - claim.length;
}

/** One claim on one track, or on the junction at that track's start. */
export class Mark {
  /** `until` is the place on the claimant's path that the rear must pass for the mark to lapse. */
  constructor(
    readonly claim: Claim,
    readonly stretch: Stretch,
    readonly until: Metres,
  ) {}
}

/** The part of a range of a path that lies on one of its tracks, in rising chainage. */
export class Span {
  readonly low: Metres;
  readonly high: Metres;
  readonly isEmpty: boolean;

  constructor(stretch: Stretch, from: Metres, to: Metres) {
    const { start, end, forward } = stretch;
    const near = Math.max(from, start) - start;
    const far = Math.min(to, end) - start;
    this.low = chainageAfter(stretch, forward ? near : far);
    this.high = chainageAfter(stretch, forward ? far : near);
    this.isEmpty = far <= near;
  }
}

/** By layout and track: the number of its first cell. */
const firstCells = new WeakMap<Layout, number[]>();

function firstCellsOf(layout: Layout): number[] {
  let count = 0;
  const cells =
    firstCells.get(layout) ??
    layout.tracks.map((track) => {
      const first = count;
      count += Math.floor(lengthOf(track) / CELL) + 1;
      return first;
    });
  firstCells.set(layout, cells);
  return cells;
}

/** Finds the claims near a place. It is kept by track and chainage, and knows nothing of sections. */
export class ClaimIndex {
  private readonly cells = new SparseTable<Mark[]>();
  private readonly junctions = new SparseTable<Mark[]>();
  private readonly firstCell: readonly number[];

  constructor(layout: Layout) {
    this.firstCell = firstCellsOf(layout);
  }

  /** Marks a span for a claim. The marks of other claims near it are added to `met`. */
  markTrack(claim: Claim, stretch: Stretch, { low, high }: Span, now: Seconds, met: Mark[]): void {
    const { track, forward, start, end } = stretch;
    const last = Math.floor(Math.min(high - track.from, lengthOf(track)) / CELL);
    for (let cell = Math.floor(Math.max(low - track.from, 0) / CELL); cell <= last; cell++) {
      const index = this.firstCell[track.index] + cell;
      const marks = this.cells.at(index) ?? this.cells.set(index, []);
      if (meet(marks, claim, stretch, now, met)) continue;
      const until = forward ? Math.min(start + (cell + 1) * CELL, end) : end - cell * CELL;
      marks.push(new Mark(claim, stretch, until));
    }
  }

  markJunction(
    claim: Claim,
    stretch: Stretch,
    { index }: Junction,
    now: Seconds,
    met: Mark[],
  ): void {
    const marks = this.junctions.at(index) ?? this.junctions.set(index, []);
    if (!meet(marks, claim, stretch, now, met)) marks.push(new Mark(claim, stretch, stretch.start));
  }

  marksAt({ index }: Junction, now: Seconds): readonly Mark[] {
    return (this.junctions.at(index) ?? []).filter((mark) => !hasLapsed(mark, now));
  }
}

function hasLapsed({ claim, until }: Mark, now: Seconds): boolean {
  return claim.passed >= until - TOUCHING || rearOf(claim, now) >= until - TOUCHING;
}

/** Drops the marks that have lapsed, and adds those of others to `met`. Returns whether `claim` has one. */
function meet(marks: Mark[], claim: Claim, stretch: Stretch, now: Seconds, met: Mark[]): boolean {
  let known = false;
  let kept = 0;
  for (const mark of marks) {
    if (mark.claim === claim && mark.stretch === stretch) known = true;
    else if (hasLapsed(mark, now)) continue;
    else if (mark.claim !== claim) met.push(mark);
    if (marks[kept++] !== mark) marks[kept - 1] = mark;
  }
  while (marks.length > kept) marks.pop();
  return known;
}

// Places points on a line so that the springs between them are strained least.
import TinyQueue from "tinyqueue";

/** The point that stays at 0. */
export const GROUND = -1;

/** At rest, `to` lies `length` beyond `from`. */
export interface Spring {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly stiffness: number;
}

type Pulls = Map<number, { length: number; stiffness: number }>;

/**
 * Takes out one point after another, and puts springs between its neighbours in its place (the
 * star–mesh transform). A railway is nearly a tree, so that is exact in nearly linear time.
 */
export function atRest(springs: readonly Spring[]): Map<number, number> {
  const points = new Map<number, Pulls>();
  const pull = (from: number, to: number, length: number, stiffness: number): void => {
    if (from === GROUND || from === to) return;
    const pulls: Pulls = points.get(from) ?? new Map<number, never>();
    const other = pulls.get(to) ?? { length: 0, stiffness: 0 };
    const both = stiffness + other.stiffness;
    const mean = (length * stiffness + other.length * other.stiffness) / both;
    points.set(from, pulls.set(to, { length: mean, stiffness: both }));
  };
  for (const { from, to, length, stiffness } of springs) {
    pull(from, to, length, stiffness);
    pull(to, from, -length, stiffness);
  }

  const entries = [...points].map(([point, { size }]) => ({ point, size }));
  const queue = new TinyQueue(entries, (a, b) => a.size - b.size);
  const taken: [point: number, pulls: Pulls, total: number][] = [];
  for (let next = queue.pop(); next; next = queue.pop()) {
    const pulls = points.get(next.point);
    if (pulls?.size !== next.size) continue;
    points.delete(next.point);
    let total = 0;
    for (const { stiffness } of pulls.values()) total += stiffness;
    for (const [from, a] of pulls) {
      for (const [to, b] of pulls)
        pull(from, to, b.length - a.length, (a.stiffness * b.stiffness) / total);
      const theirs = points.get(from);
      if (theirs?.delete(next.point)) queue.push({ point: from, size: theirs.size });
    }
    taken.push([next.point, pulls, total]);
  }

  const places = new Map([[GROUND, 0]]);
  for (const [point, pulls, total] of taken.reverse()) {
    let place = 0;
    for (const [other, { length, stiffness }] of pulls)
      place += (((places.get(other) ?? 0) - length) * stiffness) / total;
    places.set(point, place);
  }
  return places;
}

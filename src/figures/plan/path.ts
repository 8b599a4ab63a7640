// A train's path as plain data, from which any part of it can be marked on a track plan.
import { rounded, type Metres } from "../../kernel/units.js";
import { chainageAfter } from "../../infrastructure/network.js";
import type { Path } from "../../infrastructure/path.js";
import type { PlanZone } from "./plan.js";

export interface PlanPath {
  /** Each whole track in the order of running, with the position at which the path comes onto it. */
  readonly stretches: readonly (readonly [start: Metres, zone: PlanZone])[];
  readonly from: Metres;
  readonly to: Metres;
}

export function planPath({ stretches, from, to }: Path): PlanPath {
  return {
    stretches: stretches.map((stretch) => {
      const { track, start, end } = stretch;
      const [a, b] = [0, end - start].map((run) => rounded(chainageAfter(stretch, run)));
      return [rounded(start), [track.name, a, b]];
    }),
    from: rounded(from),
    to: rounded(to),
  };
}

/** The part of a path between two positions. */
export function zonesAlong({ stretches }: PlanPath, from: Metres, to: Metres): PlanZone[] {
  return stretches.flatMap(([start, [track, a, b]]): PlanZone[] => {
    const [near, far] = [Math.max(from - start, 0), Math.min(to - start, Math.abs(b - a))];
    const sense = Math.sign(b - a);
    return near < far ? [[track, a + sense * near, a + sense * far]] : [];
  });
}

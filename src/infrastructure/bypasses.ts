// The parts of a path that a train could go round: over a loop, to another platform, or on the other track.
import { cached } from "../kernel/cached.js";
import { cheapestFirst } from "../kernel/shortest-path.js";
import { JUST_BEYOND, type Metres } from "../kernel/units.js";
import {
  entryEnd,
  exitEnd,
  headingFrom,
  lengthOf,
  runsAgainst,
  type Layout,
  type TrackEnd,
} from "./network.js";
import type { Passage } from "./path-routes.js";
import { legsOf, type Path } from "./path.js";

export interface Bypass {
  /** Where the other way parts and joins; infinite where it starts or ends at another platform. */
  readonly from: Metres;
  readonly to: Metres;
  /** The passages that it keeps clear of: from `first` up to, but not including, `end`. */
  readonly first: number;
  readonly end: number;
}

/** A way that has not joined the path again within this distance leads somewhere else. */
const LONGEST: Metres = 25_000;

/** A switch further than this before a station's platform is no part of that station. */
const THROAT: Metres = 5000;

const reached = new WeakMap<Layout, Map<TrackEnd, Set<TrackEnd>>>();

/** The ends at which a train that comes in at `first` can enter tracks soon after. */
function reachedFrom(layout: Layout, first: TrackEnd): Set<TrackEnd> {
  const known = cached(reached, layout, () => new Map<TrackEnd, Set<TrackEnd>>());
  let ends = known.get(first);
  if (ends) return ends;
  const steps = cheapestFirst([{ end: first, cost: 0 }], {
    nodeOf: ({ end }) => end,
    onward: ({ end, cost }) => {
      const heading = headingFrom(layout, end);
      const further = cost + lengthOf(heading.track);
      if (further > LONGEST || runsAgainst(heading, heading.track.oneWay)) return [];
      return layout.links[exitEnd(heading)].map(({ into }) => ({ end: into, cost: further }));
    },
  });
  known.set(first, (ends = new Set([...steps].map(({ end }) => end))));
  return ends;
}

/** A listed place of a path. One that is not `fixed` may be at any platform of its station. */
interface Place {
  readonly position: Metres;
  readonly fixed: boolean;
}

type Range = readonly [from: Metres, to: Metres];

function rangesOn(layout: Layout, path: Path, leg: number, places: readonly Place[]): Range[] {
  const { stretches, to: end } = legsOf(path)[leg];
  const turn = path.turns?.at(leg);
  const last = places.findLast(({ position }) => position <= end + JUST_BEYOND) ?? places[0];
  const ranges: Range[] = [];
  for (let i = 1; i < stretches.length; i++) {
    const { start, link } = stretches[i];
    if (start <= 0 || start >= last.position) continue;
    for (const { into } of layout.links[exitEnd(stretches[i - 1])]) {
      if (into === link?.into) continue;
      const ends = reachedFrom(layout, into);
      const joins = stretches.find((on, j) => j > i && ends.has(entryEnd(on)))?.start ?? Infinity;
      if (joins < last.position) ranges.push([start, joins]);
      else if (!last.fixed && last.position - start < THROAT)
        ranges.push([start, turn ? 2 * turn.front - start - (turn.front - turn.at) : Infinity]);
    }
  }
  return ranges;
}

/** In the order of the path. Whether a train can serve its places on the other way is not known yet. */
export function bypassesOf(
  layout: Layout,
  path: Path,
  places: readonly Place[],
  passages: readonly Passage[],
): Bypass[] {
  const ranges = legsOf(path).flatMap((_, leg) => rangesOn(layout, path, leg, places));
  if (!places[0].fixed) {
    const junction = path.stretches.find(({ start, link }) => start >= 0 && link?.junction);
    ranges.unshift([-Infinity, junction?.start ?? Infinity]);
  }
  return ranges.flatMap(([from, to]) => {
    const within = (position: Metres): boolean => from < position && position < to;
    if (places.some(({ position, fixed }) => fixed && within(position))) return [];
    const clear = (passage: Passage): boolean =>
      passage.from >= from - JUST_BEYOND &&
      passage.to <= to + JUST_BEYOND &&
      passage.junctions.every(within);
    const first = passages.findIndex(clear);
    return first < 0 ? [] : { from, to, first, end: passages.findLastIndex(clear) + 1 };
  });
}

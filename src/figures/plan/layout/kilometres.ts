// Gives each track end its kilometre on the schematic, so that ends which are joined coincide.
import { least, sum } from "d3-array";
import { Groups } from "../../../kernel/union-find.js";
import type { Metres } from "../../../kernel/units.js";
import { endOf, lengthOf, type Track, type TrackEnd } from "../../../infrastructure/network.js";
import type { Ground } from "./ground.js";
import type { Road } from "./roads.js";
import { atRest, GROUND, type Spring } from "./springs.js";
import { isRightEnd, unrolled, type Unrolled } from "./unrolled.js";

export interface Kilometres {
  /** By track end. */
  readonly metres: Float64Array;
  /** By track end: the same for ends that are drawn as joined. */
  readonly nodes: Int32Array;
  readonly byChainage: boolean;
}

/** Two ends that should be joined, and how far apart they lie when all is true to length. */
interface Meeting {
  readonly a: TrackEnd;
  readonly b: TrackEnd;
  readonly misfit: Metres;
}

/** Tracks are stretched to make up this much, or half of the shorter road. Beyond, the plan is cut. */
const MOST_MISFIT: Metres = 1500;
/** A track that is squeezed to less than this share of its length closes a ring. */
const LEAST_SCALE = 0.1;
const MOST_TRIES = 30;
/** A long road that comes to lie this near its own chainage is drawn at it. */
const NEAR_CHAINAGE: Metres = 150;
const LONG_ROAD: Metres = 1000;
/** Stiffnesses that hold an end in its place. That of a track is one over its length. */
const [HELD, WISHED] = [1e3, 1e8];

function meetingsOf({ layout, tracks }: Ground, { metres, roadOf }: Unrolled): Meeting[] {
  const lengthAt = (end: TrackEnd): Metres => roadOf.get(layout.tracks[end >> 1])?.length ?? 0;
  const linked = [...tracks]
    .flatMap((track) => [endOf(track, "from"), endOf(track, "to")])
    .flatMap((a) => layout.links[a].map(({ into: b }) => ({ a, b })))
    .filter(({ a, b }) => a < b && isRightEnd(metres, a) !== isRightEnd(metres, b));
  const crossing = layout.junctions.flatMap(({ kind, ends }) =>
    kind === "diamond" && ends.length === 4 ? [{ a: ends[0], b: ends[2] }] : [],
  );
  return [...linked, ...crossing]
    .map(({ a, b }) => ({ a, b, misfit: Math.abs(metres[a] - metres[b]) }))
    .filter(
      ({ a, b, misfit }) => misfit <= Math.max(MOST_MISFIT, Math.min(lengthAt(a), lengthAt(b)) / 2),
    );
}

function offChainage(track: Track, metres: Float64Array): Metres {
  const off = (side: "from" | "to"): Metres => Math.abs(metres[endOf(track, side)] - track[side]);
  return Math.max(off("from"), off("to"));
}

function springsOf(ground: Ground, { metres, mains, roadOf }: Unrolled): Spring[] {
  const free = [...ground.tracks].every((track) => {
    const { from_km, to_km } = ground.wished(track) ?? {};
    return from_km === undefined && to_km === undefined;
  });
  const keepsChainage = ({ length, headings }: Road): boolean =>
    length > LONG_ROAD && headings.every(({ track }) => offChainage(track, metres) < NEAR_CHAINAGE);
  // On a map the chainage of each track starts anew, and would agree only by chance.
  const byOwnChainage = new Set(
    ground.maps.size === 0 ? [...new Set(roadOf.values())].filter(keepsChainage) : [],
  );
  return [...roadOf].flatMap(([track, road]) => {
    const [from, to] = [endOf(track, "from"), endOf(track, "to")];
    const own = free && byOwnChainage.has(road);
    const holds = (["from", "to"] as const).flatMap((side): Spring[] => {
      const [end, wish] = [endOf(track, side), ground.wished(track)?.[`${side}_km`]];
      const hold = (length: Metres, stiffness: number): Spring[] => [
        { from: GROUND, to: end, length, stiffness },
      ];
      if (wish !== undefined) return hold(1000 * wish, WISHED);
      // Where the scenario places some ends itself, the others follow those.
      const stiffness = free ? HELD : 1e-12;
      if (mains.has(road)) return hold(metres[end], stiffness);
      return own ? hold(track[side], stiffness) : [];
    });
    const length = metres[to] - metres[from];
    return [{ from, to, length, stiffness: 1 / lengthOf(track) }, ...holds];
  });
}

export function kilometresOf(ground: Ground, roads: readonly Road[]): Kilometres {
  const start = unrolled(ground, roads);
  const springs = springsOf(ground, start);
  const meetings = new Set(meetingsOf(ground, start));
  for (let tries = 1; ; tries++) {
    const groups = new Groups();
    start.metres.forEach(() => groups.add());
    for (const { a, b } of meetings) groups.join(a, b);
    const nodes = Int32Array.from(start.metres, (_, end) => groups.root(end));
    const nodeOf = (end: number): number => (end === GROUND ? GROUND : nodes[end]);
    const places = atRest(
      springs.map((each) => ({ ...each, from: nodeOf(each.from), to: nodeOf(each.to) })),
    );
    const metres = Float64Array.from(nodes, (node) => places.get(node) ?? NaN);

    const strained = [...meetings].filter(({ misfit }) => misfit > 1e-3);
    const squeezed = springs.filter(
      ({ from, to, length }) =>
        from !== GROUND && (metres[to] - metres[from]) / length < LEAST_SCALE,
    );
    if (squeezed.length === 0 || strained.length === 0) {
      const { headings = [], length = 0 } = roads.at(0) ?? {};
      const off = sum(headings, ({ track }) =>
        offChainage(track, metres) > 1 ? lengthOf(track) : 0,
      );
      return { metres, nodes, byChainage: off < length / 100 };
    }
    const nearest = squeezed.flatMap(
      ({ from }) => least(strained, ({ a }) => Math.abs(metres[a] - metres[from])) ?? [],
    );
    for (const meeting of tries < MOST_TRIES ? nearest : strained) meetings.delete(meeting);
  }
}

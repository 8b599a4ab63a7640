// The places of a train's path, from its edges and its stops.
import { fromKmh, toKmh, type Metres, type MetresPerSecondSquared } from "../../kernel/units.js";
import type { Place } from "../trial.js";
import type { Edge } from "./net.js";
import type { Tracks } from "./tracks.js";

/** A place on the edge with this index in the route. `keys` go into the path as they are. */
export interface Halt {
  readonly index: number;
  readonly position: Metres;
  readonly keys: Place;
}

function reversesAfter(edges: readonly Edge[], index: number): boolean {
  return index + 1 < edges.length && edges[index].bidi === edges[index + 1];
}

/** A train reverses at its last halt on the edge, or else at the end of the edge. */
function withReversals(edges: readonly Edge[], halts: readonly Halt[]): Halt[] {
  const all = [...halts];
  edges.forEach(({ length }, index) => {
    if (!reversesAfter(edges, index)) return;
    const at = all.findLastIndex((halt) => halt.index <= index);
    const halt = all[at];
    if (at > 0 && halt.index === index)
      all[at] = { ...halt, keys: { ...halt.keys, reverse: true } };
    else all.splice(at + 1, 0, { index, position: length, keys: { stop_s: 0, reverse: true } });
  });
  return all;
}

export class Paths {
  constructor(private readonly tracks: Tracks) {}

  /** The tracks that the train takes at facing switches. Those under its body after a reversal are no choice. */
  private choices(edges: readonly Edge[], from: Halt, to: Halt, body: Metres): Place[] {
    const places: Place[] = [];
    let run = -from.position;
    for (let index = from.index + 1; index < to.index; index++) {
      const before = edges[index - 1];
      run +=
        before.length + (before.connections.find((way) => way.to === edges[index])?.length ?? 0);
      if (run >= body && this.tracks.branchesAfter(before))
        places.push({ track: this.tracks.spotOf(edges[index], 0).track });
    }
    return places;
  }

  pathOf(edges: readonly Edge[], given: readonly Halt[], trainLength: Metres): Place[] {
    const halts = withReversals(edges, given);
    return halts.flatMap((halt, i) => {
      const { track, at } = this.tracks.spotOf(edges[halt.index], halt.position);
      const place = { ...(halt.keys.station === undefined && { track, at_m: at }), ...halt.keys };
      if (i === 0) return [place];
      const { index, position, keys } = halts[i - 1];
      const from = keys.reverse
        ? { index: index + 1, position: edges[index].length - position, keys }
        : halts[i - 1];
      return [...this.choices(edges, from, halt, keys.reverse ? trainLength : 0), place];
    });
  }
}

/**
 * The highest speed in km/h at which a train may enter. Half of `deceleration` must do for every
 * limit and for `stop`, since supervised trains brake early.
 */
export function safeEntrySpeed(
  edges: readonly Edge[],
  start: Halt,
  stop: Halt | undefined,
  deceleration: MetresPerSecondSquared,
): number {
  let [highest, run] = [Infinity, -start.position];
  const heed = (kmh: number, distance: Metres): void => {
    highest = Math.min(
      highest,
      distance <= 0
        ? kmh
        : Math.floor(toKmh(Math.sqrt(fromKmh(kmh) ** 2 + deceleration * distance))),
    );
  };
  for (const [index, edge] of edges.entries()) {
    heed(edge.kmh, run);
    if (index === stop?.index) heed(0, run + stop.position);
    run += edge.length;
    if (reversesAfter(edges, index)) heed(0, run);
    const way = edge.connections.find(({ to }) => to === edges.at(index + 1));
    if (way) heed(way.kmh, run);
    run += way?.length ?? 0;
  }
  return highest;
}

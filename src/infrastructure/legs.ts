// Finds the path of a train that may reverse, as one leg for each direction that it runs in.
import type { Metres } from "../kernel/units.js";
import { unroll, type Path, type Reversal } from "./path.js";
import type { Layout } from "./network.js";
import { commonRun, joinLegs, nextLeg, retrace } from "./reversal.js";
import { findPath, type Preferences, type Spot, type FoundPath } from "./path-finding.js";

export interface LegSearch {
  readonly network: Layout;
  readonly length: Metres;
  /** For each place of the service, whether the train changes direction there. */
  readonly reverses: readonly boolean[];
  /** Whether a train that ends at this spot leaves the network there. */
  leaves(end: Spot): boolean;
  readonly preferences: Preferences | undefined;
}

/** A train's path, with the spot and the position of each of its places. */
export interface Legs {
  readonly path: Path;
  readonly spots: readonly Spot[];
  readonly positions: readonly Metres[];
  readonly leaves: boolean;
}

/** The place that cannot be reached; or, with `room`, at which the train is too long to reverse. */
export interface Unreached {
  readonly place: number;
  readonly room?: Metres;
}

interface SoFar {
  readonly legs: readonly Path[];
  readonly turns: readonly Reversal[];
  readonly spots: readonly Spot[];
  readonly positions: readonly Metres[];
  /** How far the train has run. */
  readonly distance: Metres;
}

/** The platforms of all reversals are tried in combination, so the tries need a limit. */
const MOST_TRIES = 1000;

/** The best path through one spot of each place, leg by leg between the reversals. */
export function findLegs(
  search: LegSearch,
  places: readonly (readonly Spot[])[],
): Legs | Unreached {
  const { network, length, reverses, preferences } = search;
  let tries = 0;

  const goOn = (soFar: SoFar): Legs | Unreached => {
    const before = soFar.legs.at(-1);
    const first = Math.max(soFar.spots.length - 1, 0);
    const at = soFar.positions.at(-1) ?? 0;
    const next = reverses.indexOf(true, first + 1);
    const last = next < 0 ? places.length - 1 : next;
    const body = before && retrace(network, before, at, at - length);
    const shifted = preferences && {
      longest: preferences.longest - soFar.distance,
      costs: preferences.costs,
      track: (...[heading, run]: Parameters<Preferences["track"]>) =>
        preferences.track(heading, soFar.distance + run),
      spot: (spot: Spot, place: number) =>
        before && place === 0 ? 0 : preferences.spot(spot, first + place),
    };
    const wayFrom = (start: readonly Spot[], ends: readonly Spot[]): FoundPath | number =>
      findPath(network, [start, ...places.slice(first + 1, last), ends], shifted);

    let failure: Unreached | undefined;
    for (let ends = places[last]; ends.length > 0 && tries++ < MOST_TRIES + places.length;) {
      const way = wayFrom(body ? [body.spots[1]] : places[0], ends);
      if (typeof way === "number") {
        const fromFront = body && !failure ? wayFrom([body.spots[0]], ends) : 0;
        const room =
          before && typeof fromFront !== "number" ? commonRun(before, at, fromFront) : Infinity;
        return failure ?? (room < length ? { place: first, room } : { place: first + way });
      }
      const end = way.spots[way.spots.length - 1];
      const leaves = next < 0 && search.leaves(end);
      const run = way.distances[way.distances.length - 1];
      let now: SoFar;
      if (before && body) {
        const back = body.distances[1];
        const whole = {
          spots: [body.spots[0], ...way.spots],
          distances: [0, ...way.distances.map((distance) => back + distance)],
          links: [...body.links, ...way.links],
        };
        const { leg, origin } = nextLeg(network, before, whole, back, leaves);
        now = {
          legs: [...soFar.legs, leg],
          turns: [
            ...soFar.turns,
            { at, front: origin + back, slack: commonRun(before, at, whole) - back },
          ],
          spots: [...soFar.spots, ...way.spots.slice(1)],
          positions: [
            ...soFar.positions,
            ...whole.distances.slice(2).map((distance) => origin + distance),
          ],
          distance: soFar.distance + run,
        };
      } else {
        const legs = [unroll(network, way, length, leaves)];
        now = { legs, turns: [], spots: way.spots, positions: way.distances, distance: run };
      }
      if (next < 0)
        return {
          path: joinLegs(now.legs, now.turns),
          spots: now.spots,
          positions: now.positions,
          leaves,
        };
      const found = goOn(now);
      if (!("place" in found)) return found;
      failure ??= found;
      ends = ends.filter((spot) => spot !== end);
    }
    return failure ?? { place: last };
  };
  return goOn({ legs: [], turns: [], spots: [], positions: [], distance: 0 });
}

// The schematic of a layout: where each track runs, by kilometre and row.
import { bisector, pairs } from "d3-array";
import { rounded, type Metres } from "../../../kernel/units.js";
import { endOf, lengthOf, type Track, type TrackEnd } from "../../../infrastructure/network.js";
import type { Course } from "../plan.js";
import type { Ground } from "./ground.js";
import { kilometresOf } from "./kilometres.js";
import { Lanes } from "./lanes.js";
import { roadsOf } from "./roads.js";
import { areasOf, type Area } from "./rows.js";

export interface Schematic {
  readonly courses: ReadonlyMap<Track, Course>;
  /** False where a ring, a reversing loop or a far longer way has made a cut necessary. */
  readonly isJoined: (a: TrackEnd, b: TrackEnd) => boolean;
  readonly byChainage: boolean;
}

export function schematicOf(ground: Ground): Schematic {
  const roads = roadsOf(ground);
  const places = kilometresOf(ground, roads);
  const { metres, nodes, byChainage } = places;
  const lanes = new Lanes(ground, places, roads);
  const busy = [...ground.tracks].flatMap((track) => {
    const [from, to] = [metres[endOf(track, "from")], metres[endOf(track, "to")]];
    const platforms = (ground.platforms.get(track) ?? []).flatMap((each) => [each.from, each.to]);
    return [
      from,
      to,
      ...platforms.map((at) => from + ((to - from) * (at - track.from)) / lengthOf(track)),
    ];
  });
  const areas = areasOf(
    lanes.all.filter((lane) => !lanes.isCrossover(lane)),
    busy,
  );
  const areaAt = (end: TrackEnd): number => bisector(({ to }: Area) => to).left(areas, metres[end]);
  const km = (at: Metres): number => rounded(at / 1000, 6);
  const rowAt = (end: TrackEnd): number => {
    const lane = lanes.ownerOf(end);
    const row = areas[areaAt(end)].rows.get(lane);
    if (row !== undefined) return row;
    const [left, right] = lane.ends.map(rowAt);
    return left + ((right - left) * (metres[end] - lane.from)) / (lane.to - lane.from || 1);
  };

  const courses = new Map<Track, Course>();
  for (const lane of lanes.all) {
    for (const track of lane.tracks) {
      const [from, to] = [endOf(track, "from"), endOf(track, "to")];
      const [left, right] = lanes.endsOf(track).map(areaAt);
      const changes = pairs(areas.slice(left, right + 1)).flatMap(([a, b]): Course["changes"] => {
        const row = b.rows.get(lane);
        return row === undefined || row === a.rows.get(lane) ? [] : [[km(a.to), km(b.from), row]];
      });
      courses.set(track, {
        km: [km(metres[from]), km(metres[to])],
        endRows: [rounded(rowAt(from)), rounded(rowAt(to))],
        row: areas[left].rows.get(lane) ?? null,
        changes,
      });
    }
  }
  return { courses, isJoined: (a, b) => nodes[a] === nodes[b], byChainage };
}

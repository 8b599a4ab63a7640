// What a schematic is laid out from: the tracks, and all that tells where they lie.
import { mean } from "d3-array";
import { rounded, type Metres } from "../../../kernel/units.js";
import {
  lengthOf,
  type Layout,
  type Platform,
  type Track,
  type TrackEnd,
} from "../../../infrastructure/network.js";
import {
  pointAt,
  pointsOf,
  sharesOf,
  type MapKey,
} from "../../../scenario/edit/layout/map-line.js";
import type { TrackSpec } from "../../../scenario/schema/network.js";
import type { Point } from "../../figure.js";

export interface Ground {
  readonly layout: Layout;
  /** Those that are to be drawn. */
  readonly tracks: ReadonlySet<Track>;
  readonly platforms: ReadonlyMap<Track, readonly Platform[]>;
  /** Lines on the map, in kilometres. */
  readonly maps: ReadonlyMap<Track, readonly Point[]>;
  /** The drawing keys of a track. */
  readonly wished: (track: Track) => TrackSpec["plan"];
}

const KM_PER_DEGREE = 111.32;

/** The map in the coordinates that most tracks have. Degrees are flattened about their middle. */
export function mapsOf(specs: readonly (readonly [Track, TrackSpec])[]): Map<Track, Point[]> {
  const linesIn = (key: MapKey): [Track, Point[]][] =>
    specs.flatMap(([track, { [key]: text }]): [Track, Point[]][] =>
      text === undefined ? [] : [[track, pointsOf(text)]],
    );
  const [degrees, plane] = [linesIn("lon_lat"), linesIn("xy")];
  const lines = degrees.length >= plane.length ? degrees : plane;
  const [east = 0, north = 0] = [0, 1].map((axis) => mean(lines, ([, [first]]) => first[axis]));
  const [wide, high] =
    lines === degrees
      ? [KM_PER_DEGREE * Math.cos((north * Math.PI) / 180), KM_PER_DEGREE]
      : [1e-3, 1e-3];
  const flat = ([x, y]: Point): Point => [
    rounded((x - east) * wide, 4),
    rounded((y - north) * high, 4),
  ];
  return new Map(lines.map(([track, points]) => [track, points.map(flat)]));
}

/** The legs of a switch are read from the map this far along them. */
const ALONG_LEG: Metres = 40;

/** On the map, the step from each of the ends into its track. It is zero for a track that has no line. */
export function stepsFrom({ layout, maps }: Ground, ends: readonly TrackEnd[]): Point[] {
  const legs = ends.map((end) => layout.tracks[end >> 1]);
  const reach = Math.min(ALONG_LEG, ...legs.map((track) => lengthOf(track) / 2));
  return ends.map((end, i): Point => {
    const line = maps.get(legs[i]);
    if (!line) return [0, 0];
    const shares = [0, reach / lengthOf(legs[i])].map((share) => (end % 2 ? 1 - share : share));
    const along = sharesOf("xy", line);
    const [start, onwards] = shares.map((share) => pointAt(line, along, share).point);
    return [onwards[0] - start[0], onwards[1] - start[1]];
  });
}

/** The sine of the turn to the left from one step to another. */
export function turnBetween(a: Point, b: Point): number {
  return (a[0] * b[1] - a[1] * b[0]) / (Math.hypot(...a) * Math.hypot(...b));
}

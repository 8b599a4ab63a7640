// The track plan as plain data, and what can be marked on it. It is made anywhere, and drawn in a page.
import type { KeyPath } from "../../kernel/faults.js";
import type { Metres } from "../../kernel/units.js";
import type { Direction, Marker } from "../../infrastructure/network.js";
import type { Pen, Point, Range } from "../figure.js";

export interface PlanObject {
  readonly id: string;
  readonly at: Metres;
}

export type PlanMarker = PlanObject & Pick<Marker, "kind" | "forward" | "backward">;

export interface PlanPlatform {
  readonly station: string;
  readonly id: string;
  readonly from: Metres;
  readonly to: Metres;
}

/** `onto` names the track that follows, where the schematic cannot draw the two as joined. */
export type PlanEnd = "joined" | "open" | "buffer" | { readonly onto: string };

/** Where the schematic has a track. Each pair gives its end `from` first. */
export interface Course {
  readonly km: Range;
  readonly endRows: Range;
  /** The row that it takes after its turnout on the left. Null for a crossover, which has none. */
  readonly row: number | null;
  /** From left to right: between which kilometres it moves to another row. */
  readonly changes: readonly (readonly [from: number, to: number, row: number])[];
}

/** The corners of a course from left to right. `ramp` tells where the turnout from an end reaches `row`. */
export function cornersOf(
  { km, endRows, row, changes }: Course,
  xOf: (km: number) => number,
  ramp: (end: Point, row: number, towards: number) => number,
): Point[] {
  const [left, right] = (km[0] <= km[1] ? [0, 1] : [1, 0]).map((i): Point => [
    xOf(km[i]),
    endRows[i],
  ]);
  if (row === null) return [left, right];
  const inner = changes.flatMap(([from, to, next], i): Point[] => [
    [xOf(from), i > 0 ? changes[i - 1][2] : row],
    [xOf(to), next],
  ]);
  const [first, last]: Point[] = [inner.at(0) ?? [right[0], row], inner.at(-1) ?? [left[0], row]];
  const turnout = (end: Point, [towards, own]: Point): Point[] =>
    end[1] === own ? [] : [[ramp(end, own, towards), own]];
  return [left, ...turnout(left, first), ...inner, ...turnout(right, last), right];
}

export interface PlanTrack extends Course {
  readonly name: string;
  readonly from: Metres;
  readonly to: Metres;
  /** Its line on the map in kilometres, from its end `from` on. */
  readonly map?: readonly Point[] | undefined;
  readonly ends: readonly [PlanEnd, PlanEnd];
  readonly direction?: Direction | undefined;
  readonly markers: readonly PlanMarker[];
  readonly balises: readonly PlanObject[];
  /** Those that are given as such, and then those that markers bring, which have no id. */
  readonly detectors: readonly PlanObject[];
  readonly brought: readonly Metres[];
  readonly crossings: readonly PlanObject[];
  readonly platforms: readonly PlanPlatform[];
  /** In rising chainage, each with its index in the plan's `sections`. */
  readonly pieces: readonly (readonly [from: Metres, to: Metres, section: number])[];
}

export interface PlanJunction {
  readonly id: string;
  readonly kind: "switches" | "diamonds";
  readonly track: string;
  readonly at: Metres;
}

export interface Plan {
  readonly tracks: readonly PlanTrack[];
  readonly junctions: readonly PlanJunction[];
  /** Sections that touch differ in their shade, as far as three shades allow. */
  readonly sections: readonly (readonly [name: string, shade: number])[];
  /** Whether the kilometres of the schematic are the chainage of its main tracks. */
  readonly byChainage: boolean;
}

/** A part of a track. A place has the same `from` and `to`. */
export type PlanZone = readonly [track: string, from: Metres, to: Metres];

/** Something that is drawn over the plan: a train, a path, a fault. */
export interface Mark {
  /** Each runs from the rear to the front, where that matters. */
  readonly zones: readonly PlanZone[];
  /** With a symbol, it is drawn as that at the end of each zone, and else as a line. */
  readonly pen: Pen;
  /** Pixels to the right of the track, as seen along a zone. */
  readonly beside?: number;
  readonly legend?: string | undefined;
  /** Written at the end of the last zone. */
  readonly label?: string | undefined;
  readonly tip?: string;
  /** What is chosen by a click on it. */
  readonly key?: KeyPath;
}

export function platformKey({ station, id }: PlanPlatform): KeyPath {
  return ["network", "stations", station, "platforms", id];
}

export function zonesOfSection({ tracks }: Plan, section: number): PlanZone[] {
  return tracks.flatMap(({ name, pieces }) =>
    pieces.flatMap(([from, to, its]): PlanZone[] => (its === section ? [[name, from, to]] : [])),
  );
}

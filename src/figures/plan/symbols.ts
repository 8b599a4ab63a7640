// The symbols of the track plan: their shapes, their pens and their names in the legend.
import { COLOUR, type Point } from "../figure.js";
import type { Pose } from "./projection.js";

export interface Ink {
  readonly stroke?: string;
  readonly width?: number | undefined;
  readonly dash?: string | undefined;
  readonly fill?: string;
  readonly opacity?: number | undefined;
}

/** Its strokes are in pixels along the track and to the right of it, as a train sees them. */
export interface PlanSymbol extends Ink {
  readonly legend?: string;
  readonly strokes: readonly (readonly Point[])[];
}

/** The shades of sections. */
export const SHADES = ["#222222", "#8c98a4", "#56708c"];

function strokes(text: string): Point[][] {
  const pointOf = (pair: string): Point => [Number(pair.split(",")[0]), Number(pair.split(",")[1])];
  return text.split(" | ").map((stroke) => stroke.split(" ").map(pointOf));
}

const { blue, black, orange, red, grey } = COLOUR;
const BOARD = strokes("0,0 0,7 | 0,7 9,11.5 0,16 0,7");

export const SYMBOLS = {
  stop: { legend: "Stop marker", strokes: BOARD, stroke: blue, fill: blue },
  location: { legend: "Location marker", strokes: BOARD, stroke: blue, fill: "#fff" },
  detector: { legend: "Detector", strokes: strokes("0,-5 0,5"), stroke: black, width: 1.5 },
  balise: {
    legend: "Balise group",
    strokes: strokes("-2,-2.5 2,-2.5 2,2.5 -2,2.5 -2,-2.5"),
    ...{ stroke: "#8a5f00", fill: orange, width: 0.6 },
  },
  crossing: { legend: "Level crossing", strokes: strokes("-5,-7 5,7 | -5,7 5,-7"), stroke: red },
  buffer: {
    legend: "Buffer stop",
    strokes: strokes("3,-6 0,-6 0,6 3,6"),
    stroke: black,
    width: 2.5,
  },
  open: { legend: "Open end", strokes: strokes("3,0 6,0 | 9,0 12,0"), stroke: grey, width: 2 },
  onto: {
    legend: "Goes on elsewhere",
    strokes: strokes("0,-4 7,0 0,4 0,-4"),
    stroke: black,
    fill: "#fff",
  },
  direction: { legend: "Direction", strokes: strokes("-4,-4.5 2,0 -4,4.5"), stroke: black },
  junction: { strokes: strokes("-3,0 0,-3 3,0 0,3 -3,0"), stroke: black, fill: black },
} satisfies Record<string, PlanSymbol>;

/** Those of the pens of marks. */
export const DOTS = {
  circle: strokes("7,0 5,5 0,7 -5,5 -7,0 -5,-5 0,-7 5,-5 7,0"),
  square: strokes("-6,-6 6,-6 6,6 -6,6 -6,-6"),
  triangle: strokes("-5,-7 8,0 -5,7 -5,-7"),
  diamond: strokes("-7,0 0,-7 7,0 0,7 -7,0"),
};

/** Pixels far outside the picture would only make a browser slow. */
function shown(pixel: number): number {
  return Math.round(10 * Math.max(Math.min(pixel, 1e5), -1e5)) / 10;
}

export function pathThrough(points: readonly Point[]): string {
  let path = "";
  for (const [x, y] of points) path += `${path ? "L" : "M"}${shown(x)} ${shown(y)}`;
  return path;
}

export function offset([x, y, dx, dy]: Pose, along: number, right: number): Point {
  return [x + along * dx - right * dy, y + along * dy + right * dx];
}

export function reversed([x, y, dx, dy]: Pose): Pose {
  return [x, y, -dx, -dy];
}

export function shapeAt(shape: PlanSymbol["strokes"], pose: Pose, size = 1): string {
  let path = "";
  for (const stroke of shape)
    path += pathThrough(stroke.map(([along, right]) => offset(pose, size * along, size * right)));
  return path;
}

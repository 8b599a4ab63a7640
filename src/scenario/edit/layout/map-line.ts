// The line of a track on a map, as `lon_lat` and `xy` hold it. Chainage runs evenly along it.
import { cumsum, pairs } from "d3-array";
import { countUpTo } from "../../../kernel/steps.js";
import { clamp, rounded } from "../../../kernel/units.js";

export const MAP_KEYS = ["lon_lat", "xy"] as const;
export type MapKey = (typeof MAP_KEYS)[number];
export type Point = readonly [x: number, y: number];

const METRES_PER_DEGREE = 111_195;

function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function pointsOf(text: string): Point[] {
  return wordsOf(text).map((word) => {
    const [x, y] = word.split(",").map(Number);
    return [x, y];
  });
}

/** From one point to a near one: in metres east and north, or in the units of the plane. */
export function stepBetween(key: MapKey, [x, y]: Point, to: Point): Point {
  if (key === "xy") return [to[0] - x, to[1] - y];
  const east = (to[0] - x) * Math.cos((y * Math.PI) / 180);
  return [east * METRES_PER_DEGREE, (to[1] - y) * METRES_PER_DEGREE];
}

/** For each point, the share of the line's length that lies before it. */
export function sharesOf(key: MapKey, points: readonly Point[]): number[] {
  const runs = [0, ...cumsum(pairs(points), ([a, b]) => Math.hypot(...stepBetween(key, a, b)))];
  const length = runs[runs.length - 1];
  return runs.map((run, i) => (length > 0 ? run / length : i / (runs.length - 1)));
}

/** The point at a share of the length, and the index of the given point that follows it. */
export function pointAt(
  points: readonly Point[],
  shares: readonly number[],
  share: number,
): { point: Point; next: number } {
  const next = clamp(countUpTo(shares, share), 1, shares.length - 1);
  const [[x, y], to] = [points[next - 1], points[next]];
  const part = (share - shares[next - 1]) / (shares[next] - shares[next - 1] || 1);
  return { point: [x + part * (to[0] - x), y + part * (to[1] - y)], next };
}

export function cutLine(key: MapKey, text: string, share: number): [string, string] {
  const [words, points] = [wordsOf(text), pointsOf(text)];
  const { point, next } = pointAt(points, sharesOf(key, points), share);
  const cut = point.map((part) => rounded(part, key === "xy" ? 3 : 7)).join(",");
  return [[...words.slice(0, next), cut].join(" "), [cut, ...words.slice(next)].join(" ")];
}

export function joinedLine(first: string, second: string): string {
  const words = [...wordsOf(first), ...wordsOf(second)];
  const distinct = words.filter((word, i) => word !== words[i - 1]);
  return (distinct.length > 1 ? distinct : words).join(" ");
}

export function reversedLine(text: string): string {
  return wordsOf(text).reverse().join(" ");
}

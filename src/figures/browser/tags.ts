// Finds where the name of a line can stand, so that it is plain which line it names.
import { range, sort } from "d3-array";
import type { Layer, Point } from "../figure.js";
import type { Frame } from "./frame.js";
import { chordsOf, type Ink } from "./ink.js";
import { FONT_SIZE } from "./text.js";

// Lengths are in pixels.
const STEP = 12;
const LIFT = 8.5;
/** Half the height of the letters. */
const BODY = 4.5;
/** Over a tag that stands above its line, so much is blank, lest it be read as under the next. */
const HEADROOM = 4;
/** A line that strays further than this from the middle of its tag is too bent to carry it. */
const MOST_BEND = 3;
/** Where along the part in view a tag is best, as a share of it. */
const BEST_PLACE = 0.42;

/** The middle of a text, and its slope in degrees. */
export interface Place {
  readonly x: number;
  readonly y: number;
  readonly angle?: number;
  /** The text stands in a gap of its line, on white. */
  readonly inLine?: boolean;
}

/** A piece of a line that is as wide as its tag: its middle, and its slope in radians. */
interface Spot {
  readonly x: number;
  readonly y: number;
  readonly slope: number;
  readonly bent: boolean;
  /** Whether the frame holds a tag above the line, and one in it. */
  readonly roomAbove: boolean;
  readonly roomWithin: boolean;
}

function lifted({ x, y, slope }: Spot, lift: number): Point {
  return [x + lift * Math.sin(slope), y - lift * Math.cos(slope)];
}

function placeAt(spot: Spot, lift: number): Place {
  const [x, y] = lifted(spot, lift);
  return { x, y, angle: (180 * spot.slope) / Math.PI, inLine: lift === 0 };
}

/**
 * The places for a tag that is twice `half` wide, the best first: where its line runs alone before
 * where it does not, and above the line before in it. A line that is shorter than its tag has none.
 */
export function* tagPlaces(
  layer: Extract<Layer, { kind: "lines" }>,
  half: number,
  frame: Frame,
  ink: Ink,
): Generator<Place> {
  const chords = chordsOf(layer.lines, frame);
  const heightAt = (x: number): number => {
    const [a, b] = chords.find(([[from], [to]]) => (from - x) * (to - x) <= 0 && from !== to) ?? [];
    return a && b ? a[1] + ((b[1] - a[1]) * (x - a[0])) / (b[0] - a[0]) : NaN;
  };
  const seen = range(frame.left + half + 3, frame.right - half - 3, STEP).flatMap((x): Spot[] => {
    const [near, far] = [heightAt(x - half), heightAt(x + half)];
    if (!frame.holds(x - half, near) || !frame.holds(x + half, far)) return [];
    const [y, slope] = [(near + far) / 2, Math.atan2(far - near, 2 * half)];
    const bent = !(Math.abs(heightAt(x) - y) * Math.cos(slope) <= MOST_BEND);
    const [above, below] = [Math.min(near, far) - frame.top, frame.bottom - Math.max(near, far)];
    const roomWithin = Math.min(above, below) > BODY;
    return [{ x, y, slope, bent, roomAbove: above > FONT_SIZE, roomWithin }];
  });
  const best = seen.at(Math.floor(BEST_PLACE * seen.length))?.x ?? 0;
  const spots = sort(
    seen,
    ({ bent }) => bent,
    ({ x }) => Math.abs(x - best),
  );
  const straight = spots.filter(({ bent }) => !bent);
  const isAlone = ({ x, y, slope }: Spot, reach: number): boolean =>
    ink.isClear([x, y], [half, reach], slope, layer);
  const freeAbove = (spot: Spot): boolean =>
    spot.roomAbove &&
    ink.isClear(lifted(spot, LIFT + HEADROOM / 2), [half, BODY + HEADROOM / 2], spot.slope);
  for (const spot of straight)
    if (freeAbove(spot) && isAlone(spot, MOST_BEND)) yield placeAt(spot, LIFT);
  for (const spot of straight) if (spot.roomWithin && isAlone(spot, BODY)) yield placeAt(spot, 0);
  for (const spot of straight) if (freeAbove(spot)) yield placeAt(spot, LIFT);
  // Only a line that is nowhere straight has its tag at a bend.
  for (const spot of straight.length > 0 ? straight : spots)
    if (spot.roomWithin) yield placeAt(spot, 0);
}

// Writes a figure's labels so that none covers another or leaves the figure.
import { pairs, range } from "d3-array";
import { clamp, rounded } from "../../kernel/units.js";
import type { Label, Layer, Point } from "../figure.js";
import { svgElement } from "./dom.js";
import type { Frame } from "./frame.js";
import { FONT_SIZE, LINE_HEIGHT, shortened, widthOf } from "./text.js";

// Lengths are in pixels.
export const GAP = 7;
const LONGEST = 420;
const RISE = FONT_SIZE / 2 + 4;
/** Where along a line its tag is tried, as shares of the part in view. */
const TAG_PLACES = [0.42, 0.62, 0.24, 0.8];

/** A white rim, which keeps a text legible over lines. */
export const HALO = {
  fill: "#fff",
  stroke: "#fff",
  "stroke-width": 3,
  "stroke-linejoin": "round",
  opacity: 0.8,
  "aria-hidden": "true",
};

/** The middle of a text, and its slope in degrees. */
interface Place {
  readonly x: number;
  readonly y: number;
  readonly angle?: number;
}

interface Wish {
  readonly text: string;
  /** Where the text may stand, the best place first. */
  readonly places: readonly Place[];
}

function beside({ x, y, text: whole, side }: Label, frame: Frame): Wish[] {
  if (!frame.holds(x, y)) return [];
  const text = shortened(whole, Math.min(LONGEST, frame.width - frame.left - 5));
  const half = widthOf(text) / 2;
  const shift = side === "left" ? -1 : Number(side === "right");
  const middle = clamp(x + shift * (half + GAP), frame.left + half + 3, frame.width - half - 2);
  const rises = side === "above" ? [RISE, RISE + FONT_SIZE] : [side === "below" ? -RISE : 0];
  return [{ text, places: rises.map((rise) => ({ x: middle, y: y - rise })) }];
}

/** The places for a line's tag: just above the line, and at its slope. */
function along(whole: string, lines: readonly (readonly Point[])[], frame: Frame): Wish {
  const text = shortened(whole, LONGEST / 2);
  const half = widthOf(text) / 2;
  const chords = lines.flatMap((line) =>
    pairs(line.map(([x, y]): Point => [frame.x.apply(x), frame.y.apply(y)])),
  );
  const heightAt = (x: number): number => {
    const [a, b] = chords.find(([[from], [to]]) => (from - x) * (to - x) <= 0 && from !== to) ?? [];
    return a && b ? a[1] + ((b[1] - a[1]) * (x - a[0])) / (b[0] - a[0]) : NaN;
  };
  const seen: number[] = [];
  for (let x = frame.left + half; x < frame.right - half; x += 12)
    if ([x - half, x + half].every((end) => frame.holds(end, heightAt(end) - FONT_SIZE)))
      seen.push(x);
  const places = (seen.length > 0 ? TAG_PLACES : []).map((share) => {
    const x = seen[Math.floor(share * seen.length)];
    const [near, far] = [heightAt(x - half), heightAt(x + half)];
    const slope = Math.atan2(far - near, 2 * half);
    const y = (near + far) / 2 - 0.8 * RISE * Math.cos(slope);
    return { x: x + 0.8 * RISE * Math.sin(slope), y, angle: (180 * slope) / Math.PI };
  });
  // A line that is too short to write along has its tag at its start.
  const [x, y] = chords.at(0)?.[0] ?? [NaN, NaN];
  return {
    text,
    places: [
      ...places,
      ...beside({ x, y, text, side: "above" }, frame).flatMap((wish) => wish.places),
    ],
  };
}

function wishesOf(layer: Layer, frame: Frame, ruleRows: number): Wish[] {
  const { x, y, top, right, width } = frame;
  if (layer.kind === "labels")
    return layer.labels.flatMap((label) =>
      beside({ ...label, x: x.apply(label.x), y: y.apply(label.y) }, frame),
    );
  if (layer.kind === "lines" && layer.tag !== undefined)
    return [along(layer.tag, layer.lines, frame)];
  if (layer.kind !== "rules") return [];
  return layer.rules.flatMap(({ at, text: whole = "" }): Wish[] => {
    const text = shortened(whole, Math.min(LONGEST, layer.axis === "x" ? width - 4 : right - GAP));
    const half = widthOf(text) / 2;
    const [across, down] = layer.axis === "x" ? [x.apply(at), top] : [right, y.apply(at)];
    if (!text || !frame.holds(across, down)) return [];
    const middle = layer.axis === "x" ? clamp(across, half, width - half - 2) : right - half - GAP;
    const rows = range(layer.axis === "x" ? ruleRows : 1);
    return [
      { text, places: rows.map((row) => ({ x: middle, y: down - RISE - row * LINE_HEIGHT })) },
    ];
  });
}

/** A text at its place, with half its width. */
type Written = Place & { readonly half: number };

/** Two rectangles are apart if there is a gap between them along a side of either. */
function areApart(a: Written, b: Written): boolean {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  if (Math.hypot(dx, dy) > a.half + b.half + GAP + FONT_SIZE) return true;
  const slopeOf = ({ angle = 0 }: Written): number => (angle * Math.PI) / 180;
  const reach = (text: Written, direction: number): number =>
    (text.half + GAP / 2) * Math.abs(Math.cos(direction - slopeOf(text))) +
    ((FONT_SIZE - 1) / 2) * Math.abs(Math.sin(direction - slopeOf(text)));
  return [a, b]
    .flatMap((text) => [slopeOf(text), slopeOf(text) + Math.PI / 2])
    .some(
      (way) => Math.abs(dx * Math.cos(way) + dy * Math.sin(way)) > reach(a, way) + reach(b, way),
    );
}

/** The texts of upright rules may take `ruleRows` rows above the frame. */
export function labelGroup(layers: readonly Layer[], frame: Frame, ruleRows: number): SVGElement {
  const taken: Written[] = [];
  const halos = svgElement("g", HALO);
  const words = svgElement("g", { "aria-label": "labels" });
  for (const layer of layers) {
    for (const { text, places } of wishesOf(layer, frame, ruleRows)) {
      const half = widthOf(text) / 2;
      const place = places.find((each) =>
        taken.every((other) => areApart({ ...each, half }, other)),
      );
      if (!place) continue;
      taken.push({ ...place, half });
      const [x, y, angle] = [place.x, place.y, place.angle ?? 0].map((value) => rounded(value, 1));
      const transform = angle === 0 ? undefined : `rotate(${angle} ${x} ${y})`;
      const at = { x, y: rounded(y + 0.35 * FONT_SIZE, 1), transform };
      const fill = layer.kind === "labels" ? layer.pen.colour : undefined;
      // Not every drawing program knows paint-order, so the halo is a text of its own.
      if (fill !== "#ffffff") halos.append(svgElement("text", at, text));
      words.append(svgElement("text", { ...at, fill }, text));
    }
  }
  return svgElement("g", {}, halos, words);
}

// Writes a figure's labels so that none covers another or leaves the figure.
import { range } from "d3-array";
import { clamp, rounded } from "../../kernel/units.js";
import type { Label, Layer } from "../figure.js";
import { svgElement } from "./dom.js";
import type { Frame } from "./frame.js";
import { Ink } from "./ink.js";
import { tagPlaces, type Place } from "./tags.js";
import { FONT_SIZE, LINE_HEIGHT, shortened, widthOf } from "./text.js";

// Lengths are in pixels.
export const GAP = 7;
const LONGEST = 420;
const RISE = FONT_SIZE / 2 + 4;

/** A white rim, which keeps a text legible over lines. */
export const HALO = {
  fill: "#fff",
  stroke: "#fff",
  "stroke-width": 3,
  "stroke-linejoin": "round",
  opacity: 0.8,
  "aria-hidden": "true",
};

interface Wish {
  readonly text: string;
  /** Where the text may stand, the best place first. */
  readonly places: Iterable<Place>;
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

function tagOf(layer: Extract<Layer, { kind: "lines" }>, frame: Frame, ink: Ink): Wish {
  const text = shortened(layer.tag ?? "", LONGEST / 2);
  function* places(): Generator<Place> {
    let along = false;
    for (const place of tagPlaces(layer, widthOf(text) / 2, frame, ink)) {
      along = true;
      yield place;
    }
    // A line that is too short to write along has its tag at its start.
    const start = layer.lines.at(0)?.at(0);
    if (along || !start) return;
    const [x, y] = [frame.x.apply(start[0]), frame.y.apply(start[1])];
    for (const wish of beside({ x, y, text, side: "above" }, frame)) yield* wish.places;
  }
  return { text, places: places() };
}

function wishesOf(layer: Layer, frame: Frame, ruleRows: number, ink: () => Ink): Wish[] {
  const { x, y, top, right, width } = frame;
  if (layer.kind === "labels")
    return layer.labels.flatMap((label) =>
      beside({ ...label, x: x.apply(label.x), y: y.apply(label.y) }, frame),
    );
  if (layer.kind === "lines" && layer.tag !== undefined) return [tagOf(layer, frame, ink())];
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

function firstFree({ text, places }: Wish, taken: readonly Written[]): Written | undefined {
  const half = widthOf(text) / 2;
  for (const place of places) {
    const written = { ...place, half };
    if (taken.every((other) => areApart(written, other))) return written;
  }
  return undefined;
}

/** The texts of upright rules may take `ruleRows` rows above the frame. */
export function labelGroup(layers: readonly Layer[], frame: Frame, ruleRows: number): SVGElement {
  const taken: Written[] = [];
  const gaps = svgElement("g", { fill: "#fff", "aria-label": "gaps for labels" });
  const halos = svgElement("g", HALO);
  const words = svgElement("g", { "aria-label": "labels" });
  let ink: Ink | undefined;
  for (const layer of layers) {
    for (const wish of wishesOf(layer, frame, ruleRows, () => (ink ??= new Ink(layers, frame)))) {
      const { text } = wish;
      const place = firstFree(wish, taken);
      if (!place) continue;
      taken.push(place);
      const [x, y, angle] = [place.x, place.y, place.angle ?? 0].map((value) => rounded(value, 1));
      const transform = angle === 0 ? undefined : `rotate(${angle} ${x} ${y})`;
      const at = { x, y: rounded(y + 0.35 * FONT_SIZE, 1), transform };
      const fill = layer.kind === "labels" ? layer.pen.colour : undefined;
      if (place.inLine) {
        const [width, height] = [rounded(2 * place.half + 4, 1), FONT_SIZE - 1];
        const corner = { x: rounded(x - width / 2, 1), y: rounded(y - height / 2, 1) };
        gaps.append(svgElement("rect", { ...corner, width, height, rx: 3, transform }));
      }
      // Not every drawing program knows paint-order, so the halo is a text of its own.
      else if (fill !== "#ffffff") halos.append(svgElement("text", at, text));
      words.append(svgElement("text", { ...at, fill }, text));
    }
  }
  return svgElement("g", {}, gaps, halos, words);
}

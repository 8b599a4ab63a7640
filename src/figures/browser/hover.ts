// Finds the mark under the pointer, and says what it stands for.
import { least, pairs } from "d3-array";
import { clamp } from "../../kernel/units.js";
import type { Figure, Layer, Point, Range } from "../figure.js";
import { valueText, type Side, type View } from "./axes.js";
import type { Frame } from "./frame.js";

/** A line or a dot within this many pixels of the pointer wins over the box that the pointer is in. */
const REACH = 10;

interface Hit {
  readonly distance: number;
  readonly x?: number | Range;
  readonly y?: number | Range;
  readonly tip?: string | undefined;
  /** The point of a line or a dot, in pixels. */
  readonly spot?: Point;
}

function nearestOn([ax, ay]: Point, [bx, by]: Point, [x, y]: Point): Point {
  const [dx, dy] = [bx - ax, by - ay];
  const share = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
  return [ax + share * dx, ay + share * dy];
}

function hitsOf(layer: Layer, frame: Frame, pointer: Point): Hit[] {
  const { aside = 0 } = layer.pen;
  const pixel = ([x, y]: Point): Point => [frame.x.apply(x) + aside, frame.y.apply(y)];
  const away = ([x, y]: Point): number => Math.hypot(x - pointer[0], y - pointer[1]);
  const [x, y] = [frame.x.invert(pointer[0]), frame.y.invert(pointer[1])];
  const within = (value: number, [a, b]: Range): boolean => (value - a) * (value - b) <= 0;
  switch (layer.kind) {
    case "lines":
    case "areas":
      return (layer.kind === "lines" ? layer.lines : layer.outlines).flatMap((line) => {
        const spot = least(
          pairs(line.map(pixel), (a, b) => nearestOn(a, b, pointer)),
          away,
        );
        if (!spot) return [];
        return {
          distance: away(spot),
          spot,
          x: frame.x.invert(spot[0] - aside),
          y: frame.y.invert(spot[1]),
        };
      });
    case "boxes":
      return layer.boxes
        .filter((box) => within(x, box.x) && within(y, box.y))
        .map((box) => ({ ...box, distance: REACH }));
    case "dots":
      return layer.dots.map((dot) => {
        const spot = pixel([dot.x, dot.y]);
        // A dot counts as nearer than it is, so that it wins over the line that it lies on.
        return { ...dot, spot, distance: away(spot) - REACH / 2 };
      });
    case "rules":
      return layer.rules.map(({ at, text }) => ({
        distance:
          REACH / 2 + Math.abs(frame[layer.axis].apply(at) - pointer[layer.axis === "x" ? 0 : 1]),
        [layer.axis]: at,
        tip: text,
      }));
    case "labels":
      return [];
  }
}

export function hoverAt(
  figure: Figure,
  view: View,
  frame: Frame,
  pointer: Point,
): { text: string; spot: Point | undefined } {
  const hits = figure.layers.toReversed().flatMap((layer) =>
    hitsOf(layer, frame, pointer)
      .filter(({ distance }) => distance <= REACH)
      .map((hit) => ({ ...hit, name: layer.name ?? layer.legend })),
  );
  const hit: Hit & { name?: string | undefined } = least(hits, ({ distance }) => distance) ?? {
    distance: 0,
    x: frame.x.invert(pointer[0]),
    y: frame.y.invert(pointer[1]),
  };
  const reading = (side: Side): string | undefined => {
    const [axis, value] = [figure[side], hit[side]];
    if (value === undefined) return undefined;
    const ends = [value].flat().toSorted((a, b) => a - b);
    const shown = axis.names ? [(ends[0] + ends[ends.length - 1]) / 2] : ends;
    const text = shown.map((each) => valueText(axis, view[side], each)).join(" to ");
    if (axis.names) return text;
    return `${axis.label}: ${text} ${axis.scale === "clock" ? "" : axis.unit}`.trim();
  };
  const lines = [hit.name, hit.tip, reading("x"), reading("y")];
  return { text: lines.filter(Boolean).join("\n"), spot: hit.spot };
}

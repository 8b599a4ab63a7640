// The part of a figure that is in view, after a drag, a pinch or a key. Lengths are pixels.
import type { Figure, Point, Range } from "../figure.js";
import { wholeView, type Side, type View } from "./axes.js";
import type { Frame } from "./frame.js";

/** An axis that is left out is shown whole. */
export type Zoom = Partial<View>;

/** For each axis that changes, the pixels of a drawing that are to fill it. */
export type Spans = Partial<Record<Side, Range>>;

/** The smallest share of an axis that a zoom can show. Any closer, it would show only rounding. */
const LEAST_VIEW = 1e-5;

export function zoomedInto(figure: Figure, frame: Frame, before: Zoom, spans: Spans): Zoom {
  const whole = wholeView(figure);
  const along = (side: Side): Range | undefined => {
    const span = spans[side];
    if (!span) return before[side];
    const scale = frame[side];
    const [first, last] = whole[side].map((value) => scale.apply(value)).sort((a, b) => a - b);
    const length = span[1] - span[0];
    if (length >= last - first - 0.5) return undefined;
    const start = Math.max(Math.min(span[0], last - length), first);
    const [low, high] = [start, start + length].map((at) => scale.invert(at)).sort((a, b) => a - b);
    const size = figure[side].scale === "log" ? low : whole[side][1] - whole[side][0];
    return high - low > LEAST_VIEW * size ? [low, high] : before[side];
  };
  const [x, y] = [along("x"), along("y")];
  return { ...(x && { x }), ...(y && { y }) };
}

/** What comes into view if the drawing grows by `factor`, and its point `from` moves to `to`. */
export function spansAfter(
  { y }: Figure,
  { left, right, top, bottom }: Frame,
  factor: number,
  from: Point,
  to: Point = from,
): Spans {
  const back = (pixel: number, i: 0 | 1): number => from[i] + (pixel - to[i]) / factor;
  const x: Range = [back(left, 0), back(right, 0)];
  // Rows have all the room that they need, so only a box that is dragged zooms into them.
  return y.names && factor > 1 ? { x } : { x, y: [back(top, 1), back(bottom, 1)] };
}

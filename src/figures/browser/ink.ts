// Knows where a figure has lines and dots, so that a text can keep off them. Lengths are pixels.
import { pairs } from "d3-array";
import type { Layer, Point } from "../figure.js";
import type { Frame } from "./frame.js";

const CELL = 2;
const BLANK = 0;
const SHARED = -1;

/** The straight pieces of a layer's lines. */
export function chordsOf(lines: readonly (readonly Point[])[], frame: Frame): [Point, Point][] {
  return lines.flatMap((line) =>
    pairs(line.map(([x, y]): Point => [frame.x.apply(x), frame.y.apply(y)])),
  );
}

/** The shares of the way from `a` to `b` at which it enters and leaves a range. */
function sharesWithin(a: number, b: number, low: number, high: number): [number, number] {
  if (a === b) return a >= low && a <= high ? [0, 1] : [1, 0];
  const [p, q] = [(low - a) / (b - a), (high - a) / (b - a)];
  return [Math.max(Math.min(p, q), 0), Math.min(Math.max(p, q), 1)];
}

export class Ink {
  private readonly columns: number;
  /** For each square of the figure, the layer that is drawn there, counted from 1. */
  private readonly cells: Int32Array;

  constructor(
    private readonly layers: readonly Layer[],
    private readonly frame: Frame,
  ) {
    this.columns = Math.ceil(frame.width / CELL) + 1;
    this.cells = new Int32Array(this.columns * (Math.ceil(frame.bottom / CELL) + 2));
    layers.forEach((layer, i) => {
      if (layer.kind === "lines")
        for (const [a, b] of chordsOf(layer.lines, frame)) this.stroke(a, b, i + 1);
      if (layer.kind === "dots")
        for (const dot of layer.dots) {
          const [x, y] = [frame.x.apply(dot.x), frame.y.apply(dot.y)];
          this.stroke([x, y - CELL], [x, y + CELL], i + 1);
        }
    });
  }

  /** Whether a rectangle, turned by `slope` radians about its middle, has nothing but `own` in it. */
  isClear([x, y]: Point, half: Point, slope: number, own?: Layer): boolean {
    const allowed = own ? this.layers.indexOf(own) + 1 : BLANK;
    const [cos, sin] = [Math.cos(slope), Math.sin(slope)];
    for (let along = -half[0]; along <= half[0]; along += CELL)
      for (let up = -half[1]; up <= half[1]; up += CELL / 2) {
        const [across, down] = [x + along * cos - up * sin, y + along * sin + up * cos];
        const owner = this.frame.holds(across, down) ? this.cells[this.at(across, down)] : BLANK;
        if (owner !== BLANK && owner !== allowed) return false;
      }
    return true;
  }

  private at(x: number, y: number): number {
    return Math.round(y / CELL) * this.columns + Math.round(x / CELL);
  }

  private stroke([x0, y0]: Point, [x1, y1]: Point, owner: number): void {
    const { left, right, top, bottom } = this.frame;
    const [across, down] = [sharesWithin(x0, x1, left, right), sharesWithin(y0, y1, top, bottom)];
    const [from, to] = [Math.max(across[0], down[0]), Math.min(across[1], down[1])];
    const step = CELL / 2 / Math.hypot(x1 - x0, y1 - y0);
    for (let share = from; share <= to && step > 0; share += step) {
      const i = this.at(x0 + share * (x1 - x0), y0 + share * (y1 - y0));
      this.cells[i] = this.cells[i] === BLANK || this.cells[i] === owner ? owner : SHARED;
    }
  }
}

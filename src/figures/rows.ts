// Figures with a named row for each thing compared.
import { extent, max, range } from "d3-array";
import {
  COLOUR,
  DASH,
  type Axis,
  type Figure,
  type Label,
  type Layer,
  type Pen,
  type Range,
  type Rule,
} from "./figure.js";

const ROW_PIXELS = 30;
const MOST_ROWS = 40;
/** The share of the axis that is kept free for the text at the end of a bar. */
const TEXT_ROOM = 0.15;
/** The greatest share of the axis that one letter takes. */
const LETTER_ROOM = 0.012;

export interface Bar {
  readonly name: string;
  readonly value: number;
  /** A text that is written at the bar's end. */
  readonly text: string;
  readonly tip?: string;
}

/** The rows that a figure has room for, and the start of a caption that says if some are left out. */
export function firstRows<Row>(all: readonly Row[]): { rows: Row[]; thinned: string } {
  const rows = all.slice(0, MOST_ROWS);
  const whole = rows.length === all.length;
  return { rows, thinned: whole ? "" : `Thinned: the first ${rows.length} of ${all.length}. ` };
}

/** All rows, in as many figures as they need. Each page's name says which rows it has. */
export function pagesOf<Row>(name: string, all: readonly Row[]): { name: string; rows: Row[] }[] {
  return range(0, all.length, MOST_ROWS).map((start) => {
    const rows = all.slice(start, start + MOST_ROWS);
    const part = `, ${start + 1} to ${start + rows.length} of ${all.length}`;
    return { name: rows.length < all.length ? name + part : name, rows };
  });
}

/** A layer of labels, each to the right of its point. */
export function rowLabels(labels: readonly Label[]): Layer {
  return {
    kind: "labels",
    pen: { colour: COLOUR.black },
    labels: labels.map((label) => ({ side: "right", ...label })),
  };
}

/** The rows lie at y = 0, 1, 2 and so on, from the top. */
export function rowsFrame(names: readonly string[]): { y: Axis; height: number } {
  return {
    height: ROW_PIXELS * Math.max(names.length, 2),
    y: { label: "", unit: "", names, reverse: true },
  };
}

/** The range of y that a box in this row covers. */
export function across(row: number, half = 0.32): Range {
  return [row - half, row + half];
}

/** A range from zero, with room for a text beyond the greatest value. */
export function roomFor(values: readonly number[], room = TEXT_ROOM): Range {
  const [low = 0, high = 0] = extent([0, ...values]);
  const span = high - low || 1;
  return [low < 0 ? low - 0.03 * span : 0, high + room * span];
}

export function limitLayer(
  axis: "x" | "y",
  rules: readonly Rule[],
  pen: Pen = { colour: COLOUR.red, dash: DASH.short, width: 1.4 },
): Layer {
  return { kind: "rules", axis, pen, rules };
}

export function barFigure(
  title: string,
  caption: string,
  x: Axis,
  all: readonly Bar[],
  limits: readonly Rule[] = [],
): Figure {
  const { rows: bars, thinned } = firstRows(all);
  const shareOf = ({ text }: Bar): number => LETTER_ROOM * (text.length + 1);
  const domain = roomFor(
    [...bars.map(({ value }) => value), ...limits.map(({ at }) => at)],
    Math.max(TEXT_ROOM, ...bars.map(shareOf)),
  );
  /** A text starts after any limit that lies just beyond its bar, which would else cross it out. */
  const startOf = (bar: Bar): number => {
    const end = Math.max(bar.value, 0);
    const room = shareOf(bar) * (domain[1] - domain[0]);
    return max(limits, ({ at }) => (at > end && at < end + room ? at : undefined)) ?? end;
  };
  return {
    title,
    caption: thinned + caption,
    ...rowsFrame(bars.map(({ name }) => name)),
    x: { ...x, domain },
    layers: [
      {
        kind: "boxes",
        pen: { colour: COLOUR.blue, opacity: 0.6 },
        boxes: bars.map(({ value, tip }, i) => ({ x: [0, value], y: across(i), tip })),
      },
      limitLayer("x", limits),
      rowLabels(bars.map((bar, y) => ({ x: startOf(bar), y, text: bar.text }))),
    ],
  };
}

// Shares a figure's width and height between its axes, names, titles and legend. Lengths are pixels.
import { max } from "d3-array";
import { clamp } from "../../kernel/units.js";
import { titleOf, type Figure, type Range } from "../figure.js";
import { ticksOf, wholeView, type View } from "./axes.js";
import type { Frame } from "./frame.js";
import { GAP } from "./labels.js";
import { legendOf } from "./legend.js";
import { LINE_HEIGHT, shortenedApart, widthOf, wrapped } from "./text.js";

/** The width of a figure in a report on a large screen, and in a saved file. */
export const FULL_WIDTH = 960;
/** The slope of names that have no room side by side, in degrees. */
export const SLANT = 40;

const HEIGHT = 320;
/** Below this width, the margins are no wider than what stands in them. */
const NARROW = 600;
/** The greatest share of the width that names take beside their rows. */
const NAME_SHARE = 0.35;
/** The height of a row that has its name above it. */
const NAMED_ROW = 48;
const LONGEST_SLANTED = 150;
const MOST_RULE_ROWS = 3;

export type Ticks = ReadonlyMap<number, string>;

export interface Layout {
  readonly view: View;
  readonly height: number;
  readonly edges: Pick<Frame, "left" | "right" | "top" | "bottom">;
  readonly across: Ticks;
  readonly down: Ticks;
  readonly slanted: boolean;
  /** How far above its row a name stands. Undefined if the names stand beside the rows. */
  readonly nameRise: number | undefined;
  /** The rows above the frame for the texts of upright rules, such as the names of stations. */
  readonly ruleRows: number;
  readonly legend: SVGElement;
  readonly xTitle: readonly string[];
  readonly xTitleAt: number;
  readonly yTitle: readonly string[];
  readonly yTitleAt: number;
}

function widest(ticks: Ticks): number {
  return Math.ceil(max(ticks.values(), widthOf) ?? 0);
}

function fitted(ticks: Ticks, room: number): Ticks {
  const texts = shortenedApart([...ticks.values()], room);
  return new Map([...ticks.keys()].map((value, i) => [value, texts[i]]));
}

/** The y axis. Names that are too long to stand beside their rows stand above them. */
function upright(
  { y, height = HEIGHT }: Figure,
  [low, high]: Range,
  width: number,
): Pick<Layout, "down" | "nameRise"> & { range: Range; inner: number } {
  const ticks = ticksOf(y, [low, high], y.names ? height / 56 : Math.max(height / 50, 3));
  if (!y.names || !y.reverse || widest(ticks) <= NAME_SHARE * width) {
    const down = fitted(ticks, NAME_SHARE * width);
    return { down, range: [low, high], inner: height, nameRise: undefined };
  }
  // The first name needs room above the first row.
  const range: Range = [low - 0.25, high];
  const inner = Math.max(height, NAMED_ROW * ticks.size + 12);
  const nameRise = (0.32 * inner) / (range[1] - range[0]) + 4;
  return { down: fitted(ticks, width - 36), range, inner, nameRise };
}

/** Lengthens the x axis of a figure of rows, until the text at the end of each row fits. */
function withRoomForTexts({ x, y, layers }: Figure, [low, high]: Range, inner: number): Range {
  if (!y.names?.length || x.names) return [low, high];
  const ends = layers
    .flatMap((layer) => (layer.kind === "labels" ? layer.labels : []))
    .filter(({ side, x: at }) => side === (x.reverse ? "left" : "right") && at <= high)
    .map((label) => {
      const rest = 1 - Math.min((widthOf(label.text) + GAP + 4) / inner, 0.6);
      return x.scale === "log" ? low * (label.x / low) ** (1 / rest) : low + (label.x - low) / rest;
    });
  return [low, Math.max(high, max(ends) ?? high)];
}

/** Lengthens the x axis at both ends, until the dots that are drawn aside lie within it. */
function withRoomForDots({ x, layers }: Figure, [low, high]: Range, inner: number): Range {
  const aside = max(layers, ({ pen }) => Math.abs(pen.aside ?? 0)) ?? 0;
  const room = x.scale === "log" ? 0 : ((high - low) * aside) / (inner - 2 * aside);
  return [low - room, high + room];
}

/** The x axis. Names that have no room side by side are slanted, which takes more `depth`. */
function level(
  { x }: Figure,
  range: Range,
  left: number,
  right: number,
  width: number,
): Pick<Layout, "across" | "slanted"> & { depth: number } {
  const inner = right - left;
  if (!x.names) {
    const across = ticksOf(x, range, Math.max(inner / 85, 3.5));
    // A number at the very end of the axis would reach beyond the figure.
    for (const [value, text] of across) {
      const share = (value - range[0]) / (range[1] - range[0]);
      const at = left + inner * (x.reverse ? 1 - share : share);
      const half = widthOf(text) / 2;
      if (x.scale !== "log" && (at + half > width || at < half)) across.set(value, "");
    }
    return { across, slanted: false, depth: 0 };
  }
  const ticks = ticksOf(x, range, inner / 100);
  const slot = inner / Math.max(ticks.size, 1);
  if (widest(ticks) <= slot - 6 || slot > LONGEST_SLANTED)
    return { across: fitted(ticks, slot - 6), slanted: false, depth: 0 };
  const angle = (SLANT * Math.PI) / 180;
  const across = fitted(ticks, Math.min(LONGEST_SLANTED, (left + slot / 2 - 6) / Math.cos(angle)));
  return { across, slanted: true, depth: Math.ceil(widest(across) * Math.sin(angle)) };
}

/** As many rows as the texts need with no zoom, so that a zoom does not move the frame. */
function ruleRowsOf({ layers }: Figure, [low, high]: Range, inner: number): number {
  const spans = layers
    .flatMap((layer) => (layer.kind === "rules" && layer.axis === "x" ? layer.rules : []))
    .flatMap(({ at, text }) =>
      text ? { middle: (inner * (at - low)) / (high - low), half: (widthOf(text) + GAP) / 2 } : [],
    );
  /** Where the last text of each row ends. */
  const ends: number[] = [];
  for (const { middle, half } of spans.sort((a, b) => a.middle - b.middle)) {
    const row = ends.findIndex((end) => end <= middle - half);
    ends[row < 0 ? ends.length : row] = middle + half;
  }
  return Math.min(ends.length, MOST_RULE_ROWS);
}

export function layoutOf(figure: Figure, zoom: Partial<View>, width: number): Layout {
  const whole = wholeView(figure);
  const narrow = width < NARROW;
  const { down, range, inner, nameRise } = upright(figure, zoom.y ?? whole.y, width);
  const yTitle = figure.y.label ? wrapped(titleOf(figure.y), inner + 40) : [];
  const yTitleAt = narrow ? 12 : 18;
  const titleRoom = yTitle.length * LINE_HEIGHT + (narrow ? 12 : yTitle.length > 0 ? 23 : 18);
  const needed = titleRoom + (nameRise === undefined ? widest(down) : 0);
  // On a wide page, a least margin lines up the figures that stand below one another.
  const left = narrow || nameRise !== undefined ? needed : Math.max(needed, 76);
  const right = width - (narrow ? 12 : 24);
  const roomy = withRoomForDots(
    figure,
    withRoomForTexts(figure, whole.x, right - left),
    right - left,
  );
  const view = { x: zoom.x ?? roomy, y: range };
  const { across, slanted, depth } = level(figure, view.x, left, right, width);
  const legend = legendOf(figure.layers, narrow ? 2 : left, right);
  const ruleRows = ruleRowsOf(figure, roomy, right - left);
  const top = legend.height + (ruleRows > 0 ? 9 + ruleRows * LINE_HEIGHT : 10);
  const bottom = top + inner;
  const xTitle = wrapped(titleOf(figure.x), width - 8);
  const half = (max(xTitle, widthOf) ?? 0) / 2;
  return {
    view,
    height: bottom + depth + 31 + xTitle.length * LINE_HEIGHT,
    edges: { left, right, top, bottom },
    across,
    down,
    slanted,
    nameRise,
    ruleRows,
    legend: legend.group,
    xTitle,
    xTitleAt: clamp((left + right) / 2, half + 2, width - half - 2),
    yTitle,
    yTitleAt,
  };
}

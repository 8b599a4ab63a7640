// A figure as plain data. It is made in Node or in the page, and drawn in the page.
import type { Table } from "./table.js";

export type Point = readonly [x: number, y: number];
export type Range = readonly [low: number, high: number];

export interface Axis {
  readonly label: string;
  /** Empty for a count or a ratio. */
  readonly unit: string;
  /** Linear unless given. A clock shows seconds as the time of day. */
  readonly scale?: "log" | "clock";
  /** What is shown before any zoom. By default it fits the layers. */
  readonly domain?: Range;
  /** The values rise downwards, or to the left. */
  readonly reverse?: boolean;
  /** Makes it an axis of categories, which lie at 0, 1, 2 and so on. */
  readonly names?: readonly string[];
  /** Only whole numbers get a tick. */
  readonly whole?: boolean;
}

export function titleOf({ label, unit }: Axis): string {
  return unit ? `${label} (${unit})` : label;
}

/** Okabe and Ito's colours, which stay apart under colour blindness. */
export const COLOUR = {
  blue: "#0072b2",
  red: "#d55e00",
  green: "#009e73",
  purple: "#cc79a7",
  orange: "#e69f00",
  sky: "#56b4e9",
  yellow: "#f0e442",
  black: "#111111",
  grey: "#8a8a8a",
} as const;

export const DASH = { long: "8 3", short: "4 3", dots: "1.5 2.5", chain: "9 3 2 3" } as const;

export interface Pen {
  readonly colour: string;
  readonly dash?: string | undefined;
  readonly width?: number;
  /** The opacity of the inside of a box or an area. */
  readonly opacity?: number;
  /** Stripes tell boxes apart in print. */
  readonly hatched?: boolean;
  /** The radius of a dot. */
  readonly size?: number;
  /** Lines, dots and whiskers are drawn this many pixels to the right, to clear those of other layers. */
  readonly aside?: number;
  readonly symbol?: "circle" | "square" | "triangle" | "diamond";
}

const { blue, orange, green, purple, sky, red, black } = COLOUR;
const COLOURS = [blue, orange, green, purple, sky, red, black];
const DASHES = [undefined, DASH.long, DASH.dots, DASH.chain];
const SYMBOLS = ["circle", "square", "triangle", "diamond"] as const;

/** Pens that differ in more than colour, so that they stay apart in print. */
export function nthPen(n: number): Pen {
  return {
    colour: COLOURS[n % COLOURS.length],
    dash: DASHES[n % DASHES.length],
    symbol: SYMBOLS[n % SYMBOLS.length],
  };
}

/** The pen of one of `count` series, which stand side by side so that none hides another. */
export function asidePen(n: number, count: number, size: number): Pen {
  return { ...nthPen(n), size, aside: (n - (count - 1) / 2) * (2 * size - 1) };
}

interface Drawn {
  readonly pen: Pen;
  /** Its entry in the legend. Layers may share one. */
  readonly legend?: string | undefined;
  /** Shown on hover, in the place of `legend`. */
  readonly name?: string;
}

/** `tip` is shown on hover, and may have several lines. */
export interface Box {
  readonly x: Range;
  readonly y: Range;
  readonly tip?: string;
}

/** `xs` and `ys` are intervals, drawn as whiskers. */
export interface Dot {
  readonly x: number;
  readonly y: number;
  readonly xs?: Range | undefined;
  readonly ys?: Range | undefined;
  readonly tip?: string;
}

/** A label that would cover an earlier one is left out until a zoom gives it room. */
export interface Label {
  readonly x: number;
  readonly y: number;
  readonly text: string;
  /** Where the text lies from its point; on it by default. */
  readonly side?: "left" | "right" | "above" | "below";
}

/** A line across the whole figure, with its text at the top or at the right. */
export interface Rule {
  readonly at: number;
  readonly text?: string;
}

export type Layer = Drawn &
  (
    | {
        readonly kind: "lines";
        readonly lines: readonly (readonly Point[])[];
        /** A text that is written along the lines. */
        readonly tag?: string | undefined;
      }
    | { readonly kind: "areas"; readonly outlines: readonly (readonly Point[])[] }
    | { readonly kind: "boxes"; readonly boxes: readonly Box[] }
    | { readonly kind: "dots"; readonly dots: readonly Dot[] }
    | { readonly kind: "labels"; readonly labels: readonly Label[] }
    | { readonly kind: "rules"; readonly axis: "x" | "y"; readonly rules: readonly Rule[] }
  );

export interface Figure {
  readonly title: string;
  /** Tells the reader how to read the figure. */
  readonly caption?: string;
  /** The height of the area within the axes, in pixels. */
  readonly height?: number;
  readonly x: Axis;
  readonly y: Axis;
  /** Drawn from the back to the front. Every number in them is finite. */
  readonly layers: readonly Layer[];
}

/** Figures and tables of which the reader sees one set at a time. */
export interface Choice {
  readonly label: string;
  readonly options: readonly {
    readonly name: string;
    readonly figures: readonly Figure[];
    readonly tables?: readonly Table[];
  }[];
}

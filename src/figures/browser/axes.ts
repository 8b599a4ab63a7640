// What an axis spans, where its ticks are and how its values are written.
import { extent, range, ticks, tickStep } from "d3-array";
import type { Axis, Figure, Layer, Range } from "../figure.js";
import { fixed, scientific } from "../words.js";
import { clock } from "../../kernel/units.js";

export type Side = "x" | "y";

/** The range of each axis that a figure shows at its present zoom. */
export type View = Readonly<Record<Side, Range>>;

/** The room beside the outermost marks, as a share of the axis. */
const PADDING = 0.04;
/** A tick that rounding has put this share of a step beyond its axis is still drawn. */
const HAIR = 1e-9;
const CLOCK_STEPS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600];

function valuesOf(layer: Layer, side: Side): readonly number[] {
  const i = side === "x" ? 0 : 1;
  switch (layer.kind) {
    case "lines":
      return layer.lines.flat().map((point) => point[i]);
    case "areas":
      return layer.outlines.flat().map((point) => point[i]);
    case "boxes":
      return layer.boxes.flatMap((box) => box[side]);
    case "dots":
      return layer.dots.flatMap((dot) => [dot[side], ...(dot[`${side}s`] ?? [])]);
    case "labels":
      return layer.labels.map((label) => label[side]);
    case "rules":
      return layer.axis === side ? layer.rules.map(({ at }) => at) : [];
  }
}

function domainOf(figure: Figure, side: Side): Range {
  const { domain, names, scale } = figure[side];
  if (domain && domain[0] < domain[1]) return domain;
  if (names) return [-0.5, names.length - 0.5];
  const values = figure.layers.flatMap((layer) => valuesOf(layer, side));
  if (scale === "log") {
    const [low = 0.1, high = 1] = extent(values.filter((value) => value > 0));
    const room = Math.max((high / low) ** PADDING, 1.5);
    return [low / room, high * room];
  }
  const [low = 0, high = 1] = extent(values);
  const room = PADDING * (high - low || Math.abs(high) || 1);
  return [low === 0 ? 0 : low - room, high + room];
}

export function wholeView(figure: Figure): View {
  return { x: domainOf(figure, "x"), y: domainOf(figure, "y") };
}

/** At most about `count` ticks, each with its text. */
export function ticksOf(axis: Axis, [low, high]: Range, count: number): Map<number, string> {
  const written = (values: number[], text: (value: number) => string): Map<number, string> =>
    new Map(values.map((value) => [value, text(value)]));
  const every = (step: number): number[] =>
    range(Math.ceil(low / step - HAIR), Math.floor(high / step + HAIR) + 1).map((n) => n * step);
  const { names, scale } = axis;
  if (names) {
    const shown = every(Math.ceil((high - low) / (4 * count))).filter((n) => n in names);
    return written(shown, (n) => names[n]);
  }
  if (scale === "clock") {
    const least = (high - low) / count;
    const step = CLOCK_STEPS.find((each) => each >= least) ?? 3600 * Math.ceil(least / 3600);
    return written(every(step), (value) => clock(value).slice(0, step < 60 ? undefined : -3));
  }
  if (scale === "log") {
    const powers = ticks(Math.log10(low), Math.log10(high), count).filter(Number.isInteger);
    const values = powers.length > 1 ? powers.map((n) => Number(`1e${n}`)) : ticks(low, high, 5);
    return written(values, scientific);
  }
  const step = Math.max(tickStep(low, high, count), axis.whole ? 1 : 0);
  const decimals = Math.max(-Math.floor(Math.log10(step)), 0);
  return written(every(step), (value) =>
    decimals > 6 ? scientific(value) : fixed(value, decimals),
  );
}

/** A value as text, with as many digits as the zoom can tell apart, and without its unit. */
export function valueText({ names, scale }: Axis, [low, high]: Range, value: number): string {
  if (names) return names[Math.round(value)] ?? "";
  if (scale === "clock") return clock(value);
  const decimals = Math.max(Math.ceil(-Math.log10((high - low) / 1000)), 0);
  if (scale === "log" || decimals > 8) return scientific(value);
  return fixed(value, Number.isInteger(value) ? 0 : decimals);
}

// The figures of a sweep: one measure against the keys that vary.
import { extent, greatest, groups, range } from "d3-array";
import {
  COLOUR,
  asidePen,
  nthPen,
  type Axis,
  type Figure,
  type Layer,
} from "../../figures/figure.js";
import { roomFor, rowLabels, rowsFrame } from "../../figures/rows.js";
import { capitalised, counted } from "../../figures/words.js";
import { valueWords, wordsOfKeys } from "./key-words.js";
import type { Layout } from "./layout.js";
import { estimateOf, estimateText, settingsWriter, type Measure } from "./shown-measures.js";
import type { SweepRow } from "./tables.js";

/** There are pens for no more series than this in one figure. */
const MOST_SERIES = 7;
const MOST_FIGURES = 4;
const MOST_VALUES = 300;

/** How the estimates were made. */
function remarksOn(variants: readonly SweepRow[], runs: number, measure: Measure): string[] {
  return [
    variants.some((row) => estimateOf(row, measure)?.interval) &&
      `Whiskers are 95 % intervals from ${counted(runs, "replication")}.`,
    variants.some(({ failed }) => failed !== 0) &&
      "Runs that failed are left out, which can flatter a variant.",
  ].filter((remark) => remark !== false);
}

/** The figure of a sweep that varies nothing: one estimate, on an axis from zero. */
export function loneFigure(
  { runs }: Layout,
  [variant]: readonly SweepRow[],
  measure: Measure,
): Figure {
  const estimate = estimateOf(variant, measure);
  const dots = estimate ? [{ x: estimate.value, y: 0, xs: estimate.interval }] : [];
  const text = estimateText(variant, measure);
  return {
    title: measure.label,
    caption: remarksOn([variant], runs, measure).join(" "),
    ...rowsFrame([""]),
    x: {
      label: measure.label,
      unit: measure.unit,
      domain: roomFor(dots.flatMap(({ x, xs }) => xs ?? x)),
    },
    layers: [
      { kind: "dots", pen: { colour: COLOUR.blue }, dots },
      rowLabels(dots.map(({ x }) => ({ x, y: -0.05, text, side: "above" }))),
    ],
  };
}

/** The key with the most values lies along x, and each combination of the others is a series. */
export function sweepFigures(
  { vary, runs }: Layout,
  variants: readonly SweepRow[],
  measure: Measure,
): Figure[] {
  const keys = vary.map(({ key }) => key);
  const along = greatest(vary, ({ labels }) => labels.length) ?? vary[0];
  const others = keys.filter((key) => key !== along.key);
  const labels = along.labels.slice(0, MOST_VALUES);
  const numeric = labels.every((label) => typeof label === "number");
  const { name, unit } = wordsOfKeys(keys)(along.key);
  const x: Axis = {
    label: capitalised(name),
    unit,
    ...(!numeric && { names: labels.map(valueWords) }),
  };
  const all = groups(variants, (variant) => JSON.stringify(others.map((key) => variant[key])));
  const series = all
    .slice(0, MOST_FIGURES * MOST_SERIES)
    .map(([, rows]) => rows.slice(0, MOST_VALUES));
  const legendOf = settingsWriter(keys, others);
  const estimates = series.flat().flatMap((row) => estimateOf(row, measure) ?? []);
  const sideBySide = series.length > 1 && (!numeric || estimates.some(({ interval }) => interval));
  const size = labels.length > 40 ? 2 : 4;
  // All figures of a measure share one range, so that they can be compared.
  const [low = 0, high = 0] = extent(estimates.flatMap(({ value, interval }) => interval ?? value));
  const room = 0.04 * (high - low || Math.abs(high));
  const domain = room > 0 ? ([low - room, high + room] as const) : ([-0.05, 1] as const);

  const layersOf = (
    rows: readonly SweepRow[],
    n: number,
    { length }: readonly unknown[],
  ): Layer[] => {
    const dots = rows.flatMap((row, i) => {
      const estimate = estimateOf(row, measure);
      if (!estimate) return [];
      const failed = row.failed === 0 ? "" : `\n${String(row.failed)} of ${runs} runs failed`;
      return {
        x: numeric ? Number(row[along.key]) : i,
        y: estimate.value,
        ys: estimate.interval,
        tip: estimateText(row, measure) + failed,
      };
    });
    const line = dots.map(({ x, y }) => [x, y] as const).sort(([a], [b]) => a - b);
    const pen = sideBySide ? asidePen(n, length, size) : { ...nthPen(n), size };
    const legend = capitalised(legendOf(rows[0]));
    return [
      { kind: "lines", name: legend, pen, lines: numeric ? [line] : [] },
      {
        kind: "dots",
        legend: legend || undefined,
        pen,
        dots,
      },
    ];
  };
  const drawn = series.length * labels.length;
  const caption = [
    drawn < variants.length
      ? `Thinned: ${drawn} of ${counted(variants.length, "variant")} are drawn.`
      : [],
    remarksOn(variants, runs, measure),
    sideBySide ? "At each value the series stand side by side, so that none hides another." : [],
    `The key along the axis is ${along.key}.`,
  ];
  const count = Math.ceil(series.length / MOST_SERIES);
  const each = Math.ceil(series.length / count);
  return range(count).map((page) => ({
    title: `${measure.label} against ${name}${count > 1 ? `, ${page + 1} of ${count}` : ""}`,
    caption: caption.flat().join(" "),
    x,
    y: { label: measure.label, unit: measure.unit, domain },
    layers: series.slice(page * each, (page + 1) * each).flatMap(layersOf),
  }));
}

// The report of a sweep: each measure against the keys that vary.
import { greatest, group, least, max } from "d3-array";
import type { Layout } from "./layout.js";
import type { SweepResult, SweepRow } from "./tables.js";
import { choice, heading, notes, paragraph, table } from "../../figures/blocks.js";
import {
  COLOUR,
  nthPen,
  titleOf,
  type Axis,
  type Figure,
  type Layer,
  type Range,
} from "../../figures/figure.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { roomFor, rowLabels, rowsFrame } from "../../figures/rows.js";
import { counted, fixed, scientific } from "../../figures/words.js";

const MOST_SERIES = 7;
const MOST_VALUES = 300;

interface Measure extends Axis {
  readonly column: string;
}

/** For each study, the columns of summary.csv with their words and units. The first is the headline. */
const MEASURES: Readonly<Partial<Record<string, readonly (readonly [string, string, string])[]>>> =
  {
    run: [
      ["mean_delay_s", "Mean delay", "s"],
      ["max_delay_s", "Longest delay", "s"],
      ["punctual_pct", "Punctual trains", "%"],
      ["mean_late_s", "Mean lateness", "s"],
      ["mean_knock_on_s", "Mean knock-on delay", "s"],
      ["energy_kwh", "Traction energy of a run", "kWh"],
      ["mean_running_s", "Mean running time", "s"],
      ["hindrances", "Hindrances in a run", ""],
      ["interventions", "Interventions in a run", ""],
      ["trips", "Trips in a run", ""],
    ],
    headway: [
      ["headway_s", "Longest headway of any pair", "s"],
      ["mean_headway_s", "Mean headway of the pairs", "s"],
      ["min_headway_s", "Shortest headway of any pair", "s"],
    ],
    stops: [
      ["gap_m", "Mean gap", "m"],
      ["approach_s", "Mean time of the approach", "s"],
      ["pass_eoa", "Share of runs that pass the marker", ""],
      ["pass_svl", "Share of runs that pass the supervised location", ""],
      ["interventions", "Share of runs with an intervention", ""],
      ["trips", "Share of runs with a trip", ""],
    ],
  };

const UNITS: Readonly<Partial<Record<string, string>>> = {
  m: "m",
  s: "s",
  kmh: "km/h",
  pct: "%",
  t: "t",
  kn: "kN",
  permille: "‰",
};

function estimateOf(
  variant: SweepRow,
  { column }: Measure,
): { value: number; interval: Range | undefined } | undefined {
  const [value, low, high] = ["", "_ci95_low", "_ci95_high"].map((end) => variant[column + end]);
  if (typeof value !== "number") return undefined;
  return {
    value,
    interval: typeof low === "number" && typeof high === "number" ? [low, high] : undefined,
  };
}

function estimateText(variant: SweepRow, measure: Measure): string {
  const estimate = estimateOf(variant, measure);
  const text = (value: number): string => (measure.unit ? fixed(value) : scientific(value));
  if (!estimate) return "–";
  return (
    text(estimate.value) +
    (estimate.interval ? ` (${estimate.interval.map(text).join(" to ")})` : "")
  );
}

function settingsOf(variant: SweepRow, keys: readonly string[]): string {
  return keys.map((key) => `${key} = ${String(variant[key])}`).join(", ");
}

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
function loneFigure({ runs }: Layout, [variant]: readonly SweepRow[], measure: Measure): Figure {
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
function sweepFigure(
  { vary, runs }: Layout,
  variants: readonly SweepRow[],
  measure: Measure,
): Figure {
  const along = greatest(vary, ({ labels }) => labels.length) ?? vary[0];
  const others = vary.filter((each) => each !== along).map(({ key }) => key);
  const labels = along.labels.slice(0, MOST_VALUES);
  const numeric = labels.every((label) => typeof label === "number");
  const all = [...group(variants, (variant) => settingsOf(variant, others))];
  const series = all.slice(0, MOST_SERIES);
  const layers = series.flatMap(([legend, rows], n): Layer[] => {
    const dots = rows.slice(0, MOST_VALUES).flatMap((row, i) => {
      const estimate = estimateOf(row, measure);
      if (!estimate) return [];
      const x = numeric ? Number(row[along.key]) : i + (0.6 * (n + 0.5)) / series.length - 0.3;
      const failed = row.failed === 0 ? "" : `\n${String(row.failed)} of ${runs} runs failed`;
      return {
        x,
        y: estimate.value,
        ys: estimate.interval,
        tip: estimateText(row, measure) + failed,
      };
    });
    const line = dots.map(({ x, y }) => [x, y] as const).sort(([a], [b]) => a - b);
    return [
      { kind: "lines", name: legend, pen: nthPen(n), lines: numeric ? [line] : [] },
      {
        kind: "dots",
        legend: legend || undefined,
        pen: { ...nthPen(n), size: labels.length > 40 ? 2 : 4 },
        dots,
      },
    ];
  });
  const drawn = series.length * labels.length;
  const caption = [
    drawn < variants.length
      ? `Thinned: ${drawn} of ${counted(variants.length, "variant")}. summary.csv holds all.`
      : [],
    remarksOn(variants, runs, measure),
  ];
  const top = max(variants, (row) => {
    const estimate = estimateOf(row, measure);
    return estimate?.interval?.[1] ?? estimate?.value;
  });
  const unit = UNITS[/_([a-z]+)(?:\.[^._]+)?$/.exec(along.key)?.[1] ?? ""] ?? "";
  return {
    title: `${measure.label} against ${along.key}`,
    caption: caption.flat().join(" "),
    x: numeric
      ? { label: along.key, unit }
      : { label: along.key, unit: "", names: labels.map(String) },
    y: { label: measure.label, unit: measure.unit, domain: top === 0 ? [-0.05, 1] : undefined },
    layers,
  };
}

function findingOf(
  { variants, vary, failed, runs }: SweepResult,
  measure: Measure | undefined,
): string {
  const failures =
    failed > 0 ? `${failed} of ${counted(variants.length * runs, "run")} failed. ` : "";
  const valueOf = (variant: SweepRow): number | undefined =>
    measure && estimateOf(variant, measure)?.value;
  const [low, high] = [least(variants, valueOf), greatest(variants, valueOf)];
  if (!measure || !low || !high) return `${failures}There is no figure.`;
  const told = (variant: SweepRow): string => `${fixed(valueOf(variant) ?? NaN)} ${measure.unit}`;
  const what = `${failures}The ${measure.label.toLowerCase()}`;
  if (variants.length === 1) {
    const ends = estimateOf(low, measure)?.interval?.map((end) => fixed(end));
    const within = ends ? `, with a 95 % interval of ${ends.join(" to ")} ${measure.unit}` : "";
    return `${what} is ${told(low)}${within}.`;
  }
  if (low === high) return `${what} is ${told(low)} in every variant that has one.`;
  return `${what} ranges from ${told(low)} (${settingsOf(low, vary)}) to ${told(high)} (${settingsOf(high, vary)}).`;
}

function tableOf({ variants, vary }: SweepResult, measures: readonly Measure[]): Markup {
  if (vary.length === 0)
    return table(
      ["Measure", "Mean, with its 95 % interval"],
      measures.map((measure) => [titleOf(measure), estimateText(variants[0], measure)]),
    );
  const shown = measures.slice(0, vary.length > 1 ? 2 : 3);
  return table(
    ["Variant", ...vary, ...shown.map(titleOf)],
    variants.map((variant) => [
      ...["variant", ...vary].map((key) => String(variant[key])),
      ...shown.map((measure) => estimateText(variant, measure)),
    ]),
  );
}

export function sweepReport(layout: Layout, result: SweepResult): Report {
  const { variants, vary } = result;
  const measures = (MEASURES[result.study] ?? [])
    .filter(
      ([column], i) => i === 0 || variants.some((variant) => typeof variant[column] === "number"),
    )
    .map(([column, label, unit]) => ({ column, label, unit }));
  return {
    name: result.name,
    subject: `Sweep of ${result.study}`,
    finding: findingOf(result, measures.at(0)),
    body: [
      notes(
        "Runs that failed",
        variants
          .filter(({ failed }) => failed !== 0)
          .map(
            ({ variant, failed, runs, reason }) =>
              `Variant ${String(variant)}, ${String(failed)} of ${String(runs)} runs: ${String(reason)}`,
          ),
      ),
      heading("Results"),
      choice(
        "Measure",
        measures.map((measure) => ({
          name: measure.label,
          figures: [(vary.length > 0 ? sweepFigure : loneFigure)(layout, variants, measure)],
        })),
      ),
      tableOf(result, measures),
      ...(result.differences.length > 0 && layout.runs > 1
        ? [
            heading("Paired differences"),
            paragraph("Each variant less the first, run by run on the same luck."),
            tableOf({ ...result, variants: result.differences }, measures),
          ]
        : []),
    ],
  };
}

// The report of a sweep: for the measure that is chosen, its figures and its tables.
import { greatest, least } from "d3-array";
import { choice, fittingTable, heading, notes, ROOM, table } from "../../figures/blocks.js";
import { titleOf } from "../../figures/figure.js";
import type { Report } from "../../figures/page.js";
import type { Table } from "../../figures/table.js";
import { capitalised, counted, fixed } from "../../figures/words.js";
import { loneFigure, sweepFigures } from "./figures.js";
import { valueWords, wordsOfKeys } from "./key-words.js";
import type { Layout } from "./layout.js";
import {
  estimateOf,
  estimateText,
  measuresOf,
  settingsWriter,
  type Measure,
} from "./shown-measures.js";
import type { SweepResult, SweepRow } from "./tables.js";

/** The columns that say whose the longest headway is. */
const PAIR = [
  ["leader", "Leader"],
  ["follower", "Follower"],
  ["critical_section", "Critical section"],
] as const;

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
  const settingsOf = settingsWriter(vary);
  return `${what} ranges from ${told(low)} (${settingsOf(low)}) to ${told(high)} (${settingsOf(high)}).`;
}

/** Each variant with one measure, and with its paired difference from the first variant. */
function tableOf({ variants, differences, vary, runs }: SweepResult, measure: Measure): Table {
  const words = vary.map(wordsOfKeys(vary));
  const paired = new Map(runs > 1 ? differences.map((row) => [row.variant, row]) : []);
  const pair = measure.column === "headway_s" ? PAIR : [];
  const hasInterval = variants.some((variant) => estimateOf(variant, measure)?.interval);
  return {
    caption: [
      hasInterval ? "In brackets is the 95 % interval." : [],
      paired.size > 0
        ? "The difference is each variant less the first, run by run on the same luck."
        : [],
    ]
      .flat()
      .join(" "),
    heads: [
      "Variant",
      ...words.map(({ name, unit }) => titleOf({ label: capitalised(name), unit })),
      titleOf(measure),
      ...(paired.size > 0 ? [titleOf({ label: "Paired difference", unit: measure.unit })] : []),
      ...pair.map(([, head]) => head),
    ],
    rows: variants.map((variant) => [
      ...["variant", ...vary].map((key) => valueWords(variant[key])),
      estimateText(variant, measure),
      ...(paired.size > 0 ? [estimateText(paired.get(variant.variant) ?? {}, measure)] : []),
      ...pair.map(([column]) => String(variant[column] ?? "–")),
    ]),
  };
}

export function sweepReport(layout: Layout, result: SweepResult): Report {
  const { variants, vary } = result;
  const measures = measuresOf(result);
  const options = measures.map((measure) =>
    vary.length === 0
      ? { name: measure.label, figures: [loneFigure(layout, variants, measure)] }
      : {
          name: measure.label,
          figures: sweepFigures(layout, variants, measure),
          tables: [fittingTable(tableOf(result, measure), (2 * ROOM) / measures.length)],
        },
  );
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
      choice("Measure", options),
      table(
        ["Measure", "Mean, with its 95 % interval"],
        vary.length > 0
          ? []
          : measures.map((measure) => [titleOf(measure), estimateText(variants[0], measure)]),
      ),
    ],
  };
}

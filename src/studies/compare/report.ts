// The report of `compare`: the variants side by side.
import { greatest, least } from "d3-array";
import { measured, type CompareResult, type Measured } from "./compare.js";
import { headwaysAcross, runningTimesAcross, type Across } from "./side-by-side.js";
import {
  choice,
  figure,
  heading,
  fittingMade,
  notes,
  paragraph,
  table,
  thinned,
} from "../../figures/blocks.js";
import { partsFigure } from "../capacity/parts-figure.js";
import type { Axis, Figure } from "../../figures/figure.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { barFigure, type Bar } from "../../figures/rows.js";
import { BELOW_ZERO } from "../../figures/stairways.js";
import { counted, fixed, inNaturalOrder, signed } from "../../figures/words.js";

/** A bar for each variant, with a line through all of them at the end of the first. */
function variantsFigure(title: string, x: Axis, bars: readonly Bar[]): Figure {
  return barFigure(title, `The line marks “${bars[0].name}”.`, x, bars, [{ at: bars[0].value }]);
}

function rateOf({ trains_per_hour, gain_pct }: Measured): string {
  return fixed(trains_per_hour) + (gain_pct === null ? "" : ` (${signed(gain_pct)} %)`);
}

function findingOf([first, ...others]: readonly Measured[]): string {
  const extremes = new Set([
    least(others, ({ trains_per_hour }) => trains_per_hour),
    greatest(others, ({ trains_per_hour }) => trains_per_hour),
  ]);
  const told = [...extremes].flatMap((row) => (row ? `${rateOf(row)} with “${row.variant}”` : []));
  const rest =
    told.length > 1
      ? `; the others range from ${told.join(" to ")}`
      : told.map((text) => `, and ${text}`).join("");
  const place = first.network_trains_per_hour > first.trains_per_hour ? "busiest track" : "line";
  return `The ${place} takes ${fixed(first.trains_per_hour)} trains an hour with “${first.variant}”${rest}.`;
}

function inOrder(rows: readonly Across[]): Across[] {
  return inNaturalOrder(rows, ({ names }) => names.join("\n"));
}

function tableAcross(heads: readonly string[], rows: readonly Across[]): Markup {
  return table(
    heads,
    rows.map(({ names, seconds }) => [...names, ...seconds.map((value) => fixed(value))]),
  );
}

function pairChoice(variants: readonly string[], pairs: readonly Across[]): Markup[] {
  const options = fittingMade(pairs, ({ names: [leader, follower], seconds }) => {
    const name = `${leader}, then ${follower}`;
    const bars = seconds.flatMap((value, i) =>
      value === null ? [] : { name: variants[i], value, text: fixed(value) },
    );
    return { name, figures: [variantsFigure(name, { label: "Minimum headway", unit: "s" }, bars)] };
  });
  const part = `the first ${options.length} of ${counted(pairs.length, "pair")} are drawn.`;
  return [...(options.length < pairs.length ? [thinned(part)] : []), choice("Pair", options)];
}

export function compareReport(result: CompareResult): Report {
  const rows = measured(result);
  const names = rows.map(({ variant }) => variant);
  const pairs = inOrder(headwaysAcross(result));
  const capacities = rows.map((row, i) => ({
    name: row.variant,
    value: row.trains_per_hour,
    text: i > 0 ? rateOf(row) : fixed(row.trains_per_hour),
  }));
  return {
    name: result.name,
    subject: "Systems compared",
    finding: findingOf(rows),
    body: [
      notes(
        "Variants that cannot run",
        result.variants.flatMap(({ variant, reason }) =>
          reason === null ? [] : `${variant}: ${reason}`,
        ),
      ),
      heading("Capacity"),
      figure(
        variantsFigure(
          "Capacity of each variant",
          { label: "Capacity", unit: "trains/h" },
          capacities,
        ),
      ),
      figure(
        partsFigure(
          "Where the seconds of the headway go",
          rows.map((row) => [row.variant, row]),
        ),
      ),
      table(
        [
          "Variant",
          "Split to (m)",
          "Extra markers",
          "Headway (s)",
          "Trains/h",
          "Gain (%)",
          "Critical section",
        ],
        rows.map((row) => [
          row.variant,
          row.block_m ?? "–",
          row.extra_markers,
          fixed(row.headway_s),
          fixed(row.trains_per_hour),
          row.gain_pct === null ? "–" : signed(row.gain_pct),
          row.critical_section,
        ]),
      ),
      heading("Running times"),
      paragraph("In seconds, of each train alone, with its stops."),
      tableAcross(["Train", ...names], inOrder(runningTimesAcross(result))),
      heading("Minimum headways"),
      paragraph(
        `In seconds, from departure to departure. The follower never meets a restrictive aspect or its ${result.curve} limit because of the leader. A dash is a pair that shares no section in that variant.`,
      ),
      ...(pairs.some(({ seconds }) => seconds.some((each) => (each ?? 0) < 0))
        ? [paragraph(BELOW_ZERO)]
        : []),
      ...pairChoice(names, pairs),
      tableAcross(["Leader", "Follower", ...names], pairs),
      notes("Notes", result.notes),
    ],
  };
}

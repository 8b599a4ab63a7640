// What `punctuality` prints, and what it writes as CSV.
import { fixed } from "../../figures/words.js";
import { cellsOf, groupRow, type Estimate, type GroupKind } from "../sweep/groups.js";
import {
  counted,
  paragraph,
  tableOf,
  type Cell,
  type CsvFiles,
  type Printout,
  type Table,
} from "../tables/table.js";
import type { CaseResult, ComparedCase, PunctualityResult, Quality } from "./summary.js";

/** So many of the places and trains that cause knock-on delay are printed. */
const MOST_PRINTED = 3;

export type NamedCase = CaseResult & Partial<ComparedCase> & { readonly case: string };

export function namedCases({
  baseline,
  variants = [],
  moving_block,
}: PunctualityResult): NamedCase[] {
  return [
    { case: "baseline", ...baseline },
    ...variants.map((variant) => ({
      case: `${variant.block_m} m${variant.detection === "reports" ? " virtual" : ""}`,
      ...variant,
    })),
    ...(moving_block ? [{ case: "moving block", ...moving_block }] : []),
  ];
}

/** A mean with its interval. */
export function estimateText(estimate: Estimate | null | undefined): string {
  if (!estimate) return "–";
  return (
    fixed(estimate.mean) +
    (estimate.ci95 ? ` (${estimate.ci95.map((end) => fixed(end)).join(" to ")})` : "")
  );
}

export function extraTrafficText({
  extra_traffic_pct: extra = null,
  extra_traffic_ci95: ends,
}: NamedCase): string {
  return (
    fixed(extra, 0) +
    (extra !== null && ends ? ` (${ends.map((end) => fixed(end, 0)).join(" to ")})` : "")
  );
}

function qualityCells(quality: Quality): Record<string, Cell> {
  const names = ["punctual_pct", "late_s", "primary_s", "knock_on_s", "added_s"] as const;
  return Object.fromEntries(names.flatMap((name) => Object.entries(cellsOf(name, quality[name]))));
}

/** The rows of all cases. `columns` are those of a table that has none. */
function byCase(
  rowsOf: (each: NamedCase) => Record<string, Cell>[],
  columns: readonly string[],
): (result: PunctualityResult) => Table {
  return (result) => {
    const rows = namedCases(result).flatMap((each) =>
      rowsOf(each).map((row) => ({ case: each.case, ...row })),
    );
    return { columns: rows.length > 0 ? Object.keys(rows[0]) : ["case", ...columns], rows };
  };
}

function groups(
  kind: GroupKind,
  key: "trains" | "categories" | "stations",
): (result: PunctualityResult) => Table {
  return byCase((each) => each[key].map((group) => groupRow(kind, group)), [kind]);
}

export const CSV_FILES: CsvFiles<PunctualityResult> = {
  "punctuality.csv": byCase(
    (each) => [
      {
        ...qualityCells(each),
        ...cellsOf("knock_on_saved_s", each.knock_on_saved_s),
        ...cellsOf("punctual_gain_pct", each.punctual_gain_pct),
        extra_traffic_pct: each.extra_traffic_pct ?? null,
        extra_traffic_pct_ci95_low: each.extra_traffic_ci95?.[0] ?? null,
        extra_traffic_pct_ci95_high: each.extra_traffic_ci95?.[1] ?? null,
      },
    ],
    [],
  ),
  "by-train.csv": groups("train", "trains"),
  "by-category.csv": groups("category", "categories"),
  "by-station.csv": groups("station", "stations"),
  "causes.csv": byCase(
    ({ places, causers, first_causes }) => [
      ...places.map(({ place, knock_on_s }) => ({ kind: "place", name: place, knock_on_s })),
      ...causers.map(({ train, knock_on_s }) => ({ kind: "train", name: train, knock_on_s })),
      ...first_causes.map(({ train, knock_on_s }) => ({
        kind: "first_cause",
        name: train,
        knock_on_s,
      })),
    ],
    ["kind", "name", "knock_on_s"],
  ),
  "traffic.csv": byCase(
    (each) =>
      (each.traffic ?? [{ ...each, extra_traffic_pct: 0 }]).map((row) => ({
        extra_traffic_pct: row.extra_traffic_pct,
        ...qualityCells(row),
      })),
    [],
  ),
};

export function printout(result: PunctualityResult, title: string): Printout {
  const { runs, punctual_s, baseline, moving_block, notes } = result;
  const rows = namedCases(result).map((each) => ({
    case: each.case,
    punctual_pct: estimateText(each.punctual_pct),
    late_s: estimateText(each.late_s),
    knock_on_s: estimateText(each.knock_on_s),
    knock_on_saved_s: estimateText(each.knock_on_saved_s),
    extra_traffic_pct: extraTrafficText(each),
  }));
  const columns = Object.keys(rows[0]).slice(
    0,
    !moving_block ? -2 : baseline.traffic ? undefined : -1,
  );
  const most = (causes: readonly (readonly [string, number])[]): string =>
    causes
      .slice(0, MOST_PRINTED)
      .map(([name, lost]) => `${name} (${fixed(lost, 0)} s)`)
      .join(", ");
  const causes = [
    `In a run of the baseline, most knock-on delay arises at ${most(baseline.places.map((each) => [each.place, each.knock_on_s]))}.`,
    `Most goes back to ${most(baseline.first_causes.map((each) => [each.train, each.knock_on_s]))}.`,
  ];
  return [
    `${title}: ${counted(runs, "run")}, punctual up to ${punctual_s} s late${runs > 1 ? ", with 95 % intervals" : ""}`,
    "",
    tableOf<string>(columns, rows),
    ...paragraph(baseline.places.length > 0 ? causes : []),
    ...paragraph(notes),
  ];
}

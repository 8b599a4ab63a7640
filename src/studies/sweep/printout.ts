// What `sweep` and `merge` print.
import {
  counted,
  paragraph,
  tableOf,
  type Cell,
  type Printout,
  type Table,
} from "../tables/table.js";
import type { SweepResult, SweepRow } from "./tables.js";
import { rounded } from "../../kernel/units.js";

/** The figures that fit on a screen. */
const HEADLINES = [
  "mean_delay_s",
  "punctual_pct",
  "headway_s",
  "critical_section",
  "gap_m",
  "pass_eoa",
  "pass_svl",
];

/** They are printed where trains have booked times, and so lateness is not just delay. */
const IF_BOOKED = ["mean_late_s", "energy_kwh"];

function figureOf(variant: SweepRow, name: string): string | number | null {
  const [value, low, high] = ["", "_ci95_low", "_ci95_high"].map((end) => variant[name + end]);
  const text = (number: number): string =>
    name.startsWith("pass_")
      ? String(Number(number.toPrecision(2)))
      : rounded(number, 1).toFixed(1);
  if (typeof value === "number" && typeof low === "number" && typeof high === "number")
    return `${text(value)} (${text(low)} to ${text(high)})`;
  return typeof value === "boolean" ? String(value) : value;
}

export function printout({
  name,
  study,
  runs,
  vary,
  failed,
  variants,
  differences,
}: SweepResult): Printout {
  const booked = variants.some(
    (row) => typeof row.mean_late_s === "number" && row.mean_late_s !== row.mean_delay_s,
  );
  const figures = [
    ...HEADLINES.filter((column) => column in variants[0]),
    ...IF_BOOKED.filter((column) => booked && variants.some((row) => row[column] !== null)),
  ];
  const columns = ["variant", ...vary, ...figures, ...(failed > 0 ? ["failed"] : [])];
  const table = (rows: readonly SweepRow[]): Table => {
    const shown = columns.filter((column) => column in rows[0]);
    // A value is shown as it was given, not rounded.
    const cell = (row: SweepRow, column: string): Cell =>
      vary.includes(column) ? String(row[column]) : figureOf(row, column);
    return tableOf(
      shown,
      rows.map((row) => Object.fromEntries(shown.map((column) => [column, cell(row, column)]))),
      "variant",
    );
  };
  const size = `${counted(variants.length, "variant")} × ${counted(runs, "replication")} of ${study}`;
  const brackets = study === "stops" || (study === "run" && runs > 1);
  return [
    `${name && `${name}: `}${size}${brackets ? ", with 95 % intervals" : ""}`,
    "",
    table(variants),
    ...paragraph(
      runs > 1 && differences.length > 0
        ? ["Less variant 1, run by run on the same luck", "", table(differences)]
        : [],
    ),
  ];
}

/** A line for each variant that has runs that failed. */
export function failuresOf({ variants }: SweepResult): string[] {
  return variants
    .filter(({ failed }) => failed !== 0)
    .map(
      ({ variant, failed, runs, status, reason }) =>
        `variant ${String(variant)}, ${String(failed)} of ${String(runs)} runs, ${String(status)}: ${String(reason)}`,
    );
}

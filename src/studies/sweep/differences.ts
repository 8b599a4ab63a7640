// Paired differences: each variant against the first, replication by replication. Both meet the same
// luck, so the interval of their difference is far narrower than those of the two means.
import { meanInterval, Series, shortened } from "./estimates.js";
import type { Cell, Column } from "./layout.js";

/** What a replication counts as in a column's mean. */
export function countedAs({ summary }: Column, cell: Cell): number | null {
  if (cell === null) return null;
  return summary === "event" ? Number(Number(cell) > 0) : Number(cell);
}

export function isMeasured({ summary }: Column): boolean {
  return summary === "mean" || summary === "percent" || summary === "event";
}

export class Differences {
  private readonly measured: readonly (readonly [number, Column])[];
  /** By column and replication: the values of the first variant, and NaN where it has none. */
  private readonly first: number[][];
  private series: Series[] = [];

  constructor(columns: readonly Column[]) {
    this.measured = [...columns.entries()].filter(([, column]) => isMeasured(column));
    this.first = this.measured.map(() => []);
  }

  /** `cells` is undefined for a replication that failed. Variants and replications count from 0. */
  add(variant: number, replication: number, cells: readonly Cell[] | undefined): void {
    if (replication === 0) this.series = this.measured.map(() => new Series());
    this.measured.forEach(([index, column], i) => {
      const value = countedAs(column, cells?.[index] ?? null) ?? NaN;
      if (variant === 0) this.first[i].push(value);
      else if (!Number.isNaN(value - this.first[i][replication]))
        this.series[i].add(value - this.first[i][replication]);
    });
  }

  /** Those of the variant whose last replication was just added. */
  cells(): Record<string, number | null> {
    const cells: Record<string, number | null> = { pairs: this.series.at(0)?.moments?.count ?? 0 };
    this.measured.forEach(([, { name }], i) => {
      const { moments } = this.series[i];
      const interval = moments && meanInterval(moments);
      cells[name] = shortened(moments?.mean);
      cells[`${name}_ci95_low`] = shortened(interval?.[0]);
      cells[`${name}_ci95_high`] = shortened(interval?.[1]);
    });
    return cells;
  }
}

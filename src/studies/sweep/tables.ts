// Turns the rows of a sweep into `results.csv`, and sums them up for `summary.csv`.
import { deviationOf } from "../../statistics/tally.js";
import { eventInterval, meanInterval, percentInterval, Series, shortened } from "./estimates.js";
import {
  choicesOf,
  detailOf,
  readDetail,
  variantCount,
  type Cell,
  type Column,
  type Layout,
  type Row,
} from "./layout.js";
import { countedAs, Differences, isMeasured } from "./differences.js";
import { GROUP_KINDS, groupRow, groupSampleSchema, GroupTally, type GroupKind } from "./groups.js";

/** A row of `results.csv` or `summary.csv`, by column. */
export type SweepRow = Record<string, string | number | boolean | null>;

export interface SweepResult {
  name: string;
  seed: number;
  study: string;
  settings: SweepRow;
  /** Replications of each variant. */
  runs: number;
  /** The keys that vary. */
  vary: string[];
  /** How many replications, of all variants, did not complete. */
  failed: number;
  /** The rows of `summary.csv`. */
  variants: SweepRow[];
  /** The rows of `differences.csv`: each variant but the first, less the first. */
  differences: SweepRow[];
}

const INTERVALS = { mean: meanInterval, percent: percentInterval, event: eventInterval };

/** What the completed replications of one variant have in one column. */
class Tally {
  private readonly series = new Series();
  private first: Cell = null;

  constructor(private readonly column: Column) {}

  add(cell: Cell): void {
    if (this.column.summary === "constant") this.first ??= cell;
    else if (isMeasured(this.column)) this.series.add(countedAs(this.column, cell));
  }

  cells(): SweepRow {
    const { moments } = this.series;
    const { name, summary } = this.column;
    if (summary === "omitted" || summary === "detail") return {};
    if (summary === "constant") return { [name]: this.first };
    const interval = moments && INTERVALS[summary](moments);
    const deviation = moments && moments.count > 1 ? deviationOf(moments) : undefined;
    return {
      [name]: shortened(moments?.mean),
      ...(summary === "event" ? {} : { [`${name}_sd`]: shortened(deviation) }),
      [`${name}_ci95_low`]: shortened(interval?.[0]),
      [`${name}_ci95_high`]: shortened(interval?.[1]),
    };
  }
}

class Variant {
  seen = 0;
  failed = 0;
  private firstFailure: Row | undefined;
  readonly keys: SweepRow;
  readonly groups = new GroupTally();
  private readonly tallies: Tally[];

  constructor(
    private readonly layout: Layout,
    index: number,
  ) {
    const choices = choicesOf(layout, index);
    const labels = layout.vary.map(({ key, labels }, i) => [key, labels[choices[i]]] as const);
    this.keys = { variant: index + 1, ...Object.fromEntries(labels) };
    this.tallies = layout.columns.map((column) => new Tally(column));
  }

  add(row: Row): SweepRow {
    const [status, reason, ...cells] = row;
    if (status === "completed")
      for (const [i, tally] of this.tallies.entries()) tally.add(cells[i]);
    else {
      this.failed++;
      this.firstFailure ??= row;
    }
    const result: SweepRow = Object.assign({}, this.keys, { replication: ++this.seen, status });
    const { columns } = this.layout;
    for (const [i, { name, summary, last }] of columns.entries()) {
      if (last) result.reason = reason;
      if (summary !== "detail") result[name] = cells[i];
    }
    result.reason = reason;
    return result;
  }

  summary(): SweepRow {
    const [status, reason] = this.firstFailure ?? ["completed", null];
    const figures = (last: boolean): SweepRow =>
      Object.fromEntries(
        this.tallies.flatMap((tally, i) =>
          Boolean(this.layout.columns[i].last) === last ? Object.entries(tally.cells()) : [],
        ),
      );
    return {
      ...this.keys,
      runs: this.seen,
      failed: this.failed,
      status,
      ...figures(false),
      reason,
      ...figures(true),
    };
  }
}

/** Takes all rows of a sweep in their order, and keeps only the summaries. */
export class SweepTables {
  readonly result: SweepResult;
  private current: Variant | undefined;
  private readonly differences: Differences | undefined;

  /** `onGroup` gets the rows by train, category and station of each variant, as that ends. */
  constructor(
    private readonly layout: Layout,
    private readonly onGroup?: (row: SweepRow, kind: GroupKind) => void,
  ) {
    const { name, seed, study, settings, runs, columns } = layout;
    const vary = layout.vary.map(({ key }) => key);
    this.result = {
      name,
      seed,
      study,
      settings,
      runs,
      vary,
      failed: 0,
      variants: [],
      differences: [],
    };
    if (variantCount(layout) > 1 && columns.some(isMeasured))
      this.differences = new Differences(columns);
  }

  /** Counts a row into its variant's summary, and returns it as a row of `results.csv`. */
  add(row: Row): SweepRow {
    const { layout, result, differences, onGroup } = this;
    const index = result.variants.length;
    const variant = (this.current ??= new Variant(layout, index));
    const [status, , ...cells] = row;
    differences?.add(index, variant.seen, status === "completed" ? cells : undefined);
    const detail = onGroup && detailOf(layout, row);
    if (detail !== undefined) variant.groups.add(readDetail(groupSampleSchema, detail));
    const named = variant.add(row);
    if (variant.seen < layout.runs) return named;
    result.variants.push(variant.summary());
    result.failed += variant.failed;
    if (differences && index > 0)
      result.differences.push({ ...variant.keys, ...differences.cells() });
    for (const kind of GROUP_KINDS)
      for (const group of variant.groups.estimates(kind))
        onGroup?.({ ...variant.keys, ...groupRow(kind, group) }, kind);
    this.current = undefined;
    return named;
  }
}

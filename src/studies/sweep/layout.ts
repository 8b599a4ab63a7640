// The shape of a sweep's results. Shard files hold it, so it says all that a reader needs.
import * as z from "zod";
import { refusal } from "../../kernel/faults.js";

export const MOST_VARIANTS = 100_000;
export const MOST_ROWS = 1_000_000_000;

export const labelSchema = z.union([z.string(), z.number(), z.boolean()]);

export type Label = z.output<typeof labelSchema>;
export type Cell = Label | null;

/** One replication of one variant: its status, why it failed, and then a cell for each column. */
export type Row = readonly [status: string, reason: string | null, ...cells: Cell[]];

/** How the cells of a variant become its summary. */
const KINDS = [
  "mean",
  /** The share of the trains of a run. */
  "percent",
  /** The share of the runs in which the cell is true or above zero. */
  "event",
  /** The same in every replication. */
  "constant",
  "omitted",
  /** JSON text, with the figures of each train, category and station. It is in no table of runs. */
  "detail",
] as const;

export const layoutSchema = z.object({
  name: z.string(),
  seed: z.number(),
  study: z.string(),
  settings: z.record(z.string(), labelSchema.nullable()),
  runs: z.int().min(1).max(MOST_ROWS),
  vary: z.array(z.object({ key: z.string(), labels: z.array(labelSchema).min(1) })),
  /** One that is `last` follows `reason` in the tables, whose earlier columns never move. */
  columns: z.array(
    z.object({ name: z.string(), summary: z.enum(KINDS), last: z.boolean().optional() }),
  ),
  /** What else a study must know to sum its rows up. */
  about: z.unknown().optional(),
});

export type Layout = z.output<typeof layoutSchema>;
export type Column = Layout["columns"][number];

export interface Grid {
  readonly runs: number;
  readonly vary: readonly { readonly labels: readonly Label[] }[];
}

export function variantCount({ vary }: Pick<Grid, "vary">): number {
  return vary.reduce((count, { labels }) => count * labels.length, 1);
}

/** Rows go variant by variant, and within each by replication. */
export function rowCount(grid: Grid): number {
  return variantCount(grid) * grid.runs;
}

/** Which value each key has in a variant. The last key changes fastest. All count from 0. */
export function choicesOf({ vary }: Pick<Grid, "vary">, variant: number): number[] {
  let stride = variantCount({ vary });
  return vary.map(({ labels }) => {
    stride /= labels.length;
    return Math.floor(variant / stride) % labels.length;
  });
}

/** The rows `first`, `first + step` and so on. */
export interface Batch {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

/** One of the parts into which a sweep is split. `number` counts from 1. */
export interface Shard {
  readonly number: number;
  readonly of: number;
}

export const WHOLE: Shard = { number: 1, of: 1 };

/** The rows that a shard still has to make. They are dealt out in turn, to spread slow variants. */
export function shareOf(grid: Grid, { number, of }: Shard, done = 0): Batch {
  const first = number - 1 + done * of;
  return { first, step: of, count: Math.max(Math.ceil((rowCount(grid) - first) / of), 0) };
}

/** Whether what came from a file or a queue has the shape of rows. */
export function areRows(rows: unknown, columns: readonly Column[]): rows is Row[] {
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) &&
    row.length === columns.length + 2 &&
    typeof row[0] === "string" &&
    (row[1] === null || typeof row[1] === "string") &&
    row.every((cell) => cell === null || typeof cell !== "object");
  return Array.isArray(rows) && rows.every(isRow);
}

/** What a row's cell of detail holds. Undefined if it has none. */
export function detailOf({ columns }: Layout, [, , ...cells]: Row): unknown {
  const text = cells[columns.findIndex(({ summary }) => summary === "detail")];
  try {
    return typeof text === "string" ? JSON.parse(text) : undefined;
  } catch {
    return text;
  }
}

/** Detail comes from a file or a queue, so it is checked as the rows are. */
export function readDetail<Detail>(schema: z.ZodType<Detail>, data: unknown): Detail {
  const { data: detail, error } = schema.safeParse(data);
  if (error)
    throw refusal(
      null,
      `the results of a run are damaged at ${error.issues[0].path.join(".") || "their start"}; give the command again with another --out`,
    );
  return detail;
}

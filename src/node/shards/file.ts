// The file format of shards and checkpoints, which docs/sweep.md describes.
//
// Every later release must open it: a change that this reader could not take needs a new format name.
import { createHash } from "node:crypto";
import { readSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import * as z from "zod";
import { refusal } from "../../kernel/faults.js";
import { isMapping } from "../../scenario/schema/values.js";
import { areRows, layoutSchema, type Row, type Shard } from "../../studies/sweep/layout.js";
import type { Sweep } from "../../studies/sweep/request.js";
import { reading } from "../files/file-faults.js";
import { LARGEST_FILE_BYTES } from "../files/text.js";
import { VERSION } from "../files/version.js";

/** The second adds columns of detail and those that follow `reason`, and `about`. */
const FORMATS = ["etcsim-shard/1", "etcsim-shard/2"] as const;

const headerSchema = z.object({
  format: z.enum(FORMATS),
  version: z.string(),
  input_digest: z.string(),
  shard: z.object({ number: z.int().min(1), of: z.int().min(1) }).refine((s) => s.number <= s.of),
  sweep: layoutSchema,
});

export type ShardHeader = z.output<typeof headerSchema>;

function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

export function sweepDigest({ plan }: Sweep): string {
  return `sha256:${sha256(JSON.stringify(plan))}`;
}

export function headerOf(sweep: Sweep, shard: Shard): ShardHeader {
  const input_digest = sweepDigest(sweep);
  const format = FORMATS[Number(sweep.layout.columns.some(({ summary }) => summary === "detail"))];
  return { format, version: VERSION, input_digest, shard, sweep: sweep.layout };
}

export function shardName({ number, of }: Shard): string {
  return `shard-${number}-of-${of}.jsonl`;
}

/** The digest of a header. Each line's check includes it, which ties the rows to that header. */
export function sealOf(header: unknown): string {
  return sha256(JSON.stringify(header));
}

function checkOf(seal: string, first: unknown, rows: unknown): string {
  return sha256(seal + JSON.stringify([first, rows])).slice(0, 16);
}

/** One line of the file. `first` is the index of its first row within this file, from 0. */
export function rowsLine(seal: string, first: number, rows: readonly Row[]): string {
  return `${JSON.stringify({ first, rows, check: checkOf(seal, first, rows) })}\n`;
}

function* linesOf(file: string, descriptor: number): Generator<string> {
  const buffer = Buffer.allocUnsafe(1 << 16);
  const decoder = new StringDecoder("utf8");
  let begun = "";
  for (let position = 0, length = -1; length !== 0; position += length) {
    length = reading(file, () => readSync(descriptor, buffer, 0, buffer.length, position));
    const lines = decoder.write(buffer.subarray(0, length)).split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop() ?? "";
    if (begun.length > LARGEST_FILE_BYTES) throw refusal(file, "is not a shard of a sweep");
    yield* lines;
  }
  yield begun;
}

function parsed(line: string): Record<string, unknown> | undefined {
  try {
    // This also takes off a byte-order mark.
    const data: unknown = JSON.parse(line.trim());
    return isMapping(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** Reads a file of any size, line by line. The descriptor stays the caller's. */
export class ShardReader {
  readonly header: ShardHeader;
  readonly seal: string;
  /** How many rows have been read. */
  count = 0;
  /** The first line since the last sound row that could not be used. */
  damagedLine: number | null = null;
  private readonly lines: Generator<string>;

  constructor(
    readonly file: string,
    descriptor: number,
  ) {
    this.lines = linesOf(file, descriptor);
    const data = parsed(this.lines.next().value as string);
    const format = data?.format;
    if (typeof format !== "string" || !format.startsWith("etcsim-shard/"))
      throw refusal(file, "is not a shard of a sweep, as etcsim wrote it in UTF-8", 1);
    if (!FORMATS.some((known) => known === format))
      throw refusal(file, `has the format ${format}, which needs a later release of etcsim`, 1);
    const { data: header, error } = headerSchema.safeParse(data);
    if (error) throw refusal(file, `is damaged at ${error.issues[0].path.join(".")}`, 1);
    this.header = header;
    this.seal = sealOf(data);
  }

  /**
   * The rows from the first on, as far as none is missing. A line that an interrupt tore is
   * followed by its rows again, and two processes may both have written a row.
   */
  *rows(): Generator<Row> {
    let number = 1;
    for (const line of this.lines) {
      number++;
      const { first, rows, check } = parsed(line) ?? {};
      const sound =
        check === checkOf(this.seal, first, rows) &&
        typeof first === "number" &&
        first <= this.count &&
        areRows(rows, this.header.sweep.columns);
      if (!sound) {
        if (line.trim() !== "") this.damagedLine ??= number;
        continue;
      }
      for (const row of rows.slice(this.count - first)) {
        this.count++;
        this.damagedLine = null;
        yield row;
      }
    }
  }

  /** Reads to the end, and returns how many rows the file holds. */
  countRows(): number {
    for (const rows = this.rows(); !rows.next().done;);
    return this.count;
  }
}

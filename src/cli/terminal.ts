// What commands print to standard output and standard error, and their exit codes.
import { describe, type Problem } from "../kernel/faults.js";
import { counted, type Printout, type Table } from "../studies/tables/table.js";

export const EXIT = { done: 0, badInput: 2, failedRun: 3 } as const;

/** More lines of one kind than this would scroll the result away. */
const MOST_NOTES = 20;

const MOST_ROWS = 40;

/** Escapes control characters, so that users' text cannot move the cursor or reverse a line. */
function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function print(...parts: Printout): void {
  const lines = parts.flatMap((part) => (typeof part === "string" ? part : linesOf(part)));
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function printJson(value: object): void {
  process.stdout.write(jsonText(value));
}

export function jsonText(value: object): string {
  // JSON itself escapes only the first 32 control characters.
  return `${JSON.stringify(value, null, 2).replace(/[^\n -~]+/g, printable)}\n`;
}

/** Writes a line to standard error, which keeps it out of a result that is piped on. */
export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function noteSome(label: string, lines: readonly string[]): void {
  for (const line of lines.slice(0, MOST_NOTES)) note(`${label}: ${line}`);
  if (lines.length > MOST_NOTES) note(`${label}: and ${lines.length - MOST_NOTES} more`);
}

export function noteProblems(label: "error" | "warning", problems: readonly Problem[]): void {
  for (const problem of problems) note(`${label}: ${describe(problem)}`);
}

/** Numbers are set to the right, with one decimal unless their whole column has none. */
function linesOf({ columns, rows: all, noun }: Table): string[] {
  const rows = noun === undefined ? all : all.slice(0, MOST_ROWS);
  const cells = columns.map((column) => {
    const values = rows.map((row) => row[column]);
    const whole =
      !column.endsWith("_s") &&
      values.every((value) => typeof value !== "number" || Number.isInteger(value));
    const texts = [
      column,
      ...values.map((value) =>
        typeof value === "number"
          ? value.toFixed(whole ? 0 : 1).replace(/^-(?=0\.0$)/, "")
          : printable(String(value ?? "–")),
      ),
    ];
    const width = texts.reduce((widest, text) => Math.max(widest, text.length), 0);
    const left = values.some((value) => typeof value === "string");
    return texts.map((text) => (left ? text.padEnd(width) : text.padStart(width)));
  });
  const lines = Array.from({ length: rows.length + 1 }, (_, row) =>
    cells
      .map((column) => column[row])
      .join("  ")
      .trimEnd(),
  );
  if (noun !== undefined && all.length > MOST_ROWS)
    lines.push(`and ${counted(all.length - MOST_ROWS, `more ${noun}`)}; --json and --out give all`);
  return lines;
}

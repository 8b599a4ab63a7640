// A table as plain data, and how its columns are set.

export type Cell = string | number;

export interface Table {
  /** Says what its rows are. */
  readonly caption?: string;
  readonly heads: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** A table of more rows than this is shown a page at a time. */
export const PAGE_ROWS = 40;

/** A column with a cell of more letters than this is prose, whose lines may always break. */
const LONGEST_NAME = 48;

/** A word of up to so many letters, such as the name of a section, is not broken at its hyphens. */
const LONGEST_WORD = 36;

/** The class of each column's cells. Numbers are set to the right. */
export function columnKinds({ heads, rows }: Table): ("number" | "word" | "text" | "prose")[] {
  return heads.map((_, i) => {
    const cells = rows.map((row) => String(row[i]));
    if (i > 0 && cells.every((cell) => /^[-−–+<≤\d]|^$/.test(cell))) return "number";
    if (cells.every((cell) => cell.length <= LONGEST_WORD && !cell.includes(" "))) return "word";
    return cells.some(({ length }) => length > LONGEST_NAME) ? "prose" : "text";
  });
}

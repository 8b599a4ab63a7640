// What the scenario reference says of each key, so that editors show the manual's own words.

interface Row {
  /** The heading above its table, and the table's number under it. */
  readonly heading: string;
  readonly table: number;
  readonly keys: readonly string[];
  readonly preset: string;
  readonly meaning: string;
}

/**
 * The heading and table that describe the keys within a key, where the heading does not start with
 * that key's name.
 */
const HOMES: Readonly<Partial<Record<string, readonly [heading: string, table?: number]>>> = {
  "": ["Top level"],
  path: ["Trains", 2],
  repeat: ["Trains", 1],
  trains: ["Trains", 1],
  changes: ["Trains", 1],
  formed_by: ["Workings and connections", 1],
  connections: ["Workings and connections", 2],
  orders: ["Dispatching"],
  switches: ["Switch, diamond and station"],
  crossings: ["Level crossing"],
  outages: ["Faults"],
  integrity_losses: ["Faults"],
  times_s: ["Times"],
};

function namesIn(cell: string): string[] {
  return cell.match(/(?<=`)[\w.-]+(?=`)/g)?.map((name) => name.replace(/.*\./, "")) ?? [];
}

function rowsOf(manual: string): Row[] {
  const rows: Row[] = [];
  let [heading, table] = ["", 0];
  for (const line of manual.split(/\r?\n/)) {
    const cells = line.split(/(?<!\\)\|/).map((cell) => cell.trim());
    if (/^##+ /.test(line)) [heading, table] = [line.replace(/^#+ /, ""), 0];
    else if (cells[1] === "Key") table++;
    else if (line.startsWith("| `"))
      rows.push({ heading, table, keys: namesIn(cells[1]), preset: cells[2], meaning: cells[3] });
  }
  return rows;
}

function isHome({ heading, table }: Row, holder: string): boolean {
  const home = HOMES[holder];
  if (home) return heading === home[0] && table === (home[1] ?? table);
  return heading.toLowerCase().startsWith(holder.replace(/s$/, "").replaceAll("_", " "));
}

/** The manual's row for a key. `path` has the keys from the top down, without ids. */
function rowFor(rows: readonly Row[], path: readonly string[]): Row | undefined {
  const key = path.at(-1);
  if (key === undefined) return undefined;
  const naming = rows.filter(({ keys }) => keys.includes(key));
  const own =
    naming.find((row) => isHome(row, path.at(-2) ?? "")) ??
    naming.find(({ heading }) => heading === "Distributions");
  if (own) return own;
  // Some keys are told of in the row of their holder, or on a page to which that row refers.
  const above = rowFor(rows, path.slice(0, -1));
  if (above && (namesIn(above.meaning).includes(key) || above.meaning.startsWith("see ")))
    return above;
  const beside = naming.find(({ heading }) => heading === above?.heading);
  return beside ?? (naming.length === 1 ? naming[0] : above);
}

function textOf({ heading, preset, meaning }: Row): string {
  const plain = meaning.replace(/\[([^\]]+)\]\([^)]*\)/g, "$1");
  if (plain.startsWith("or ")) return `${heading}: by default ${preset}, ${plain}.`;
  if (["", "–"].includes(preset)) return `${heading}: ${plain}.`;
  return `${heading}: ${plain}. ${preset.startsWith("required") ? "It is" : "Default:"} ${preset}.`;
}

/** `manual` is the text of docs/scenario.md. */
export function keyDescriptions(manual: string): (path: readonly string[]) => string | undefined {
  const rows = rowsOf(manual);
  return (path) => {
    const row = rowFor(rows, path);
    if (!row?.meaning.endsWith(" below")) return row && textOf(row);
    // A row that only says "see below" is of no use in an editor, so the inner keys are listed.
    const inner = rows
      .filter((each) => isHome(each, path.at(-1) ?? ""))
      .flatMap(({ keys }) => keys);
    return inner.length > 0 ? `Holds ${inner.join(", ")}.` : textOf(row);
  };
}

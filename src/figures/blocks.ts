// What the body of a report is made of.
import type { Choice, Figure } from "./figure.js";
import { markup, Markup } from "./markup.js";
import { columnKinds, PAGE_ROWS, type Table } from "./table.js";

/** A place that the page's script fills, with the data that it needs. */
export function widget(kind: string, data: unknown): Markup {
  // With no "<" in it, no text can end the element or open a comment.
  const json = new Markup(JSON.stringify(data).replaceAll("<", "\\u003c"));
  return markup`<div data-widget="${kind}"><script type="application/json">${json}</script></div>\n`;
}

export function figure(drawn: Figure): Markup {
  return widget("figure", drawn);
}

export function choice(label: string, options: Choice["options"]): Markup {
  return options.length === 0 ? markup`` : widget("choice", { label, options });
}

export function heading(text: string): Markup {
  return markup`<h2>${text}</h2>\n`;
}

export function paragraph(text: string): Markup {
  return markup`<p>${text}</p>\n`;
}

/** Tells the reader what has been left out. */
export function thinned(text: string): Markup {
  return markup`<p class="thinned">Thinned: ${text}</p>\n`;
}

/** What a reader opens with a click. */
export function folded(summary: string, ...body: readonly Markup[]): Markup {
  if (body.every(({ text }) => text === "")) return markup``;
  return markup`<details class="folded"><summary>${summary}</summary>\n${body}</details>\n`;
}

export const MOST_ROWS = 100;
const OPEN_NOTES = 12;

/** The most characters of data that one table, or the figures of one menu, add to a report. */
export const ROOM = 2_000_000;

/** As many of the first items as fit into a report, and at least one. */
export function fitting<Item>(items: Iterable<Item>, room = ROOM): Item[] {
  const kept: Item[] = [];
  let size = 0;
  for (const item of items) {
    size += JSON.stringify(item).length;
    if (size > room && kept.length > 0) break;
    kept.push(item);
  }
  return kept;
}

/** The same for items that are costly to make. None is made once the room is full. */
export function fittingMade<From, Item>(
  all: Iterable<From>,
  make: (from: From) => Item,
  room = ROOM,
): Item[] {
  function* made(): Generator<Item> {
    for (const from of all) yield make(from);
  }
  return fitting(made(), room);
}

/** A table with the rows that fit into a report. Its caption says if some are left out. */
export function fittingTable(whole: Table, room = ROOM): Table {
  const rows = fitting(whole.rows, room);
  if (rows.length === whole.rows.length) return whole;
  const part = `Thinned: the first ${rows.length} of ${whole.rows.length} rows. The CSV files and the JSON hold all.`;
  return { ...whole, rows, caption: `${whole.caption ?? ""} ${part}`.trim() };
}

/** A table, or nothing if it has no rows. The page's script shows a long one a page at a time. */
export function table(heads: Table["heads"], rows: Table["rows"]): Markup {
  if (rows.length === 0) return markup``;
  if (rows.length > PAGE_ROWS) return widget("table", fittingTable({ heads, rows }));
  const kinds = columnKinds({ heads, rows });
  const head = heads.map((text, i) => markup`<th scope="col" class="${kinds[i]}">${text}</th>`);
  const body = rows.map(
    (row) =>
      markup`<tr>${row.map((cell, i) => markup`<td class="${kinds[i]}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table></div>\n`;
}

/** Parts under a heading, or nothing if they are all empty. */
export function headed(title: string, ...body: readonly Markup[]): Markup {
  return body.every(({ text }) => text === "") ? markup`` : markup`${heading(title)}${body}`;
}

/** A list under a heading, or nothing if it is empty. The end of a long one is folded. */
export function notes(title: string, lines: readonly string[]): Markup {
  const list = (items: readonly string[]): Markup =>
    items.length === 0
      ? markup``
      : markup`<ul>${items.map((line) => markup`<li>${line}</li>\n`)}</ul>\n`;
  const kept = fitting(lines);
  return headed(
    title,
    list(kept.slice(0, OPEN_NOTES)),
    folded(`${kept.length - OPEN_NOTES} more`, list(kept.slice(OPEN_NOTES))),
    kept.length < lines.length ? thinned(`the first ${kept.length} of ${lines.length}.`) : markup``,
  );
}

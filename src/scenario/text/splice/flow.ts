// Lays out a mapping or a list in brackets: its commas, spaces, line breaks and comments.
import { indentAt, type Span } from "../outline.js";
import type { Slot } from "./match.js";

/** What lies between two entries, apart from the comma. */
interface Gap {
  readonly whole: string;
  /** The comment on the line of the entry before. */
  readonly trail: string;
  /** All that leads to the entry after. */
  readonly lead: string;
  readonly comma: string;
}

function gapOf(whole: string): Gap {
  const bare = whole.replace(/#.*|[ \t]*,/g, (found) => (found.startsWith("#") ? found : ""));
  const trail = /^[ \t]*#.*/.exec(bare)?.[0] ?? "";
  return { whole, trail, lead: bare.slice(trail.length), comma: bare === whole ? "" : "," };
}

/** The text of a collection that has entries, and keeps some or gets others. `write` gives one. */
export function flowText(
  text: string,
  { start, end, entries }: Span,
  slots: readonly Slot[],
  space: string,
  write: (slot: Slot) => string,
): string {
  const gaps = [...entries, undefined].map((entry, i) =>
    gapOf(text.slice(i === 0 ? start + 1 : entries[i - 1].value.end, entry?.start ?? end - 1)),
  );
  const last = entries.length;
  const indices = new Map(entries.map((entry, i) => [entry, i]));
  const bare = ({ lead }: Gap): string => lead.slice(Math.max(0, lead.lastIndexOf("\n")));
  const usual =
    last > 1 ? bare(gaps[last - 1]) : gaps[0].lead.includes("\n") ? bare(gaps[0]) : space;
  const newLine =
    gaps
      .slice(0, last)
      .map(bare)
      .find((lead) => lead.startsWith("\n")) ?? `\n${" ".repeat(indentAt(text, start) + 2)}`;
  /** -1 is the opening bracket, `last` the closing one, and NaN a new entry. */
  const between = (before: number, after: number): string => {
    if (after === before + 1) return gaps[after].whole;
    const trail = Number.isNaN(before) ? "" : gaps[before + 1].trail;
    const own = Number.isNaN(after) ? undefined : gaps[after].lead;
    const keepsLead =
      own !== undefined && (after === last || own.includes("#") || (after > 0 && before !== -1));
    const lead = keepsLead ? own : before === -1 ? bare(gaps[0]) : usual;
    const comma = before === -1 ? "" : after === last ? gaps[last].comma : ",";
    return comma + trail + (trail && !lead.includes("\n") ? newLine : lead);
  };
  let before = -1;
  const parts = slots.map((slot) => {
    const index = (slot.old && indices.get(slot.old)) ?? NaN;
    const gap = between(before, index);
    before = index;
    return gap + write(slot);
  });
  return text[start] + parts.join("") + between(before, last) + text[end - 1];
}

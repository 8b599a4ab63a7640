// Lays out the lines of a block mapping or list: each entry with its own comment, and what lies between.
import { columnOf, endOfLine, startOfLine, type Entry, type Span } from "../outline.js";
import type { Slot } from "./match.js";

/** What stands above an entry. Each is whole lines. */
interface Above {
  /** Blank lines, and comments that belong to no one entry. */
  gap: string;
  comment: string;
}

/** An entry that has been commented out says nothing about the one below it. */
const DISABLED =
  /^ *#\s*(?:- +[[{]|(?:- +)?[\w"'.-]+:(?: *$| +(?:[[{"&*]|[\d.]+ *$)))|^ *# {3,}[\w-]+: /;

const BLANK_LINE = /^[ \t]*\n/m;

/** The end of an entry's last line, or of the comments below it that are indented further. */
export function endOfEntry(text: string, { start, value }: Entry): number {
  const deeper = new RegExp(
    String.raw`(?:(?:\n[ \t]*)*\n {${columnOf(text, start) + 1},}#.*)*`,
    "y",
  );
  deeper.lastIndex = endOfLine(text, value.end);
  deeper.test(text);
  return deeper.lastIndex;
}

function aboveOf(lines: string, column: number): Above {
  const all = lines.split(/(?<=\n)/);
  const own =
    all.findLastIndex(
      (line) =>
        line.search(/\S/) !== column || line[column] !== "#" || DISABLED.test(line.trimEnd()),
    ) + 1;
  return { gap: all.slice(0, own).join(""), comment: all.slice(own).join("") };
}

/** Where paragraphs of several entries each open with a comment, those comments are headings. */
function freeHeadings(above: readonly Above[]): void {
  const opening = above.flatMap(({ gap, comment }, i) =>
    comment && (i === 0 || BLANK_LINE.test(gap)) ? i : [],
  );
  if (opening.length < 2) return;
  for (const i of opening) {
    const next = above.at(i + 1);
    if (!next || next.gap || next.comment) continue;
    above[i].gap += above[i].comment;
    above[i].comment = "";
  }
}

/** Whether a gap is empty or ends in a blank line, so that no comment leads on to the entry below. */
function isClosed(gap: string): boolean {
  return gap === "" || /(^|\n)[ \t]*\n$/.test(gap);
}

/** What is left of the gaps above and below an entry that is removed. */
function joined(upper: string, lower: string, isFirst: boolean): string {
  if (upper === "" && !isFirst) return lower;
  const rest = lower.replace(/^\s*\n/, "");
  return upper + (isClosed(upper) ? rest : lower);
}

/**
 * The text of a block from its first line on, which is `from` unless it shares the line of a dash.
 * `write` gives the lines of a slot.
 */
export function blockText(
  text: string,
  span: Span,
  from: number,
  slots: readonly Slot[],
  write: (slot: Slot) => string,
): { lines: string; end: number } {
  const column = columnOf(text, span.start);
  let end = from - 1;
  const above = span.entries.map((entry) => {
    const lines = text.slice(end + 1, Math.max(end + 1, startOfLine(text, entry.start)));
    end = endOfEntry(text, entry);
    return aboveOf(lines, column);
  });
  // The comment that opens a file is about the file.
  if (from === 0 && above[0].gap === "") above[0] = { gap: above[0].comment, comment: "" };
  freeHeadings(above);

  const kept = new Set(slots.map(({ old }) => old));
  const comments = new Map(span.entries.map((entry, i) => [entry, above[i].comment]));
  const gaps: string[] = [];
  let pending: string | undefined;
  span.entries.forEach((entry, i) => {
    pending =
      pending === undefined ? above[i].gap : joined(pending, above[i].gap, gaps.length === 0);
    if (!kept.has(entry)) return;
    gaps.push(pending);
    pending = undefined;
  });
  const parted = above.slice(1).filter(({ gap }) => BLANK_LINE.test(gap)).length;
  const opening = gaps.length > 0 ? gaps[0] : (pending ?? "");
  let placed = 0;
  const parts = slots.map((slot, i) => {
    const lines = write(slot);
    // The sections of a scenario stand apart.
    const apart =
      parted * 2 >= Math.max(1, above.length - 1) ||
      (from === 0 && lines.includes("\n") && (parted > 0 || above.length <= 2));
    const fits = slot.old ? isClosed(opening) : placed === 0 || gaps.at(placed) !== "";
    const spacing = apart && fits ? "\n" : "";
    const gap = slot.old && placed++ > 0 ? gaps[placed - 1] : spacing;
    return (i === 0 ? opening : gap) + (slot.old ? (comments.get(slot.old) ?? "") : "") + lines;
  });
  const rest = (gaps.length > 0 || slots.length === 0 ? (pending ?? "") : "").trimEnd();
  return { lines: [...parts, ...(rest ? [rest] : [])].join("\n"), end };
}

// Walks a text beside its new data, and writes anew only what differs.
import type { KeyPath } from "../../../kernel/faults.js";
import { isMapping } from "../../schema/values.js";
import { columnOf, endOfLine, indentAt, type Entry, type Outline, type Span } from "../outline.js";
import { Anchors } from "./anchors.js";
import { blockText, endOfEntry } from "./block.js";
import { flowText } from "./flow.js";
import { listSlots, mappingSlots, mergingSlots, type Slot } from "./match.js";
import { isSimple, likeOf, LONGEST_LINE, Printer, type Place } from "./print.js";

/** About how many keys and values a text in brackets has. */
function sizeOf(text: string): number {
  return text.split(/[,:]/).length;
}

export class Splicer {
  private readonly text: string;
  private readonly printer: Printer;
  private anchors = new Anchors();

  /** The values at the paths of `afresh` are written anew, with nothing kept. */
  constructor(
    private readonly outline: Outline,
    private readonly afresh: readonly KeyPath[],
  ) {
    this.text = outline.text;
    this.printer = new Printer(outline);
  }

  /** The whole text. `path` is where its data lies in the document. */
  whole(value: unknown, path: KeyPath): string {
    const { text, printer } = this;
    const { root } = this.outline;
    const place = { path, indent: -1 };
    if (this.keeps(root, value, path)) return text;
    if (printer.json && root.entries.length === 0) return `${JSON.stringify(value, null, 2)}\n`;
    const [before, after] = [text.slice(0, root.start), text.slice(root.end)];
    const slots = this.slotsOf(root, value, path);
    if (slots && !root.block && slots.length > 0)
      return before + this.bracketed(root, value, { path, indent: 0 }) + after;
    if (slots && slots.length > 0) {
      const { lines, end } = this.block(root, 0, slots, path);
      return lines + text.slice(end);
    }
    const lines = printer.json
      ? JSON.stringify(value, null, 2)
      : printer.block(value, place) || printer.inline(value);
    const opening = before.replace(/(?<=^|\n) +$/, "");
    return opening + (/[^\n]$/.test(opening) ? "\n" : "") + lines + (after || "\n");
  }

  private isAfresh(path: KeyPath, within: boolean): boolean {
    return this.afresh.some(
      (other) =>
        (within || other.length === path.length) && path.every((key, i) => key === other[i]),
    );
  }

  private keeps(span: Span, value: unknown, path: KeyPath): boolean {
    return !this.isAfresh(path, true) && this.anchors.keeps(span, value);
  }

  /** None if the span cannot be changed entry by entry. */
  private slotsOf(span: Span, value: unknown, path: KeyPath): Slot[] | undefined {
    const { kind, entries, block, start } = span;
    if (entries.length === 0 || this.isAfresh(path, false)) return undefined;
    if (kind === "list") return Array.isArray(value) ? listSlots(entries, value) : undefined;
    if (!isMapping(value) || (!block && this.text[start] !== "{")) return undefined;
    const merge = entries.find(({ role }) => role === "merge");
    const merging = merge && mergingSlots(entries, value, merge, this.anchors.merged(merge.value));
    return merging ?? mappingSlots(entries, value);
  }

  /** Whether a slot's value stays as it is written. */
  private stays({ value, old }: Slot, path: KeyPath): boolean {
    if (old?.role !== "merge") return old !== undefined && this.keeps(old.value, value, path);
    this.anchors.keeps(old.value, old.value.value);
    return true;
  }

  /** An entry up to the end of its key. */
  private keyText({ start, key }: Entry, name: string | number): string {
    if (!key) return "";
    if (this.anchors.keeps(key, name)) return this.text.slice(start, key.end);
    this.anchors.define(key, name);
    // Quotes that the old name needed say nothing about the style.
    const needed = this.printer.scalar(key.value).startsWith('"') && this.text[key.start] === '"';
    return this.text.slice(start, key.start) + this.printer.scalar(name, needed ? undefined : key);
  }

  private placeOf({ name, value, old }: Slot, span: Span, path: KeyPath, indent: number): Place {
    const neighbours = old ? [] : span.entries.map((entry) => entry.value);
    const like = likeOf(neighbours, value, span.kind === "list");
    return { path: [...path, name], indent, like };
  }

  /** From the end of an entry's key, or from its dash, to the end of its anchor. */
  private indicator({ start, key, value }: Entry): string {
    const written = this.text.slice(key?.end ?? start, value.after);
    return key && !written.includes(":") ? `:${written}` : written;
  }

  /** A span that has changed, as it may stand within brackets. */
  private bracketed(span: Span, value: unknown, place: Place): string {
    const { text, printer } = this;
    const slots = this.slotsOf(span, value, place.path);
    if (!slots?.length) {
      const written = span.kind === "alias" ? this.anchors.overriding(span, value) : value;
      this.anchors.define(span, value);
      return printer.bracketed(written, { ...place, like: span });
    }
    const indent = indentAt(text, span.entries[span.entries.length - 1].start);
    const spread = text.slice(span.start, span.end).includes("\n");
    const written = flowText(text, span, slots, printer.space, (slot) => {
      const below = this.placeOf(slot, span, place.path, indent);
      const { name, old } = slot;
      if (!old) {
        const key = typeof name === "string" ? `${printer.scalar(name)}:${printer.space}` : "";
        return (
          key +
          (spread ? printer.bracketed(slot.value, below) : printer.inline(slot.value, below.like))
        );
      }
      const key = this.keyText(old, name);
      if (this.stays(slot, below.path))
        return key + text.slice(old.key?.end ?? old.start, old.value.end);
      const { after, start, end } = old.value;
      const space =
        start === end || (!printer.json && old.key && after === start)
          ? " "
          : text.slice(after, start);
      return key + this.indicator(old) + space + this.bracketed(old.value, slot.value, below);
    });
    this.anchors.define(span, value);
    return written;
  }

  private block(
    span: Span,
    from: number,
    slots: readonly Slot[],
    path: KeyPath,
  ): { lines: string; end: number } {
    const { text } = this;
    const indent = columnOf(text, span.start);
    return blockText(text, span, from, slots, (slot) => {
      const place = this.placeOf(slot, span, path, indent);
      const { name, value, old } = slot;
      if (!old) return this.printer.entry(value, place);
      const key = " ".repeat(indent) + this.keyText(old, name);
      const end = endOfEntry(text, old);
      if (this.stays(slot, place.path)) return key + text.slice(old.key?.end ?? old.start, end);
      const head = key + this.indicator(old);
      return head + this.changed(old.value, value, place, head.length, end);
    });
  }

  /** A mapping in brackets that has grown too long, as a block whose values are spelt as they were. */
  private unfolded(span: Span, slots: readonly Slot[], place: Place): string {
    const indent = this.printer.columnUnder(span.value, place);
    const lines = slots.map((slot) => {
      const below = this.placeOf(slot, span, place.path, indent);
      const { name, value, old } = slot;
      if (!old) return this.printer.entry(value, below);
      const anchor = old.value.kind === "alias" ? undefined : old.value.anchor;
      const head =
        " ".repeat(indent) +
        (old.key ? `${this.keyText(old, name)}:` : "-") +
        (anchor === undefined ? "" : ` &${anchor}`);
      const { start, end } = old.value;
      if (this.stays(slot, below.path)) return `${head} ${this.text.slice(start, end)}`.trimEnd();
      return head + this.changed({ ...old.value, after: start }, value, below, head.length, end);
    });
    return lines.join("\n");
  }

  /** What follows the colon or dash of an entry in a block, up to the entry's `end`. */
  private changed(span: Span, value: unknown, place: Place, taken: number, end: number): string {
    const { text, printer } = this;
    const slots = this.slotsOf(span, value, place.path);
    const lead = text.slice(span.after, span.start);
    const trail = text.slice(span.end, end);
    const asBlock = (comment: string, lines: string): string => {
      this.anchors.define(span, value);
      const compact =
        typeof place.path.at(-1) === "number" &&
        comment === "" &&
        (span.kind === "alias" || span.anchor === undefined);
      return compact ? ` ${lines.trimStart()}` : `${comment}\n${lines}`;
    };

    if (span.block) {
      const from = Math.min(endOfLine(text, span.after) + 1, span.start);
      const opening = text.slice(span.after, from);
      const block = this.block(span, from, slots ?? [], place.path);
      const rest = text.slice(block.end, end);
      this.anchors.define(span, value);
      if (slots?.length)
        return opening + (opening.endsWith("\n") ? block.lines : block.lines.trimStart()) + rest;
      const comments = opening.trimEnd() + (block.lines && `\n${block.lines}`) + rest;
      return printer.staysInline(value, { ...place, like: span }, taken)
        ? ` ${printer.inline(value)}${comments}`
        : asBlock(comments, printer.block(value, { ...place, like: span }));
    }

    const comments =
      lead.trimEnd() +
      (/^[|>].*?(\s+#.*)/.exec(text.slice(span.start, endOfLine(text, span.start)))?.[1] ?? "") +
      trail.trimEnd();
    if (slots?.length) {
      const old = text.slice(span.start, span.end);
      const anchors = this.anchors.copy();
      const written = this.bracketed(span, value, place);
      const overflows =
        !written.includes("\n") && taken + lead.length + written.length > LONGEST_LINE;
      const grown =
        overflows && sizeOf(written) > sizeOf(old) && !(Array.isArray(value) && isSimple(value));
      if (!grown || old.includes("\n")) return (lead || " ") + written + trail;
      this.anchors = anchors;
      return asBlock(comments, this.unfolded(span, slots, place));
    }
    const written = span.kind === "alias" ? this.anchors.overriding(span, value) : value;
    if (!printer.staysInline(written, place, taken))
      return asBlock(comments, printer.block(written, place));
    this.anchors.define(span, value);
    const inline = printer.inline(written, span);
    if ("|>".includes(text[span.start])) return ` ${inline}${comments}`;
    // The parser takes no tab before a bracket.
    return (/^[[{]/.test(inline) ? lead.replaceAll("\t", " ") : lead).padEnd(1) + inline + trail;
  }
}

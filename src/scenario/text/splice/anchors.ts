// What each anchor means in the new text, so far as that has been written.
import { sameData } from "../../edit/reconciled.js";
import { isMapping } from "../../schema/values.js";
import type { Span } from "../outline.js";
import { givesKeys } from "./match.js";
import { Verbatim } from "./print.js";

export class Anchors {
  constructor(private readonly meanings = new Map<string, unknown>()) {}

  copy(): Anchors {
    return new Anchors(new Map(this.meanings));
  }

  /** Notes that a span is being written so that it reads as `value`. */
  define({ kind, anchor }: Span, value: unknown): void {
    if (anchor !== undefined && kind !== "alias") this.meanings.set(anchor, value);
  }

  /** Whether the aliases in a span all mean what they did. */
  private holds({ links }: Span): boolean {
    const within = new Set<string>();
    return links.every(({ name, isAlias, value }) =>
      isAlias ? within.has(name) || sameData(this.meanings.get(name), value) : within.add(name),
    );
  }

  /** Whether a span reads as `value` if it stays as it is. If so, its anchors count as written. */
  keeps(span: Span, value: unknown): boolean {
    if (span.kind === "alias" && sameData(this.meaningOf(span), value)) return true;
    if (!sameData(span.value, value) || !this.holds(span)) return false;
    for (const link of span.links) if (!link.isAlias) this.meanings.set(link.name, link.value);
    return true;
  }

  private meaningOf(span: Span): unknown {
    if (this.holds(span)) return span.value;
    return span.kind === "alias" ? this.meanings.get(span.anchor ?? "") : undefined;
  }

  /** The keys that the value of `<<` now brings in, if it can stay. */
  merged(span: Span): Record<string, unknown> | undefined {
    const sources = span.kind === "list" ? span.entries.map(({ value }) => value) : [span];
    const merged = new Map<string, unknown>();
    for (const source of this.holds(span)
      ? [span.value].flat()
      : sources.map((each) => this.meaningOf(each))) {
      if (!isMapping(source)) return undefined;
      for (const [key, value] of Object.entries(source))
        if (!merged.has(key)) merged.set(key, value);
    }
    return Object.fromEntries(merged);
  }

  /** In the place of an alias: `<<` with what differs from its anchor, or else the whole value. */
  overriding(alias: Span, value: unknown): unknown {
    const merged = this.meaningOf(alias);
    if (!isMapping(merged) || !isMapping(value) || "<<" in value) return value;
    const own = Object.entries(value).filter(
      ([key, inner]) => !Object.hasOwn(merged, key) || !sameData(merged[key], inner),
    );
    const saves = own.length < Object.keys(value).length;
    if (!saves || !givesKeys([...Object.keys(merged), ...own.map(([key]) => key)], value))
      return value;
    return Object.fromEntries([["<<", new Verbatim(`*${alias.anchor ?? ""}`)], ...own]);
  }
}

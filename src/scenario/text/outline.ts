// Where each key and value of a YAML or JSON text starts and ends. The parser tells only some of it.
import {
  COLLECTION_STYLE,
  EVENT_ID,
  SCALAR_STYLE,
  type AliasEvent,
  type Event,
  type MappingEvent,
  type ScalarEvent,
  type SequenceEvent,
} from "js-yaml";
import { countUpTo } from "../../kernel/steps.js";
import { valueAt } from "../schema/values.js";
import { CLOSING_LINE, eventsOf, plainJson } from "./parse.js";
import { TreeBuilder, type TreeNode } from "./yaml-tree.js";

/** An anchor or an alias, with the value that is anchored. */
export interface Link {
  readonly name: string;
  readonly isAlias: boolean;
  readonly value: unknown;
}

export interface Span {
  readonly kind: "scalar" | "alias" | "mapping" | "list";
  /** What it reads as in its place. */
  readonly value: unknown;
  /** The end of its anchor, or else of the colon or dash before it. */
  readonly after: number;
  readonly start: number;
  readonly end: number;
  /** The name of its anchor, or of the one that an alias refers to. */
  readonly anchor: string | undefined;
  /** Whether it is a mapping or a list without brackets. */
  readonly block: boolean;
  readonly entries: readonly Entry[];
  /** The anchors and aliases in it, its own among them, in the order of the text. */
  readonly links: readonly Link[];
}

export interface Entry {
  /** Where its key or its dash stands. */
  readonly start: number;
  /** In a list, it has no key and its name is its index. */
  readonly key: Span | undefined;
  readonly name: string | number;
  /** Neither `<<` nor a key that is given a second time has a place in the data. */
  readonly role: "own" | "merge" | "repeated";
  readonly value: Span;
}

export interface Outline {
  readonly text: string;
  readonly root: Span;
  readonly json: boolean;
}

const NONE: readonly never[] = [];

/** Space, comments, and what opens a document. */
const BLANK = /(?:\s+|#.*|^---(?=\s|$)|^\.\.\.(?=\s|$)|^%.*)*/my;

class Outliner {
  private next = 0;
  private at = 0;
  private readonly links: Link[] = [];
  private readonly anchored = new Map<string, unknown>();

  constructor(
    private readonly text: string,
    private readonly events: readonly Event[],
    private readonly nodes: readonly TreeNode[],
    /** Turns an offset of the parser into one of the text. */
    private readonly place: (offset: number) => number,
  ) {}

  /** The first document that holds anything. */
  root(value: unknown): Span {
    const first = this.events.findIndex(
      (event, i) => event.type === EVENT_ID.DOCUMENT && this.nodes[i + 1].value !== null,
    );
    const start = this.text.length;
    const empty = { value: null, after: start, start, end: start, anchor: undefined };
    if (first < 0) return { ...empty, kind: "scalar", block: false, entries: NONE, links: NONE };
    this.next = first + 1;
    return this.span(value);
  }

  private ahead(): number {
    if (this.text[this.at] > "." || this.text[this.at] === ",") return this.at;
    BLANK.lastIndex = this.at;
    BLANK.test(this.text);
    return BLANK.lastIndex;
  }

  /** Moves past `mark` if that comes next. */
  private pass(mark: string): boolean {
    const at = this.ahead();
    if (this.text[at] === mark) this.at = at + 1;
    return this.text[at] === mark;
  }

  private span(value: unknown): Span {
    const event = this.events[this.next++] as
      AliasEvent | MappingEvent | ScalarEvent | SequenceEvent;
    const firstLink = this.links.length;
    const isAlias = event.type === EVENT_ID.ALIAS;
    let [after, start, block] = [this.at, this.at, false];
    let anchor: string | undefined;
    if (event.anchorStart >= 0) {
      start = this.place(event.anchorStart) - 1;
      this.at = this.place(event.anchorEnd);
      anchor = this.text.slice(start + 1, this.at);
      if (!isAlias) this.anchored.set(anchor, value);
      if (!isAlias) after = this.at;
      this.links.push({ name: anchor, isAlias, value: this.anchored.get(anchor) });
    }
    let kind: Span["kind"] = "alias";
    let entries: readonly Entry[] = NONE;
    if (event.type === EVENT_ID.SCALAR) {
      kind = "scalar";
      start = this.scalar(event);
    } else if (!isAlias) {
      kind = event.type === EVENT_ID.MAPPING ? "mapping" : "list";
      block = event.style === COLLECTION_STYLE.BLOCK;
      start = this.at = this.place(event.start);
      // A pair in a list, as in [a: 1], is a mapping without braces.
      const bracketed = !block && this.pass(kind === "list" ? "[" : "{");
      entries = this.entries(kind, block, value);
      if (bracketed) {
        this.pass(",");
        this.at = this.ahead() + 1;
      }
    }
    const links = this.links.length === firstLink ? NONE : this.links.slice(firstLink);
    return { kind, value, after, start, end: this.at, anchor, block, entries, links };
  }

  /** Returns its start. */
  private scalar({ style, valueStart, valueEnd }: ScalarEvent): number {
    if (valueStart < 0) return this.at;
    const [from, to] = [this.place(valueStart), this.place(valueEnd)];
    if (style === SCALAR_STYLE.LITERAL_BLOCK || style === SCALAR_STYLE.FOLDED_BLOCK) {
      const start = this.ahead();
      this.at = start + this.text.slice(start, to).trimEnd().length;
      return start;
    }
    const quote = style === SCALAR_STYLE.PLAIN ? 0 : 1;
    this.at = to + quote;
    return from - quote;
  }

  private entries(kind: "mapping" | "list", block: boolean, data: unknown): Entry[] {
    const entries: Entry[] = [];
    const names = new Set<string>();
    while (this.events[this.next].type !== EVENT_ID.POP) {
      if (!block) this.pass(",");
      const start = (this.at = this.ahead());
      if (kind === "list") {
        if (block) this.at++;
        const value = this.span(valueAt(data, [entries.length]));
        entries.push({ start, key: undefined, name: entries.length, role: "own", value });
        continue;
      }
      const name = this.nodes[this.next].written ?? "";
      const key = this.span(name);
      this.pass(":");
      const merges = name === "<<" && !`"'`.includes(this.text[key.start]);
      const role = merges ? "merge" : names.has(name) ? "repeated" : "own";
      if (!merges) names.add(name);
      const value = this.span(role === "own" ? valueAt(data, [name]) : this.nodes[this.next].value);
      entries.push({ start, key, name, role, value });
    }
    this.next++;
    return entries;
  }
}

/** Throws a YAMLException if the text cannot be read. */
export function outlineOf(text: string): Outline {
  const parsed = eventsOf(text);
  const nodes = new Array<TreeNode>(parsed.events.length);
  const { value } = new TreeBuilder(parsed.text, parsed.events, false, nodes).root();
  const added =
    parsed.text === text ? [] : [...text.matchAll(CLOSING_LINE)].map(({ index }, i) => index + i);
  const place = (offset: number): number => offset - countUpTo(added, offset - 1);
  const json = plainJson(text);
  const root = new Outliner(text, parsed.events, nodes, place).root(json ?? value);
  return { text, root, json: json !== undefined };
}

export function startOfLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

export function endOfLine(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

export function columnOf(text: string, offset: number): number {
  return offset - startOfLine(text, offset);
}

/** By how many spaces or tabs the line of an offset is indented. */
export function indentAt(text: string, offset: number): number {
  const start = startOfLine(text, offset);
  let end = start;
  while (text[end] === " " || text[end] === "\t") end++;
  return end - start;
}

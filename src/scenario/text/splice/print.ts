// Writes new values in the style of a text, and of the entries that they will stand beside.
import type { KeyPath } from "../../../kernel/faults.js";
import { isMapping } from "../../schema/values.js";
import { columnOf, indentAt, type Outline, type Span } from "../outline.js";

/** A mapping that would make its line longer than this is written as a block. */
export const LONGEST_LINE = 100;

/** Where a value is to stand. */
export interface Place {
  /** In the whole document. */
  readonly path: KeyPath;
  /** The column of its key or dash. */
  readonly indent: number;
  /** A value of the same sort, whose style it takes. */
  readonly like?: Span | undefined;
}

/** YAML that is written as it is. */
export class Verbatim {
  constructor(readonly text: string) {}
}

const PLAIN = /^[\p{L}_](?:[\p{L}\p{N}_ ./()+–-]*[\p{L}\p{N}_.)+])?$/u;

/** Also those of YAML 1.1, which other programs may read the file by. */
const KEYWORD = /^(?:true|false|null|yes|no|on|off)$/i;

const UNPRINTABLE = /[\x7f-\xa0\u2028\u2029\ufeff\ufffe\uffff]/g;

type Pairs = (readonly [string | number, unknown])[];

function pairsOf(value: unknown): Pairs {
  if (Array.isArray(value)) return [...value.entries()];
  return isMapping(value) && !(value instanceof Verbatim) ? Object.entries(value) : [];
}

function isFlat(value: unknown): boolean {
  return pairsOf(value).every(([, inner]) => pairsOf(inner).length === 0);
}

/** Whether it holds no mapping, as a marker or a profile of speeds does not. */
export function isSimple(value: unknown): boolean {
  return pairsOf(value).every(
    ([, inner]) => pairsOf(inner).length === 0 || (Array.isArray(inner) && isSimple(inner)),
  );
}

/** The sections of a scenario, and its tracks, stock and trains, are blocks however small. */
function isLarge([section, kind, ...rest]: KeyPath): boolean {
  if (section === "network") return rest.length === 0 || (kind === "tracks" && rest.length === 1);
  return (section === "stock" || section === "trains") && rest.length === 0;
}

/** The last of these values that is of the same sort as a new one. */
export function likeOf(
  neighbours: readonly Span[],
  value: unknown,
  listed: boolean,
): Span | undefined {
  const keys = isMapping(value) ? Object.keys(value) : [];
  return neighbours.findLast(({ kind, entries, value: other }) =>
    kind === "mapping"
      ? isMapping(value) && (listed || entries.some(({ name }) => keys.includes(String(name))))
      : listed && kind !== "alias" && Array.isArray(other) === Array.isArray(value),
  );
}

function firstWhere(span: Span, wanted: (span: Span) => boolean): Span | undefined {
  if (wanted(span)) return span;
  for (const { value } of span.entries) {
    const found = firstWhere(value, wanted);
    if (found) return found;
  }
  return undefined;
}

export class Printer {
  /** By how much a mapping is indented under its key, and a list. */
  readonly step: number;
  private readonly listStep: number;
  /** What JSON is indented with. */
  private readonly indentation: string;
  /** What stands just inside braces. */
  private readonly padding: string;
  /** What follows a comma or a colon. */
  readonly space: string;
  private readonly text: string;
  readonly json: boolean;

  constructor({ text, root, json }: Outline) {
    const stepOf = (kind: Span["kind"]): number | undefined => {
      const nested = (span: Span): Span | undefined =>
        span.entries.find(({ value }) => value.block && value.kind === kind)?.value;
      const outer = firstWhere(
        root,
        (span) => span.kind === "mapping" && nested(span) !== undefined,
      );
      const inner = outer && nested(outer);
      return inner && columnOf(text, inner.start) - columnOf(text, outer.start);
    };
    const braced = firstWhere(
      root,
      ({ start, entries }) =>
        text[start] === "{" &&
        entries.length > 0 &&
        entries[0].start <= start + 2 &&
        text[start + 1] !== "\n",
    );
    this.text = text;
    this.json = json;
    this.step = (json ? indentAt(text, root.entries.at(0)?.start ?? 0) : stepOf("mapping")) || 2;
    this.listStep = stepOf("list") ?? this.step;
    this.indentation = json && text.includes("\n\t") ? "\t" : " ";
    this.padding = braced && text[braced.start + 1] === " " ? " " : "";
    this.space = json && /^\s*\{"[^"]*":\S/.test(text) ? "" : " ";
  }

  /** Text keeps the quotes of the value that it is `like`. */
  scalar(value: unknown, like?: Span): string {
    if (value instanceof Verbatim) return value.text;
    if (typeof value === "number" && !Number.isFinite(value))
      return Number.isNaN(value) ? ".nan" : value > 0 ? ".inf" : "-.inf";
    if (typeof value !== "string") return JSON.stringify(value);
    const quoted = JSON.stringify(value).replace(
      UNPRINTABLE,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    const quote = this.json ? '"' : like && this.text[like.start];
    if (quote === "'" && !quoted.includes("\\")) return `'${value.replaceAll("'", "''")}'`;
    return quote !== '"' && PLAIN.test(value) && !KEYWORD.test(value) ? value : quoted;
  }

  private key(name: string | number, value: unknown): string {
    if (typeof name === "number") return "";
    return `${value instanceof Verbatim ? name : this.scalar(name)}:`;
  }

  /** On one line. */
  inline(value: unknown, like?: Span): string {
    const parts = pairsOf(value).map(
      ([name, inner]) =>
        (typeof name === "number" ? "" : this.key(name, inner) + this.space) + this.inline(inner),
    );
    if (parts.length === 0) return this.scalar(value, like);
    const body = parts.join(`,${this.space}`);
    return Array.isArray(value) ? `[${body}]` : `{${this.padding}${body}${this.padding}}`;
  }

  private below(
    value: unknown,
    name: string | number,
    { path, like }: Place,
    indent: number,
  ): Place {
    const inner = (value as Record<string | number, unknown>)[name];
    const entries = like?.entries ?? [];
    const namesake = entries.find((entry) => entry.name === name)?.value;
    const others = entries.map((entry) => entry.value);
    return {
      path: [...path, name],
      indent,
      like: namesake ?? likeOf(others, inner, Array.isArray(value)),
    };
  }

  /** Within brackets. In JSON it takes many lines if its neighbours do. */
  bracketed(value: unknown, place: Place): string {
    const { indent, like } = place;
    const pairs = pairsOf(value);
    const spread = like?.entries.length
      ? this.text.slice(like.start, like.end).includes("\n")
      : this.text.trim().includes("\n") && !(Array.isArray(value) && isFlat(value));
    if (!this.json || !spread || pairs.length === 0) return this.inline(value, like);
    const margin = (depth: number): string => `\n${this.indentation.repeat(depth)}`;
    const lines = pairs.map(([name, inner]) => {
      const text = this.bracketed(inner, this.below(value, name, place, indent + this.step));
      return `${margin(indent + this.step)}${this.key(name, inner)}${typeof name === "number" ? "" : " "}${text}`;
    });
    const body = lines.join() + margin(indent);
    return Array.isArray(value) ? `[${body}]` : `{${body}}`;
  }

  /** Whether a value stands on the line of its key, which is `taken` columns long. */
  staysInline(value: unknown, { path, like }: Place, taken: number): boolean {
    if (pairsOf(value).length === 0) return true;
    if (path.length === 0) return false;
    const modelled =
      like !== undefined &&
      like.entries.length > 0 &&
      Array.isArray(value) === (like.kind === "list");
    if (modelled ? like.block : isLarge(path) || !isSimple(value)) return false;
    if (Array.isArray(value) && isFlat(value)) return true;
    const longest = Math.max(LONGEST_LINE, modelled ? columnOf(this.text, like.end) * 1.1 : 0);
    return taken + 1 + this.inline(value).length <= longest;
  }

  /** The column of the entries of a block that stands at `place`. */
  columnUnder(value: unknown, { path, indent }: Place): number {
    if (indent < 0) return 0;
    if (typeof path.at(-1) === "number") return indent + 2;
    return indent + (Array.isArray(value) ? this.listStep : this.step);
  }

  /** The lines of a mapping or a list. */
  block(value: unknown, place: Place): string {
    const indent = this.columnUnder(value, place);
    return pairsOf(value)
      .map(([name, inner]) => this.entry(inner, this.below(value, name, place, indent)))
      .join("\n");
  }

  /** The lines of one entry of a block. */
  entry(value: unknown, place: Place): string {
    const name = place.path[place.path.length - 1];
    const head = " ".repeat(place.indent) + (this.key(name, value) || "-");
    if (this.staysInline(value, place, head.length))
      return `${head} ${this.inline(value, place.like)}`;
    const lines = this.block(value, place);
    return typeof name === "number" ? `${head} ${lines.trimStart()}` : `${head}\n${lines}`;
  }
}

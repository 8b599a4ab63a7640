// A scenario as the texts of its files: what they read as, and how they follow a change of the data.
import { YAMLException } from "js-yaml";
import { InputError, refusal, type KeyPath, type Problem } from "../../kernel/faults.js";
import { sameData } from "../edit/reconciled.js";
import { isMapping, NAMING_KEYS, valueAt } from "../schema/values.js";
import type { Source } from "../source.js";
import { Assembly, holdsUnderKey, isHeading, PARTS } from "./assembly.js";
import { outlineOf, type Outline, type Span } from "./outline.js";
import { lineFinder, parseDocument, plainText, type Reading } from "./parse.js";
import { salvaged } from "./salvage.js";
import { rewritten } from "./splice/rewritten.js";

/**
 * One file, with "\n" as its line end. A list of them has the scenario's file first, and then those
 * that its `network` and `stock` name, each under the name as it is written there.
 */
export interface ScenarioText {
  readonly name: string;
  readonly text: string;
}

export const NOT_OPEN = "is not open; to open it, save and start the workbench again";

const CANNOT_HOLD = "cannot hold this change";

interface Legible extends Reading {
  /** The text that was read, which is less than the given one if that has a syntax error. */
  readonly text: string;
  readonly legible: boolean;
}

/** Most edits leave all files but one as they are. */
const readings = new WeakMap<ScenarioText, Legible>();
const outlines = new WeakMap<ScenarioText, Outline>();

function read({ name, text: given }: ScenarioText): Legible {
  const text = plainText(given);
  try {
    return { ...parseDocument(text, name), text, legible: true };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A text that is refused for its size has no line to mend.
    const rest = error.problems[0].line === null ? "" : salvaged(text);
    const { source } = read({ name, text: rest === text ? "" : rest });
    return { source, problems: error.problems, text: rest, legible: false };
  }
}

function readingOf(file: ScenarioText): Legible {
  let reading = readings.get(file);
  if (!reading) {
    const { source, ...rest } = read(file);
    reading = { ...rest, source: { ...source, data: source.data ?? {} } };
    readings.set(file, reading);
  }
  return reading;
}

/** The names of the files that a scenario's own text gives for its parts, by their keys. */
export function partNames(file: ScenarioText): Map<string, string> {
  const { data } = readingOf(file).source;
  return new Map(
    PARTS.flatMap((key) => {
      const name = valueAt(data, [key]);
      return typeof name === "string" ? [[key, name]] : [];
    }),
  );
}

/**
 * The whole document, with its parts taken in. After a syntax error `legible` is false, and the data
 * is what could be salvaged.
 */
export function readTexts(texts: readonly ScenarioText[]): {
  source: Source;
  problems: readonly Problem[];
  legible: boolean;
} {
  const own = readingOf(texts.at(0) ?? { name: "", text: "" });
  const assembly = new Assembly(own);
  const used = [own];
  for (const key of PARTS) {
    assembly.takeIn(key, (name) => {
      const file = texts.find((text) => text.name === name);
      if (!file) throw refusal(name, NOT_OPEN);
      const reading = readingOf(file);
      used.push(reading);
      if (file.text.trim() !== "") return reading;
      return { ...reading, problems: refusal(name, "is empty", 1).problems };
    });
  }
  const problems = new Map(assembly.problems.map((problem) => [JSON.stringify(problem), problem]));
  return {
    source: assembly.source,
    problems: [...problems.values()],
    legible: used.every(({ legible }) => legible),
  };
}

function outlined(file: ScenarioText): Outline | undefined {
  try {
    const outline = outlines.get(file) ?? outlineOf(readingOf(file).text);
    outlines.set(file, outline);
    return outline;
  } catch (error) {
    // Only JSON that its own parser has read gets here, as when it is nested very deeply.
    if (error instanceof YAMLException) return undefined;
    throw error;
  }
}

/** Data as a text can hold it: without keys that are undefined, and in YAML with every name as text. */
function writable(value: unknown, known: unknown, json: boolean, key?: string): unknown {
  if (value === known) return value;
  if (Array.isArray(value))
    return value.map((inner: unknown, i) =>
      writable(inner ?? null, valueAt(known, [i]), json, Array.isArray(inner) ? undefined : key),
    );
  if (!isMapping(value)) {
    const names = !json && key !== undefined && NAMING_KEYS.has(key);
    return names && (typeof value === "number" || typeof value === "boolean")
      ? String(value)
      : value;
  }
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return Object.fromEntries(
    entries.map(([name, inner]) => [name, writable(inner, valueAt(known, [name]), json, name)]),
  );
}

/** Whether new values are written as JSON. Where the text is empty or `{}`, only its name can tell. */
function isJson({ name, text }: ScenarioText, { json, root }: Outline): boolean {
  const named = /\.json(\.gz)?$/i.test(name) && /^\s*(\{|$)/.test(text);
  return named || (json && root.entries.length > 0);
}

/** One file, changed to read as `data`, which lies at `path` in the document. */
export function withFileData(file: ScenarioText, data: unknown, path: KeyPath = []): ScenarioText {
  const { source, problems, legible } = readingOf(file);
  if (sameData(source.data, data)) return file;
  // The lines that cannot be read would be lost.
  if (!legible) throw new InputError(problems);
  const outline = outlined(file);
  if (!outline) throw refusal(file.name, CANNOT_HOLD);
  const json = isJson(file, outline);
  let changed = file;
  // What the check has read is kept, since the page asks for it next.
  const check = (text: string): unknown => {
    if (text !== changed.text) changed = { ...file, text };
    const reading = readingOf(changed);
    return reading.legible ? reading.source.data : undefined;
  };
  // JSON with a fault that YAML allows, such as a comma too many, is read as YAML.
  const wanted = writable(data, source.data, json && (outline.json || file.text.trim() === ""));
  if (rewritten({ ...outline, json }, wanted, path, check) === undefined)
    throw refusal(file.name, CANNOT_HOLD);
  return changed;
}

function withPart(file: ScenarioText, key: string, part: Record<string, unknown>): ScenarioText {
  const { data } = readingOf(file).source;
  if (!isMapping(data)) return withFileData(file, part, [key]);
  if (holdsUnderKey(data, key)) return withFileData(file, { ...data, [key]: part });
  const [written, entries] = [Object.entries(data), Object.entries(part)];
  if (holdsUnderKey(part, key) || entries.some((entry) => isHeading([entry[0], data[entry[0]]])))
    return withFileData(file, Object.fromEntries([...written.filter(isHeading), [key, part]]));
  written.forEach((entry, i) => {
    if (isHeading(entry))
      entries.splice(entries.findIndex(([name]) => name === written[i - 1]?.[0]) + 1, 0, entry);
  });
  return withFileData(file, Object.fromEntries(entries), [key]);
}

/**
 * The texts, changed only where `after` differs from `before`, which is what they read as now. A text
 * that stays is the same object. Throws an InputError if one with a syntax error would have to change.
 */
export function withData(
  texts: readonly ScenarioText[],
  before: unknown,
  after: unknown,
): ScenarioText[] {
  const changed = [...texts];
  if (before === after) return changed;
  let own = after;
  for (const [key, name] of partNames(texts[0])) {
    const [was, part] = [valueAt(before, [key]), valueAt(after, [key])];
    const at = texts.findIndex((text) => text.name === name);
    const stays = sameData(was, part);
    if (!isMapping(own) || !(stays || (at > 0 && was !== name && isMapping(part)))) continue;
    own = { ...own, [key]: name };
    if (!stays && isMapping(part)) changed[at] = withPart(changed[at], key, part);
  }
  changed[0] = withFileData(texts[0], own);
  return changed;
}

function deepestKey({ entries }: Span, covers: (from: number, to: number) => boolean): KeyPath {
  return entries
    .filter(({ role, start, value }) => role !== "merge" && covers(start, value.end))
    .map(({ name, role, value }) => [name, ...(role === "own" ? deepestKey(value, covers) : [])])
    .reduce<KeyPath>((deepest, path) => (path.length > deepest.length ? path : deepest), []);
}

/**
 * The deepest key of the whole document that starts on a line of the text called `name`, or encloses
 * it. Of several, it is the first. Lines count from 1.
 */
export function keyAt(texts: readonly ScenarioText[], name: string, line: number): KeyPath {
  const file = texts.find((text) => text.name === name);
  const outline = file && outlined(file);
  if (!outline) return [];
  const lineAt = lineFinder(outline.text);
  const path = deepestKey(outline.root, (from, to) => lineAt(from) <= line && line <= lineAt(to));
  if (file === texts[0] || path.length === 0) return path;
  const data = outline.root.value;
  for (const [key, named] of partNames(texts[0])) {
    if (named !== name) continue;
    if (!holdsUnderKey(data, key))
      return isHeading([String(path[0]), valueAt(data, [path[0]])]) ? [] : [key, ...path];
    if (path[0] === key) return path;
  }
  return [];
}

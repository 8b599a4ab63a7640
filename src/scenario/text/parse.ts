// Turns YAML or JSON text into a document that knows the line of each key.
import { parseEvents, YAMLException, type Event } from "js-yaml";
import { InputError, keyName, refusal, type KeyPath, type Problem } from "../../kernel/faults.js";
import type { Source } from "../scenario.js";
import { DEEPEST } from "../schema/values.js";
import { MOST_VALUES, TreeBuilder, valueUnder, type TreeNode } from "./yaml-tree.js";

/** A source with the faults that did not keep it from being read. */
export interface Reading {
  readonly source: Source;
  readonly problems: readonly Problem[];
}

/** The parser's words for the commonest slips, in plainer ones. */
const CAUSES: Readonly<Record<string, string>> = {
  "deficient indentation":
    "a bracket or quote above is not closed, or this line is indented too little",
  "end of the stream or a document separator is expected":
    "expected KEY: VALUE here or on the line before",
  [`nesting exceeded maxDepth (${DEEPEST})`]: `it is nested more than ${DEEPEST} levels deep`,
};

export const CLOSING_LINE = /^ *[\]}]/gm;

const NO_BREAK = "a no-break space stands where a plain space belongs";

/** Debris that comes along with pasted text, and the advice for each kind. */
const PASTED: readonly (readonly [RegExp, string])[] = [
  [/^\s*```/, "remove the ``` around it"],
  [/^\s*\/[/*]/, "a comment starts with #"],
  [/^ *\u00a0|:\u00a0/, NO_BREAK],
];

function syntaxFault(text: string, file: string, { reason, mark }: YAMLException): InputError {
  const last = mark?.line ?? 0;
  const lines = text.split("\n", last + 1);
  const refused = (cause: string, index: number): InputError =>
    refusal(file, `cannot be read as YAML or JSON: ${cause}`, index + 1);
  for (const index of [last, last - 1, 0]) {
    const pasted = PASTED.find(([pattern]) => pattern.test(lines[index] ?? ""));
    if (pasted) return refused(pasted[1], index);
  }
  // A key with a no-break space after it is read as text, which may run on for many lines.
  const glued = lines.findIndex((line) => /^\s*[\w"'.-]+:\u00a0/.test(line));
  return glued < 0 ? refused(CAUSES[reason] ?? reason, last) : refused(NO_BREAK, glued);
}

/** About how many keys and values there are, found without the memory that parsing would take. */
function valuesIn(text: string): number {
  let colons = 0;
  let entries = 0;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === ":" || character === "?") colons++;
    else if (character === "," || character === "[" || character === "{") entries++;
    else if (character === "-" && text[i + 1] <= " ") entries++;
  }
  return colons + Math.max(colons, entries);
}

/** JSON is read several times faster by its own parser. That hides a repeated key, so keys are counted. */
export function plainJson(text: string): unknown {
  if (!/^\s*\{/.test(text)) return undefined;
  const keysIn = (json: string): number => json.replace(/"(?:[^"\\]|\\.)*"|[^":]+/g, "").length;
  try {
    const data: unknown = JSON.parse(text);
    return keysIn(text) === keysIn(JSON.stringify(data)) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** The text comes back with one more space before each line that closes a bracket, if it needs that. */
export function eventsOf(given: string): { text: string; events: Event[] } {
  const parse = (text: string): { text: string; events: Event[] } => ({
    text,
    events: parseEvents(text, { maxDepth: DEEPEST }),
  });
  try {
    return parse(given);
  } catch (error) {
    // People close a bracket right under its key. YAML 1.2 wants it further in, but few readers do.
    const indented = given.replace(CLOSING_LINE, " $&");
    if (indented === given) throw error;
    return parse(indented);
  }
}

/** Finds the line, counted from 1, on which an offset into the text lies. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return (offset) => {
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return high;
  };
}

function readYaml(given: string, file: string): { root: TreeNode; problems: Problem[] } {
  try {
    const { text, events } = eventsOf(given);
    const builder = new TreeBuilder(text, events, false);
    const root = builder.root();
    if (builder.repeated.length === 0) return { root, problems: [] };
    const lineAt = lineFinder(text);
    const problems = builder.repeated.map(({ path, offset, firstOffset }) => ({
      file,
      line: lineAt(offset),
      key: keyName(path),
      message: `is given twice, first on line ${lineAt(firstOffset)}`,
    }));
    return { root, problems };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    throw syntaxFault(given, file, error);
  }
}

/** Finds the line of a key, or of the nearest key above it that is written. */
function keyFinder(given: string): (path: KeyPath) => number | null {
  try {
    const { text, events } = eventsOf(given);
    const root = new TreeBuilder(text, events, true).root();
    const lineAt = lineFinder(text);
    return (path) => {
      let node = root;
      for (const part of path) {
        const below = typeof part === "number" ? node.entries?.at(part) : node.below?.get(part);
        if (!below) break;
        node = below;
      }
      return lineAt(node.offset);
    };
  } catch (error) {
    // Only JSON that was read by its own parser gets here, as when it is nested very deeply.
    if (!(error instanceof YAMLException)) throw error;
    return () => null;
  }
}

/** Without the byte-order mark and the line ends that text from a page may still have. */
export function plainText(text: string): string {
  return text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
}

/** Reads YAML or JSON. A repeated key is reported but not thrown, so that the rest can be checked too. */
export function parseDocument(given: string, file: string): Reading {
  const text = plainText(given);
  if (text.length > MOST_VALUES / 2 && valuesIn(text) > MOST_VALUES)
    throw refusal(file, `has more than ${MOST_VALUES} keys and values`);
  const json = plainJson(text);
  const { root, problems } = json ? { root: { value: json }, problems: [] } : readYaml(text, file);
  // The places of all keys take more memory than the data, so they are found only for a message.
  let lineOf: ReturnType<typeof keyFinder> | undefined;
  const locate: Source["locate"] = (path) => ({ file, line: (lineOf ??= keyFinder(text))(path) });
  return { source: { data: root.value, locate }, problems };
}

/** The source of a reading, or else an error with its faults. */
export function sound({ source, problems }: Reading): Source {
  if (problems.length > 0) throw new InputError(problems);
  return source;
}

/** Reads YAML or JSON. `file` names it in messages. */
export function parseSource(text: string, file: string): Source {
  return sound(parseDocument(text, file));
}

/** Reads YAML as it would be read if it stood after `key` in a file. */
export function parseValue(text: string, key: string, origin: string): unknown {
  const { root, problems } = readYaml(text, origin);
  if (problems.length > 0) throw new InputError(problems);
  return valueUnder(key, root);
}

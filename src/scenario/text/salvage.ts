// Takes out of a text what keeps it from being read. All other lines stay where they are.
import { YAMLException } from "js-yaml";
import { DEEPEST } from "../schema/values.js";
import { eventsOf } from "./parse.js";
import { TreeBuilder } from "./yaml-tree.js";

/** Each costs one more reading of the text. */
const MOST_REPAIRS = 20;

const KEY = String.raw`(?:"[^"]*"|'[^']*'|[^\s"'#[{][^#]*?)[ \t]*:(?=\s|$)`;
const STARTS_ENTRY = new RegExp(String.raw`^ *(?:-(?=\s|$)|${KEY})`);
const OPENS_BLOCK = new RegExp(String.raw`^ *(?:-|(?:- +)?${KEY})\s*(?:&\S+\s*)?(?:#.*)?$`);
const TOKEN = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?<=^|\s)#.*|[[\]{},]/gm;

function faultOf(read: () => unknown): YAMLException | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof YAMLException) return error;
    throw error;
  }
}

function syntaxFault(lines: readonly string[]): YAMLException | undefined {
  return faultOf(() => eventsOf(lines.join("\n")));
}

function holdsData(line: string): boolean {
  return /^\s*[^\s#]/.test(line);
}

function indentOf(line: string): number {
  return line.search(/[^ ]|$/);
}

/** The text with its open brackets closed: as a whole, and cut at its last two commas or brackets. */
function closings(text: string): string[] {
  const cuts: [end: number, closing: string][] = [];
  let closing = "";
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === "[" || token === "{") {
      closing = (token === "[" ? "]" : "}") + closing;
      cuts.push([index + 1, closing]);
    } else if (token === ",") cuts.push([index, closing]);
    else if (token === "]" || token === "}") {
      closing = closing.slice(1);
      cuts.push([index + 1, closing]);
    }
  }
  const whole = text.replace(/\s+#.*$/, "").trimEnd() + closing;
  const cut = cuts.slice(-2).map(([end, brackets]) => text.slice(0, end) + brackets);
  return [whole, ...cut.reverse()];
}

/** An entry whose value starts on its own line, and may run on in brackets. */
function mendedValue(lines: readonly string[], fault: YAMLException): string[] {
  const at = Math.min(fault.mark?.line ?? 0, lines.length - 1);
  const before = lines.slice(0, at).findLastIndex(holdsData);
  const trials = [
    ...(before < 0 ? [] : [lines.with(before, `${lines[before]},`), lines.with(at, "")]),
    ...(before < 1 ? [] : [lines.with(before, "")]),
    ...[at + 1, at, 1].flatMap((count) =>
      closings(lines.slice(0, count).join("\n")).map((text) => text.split("\n")),
    ),
  ];
  const mended = trials.find((trial) => !syntaxFault(trial)) ?? [];
  return lines.map((_, i) => mended[i] ?? "");
}

function mendedEntry(lines: readonly string[], depth: number): readonly string[] {
  const fault = syntaxFault(lines);
  if (!fault) return lines;
  if (depth >= DEEPEST) return lines.map(() => "");
  const [head, ...rest] = lines;
  const dash = /^ *- +(?=[^\s[{])/.exec(head)?.[0];
  if (dash !== undefined && STARTS_ENTRY.test(head.slice(dash.length))) {
    const [first, ...others] = mendedBlock([head.replace("-", " "), ...rest], depth + 1);
    return [dash + first.slice(dash.length), ...others];
  }
  if (!OPENS_BLOCK.test(head) || syntaxFault([head])) return mendedValue(lines, fault);
  return [head, ...mendedBlock(rest, depth + 1)];
}

/** Splits a mapping or a list by its indentation, and mends each entry alone. */
function mendedBlock(given: readonly string[], depth = 0): string[] {
  const lines = [...given];
  const first = lines.findIndex(holdsData);
  if (first < 0) return lines;
  if (/^\s*[[{]/.test(lines[first])) {
    const fault = syntaxFault(lines);
    return fault ? mendedValue(lines, fault) : lines;
  }
  const leader = lines.find((line) => holdsData(line) && STARTS_ENTRY.test(line)) ?? "";
  const isItem = (line: string): boolean => /^ *-(\s|$)/.test(line);
  const level = indentOf(leader);
  const starts: number[] = [];
  lines.forEach((line, i) => {
    const within = starts.length > 0;
    if (!holdsData(line) || (within && (indentOf(line) > level || /^ *[\]}]/.test(line)))) return;
    const below = (): number => indentOf(lines.find((next, j) => j > i && holdsData(next)) ?? "");
    if (indentOf(line) !== level) lines[i] = "";
    else if (isItem(line) && !isItem(leader)) return;
    else if (STARTS_ENTRY.test(line) && isItem(line) === isItem(leader)) starts.push(i);
    else if (/^ *[^\s:]+$/.test(line) && below() === level + 2) {
      // Without its colon, what stands below a key would pass to the key before.
      lines[i] += ":";
      starts.push(i);
    } else lines[i] = "";
  });
  return [
    ...lines.slice(0, starts[0]),
    ...starts.flatMap((start, i) => mendedEntry(lines.slice(start, starts[i + 1]), depth)),
  ];
}

function withoutAlias(line: string, alias: string): string {
  return line.replace(/\*[^\s,\]}]+/g, (found) => (found === `*${alias}` ? "{}" : found));
}

/** A text that can be read, with as much of the given one as could be kept. */
export function salvaged(text: string): string {
  let lines = text.split("\n");
  if (syntaxFault(lines)) {
    // Control characters and no-break spaces become spaces, and so do tabs that indent.
    const plain = text
      .replace(/(?![\n\t])[\p{Cc}\xa0]/gu, " ")
      .replace(/^[ \t]+/gm, (indent) => indent.replaceAll("\t", "  "));
    lines = mendedBlock(plain.split("\n"));
  }
  for (let repairs = 0; repairs < MOST_REPAIRS; repairs++) {
    const fault = faultOf(() => {
      const parsed = eventsOf(lines.join("\n"));
      new TreeBuilder(parsed.text, parsed.events, false).root();
    });
    if (!fault) return lines.join("\n");
    const at = lines.slice(0, (fault.mark?.line ?? 0) + 1).findLastIndex(holdsData);
    const alias = /^there is no anchor &(\S+)/.exec(fault.reason)?.[1];
    if (alias !== undefined) lines = lines.map((line) => withoutAlias(line, alias));
    else if (fault.reason.startsWith("a second document")) lines = lines.slice(0, at);
    else if (at >= 0) lines[at] = "";
  }
  return "";
}

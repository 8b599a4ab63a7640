// Changes one text so that it reads as other data, and checks that it does.
import type { KeyPath } from "../../../kernel/faults.js";
import { sameData } from "../../edit/reconciled.js";
import { valueAt } from "../../schema/values.js";
import type { Outline } from "../outline.js";
import { Splicer } from "./splicer.js";

/** Each goes up by one level, and no scenario has as many. */
const MOST_ATTEMPTS = 12;

/** The smallest parts that differ. */
function differences(a: unknown, b: unknown, path: KeyPath): KeyPath[] {
  if (sameData(a, b)) return [];
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return [path];
  const keys = Object.keys(a);
  if (Array.isArray(a) !== Array.isArray(b) || !sameData(keys, Object.keys(b))) return [path];
  return keys.flatMap((key, i) =>
    differences(valueAt(a, [key]), valueAt(b, [key]), [...path, Array.isArray(a) ? i : key]),
  );
}

/**
 * The text, changed to hold `data`, which lies at `path` in the document. `read` gives the data of a
 * text, or undefined. Where a splice does not read as it should, the smallest part around it is written
 * anew. The result is undefined if that fails too.
 */
export function rewritten(
  outline: Outline,
  data: unknown,
  path: KeyPath,
  read: (text: string) => unknown,
): string | undefined {
  const afresh = new Map<string, KeyPath>();
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const text = new Splicer(outline, [...afresh.values()]).whole(data, path);
    const found = read(text);
    if (sameData(found, data)) return text;
    const tried = new Set(afresh.keys());
    if (tried.has(JSON.stringify(path))) break;
    for (let wrong of differences(found ?? outline.root.value, data, path)) {
      while (tried.has(JSON.stringify(wrong))) wrong = wrong.slice(0, -1);
      afresh.set(JSON.stringify(wrong), wrong);
    }
  }
  return undefined;
}

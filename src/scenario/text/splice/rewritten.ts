// Changes one text so that it reads as other data, and checks that it does.
import { InputError, type KeyPath } from "../../../kernel/faults.js";
import { sameData } from "../../edit/reconciled.js";
import { valueAt } from "../../schema/values.js";
import type { Outline } from "../outline.js";
import { parseDocument } from "../parse.js";
import { Splicer } from "./splicer.js";

const MOST_ATTEMPTS = 12;

/** The smallest part that holds the first difference, or with `all` every one. */
function differenceOf(a: unknown, b: unknown, all: boolean): KeyPath {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return [];
  if (Array.isArray(a) !== Array.isArray(b) || !sameData(Object.keys(a), Object.keys(b))) return [];
  const keys = Object.keys(a).filter((key) => !sameData(valueAt(a, [key]), valueAt(b, [key])));
  if (keys.length === 0 || (all && keys.length > 1)) return [];
  const key = Array.isArray(a) ? Number(keys[0]) : keys[0];
  return [key, ...differenceOf(valueAt(a, [key]), valueAt(b, [key]), all)];
}

function dataOf(text: string): unknown {
  try {
    return parseDocument(text, "").source.data;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * The text, changed to read as `data`, which lies at `path` in the document. Where a splice does not
 * read as it should, the smallest part around it is written anew. Undefined if that fails too.
 */
export function rewritten(outline: Outline, data: unknown, path: KeyPath): string | undefined {
  const afresh: KeyPath[] = [];
  for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
    const text = new Splicer(outline, afresh).whole(data, path);
    const read = dataOf(text);
    if (sameData(read, data)) return text;
    const wrong = [
      ...path,
      ...(read === undefined
        ? differenceOf(outline.root.value, data, true)
        : differenceOf(read, data, false)),
    ];
    while (afresh.some((other) => sameData(other, wrong))) {
      if (wrong.length === path.length) return undefined;
      wrong.pop();
    }
    afresh.push(attempt === MOST_ATTEMPTS - 1 ? path : wrong);
  }
  return undefined;
}

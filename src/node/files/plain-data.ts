// Takes a scenario that a program has built, in the place of one read from a file.
import { nowhere, refusalAt, type KeyPath } from "../../kernel/faults.js";
import { plainCopy } from "../../scenario/edit/document.js";
import type { Source } from "../../scenario/scenario.js";
import { DEEPEST } from "../../scenario/schema/values.js";

const PLAIN = ["Object", "Array", "String", "Number", "Boolean", "Null", "Undefined"];

/** Refuses what no file could hold. A Map or a Date would otherwise pass for an empty mapping. */
export function checkPlain(value: unknown, path: KeyPath = []): void {
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (!PLAIN.includes(kind))
    throw refusalAt(path, `expected plain data, as JSON holds it, found a ${kind}`);
  if (typeof value !== "object" || value === null) return;
  if (path.length >= DEEPEST)
    throw refusalAt(
      path.slice(0, 3),
      `holds itself, or is nested more than ${DEEPEST} levels deep`,
    );
  for (const [key, inner] of Object.entries(value))
    checkPlain(inner, [...path, Array.isArray(value) ? Number(key) : key]);
}

/** A source for data that a program has built, whose keys have no file or line. */
export function plainSource(data: unknown): Source {
  checkPlain(data);
  return { data: plainCopy(data), locate: nowhere };
}

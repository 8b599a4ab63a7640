// Compares documents, and lets one that was read anew share its unchanged parts with the one before.
import { isMapping, valueAt } from "../schema/values.js";

/** Whether two parts have the same values, under the same keys in the same order. */
export function sameData(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, i) => sameData(item, b[i]));
  if (!isMapping(a) || !isMapping(b)) return false;
  const [keys, others] = [Object.keys(a), Object.keys(b)];
  return (
    keys.length === others.length &&
    keys.every((key, i) => key === others[i] && sameData(a[key], b[key]))
  );
}

function isCollection(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/**
 * Equal to `after`, but made of the very objects of `before` wherever a part is the same. That
 * includes a part that has been renamed, or has moved within its list.
 */
export function reconciled<T>(before: unknown, after: T): T {
  if (sameData(before, after)) return before as T;
  if (!isCollection(before) || !isCollection(after)) return after;
  const entries: [string, unknown][] = Object.entries(after);
  const kept = new Set(
    entries.flatMap(([key, to]) => (sameData(valueAt(before, [key]), to) ? key : [])),
  );
  const left = Object.entries<unknown>({ ...before }).filter(([key]) => !kept.has(key));
  // A lone part that has changed in its place cannot have come from another.
  const stays = left.length === 1 && entries.length === kept.size + 1 && left[0][0] in after;
  const moved = new Map(stays ? [] : left.map(([, part]) => [JSON.stringify(part), part]));
  const parts = entries.map(([key, part]): [string, unknown] => {
    const there = valueAt(before, [key]);
    if (kept.has(key)) return [key, there];
    const twin = moved.size > 0 ? moved.get(JSON.stringify(part)) : undefined;
    return [key, sameData(twin, part) ? twin : reconciled(there, part)];
  });
  return (Array.isArray(after) ? parts.map(([, part]) => part) : Object.fromEntries(parts)) as T;
}

// Reads and writes the draft of a document in which any key may be missing or of the wrong type.
import { current, isDraft } from "immer";
import { keyName, refusal, refusalAt, type KeyPath } from "../../../kernel/faults.js";
import type { ScenarioSpec } from "../../schema/scenario.js";
import { isMapping, valueAt } from "../../schema/values.js";
import { plainCopy, type Editable } from "../document.js";

export type Draft = Editable<ScenarioSpec>;
export type Mapping = Record<string, unknown>;

/** A copy that later changes of the draft do not reach, and that may be put in elsewhere. */
export function copyOf<Value>(value: Value): Value {
  return plainCopy(isDraft(value) ? current(value as object) : value) as Value;
}

/** The mapping at `path`, or an empty one where there is something else. */
export function mappingAt(data: unknown, path: KeyPath): Mapping {
  const value = valueAt(data, path);
  return isMapping(value) ? value : {};
}

/** The list at `path`, or an empty one where there is something else. */
export function listAt(data: unknown, path: KeyPath): unknown[] {
  const value = valueAt(data, path);
  return Array.isArray(value) ? value : [];
}

export function numberAt(data: unknown, path: KeyPath): number | undefined {
  const value = valueAt(data, path);
  return typeof value === "number" && Number.isFinite(value) ? value : undefined;
}

/** An id as text. JSON and programs may give one as a number. */
export function idOf(value: unknown): string | undefined {
  return typeof value === "string" || typeof value === "number" ? String(value) : undefined;
}

/** Sets a key, and makes the mappings that lead to it. Nothing else that stands in the way is lost. */
export function setAt(draft: unknown, path: KeyPath, value: unknown): void {
  const [home, key] = [path.slice(0, -1), path[path.length - 1]];
  const holder = valueAt(draft, home) ?? undefined;
  if (Array.isArray(holder) && typeof key === "number") holder[key] = value;
  else if (!isMapping(holder) && (holder !== undefined || home.length === 0))
    throw refusal(null, `${keyName(home) || "The scenario"} is no mapping of keys; mend it first`);
  // Assigning to this name would set the prototype, and add no key.
  else if (!holder || key === "__proto__") setAt(draft, home, { ...holder, [key]: value });
  else holder[key] = value;
}

export function append(draft: unknown, path: KeyPath, value: unknown): void {
  const list = valueAt(draft, path) ?? undefined;
  if (list === undefined) setAt(draft, path, [value]);
  else if (Array.isArray(list)) list.push(value);
  else throw refusal(null, `${keyName(path)} is no list; mend it first`);
}

export function deleteAt(draft: unknown, path: KeyPath): void {
  const [holder, key] = [valueAt(draft, path.slice(0, -1)), path[path.length - 1]];
  if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else if (isMapping(holder)) Reflect.deleteProperty(holder, key);
}

/** Deletes an entry, and its list or mapping with it if that holds no other. */
export function deleteEntry(draft: unknown, path: KeyPath): void {
  const home = path.slice(0, -1);
  if (valueAt(draft, path) === undefined) return;
  deleteAt(draft, Object.keys(valueAt(draft, home) as object).length === 1 ? home : path);
}

/** Puts `entries` in the place of one entry of a mapping. */
export function replaceEntry(
  draft: unknown,
  path: KeyPath,
  entries: readonly (readonly [string, unknown])[],
): void {
  const [home, id] = [path.slice(0, -1), String(path.at(-1))];
  const all = Object.entries(mappingAt(draft, home));
  setAt(
    draft,
    home,
    Object.fromEntries(all.flatMap((each) => (each[0] === id ? entries : [each]))),
  );
}

/** `wanted` if it is free, and else that with the first free number, as `line-2`. */
export function freeId(wanted: string, isTaken: (id: string) => boolean): string {
  const stem = wanted.replace(/-\d+$/, "");
  let id = wanted;
  for (let n = 2; isTaken(id); n++) id = `${stem}-${n}`;
  return id;
}

export function freeIdIn(data: unknown, home: KeyPath, wanted: string): string {
  const things = mappingAt(data, home);
  return freeId(wanted, (id) => Object.hasOwn(things, id));
}

/** The first of `stem` with 1, 2 and so on that is not taken. */
export function numberedId(stem: string, isTaken: (id: string) => boolean): string {
  let n = 1;
  while (isTaken(`${stem}${n}`)) n++;
  return `${stem}${n}`;
}

/** Refuses an id that a user gave for a new thing, if it is blank or taken. */
export function checkNewId(data: unknown, home: KeyPath, id: string, field = "id"): void {
  if (id.trim() === "") throw refusalAt([field], "cannot be blank");
  if (Object.hasOwn(mappingAt(data, home), id))
    throw refusalAt([field], `"${id}" is taken in ${keyName(home)}; choose another`);
}

/** Makes the value at `path` equal to `wanted`, and touches only the keys that differ. */
export function update(draft: unknown, path: KeyPath, wanted: unknown): void {
  const present = valueAt(draft, path);
  if (isMapping(present) && isMapping(wanted)) {
    for (const key of Object.keys(present))
      if (!Object.hasOwn(wanted, key)) deleteAt(draft, [...path, key]);
    for (const [key, value] of Object.entries(wanted)) update(draft, [...path, key], value);
  } else if (JSON.stringify(present) !== JSON.stringify(wanted)) setAt(draft, path, wanted);
}

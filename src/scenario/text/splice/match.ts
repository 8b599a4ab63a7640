// Tells which written entry each entry of the new data comes from, and in which order they stand.
import { sameData } from "../../edit/reconciled.js";
import { isMapping, NAMING_KEYS, valueAt } from "../../schema/values.js";
import type { Entry } from "../outline.js";

/** An entry of the new text. One without `old` is new. */
export interface Slot {
  readonly name: string | number;
  readonly value: unknown;
  readonly old: Entry | undefined;
}

/** Beyond this many pairs, changed entries are not compared each with each. */
const MOST_PAIRS = 10_000;

/** The share of their entries that two mappings or lists have in common. */
function likeness(a: unknown, b: unknown): number {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return 0;
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  const shared = keys.filter((key) => sameData(valueAt(a, [key]), valueAt(b, [key])));
  return shared.length / Math.max(1, keys.length);
}

/** Gives slots without an origin the spare entry of the same value, or else the one most like it. */
function adopt(
  slots: Slot[],
  spare: Set<Entry>,
  akin: (slot: number, old: Entry, likeness: number) => boolean,
): void {
  const take = (i: number, old: Entry | undefined): void => {
    if (old && spare.delete(old)) slots[i] = { ...slots[i], old };
  };
  const orphans = (): number[] =>
    spare.size === 0 ? [] : slots.flatMap(({ old }, i) => (old ? [] : i));
  const twins = new Map<string, Entry[]>();
  for (const old of spare) {
    const text = JSON.stringify(old.value.value);
    twins.set(text, [...(twins.get(text) ?? []), old]);
  }
  for (const i of orphans())
    take(
      i,
      twins.get(JSON.stringify(slots[i].value))?.find((old) => spare.has(old) && akin(i, old, 1)),
    );
  const left = orphans();
  if (left.length * spare.size > MOST_PAIRS) return;
  const pairs = left.flatMap((i) =>
    [...spare].map((old) => ({ i, old, score: likeness(old.value.value, slots[i].value) })),
  );
  for (const { i, old, score } of pairs.sort((a, b) => b.score - a.score))
    if (!slots[i].old && akin(i, old, score)) take(i, old);
}

export function listSlots(entries: readonly Entry[], values: readonly unknown[]): Slot[] {
  const shortest = Math.min(entries.length, values.length);
  let [head, tail] = [0, 0];
  while (head < shortest && sameData(entries[head].value.value, values[head])) head++;
  while (
    head + tail < shortest &&
    sameData(entries.at(-1 - tail)?.value.value, values.at(-1 - tail))
  )
    tail++;
  const slots = values.map((value, name): Slot => {
    const kept =
      name < head ? name : name >= values.length - tail ? name - values.length : undefined;
    return { name, value, old: kept === undefined ? undefined : entries.at(kept) };
  });
  const spare = new Set(entries.slice(head, entries.length - tail));
  const asLong = entries.length === values.length;
  adopt(
    slots,
    spare,
    (i, old, score) => score === 1 || (score >= 0.5 && (!asLong || old.name === i)),
  );
  // What is left of a list that keeps its length has changed in its place.
  return slots.map((slot, i) =>
    asLong && !slot.old && spare.has(entries[i]) ? { ...slot, old: entries[i] } : slot,
  );
}

/** JavaScript puts such keys first and in rising order, wherever they are written. */
function isIndex(name: string | number): boolean {
  return /^(0|[1-9]\d{0,9})$/.test(String(name)) && Number(name) < 2 ** 32 - 1;
}

/** Puts each of the `loose` slots behind the entry that it followed before, and new ones by number or last. */
function interleaved(
  fixed: readonly Slot[],
  loose: readonly Slot[],
  entries: readonly Entry[],
): Slot[] {
  const looseOf = new Map(loose.map((slot) => [slot.old, slot]));
  const staying = new Set(fixed.map(({ old }) => old));
  const followers = new Map<Entry | undefined, Slot[]>([[undefined, []]]);
  let leader: Entry | undefined;
  for (const entry of entries) {
    const slot = looseOf.get(entry);
    if (slot) followers.get(leader)?.push(slot);
    else if (staying.has(entry)) followers.set((leader = entry), []);
  }
  const slots = [
    ...(followers.get(undefined) ?? []),
    ...fixed.flatMap((slot) => [slot, ...((slot.old && followers.get(slot.old)) ?? [])]),
  ];
  for (const slot of loose.filter(({ old }) => !old)) {
    const next = slots.findIndex(({ name }) => isIndex(name) && Number(name) > Number(slot.name));
    slots.splice(next < 0 ? slots.length : next, 0, slot);
  }
  return slots;
}

function ownSlots(entries: readonly Entry[], data: Record<string, unknown>): Slot[] {
  const own = new Map(entries.filter(({ role }) => role === "own").map((old) => [old.name, old]));
  const slots = Object.entries(data).map(([name, value]): Slot => ({
    name,
    value,
    old: own.get(name),
  }));
  const spare = new Set([...own.values()].filter(({ name }) => !Object.hasOwn(data, name)));
  const order = [...own.keys()];
  // A key is taken as renamed if its value is the same, or much the same and in the same place.
  adopt(slots, spare, (i, old, score) => {
    // 7 is text under some keys, and a number under all others.
    const names = [old.name, slots[i].name].map((name) => NAMING_KEYS.has(String(name)));
    if (names[0] !== names[1] && old.value.kind !== "mapping") return false;
    if (score === 1 && old.value.entries.length > 0) return true;
    return score > 0.5 && (order[i] === old.name || isIndex(old.name) || isIndex(slots[i].name));
  });
  return slots;
}

/** A key that is given twice is a fault for the user to mend, so it stays while the first does. */
function withRepetitions(slots: Slot[], entries: readonly Entry[]): Slot[] {
  for (const [i, old] of entries.entries()) {
    if (old.role !== "repeated") continue;
    const first = slots.findIndex(({ name, old: was }) => name === old.name && was?.name === name);
    const leader = slots.findIndex((slot) => slot.old === entries[i - 1]);
    if (first >= 0)
      slots.splice(Math.max(first, leader) + 1, 0, { name: old.name, value: old.value.value, old });
  }
  return slots;
}

export function mappingSlots(entries: readonly Entry[], data: Record<string, unknown>): Slot[] {
  const slots = ownSlots(entries, data);
  const fixed = slots.filter(({ name }) => !isIndex(name));
  const loose = slots.filter(({ name }) => isIndex(name));
  return withRepetitions(interleaved(fixed, loose, entries), entries);
}

/** Whether keys that are written in this order, some of them twice, read as those of `data`. */
export function givesKeys(names: readonly (string | number)[], data: object): boolean {
  return sameData(
    Object.keys(Object.fromEntries(names.map((name) => [name, 0]))),
    Object.keys(data),
  );
}

/**
 * The slots of a mapping whose `<<` stays and brings in `merged`. There are none if that would bring
 * in a key too many, or put the keys out of order.
 */
export function mergingSlots(
  entries: readonly Entry[],
  data: Record<string, unknown>,
  merge: Entry,
  merged: unknown,
): Slot[] | undefined {
  if (!isMapping(merged)) return undefined;
  const slots = ownSlots(entries, data);
  const isMerged = ({ name, old }: Slot): boolean =>
    Object.hasOwn(merged, name) && !(old && old.start < merge.start);
  const own = slots.filter(
    (slot) => slot.old ?? !(isMerged(slot) && sameData(merged[slot.name], slot.value)),
  );
  const mergeSlot = { name: "<<", value: merged, old: merge };
  const first = slots.find((slot) => isMerged(slot) && !isIndex(slot.name));
  const isLoose = (slot: Slot): boolean => isMerged(slot) || isIndex(slot.name);
  const fixed = slots.flatMap((slot) => (slot === first ? mergeSlot : isLoose(slot) ? [] : slot));
  const loose = [...(first ? [] : [mergeSlot]), ...own.filter(isLoose)];
  const all = interleaved(fixed, loose, entries);
  const names = all.flatMap((slot) => (slot === mergeSlot ? Object.keys(merged) : slot.name));
  return givesKeys(names, data) ? withRepetitions(all, entries) : undefined;
}

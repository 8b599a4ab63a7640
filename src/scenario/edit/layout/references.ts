// Where a document names its tracks, stations, stock and trains, also within the variants of `compare`.
import type { KeyPath } from "../../../kernel/faults.js";
import { isMapping, valueAt } from "../../schema/values.js";
import { idOf, mappingAt, setAt } from "./draft.js";

// In these patterns, `*` stands for every entry of a mapping or a list.
function ofTrains(below: string): string[] {
  return [`trains.*.${below}`, `trains.*.repeat.changes.*.${below}`];
}

export const PATHS = ofTrains("path");
export const TRAIN_PLACES = ofTrains("path.*");
export const PLATFORMS = ["network.stations.*.platforms.*"];

/** Things at a `track` and `at_m`, which cannot exist without that track. */
export const FIXED_PLACES = [
  "dispatching.orders.*",
  "disruptions.*",
  "intervals.stations.*.level_access.*",
];

/** Things on `tracks`, or on the part of one between `from_m` and `to_m`. */
export const EXTENTS = ["signalling.areas.*", "signalling.speed_restrictions.*", "disruptions.*"];
export const COMPARED = ["compare.*"];

export const TRACK_ENDS = [
  ...["toe", "normal", "reverse"].map((leg) => `network.switches.*.${leg}`),
  "network.diamonds.*.*.*",
  "network.joints.*.*",
  "network.buffer_stops.*",
];

export const TRACK_NAMES = [
  ...[...TRAIN_PLACES, ...FIXED_PLACES, ...PLATFORMS].map((thing) => `${thing}.track`),
  ...[...EXTENTS, ...COMPARED].map((thing) => `${thing}.tracks.*`),
];

export const STATION_NAMES = [...ofTrains("path.*.station"), ...ofTrains("connections.*.station")];
export const STOCK_NAMES = ofTrains("stock");
export const SWITCH_NAMES = ["disruptions.*.switch"];

export const ORDERS = ["dispatching.orders.*"];
export const SPELLS = ["signalling.radio.outages.*", "signalling.integrity_losses.*"];
export const TRAIN_NAMES = [
  ...ofTrains("formed_by.train"),
  ...ofTrains("connections.*.train"),
  ...[...ORDERS, ...SPELLS].map((thing) => `${thing}.trains.*`),
  "disruptions.*.train",
];

/** An entry under the `set` of a variant. */
export interface Setting {
  /** Where it is written. */
  readonly key: KeyPath;
  /** The key of the document that it sets. */
  readonly target: readonly string[];
}

/** The parts of a dotted name. An id may hold dots, so the longest that `data` has is meant. */
function partsOf(data: unknown, parts: readonly string[]): string[] {
  if (parts.length === 0) return [];
  const has = (_: string, i: number): boolean =>
    valueAt(data, [parts.slice(0, i + 1).join(".")]) !== undefined;
  const taken = parts.findLastIndex(has) + 1 || 1;
  const key = parts.slice(0, taken).join(".");
  return [key, ...partsOf(valueAt(data, [key]), parts.slice(taken))];
}

/** The settings of all variants that lie at or below a key. */
export function settingsWithin(data: unknown, path: KeyPath): Setting[] {
  return Object.keys(mappingAt(data, ["compare"]))
    .flatMap((variant) =>
      Object.keys(mappingAt(data, ["compare", variant, "set"])).map((name) => ({
        key: ["compare", variant, "set", name],
        target: partsOf(data, name.replace(/\[(\d+)\]/g, ".$1").split(".")),
      })),
    )
    .filter(({ target }) => path.every((part, i) => target[i] === String(part)));
}

function keysBelow(value: unknown, at: KeyPath, pattern: readonly string[]): KeyPath[] {
  if (value === undefined) return [];
  if (pattern.length === 0) return [at];
  const all = Array.isArray(value) ? [...value.keys()] : isMapping(value) ? Object.keys(value) : [];
  return (pattern[0] === "*" ? all : [pattern[0]]).flatMap((key) =>
    keysBelow(valueAt(value, [key]), [...at, key], pattern.slice(1)),
  );
}

/** The keys that match any of the patterns, in the document and in the values that its variants set. */
export function keysLike(data: unknown, patterns: readonly string[]): KeyPath[] {
  const roots = [{ key: [], target: [] }, ...settingsWithin(data, [])];
  return patterns.flatMap((pattern) => {
    const parts = pattern.split(".");
    return roots
      .filter(({ target }) => target.every((part, i) => parts[i] === "*" || parts[i] === part))
      .flatMap(({ key, target }) => keysBelow(valueAt(data, key), key, parts.slice(target.length)));
  });
}

/** Those of the things whose `key` is this name. */
export function keysNaming(
  data: unknown,
  patterns: readonly string[],
  key: string,
  name: string,
): KeyPath[] {
  return keysLike(data, patterns).filter((path) => idOf(valueAt(data, [...path, key])) === name);
}

/** Replaces each name for which `renamed` has another. */
export function replaceNames(
  draft: unknown,
  patterns: readonly string[],
  renamed: (name: string) => string | undefined,
): void {
  for (const path of keysLike(draft, patterns)) {
    const name = idOf(valueAt(draft, path));
    const next = name === undefined ? undefined : renamed(name);
    if (next !== undefined) setAt(draft, path, next);
  }
}

/** What follows the id of an entry in the name of one of its trains: nothing, or a number as `-2`. */
export function suffixOfTrain(data: unknown, entry: string, name: string): string | undefined {
  if (name === entry) return "";
  const suffix = name.slice(entry.length);
  const isOne =
    name.startsWith(entry) &&
    /^-\d+$/.test(suffix) &&
    valueAt(data, ["trains", entry, "repeat"]) !== undefined &&
    valueAt(data, ["trains", name]) === undefined;
  return isOne ? suffix : undefined;
}

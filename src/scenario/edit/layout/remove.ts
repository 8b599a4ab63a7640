// Removes a thing, and what cannot exist without it. A train that needed it stays, with its fault.
import type { KeyPath } from "../../../kernel/faults.js";
import { ROAD_KEYS } from "../../schema/level-crossing.js";
import { isMapping, valueAt } from "../../schema/values.js";
import { trackKey } from "../../track-key.js";
import {
  append,
  deleteAt,
  deleteEntry,
  idOf,
  listAt,
  mappingAt,
  setAt,
  type Draft,
} from "./draft.js";
import {
  COMPARED,
  EXTENTS,
  FIXED_PLACES,
  keysLike,
  keysNaming,
  ORDERS,
  PLATFORMS,
  settingsWithin,
  SPELLS,
  suffixOfTrain,
} from "./references.js";
import { removeObject } from "./series.js";
import { isObjectKind, thingAt } from "./things.js";

/** Left in place, a variant's setting would make the thing anew, with that one key. */
function dropSettings(draft: Draft, path: KeyPath): void {
  for (const { key } of settingsWithin(draft, path)) deleteEntry(draft, key);
}

function drop(draft: Draft, path: KeyPath): void {
  dropSettings(draft, path);
  deleteEntry(draft, path);
}

/** Takes names out of the list of each thing. A thing left with fewer than `fewest` goes too. */
function unlist(
  draft: Draft,
  things: readonly KeyPath[],
  key: string,
  isGone: (name: string) => boolean,
  fewest = 1,
): void {
  for (const thing of things) {
    const names = listAt(draft, [...thing, key]).map(idOf);
    const gone = names.flatMap((name, i) => (name !== undefined && isGone(name) ? i : []));
    if (gone.length > 0 && names.length - gone.length < fewest) drop(draft, thing);
    else for (const i of gone.reverse()) deleteAt(draft, [...thing, key, i]);
  }
}

function addJoints(draft: Draft, ways: readonly (readonly unknown[])[]): void {
  for (const ends of ways)
    if (ends.length === 2 && ends.every((end) => typeof end === "string"))
      append(draft, ["network", "joints"], [...ends]);
}

type Lost = (end: unknown) => boolean;

/** The toe stays joined to the normal leg, or else to the reverse one. */
function removeSwitch(draft: Draft, id: string, isLost: Lost = () => false): void {
  const path = ["network", "switches", id];
  const { toe, normal, reverse } = mappingAt(draft, path);
  const way = [toe, isLost(normal) ? reverse : normal];
  if (!way.some(isLost)) addJoints(draft, [way]);
  for (const failure of keysNaming(draft, ["disruptions.*"], "switch", id)) drop(draft, failure);
  drop(draft, path);
}

function waysOver(draft: Draft, diamond: string): unknown[][] {
  return ["first", "second"].map((way) => listAt(draft, ["network", "diamonds", diamond, way]));
}

function removeDiamond(draft: Draft, id: string, isLost: Lost = () => false): void {
  const kept = waysOver(draft, id).filter((way) => !way.some(isLost));
  addJoints(draft, kept);
  drop(draft, ["network", "diamonds", id]);
}

function removeStation(draft: Draft, id: string): void {
  drop(draft, ["intervals", "stations", id]);
  drop(draft, ["network", "stations", id]);
}

/** A station goes with its last platform. */
function removePlatform(draft: Draft, station: string, id: string): void {
  const platforms = ["network", "stations", station, "platforms"];
  const home = ["intervals", "stations", station, "level_access"];
  const accesses = Object.keys(mappingAt(draft, home)).map((access) => [...home, access]);
  unlist(draft, accesses, "platforms", (name) => name === id);
  drop(draft, [...platforms, id]);
  if (valueAt(draft, platforms) === undefined) removeStation(draft, station);
}

/** The keys of the road may be written on this track only, so another of the crossing takes them. */
function removeCrossing(draft: Draft, track: string, id: string): void {
  const path = trackKey(track, "crossings", id);
  const keys = mappingAt(draft, path);
  const heir = Object.keys(mappingAt(draft, ["network", "tracks"]))
    .filter((other) => other !== track)
    .map((other) => trackKey(other, "crossings", id))
    .find((other) => isMapping(valueAt(draft, other)));
  for (const key of ROAD_KEYS)
    if (heir && keys[key] !== undefined) setAt(draft, [...heir, key], keys[key]);
  drop(draft, path);
}

function disconnect(draft: Draft, track: string): void {
  const isLost: Lost = (end) => end === `${track}.from` || end === `${track}.to`;
  for (const list of ["joints", "buffer_stops"]) {
    const entries = listAt(draft, ["network", list]);
    const lost = entries.flatMap((entry, i) => ([entry].flat().some(isLost) ? i : []));
    for (const i of lost.reverse()) deleteEntry(draft, ["network", list, i]);
  }
  for (const [id, keys] of Object.entries(mappingAt(draft, ["network", "switches"])))
    if (Object.values(mappingAt(keys, [])).some(isLost)) removeSwitch(draft, id, isLost);
  for (const id of Object.keys(mappingAt(draft, ["network", "diamonds"])))
    if (waysOver(draft, id).flat().some(isLost)) removeDiamond(draft, id, isLost);
}

function removeTrack(draft: Draft, id: string): void {
  disconnect(draft, id);
  for (const path of keysNaming(draft, PLATFORMS, "track", id)) {
    if (path[0] === "network") removePlatform(draft, String(path[2]), String(path[4]));
    else drop(draft, path);
  }
  for (const crossing of Object.keys(mappingAt(draft, trackKey(id, "crossings"))))
    removeCrossing(draft, id, crossing);
  for (const path of keysNaming(draft, FIXED_PLACES, "track", id)) drop(draft, path);
  unlist(draft, keysLike(draft, [...EXTENTS, ...COMPARED]), "tracks", (name) => name === id);
  drop(draft, trackKey(id));
}

function removeTrain(draft: Draft, id: string): void {
  const isGone = (name: string): boolean => suffixOfTrain(draft, id, name) !== undefined;
  unlist(draft, keysLike(draft, ORDERS), "trains", isGone, 2);
  unlist(draft, keysLike(draft, SPELLS), "trains", isGone);
  for (const path of keysLike(draft, ["disruptions.*"])) {
    const name = idOf(valueAt(draft, [...path, "train"]));
    if (name !== undefined && isGone(name)) drop(draft, path);
  }
  drop(draft, ["trains", id]);
}

export function remove(draft: Draft, path: KeyPath): void {
  const { kind, id, owner } = thingAt(draft, path);
  if (isObjectKind(kind)) {
    dropSettings(draft, path);
    removeObject(draft, owner, kind, id);
  } else if (kind === "track") removeTrack(draft, id);
  else if (kind === "crossing") removeCrossing(draft, owner, id);
  else if (kind === "switch") removeSwitch(draft, id);
  else if (kind === "diamond") removeDiamond(draft, id);
  else if (kind === "station") removeStation(draft, id);
  else if (kind === "platform") removePlatform(draft, owner, id);
  else if (kind === "train") removeTrain(draft, id);
  else drop(draft, path);
}

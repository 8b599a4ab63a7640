// Gives a thing another id, in its place and wherever the document names it.
import { refusalAt, type KeyPath } from "../../../kernel/faults.js";
import { valueAt } from "../../schema/values.js";
import { trackKey } from "../../track-key.js";
import { checkNewId, idOf, listAt, mappingAt, replaceEntry, setAt, type Draft } from "./draft.js";
import {
  keysNaming,
  replaceNames,
  settingsWithin,
  STATION_NAMES,
  STOCK_NAMES,
  suffixOfTrain,
  SWITCH_NAMES,
  TRACK_ENDS,
  TRACK_NAMES,
  TRAIN_NAMES,
  TRAIN_PLACES,
} from "./references.js";
import { singledOut, takenIds } from "./series.js";
import { isObjectKind, thingAt, type Thing } from "./things.js";

/** Lets the variants that set something at or below one key set it at another. */
export function moveSettings(draft: Draft, from: KeyPath, to: KeyPath): void {
  for (const { key, target } of settingsWithin(draft, from)) {
    const name = [...to, ...target.slice(from.length)].join(".");
    replaceEntry(draft, key, [[name, valueAt(draft, key)]]);
  }
}

function renameKey(draft: Draft, path: KeyPath, id: string): void {
  const value = valueAt(draft, path);
  moveSettings(draft, path, [...path.slice(0, -1), id]);
  if (value !== undefined) replaceEntry(draft, path, [[id, value]]);
}

function renamePlatform(draft: Draft, { id: old, owner: station }: Thing, id: string): void {
  const accesses = ["intervals", "stations", station, "level_access"];
  const names = [
    ...keysNaming(draft, TRAIN_PLACES, "station", station).map((place) => [...place, "platform"]),
    ...Object.keys(mappingAt(draft, accesses)).flatMap((access) => {
      const list = [...accesses, access, "platforms"];
      return listAt(draft, list).map((_, i) => [...list, i]);
    }),
  ];
  for (const key of names) if (idOf(valueAt(draft, key)) === old) setAt(draft, key, id);
}

function renameReferences(draft: Draft, thing: Thing, id: string): void {
  const { kind, id: old } = thing;
  const renamed = (name: string): string | undefined => (name === old ? id : undefined);
  if (kind === "track") {
    replaceNames(draft, TRACK_NAMES, renamed);
    replaceNames(draft, TRACK_ENDS, (end) =>
      end === `${old}.from` || end === `${old}.to` ? id + end.slice(old.length) : undefined,
    );
  } else if (kind === "station") {
    replaceNames(draft, STATION_NAMES, renamed);
    renameKey(draft, ["intervals", "stations", old], id);
  } else if (kind === "train") {
    replaceNames(draft, TRAIN_NAMES, (name) => {
      const suffix = suffixOfTrain(draft, old, name);
      return suffix === undefined ? undefined : id + suffix;
    });
  } else if (kind === "platform") renamePlatform(draft, thing, id);
  else if (kind === "stock") replaceNames(draft, STOCK_NAMES, renamed);
  else if (kind === "switch") replaceNames(draft, SWITCH_NAMES, renamed);
}

/** The same id on several tracks is one level crossing, so it is renamed on them all. */
function renameCrossing(draft: Draft, old: string, id: string): void {
  const homes = Object.keys(mappingAt(draft, ["network", "tracks"]))
    .map((track) => trackKey(track, "crossings"))
    .filter((home) => valueAt(draft, home) !== undefined);
  for (const home of homes) checkNewId(draft, home, id);
  for (const home of homes) renameKey(draft, [...home, old], id);
}

export function rename(draft: Draft, path: KeyPath, id: string): void {
  const thing = thingAt(draft, path);
  const { kind, owner } = thing;
  if (id === thing.id) return;
  checkNewId(draft, path.slice(0, -1), id);
  if (kind === "crossing") {
    renameCrossing(draft, thing.id, id);
    return;
  }
  if (isObjectKind(kind)) {
    if (takenIds(draft, owner, kind).has(id))
      throw refusalAt(["id"], `"${id}" is taken by a series of track "${owner}"; choose another`);
    if (valueAt(draft, path) === undefined) singledOut(draft, owner, kind, thing.id);
  }
  renameReferences(draft, thing, id);
  renameKey(draft, path, id);
}

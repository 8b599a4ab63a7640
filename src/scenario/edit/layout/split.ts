// Splits a track in two. The railway stays the same, and all that names the track follows.
import { keyName, refusal, refusalAt, type KeyPath } from "../../../kernel/faults.js";
import type { Metres } from "../../../kernel/units.js";
import { TRACKS } from "../../compile/network.js";
import { isMapping, valueAt } from "../../schema/values.js";
import { trackKey } from "../../track-key.js";
import {
  append,
  copyOf,
  freeIdIn,
  idOf,
  listAt,
  mappingAt,
  numberAt,
  setAt,
  update,
  type Draft,
} from "./draft.js";
import {
  COMPARED,
  EXTENTS,
  FIXED_PLACES,
  keysLike,
  keysNaming,
  PLATFORMS,
  replaceNames,
  settingsWithin,
  TRACK_ENDS,
  TRAIN_PLACES,
  type Setting,
} from "./references.js";
import { moveSettings } from "./rename.js";
import { extentOf } from "./series.js";
import { soundSurveyOf, trackAt, type Spot } from "./survey.js";
import { cutTrack, LEVEL_KEYS, SHORTEST_PART, SPEED_KEYS } from "./track-cut.js";

interface Parting extends Spot {
  readonly from: Metres;
  readonly to: Metres;
  /** The id of the part beyond the cut. */
  readonly high: string;
}

/** Those of the things whose `tracks` has this one. */
export function keysListing(data: unknown, patterns: readonly string[], track: string): KeyPath[] {
  return keysLike(data, patterns).filter((path) =>
    listAt(data, [...path, "tracks"]).some((name) => idOf(name) === track),
  );
}

function partPlaces(draft: Draft, { track, from, at, to, high }: Parting): void {
  for (const place of keysNaming(draft, [...TRAIN_PLACES, ...FIXED_PLACES], "track", track)) {
    const key = [...place, "at_m"];
    // A place without a chainage is the middle of its track.
    if (valueAt(draft, key) === undefined) setAt(draft, key, (from + to) / 2);
    const partAt = (path: KeyPath): string => ((numberAt(draft, path) ?? at) > at ? high : track);
    if (partAt(key) === high) setAt(draft, [...place, "track"], high);
    for (const { key: set } of settingsWithin(draft, key)) {
      const name = [...place, "track"].join(".");
      if (partAt(set) !== partAt(key)) setAt(draft, [...set.slice(0, -1), name], partAt(set));
    }
  }
  for (const path of keysNaming(draft, PLATFORMS, "track", track)) {
    const [start, end] = ["from_m", "to_m"].map((key) => numberAt(draft, [...path, key]) ?? at);
    if (start >= at) setAt(draft, [...path, "track"], high);
    else if (end > at)
      throw refusalAt(["spot"], `lies within ${keyName(path)}, which must be on one track`);
  }
}

/** `from_m` and `to_m` are of one track, so a thing that reaches over the cut becomes two. */
function partExtents(draft: Draft, { track, from, at, to, high }: Parting): void {
  for (const path of keysListing(draft, [...EXTENTS, ...COMPARED], track)) {
    const keys = copyOf(mappingAt(draft, path));
    const [start, end] = [numberAt(keys, ["from_m"]), numberAt(keys, ["to_m"])];
    if (start === undefined && end === undefined) append(draft, [...path, "tracks"], high);
    else if ((start ?? from) >= at) setAt(draft, [...path, "tracks"], [high]);
    else if ((end ?? to) > at) {
      // Each of the two would draw times of its own, and a variant would change only one.
      const drawn = isMapping(keys.from) || isMapping(keys.duration_s);
      if (drawn || path[0] === "compare" || settingsWithin(draft, path).length > 0)
        throw refusalAt(["spot"], `lies within ${keyName(path)}, which cannot be cut in two`);
      const home = path.slice(0, -1);
      const id = freeIdIn(draft, home, String(path.at(-1)));
      setAt(draft, [...path, "to_m"], at);
      setAt(draft, [...home, id], { ...keys, tracks: [high], from_m: at });
    }
  }
}

/** Whether a variant sets one value for the whole of a track. */
export function isUniform(data: unknown, { key, target }: Setting): boolean {
  const uniform = [...SPEED_KEYS, ...LEVEL_KEYS, "preferred_direction", "one_way"];
  return uniform.includes(target[target.length - 1]) && !Array.isArray(valueAt(data, key));
}

/** The object of a track, as `markers` and its id, of which a variant sets a key other than its place. */
export function objectSet({ target }: Setting): KeyPath | undefined {
  const isPlace = ["at_m", "every_m", "from_m", "to_m"].includes(target[5]);
  return target.length > 5 && !isPlace ? target.slice(3, 5) : undefined;
}

function unfollowed({ key }: Setting): Error {
  return refusal(null, `${keyName(key)} could not follow the split; change or remove it first`);
}

function partSettings(draft: Draft, { track, high }: Parting, settings: readonly Setting[]): void {
  for (const setting of settings) {
    const object = objectSet(setting);
    const below = setting.target.slice(3);
    const copy = (...keys: KeyPath): void => {
      const name = trackKey(high, ...keys).join(".");
      setAt(draft, [...setting.key.slice(0, -1), name], copyOf(valueAt(draft, setting.key)));
    };
    if (isUniform(draft, setting)) copy(...below);
    else if (!object) throw unfollowed(setting);
    else {
      const [onLow, onHigh] = [track, high].map((id) => valueAt(draft, trackKey(id, ...object)));
      if (valueAt(onLow, ["every_m"]) !== undefined || (onLow ?? onHigh) === undefined)
        throw unfollowed(setting);
      if (onLow === undefined)
        moveSettings(draft, trackKey(track, ...object), trackKey(high, ...object));
      else if (onHigh !== undefined) copy(...below);
    }
  }
}

/** Cuts a sound track, and leaves the two new ends open. Gives the id of the part beyond the cut. */
export function cutApart(draft: Draft, { track, at }: Spot, id?: string): string {
  const { from, to } = extentOf(draft, track);
  if (Math.min(at - from, to - at) <= SHORTEST_PART)
    throw refusalAt(["spot"], `is at an end of track "${track}"; choose a place within it`);
  const high = id ?? freeIdIn(draft, TRACKS, track);
  const parting = { track, from, at, to, high };
  const settings = settingsWithin(draft, trackKey(track));
  partPlaces(draft, parting);
  partExtents(draft, parting);
  const [first, second] = cutTrack(mappingAt(draft, trackKey(track)), at);
  update(draft, trackKey(track), first);
  setAt(draft, trackKey(high), second);
  replaceNames(draft, TRACK_ENDS, (end) => (end === `${track}.to` ? `${high}.to` : undefined));
  partSettings(draft, parting, settings);
  return high;
}

/** `id` is that of the part beyond the cut. */
export function splitTrack(draft: Draft, spot: Spot, id?: string): KeyPath {
  trackAt(soundSurveyOf(draft), spot);
  const high = cutApart(draft, spot, id);
  append(draft, ["network", "joints"], [`${spot.track}.to`, `${high}.from`]);
  return trackKey(high);
}

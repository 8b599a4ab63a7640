// Places, moves, removes and renames single things of a layout. The document may be broken.
import { refusal, refusalAt, type KeyPath } from "../../../kernel/faults.js";
import { rounded, type Metres } from "../../../kernel/units.js";
import { valueAt } from "../../schema/values.js";
import { trackKey } from "../../track-key.js";
import { idOf, numberAt, setAt, type Draft, type Mapping } from "./draft.js";
import { extentOf, singledOut, takenIds, type ObjectKind } from "./series.js";
import type { Spot } from "./survey.js";

export { remove } from "./remove.js";
export { rename } from "./rename.js";
export { singledOut, type ObjectKind };

function checkOn(draft: Draft, { track, at }: Spot, field: string): void {
  const { from, to } = extentOf(draft, track);
  if (!(at >= from && at <= to))
    throw refusalAt([field], `${at} m is off track "${track}", which runs from ${from} to ${to} m`);
}

export function placeObject(
  draft: Draft,
  kind: ObjectKind,
  id: string,
  spot: Spot,
  keys: Mapping = {},
): KeyPath {
  checkOn(draft, spot, "spot");
  if (id.trim() === "") throw refusalAt(["id"], "cannot be blank");
  if (takenIds(draft, spot.track, kind).has(id))
    throw refusalAt(["id"], `"${id}" is taken on track "${spot.track}"; choose another`);
  const path = trackKey(spot.track, kind, id);
  setAt(draft, path, { at_m: spot.at, ...keys });
  return path;
}

/** `id` may be that of a member of a series, which is then written out. */
export function moveObject(
  draft: Draft,
  track: string,
  kind: ObjectKind,
  id: string,
  at: Metres,
): void {
  checkOn(draft, { track, at }, "at_m");
  singledOut(draft, track, kind, id);
  setAt(draft, trackKey(track, kind, id, "at_m"), at);
}

/** Moves a platform along its track, and keeps its length. */
export function movePlatform(draft: Draft, station: string, platform: string, from: Metres): void {
  const path = ["network", "stations", station, "platforms", platform];
  const keys = valueAt(draft, path);
  const name = `platform "${platform}" of "${station}"`;
  if (keys === undefined) throw refusal(null, `There is no ${name}`);
  const track = idOf(valueAt(keys, ["track"]));
  const [start, end] = [numberAt(keys, ["from_m"]), numberAt(keys, ["to_m"])];
  if (track === undefined || start === undefined || end === undefined)
    throw refusal(null, `The ${name} lacks its track, from_m or to_m; mend it first`);
  const to = rounded(from + end - start, 6);
  checkOn(draft, { track, at: from }, "from_m");
  checkOn(draft, { track, at: to }, "to_m");
  setAt(draft, [...path, "from_m"], from);
  setAt(draft, [...path, "to_m"], to);
}

// Gives a sound track another chainage, which may run the other way. The railway stays the same.
import { rounded, type Metres } from "../../../kernel/units.js";
import { expand } from "../../compile/tracks.js";
import type { Profile, StepList } from "../../schema/values.js";
import { mappingAt, numberAt, type Mapping } from "./draft.js";
import { reversedLine } from "./map-line.js";
import { writtenOut } from "./series.js";
import { LEVEL_KEYS, plainest, SPEED_KEYS } from "./track-cut.js";

/** The new chainage is `sign` times the old, plus `offset`. */
export interface Move {
  readonly sign: 1 | -1;
  readonly offset: Metres;
}

export interface Extent {
  readonly from: Metres;
  readonly to: Metres;
}

export function moved({ sign, offset }: Move, at: Metres): Metres {
  return sign === 1 && offset === 0 ? at : rounded(sign * at + offset, 9);
}

export function extentOfKeys(keys: Mapping): Extent {
  return { from: numberAt(keys, ["from_m"]) ?? 0, to: Number(keys.to_m) };
}

/** `from_m` and `to_m` of something that covers this extent. */
export function movedExtent(move: Move, { from, to }: Extent): { from_m: Metres; to_m: Metres } {
  const [a, b] = [moved(move, from), moved(move, to)];
  return { from_m: Math.min(a, b), to_m: Math.max(a, b) };
}

/** The steps that hold on a track, the first of them from its start. */
export function stepsOn(profile: unknown, { from, to }: Extent): StepList {
  const written = (profile ?? 0) as Profile;
  if (typeof written === "number") return [[from, written]];
  const first = written.findLast(([start]) => start <= from)?.[1] ?? 0;
  return [[from, first], ...written.filter(([start]) => start > from && start < to)];
}

function mapEntries(entries: unknown, change: (keys: Mapping) => Mapping): Mapping {
  return Object.fromEntries(
    Object.entries(mappingAt(entries, [])).map(([id, keys]) => [id, change(mappingAt(keys, []))]),
  );
}

function movedProfile(key: string, profile: unknown, move: Move, extent: Extent): unknown {
  // Uphill becomes downhill, and a curve changes its hand.
  const factor = key === "gradient_permille" || key === "curve_radius_m" ? move.sign : 1;
  const steps = stepsOn(profile, extent).map(([start, value], i, all) => {
    const end = all.at(i + 1)?.[0] ?? extent.to;
    return [moved(move, move.sign > 0 ? start : end), factor * value + 0] as const;
  });
  return plainest(move.sign > 0 ? steps : steps.reverse(), Infinity);
}

function opposite(direction: unknown): unknown {
  return direction === "forward" ? "backward" : direction === "backward" ? "forward" : direction;
}

function turnedObject(key: string, keys: Mapping): Mapping {
  if (key === "crossings")
    return Object.fromEntries(
      Object.entries(keys).map(([name, value]) => [opposite(name), value]),
    ) as Mapping;
  if (key === "markers") return { ...keys, facing: opposite(keys.facing ?? "forward") };
  const offset = numberAt(keys, ["offset_m"]);
  return offset === undefined ? keys : { ...keys, offset_m: 0 - offset };
}

/** A series counts from the start of its track, so it is written out where that changes ends. */
function movedObjects(key: string, entries: unknown, move: Move, { from, to }: Extent): Mapping {
  const objects = Object.entries(mappingAt(entries, [])).flatMap(([id, value]) => {
    const keys = mappingAt(value, []);
    const [at_m, every_m] = [numberAt(keys, ["at_m"]), numberAt(keys, ["every_m"])];
    if (every_m !== undefined && move.sign > 0) return [[id, keys] as const];
    return expand(id, { at_m, every_m }, from, to).map(([name, at]) => {
      const object = writtenOut({ at: moved(move, at), keys });
      return [name, move.sign > 0 ? object : turnedObject(key, object)] as const;
    });
  });
  return Object.fromEntries(objects);
}

function movedKey(key: string, value: unknown, move: Move, extent: Extent): unknown {
  const turns = move.sign < 0;
  if (SPEED_KEYS.includes(key) || LEVEL_KEYS.includes(key))
    return movedProfile(key, value, move, extent);
  switch (key) {
    case "speed_profiles":
      return mapEntries(value, (keys) => movedKeys(keys, move, extent));
    case "tunnels":
      return mapEntries(value, (keys) => ({ ...keys, ...movedExtent(move, extentOfKeys(keys)) }));
    case "markers":
    case "balises":
    case "detectors":
    case "crossings":
      return movedObjects(key, value, move, extent);
    case "lon_lat":
    case "xy":
      return turns ? reversedLine(String(value)) : value;
    case "plan": {
      const { from_km, to_km, ...others } = mappingAt(value, []);
      return turns ? { ...others, from_km: to_km, to_km: from_km } : value;
    }
    default:
      return turns ? opposite(value) : value;
  }
}

function movedKeys(keys: Mapping, move: Move, extent: Extent): Mapping {
  const { speed_kmh, speed_backward_kmh } = keys;
  const swapped = move.sign < 0 &&
    speed_backward_kmh !== undefined && {
      speed_kmh: speed_backward_kmh,
      speed_backward_kmh: speed_kmh,
    };
  return Object.fromEntries(
    Object.entries({ ...keys, ...swapped }).map(([key, value]) => [
      key,
      movedKey(key, value, move, extent),
    ]),
  );
}

export function movedTrack(keys: Mapping, move: Move): Mapping {
  if (move.sign === 1 && move.offset === 0) return keys;
  const extent = extentOfKeys(keys);
  return { ...movedKeys(keys, move, extent), ...movedExtent(move, extent) };
}

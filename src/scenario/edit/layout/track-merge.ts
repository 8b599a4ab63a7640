// Puts the keys of two sound tracks together, where the second starts at the chainage at which the first ends.
import { cached } from "../../../kernel/cached.js";
import { rounded } from "../../../kernel/units.js";
import { tunnelResistance } from "../../../infrastructure/track-resistance.js";
import { expand } from "../../compile/tracks.js";
import { valueAt } from "../../schema/values.js";
import { freeId, mappingAt, numberAt, type Mapping } from "./draft.js";
import { joinedLine, MAP_KEYS } from "./map-line.js";
import { writtenOut } from "./series.js";
import { LEVEL_KEYS, plainest, SPEED_KEYS } from "./track-cut.js";
import { extentOfKeys, stepsOn, type Extent } from "./track-move.js";

type Pair<Item> = readonly [low: Item, high: Item];
type Entry = readonly [id: string, keys: Mapping];

function entriesOf(value: unknown): Entry[] {
  return Object.entries(mappingAt(value, [])).map(([id, keys]) => [id, mappingAt(keys, [])]);
}

/** The same text for mappings that differ only in the order of their keys, or in those left out. */
export function likeness(keys: Mapping, ...leftOut: string[]): string {
  const kept = Object.keys(keys).filter((key) => !leftOut.includes(key));
  return JSON.stringify(kept.sort().map((key) => [key, keys[key]]));
}

/** Why two tracks cannot be one. Undefined if they can. */
export function mergeObstacle([low, high]: Pair<Mapping>): string | undefined {
  const direction = ["one_way", "preferred_direction"].find((key) => low[key] !== high[key]);
  if (direction) return `they differ in ${direction}`;
  const map = MAP_KEYS.find((key) => key in low !== key in high);
  if (map) return `only one has ${map}`;
  const crossing = entriesOf(low.crossings).find(([id]) => valueAt(high.crossings, [id]));
  return crossing && `both have level crossing "${crossing[0]}"`;
}

function mergedProfile(profiles: readonly unknown[], extents: Pair<Extent>): unknown {
  const steps = profiles.flatMap((profile, i) => stepsOn(profile, extents[i]));
  return plainest(
    steps.filter(([, value], i) => i === 0 || value !== steps[i - 1][1]),
    Infinity,
  );
}

/** Track before the first step is level and straight, so a step that says so is not added. */
function mergedLevels(profiles: readonly unknown[], extents: Pair<Extent>): unknown {
  const merged = mergedProfile(profiles, extents);
  const first = numberAt(profiles[0], [0, 0]) ?? -Infinity;
  return Array.isArray(merged) && first > extents[0].from ? merged.slice(1) : merged;
}

function mergedSpeeds(parts: readonly Mapping[], extents: Pair<Extent>): Mapping {
  const given = SPEED_KEYS.filter((key) => parts.some((part) => key in part));
  return Object.fromEntries(
    given.map((key) => {
      const profiles = parts.map((part) => part[key] ?? part.speed_kmh);
      return [key, mergedProfile(profiles, extents)];
    }),
  );
}

/** Gives each entry an id of its own. The first to have an id keeps it. */
function withDistinctIds(entries: readonly Entry[], reserved: readonly string[] = []): Mapping {
  const [given, all] = [new Set(reserved), new Set([...reserved, ...entries.map(([id]) => id)])];
  return Object.fromEntries(
    entries.map(([wanted, keys]) => {
      const id = given.has(wanted) ? freeId(wanted, (each) => all.has(each)) : wanted;
      given.add(id);
      all.add(id);
      return [id, keys];
    }),
  );
}

/** A series stays one where the two tracks have all its members between them. Others are written out. */
function mergedObjects(parts: readonly unknown[], extents: Pair<Extent>): Mapping {
  const tagOf = (at: number, keys: Mapping): string =>
    `${rounded(at, 5)} ${likeness(keys, "at_m", "every_m")}`;
  const entries = parts.flatMap((part, i) =>
    entriesOf(part).map(([id, keys]) => {
      const [at_m, every_m] = [numberAt(keys, ["at_m"]), numberAt(keys, ["every_m"])];
      const members = expand(id, { at_m, every_m }, extents[i].from, extents[i].to);
      return { id, keys, every_m, members: members.map(([name, at]) => ({ name, at })) };
    }),
  );
  const loose = new Map<string, object[]>();
  for (const { keys, members } of entries)
    for (const member of members) cached(loose, tagOf(member.at, keys), () => []).push(member);
  const [inSeries, series, reserved] = [new Set(), new Map<string, object>(), [] as string[]];
  for (const entry of entries.filter(({ every_m }) => every_m !== undefined)) {
    const wanted = expand(entry.id, entry, extents[0].from, extents[1].to);
    const found = wanted.map(([, at]) => loose.get(tagOf(at, entry.keys)) ?? []);
    if (series.has(entry.id) || found.length === 0 || found.some((each) => each.length === 0))
      continue;
    for (const each of found) inSeries.add(each.shift());
    series.set(entry.id, entry);
    reserved.push(...wanted.map(([name]) => name));
  }
  const singles = entries.flatMap((entry) => [
    ...(series.get(entry.id) === entry ? [[entry.id, entry.keys] as const] : []),
    ...entry.members
      .filter((member) => !inSeries.has(member))
      .map(({ name, at }): Entry => [name, writtenOut({ at, keys: entry.keys })]),
  ]);
  return withDistinctIds(singles, reserved);
}

/** A tunnel acts on its own track only, and its resistance goes by its length unless it is given. */
function mergedTunnels(parts: readonly unknown[], extents: Pair<Extent>): Mapping {
  const border = extents[0].to;
  const tunnels: { id: string; from_m: number; to_m: number; value: number }[] = [];
  parts.forEach((part, i) => {
    for (const [id, keys] of entriesOf(part)) {
      const { from, to } = extentOfKeys(keys);
      const value = numberAt(keys, ["resistance_permille"]) ?? tunnelResistance(to - from);
      const [from_m, to_m] = i === 0 ? [from, Math.min(to, border)] : [Math.max(from, border), to];
      const before = tunnels.find((t) => t.id === id && t.to_m === from_m && t.value === value);
      if (before) before.to_m = to_m;
      else tunnels.push({ id, from_m, to_m, value });
    }
  });
  return withDistinctIds(
    tunnels.map(({ id, from_m, to_m, value }) => {
      const told = value !== tunnelResistance(to_m - from_m) && { resistance_permille: value };
      return [id, { from_m, to_m, ...told }];
    }),
  );
}

function mergedKey(key: string, tracks: Pair<Mapping>, extents: Pair<Extent>): unknown {
  const parts = tracks.map((track) => track[key]);
  if (SPEED_KEYS.includes(key)) return mergedSpeeds(tracks, extents)[key];
  if (LEVEL_KEYS.includes(key)) return mergedLevels(parts, extents);
  switch (key) {
    case "from_m":
      return parts[0];
    case "to_m":
      return parts[1];
    case "speed_profiles": {
      const ids = parts.flatMap((part) => entriesOf(part).map(([id]) => id));
      const speedsOf = (id: string): Mapping[] =>
        tracks.map((track) => mappingAt(valueAt(track, [key, id]) ?? track, []));
      return Object.fromEntries(ids.map((id) => [id, mergedSpeeds(speedsOf(id), extents)]));
    }
    case "tunnels":
      return mergedTunnels(parts, extents);
    case "markers":
    case "balises":
    case "detectors":
    case "crossings":
      return mergedObjects(parts, extents);
    case "lon_lat":
    case "xy":
      return joinedLine(String(parts[0]), String(parts[1]));
    case "plan": {
      const [low, high] = parts.map((part) => mappingAt(part, []));
      const plan = { row: low.row ?? high.row, from_km: low.from_km, to_km: high.to_km };
      return Object.fromEntries(Object.entries(plan).filter(([, value]) => value !== undefined));
    }
    default:
      return parts[0];
  }
}

export function mergedTrack(tracks: Pair<Mapping>): Mapping {
  const extents = [extentOfKeys(tracks[0]), extentOfKeys(tracks[1])] as const;
  return Object.fromEntries(
    Object.keys({ ...tracks[0], ...tracks[1] })
      .map((key) => [key, mergedKey(key, tracks, extents)] as const)
      .filter(([, value]) => value !== undefined),
  );
}

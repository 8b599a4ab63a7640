// Cuts the keys of a sound track in two. Both parts keep their chainage.
import { JUST_BEYOND, rounded, type Metres } from "../../../kernel/units.js";
import { tunnelResistance } from "../../../infrastructure/track-resistance.js";
import { expand } from "../../compile/tracks.js";
import type { Profile, StepList } from "../../schema/values.js";
import { copyOf, mappingAt, numberAt, type Mapping } from "./draft.js";
import { cutLine } from "./map-line.js";
import { writtenOut } from "./series.js";

export const SPEED_KEYS = ["speed_kmh", "speed_backward_kmh"];

/** The profiles that are 0 before their first step, and where they are left out. */
export const LEVEL_KEYS = ["gradient_permille", "curve_radius_m", "resistance_permille"];

/** What the two parts get of a key. A part that gets undefined lacks the key. */
type Parts = readonly [low: unknown, high: unknown];

interface Cut {
  readonly from: Metres;
  readonly at: Metres;
  readonly to: Metres;
}

/** One number where the steps have one value all along a track that starts at `from`. */
export function plainest(steps: StepList, from: Metres): Profile | undefined {
  if (steps.length === 0) return undefined;
  return steps.length === 1 && steps[0][0] <= from ? steps[0][1] : steps;
}

function cutProfile(profile: Profile, { from, at }: Cut): Parts {
  if (typeof profile === "number") return [profile, profile];
  const low = profile.filter(([start]) => start < at);
  const holding = profile.findLast(([start]) => start <= at);
  const later = profile.filter(([start]) => start > at);
  return [plainest(low, from), plainest(holding ? [[at, holding[1]], ...later] : later, at)];
}

/** Shares out the entries of a mapping. Each may become several. */
function cutEntries(
  entries: unknown,
  share: (id: string, keys: Mapping) => (readonly [string, unknown])[][],
): Parts {
  const shared = Object.entries(mappingAt(entries, [])).map(([id, keys]) =>
    share(id, mappingAt(keys, [])),
  );
  const [low, high] = [0, 1].map((part) => shared.flatMap((parts) => parts[part]));
  return [
    low.length > 0 ? Object.fromEntries(low) : undefined,
    high.length > 0 ? Object.fromEntries(high) : undefined,
  ];
}

/**
 * A series counts from the start of its track. So the first part keeps it, and the second does where
 * the cut falls on one of its members. Other members are written out.
 */
function cutObject(id: string, keys: Mapping, { from, at, to }: Cut): [string, unknown][][] {
  const every_m = numberAt(keys, ["every_m"]);
  const own: [string, unknown][] = [[id, keys]];
  if (every_m === undefined) return Number(keys.at_m) <= at ? [own, []] : [[], own];
  const before = expand(id, { every_m }, from, at).length;
  const rest = expand(id, { every_m }, from, to).slice(before);
  const written = rest.map(([name, place]): [string, unknown] => [
    name,
    writtenOut({ at: place, keys }),
  ]);
  const atCut = rest.filter(([, place]) => place <= at).length;
  const goesOn = rest.length > 1 && rest[0][1] === at;
  return [
    [...(before > 0 || rest.length === 0 ? own : []), ...written.slice(0, atCut)],
    goesOn ? [[id, copyOf(keys)]] : written.slice(atCut),
  ];
}

/** A tunnel's resistance goes by its length, so a short part is told that of the whole. */
function cutTunnel(id: string, keys: Mapping, { at }: Cut): [string, unknown][][] {
  const [from, to] = [Number(keys.from_m), Number(keys.to_m)];
  if (to <= at) return [[[id, keys]], []];
  if (from >= at) return [[], [[id, keys]]];
  const whole = tunnelResistance(to - from);
  return [
    [from, at],
    [at, to],
  ].map(([from_m, to_m]) => {
    const told = tunnelResistance(to_m - from_m) !== whole && !("resistance_permille" in keys);
    return [[id, { ...keys, from_m, to_m, ...(told && { resistance_permille: whole }) }]];
  });
}

function cutPlan(plan: Mapping, { from, at, to }: Cut): Parts {
  const [start, end] = [numberAt(plan, ["from_km"]), numberAt(plan, ["to_km"])];
  if (start === undefined && end === undefined) return [plan, { ...plan }];
  const first = start ?? (end ?? 0) - (to - from) / 1000;
  const last = end ?? first + (to - from) / 1000;
  const km = rounded(first + ((last - first) * (at - from)) / (to - from), 6);
  return [
    { ...plan, ...(end !== undefined && { to_km: km }) },
    { ...plan, ...(start !== undefined && { from_km: km }) },
  ];
}

function cutKey(key: string, value: unknown, cut: Cut): Parts {
  if (key === "from_m") return [value, cut.at];
  if (key === "to_m") return [cut.at, value];
  if (SPEED_KEYS.includes(key) || LEVEL_KEYS.includes(key))
    return cutProfile(value as Profile, cut);
  switch (key) {
    case "speed_profiles":
      return cutEntries(value, (id, keys) => cutKeys(keys, cut).map((part) => [[id, part]]));
    case "tunnels":
      return cutEntries(value, (id, keys) => cutTunnel(id, keys, cut));
    case "markers":
    case "balises":
    case "detectors":
    case "crossings":
      return cutEntries(value, (id, keys) => cutObject(id, keys, cut));
    case "lon_lat":
    case "xy":
      return cutLine(key, String(value), (cut.at - cut.from) / (cut.to - cut.from));
    case "plan":
      return cutPlan(mappingAt(value, []), cut);
    default:
      return [value, copyOf(value)];
  }
}

function cutKeys(keys: Mapping, cut: Cut): Mapping[] {
  const parts = Object.entries(keys).map(([key, value]) => [key, cutKey(key, value, cut)] as const);
  return [0, 1].map((part) =>
    Object.fromEntries(
      parts.flatMap(([key, both]) => (both[part] === undefined ? [] : [[key, both[part]]])),
    ),
  );
}

/** No part is shorter than this, the shortest track that a scenario may have. */
export const SHORTEST_PART: Metres = 10 * JUST_BEYOND;

export function cutTrack(keys: Mapping, at: Metres): [low: Mapping, high: Mapping] {
  const cut = { from: numberAt(keys, ["from_m"]) ?? 0, at, to: Number(keys.to_m) };
  const [low, high] = cutKeys(copyOf(keys), cut);
  return [low, { from_m: at, ...high }];
}

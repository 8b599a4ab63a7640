// Moves a thing along its track, by pointer or by key, and chooses the next one.
import { keyName, type KeyPath } from "../../kernel/faults.js";
import { clamp, rounded, type Metres } from "../../kernel/units.js";
import { thingsOn } from "../../figures/plan/places.js";
import type { Plan, PlanTrack } from "../../figures/plan/plan.js";
import type { Change } from "../../scenario/edit/document.js";
import { moveObject, movePlatform } from "../../scenario/edit/layout/objects.js";
import { valueAt } from "../../scenario/schema/values.js";
import { isOnTrack, kindOf, setProperty } from "../properties.js";
import type { Bench } from "./bench.js";

export interface Movable {
  readonly key: KeyPath;
  readonly name: string;
  readonly track: PlanTrack;
  /** Its chainage, or where it starts. */
  readonly at: Metres;
  readonly length: Metres;
}

export function movableOf({ plan, data }: Bench, key: KeyPath): Movable | undefined {
  const kind = kindOf(key);
  const thing = plan && thingsOn(plan).get(keyName(key));
  if (!thing || !(isOnTrack(kind) || kind === "platforms" || kind === "crossings"))
    return undefined;
  const [name, from, to] = thing.zones[0];
  const track = plan.tracks.find((each) => each.name === name);
  // The plan may be a moment behind the document.
  const written = valueAt(data, [...key, kind === "platforms" ? "from_m" : "at_m"]);
  return (
    track && {
      ...thing,
      track,
      at: typeof written === "number" ? written : from,
      length: to - from,
    }
  );
}

export function keptOnTrack({ track, length }: Movable, at: Metres): Metres {
  return clamp(rounded(at), track.from, track.to - length);
}

export function moveTo({ key }: Movable, at: Metres): Change {
  const [kind, home, id] = [kindOf(key), String(key[2]), String(key[4])];
  return (draft) => {
    if (isOnTrack(kind)) moveObject(draft, home, kind, id, at);
    else if (kind === "platforms") movePlatform(draft, home, id, at);
    else setProperty(draft, key, "at_m", at);
  };
}

/** The plan with the thing in its new place, to be shown until the engine has made the true one. */
export function planWith(plan: Plan, { key, track, length }: Movable, at: Metres): Plan {
  const kind = kindOf(key);
  const moved = <Thing extends { id: string }>(
    own: string,
    things: readonly Thing[],
  ): readonly Thing[] =>
    own === kind ? things.map((thing) => (thing.id === key[4] ? { ...thing, at } : thing)) : things;
  const changed: PlanTrack = {
    ...track,
    markers: moved("markers", track.markers),
    balises: moved("balises", track.balises),
    detectors: moved("detectors", track.detectors),
    crossings: moved("crossings", track.crossings),
    platforms: track.platforms.map((each) =>
      kind === "platforms" && each.station === key[2] && each.id === key[4]
        ? { ...each, from: at, to: at + length }
        : each,
    ),
  };
  return {
    ...plan,
    tracks: plan.tracks.map((each) => (each.name === track.name ? changed : each)),
  };
}

/** Moves what is chosen, or else the spot, to the right on the schematic. Returns whether there was either. */
export function nudge(bench: Bench, metres: Metres): boolean {
  const thing = movableOf(bench, bench.chosen);
  const { spot } = bench;
  const track = thing?.track ?? bench.plan?.tracks.find(({ name }) => name === spot?.track);
  if (!track) return false;
  const by = track.km[1] < track.km[0] ? -metres : metres;
  if (thing)
    bench.change(`Move ${thing.name}`, moveTo(thing, keptOnTrack(thing, thing.at + by)), true);
  else if (spot)
    bench.choose(bench.chosen, { ...spot, at: clamp(spot.at + by, track.from, track.to) });
  return true;
}

/** Chooses the thing after the chosen one, or before it. Each track is followed by what lies along it. */
export function chooseNext(bench: Bench, step: 1 | -1): void {
  const { plan, thing } = bench;
  if (!plan) return;
  const ranks = new Map(plan.tracks.map(({ name }, i) => [name, i]));
  const things = [...thingsOn(plan).values()]
    .filter(({ key }) => kindOf(key) !== "stations")
    .sort(
      ({ zones: [a] }, { zones: [b] }) =>
        (ranks.get(a[0]) ?? 0) - (ranks.get(b[0]) ?? 0) || a[1] - b[1],
    );
  const next = things.at(
    (thing ? things.indexOf(thing) + step : Math.min(step, 0)) % things.length,
  );
  if (!next) return;
  const [track, from, to] = next.zones[0];
  bench.choose(next.key, { track, at: Math.round((from + to) / 2) });
}

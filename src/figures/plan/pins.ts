// Finds on a track plan the thing that each fault of a scenario is about.
import { keyName, type Problem } from "../../kernel/faults.js";
import { valueAt } from "../../scenario/schema/values.js";
import { thingsOn, type PinnedFault, type PlanThing } from "./places.js";
import { trackKey } from "../../scenario/track-key.js";
import { zonesOfSection, type Plan, type PlanZone } from "./plan.js";

/** The innermost thing that holds a key. */
function thingAt(plan: Plan, key: string): PlanThing | undefined {
  const things = thingsOn(plan);
  const ends = [...key.matchAll(/[.[]|$/g)].map(({ index }) => index).reverse();
  return ends.map((end) => things.get(key.slice(0, end))).find((thing) => thing);
}

/** The place of a train's path, or the track end of a joint or a buffer stop, that a key names. */
function placeNamed(plan: Plan, key: string, data: unknown): PlanThing | undefined {
  const things = thingsOn(plan);
  const [, train = "", index = ""] = /^trains\.(.*)\.path\[(\d+)\]/s.exec(key) ?? [];
  const place = ["trains", train, "path", Number(index)];
  const [track, at, station] = ["track", "at_m", "station"].map((k) =>
    valueAt(data, [...place, k]),
  );
  const home = things.get(
    typeof station === "string" ? `network.stations.${station}` : `network.tracks.${String(track)}`,
  );
  if (home) {
    const zones: PlanZone[] =
      typeof at === "number" ? [[home.zones[0][0], at, at]] : [...home.zones];
    return { key: ["trains", train], name: `Train ${train}`, zones };
  }
  const [, list = "", entry = ""] = /^network\.(joints|buffer_stops)\[(\d+)\]/.exec(key) ?? [];
  return [valueAt(data, ["network", list, Number(entry)])].flat().flatMap((end) => {
    const [, name = "", side] = /^(.*)\.(from|to)$/s.exec(String(end)) ?? [];
    const thing = things.get(keyName(trackKey(name)));
    const at = thing?.zones[0][side === "to" ? 2 : 1] ?? 0;
    return thing ? { ...thing, zones: [[name, at, at] as const] } : [];
  })[0];
}

/** What a fault is about. Some name a marker or a section only in their message. */
function thingOfFault(plan: Plan, { key, message }: Problem, data: unknown): PlanThing | undefined {
  const thing = thingAt(plan, key) ?? placeNamed(plan, key, data);
  const track = plan.tracks.find(({ name }) => key === keyName(trackKey(name, "markers")));
  const marker = track?.markers.find(({ id }) => message.includes(` ${track.name}.${id} `));
  if (track && marker) return thingAt(plan, keyName(trackKey(track.name, "markers", marker.id)));
  const section = plan.sections.findIndex(([name]) => message.startsWith(`section ${name} `));
  return thing && section >= 0
    ? { ...thing, zones: [...thing.zones, ...zonesOfSection(plan, section)] }
    : thing;
}

/** So many faults are looked for on the plan. */
const MOST_PINNED = 500;

export function pinned(
  plan: Plan,
  data: unknown,
  { errors, warnings }: Record<"errors" | "warnings", readonly Problem[]>,
): PinnedFault[] {
  return [...errors, ...warnings].map((problem, i) => ({
    ...problem,
    severity: i < errors.length ? "error" : "warning",
    thing: i < MOST_PINNED ? thingOfFault(plan, problem, data) : undefined,
  }));
}

// The things on a track plan by their keys in the scenario, and the marks of their faults.
import { cached } from "../../kernel/cached.js";
import { keyName, type KeyPath, type Problem } from "../../kernel/faults.js";
import { COLOUR } from "../figure.js";
import { platformKey, trackKey, type Mark, type Plan, type PlanZone } from "./plan.js";

export interface PlanThing {
  readonly key: KeyPath;
  /** As "Marker exit on main". */
  readonly name: string;
  readonly zones: readonly PlanZone[];
}

const OBJECTS = [
  ["markers", "Marker"],
  ["detectors", "Detector"],
  ["balises", "Balise group"],
  ["crossings", "Level crossing"],
] as const;

const known = new WeakMap<Plan, ReadonlyMap<string, PlanThing>>();

/** All that a plan shows, by the name of its key. */
export function thingsOn(plan: Plan): ReadonlyMap<string, PlanThing> {
  return cached(known, plan, () => {
    const things = new Map<string, PlanThing>();
    const add = (key: KeyPath, name: string, zone: PlanZone): void => {
      const zones = [...(things.get(keyName(key))?.zones ?? []), zone];
      things.set(keyName(key), { key, name, zones });
    };
    for (const track of plan.tracks) {
      const { name } = track;
      add(trackKey(name), `Track ${name}`, [name, track.from, track.to]);
      for (const platform of track.platforms) {
        const { station, id, from, to } = platform;
        add(["network", "stations", station], `Station ${station}`, [name, from, to]);
        add(platformKey(platform), `Platform ${id} of ${station}`, [name, from, to]);
      }
      for (const [kind, what] of OBJECTS)
        for (const { id, at } of track[kind])
          add(trackKey(name, kind, id), `${what} ${id} on ${name}`, [name, at, at]);
    }
    for (const { id, kind, track, at } of plan.junctions)
      add(["network", kind, id], `${kind === "switches" ? "Switch" : "Diamond"} ${id}`, [
        track,
        at,
        at,
      ]);
    return things;
  });
}

export interface PinnedFault extends Problem {
  readonly severity: "error" | "warning";
  readonly thing: PlanThing | undefined;
}

/** Each pin has the number of its fault in the list. */
export function faultMarks(faults: readonly PinnedFault[]): Mark[] {
  return faults
    .flatMap(({ severity, thing, key, message }, i): Mark[] => {
      if (!thing) return [];
      const [colour, legend] =
        severity === "error" ? [COLOUR.red, "Error"] : ["#b87800", "Warning"];
      const [track, from, to] = thing.zones[0];
      const middle = (from + to) / 2;
      return [
        {
          zones: [[track, middle, middle]],
          pen: { colour, symbol: severity === "error" ? "circle" : "diamond", size: 7 },
          ...{ beside: -11, legend, label: String(i + 1), key: thing.key },
          tip: `${key}\n${message}`,
        },
        { zones: thing.zones, pen: { colour, width: 10, opacity: 0.3 } },
      ];
    })
    .reverse();
}

// The things on a track plan by their keys in the scenario, and the marks of their faults.
import { groups } from "d3-array";
import { cached } from "../../kernel/cached.js";
import { keyName, type KeyPath, type Problem } from "../../kernel/faults.js";
import { COLOUR } from "../figure.js";
import { trackKey } from "../../scenario/track-key.js";
import { platformKey, type Mark, type Plan, type PlanZone } from "./plan.js";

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

/** Each pin has the number of its fault in the list. Faults at one place share the pin of the first. */
export function faultMarks(faults: readonly PinnedFault[]): Mark[] {
  const placed = faults.flatMap(({ thing, ...fault }, i) => {
    if (!thing) return [];
    const [track, from, to] = thing.zones[0];
    const pin: PlanZone = [track, (from + to) / 2, (from + to) / 2];
    return { ...fault, thing, pin, number: i + 1 };
  });
  return groups(placed, ({ pin }) => pin.join())
    .flatMap(([, own]): Mark[] => {
      const [{ severity, thing, key, message, pin, number }, ...others] = own;
      const [colour, legend] =
        severity === "error" ? [COLOUR.red, "Error"] : ["#b87800", "Warning"];
      const more = others.length > 0 ? `\nand ${others.length} more here` : "";
      return [
        {
          zones: [pin],
          pen: { colour, symbol: severity === "error" ? "circle" : "diamond", size: 7 },
          ...{ beside: -11, legend, label: `${number}${more && "+"}`, key: thing.key },
          tip: `${key}\n${message}${more}`,
        },
        {
          zones: own.flatMap((each) => each.thing.zones),
          pen: { colour, width: 10, opacity: 0.3 },
        },
      ];
    })
    .reverse();
}

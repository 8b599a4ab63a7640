import { expect, test } from "vitest";
import { Copier } from "../../src/kernel/copier.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { FORK_RULES } from "../../src/simulation/fork.js";
import { Simulation } from "../../src/simulation/simulation.js";
import { junction, via } from "../support/layouts.js";
import { scenario } from "../support/scenarios.js";

function membersOf(thing: object): unknown[] {
  if (thing instanceof Map) return [...thing].flat();
  return thing instanceof Set ? [...thing] : ArrayBuffer.isView(thing) ? [] : Object.values(thing);
}

// A class that is missing from the list would let a fork change the run that it came from.
test.each(["fixed", "hybrid", "moving"])(
  "under %s separation, a fork reaches nothing that it has a copy of",
  (separation) => {
    const repeat = { every_s: 100, count: 3 };
    const { setup } = scenarioFrom(
      scenario({
        network: junction(),
        unit: { integrity: true },
        signalling: { separation },
        dispatching: { ways: "live" },
        trains: { a: via("main", { repeat }), b: via("branch", { repeat }) },
        disruptions: {
          hole: { kind: "radio_hole", tracks: ["branch"], from: 50, to: 200 },
          counter: { kind: "detection_failure", track: "trunk", at_m: 6000, from: 100, to: 500 },
        },
      }),
    );
    const simulation = new Simulation(setup, {});
    for (const time of [20, 150, 400]) {
      simulation.runUntil(time);
      const copier = new Copier(FORK_RULES);
      const reached = new Set<object>([copier.all(simulation)]);
      for (const thing of reached)
        for (const member of membersOf(thing))
          if (typeof member === "object" && member !== null) reached.add(member);
      const originals = [...reached].filter(
        (thing) => !Array.isArray(thing) && (copier.copies.get(thing) ?? thing) !== thing,
      );

      expect(reached.size).toBeGreaterThan(100);
      expect(originals.map(({ constructor }) => constructor.name)).toEqual([]);
    }
  },
);

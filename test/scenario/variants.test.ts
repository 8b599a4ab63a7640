import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { nowhere } from "../../src/kernel/faults.js";
import { withOverrides, type Override } from "../../src/node/files/scenario-file.js";
import { trackOf } from "../../src/scenario/edit/document.js";
import { checkScenario, editedScenario, scenarioFrom } from "../../src/scenario/scenario.js";
import { nominal } from "../../src/studies/solo-runs.js";
import { at, scenario, track, train } from "../support/scenarios.js";

// The danger point of marker A lies beyond the switch, which the network is warned of.
const SOUND = scenario({
  description: "A junction",
  network: {
    tracks: {
      line: track(0, 10_000, { markers: { A: { at_m: 9990, danger_point_m: 50 } } }),
      main: track(0, 1000),
      branch: track(0, 1000),
    },
    switches: { w: { toe: "line.to", normal: "main.from", reverse: "branch.from" } },
  },
  trains: { t: train([0, 5000]), u: { ...train([0, 5000]), depart: 600 } },
});

const changed = (changes: Override[]) => withOverrides({ data: SOUND, locate: nowhere }, changes);

describe("a variant", () => {
  const base = scenarioFrom(SOUND);

  test("takes over an unchanged network, with its warnings", () => {
    const variant = editedScenario(base, (draft) => (draft.trains.t.depart = 60));
    expect(variant.setup.services[0].depart).toBe(60);
    expect(variant.infrastructure).toBe(base.infrastructure);
    expect(variant.spec.trains.get("u")).toBe(base.spec.trains.get("u"));
    expect(variant.warnings().map(({ key }) => key)).toContain("network.tracks.line.markers");
    expect(variant.warnings()).toEqual(base.warnings());
  });

  test("has only its changed track validated again", () => {
    const variant = editedScenario(base, (draft) => (trackOf(draft, "main").to_m = 2000));
    expect(variant.infrastructure.tracks.get("main").to).toBe(2000);
    expect(variant.spec.network.tracks.get("line")).toBe(base.spec.network.tracks.get("line"));
  });

  test("must pass the schema", () => {
    expect(() => editedScenario(base, (draft) => (draft.trains.t.speed_kmh = -1))).toThrow(
      "trains.t.speed_kmh: must be at least 0, found -1",
    );
  });

  test("gets the verdict that its document gets alone", () => {
    const change = fc.constantFrom<Override[]>(
      ["description", null],
      ["network", null],
      ["network.tracks", {}],
      ["network.tracks.branch", null],
      ["network.tracks.main.to_m", 500],
      ["network.tracks.__proto__", track(0, 100)],
      ["network.switches", null],
      ["network.turnout_penalty_m", 5],
      ["network.trakcs", 1],
      ["stock.unit.length_m", "long"],
      ["stock.unit.length_m", 50],
      ["trains", null],
      ["trains.t", null],
      ["trains.constructor", train([0, 100])],
      ["signalling.system", "lineside"],
      ["signalling", null],
    );
    const outcome = ({ errors, warnings, scenario: made }: ReturnType<typeof checkScenario>) => [
      errors,
      warnings,
      made?.spec,
      made && [...made.spec.trains.keys(), ...made.infrastructure.tracks.keys()],
    ];
    fc.assert(
      fc.property(fc.array(change, { maxLength: 3 }), (changes) => {
        const source = changed(changes);
        expect(outcome(checkScenario(source, base))).toEqual(outcome(checkScenario(source)));
      }),
      { numRuns: 300 },
    );
  });

  test("without luck has a document that says so, and keeps a stop that only a drawn dwell made", () => {
    const drawn = { distribution: "uniform", min: 1, max: 3 };
    const { data } = changed([
      ["signalling.times_s.radio", drawn],
      ["trains.t.entry_delay_s", drawn],
      [
        "trains.t.path",
        [at("line", 0), { ...at("line", 2000), extra_dwell_s: drawn }, at("line", 5000)],
      ],
    ]);
    const lucky = scenarioFrom(data);
    const { source, spec, setup } = nominal(lucky);
    expect(scenarioFrom(source.data).spec).toEqual(spec);
    expect(spec.signalling.times_s.radio).toBeCloseTo(2);
    expect(spec.trains.get("t").entry_delay_s).toBeUndefined();
    expect(spec.trains.get("t").path[1].extra_dwell_s).toBe(0);
    expect(setup.services[0].pattern.stops).toEqual(lucky.setup.services[0].pattern.stops);
  });
});

describe("a verdict carries the network", () => {
  test.each<Override>([
    ["trains.t.path[1].track", "nowhere"],
    ["trains", "none"],
    ["stock.unit.length_m", -1],
    ["stock", null],
    ["signalling.system", "semaphores"],
    ["format", "etcsim/2"],
  ])("although %s is %j", (key, value) => {
    const { scenario: made, infrastructure } = checkScenario(changed([[key, value]]));
    expect(made).toBeUndefined();
    expect([...infrastructure.tracks.keys()]).toEqual(["line", "main", "branch"]);
    expect(infrastructure.network.junctions.map(({ name }) => name)).toEqual(["w"]);
  });

  test("without a track that is itself wrong", () => {
    const { infrastructure } = checkScenario(changed([["network.tracks.main.to_m", "far"]]));
    expect([...infrastructure.tracks.keys()]).toEqual(["line", "branch"]);
  });

  test("unless it has no track at all", () => {
    expect(checkScenario(changed([["network", 5]])).infrastructure).toBeUndefined();
  });
});

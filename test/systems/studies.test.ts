import { describe, expect, test } from "vitest";
import {
  capacity,
  compress,
  intervals,
  optimise,
  remedies,
  stops,
  sweep,
} from "../../src/index.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { proposalOf } from "../../src/workbench/engine/proposals.js";
import { STEADY_CONFIDENCE } from "../support/limits.js";
import { completed, near } from "../support/runs.js";
import { at, kmh, train } from "../support/scenarios.js";
import { over, provedHeadway, station, through, under, type Keys } from "./railways.js";

const LINESIDE = { system: "lineside" };

describe("intervals", () => {
  /** The interval, after a joint run 1 s to either side of it has borne it out. */
  function proved(data: ReturnType<typeof under>, kind: string, meet: Keys) {
    const row = intervals(data).intervals.find(
      (row) => row.kind === kind && row.first === "one" && row.second === "two",
    )!;
    const { one, two } = data.trains;
    const dispatching = { orders: { 1: { ...meet, trains: ["one", "two"] } } };
    const hindrances = (gap: number) => {
      const trains = { one: { ...one, depart: 1000 }, two: { ...two, depart: 1000 + gap } };
      return completed({ ...data, trains, dispatching }).train("two").hindrances;
    };
    expect(hindrances(row.start_gap_s + 1)).toBe(0);
    expect(hindrances(row.start_gap_s - 1)).toBeGreaterThan(0);
    return row;
  }
  const parts = (...[t1, t2_s, t3_s, t4]: number[]) => ({
    t1_s: near(t1, 0.01),
    t2_s,
    t3_s,
    t4_s: near(t4, 0.01),
  });
  const stopping = over(at("main", 4500, { stop_s: 600 }));

  // The rear clears 4650 m 350 m after the start. From the distant signal at 2800 m the second
  // train runs for 65 s and brakes for 40 s, and it must see that signal 12 s before.
  test.each(["lineside", "etcs-stop"])("under %s t4 runs from sighting the distant", (system) => {
    const trains = { one: stopping, two: stopping };
    const row = proved(
      under({ system }, { network: station(), trains }),
      "PIPOV",
      at("west", 3950),
    );
    expect(row).toMatchObject(parts(2 * Math.sqrt(350), 3, 6, 12 + 65 + 40));
  });

  test("under Level 1 it runs from the last group that is in time", () => {
    const trains = { one: stopping, two: stopping };
    const signalling = { system: "etcs-l1", infill: { balises_m: [1500] } };
    const data = under(signalling, { network: station(), trains });
    const [{ arrive_s }] = completed({ ...data, trains: { stopping } }).train().stops;
    const row = proved(data, "PIPOV", at("west", 3950));
    expect(row).toMatchObject({ t3_s: 7.5, t4_s: near(arrive_s - 2300 / 20, 0.01) });
  });

  test("a standing train leaves the sighting time after its signal clears", () => {
    const leaves = (track: string) => train([at(track, 4500), at("east", 6000)]);
    const trains = { one: train([at("main", 4500), at("east", 9000)]), two: leaves("loop") };
    const row = proved(under(LINESIDE, { network: station(), trains }), "PIPO", at("east", 4750));
    // The rear clears 7100 m after 40 s and a further 2400 m. Switch 2 must move.
    expect(row).toMatchObject(parts(40 + 2400 / 20, 3, 12, 12));
  });

  describe("entry on sight", () => {
    // Short blocks, so that the line before the station does not bind.
    const { tracks, ...rest } = station();
    const markers = { block: { every_m: 200, danger_point_m: 100 } };
    const network = { ...rest, tracks: { ...tracks, west: { ...tracks.west, markers } } };
    const two = over(at("main", 4280, { stop_s: 1200, on_sight: true }));
    const data = (system: string) => under({ system }, { network, trains: { one: stopping, two } });

    test("waits for the first train to draw up, and for no release", () => {
      // The first is 10 m from its stop when its rear is 10 m beyond that of the second.
      const v = kmh(30);
      const braking = (20 ** 2 - v ** 2) / (2 * 0.5);
      const t4 = 12 + (1000 - braking) / 20 + (480 - v ** 2) / v + 40;
      const row = proved(data("lineside"), "PIPV", at("west", 3950));
      expect(row).toMatchObject(parts(-2 * Math.sqrt(10), 0, 6, t4));
    });

    test("has the same headway as interval", () => {
      const row = proved(data("etcs-l2"), "PIPV", at("west", 3950));
      expect(provedHeadway(data("etcs-l2"), "one", "two")).toEqual(near(row.start_gap_s, 0.002));
    });
  });
});

describe("capacity", () => {
  const pair = { a: through({ repeat: { every_s: 600, count: 2 } }) };

  test.each(["lineside", "etcs-stop"])("under %s shorter blocks are more signals", (system) => {
    const study = capacity(under({ system }, { trains: pair }), { blockM: [1000] });
    expect(study.baseline.headway_s).toEqual(near(21 + (1000 + 2300) / 20, 0.001));
    expect(study.variants[0].headway_s).toEqual(near(21 + (1000 + 1300) / 20, 0.001));
    expect(study.moving_block.headway_s).toBe(
      capacity(under({}, { trains: pair }), { blockM: [] }).moving_block.headway_s,
    );
    expect(study.notes.join()).toMatch(/extra markers there are signals.*that of Level 2/);
  });

  test("a note says where the signals now stand too close for a train's brakes", () => {
    const data = under({ ...LINESIDE, distant_m: "previous" }, { trains: pair });
    const { notes } = capacity(data, { blockM: [1000, 250] });

    // From 20 m/s at 0.5 m/s².
    expect(notes.filter((note) => note.includes("warned in time"))).toEqual([
      expect.stringMatching(/^With blocks of 250 m: trains.a: needs 400 m .* only 250 m before/),
    ]);
  });

  test("under Level 1 each brings its group", () => {
    const data = under({ system: "etcs-l1" }, { trains: pair, odometry: STEADY_CONFIDENCE });
    const [variant] = capacity(data, { blockM: [1000] }).variants;
    expect(variant.headway_s).toEqual(near(10.5 + (1000 + 1300) / 20, 0.01));
  });

  test("the what-if panel splits blocks with signals too", () => {
    const given = scenarioFrom(under(LINESIDE, { trains: pair }));
    const { after } = proposalOf(given, { kind: "blocks", amount: 1000 });
    expect(after.figures.headway_s).toEqual(near(21 + 2300 / 20, 0.001));
  });

  // The indication limit lies 644 m before the marker, so only the last two reach it.
  test.each([
    [{}, false],
    [{ balises_m: [700] }, false],
    [{ loop_m: 500 }, false],
    [{ loop_m: 800 }, true],
    [{ radio_m: 2000 }, true],
  ])(
    "under Level 1 with the infill %j, doubt costs what a train without it saves",
    (infill, costs) => {
      const baseline = (fixed_m: number) => {
        const signalling = { system: "etcs-l1", infill, national_values: { q_nvlocacc_m: 0 } };
        const odometry = { ...STEADY_CONFIDENCE, fixed_m };
        return capacity(under(signalling, { trains: pair, odometry }), { blockM: [] }).baseline;
      };
      const { headway_s, position_doubt_s } = baseline(42);
      expect(position_doubt_s).toEqual(near(headway_s - baseline(0).headway_s, 0.01));
      expect(position_doubt_s > 0).toBe(costs);
    },
  );

  test("compress takes the blocking times of the signals", () => {
    expect(compress(under(LINESIDE, { trains: pair })).occupancy_s).toEqual(near(2 * 186, 0.001));
  });

  test("reports and optimise need Level 2", () => {
    const data = under(LINESIDE, { trains: pair });
    const refusal = /needs etcs-l2 for every train all the way, found lineside/;
    expect(() => capacity(data, { detection: "reports" })).toThrow(refusal);
    expect(() => optimise(data, { markers: 1 })).toThrow(refusal);
  });
});

describe("stops", () => {
  const settings = { at: "line.block-2", runs: 1 };
  const driver = { style: "inattentive" };

  test("at a signal the gap is the driver's aim, and a warning says so", () => {
    const study = stops(under(LINESIDE), settings);
    expect(study).toMatchObject({ gap_m: { mean: 10 }, last_balise_m: null });
    expect(study.warnings).toEqual([expect.stringMatching(/no braking curve .*\(lineside\)/)]);
  });

  test("a driver who misses it halts a braking distance beyond", () => {
    const study = stops(under(LINESIDE, { driver }), settings);
    expect(study).toMatchObject({ gap_m: { mean: near(-400, 0.01) }, trips: 0, warnings: [] });
  });

  test("of the remedies only an overlap helps under ETCS STOP", () => {
    // The tripped train runs 260 m.
    const data = under({ system: "etcs-stop" }, { driver });
    const study = remedies(data, { ...settings, overlapM: [300] });
    expect(study.remedies.map((row) => [row.remedy, row.gain_m, row.pass_svl.probability])).toEqual(
      [
        ["none", 0, 1],
        ["m_nvebcl", 0, 1],
        ["overlap_m", 0, 0],
        ["release_speed_kmh", 0, 1],
      ],
    );
    expect(study.warnings.join()).toMatch(/no remedy changes the gap/);
  });

  test("a fixed order among the other trains plays no part", () => {
    const dispatching = { orders: { 1: { ...at("line", 100), trains: ["a", "b"] } } };
    const data = under(LINESIDE, { trains: { a: through(), b: through() }, dispatching });
    expect(stops(data, settings).gap_m.mean).toBe(10);
  });
});

test("a sweep varies the system", async () => {
  const headways: unknown[] = [];
  await sweep(under({}, { odometry: STEADY_CONFIDENCE }), {
    study: "headway",
    vary: { "signalling.system": ["lineside", "etcs-l1"] },
    workers: 1,
    onResult: (row) => headways.push(row.headway_s),
  });
  expect(headways).toEqual([near(21 + 3300 / 20, 0.01), near(10.5 + 4300 / 20, 0.01)]);
});

// Capacity on the layouts that are no plain line: double track, a flat junction, a terminus, a network.
import { describe, expect, test } from "vitest";
import { capacity, check, compare, compress, headway, optimise, run } from "../../../src/index.js";
import { readScenario } from "../../../src/node/files/scenario-file.js";
import { networkScenario } from "../../../src/scenario/generate/network.js";
import { scenarioFrom, scenarioOf } from "../../../src/scenario/scenario.js";
import { runCompressed } from "../../../src/studies/capacity/joint-check.js";
import { compressGroups, trafficOf } from "../../../src/studies/capacity/traffic.js";
import { headwayOf } from "../../../src/workbench/engine/headway.js";
import { station } from "../../support/layouts.js";
import { near } from "../../support/runs.js";
import { at, example, kmh, line, scenario, track, train } from "../../support/scenarios.js";

const PARTS = "approach block train_length position_doubt system dwell running_difference";
const sumOfParts = (row) => PARTS.split(" ").reduce((sum, part) => sum + row[`${part}_s`], 0);

const hindered = (data, set = {}) =>
  run(data, { set: { "odometry.error": "none", ...set } }).trains.filter(
    (row) => row.hindrances > 0,
  );

function compressedRun(given) {
  const traffic = trafficOf(given, "indication");
  return runCompressed(traffic, compressGroups(traffic));
}

describe("a double track", () => {
  const FILE = example("double-track");

  test("has the headway at which a joint run hinders no train on one track", () => {
    const { baseline, variants } = capacity(FILE, { blockM: [500] });
    const following = (every_s) => hindered(FILE, { "trains.up.repeat": { every_s, count: 2 } });

    expect([121.5, 121.7].map((every_s) => following(every_s).length)).toEqual([1, 0]);
    expect(baseline).toMatchObject({
      headway_s: near(121.6, 0.1),
      trains_per_hour: near(3600 / 121.6, 0.05),
      network_trains_per_hour: near((2 * 3600) / 121.6, 0.05),
    });
    expect(sumOfParts(baseline)).toEqual(near(baseline.headway_s, 0.01));
    // Blocks are 1500 m shorter, at 160 km/h.
    expect(variants[0].headway_s).toEqual(near(baseline.headway_s - 1500 / kmh(160), 0.01));
  });

  test("has it in compare and in the what-if panel too", () => {
    const panel = headwayOf(scenarioOf(readScenario(FILE)), "indication");
    const [variant] = compare(FILE, { systems: ["etcs-l2"] }).variants;

    expect([panel.figures.headway_s, variant.headway_s]).toEqual([
      near(121.6, 0.1),
      near(121.6, 0.1),
    ]);
  });

  test("needs as many markers on each track as one track alone", () => {
    const settings = { headwayS: 90, gridM: 250 };
    const both = optimise(FILE, settings);
    const { markers } = optimise(FILE, { ...settings, set: { "trains.down": null } });

    expect(markers.length).toBeGreaterThan(0);
    for (const name of ["up", "down"])
      expect(both.markers.filter(({ track }) => track === name)).toHaveLength(markers.length);
    expect(both).toMatchObject({ reached: true, confirmation: { hindered_trains: 0 } });
    expect(both.headway_s).toBeLessThanOrEqual(90);
  });

  test("ranks first the track on which shorter blocks save most", () => {
    const set = { "network.tracks.down.markers.b.every_m": 4000 };
    const { line_sections, variants } = capacity(FILE, { blockM: [1000], set });

    // The blocks of "down" get 3000 m shorter, and those of "up" 1000 m.
    expect(line_sections).toMatchObject([
      { from: "down 0 m", to: "down 20000 m", block_m: 1000, saved_s: near(3000 / kmh(160), 0.01) },
      { from: "up 0 m", headway_s: near(121.6, 0.1), saved_s: near(1000 / kmh(160), 0.01) },
    ]);
    expect(variants[0].line_sections.map(({ gain_pct }) => gain_pct)).toEqual(
      line_sections.map(({ headway_s, saved_s }) =>
        near((100 * saved_s) / (headway_s - saved_s), 0.01),
      ),
    );
  });
});

test("a single track has the headway of both directions", () => {
  const data = scenario({
    network: line({ to_m: 4000 }),
    trains: {
      east: train([0, 4000], { speed_kmh: 160 }),
      west: train([4000, 0], { speed_kmh: 160, depart: 600 }),
    },
  });

  const { baseline, line_sections } = capacity(data, { blockM: [] });

  // Each train has the line until its rear is out, and the system takes 12.5 s.
  expect(baseline.headway_s).toEqual(near(4200 / kmh(160) + 12.5, 0.002));
  expect(line_sections).toMatchObject([{ direction: "both", trains: 2, bound_by: "opposing" }]);
});

describe("a flat junction", () => {
  const FILE = example("junction");

  test("has 12 trains on each track in 3637 s, and figures for each direction", () => {
    const { baseline, line_sections, notes } = capacity(FILE, { blockM: [] });

    expect(baseline).toMatchObject({
      headway_s: near(3637 / 12, 0.05),
      most_trains: 12,
      network_trains_per_hour: near((24 * 3600) / 3637, 0.01),
    });
    expect(sumOfParts(baseline)).toEqual(near(baseline.headway_s, 0.01));
    const byStart = Object.fromEntries(line_sections.map((row) => [row.from, row]));
    expect(byStart).toMatchObject({
      "u1 0 m": { direction: "forward", trains: 12 },
      "dl 19550 m": { direction: "backward", trains: 12 },
      "bx 50 m": { direction: "both", trains: 16, bound_by: "junction" },
    });
    expect(notes.join()).toMatch(
      /12 of the 24 pass.*Junctions cap the gain, most of all switch J2/,
    );
  });

  test("has each conflict at the moment from which a joint run hinders the follower", () => {
    const { conflicts } = compress(FILE);

    expect(conflicts.map(({ leader, follower }) => `${leader} ${follower}`)).toEqual(
      [1, 2, 3, 4].map((n) => `icD-${n} reU-${n}`),
    );
    // The regional train is booked to leave Cross at 07:25:30, and needs the junction soon after.
    expect(conflicts[0].time_s - (7 * 3600 + 25.5 * 60)).toEqual(near(10, 10));
    expect(hindered(FILE).map(({ id }) => id)).toEqual([1, 2, 3, 4].map((n) => `reU-${n}`));
  });

  test("without a detector on its crossover has both main lines in one section, with a warning", () => {
    const { warnings } = check(FILE, { set: { "network.tracks.bx.detectors": null } });

    expect(check(FILE).warnings).toEqual([]);
    expect(warnings).toMatchObject([
      {
        key: "network.tracks.bx",
        message: expect.stringMatching(/spans two running lines.*on bx$/),
      },
    ]);
  });
});

describe("a terminus", () => {
  const FILE = example("terminus");
  const turning = (platform: string, depart: number) => ({
    stock: "emu",
    speed_kmh: 80,
    depart,
    path: [at("in", 0), { station: "End", platform, stop_s: 300, reverse: true }, at("out", 0)],
  });
  const pair = (gap: number) => ({ trains: { a: turning("1", 0), b: turning("2", gap) } });

  test("that runs with no hindrance has no conflict, and fits its window", () => {
    const result = compress(FILE);

    expect(hindered(FILE)).toEqual([]);
    expect(result.conflicts).toEqual([]);
    expect(result.occupancy_pct).toBeLessThan(100);
    // Six trains hold a platform for their 300 s, and for the way in and out.
    expect(result.busiest_line_section).toMatchObject({ from: "p2 30 m", trains: 6 });
    expect(result.busiest_line_section.occupancy_s).toBeGreaterThan(6 * 300);
    expect(compressedRun(scenarioOf(readScenario(FILE)))).toMatchObject({ hindered: 0 });
  });

  test("lets a train in between the arrival and the departure of another", () => {
    const { headway_s, clear_headway_s } = headway(FILE, { set: pair(1000) }).pairs[1];
    const free = (gap) => hindered(FILE, pair(gap)).length === 0;

    expect(headway_s).toBeLessThan(300);
    expect([-1, 1].map((more) => free(headway_s + more))).toEqual([false, true]);
    expect([-1, 1].map((more) => free(clear_headway_s + more))).toEqual([false, true]);
  });

  test("with one platform has the stop in its headway as a dwell", () => {
    const set = { trains: { a: turning("1", 0) } };
    const { baseline } = capacity(FILE, { blockM: [], set });

    expect(baseline.dwell_s).toEqual(near(300, 0.01));
    expect(sumOfParts(baseline)).toEqual(near(baseline.headway_s, 0.01));
  });

  test("gets its markers where a search of every place finds the best", () => {
    // The way out is slow, and one long block, which binds.
    const first = { at_m: 2700, facing: "backward", danger_point_m: 50 };
    const set = {
      "network.tracks.out.markers": { first },
      "network.tracks.out.speed_kmh": 40,
      "trains.s.path[1].stop_s": 60,
      "trains.s.path[1].platform": "1",
    };
    const withMarker = (at_m) => {
      const markers = { first, extra: { ...first, at_m, kind: "location" } };
      const { baseline } = capacity(FILE, {
        blockM: [],
        set: { ...set, "network.tracks.out.markers": markers },
      });
      return baseline.headway_s;
    };

    const result = optimise(FILE, { markers: 1, gridM: 500, tracks: ["out"], set });

    expect(result.gain_pct).toBeGreaterThan(5);
    expect(result.headway_s).toEqual(
      near(Math.min(...[500, 1000, 1500, 2000, 2500].map(withMarker)), 0.01),
    );
    expect(result.confirmation?.hindered_trains).toBe(0);
  });
});

test.each(["fixed", "hybrid", "moving"])(
  "trains that reverse on single track run their compressed timetable unhindered: %s",
  (separation) => {
    const file = example("single-track-reversals");
    const given = scenarioOf(readScenario(file, [["signalling.separation", separation]]));

    expect(compressedRun(given)).toMatchObject({ trains: 6, hindered: 0 });
  },
);

test("a line section that needs longer than the whole timetable is explained", () => {
  // As booked, t1 enters the eastern part between t2's two runs, after they have met head-on.
  const [booked, behind] = [22419, 40000].map((depart) =>
    compress(example("single-track-reversals"), { set: { "trains.t1.depart": depart } }),
  );

  expect(booked.busiest_line_section.occupancy_s).toBeGreaterThan(booked.occupancy_s);
  expect(booked.notes.join()).toContain("needs longer than the whole");
  expect(behind.busiest_line_section.occupancy_s).toBeLessThan(behind.occupancy_s);
  expect(behind.notes.join()).not.toContain("needs longer than the whole");
});

describe("an order that cannot be run", () => {
  const slow = (depart, keys = {}) =>
    train([at("west", 0), at("loop", 4500, keys), at("east", 9000)], { depart, stock: "slow" });
  const fast = (depart) =>
    train([at("west", 0), { track: "main" }, at("east", 9000)], { depart, speed_kmh: 160 });
  const { tracks, switches } = station();
  const timetable = (trains) =>
    scenario({
      // At 10 km/h the loop takes so long that a train can be booked past one that does not stop.
      network: { switches, tracks: { ...tracks, loop: { ...tracks.loop, speed_kmh: 10 } } },
      stock: { slow: scenario({}).stock.unit },
      trains,
    });
  const overtaking = { waits: slow(0, { depart: 1200 }), passes: fast(600) };

  test("gives way alone, and its trains are named", () => {
    const trains = { ...overtaking, goesOn: slow(3000), tooClose: fast(3240) };
    const result = compress(timetable(trains));

    expect(result.given_way).toEqual([
      { train: "tooClose", behind: "goesOn", section: "switch 2" },
    ]);
    expect(result.notes.join()).toContain("tooClose follows goesOn at switch 2");
    // It is the timetable in which that train is booked behind, and the other overtaking stays.
    const [behind, none] = [
      { ...trains, tooClose: fast(4000) },
      { ...trains, tooClose: fast(4000), passes: fast(2000) },
    ].map((each) => compress(timetable(each)));
    expect(behind.given_way).toEqual([]);
    expect(result.occupancy_s).toEqual(near(behind.occupancy_s, 0.002));
    expect(result.occupancy_s).toBeLessThan(none.occupancy_s - 60);
  });

  test("on a generated network leaves a timetable that runs unhindered", () => {
    const data = networkScenario({ km: 150, trains: 40, hours: 2 }, 5);
    const result = compress(data);

    expect(result.given_way.length).toBeGreaterThan(0);
    expect(result.given_way.length).toBeLessThan(result.conflicts.length);
    expect(result.busiest_line_section.occupancy_s).toBe(
      Math.max(...result.line_sections.map(({ occupancy_s }) => occupancy_s)),
    );
    expect(compressedRun(scenarioFrom(data))).toMatchObject({ trains: 80, hindered: 0 });
  });
});

test("under reports, a conflict that depends on their phase is only a possible one", () => {
  const data = (every_s) =>
    scenario({
      network: { tracks: { line: track(0, 6000, { balises: { b: { every_m: 500 } } }) } },
      unit: { integrity: true },
      signalling: { separation: "moving" },
      trains: { t: train([0, 6000], { speed_kmh: 160, repeat: { every_s, count: 2 } }) },
    });
  const [{ headway_s }] = headway(data(600)).pairs;

  // Reports come every 6 s.
  const counts = [1, -5, -7]
    .map((more) => compress(data(headway_s + more)))
    .map(({ conflicts, possible_conflicts }) => [conflicts.length, possible_conflicts.length]);
  expect(counts).toEqual([
    [0, 0],
    [0, 1],
    [1, 0],
  ]);
});

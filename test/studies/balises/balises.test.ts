import { describe, expect, test } from "vitest";
import { balises, stops } from "../../../src/index.js";
import { balisesReport } from "../../../src/studies/balises/report.js";
import { contentOf, layerOf } from "../../support/reports.js";
import { deadEnd, outAndBack } from "../../support/reversing.js";
import { near } from "../../support/runs.js";
import { at, line, scenario, train } from "../../support/scenarios.js";
import { DRAWN, gapAfter, loopStation } from "../stops/stations.js";

const RUNS = 300;

function singleTrack(markers: object, groups: object = { first: { at_m: 100 } }, keys = {}) {
  return scenario({
    network: line({ to_m: 3000, speed_kmh: 80, markers, balises: groups }),
    trains: { up: train([0, 3000]), down: train([3000, 0], { depart: 900 }) },
    odometry: DRAWN,
    ...keys,
  });
}

const worstOf = (data: object, runs = RUNS) => stops(data, { all: true, runs }).places[0].short_m;

function subsets<Item>(items: Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, i) =>
    subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]),
  );
}

describe("exhaustive search, with the trains themselves,", () => {
  // Without errors one run gives a gap exactly, so every choice of up to three groups can be run.
  const SITES = Array.from({ length: 10 }, (_, i) => 1100 + 100 * i);
  const exact = { odometry: { error: "none" } };
  const forbid = ["line:0..1050", "line:2050..3000"];
  const cases = {
    "three markers one way": { A: { at_m: 1380 }, B: { at_m: 1720 }, C: { at_m: 2090 } },
    "markers both ways": {
      A: { at_m: 1680 },
      B: { at_m: 2160 },
      C: { at_m: 1230, facing: "backward" },
      D: { at_m: 1020, facing: "backward" },
    },
  };

  describe.each(Object.entries(cases))("on %s", (_, markers) => {
    const withGroups = (sites: number[]) =>
      singleTrack(markers, Object.fromEntries(sites.map((at_m) => [`g${at_m}`, { at_m }])), exact);
    const options = { gridM: 100, forbid, runs: 100 };
    const best = [0, 1, 2, 3].map((size) =>
      Math.min(...subsets(SITES, size).map((sites) => worstOf(withGroups(sites), 1))),
    );

    test.each([1, 2, 3])("finds no better places for %d groups", (count) => {
      const result = balises(withGroups([]), { ...options, count });
      expect(result).toMatchObject({
        worst_gap_m: near(best[count], 0.1),
        exact: true,
        confirmed: true,
      });
    });

    test.each([1, 2, 3])("needs as many groups for a gap that takes %d", (count) => {
      const gapM = best[count] + 0.1;
      const result = balises(withGroups([]), { ...options, gapM });
      expect(result.balises).toHaveLength(best.findIndex((gap) => gap <= gapM));
      expect(worstOf(result.scenario, 1)).toBeLessThanOrEqual(gapM);
    });
  });
});

test("one group serves two markers that face each other's trains", () => {
  const data = singleTrack({ A: { at_m: 1700 }, B: { at_m: 1300, facing: "backward" } });
  const { mean, sd } = gapAfter(200);
  const result = balises(data, { gapM: mean + 1.645 * sd + 3, runs: RUNS });

  expect(result).toMatchObject({
    balises: [{ track: "line", at_m: near(1500, 15), serves: ["line.A", "line.B"] }],
    worst_gap_m: near(mean + 1.645 * sd, 2),
    unreached: [],
    confirmed: true,
  });
  const { dots } = layerOf(contentOf(balisesReport(result)).figure("against the number"), "dots");
  expect(dots).toMatchObject([
    { x: 0, y: near(result.worst_gap_before_m, 8) },
    { x: 1, y: near(result.worst_gap_m, 2) },
  ]);
});

test("a group that fewer trains miss than the quantile allows is still the best", () => {
  const markers = { A: { at_m: 1680 }, B: { at_m: 2060 }, C: { at_m: 1230, facing: "backward" } };
  const options = { count: 1, gridM: 200, runs: 2000 };

  // After 1770 m, 2.6 % of trains stand over 170 m short of C, and so before a group at 1400 m.
  const { mean, sd } = gapAfter(1770);
  expect((170 - mean) / sd).toEqual(near(1.92, 0.02));
  expect(balises(singleTrack(markers, {}), options).balises).toMatchObject([{ at_m: 1400 }]);
});

test("a group that trains would not get to has another before it", () => {
  const data = singleTrack({ A: { at_m: 2900 } });
  const result = balises(data, { gapM: 44, runs: RUNS });

  // One train in twenty stands over 230 m short, and a group so far back leaves more than 50 m.
  expect([gapAfter(2800), gapAfter(230)].map(({ mean, sd }) => mean + 1.645 * sd)).toEqual([
    near(238, 1),
    near(52, 1),
  ]);
  expect(result.balises).toHaveLength(2);
  expect(worstOf(result.scenario)).toBeLessThan(44);
});

test("groups keep clear of switches, of each other and of forbidden places", () => {
  const result = balises(loopStation(), { count: 6, runs: RUNS, forbid: ["loop:4400..4560"] });
  const onLoop = result.balises.filter(({ track }) => track === "loop").map(({ at_m }) => at_m);

  expect(result.balises.length).toBeGreaterThan(2);
  expect(onLoop.filter((at) => at >= 4400 && at <= 4560)).toEqual([]);
  for (const { at_m } of result.balises)
    expect(Math.min(Math.abs(at_m - 4000), Math.abs(at_m - 4700))).toBeGreaterThanOrEqual(50);
  for (const at of onLoop) expect(Math.abs(at - 4300)).toBeGreaterThanOrEqual(10);
});

test("a terminus gets its groups for the platform before the buffer stop", () => {
  const network = deadEnd();
  network.tracks.branch.balises = {};
  network.stations.End.platforms[1].to_m = 6440;
  const data = scenario({ network, trains: { a: outAndBack() }, odometry: DRAWN });
  const result = balises(data, { gapM: 15, runs: RUNS, accuracyM: 1, gridM: 20 });

  expect(result.places.find(({ kind }) => kind === "booked_stop")).toMatchObject({
    before_m: expect.toSatisfy((gap) => gap > 200),
    after_m: expect.toSatisfy((gap) => gap <= 15),
  });
  expect(result.confirmed).toBe(true);
});

describe("where no group reaches the gap", () => {
  const data = singleTrack({ A: { at_m: 1700 } });
  const { unreached, balises: placed } = balises(data, { gapM: 30, runs: RUNS });

  test("none is spent", () => {
    expect(placed).toEqual([]);
    // At 5 km/h the SBI is 14 m before the marker, and a reading can put the max safe front 34 m ahead.
    const { mean, sd } = gapAfter(50);
    expect(unreached).toMatchObject([{ at: "line.A", best_gap_m: near(mean + 1.645 * sd, 1.5) }]);
    expect(unreached[0].remedies.map(Object.keys)).toEqual([
      ["accuracy_m"],
      ["overlap_m"],
      ["release_speed_kmh"],
    ]);
  });

  test("each remedy that is named does reach it", () => {
    for (const { accuracy_m, ...marker } of unreached[0].remedies) {
      const mended = singleTrack({ A: { at_m: 1700, ...marker } });
      const result = balises(mended, { gapM: 30.5, runs: RUNS, accuracyM: accuracy_m });
      expect(result).toMatchObject({ unreached: [], confirmed: true });
    }
  });

  test("a forbidden place is named if that is the cause", () => {
    const [place] = balises(data, { gapM: 50, runs: RUNS, forbid: ["line:900..3000"] }).unreached;
    expect(place.remedy).toContain("a group where none may lie");
  });

  test("a booked stop may be moved", () => {
    const trains = { a: train([0, at("line", 1700, { stop_s: 30 }), 3000]) };
    const [place] = balises(singleTrack({ A: { at_m: 1700 } }, {}, { trains }), {
      gapM: 5,
      runs: RUNS,
    }).unreached;
    expect(place).toMatchObject({
      marker: "line.A",
      remedies: [{ stop_earlier_m: near(place.best_gap_m - 5, 2) }],
    });
  });
});

test.each([
  [{}, "give either"],
  [{ gapM: 50, count: 1 }, "give either"],
  [{ count: 1, forbid: ["lien"] }, "lien"],
  [{ count: 1, set: { "driver.style": "inattentive" } }, "needs an attentive driver"],
  [{ count: 1, set: { trains: {} } }, "there are no trains"],
])("%j is refused", (options, message) => {
  expect(() => balises(singleTrack({ A: { at_m: 1700 } }), options)).toThrow(message);
});

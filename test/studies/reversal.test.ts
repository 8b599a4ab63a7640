import { describe, expect, test } from "vitest";
import { intervals, run } from "../../src/index.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { seededChance } from "../../src/kernel/random.js";
import { capacity } from "../../src/studies/capacity/capacity.js";
import { headways } from "../../src/studies/headway/headway.js";
import { operatingIntervals } from "../../src/studies/intervals/intervals.js";
import { optimise } from "../../src/studies/optimise/optimise.js";
import { approachTo, runApproach } from "../../src/studies/stops/approach.js";
import { deadEnd, outAndBack } from "../support/reversing.js";
import { completed, near } from "../support/runs.js";
import { at, example, scenario, train } from "../support/scenarios.js";

const branch = (trains, keys = {}) => scenario({ network: deadEnd(), trains, ...keys });
const shuttle = scenarioFrom(branch({ a: outAndBack() }));

test.each(["fixed", "moving"])(
  "the headway on a dead-end branch is that of a joint run: %s",
  (separation) => {
    const keys = { unit: { integrity: true }, signalling: { separation } };
    const [pair] = headways(scenarioFrom(branch({ a: outAndBack() }, keys))).pairs;
    const hindrances = (depart: number) =>
      completed(branch({ a: outAndBack(), b: outAndBack({ depart }) }, keys)).train("b").hindrances;

    expect(pair.critical_section).toBe("switch 1");
    expect([-1, 1].map((more) => hindrances(pair.headway_s + more))).toEqual([1, 0]);
  },
);

test("capacity splits the blocks of each direction, which gains nothing on a dead end", () => {
  const { baseline, variants } = capacity(shuttle, { blockM: [500] });

  // In, blocks of 1800, 1700, 1500 and 1500 m; out, 1500, 1500, 1300, 1200 and 1000 m.
  expect(variants[0].extra_markers).toBe(3 + 3 + 2 + 2 + (2 + 2 + 2 + 2 + 1));
  expect(variants[0].headway_s).toEqual(near(baseline.headway_s, 0.01));
});

test("a stop after a reversal is that of a train which starts there", () => {
  const gap = (data) => runApproach(approachTo(data, { at: "down.away" }), seededChance(1)).gap;
  const outward = scenarioFrom(branch({ a: train([at("branch", 6200), at("down", 0)]) }));

  expect(gap(shuttle)).toEqual(near(gap(outward), 0.01));
});

test("on a dead-end branch no interval lets a second train in before the first is out", () => {
  const { intervals, omitted } = operatingIntervals(shuttle);

  expect(intervals.filter(({ kind }) => kind === "PIPOV")).toEqual([]);
  expect(omitted.find(({ kind }) => kind === "PIPOV")?.reason).toMatch(/cross/);
});

describe("at a terminus with two platforms", () => {
  const turning = (platform: string, depart: number) => ({
    stock: "emu",
    speed_kmh: 80,
    depart,
    path: [at("in", 0), { station: "End", platform, stop_s: 300, reverse: true }, at("out", 0)],
  });
  const apart = (gap: number) => ({
    set: {
      "odometry.error": "none",
      trains: { a: turning("1", 1000), b: turning("2", 1000 + gap) },
    },
  });
  const rows = intervals(example("terminus"), apart(1000)).intervals;

  test.each([
    ["PIPV", "a", "b"],
    ["PIPOV", "a", "b"],
    ["PIPOV", "b", "a"],
    ["PIPVO", "a", "b"],
  ])(
    "%s for %s then %s is the gap at which a joint run hinders no train",
    (kind, first, second) => {
      const row = rows.find(
        (one) => one.kind === kind && one.first === first && one.second === second,
      );
      const hindered = (gap: number) =>
        run(example("terminus"), apart(first === "a" ? gap : -gap)).trains.some(
          ({ hindrances }) => hindrances > 0,
        );

      expect([-1, 1].map((more) => hindered(row.start_gap_s + more))).toEqual([true, false]);
    },
  );
});

test("optimise finds that no marker helps on a dead-end branch, and confirms its headway", () => {
  const result = optimise(shuttle, { markers: 1, gridM: 500 });

  expect(result.headway_s).toEqual(near(headways(shuttle).pairs[0].headway_s, 0.002));
  expect(result.confirmation?.hindered_trains).toBe(0);
});

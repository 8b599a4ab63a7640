import { expect, test } from "vitest";
import { SIX_CAUSES, sixCausesRisk } from "../../../benchmarks/six-causes.js";
import { weightsOf } from "../../../src/statistics/rare/estimate.js";
import { stops } from "../../../src/index.js";
import { weightedOverrun } from "../../../src/studies/stops/overrun.js";
import { countedOverrun } from "../../../src/studies/stops/summary.js";
import { inFull } from "../../support/in-full.js";
import { near } from "../../support/runs.js";
import { brakes, LONG_STEPS, RARE, STUDY } from "./approaches.js";

function expectRight({ probability, relative_error }, truth) {
  expect(relative_error).toBeLessThan(0.1);
  expect(Math.abs(probability / truth - 1)).toBeLessThan(3 * relative_error);
}

const heavy = inFull("overruns at levels 2 to 8, with failed units, six causes or two limits");
const LEVELS = heavy ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1, 9];

test.each(LEVELS)("at m_nvebcl n = %d the risk is 10^−n", (level) => {
  const set = { ...LONG_STEPS, "signalling.national_values.m_nvebcl": level };
  const { pass_svl, runs, search_runs } = stops(RARE, { runs: 2000, set, seed: level });

  expectRight(pass_svl, 10 ** -level);
  expect(pass_svl.method).toBe(level === 1 ? "plain sampling" : "importance sampling");
  expect(runs + search_runs + pass_svl.runs).toBeLessThan(20_000);
});

test.runIf(heavy)("a Kdry that covers failed units keeps the risk at its level", () => {
  const set = { ...LONG_STEPS, ...brakes({ units: 16, unit_failure_probability: 1e-4 }) };
  const { pass_svl, kdry } = stops(RARE, { runs: 10, set });

  expectRight(pass_svl, 1e-9);
  expect(kdry[9]).toMatchObject({ m_nvebcl: 9, in_use: true });
  expect(kdry[9].kdry).toBeLessThan(0.8);
});

test.runIf(heavy)("six causes at once give what integrating the stopping distance gives", () => {
  const truth = sixCausesRisk();

  expect(truth).toBeLessThan(1e-8);
  expectRight(stops(RARE, { runs: 10, set: { ...LONG_STEPS, ...SIX_CAUSES } }).pass_svl, truth);
});

test.runIf(heavy)("each limit has its own probability", () => {
  const set = {
    "network.tracks.line.markers.S": { at_m: 5000, danger_point_m: 5, release_speed_kmh: 20 },
    "trains.test.path[0].at_m": 4700,
    "trains.test.speed_kmh": 20,
    "driver.aim_sd_m": 2.5,
  };
  const { pass_eoa, pass_svl, svl_m } = stops(STUDY, { runs: 10, set });

  // The driver aims 10 m short, which is 4 σ from the marker and 6 σ from the danger point.
  expect(svl_m).toBe(5);
  expectRight(pass_eoa, 3.167e-5);
  expectRight(pass_svl, 9.866e-10);
});

test("an inattentive driver under a release speed is sure to pass the marker", () => {
  const set = {
    "network.tracks.line.markers.S.release_speed_kmh": 20,
    "driver.style": "inattentive",
  };
  expect(stops(STUDY, { runs: 50, set })).toMatchObject({
    trips: 50,
    pass_eoa: { probability: 1, ci95: [near(0.025 ** (1 / 50), 1e-4), 1], overruns: 50 },
  });
});

test.each([
  ["did not settle", [1e-6, 0, 0, 0], 0],
  ["did not settle", [0, 0], 0],
  ["contradict", new Array(100).fill(1e-9), 3],
])("where importance sampling fails (%s), the plain runs are reported", (reason, runs, count) => {
  const counted = countedOverrun(count, 1000);
  const tally = { ...weightsOf(runs), overruns: runs.filter(Boolean).length };
  const warnings = [];

  expect(weightedOverrun({ dimensions: 1 }, tally, counted, (text) => warnings.push(text))).toBe(
    counted,
  );
  expect(warnings).toEqual([expect.stringContaining(reason)]);
});

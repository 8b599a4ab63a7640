import { expect, test } from "vitest";
import { remedies } from "../../../src/index.js";
import { inFull } from "../../support/in-full.js";
import { near } from "../../support/runs.js";
import { LONG_STEPS, RARE, SPEED, STUDY } from "../stops/approaches.js";

const EXACT = { "odometry.error": "none" };
const NONE = { levels: [], overlapM: [], releaseKmh: [], baliseM: [] };

test("one more balise 150 m before the marker has the figures of stop-study.yaml", () => {
  const [, balise] = remedies(STUDY, { ...NONE, runs: 500, baliseM: [150] }).remedies;
  expect(balise).toMatchObject({ gain_m: near(40.5, 1.5), gap_m: { sd: near(4.4, 0.5) } });
});

test("each remedy gains what the curves say", () => {
  const result = remedies(STUDY, { runs: 1, set: EXACT, overlapM: [21], baliseM: [150] });
  const [none, ...others] = result.remedies;

  // The doubt grows by 5 % of each metre gained, so a gain is what is taken away over 1.05.
  expect(others).toMatchObject([
    { remedy: "m_nvebcl", value: 7, gain_m: 0 },
    { remedy: "overlap_m", gain_m: near(20, 0.002) },
    { remedy: "release_speed_kmh", value: 20, gap_m: { mean: 10 } },
    { remedy: "balise_m", gain_m: near((0.05 * 850) / 1.05, 0.002) },
  ]);
  expect(none).toMatchObject({ remedy: "none", value: null, gain_m: 0 });
  expect(result.warnings).toEqual([expect.stringContaining("acts only on a gamma train")]);
});

const heavy = inFull("the risk of a lower confidence level as a remedy");

test.runIf(heavy)("a lower confidence level moves the curve and the risk", () => {
  const [, lower] = remedies(RARE, { ...NONE, runs: 100, set: LONG_STEPS, levels: [7] }).remedies;

  // On common random numbers the gain is that of the EBI, with no noise.
  const distance = (z) => SPEED ** 2 / (2.4 * (1 - 0.03 * z));
  expect(lower.gain_m).toEqual(near(distance(5.9978) - distance(5.1993), 0.01));
  expect(lower.pass_svl.probability).toEqual(near(1e-7, 1e-8));
});

test("the best balise is the nearest that the train still reaches", () => {
  const { best_balise_m, remedies: rows } = remedies(STUDY, { runs: 1, set: EXACT });
  expect(best_balise_m).toBe(Math.ceil(rows[0].gap_m.mean));
});

test("a marker of a series gets its remedy, and an overlap that is cut short is warned of", () => {
  const set = { ...EXACT, "network.tracks.line.markers.S": { every_m: 2500 } };
  const options = { ...NONE, at: "line.S-2", runs: 1, set, overlapM: [2000], releaseKmh: [20] };
  expect(remedies(STUDY, options)).toMatchObject({
    remedies: [{}, {}, { gap_m: { mean: 10 } }],
    warnings: [expect.stringContaining("lies 1000 m beyond")],
  });
});

test.each([
  [{ levels: [10] }, "--levels"],
  [{ levels: [1.5] }, "--levels"],
  [{ overlapM: [-1] }, "--overlap-m"],
  [{ releaseKmh: [NaN] }, "--release-kmh"],
  [{ baliseM: [5001] }, "--balise-m"],
])("%j is refused", (options, flag) => {
  expect(() => remedies(STUDY, options)).toThrow(flag);
});

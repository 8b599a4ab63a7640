// Each random cause alone, in the real engine.
import { expect, test } from "vitest";
import { seededChance } from "../../../src/kernel/random.js";
import { deviationOf } from "../../../src/statistics/tally.js";
import { runApproach } from "../../../src/studies/stops/approach.js";
import { scoredChance } from "../../../src/studies/stops/luck.js";
import { sampleStops } from "../../../src/studies/stops/sampling.js";
import { near } from "../../support/runs.js";
import { approachOf, brakes, LONG_STEPS, RARE, SPEED, STUDY } from "./approaches.js";

const RUNS = 2000;

/** The brake is commanded 3 v + v² / (2 × 1.2 × 0.7) before the marker. */
const emergency = (set) =>
  approachOf(RARE, { ...LONG_STEPS, ...brakes({ kdry: 0.7, scatter_pct: 0 }), ...set });
const gapAt = (share) => (SPEED ** 2 / 2.4) * (1 / 0.7 - 1 / share);

const exact = (set) => approachOf(STUDY, { "odometry.error": "none", ...set });

function gapWith(approach, scores) {
  const chance = scoredChance((purpose) => scores[purpose] ?? 0, seededChance(1));
  return runApproach(approach, chance).gap;
}

/** Within four standard errors. */
function expectShare(approach, gap, share) {
  let count = 0;
  sampleStops(approach, 0, RUNS, ({ gap_m }) => (count += Number(Math.abs(gap_m - gap) < 0.01)));
  expect(count / RUNS).toEqual(near(share, 4 * Math.sqrt((share * (1 - share)) / RUNS)));
}

test("brake performance scales the emergency deceleration", () => {
  const approach = emergency(brakes({ scatter_pct: 5 }));
  expect(gapWith(approach, { "brake performance": -2 })).toEqual(near(gapAt(0.9), 0.001));
});

test("units fail binomially, and each takes its share of the brake", () => {
  const approach = emergency(brakes({ units: 8, unit_failure_probability: 0.1 }));
  expectShare(approach, gapAt(1), 0.9 ** 8);
  expectShare(approach, gapAt(6 / 8), 28 * 0.01 * 0.9 ** 6);
});

test("wet rail comes as often as it is said to, and scatters about its factor", () => {
  const wet = { wet_pct: 30, wet_factor: 0.8 };
  expectShare(emergency({ adhesion: wet }), gapAt(0.8), 0.3);

  const scattered = emergency({ adhesion: { ...wet, wet_scatter_pct: 10 } });
  const at = (rail, grip) => gapWith(scattered, { "wet rail": rail, "wet adhesion": grip });
  expect([at(1, -1), at(0, -1), at(1, 5)]).toEqual(
    [0.72, 1, 1].map((share) => near(gapAt(share), 0.001)),
  );
});

test("wet rail without a factor takes the train's Kwet, which its curves allow for", () => {
  const approach = emergency({ ...brakes({ kdry: 1, kwet: 0.8 }), adhesion: { wet_pct: 100 } });
  expect(gapWith(approach, {})).toEqual(near(0, 0.001));
});

test("build-up scatter moves the stop by the speed times the time", () => {
  const { gap } = sampleStops(emergency(brakes({ build_up_scatter_pct: 10 })), 0, RUNS);
  const sd = SPEED * 0.3;
  expect(gap.mean).toEqual(near(gapAt(1), (4 * sd) / Math.sqrt(RUNS)));
  expect(deviationOf(gap)).toEqual(near(sd, (4 * sd) / Math.sqrt(2 * RUNS)));
});

test("a late driver reaches creep speed that much later", () => {
  const late = exact({ "driver.reaction_s": { distribution: "normal", mean: 1, sd: 0.5 } });
  const gain = gapWith(exact({}), {}) - gapWith(late, { "driver reaction": 2 });
  expect(gain).toEqual(near(2 * (5 / 3.6), 0.001));
});

test("under a release speed the driver's aim alone scatters the stop", () => {
  const set = { "network.tracks.line.markers.S.release_speed_kmh": 20, "driver.aim_sd_m": 4 };
  const { gap } = sampleStops(approachOf(STUDY, set), 0, RUNS);
  expect(gap.mean).toEqual(near(10, 16 / Math.sqrt(RUNS)));
  expect(deviationOf(gap)).toEqual(near(4, 16 / Math.sqrt(2 * RUNS)));
});

test("a missed balise leaves the doubt of the one 2000 m before it", () => {
  const gap = gapWith(exact({}), {}) + (0.05 * 2000) / 1.05;
  expectShare(exact({ "odometry.miss_pct": 20 }), gap, 0.2 * 0.8);
});

test("odometry errors end at their bound, however extreme the score", () => {
  const worst = gapWith(approachOf(STUDY, { "odometry.error": "worst" }), {});
  const scores = { "odometer scale": 12, "balise installation": 12, "balise offset": 12 };
  expect(gapWith(approachOf(STUDY), scores)).toEqual(near(worst, 1e-6));
});

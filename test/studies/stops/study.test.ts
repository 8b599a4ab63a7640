import { expect, test } from "vitest";
import { run, stops } from "../../../src/index.js";
import { joinTallies, sampleStops, surroundingsOf } from "../../../src/studies/stops/sampling.js";
import { summariseStops } from "../../../src/studies/stops/summary.js";
import { near } from "../../support/runs.js";
import { approachOf, brakes, LONG_STEPS, RARE, SPEED, STUDY } from "./approaches.js";

const RUNS = 2000;
const samples = [];
const study = stops(STUDY, { at: "line.S", runs: RUNS, onSample: (row) => samples.push(row) });

test("stop-study.yaml has the figures at its top", () => {
  expect(study).toMatchObject({ runs: RUNS, interventions: 0, trips: 0, last_balise_m: 1000 });
  expect(study.gap_m).toMatchObject({ mean: near(83.5, 3.5), sd: near(15.6, 0.5) });
});

test("where no overrun is found there is a bound, 1 − 0.025^(1/n)", () => {
  const bound = { method: "upper bound", ci95: [0, near(0.001843, 1e-6)], relative_error: null };
  expect(study).toMatchObject({ pass_eoa: bound, pass_svl: bound });
});

test("the quantiles are those of the samples", () => {
  const gaps = samples.map(({ gap_m }) => gap_m).sort((a, b) => a - b);
  expect(samples.map(({ replication }) => replication)).toEqual(gaps.map((_, i) => i + 1));
  // For the median of 2000, the ranks are 1000 ± 1.96 √500.
  expect(study.gap_m.quantiles.find(({ pct }) => pct === 50)).toMatchObject({
    gap_m: near(gaps[999], 0.006),
    ci95: [near(gaps[955], 0.006), near(gaps[1044], 0.006)],
  });
});

test("the parts of the gap add up, and the odometry's are its bounds", () => {
  const parts = study.gap_parts.map(({ gap_m }) => gap_m);
  expect(parts.reduce((a, b) => a + b)).toEqual(near(study.gap_m.mean, 0.005));
  // The driver starts to stop 87.0 m before the marker, 913 m after the balise.
  expect(parts.slice(0, 3)).toEqual([near(0.05 * 913, 0.01), near(5, 0.01), near(12, 0.01)]);
  // A normal that is cut at 3 σ keeps 98.66 % of its σ. The tolerance is three standard errors.
  expect(study.gap_scatter).toMatchObject([
    { cause: "odometer scale", sd_m: near((0.9866 * 0.05 * 913) / 3, 1.4) },
    { cause: "balise offset", sd_m: near((0.9866 * 5) / 3 / 1.05, 0.15) },
    { cause: "balise installation", sd_m: near((0.9866 * 12) / 3 / 1.05, 0.36) },
  ]);
});

test("time is lost against cruising and then braking at 0.6 m/s² to the marker", () => {
  const speed = 110 / 3.6;
  const technical = 5000 / speed + speed / 1.2;
  expect(study.time_lost_s).toEqual(near(study.approach_s.mean - technical, 0.002));
});

test("the first run stops where `run` stops that train", () => {
  const set = { "trains.test.path[1].at_m": 5000 };
  const [{ stops: calls, running_s }] = run(STUDY, { set }).trains;
  expect(samples[0]).toMatchObject({ gap_m: calls[0].shortfall_m, approach_s: running_s });
});

test("tallies join to the same result after a trip through JSON", () => {
  const approach = approachOf(STUDY);
  const parts = [0, 1000].map((first) => JSON.stringify(sampleStops(approach, first, 1000)));
  expect(study).toMatchObject(
    summariseStops(joinTallies(...parts.map((p) => JSON.parse(p))), surroundingsOf(approach), 95),
  );
});

test("a train that the unit has braked to a stand stays there", () => {
  const set = { ...LONG_STEPS, ...brakes({ kdry: 0.8, scatter_pct: 0 }) };
  const { gap_m, interventions, kdry } = stops(RARE, { runs: 1, set });

  const gap = near((SPEED ** 2 / 2.4) * (1 / 0.8 - 1), 0.001);
  expect(gap_m).toEqual({ mean: gap, mean_ci95: null, sd: 0, min: gap, max: gap, quantiles: [] });
  expect({ interventions, kdry }).toEqual({ interventions: 1, kdry: [] });
});

test("a train that is tripped or makes a stop on its way goes on to the marker", () => {
  const none = { "odometry.error": "none" };
  const set = {
    ...none,
    "network.tracks.line.balises.first": { at_m: 500, faulty: true, link_reaction: "trip" },
    "trains.test.path": [0, 3000, 6000].map((at_m, i) => ({
      track: "line",
      at_m,
      ...(i === 1 && { stop_s: 30 }),
    })),
  };
  const { mean } = stops(STUDY, { runs: 1, set: none }).gap_m;
  expect(stops(STUDY, { runs: 1, set })).toMatchObject({ trips: 1, gap_m: { mean } });
});

test("a path that ends before the marker is warned of", () => {
  const set = { "trains.test.path[1].at_m": 4500, "odometry.error": "none" };
  expect(stops(STUDY, { runs: 1, set })).toMatchObject({
    gap_m: { mean: 500 },
    warnings: [expect.stringContaining("ends 500 m before line.S")],
  });
});

test.each([
  [{ at: "S" }, 'no marker "S" faces train "test" on its way; did you mean "line.S"?'],
  [{ set: { "network.tracks.line.markers.R.at_m": 3000 } }, "name the marker"],
  [{ set: { "network.tracks.line.markers.S.facing": "backward" } }, "no marker faces"],
  [{ set: { "trains.test.path[0].at_m": 4800 } }, "starts too near line.S"],
  [{ set: { trains: {} } }, "there is no train"],
  [{ runs: 0 }, "--runs"],
  [{ runs: 1.5 }, "--runs"],
])("%j is refused", (options, message) => {
  expect(() => stops(STUDY, options)).toThrow(message);
});

import { describe, expect, test } from "vitest";
import { remedies, stops } from "../../../src/index.js";
import { normalTail } from "../../../src/statistics/normal.js";
import { seededChance } from "../../../src/kernel/random.js";
import { scenarioFrom } from "../../../src/scenario/scenario.js";
import { approachTo } from "../../../src/studies/stops/approach.js";
import { tryApproach } from "../../../src/studies/stops/stand.js";
import { near } from "../../support/runs.js";
import { at, line, scenario, train } from "../../support/scenarios.js";
import { DRAWN, gapAfter, loopStation } from "./stations.js";

const RUNS = 1000;

/** Within four standard errors. */
const share = (expected: number) => ({
  probability: near(expected, 4 * Math.sqrt((expected * (1 - expected)) / RUNS)),
});

function halt(marker: object, to_m: number, keys = {}) {
  return scenario({
    network: {
      ...line({
        to_m: 4000,
        markers: { X: { at_m: 3000, ...marker } },
        balises: { last: { at_m: 2500 } },
      }),
      stations: { P: { platforms: { 1: { track: "line", from_m: to_m - 235, to_m } } } },
    },
    trains: { t: train([0, { station: "P", stop_s: 300 }, 4000]) },
    ...keys,
  });
}

describe("a booked stop before a marker", () => {
  test("is compared with an unsupervised stop at the same place, and its dwell is in neither", () => {
    const { approach_s, time_lost_s, booked_stop } = stops(halt({}, 2985), { runs: 1 });

    // To 160 km/h and back would take 3771 m, so the top speed v has v² / 1 + v² / 1.1 = 2985 m.
    const top = Math.sqrt(2985 / (1 + 1 / 1.1));
    expect(approach_s.mean - time_lost_s).toEqual(near(top / 0.5 + top / 0.55, 0.01));
    expect(time_lost_s).toBeGreaterThan(0);
    expect(booked_stop).toBe("P platform 1");
  });

  test("ends the approach, so the train does not draw up after its dwell", () => {
    const driver = { aim_sd_m: 2 };
    const data = halt({ danger_point_m: 200 }, 2950, { driver, unit: { end_to_door_m: 3 } });
    const result = stops(data, { runs: RUNS });

    expect(result).toMatchObject({
      gap_m: { mean: near(50, 0.25), sd: near(2, 0.2) },
      shortfall_m: { mean: near(0, 0.25) },
      pass_eoa: { overruns: 0 },
      // The first door, 3 m behind the front, is beyond the platform at 1.5 σ.
      off_platform: share(normalTail(1.5)),
      fouls: null,
      warnings: [],
    });
  });

  test("has its last door off the platform as often as the gap exceeds the room", () => {
    const { mean, sd } = gapAfter(500);
    const result = stops(halt({}, 2985, { odometry: DRAWN }), { runs: RUNS, at: "P" });

    // The platform is 35 m longer than the train, and ends 15 m before the marker. The last door is 0.5 m from the rear.
    expect(result).toMatchObject({
      at: "P platform 1",
      eoa_m: 15,
      gap_m: { mean: near(mean - 15, (4 * sd) / Math.sqrt(RUNS)) },
      off_platform: share(normalTail((50.5 - mean) / sd)),
      usable_length_m: near(250 - mean - 1.645 * sd, 1.5),
    });
  });

  test("far from the marker is a place of its own, and the train goes on", () => {
    const data = halt({}, 1500);
    expect(stops(data, { runs: 1 })).toMatchObject({
      booked_stop: null,
      gap_m: { mean: near(gapAfter(500).mean, 0.01) },
      off_platform: null,
    });
    expect(stops(data, { runs: 1, at: "P platform 1" }).gap_m.mean).toBe(0);
  });

  test("has no remedies but those of its marker", () => {
    expect(() => remedies(halt({}, 2985), { at: "P" })).toThrow("that of its approach is line.X");
  });
});

test("a driver who passes a signal while braking for a reversal beyond it stands at that stop", () => {
  const data = scenario({
    network: line({ markers: { X: { at_m: 3000 } } }),
    unit: { fitted: false },
    signalling: { system: "lineside" },
    driver: { style: "inattentive" },
    trains: { t: train([0, at("line", 3300, { stop_s: 60, reverse: true }), 0]) },
  });
  expect(
    tryApproach(approachTo(scenarioFrom(data), { at: "line.X" }), seededChance(1)).gap,
  ).toEqual(near(-300, 0.01));
});

test("a long train fouls the switch behind as often as its gap exceeds the spare length", () => {
  const { mean, sd } = gapAfter(300);
  expect(stops(loopStation(), { runs: RUNS, at: "loop.east" })).toMatchObject({
    train: "goods",
    fouls: share(normalTail((550 - 505 - mean) / sd)),
    usable_length_m: near(550 - mean - 1.645 * sd, 1.2),
    off_platform: null,
  });
});

test("the gap of each sample follows from its drawn values", () => {
  const samples = [];
  const driver = { reaction_s: { distribution: "uniform", min: 0, max: 1 } };
  const data = loopStation({ driver });
  stops(data, { runs: 50, at: "loop.east", onSample: (row) => samples.push(row) });

  const nominal = 300 - gapAfter(300).mean - (5 / 3.6) ** 2 / 1.1;
  for (const {
    gap_m,
    last_balise_m,
    installation_m,
    passage_m,
    scale_pct,
    reaction_s,
  } of samples) {
    const run = (nominal + (installation_m + passage_m) / 1.05) * (1 + scale_pct / 100);
    const expected = 300 - run - (5 / 3.6) ** 2 / 1.1 - (reaction_s * 5) / 3.6;
    expect([last_balise_m, gap_m]).toEqual([300, near(expected, 0.01)]);
  }
  expect(samples).toHaveLength(50);
});

test.each([
  [{ train: "good", at: "loop.east" }, 'there is no train "good"; did you mean "goods"?'],
  [{ train: "local", at: "loop.east" }, 'no marker "loop.east" faces train "local"'],
  [{ at: "loop.eats" }, 'faces any train on its way; did you mean "loop.east"?'],
  [{ set: { "stock.unit.end_to_door_m": 100, "stock.unit.length_m": 150 } }, "exceeds half"],
])("%j is refused", (options, message) => {
  expect(() => stops(loopStation(), options)).toThrow(message);
});

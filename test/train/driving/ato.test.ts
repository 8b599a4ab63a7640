import { deviation, max } from "d3-array";
import { expect, test } from "vitest";
import { headway } from "../../../src/index.js";
import { limitsBefore, STEADY_CONFIDENCE } from "../../support/limits.js";
import { completed, near } from "../../support/runs.js";
import { at, kmh, line, scenario, train } from "../../support/scenarios.js";

const V = kmh(160);
const network = line({
  to_m: 30_000,
  markers: { block: { every_m: 2000, danger_point_m: 0 } },
  balises: { regular: { every_m: 500 } },
});

function following(driver: object, every_s = 600) {
  return scenario({
    network,
    unit: { motion: { acceleration: 0.5, deceleration: 0.7 } },
    odometry: STEADY_CONFIDENCE,
    driver,
    trains: { a: train([0, 30_000], { speed_kmh: 160, repeat: { every_s, count: 2 } }) },
  });
}

test.each([1, 3])("with a margin of %d s, the headway is that of the EBI", (ato_margin_s) => {
  // The max safe front, 42 m ahead, meets ATO's limit that margin before the EBI. The block and the
  // train's length follow, and 12.5 s to set, send and release the route.
  const approach = limitsBefore(160).ebi + ato_margin_s * V + 42;
  const expected = (approach + 2000 + 200) / V + 12.5;
  const driver = { style: "ato", ato_margin_s };
  const hindrances = (every_s: number) =>
    completed(following(driver, every_s)).trains[1].hindrances;

  expect(headway(following(driver)).pairs[0].headway_s).toEqual(near(expected, 0.01));
  expect(hindrances(expected + 0.5)).toBe(0);
  expect(hindrances(expected - 0.5)).toBeGreaterThan(0);
});

test("it gains T_bs and 4 s, less its margin, on a driver who follows the permitted speed", () => {
  const [driver, ato] = ["attentive", "ato"].map(
    (style) => headway(following({ style }), { curve: "permitted" }).pairs[0].headway_s,
  );

  expect(driver - ato).toEqual(near(4 + 4 - 1, 0.01));
});

test("it stops within its tolerance", () => {
  const stops = [2000, 4000, 6000, 8000].map((place) => at("line", place, { stop_s: 10 }));
  const { trains, train: named } = completed(
    scenario({
      network: line({ balises: { regular: { every_m: 500 } } }),
      odometry: { error: "gaussian" },
      driver: { style: "ato", ato_tolerance_m: 2 },
      trains: { a: train([0, ...stops, 10_000], { repeat: { every_s: 1500, count: 25 } }) },
    }),
  );
  const misses = trains.flatMap(({ id }) =>
    named(id)
      .all("called")
      .map(({ distance }, i) => distance - 2000 * (i + 1)),
  );

  expect(misses).toHaveLength(100);
  expect(max(misses, Math.abs)).toBeLessThanOrEqual(2.001);
  expect(deviation(misses)).toBeGreaterThan(0.3);
});

test("it passes the permitted speed before a stop at a marker, and no brake is commanded", () => {
  const { trains, train: named } = completed(following({ style: "ato" }, 60));
  const { samples } = named("a-2");

  expect(trains[1]).toMatchObject({ interventions: 0, trips: 0 });
  expect(samples.some(({ mode }) => mode === "AD")).toBe(true);
  expect(samples.some(({ speed, permitted }) => speed > permitted + 1)).toBe(true);
});

test("told to stop right at a marker, it still keeps its tolerance before it", () => {
  const { trains } = completed(
    scenario({
      network: line({
        markers: { block: { every_m: 2000, release_speed_kmh: 20 } },
        balises: { b: { every_m: 100 } },
      }),
      odometry: { fixed_m: 0, proportional_pct: 0 },
      signalling: { national_values: { q_nvlocacc_m: 0 } },
      driver: { style: "ato", stop_short_m: 0 },
      trains: {
        a: train([0, at("line", 5000, { stop_s: 300 }), 10_000], {
          repeat: { every_s: 60, count: 10 },
        }),
      },
    }),
  );

  expect(trains.slice(1)).toMatchObject(Array(9).fill({ trips: 0, interventions: 0 }));
  expect(trains[9].hindrances).toBeGreaterThan(0);
});

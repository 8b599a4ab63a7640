// The figures are closed-form integrals of the model, which a nonlinear programme confirms to 0.01 kWh.
import { expect, test } from "vitest";
import { VIRM, virmOver } from "../../support/energy.js";
import { accounted, completed, near } from "../../support/runs.js";
import { at, line, scenario, train, UNSUPERVISED } from "../../support/scenarios.js";

const level = (to_m: number) => ({ to_m, speed_kmh: 140 });

test.each([
  [8500, 314.62, 133.32],
  [48_531, 1343.99, 448.43],
])("flat out over %d m of level track takes %d s and %d kWh", (length, time, energy) => {
  expect(virmOver(level(length))).toMatchObject({
    running_s: near(time, 0.0005 * time),
    energy_kwh: near(energy, 0.0005 * energy),
  });
});

test.each([
  [8500, 5, 330.35, 94.71, 122.26],
  [8500, 10, 346.08, 80.17, 112.67],
  [48_531, 5, 1411.2, 377.74, 415.58],
  [48_531, 10, 1478.4, 349.62, 387.03],
])("over %d m with %d %%, eco takes the least energy", (length, pct, time, least, linear) => {
  const [eco, even] = ["eco", "timetable"].map((strategy) =>
    virmOver(level(length), { supplement_pct: pct, driver: { strategy } }),
  );

  expect([eco.running_s, even.running_s]).toEqual([near(time, 0.3), near(time, 0.3)]);
  // A second is worth at most 1.3 kWh on these runs.
  expect(eco.energy_kwh).toBeGreaterThan(least - 0.1 - 1.3 * Math.max(eco.running_s - time, 0));
  expect(eco.energy_kwh).toBeLessThan(1.005 * least);
  expect(even.energy_kwh).toEqual(near(linear, 0.005 * linear));
});

test("eco holds its speed, coasts and brakes where the optimum does", () => {
  const path = [0, at("line", 48_531, { stop_s: 0 })];
  const { samples, speedKmhAt } = completed(
    scenario({
      network: line(level(48_531)),
      unit: VIRM,
      trains: { a: train(path, { supplement_pct: 10, driver: { strategy: "eco" } }) },
      signalling: UNSUPERVISED,
    }),
  ).train();
  const coasts = samples.find(
    ({ distance, acceleration }) => distance > 20_000 && acceleration < 0,
  );
  const brakes = samples.find(({ acceleration }) => acceleration < -0.5);

  expect(speedKmhAt(25_000)).toEqual(near(132.31, 0.5));
  expect(coasts.distance).toEqual(near(38_696, 0.01 * 48_531));
  expect(brakes.speed * 3.6).toEqual(near(78.24, 1));
});

test("traction lifts the train and gets it to speed, and the brakes take that back", () => {
  const motion = { mass_t: 360, rotating_mass_pct: 10, max_force_kn: 200, deceleration: 0.5 };
  const supply = { efficiency_pct: 80, regeneration_pct: 50 };
  const gradient_permille = [
    [0, 0],
    [3000, 10],
    [4000, 0],
    [6000, -5],
    [7000, 0],
  ];
  const run = virmOver({ to_m: 10_000, speed_kmh: 72, gradient_permille }, {}, { motion, supply });

  // ½ · 396 t · (20 m/s)² is 22 kWh, and each metre of height is 360 t · g, or 0.980665 kWh.
  const [traction, braking] = [22 + 10 * 0.980665, 22 + 5 * 0.980665];
  expect(run).toMatchObject({
    energy_kwh: near(traction, 0.002),
    braking_kwh: near(braking, 0.002),
    supply_kwh: near(traction / 0.8 - 0.5 * 0.8 * braking, 0.004),
  });
});

test("a long train that holds its speed over a summit works up to it, and brakes after it", () => {
  const motion = { mass_t: 360, max_force_kn: 200, deceleration: 0.5 };
  const gradient_permille = [
    [0, 0],
    [3000, 10],
    [4000, -10],
    [5000, 0],
  ];
  const run = accounted(
    scenario({
      network: line({ speed_kmh: 72, gradient_permille }),
      unit: { motion, length_m: 400 },
      trains: { a: train([0, 10_000], { speed_kmh: 72 }) },
      signalling: UNSUPERVISED,
    }),
  ).train();

  // Its centre of mass is highest when it lies astride the summit: 10 m less 10 ‰ of 100 m.
  const lift = near(9 * 0.980665, 0.002);
  expect(run).toMatchObject({ energy_kwh: lift, braking_kwh: lift, supply_kwh: null });
});

test("stock without a mass has no energy", () => {
  const run = accounted(scenario({ trains: { a: train([0, 10_000]) } }));

  expect(run.train()).toMatchObject({ energy_kwh: null, braking_kwh: null });
  expect(run.categories).toMatchObject([{ category: "a", energy_kwh: null }]);
});

import { expect, test } from "vitest";
import { headway, punctuality, run } from "../../src/index.js";
import { near } from "../support/runs.js";

const DELAYS = "breclav-vranovice-delays";
const ATO = "breclav-vranovice-ato";

test("without its delays, the timetable of the punctuality study is kept and no train is hindered", () => {
  const set = Object.fromEntries(
    [
      ...["ec", "ic", "fast", "freight", "regional"].map((entry) => `${entry}.entry_delay_s`),
      ...[2, 4, 5].map((place) => `regional.path.${place}.extra_dwell_s`),
    ].map((key) => [`trains.${key}`, 0]),
  );
  const { trains } = run(DELAYS, { set });

  expect(trains).toMatchObject(Array(20).fill({ hindrances: 0, late_s: near(0, 2) }));
});

test("virtual blocks save knock-on delay in it", async () => {
  const { failed, variants } = await punctuality(DELAYS, {
    runs: 3,
    blockM: [500],
    detection: "reports",
    workers: 1,
  });

  expect(failed).toBe(0);
  expect(variants[0].knock_on_saved_s.mean).toBeGreaterThan(0);
});

test("ATO follows more closely than a driver, and eco keeps the same times with less energy", () => {
  const [driver, ato] = ["attentive", "ato"].map(
    (style) =>
      headway(ATO, { set: { "driver.style": style }, curve: "permitted" }).pairs[0].headway_s,
  );
  const [even, eco] = ["timetable", "eco"].map(
    (strategy) => run(ATO, { set: { "driver.strategy": strategy } }).trains,
  );

  expect(ato).toBeLessThan(driver);
  eco.forEach(({ arrive_s, energy_kwh }, i) => {
    expect(arrive_s).toEqual(near(even[i].arrive_s, 2));
    expect(energy_kwh).toBeLessThan(even[i].energy_kwh);
  });
});

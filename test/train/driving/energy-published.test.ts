// The least energies come from a nonlinear programme, which a dynamic programme confirms to 0.6 %.
import { expect, test } from "vitest";
import { importScenario } from "../../../src/index.js";
import { sharedData } from "../../import/shared-data.js";
import { virmOver } from "../../support/energy.js";
import { near } from "../../support/runs.js";

const data = sharedData("the least energy on the lines of TTOBench");

// Flat out in s and kWh, then the least and the linear energy with 5 and with 10 %.
test.each([
  ["CH_Fribourg_Bern", 1144.53, 255.8, [145.7, 236.2], [118.7, 219.3]],
  ["CH_StGallen_Wil", 1038.03, 186.6, [98.6, 171.7], [78.5, 158.7]],
  ["CH_Stadelhofen_Altstetten", 283.14, 83.2, [45.4, 76.7], [35.0, 70.9]],
])("on %s, eco is within 1 %% of the least energy", (name, time, energy, ...paced) => {
  const { network } = importScenario([data("ttobench", `${name}.json`)]).scenario;
  const { to_m, speed_kmh, gradient_permille } = network.tracks[name];
  const track = { to_m, speed_kmh, gradient_permille };

  expect(virmOver(track)).toMatchObject({
    running_s: near(time, 0.001 * time),
    energy_kwh: near(energy, 0.002 * energy),
  });
  paced.forEach(([least, linear], i) => {
    const supplement_pct = 5 * (i + 1);
    const [eco, even] = ["eco", "timetable"].map((strategy) =>
      virmOver(track, { supplement_pct, driver: { strategy } }),
    );
    expect([eco.late_s, even.late_s]).toEqual([near(0, 0.5), near(0, 0.5)]);
    expect(eco.energy_kwh).toBeGreaterThan(least - 0.1);
    expect(eco.energy_kwh).toBeLessThan(1.01 * least);
    expect(even.energy_kwh).toEqual(near(linear, 0.005 * linear));
  });
});

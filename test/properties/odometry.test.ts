// What must hold with every error of position and speed that stays inside its bound.
import { expect, test } from "vitest";
import { completed } from "../support/runs.js";
import { forRandom, randomRailway, type Dice, type Wishes } from "./random-railway.js";

function withAllErrors(d: Dice, wishes: Wishes) {
  const { int, pick, often } = d;
  const separation = wishes.system ? "fixed" : pick("fixed", "hybrid", "moving");
  const data = randomRailway(d, { separation, ...wishes });
  for (const track of Object.values(data.network.tracks)) {
    const accuracy_m = pick(0, 1, 12, 30);
    const own = { accuracy_m, ...(often(40) && { offset_m: int(-accuracy_m, accuracy_m) }) };
    if (often(60)) Object.assign(track.balises.b, own);
  }
  const odometry = {
    ...data.odometry,
    error: pick("gaussian", "gaussian", "worst", "worst_over", "none"),
    // Such railways have level crossings, whose warning time has no margin for a faster train.
    speed_error_pct: wishes.system ? 0 : pick(0, 100, 100),
    slip_pct: pick<unknown>(0, 3, { distribution: "exponential", mean: 10 }),
    slide_pct: pick<unknown>(0, 3, { distribution: "exponential", mean: 10 }),
  };
  const style = wishes.inattentive ? "inattentive" : pick("attentive", "attentive", "ato");
  return { ...data, odometry, adhesion: { wet_pct: 60, wet_factor: 1 }, driver: { style } };
}

test("the true front lies inside the confidence interval, and all trains arrive", () => {
  forRandom(
    (d) =>
      withAllErrors(d, { twoWay: true, faults: d.often(50), system: d.pick(undefined, "mixed") }),
    40,
    (data) => {
      const run = completed(data);
      const samples = run.trains.flatMap(({ id }) => run.train(id).samples);
      expect(samples.length).toBeGreaterThan(0);
      expect(
        samples.filter((s) => Math.abs(s.distance - s.estimated) > s.confidence + 1e-6),
      ).toEqual([]);
    },
  );
});

test("an attentive driver is never tripped, and seldom braked", () => {
  let [trains, braked] = [0, 0];
  forRandom(
    (d) => withAllErrors(d, {}),
    80,
    (data) => {
      const run = completed(data);
      expect(run.trains.filter(({ trips }) => trips > 0)).toEqual([]);
      trains += run.trains.length;
      braked += run.trains.filter(({ interventions }) => interventions > 0).length;
    },
  );
  expect(braked / trains).toBeLessThan(0.005);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { thinLine } from "../../src/figures/thinning.js";
import { fixed, scientific } from "../../src/figures/words.js";
import { clock } from "../../src/kernel/units.js";
import { heightAt } from "../support/reports.js";

test("a thinned line passes within its tolerance of every point", () => {
  const rises = fc.array(fc.integer({ min: -30, max: 30 }), { minLength: 2, maxLength: 60 });
  fc.assert(
    fc.property(rises, (steps) => {
      let y = 0;
      const points = steps.map((rise, x) => [x, (y += rise / 10)] as const);
      const line = thinLine(points, 2);
      for (const [x, y] of points) expect(Math.abs(heightAt(line, x) - y)).toBeLessThan(2 + 1e-9);
    }),
    { seed: 1 },
  );
});

test("a straight run keeps its ends, and a jump both its sides", () => {
  const points = [
    [0, 0],
    [1, 1],
    [2, 2],
    [2, 9],
    [3, 9],
    [4, 9],
  ] as const;

  expect(thinLine(points, 0.1)).toEqual([
    [0, 0],
    [2, 2],
    [2, 9],
    [4, 9],
  ]);
});

test("numbers are written as in a paper", () => {
  expect([59.6, -10, -0.2, 90_061].map(clock)).toEqual([
    "00:01:00",
    "−00:00:10",
    "00:00:00",
    "25:01:01",
  ]);
  expect([-0.04, -1.25, null].map((value) => fixed(value))).toEqual(["0.0", "−1.3", "–"]);
  expect([0, 0.01234, 3.216e-5, 1e-18].map(scientific)).toEqual([
    "0",
    "0.0123",
    "3.22 × 10⁻⁵",
    "10⁻¹⁸",
  ]);
});

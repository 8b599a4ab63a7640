import { expect, test } from "vitest";
import { normalTail as tail } from "../../../src/statistics/normal.js";
import { seededChance } from "../../../src/kernel/random.js";
import { estimateFrom, weightsOf } from "../../../src/statistics/rare/estimate.js";
import { drawFrom, weightOf } from "../../../src/statistics/rare/mixture.js";
import { proposalFor } from "../../../src/statistics/rare/proposal.js";
import { Trial } from "../../../src/statistics/rare/trial.js";

/** The margin is flat: it says only whether the run failed. */
function trialOf(dimensions, fails, seed = 1) {
  return new Trial(dimensions, (z) => (fails(z) ? -1 : 1), seededChance(seed)("", "").sequence());
}

function estimate(dimensions, fails, runs, seed = 1) {
  const trial = trialOf(dimensions, fails, seed);
  const { tilted, mixture } = proposalFor(trial);
  const weights = Array.from({ length: runs }, () => {
    const scores = drawFrom(mixture, trial.uniform(), trial);
    const all = Array.from({ length: dimensions }, () => trial.normal());
    tilted.forEach((index, i) => (all[index] = scores[i]));
    return fails(all) ? weightOf(mixture, scores) : 0;
  });
  return estimateFrom(weightsOf(weights), dimensions);
}

/** Standard normal too. */
const joint = (scores) => scores.reduce((a, b) => a + b) / Math.sqrt(scores.length);

test.each([
  ["eight small causes add up", 10, (z) => joint(z.slice(0, 8)) > 6, tail(6)],
  [
    "five causes must all meet",
    10,
    (z) => z[0] > 2 && z[1] < -2 && z[2] > 2.5 && z[3] > 1 && z[4] > 3,
    tail(2) ** 2 * tail(2.5) * tail(1) * tail(3),
  ],
  [
    "there are three separate ways",
    12,
    (z) => z[0] > 6 || z.slice(1, 5).every((each) => each > 2.5) || joint(z.slice(5, 9)) < -6,
    2 * tail(6) + tail(2.5) ** 4,
  ],
  [
    "the way that is easiest to find is not the likeliest",
    12,
    (z) => z[0] > 7 || (z[1] > 3 && joint(z.slice(2, 5)) > 4),
    tail(7) + tail(3) * tail(4),
  ],
  [
    "one cause must be neither mild nor drastic",
    6,
    (z) => z[0] > 2 && z[0] < 2.5 && z[1] > 4.5,
    (tail(2) - tail(2.5)) * tail(4.5),
  ],
  [
    "three of sixty draws matter",
    60,
    (z) => (z[7] > 3 && z[30] > 4) || z[50] < -5.5,
    tail(3) * tail(4) + tail(5.5),
  ],
])("a rare failure has its probability where %s", (_, dimensions, fails, truth) => {
  const { probability, relativeError, trusted } = estimate(dimensions, fails, 10_000);

  expect(trusted).toBe(true);
  expect(relativeError).toBeLessThan(0.1);
  expect(Math.abs(probability / truth - 1)).toBeLessThan(3 * relativeError);
});

test("the interval covers the truth about 95 times in 100", () => {
  const intervals = Array.from({ length: 100 }, (_, seed) =>
    estimate(1, (z) => z[0] > 6, 500, seed),
  );
  const covered = intervals.filter(({ interval: [low, high] }) => low < tail(6) && tail(6) < high);

  // The count has a standard deviation of 2.2, and an interval that always covers is too wide.
  expect(covered.length).toBeGreaterThanOrEqual(89);
  expect(covered.length).toBeLessThan(100);
});

test("what cannot fail has no proposal", () => {
  expect(proposalFor(trialOf(4, () => false))).toBeUndefined();
});

test("an estimate that one run carries is not trusted", () => {
  const light = new Array(1000).fill(1e-12);
  expect(estimateFrom(weightsOf([...light, 0]), 1).trusted).toBe(true);
  expect(estimateFrom(weightsOf([...light, 2e-10]), 1).trusted).toBe(false);
});

test("the interval leaves room for ways beyond the reach of the search", () => {
  // P(Z > 9) = 1.13e-19, on either side of each of five scores.
  const { interval, trusted } = estimateFrom(weightsOf([1e-40, 2e-40]), 5);
  expect([trusted, interval[0]]).toEqual([true, 0]);
  expect(interval[1] / 1.13e-18).toBeCloseTo(1, 2);
});

import { expect, test } from "vitest";
import { weightOf } from "../../../src/statistics/rare/mixture.js";
import { mended } from "../../../src/statistics/rare/second-try.js";

const ALONG_FIRST = [{ share: 1, means: [5, 0], deviations: [1, 1] }];

test("a mixture that neglects a way to fail draws half of its runs there afterwards", () => {
  const neglected = [0.3, 5];
  const better = mended(ALONG_FIRST, [{ scores: neglected, weight: 1 }], 10);

  // The density ratio of a unit normal about (0, 5) is exp(5 y − 12.5), and it has the share 1/2.
  expect(weightOf(better, neglected) / (2 * Math.exp(-12.5))).toBeCloseTo(1, 6);
  expect(better.reduce((sum, { share }) => sum + share, 0)).toBe(1);
});

test("one whose runs weigh alike is left as it is", () => {
  expect(mended(ALONG_FIRST, [{ scores: [5, 0], weight: 1 }], 100)).toBeUndefined();
  expect(mended(ALONG_FIRST, [], 0)).toBeUndefined();
});

import { expect, test } from "vitest";
import { dispatch } from "../../../docs/examples/look-ahead.js";
import { smallCase } from "../../../benchmarks/best-order.js";
import { run } from "../../../src/index.js";

const total = ({ trains }) => trains.reduce((sum, { delay_s }) => sum + delay_s, 0);

test("the example that looks ahead loses less time than first come, first served", () => {
  const ratios = [1, 2, 3].map((seed) => {
    const { scenario } = smallCase("junction", seed);
    return total(dispatch(scenario).finish()) / total(run(scenario));
  });

  expect(Math.max(...ratios)).toBeLessThanOrEqual(1);
  expect(Math.min(...ratios)).toBeLessThan(1);
});

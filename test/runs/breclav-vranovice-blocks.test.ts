import { expect, test } from "vitest";
import { capacity, headway, run } from "../../src/index.js";
import { page } from "../cli/pages.js";

const BLOCKS = "runs/breclav-vranovice-blocks.yaml";

test("the timetable of the block-length study runs unhindered", () => {
  const { status, warnings, trains } = run(BLOCKS);

  expect([status, warnings]).toEqual(["completed", []]);
  expect(trains.filter((train) => train.hindrances > 0)).toEqual([]);
});

test("its headway is the mean of those between neighbours, and the manual has its figures", () => {
  const { baseline, variants, moving_block } = capacity(BLOCKS);

  const order = ["express-a", "express-b", "express-c", "semi-fast", "freight-a", "freight-b"];
  const neighbours = headway(BLOCKS).pairs.filter(
    ({ leader, follower }) => follower === order[(order.indexOf(leader) + 1) % 6],
  );
  expect(baseline.headway_s).toBeCloseTo(
    neighbours.reduce((sum, pair) => sum + pair.headway_s, 0) / 6,
    2,
  );
  const manual = page("capacity").replace(/ +/g, " ");
  for (const { headway_s, gain_pct } of [...variants, moving_block])
    expect(manual).toContain(`| ${headway_s.toFixed(1)} | ${gain_pct.toFixed(1)} |`);
});

test("no block beats the limit of moving block, and no marker slows a train", () => {
  const { variants, moving_block_limit } = capacity(BLOCKS, { blockM: [250], detection: "both" });

  for (const { headway_s, running_time_lost_s } of variants) {
    expect(headway_s).toBeGreaterThan(moving_block_limit.headway_s);
    expect(running_time_lost_s).toBeCloseTo(0, 2);
  }
});

import { expect, test } from "vitest";
import { GapModel, luckOf } from "../../../src/analysis/balises/gap-model.js";
import { seededChance } from "../../../src/kernel/random.js";
import { tryApproach } from "../../../src/studies/stops/stand.js";
import { approachOf, STUDY } from "../../studies/stops/approaches.js";

const MARKER = "network.tracks.line.markers.S";

test.each([
  ["no overlap", {}],
  ["an overlap", { [`${MARKER}.overlap_m`]: 60 }],
  [
    "a computed release speed",
    {
      [MARKER]: { at_m: 5000, danger_point_m: 50, release_speed_kmh: "computed" },
      "driver.aim_sd_m": 2,
    },
  ],
  ["ATO", { "driver.style": "ato" }],
  ["a late driver", { "driver.reaction_s": { distribution: "uniform", min: 0, max: 2 } }],
  ["missed groups", { "odometry.miss_pct": 10 }],
  ["a speed error", { "odometry.speed_error_pct": 100 }],
])("with %s the model has each train stand where the engine does", (_, set) => {
  const groups = {
    "network.tracks.line.balises.near": { at_m: 4900 },
    "network.tracks.line.balises.fine": { at_m: 4940, accuracy_m: 1, offset_m: 1 },
  };
  const approach = approachOf(STUDY, { ...groups, ...set });
  const chances = Array.from({ length: 100 }, (_, run) => seededChance(1, run));
  const lucks = chances.map((chance) => luckOf(approach.service, chance));
  const model = new GapModel(approach, lucks, { accuracy: undefined, quantile: 0.95 });

  const gaps = [...model.standsWith([])].map((stand) => approach.position - stand);
  const engine = chances.map((chance) => tryApproach(approach, chance).gap);
  // The model leaves out a train that stands and sets off again, having only just rolled over a group.
  expect(gaps.filter((gap, run) => Math.abs(gap - engine[run]) > 0.01).length).toBeLessThan(2);
  expect(Math.max(...gaps) - Math.min(...gaps)).toBeGreaterThan(1);
});

// A driver with a weak brake slows for a balise group a little before the end of authority hinders
// the train. A longer authority that comes just then must end that braking, and its cost is a delay.
import { expect, test, vi } from "vitest";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { runScenario } from "../../src/studies/run/run.js";
import { Plan } from "../../src/train/plan.js";
import { obstacle } from "../support/layouts.js";
import { near } from "../support/runs.js";
import { line, scenario, train } from "../support/scenarios.js";

function follower(others: object) {
  const data = scenario({
    network: line({
      speed_kmh: 100,
      markers: { only: { at_m: 6000, danger_point_m: 100 } },
      balises: { group: { every_m: 500 } },
    }),
    unit: { motion: { acceleration: 0.3, deceleration: 0.3 } },
    odometry: { error: "gaussian" },
    trains: { a: train([0, 10_000], { speed_kmh: 100 }), ...others },
  });
  return runScenario(scenarioFrom(data)).trains[0];
}

/** From well before the follower would have to brake, until well after. */
const LEAVING = Array.from({ length: 30 }, (_, i) => 105 + i);

const behind = (until: number) => follower({ z: obstacle(9900, until) });

test("the delay is the arrival less that of the train alone, also with no hindrance", () => {
  const alone = follower({}).arrive_s;
  const runs = LEAVING.map(behind);

  expect(runs.some(({ hindrances, arrive_s }) => hindrances === 0 && arrive_s > alone)).toBe(true);
  expect(runs.map(({ delay_s }) => delay_s)).toEqual(
    runs.map(({ arrive_s }) => near(arrive_s - alone, 0.002)),
  );
});

test("the run is that of a train which plans anew for every authority", () => {
  const kept = LEAVING.map(behind);
  const spy = vi.spyOn(Plan.prototype, "extendAuthority").mockReturnValue(false);
  const anew = LEAVING.map(behind);
  spy.mockRestore();

  expect(kept.map(({ arrive_s }) => arrive_s)).toEqual(
    anew.map(({ arrive_s }) => near(arrive_s, 0.002)),
  );
});

import { describe, expect, test } from "vitest";
import { overloadedLine } from "../../benchmarks/overloaded-line.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { Simulation } from "../../src/simulation/simulation.js";
import { runScenario } from "../../src/studies/run/run.js";
import { obstacle } from "../support/layouts.js";
import { simulated } from "../support/runs.js";
import { scenario, train } from "../support/scenarios.js";

const CASES = {
  "fixed blocks": () => undefined,
  "moving block": (data) => (data.signalling = { separation: "moving" }),
  "one direction of higher priority": (data) => (data.trains.eastward.priority = 1),
};

describe.each(Object.entries(CASES))("an overloaded single track with %s", (_, change) => {
  function overloaded(trains: number) {
    const data = overloadedLine({ trains });
    for (const each of Object.values(data.trains)) each.repeat.every_s = 120;
    change(data);
    return data;
  }

  test("takes as many events for each train, however long the queue", () => {
    const [short, long] = [30, 120].map((trains) => {
      const simulation = new Simulation(scenarioFrom(overloaded(trains)).setup);
      expect(simulation.run().status).toBe("completed");
      return simulation.events / trains;
    });

    expect(long).toBeLessThan(1.25 * short);
  });

  test("puts a wait far back in the queue down to the train just ahead", () => {
    const { trains } = new Simulation(scenarioFrom(overloaded(30)).setup).run();
    const [ahead, last] = trains.filter(({ booking }) => booking.name.startsWith("west")).slice(-2);

    expect(last.losses[0]).toMatchObject({ cause: "train", by: ahead.booking.name });
  });

  test("runs as if every train of the queue had asked", () => {
    const data = overloaded(30);
    const queued = runScenario(scenarioFrom(data));
    // A train of a fixed order never sleeps in a queue, and an order of one direction changes nothing.
    const order = (way: string) => ({
      track: "west",
      at_m: 3000,
      trains: queued.trains.map(({ id }) => id).filter((id) => id.startsWith(way)),
    });
    data.dispatching = { orders: { east: order("east"), west: order("west") } };
    const asking = runScenario(scenarioFrom(data));

    expect(queued.trains.map(({ depart_s }) => depart_s)).toEqual(
      asking.trains.map(({ depart_s }) => depart_s),
    );
  });
});

test("a deadlock names what the whole queue waits for", () => {
  const blocked = obstacle(300, 0);
  const trains = {
    // Too weak for the climb, it never leaves.
    stalled: { ...blocked, stock: "weak" },
    queue: train([0, 10_000], { repeat: { every_s: 60, count: 8 } }),
  };
  const data = scenario({ trains });
  data.network.tracks.line.gradient_permille = 20;
  data.stock.weak = {
    ...data.stock.unit,
    motion: { mass_t: 1000, max_force_kn: 50, power_kw: 500, deceleration: 0.5 },
  };
  const { standstills } = simulated(data);

  expect(
    standstills
      .filter(({ train }) => train !== "stalled")
      .map(({ state, held_by }) => [state, held_by]),
  ).toEqual(Array(8).fill(["outside", ["stalled"]]));
});

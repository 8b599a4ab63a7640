// Whatever fails and whatever a dispatcher commands, the railway stays safe and recovers, and a run is
// the same however it is taken.
import { describe, expect, test } from "vitest";
import { restore, run, start } from "../../src/index.js";
import { disruptedRailway, give, randomCommands, releaseAll } from "./random-control.js";
import { forRandom, type Wishes } from "./random-railway.js";

const KINDS: [string, Wishes][] = [
  ["one way", {}],
  ["both ways", { twoWay: true }],
  ["hybrid separation", { twoWay: true, separation: "hybrid" }],
  ["moving block and a bad radio", { twoWay: true, separation: "moving", faults: true }],
  ["mixed systems", { twoWay: true, system: "mixed" }],
];

const bytes = (value: unknown) => JSON.stringify(value);

function controlled(wishes: Wishes) {
  return (d) => {
    const data = disruptedRailway(d, wishes);
    return { data, commands: randomCommands(d, data), at: d.int(0, 11) };
  };
}

describe.each(KINDS)("with %s", (_, wishes) => {
  test("every train arrives once the disruptions have ended and the holds are lifted", () => {
    forRandom(controlled(wishes), 80, ({ data, commands }) => {
      const sim = start(data);
      for (const command of commands) give(sim, command);
      sim.runUntil(sim.now + 300);
      releaseAll(sim, data);
      const { status, trains, violation_details, standstills } = sim.finish();

      const causes = [...violation_details, ...standstills].map(({ message }) => message);
      expect(status, causes.join("; ")).toBe("completed");
      expect(trains.filter(({ arrive_s }) => arrive_s === null)).toEqual([]);
    });
  });

  test("stepping gives the bytes of one run, and the same log", () => {
    forRandom(controlled(wishes), 20, ({ data }) => {
      const [whole, stepped] = [[], []];
      const expected = run(data, { onTrajectory: (row) => whole.push(row) });
      const sim = start(data, { onTrajectory: (row) => stepped.push(row) });
      for (let i = 0; i % 3 === 0 ? sim.step() : sim.runUntil(sim.now + 7.3); i++) sim.trains();

      expect(bytes(sim.finish())).toBe(bytes(expected));
      expect(bytes(stepped)).toBe(bytes(whole));
    });
  });

  test("a fork and a snapshot go on as the original does, and a refusal changes nothing", () => {
    forRandom(controlled(wishes), 32, ({ data, commands, at }) => {
      const sim = start(data, { onOccupancy: () => undefined });
      for (const command of commands.slice(0, at)) give(sim, command);
      const [twin, other] = [sim.fork(), sim.fork()];
      const stored = restore(bytes(sim.snapshot()));
      // What becomes of one copy must leave the others alone.
      for (const name of Object.keys(data.trains)) other.setSpeed(name, 25);
      other.finish();
      const runs = [sim, twin, stored];
      for (const command of commands.slice(at)) {
        const [answer, ...others] = runs.map((each) => give(each, command));
        expect(others).toEqual([answer, answer]);
      }
      for (const each of runs) releaseAll(each, data);
      // A snapshot has only the commands that were accepted.
      runs.push(restore(sim.snapshot()));

      const [expected, ...others] = runs.map((each) => bytes(each.finish()));
      expect(others).toEqual([expected, expected, expected]);
    });
  });
});

test.each(KINDS.slice(0, 3))(
  "with %s, the losses of a disrupted train add up to its delay",
  (_, wishes) => {
    forRandom(controlled(wishes), 40, ({ data }) => {
      for (const { id, delay_s, primary_s, knock_on_s } of run(data).trains) {
        if ("supplement_pct" in data.trains[id]) continue;
        expect(Math.abs(primary_s + knock_on_s - delay_s), id).toBeLessThan(1);
      }
    });
  },
);

// Regions that take turns must give what one clock gives, which is the independent method here.
import { expect, test } from "vitest";
import { seededChance } from "../../src/kernel/random.js";
import { corridorScenario } from "../../src/scenario/generate/corridors.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { openingOf } from "../../src/simulation/opening.js";
import { byRegion, RegionalRun, startRun } from "../../src/simulation/regional-run.js";
import { newLog, Simulation } from "../../src/simulation/simulation.js";
import { resultOf } from "../../src/studies/run/run.js";
import { Interlocking } from "../../src/trackside/interlocking/interlocking.js";
import { forRandom, randomRailway, type Dice } from "../properties/random-railway.js";
import { at, scenario, track, train } from "../support/scenarios.js";

/** A random railway with junctions and reversals, and two plain lines beside it. */
function threeRailways(d: Dice) {
  const data = randomRailway(d, {
    separation: d.pick("fixed", "hybrid", "moving"),
    twoWay: true,
    faults: d.often(30),
  });
  for (const name of ["near", "far"]) {
    data.network.tracks[name] = track(0, 6000, { markers: { block: { every_m: 1500 } } });
    data.trains[name] = train([at(name, 0), at(name, 3000, { stop_s: 90 }), at(name, 6000)], {
      stock: "s0",
      depart: d.int(0, 900),
      repeat: { every_s: 100, count: 3 },
    });
  }
  return data;
}

function regionsIn({ setup }) {
  return byRegion(setup, openingOf(setup, seededChance(setup.seed)));
}

/** Returns the run, with its incidents and occupancy as they are logged. */
function started(data: object, inRegions: boolean, interlocking = Interlocking) {
  const compiled = scenarioFrom(data);
  const { setup } = compiled;
  const logged = { incident: [], occupancy: [] };
  const log = newLog()
    .on("incident", ({ time, train, kind }) => logged.incident.push([time, train, kind]))
    .on("occupancy", ({ released, train, entered }) =>
      logged.occupancy.push([released ?? Infinity, train, entered]),
    );
  const opening = openingOf(setup, seededChance(setup.seed));
  const run = inRegions
    ? new RegionalRun(setup, { log, interlocking }, opening, byRegion(setup, opening))
    : new Simulation(setup, { log, interlocking });
  return { run, logged, finish: () => resultOf(compiled, run.run()) };
}

function expectSame(regional, onOneClock) {
  const result = regional.finish();
  expect(result).toEqual(onOneClock.finish());
  for (const kind of ["incident", "occupancy"]) {
    const times = regional.logged[kind].map(([time]) => time);
    expect(times).toEqual(onOneClock.logged[kind].map(([time]) => time));
    expect(regional.logged[kind].map(String).sort()).toEqual(
      onOneClock.logged[kind].map(String).sort(),
    );
  }
  return result;
}

test("the result and the logs are those of one clock", () => {
  forRandom(threeRailways, 16, (data) => {
    expect(regionsIn(scenarioFrom(data))).toHaveLength(3);
    expectSame(started(data, true), started(data, false));
  });
});

const twoLines = (trains: object, keys = {}) =>
  scenario({
    network: { tracks: { a: track(0, 40_000), b: track(0, 40_000) }, ...keys },
    trains: { first: train([at("a", 0), at("a", 40_000)]), ...trains },
  });

test("Ctrl-C within a round ends every region at the end of that round", () => {
  const data = twoLines({ second: train([at("b", 0), at("b", 40_000)]) });
  const regional = started(data, true);
  regional.run.advance(1);
  regional.run.interrupt();
  const { status, trains } = regional.finish();

  expect(status).toBe("interrupted");
  expect(trains[0].distance_m).toBeGreaterThan(0);
  expect(trains[1].distance_m).toBe(trains[0].distance_m);
});

test.each([5000, 40_000])("a collision on %d m of line ends every region at its moment", (to) => {
  class Blind extends Interlocking {
    override isFree() {
      return true;
    }
  }
  const data = twoLines({
    up: train([at("b", 0), at("b", to)], { depart: 1 }),
    down: train([at("b", to), at("b", 0)], { depart: 1 }),
  });
  const result = expectSame(started(data, true, Blind), started(data, false, Blind));

  expect(result.violation_details.at(-1).kind).toBe("collision");
  expect(result.trains[0].arrive_s).toBeNull();
});

test("lines that share a level crossing are one region", () => {
  const second = train([at("b", 0), at("b", 40_000)]);
  const road = { crossings: { road: { at_m: 9000, zone_m: 12 } } };
  const tracks = { a: track(0, 40_000, road), b: track(0, 40_000, road) };

  expect(regionsIn(scenarioFrom(twoLines({ second })))).toHaveLength(2);
  expect(regionsIn(scenarioFrom(twoLines({ second }, { tracks })))).toHaveLength(1);
});

test("a large run of corridors is taken in regions, and a small one is not", () => {
  const runOf = (hours: number) =>
    startRun(scenarioFrom(corridorScenario({ corridors: 2, km: 5, hours })).setup);

  expect(runOf(8)).toBeInstanceOf(RegionalRun);
  expect(runOf(1)).toBeInstanceOf(Simulation);
});

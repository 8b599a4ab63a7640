// What changes no result: how a railway is written down, who listens, and the short cuts of the engine.
import { afterEach, describe, expect, test, vi } from "vitest";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { Connection } from "../../src/simulation/radio/connection.js";
import { newLog, Simulation } from "../../src/simulation/simulation.js";
import { resultOf, runScenario, type RunResult } from "../../src/studies/run/run.js";
import { Chords } from "../../src/train/chords.js";
import { Controller } from "../../src/train/driving/controller.js";
import { Plan } from "../../src/train/plan.js";
import { QuietRunning } from "../../src/train/quiet-running.js";
import { near } from "../support/runs.js";
import { forRandom, randomRailway, type Dice } from "./random-railway.js";
import { mirrored, shifted, spelledOut, split } from "./same-railway.js";

const anyRailway = (d: Dice, faults = d.often(30)) =>
  randomRailway(d, {
    separation: d.pick("fixed", "hybrid", "moving"),
    twoWay: d.often(50),
    faults,
  });

const run = (data: object) => runScenario(scenarioFrom(data));

const figuresOf = ({ trains }: RunResult) =>
  trains.flatMap(({ arrive_s, delay_s, hindrances, interventions, distance_m, stops }) => [
    ...[arrive_s, delay_s, hindrances, interventions, distance_m],
    ...stops.flatMap((stop) => [stop.arrive_s, stop.shortfall_m]),
  ]);

/** Results are rounded to a thousandth, so equal ones can differ by that much. */
function expectSame(result: RunResult, expected: RunResult, tolerance = 0.0011) {
  expect(figuresOf(result)).toEqual(figuresOf(expected).map((x) => near(x!, tolerance)));
}

test.each(Object.entries({ mirrored, shifted, split }))("a railway that is %s", (name, rewrite) => {
  forRandom(
    (d) => {
      const data = anyRailway(d, false);
      // A balise group's luck goes by its name, which has that of its track in it.
      if (name === "split" && data.odometry.error === "gaussian") data.odometry.error = "worst";
      const railway = spelledOut(data);
      // An installation error is drawn along the chainage, so only a surveyed one can be mirrored.
      if (name === "mirrored")
        for (const { balises } of Object.values(railway.network.tracks))
          for (const group of Object.values(balises)) group.offset_m = d.int(-12, 12);
      return [railway, rewrite(railway, d)];
    },
    24,
    ([railway, rewritten]) => expectSame(run(rewritten), run(railway)),
  );
});

test("logs change nothing, and each is in order of time", () => {
  forRandom(anyRailway, 24, (data) => {
    const scenario = scenarioFrom(data);
    const log = newLog().on("occupancy", () => undefined);
    const times: Record<string, number[]> = {
      sample: [],
      incident: [],
      balise: [],
      subsection: [],
    };
    for (const kind of ["sample", "incident", "balise", "subsection"] as const)
      log.on(kind, ({ time }: { time: number }) => times[kind].push(time));

    expect(runScenario(scenario, { log })).toEqual(runScenario(scenario));
    for (const each of Object.values(times)) expect(each).toEqual(each.toSorted((a, b) => a - b));
  });
});

test("a run that is stopped every few seconds is the same run", () => {
  forRandom(anyRailway, 12, (data) => {
    const scenario = scenarioFrom(data);
    const simulation = new Simulation(scenario.setup);
    while (simulation.runUntil(simulation.now + 7));
    expect(resultOf(scenario, simulation.run())).toEqual(runScenario(scenario));
  });
});

describe("a run is the same", () => {
  afterEach(() => void vi.restoreAllMocks());
  const without = (shortCut: () => { mockRestore(): void }, faults: boolean, tolerance?: number) =>
    forRandom(
      (d) => anyRailway(d, faults),
      24,
      (data) => {
        const spy = shortCut();
        const slow = run(data);
        spy.mockRestore();
        expectSame(run(data), slow, tolerance);
      },
    );

  test("if every periodic report is worked out", () => {
    without(() => vi.spyOn(Connection.prototype, "hasNews", "get").mockReturnValue(true), true);
  });

  test("if every authority cuts the plan", () => {
    without(() => vi.spyOn(Plan.prototype, "extendAuthority").mockReturnValue(false), false);
  });

  test("if every chord of a braking curve is planned in full", () => {
    without(() => vi.spyOn(Controller.prototype, "staysOnCurve").mockReturnValue(false), true);
  });

  test("if the run alone, from which a delay is counted, skips no chord", () => {
    without(() => vi.spyOn(Chords.prototype, "skip").mockReturnValue(), true);
  });

  test("if every piece is supervised in full", () => {
    without(() => vi.spyOn(QuietRunning.prototype, "shorten").mockReturnValue(false), false);
  });
});

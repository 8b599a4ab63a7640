// The studies on a line whose areas differ in their separation.
import { extent } from "d3-array";
import { expect, test } from "vitest";
import { nowhere } from "../../src/kernel/faults.js";
import { graphTrain } from "../../src/figures/stairways.js";
import { stepsAlone } from "../../src/analysis/stairway.js";
import { withMarkers } from "../../src/scenario/edit/extra-markers.js";
import { withMovingBlock } from "../../src/scenario/edit/systems.js";
import { scenarioFrom, scenarioOf } from "../../src/scenario/scenario.js";
import { newLog } from "../../src/simulation/simulation.js";
import { capacity } from "../../src/studies/capacity/capacity.js";
import { trafficOf } from "../../src/studies/capacity/traffic.js";
import { build } from "../../src/studies/compare/variants.js";
import { headways } from "../../src/studies/headway/headway.js";
import { runGraph } from "../../src/studies/run/figures/graph.js";
import { RunRecorder } from "../../src/studies/run/figures/recorder.js";
import { replayOf } from "../../src/studies/run/figures/replay-data.js";
import { runScenario } from "../../src/studies/run/run.js";
import {
  DOUBLE_TRACK,
  expectRunsAtHeadway,
  headwayOf,
  JUNCTION,
  PLAIN,
  twoTrains,
} from "../support/level-2.js";

const MOVING = { tracks: ["line"], from_m: 1100, to_m: 2600, separation: "moving" };
const HYBRID = { tracks: ["line"], from_m: 2600, to_m: 5600, separation: "hybrid" };
const AREAS = { areas: { MOVING, HYBRID } };
const mixed = scenarioFrom(twoTrains(PLAIN, AREAS));

test("the longest section that stays fixed sets the headway", () => {
  // Of the fixed sections, 1500 m bind without the areas and 1000 m with them: 25 s less at 20 m/s.
  expect(headwayOf(PLAIN, AREAS)).toBeCloseTo(headwayOf(PLAIN, {}) - 25, 2);
  expectRunsAtHeadway(PLAIN, AREAS, 0);
});

test("one fixed area in a moving block sets the headway of its section", () => {
  const signalling = { separation: "moving", areas: { old: { ...MOVING, separation: "fixed" } } };

  expect(headwayOf(PLAIN, signalling)).toBeCloseTo(headwayOf(PLAIN, {}), 2);
  expectRunsAtHeadway(PLAIN, signalling, 0);
});

test("trains run at the headway over areas of a double track and of a junction", () => {
  const down = (keys: object) => ({ tracks: ["down"], ...keys });
  const platform = down({ from_m: 1900, to_m: 3400, separation: "moving" });
  const exit = down({ to_m: 1900, separation: "hybrid" });
  expectRunsAtHeadway(DOUBLE_TRACK, { areas: { platform, exit } }, 6);

  const near = { tracks: ["trunk"], from_m: 2300, to_m: 4100, separation: "hybrid" };
  const far = { tracks: ["trunk"], from_m: 4100, separation: "moving" };
  expectRunsAtHeadway(JUNCTION, { areas: { near, far } }, 6);
});

test("blocking times are by section, by VSS or absent, as each area has it", () => {
  const { separation, blocking_times, notes } = headways(mixed);

  expect(separation).toBe("fixed");
  expect(blocking_times.map(({ to_m }) => to_m)).toEqual([
    1100, 3100, 3600, 4100, 4600, 5100, 5600, 6600, 7000,
  ]);
  expect(notes).toEqual([
    "Separation differs by area: moving in 1 section, hybrid in 2 sections, and fixed elsewhere.",
    expect.stringContaining("worst phase"),
  ]);
});

test("a variant's separation overrides the areas", () => {
  const headway = ({ data }: { data: unknown }) =>
    headways(scenarioOf({ data, locate: nowhere })).pairs[0].headway_s;

  expect(headway(withMovingBlock(mixed))).toBe(headwayOf(PLAIN, { separation: "moving" }));
  expect(headway(withMarkers(mixed, [], "reports"))).toBe(
    headwayOf(PLAIN, { separation: "hybrid" }),
  );
  expect(headway(withMarkers(mixed, [], "detectors"))).toBe(
    headwayOf(PLAIN, { areas: { HYBRID } }),
  );
});

test("the moving block of a capacity study is not a baseline that has a fixed area", () => {
  const signalling = { separation: "moving", areas: { old: { ...MOVING, separation: "fixed" } } };

  const result = capacity(scenarioFrom(twoTrains(PLAIN, signalling)), { blockM: [] });

  expect(result.baseline.headway_s).toBe(headwayOf(PLAIN, signalling));
  expect(result.moving_block.headway_s).toBe(headwayOf(PLAIN, { separation: "moving" }));
});

test("a compared system overrides the separation of an area, and keeps its RBC", () => {
  const base = scenarioFrom(twoTrains(PLAIN, { areas: { east: { ...HYBRID, rbc: "east" } } }));

  const { setup } = build(base, { name: "", system: "etcs-l2", set: new Map() }, 500).scenario;

  expect(setup.separationAreas.size).toBe(0);
  expect(setup.services[0].pattern.rbcBorders).toEqual([2600, 5600]);
});

test("a stairway has a band for each moving area", () => {
  const areas = { MOVING, other: { ...MOVING, from_m: 4100, to_m: 5600 } };
  const traffic = trafficOf(scenarioFrom(twoTrains(PLAIN, { areas })), "indication");
  const [{ kind }] = traffic.slots;
  const steps = stepsAlone(traffic.headways, kind);

  const { bands } = graphTrain(
    { name: "", entry: "", lone: kind.lone, timeOf: (t) => t, steps },
    "",
  );

  expect(bands.map(([taken]) => [taken[0][0], Math.round(taken.at(-1)![0])])).toEqual([
    [1100, 2600],
    [4100, 5600],
  ]);
});

test("the figures of a run show each area in its own manner", () => {
  const log = newLog();
  const recorder = new RunRecorder(mixed.setup, log);
  const result = runScenario(mixed, { log });

  const { layers } = runGraph(mixed, result, recorder.waysToShow[0], new Map());
  const { subsections, movements } = replayOf(mixed, result, recorder);

  const boxes = layers.flatMap((layer) =>
    layer.kind === "boxes" && layer.name ? layer.boxes : [],
  );
  const bands = layers.flatMap((layer) => (layer.kind === "areas" ? layer.outlines : []));
  expect(bands.map((outline) => extent(outline, ([km]) => km))).toEqual([[1.1, 2.6]]);
  expect(boxes.filter(({ x }) => x[1] > 1.1001 && x[0] < 2.5999)).toEqual([]);
  expect(subsections).toHaveLength(6);
  // Outside the hybrid area, the replay shows where the train is.
  const occupied = movements[0].holds.filter(([, , , entered]) => entered !== null);
  expect(occupied.map(([, to]) => to).filter((to) => to > 2600 && to <= 5600)).toEqual([]);
  expect(occupied.map(([, to]) => to)).toEqual(expect.arrayContaining([1100, 2600, 6600]));
});

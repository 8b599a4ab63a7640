// No report leaves out a train or a row without a word, or offers what cannot work.
import { expect, test } from "vitest";
import { fittingTable, notes } from "../../src/figures/blocks.js";
import { readScenario } from "../../src/node/files/scenario-file.js";
import { scenarioOf } from "../../src/scenario/scenario.js";
import { capacityCommand } from "../../src/studies/capacity/command.js";
import { compareCommand } from "../../src/studies/compare/command.js";
import { compressCommand } from "../../src/studies/compress/command.js";
import { crossingsCommand } from "../../src/studies/crossings/command.js";
import { headwayCommand } from "../../src/studies/headway/command.js";
import { intervalsCommand } from "../../src/studies/intervals/command.js";
import { onScenario } from "../../src/studies/on-scenario.js";
import { optimise } from "../../src/studies/optimise/optimise.js";
import { optimiseReport } from "../../src/studies/optimise/report.js";
import { contentOf, layerOf } from "../support/reports.js";
import { example } from "../support/scenarios.js";

const load = (name: string, ...set) => scenarioOf(readScenario(example(name), set));

function reportOf(command, scenario, settings = {}) {
  const result = command.answer(scenario, settings);
  const report = command.report(result, { scenario, settings, title: "" }, () => "");
  return { result, ...contentOf(onScenario(report, scenario)) };
}

const linesIn = (figure) =>
  figure.layers
    .filter(({ kind, name }) => kind === "lines" && !name.endsWith(" again"))
    .map(({ name }) => name);

test("every train of a double track with a junction has its line in the compressed timetable", () => {
  const scenario = load("junction");
  const [, ...ways] = reportOf(compressCommand, scenario).figures;

  expect(ways.map((way) => linesIn(way).length)).toEqual([12, 12]);
  expect(ways.flatMap(linesIn).sort()).toEqual(
    scenario.setup.services.map(({ name }) => name).sort(),
  );
  // The four trains to the branch cross the down line, and the eight others never touch it.
  expect(ways[0].layers.filter(({ legend }) => legend === "reU, crossing this way")).toHaveLength(
    4,
  );
  expect(ways[0].caption).toContain("8 of the 24 trains");
});

test("a long timetable is compressed onto several pages, which have every train once", () => {
  const scenario = load("plain-line", ["trains.ic.repeat", { every_s: 200, count: 50 }]);
  const { figures, tables, text } = reportOf(compressCommand, scenario);

  expect(figures.slice(1).flatMap(linesIn)).toEqual(
    Array.from({ length: 50 }, (_, n) => `ic-${n + 1}`),
  );
  expect(tables("Buffer (s)")[0]).toHaveLength(49);
  expect(text).not.toContain("Thinned");
});

test("the way out of a terminus is drawn too, with distance from the change of ends", () => {
  const [, , out] = reportOf(compressCommand, load("terminus")).figures;

  expect(out.title).toContain("after it has changed ends");
  // The platform, the throat and the line of 3 km lie within 4 km.
  expect(out.x.domain.map((km) => Math.abs(km) < 4)).toEqual([true, true]);
});

test("of a pair that only crosses, each train is drawn, and their boxes touch at the junction", () => {
  const { menu, finding } = reportOf(headwayCommand, load("junction"));
  const { figures } = menu("Pair").find(({ name }) => name.startsWith("icD, then reU"));
  const [down, up] = figures;
  const [crossing] = layerOf(down, "boxes", "reU, crossing this way").boxes;
  const own = layerOf(down, "boxes", "icD").boxes.filter(({ tip }) => tip.startsWith("switch J2"));

  expect(figures.map(linesIn)).toEqual([["icD"], ["reU"]]);
  expect(crossing.y[0]).toBeCloseTo(own[0].y[1], 1);
  // On the down line, the detector before the diamond is at the marker's danger point, and the next at 32.8 km.
  expect(crossing.x).toEqual([33.35, 32.8]);
  expect(layerOf(up, "dots").legend).toMatch(/^Critical section: switch J2/);
  expect(down.title).toMatch(/^reU behind icD, though it departs [\d.]+ s before it/);
  expect(finding).toContain("Below zero, the follower departs first");
});

test("a menu of pairs is in natural order", () => {
  const path = [0, 30_000].map((at_m) => ({ track: "line", at_m }));
  const trains = Object.fromEntries(
    ["t10", "t2"].map((id, n) => [id, { stock: "express", depart: 600 * n, path }]),
  );
  const { menu } = reportOf(headwayCommand, load("plain-line", ["trains", trains]));

  expect(menu("Pair").map(({ name }) => name.split(":")[0])).toEqual([
    "t2, then t2",
    "t2, then t10",
    "t10, then t2",
    "t10, then t10",
  ]);
});

test("every interval is in a figure and in a table, as is every row of the other lists", () => {
  const { result, figures, tables } = reportOf(intervalsCommand, load("junction"));

  expect(result.intervals.length).toBeGreaterThan(40);
  expect(figures.flatMap(({ y }) => y.names)).toHaveLength(result.intervals.length);
  expect(tables("Interval (s)").flat()).toHaveLength(
    result.intervals.length + result.blocks.length,
  );
  expect(tables("Departure (s)").flat()).toHaveLength(result.headways.length);
  expect(tables("Reason").flat()).toHaveLength(result.omitted.length);
});

test("an approach that is too short has its two remedies in the table, and its warning", () => {
  const crossing = { P: { at_m: 15_000, zone_m: 20, approach_m: 300 } };
  const { result, tables, text } = reportOf(
    crossingsCommand,
    load("plain-line", ["network.tracks.line.crossings", crossing]),
  );
  const [[row]] = tables("Hold to (km/h)");
  const [{ warning_s }] = result.crossings;

  // 300 m in the warning time, rounded down; and the warning time at 160 km/h, rounded up.
  expect(Number(row["Hold to (km/h)"])).toBe(Math.floor((36 * 300) / warning_s) / 10);
  expect(Number(row["Section needed (m)"])).toBe(Math.ceil((160 / 3.6) * warning_s));
  expect(text).toMatch(/class="warnings"[^]*too short for its warning time/);
});

test("capacity offers moving block only with the integrity and the level that it needs", () => {
  const scenario = load(
    "plain-line",
    ["signalling.system", "lineside"],
    ["stock.express.integrity", false],
  );
  const { finding, figure, tables } = reportOf(capacityCommand, scenario, { blockM: [1000] });

  expect(finding).toMatch(
    /cannot work here, since no train has integrity\. With integrity for all trains, Level 2 with moving block gives/,
  );
  expect(
    figure("against block length").layers.flatMap(({ legend }) =>
      /moving/i.test(legend) ? legend.split(":")[0] : [],
    ),
  ).toEqual(["Level 2 with moving block, integrity for all"]);
  expect(tables("Extra markers")[0][2].Case).toBe(
    "Level 2 with moving block, no train with integrity",
  );
});

test("capacity gives the joint runs of every case", () => {
  const scenario = load(
    "plain-line",
    ["network.tracks.line.to_m", 8000],
    ["trains.ic.path.1.at_m", 8000],
  );
  const { finding, tables } = reportOf(capacityCommand, scenario, { blockM: [], simulate: true });
  const [rows] = tables("Saturated (trains/h)");

  expect(rows.map((row) => [row.Case, row["Hindered when compressed"]])).toEqual([
    ["as it is", "0"],
    ["moving block", "0"],
  ]);
  expect(finding).toContain(
    `Saturated in a joint run, it passes ${rows[0]["Saturated (trains/h)"]} as it is`,
  );
});

test("the saturated line has a figure of its own, with a series for each detection", () => {
  const scenario = load(
    "plain-line",
    ["network.tracks.line.to_m", 8000],
    ["trains.ic.path.1.at_m", 8000],
  );
  const settings = { blockM: [1000], detection: "both", simulate: true };
  const { result, figure } = reportOf(capacityCommand, scenario, settings);
  const dotsIn = (title: string) =>
    figure(title)
      .layers.filter(({ kind }) => kind === "dots")
      .map(({ legend, dots }) => [legend, ...dots.map(({ y }) => y)]);
  const [virtual, detectors] = result.variants;

  expect(dotsIn("against block length")).toEqual([
    ["Virtual blocks", virtual.trains_per_hour],
    ["Blocks with detectors", detectors.trains_per_hour],
  ]);
  expect(dotsIn("on a saturated line")).toEqual([
    ["Virtual blocks", virtual.saturated_trains_per_hour],
    ["Blocks with detectors", detectors.saturated_trains_per_hour],
  ]);
  expect(layerOf(figure("on a saturated line"), "rules").rules).toEqual([
    { at: result.baseline.saturated_trains_per_hour },
  ]);
});

test("compare does not give the trains of one track as those of a double line", () => {
  const { finding } = reportOf(compareCommand, load("junction"), { systems: ["etcs-l2"] });

  expect(finding).toMatch(/^The busiest track takes /);
});

test("a headway below zero is explained before the first table that has one", () => {
  const { text, tables } = reportOf(compressCommand, load("junction"));

  expect(tables("Buffer (s)")[0][0]["Headway (s)"]).toMatch(/^−/);
  expect(text).toMatch(/<h2>Conflicts<\/h2>\n<p>[^<]*a headway is below zero where/);
});

test("optimise starts from one headway, and says what the change of separation alone does", () => {
  const scenario = load("plain-line", ["signalling.separation", "moving"]);
  const result = optimise(scenario, { markers: 1, gridM: 1000 });
  const { finding, text, figure } = contentOf(optimiseReport(scenario, result));
  const now = `${result.baseline_headway_s.toFixed(1)} s`;

  expect(finding).toContain(`and fixed separation the headway goes from ${now}`);
  expect(layerOf(figure("number of extra markers"), "rules").legend).toBe(`As it is: ${now}`);
  // The example works out 115.45 s for its fixed blocks.
  expect(text).toMatch(
    new RegExp(
      `fixed separation alone, with no extra marker, takes the headway from ${now} to 115\\.[45] s`,
    ),
  );
});

test("a table that is too large for a report says how many rows it has kept", () => {
  // Each row is 7 characters of JSON.
  const rows = Array.from({ length: 50 }, (_, n) => [String(100 + n)]);

  expect(fittingTable({ heads: ["n"], rows }, 75)).toMatchObject({
    rows: rows.slice(0, 10),
    caption: expect.stringContaining("the first 10 of 50 rows"),
  });
});

test("a long list of notes is folded, and has them all", () => {
  const { text } = notes(
    "Notes",
    Array.from({ length: 30 }, (_, n) => `note ${n}`),
  );

  expect(text.match(/<li>/g)).toHaveLength(30);
  expect(text).toContain("<summary>18 more</summary>");
});

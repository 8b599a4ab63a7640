import { expect, test } from "vitest";
import { readScenario } from "../../src/node/files/scenario-file.js";
import { compressReport } from "../../src/studies/compress/report.js";
import { headwayReport } from "../../src/studies/headway/report.js";
import { GapRecorder, stopsReport } from "../../src/studies/stops/report.js";
import { sweepReport } from "../../src/studies/sweep/report.js";
import { keyWords } from "../../src/studies/sweep/key-words.js";
import { scenarioOf } from "../../src/scenario/scenario.js";
import { compressTimetable } from "../../src/studies/compress/compress.js";
import { headways } from "../../src/studies/headway/headway.js";
import { countedOverrun } from "../../src/studies/stops/summary.js";
import { SweepTables } from "../../src/studies/sweep/tables.js";
import { near } from "../support/runs.js";
import { contentOf, heightAt, layerOf } from "../support/reports.js";

const station = (...set) => scenarioOf(readScenario("runs/overtaking-station.yaml", set));

/** The least time between the boxes of two trains on one section. Below zero they overlap. */
function leastGap({ layers }) {
  const boxes = layers
    .filter(({ kind, name }) => kind === "boxes" && !name.startsWith("Critical"))
    .flatMap(({ name, boxes }) =>
      boxes.map(({ y, tip }) => ({ train: name.split(",")[0], y, section: tip.split("\n")[0] })),
    );
  return Math.min(
    ...boxes.flatMap((a) =>
      boxes
        .filter((b) => a.section === b.section && a.train !== b.train)
        .map((b) => Math.max(a.y[0] - b.y[1], b.y[0] - a.y[1])),
    ),
  );
}

/** The first figure of each pair, in the order of the result. */
function pairFiguresOf(scenario, result) {
  const menu = contentOf(headwayReport(scenario, result)).menu("Pair");
  return result.pairs.map(
    ({ leader, follower }) =>
      menu.find(({ name }) => name.startsWith(`${leader}, then ${follower}:`)).figures[0],
  );
}

test.each(["etcs-l2", "etcs-l1", "lineside"])(
  "under %s the stairways of each pair touch and do not overlap",
  (system) => {
    const scenario = station(["signalling.system", system]);
    const result = headways(scenario);
    const figures = pairFiguresOf(scenario, result);

    expect(figures.map(leastGap)).toEqual(result.pairs.map(() => near(0, 0.02)));
    expect(figures.map((figure) => layerOf(figure, "dots").legend)).toEqual(
      result.pairs.map(({ critical_section }) => `Critical section: ${critical_section}`),
    );
  },
);

test("the bands of a moving block touch at the place that is marked", () => {
  const scenario = station(["signalling.separation", "moving"]);
  const [figure] = contentOf(headwayReport(scenario, headways(scenario))).figures;
  const [leader, follower] = figure.layers
    .filter(({ kind }) => kind === "areas")
    .map(({ outlines }) => outlines[0]);
  const [{ x, y }] = layerOf(figure, "dots").dots;

  // An outline runs out along the time of taking, and back along that of giving.
  expect([heightAt(leader.toReversed(), x), heightAt(follower, x)]).toEqual([
    near(y, 0.2),
    near(y, 0.2),
  ]);
});

test("a compressed timetable with overtaking has no overlap, and closes after its occupancy time", () => {
  const scenario = station();
  const result = compressTimetable(scenario);
  const figure = contentOf(compressReport(scenario, result)).figure("Compressed");
  const start = (name) => layerOf(figure, "lines", name).lines[0][0][1];

  expect(leastGap(figure)).toEqual(near(0, 0.02));
  expect(start("regional again") - start("regional")).toBeCloseTo(result.occupancy_s, 1);
});

test("under hybrid separation trains with and without integrity touch and do not overlap", () => {
  const virtual = { every_m: 400, kind: "location", detector: false };
  const scenario = station(
    ["signalling.separation", "hybrid"],
    ...["west", "east"].map((track) => [`network.tracks.${track}.markers.virtual`, virtual]),
  );
  const result = headways(scenario);
  const figures = pairFiguresOf(scenario, result);
  const compressed = contentOf(compressReport(scenario, compressTimetable(scenario)));
  // A switch is thrown only once the detectors are clear, which may be after the report.
  const onLine = figures.filter((_, i) => !result.pairs[i].critical_section.startsWith("switch"));

  for (const figure of [...figures, compressed.figure("Compressed")])
    expect(leastGap(figure), figure.title).toBeGreaterThan(-0.02);
  expect(onLine.length).toBeGreaterThan(4);
  expect(onLine.map(leastGap)).toEqual(onLine.map(() => near(0, 0.02)));
});

test("the histogram counts every run, and the tail starts at one run with its exact interval", () => {
  const gaps = new GapRecorder();
  // 250 runs at each half metre from 0.5 to 50 m.
  for (let n = 0; n < 24_999; n++) gaps.add((1 + (n % 100)) / 2);
  gaps.add(-3);
  const { figure, finding } = contentOf(
    stopsReport(
      {
        ...{
          name: "",
          train: "a",
          at: "line.S",
          runs: 25_000,
          eoa_m: 0,
          svl_m: 20,
          booked_stop: null,
          usable_length_m: null,
          warnings: [],
          gap_parts: [],
          gap_scatter: [],
          kdry: [],
        },
        gap_m: { mean: 25, sd: 14, min: -3, max: 50 },
        pass_eoa: countedOverrun(1, 25_000),
        pass_svl: countedOverrun(0, 25_000),
      },
      gaps.histogram,
    ),
  );
  const { boxes } = layerOf(figure("Where"), "boxes");
  const tail = figure("Probability");

  expect(boxes.reduce((sum, { y }) => sum + y[1], 0)).toBe(25_000);
  expect(boxes.find(({ x }) => x[0] === 10)).toMatchObject({ x: [10, 11], y: [0, 500] });
  expect(layerOf(tail, "lines").lines[0][0]).toEqual([-3, 4e-5]);
  // One event: the lower end solves 1 − (1 − p)ⁿ = 0.025. None: the upper end solves (1 − p)ⁿ = 0.025.
  expect(layerOf(tail, "areas").outlines[0][0][1]).toBeCloseTo(1 - 0.975 ** (1 / 25_000), 10);
  expect(layerOf(tail, "dots", "Passes the supervised location").dots).toMatchObject([
    { x: -20, ys: [0, near(1 - 0.025 ** (1 / 25_000), 1e-7)] },
  ]);
  expect(finding).toContain("a probability of 4 × 10⁻⁵");
});

test("a sweep lays its longest key along x, and owns up to the runs that failed", () => {
  const vary = [
    { key: "driver.style", labels: ["a", "b"] },
    { key: "stock.unit.length_m", labels: [100, 400, 200] },
  ];
  const layout = {
    name: "",
    seed: 1,
    study: "run",
    settings: {},
    runs: 2,
    vary,
    columns: [{ name: "mean_delay_s", summary: "mean" }],
  };
  const tables = new SweepTables(layout);
  for (let n = 0; n < 12; n++)
    tables.add(n === 11 ? ["deadlock", "stuck", null] : ["completed", null, n]);
  const { figure, finding } = contentOf(sweepReport(layout, tables.result));
  const delay = figure("Mean delay");

  expect(delay.x).toEqual({ label: "Length of stock “unit”", unit: "m" });
  // Of 6 and 7, Student's interval reaches 12.706 × 0.5 each way.
  expect(layerOf(delay, "dots", "Driver style: b").dots).toMatchObject([
    { x: 100, y: 6.5, ys: [near(0.147, 1e-3), near(12.853, 1e-3)] },
    { x: 400, y: 8.5 },
    { x: 200, y: 10 },
  ]);
  expect(finding).toMatch(/^1 of 12 runs failed\. The mean delay ranges from 0\.5 s /);
  expect(delay.caption).toContain("Runs that failed are left out");
  // A dot is 8 px wide, so 7 px keep each whisker clear of the other's dot.
  expect(delay.layers.filter(({ kind }) => kind === "dots").map(({ pen }) => pen.aside)).toEqual([
    -3.5, 3.5,
  ]);
});

test("each measure of a sweep has a table of its own, with every variant", () => {
  const labels = Array.from({ length: 150 }, (_, n) => n);
  const columns = ["mean_delay_s", "trips"].map((name) => ({ name, summary: "mean" }));
  const vary = [{ key: "signalling.times_s.radio", labels }];
  const layout = { name: "", seed: 1, study: "run", settings: {}, runs: 1, vary, columns };
  const tables = new SweepTables(layout);
  for (const n of labels) tables.add(["completed", null, n, 2 * n]);
  const report = contentOf(sweepReport(layout, tables.result));

  expect(report.menu("Measure").map(({ tables }) => tables[0].heads.at(-1))).toEqual([
    "Mean delay (s)",
    "Trips in a run",
  ]);
  expect(report.tables("Trips in a run")[0].at(-1)).toEqual({
    Variant: "150",
    "Radio time (s)": "149",
    "Trips in a run": "298",
  });
});

test.each([
  ["network.tracks.line.markers.block.every_m", "spacing of marker “block” of track “line”", "m"],
  ["stock.a_m.motion.deceleration", "deceleration of stock “a_m”", "m/s²"],
  ["stock.unit.motion.power_kw", "power of stock “unit”", "kW"],
  ["stock.unit.brakes.percentage", "brake percentage of stock “unit”", "%"],
  ["trains.ic.entry_delay_s.mean", "entry delay mean of train “ic”", "s"],
  ["national_values.v_nvrel_kmh", "V_NVREL", "km/h"],
  ["network", "network", ""],
])("the key %s is put in words", (key, name, unit) => {
  expect(keyWords(key)).toEqual({ name, unit });
});

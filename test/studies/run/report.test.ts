import { expect, test } from "vitest";
import { junction, via } from "../../support/layouts.js";
import { deadEnd, outAndBack } from "../../support/reversing.js";
import { near } from "../../support/runs.js";
import { at, line, track, train } from "../../support/scenarios.js";
import { heightAt, layerOf, reportedRun, zonesIn } from "../../support/reports.js";

/** Runs at 40 m/s from its start. */
const CRUISING = { unit: { max_speed_kmh: 144 } };
const cruiser = (path, keys = {}) => train(path, { speed_kmh: 144, ...keys });
const BLOCKS = line({
  markers: { block: { every_m: 2000 } },
  balises: { regular: { every_m: 500 } },
});

const ENDS = { detectors: { a: { at_m: 4100 }, b: { at_m: 4900 } } };
const LOOP = {
  tracks: {
    west: track(0, 4000),
    main: track(4000, 5000, ENDS),
    loop: track(4000, 5000, ENDS),
    east: track(5000, 10_000),
  },
  switches: {
    1: { toe: "west.to", normal: "main.from", reverse: "loop.from" },
    2: { toe: "east.from", normal: "main.to", reverse: "loop.to" },
  },
};
const CROSSING = {
  ...CRUISING,
  network: LOOP,
  trains: {
    out: cruiser([at("west", 0), { track: "main" }, at("east", 10_000)]),
    back: cruiser([at("east", 10_000), { track: "loop" }, at("west", 0)], { depart: 1000 }),
  },
};

test("a stairway's box ends when the rear has cleared the section and the route is released", () => {
  const graph = reportedRun({
    ...CRUISING,
    network: BLOCKS,
    trains: { a: cruiser([0, 10_000], { depart: 1000 }) },
  }).figure("Time");
  const { boxes } = layerOf(graph, "boxes", "a");

  expect(layerOf(graph, "lines", "a").lines).toEqual([
    [
      [0, 1000],
      [10, 1250],
    ],
  ]);
  // The rear clears 6 km after (6000 + 200) / 40 = 155 s, and the release takes 3 s.
  expect(boxes).toHaveLength(5);
  expect([boxes[2].x, boxes[2].y[1]]).toEqual([[4, 6], 1158]);
  // It was locked more than a braking distance before the front came: 40² / (2 × 0.72) = 1111 m.
  expect(boxes[2].y[0]).toBeLessThan(1000 + (4000 - 1111) / 40);
});

test("the critical section of a run is its longest block", () => {
  const markers = Object.fromEntries([2000, 4000, 7500].map((at_m) => [`m${at_m}`, { at_m }]));
  const trains = { a: cruiser([0, 10_000], { repeat: { every_s: 300, count: 2 } }) };
  const graph = reportedRun({
    ...CRUISING,
    network: line({ markers, balises: { b: { every_m: 500 } } }),
    trains,
  }).figure("Time");

  // The first train releases it at (7500 + 200) / 40 + 3 s.
  expect(graph.layers.findLast(({ kind }) => kind === "boxes")).toMatchObject({
    name: "Critical section: line:4000-7500",
    boxes: [{ x: [4, 7.5], y: [195.5, expect.any(Number)] }],
  });
});

test("an opposing train through a loop shares the graph, with hollow boxes beside the loop", () => {
  const { figures, figure } = reportedRun(CROSSING);
  const graph = figure("Time");
  const spans = (name) => layerOf(graph, "boxes", name).boxes.map(({ x }) => x);

  expect(figures.filter(({ title }) => title.startsWith("Time"))).toHaveLength(1);
  for (const [x, y] of layerOf(graph, "lines", "back").lines[0])
    expect(y).toBeCloseTo(1000 + (10 - x) * 25);
  expect(spans("back").sort()).toEqual([
    [10, 5],
    [4, 0],
  ]);
  expect(spans("back, on a track beside")).toContainEqual([4.9, 4.1]);
});

test("the replay puts a train, its authority and its sections where they were", () => {
  const { replay } = reportedRun({
    ...CRUISING,
    network: BLOCKS,
    trains: { a: cruiser([0, 10_000]) },
  });

  // After 102.5 s the front is at 4100 m and the rear at 3900 m, so two sections are occupied.
  expect(zonesIn(replay, 102.5, "a, 144 km/h")).toEqual([
    ["line", near(3900, 1e-3), near(4100, 1e-3)],
  ]);
  expect(zonesIn(replay, 102.5, "Occupied: a")).toEqual([
    ["line", 2000, 4000],
    ["line", 4000, 6000],
  ]);
  // The indication limit for 6000 m lies some 1,700 m before it, and a route is asked for 10 s earlier.
  expect(zonesIn(replay, 60, "End of the authority of a")[0][2]).toBe(6000);
  expect(zonesIn(replay, 300, "a, 144 km/h")).toBeUndefined();
});

test("a train that runs against the chainage has its front at the lower end", () => {
  // At 1137.5 s the train from the east has run 5500 m.
  expect(zonesIn(reportedRun(CROSSING).replay, 1137.5, "back, 144 km/h")).toEqual([
    ["loop", near(4700, 1e-3), near(4500, 1e-3)],
  ]);
});

test("the replay shows every line of a junction, also one that no train takes", () => {
  const { replay } = reportedRun({ network: junction(), trains: { a: via("main") } });

  expect(replay.plan.tracks.map(({ name }) => name).sort()).toEqual(["branch", "main", "trunk"]);
});

test("the limits lie at their margins above the ceiling, and a short limit and a stop survive a fine step", () => {
  const { figure, recorder } = reportedRun({
    network: line({
      speed_kmh: [
        [0, 100],
        [3000, 40],
        [3005, 100],
      ],
    }),
    trains: { a: train([0, at("line", 7000, { stop_s: 90 }), 10_000]) },
    simulation: { step_s: 0.05 },
  });
  const curve = (name) => layerOf(figure("Speed"), "lines", name).lines[0];
  const lowest = (name, from, to) =>
    Math.min(
      ...curve(name)
        .filter(([x]) => x > from && x < to)
        .map(([, y]) => y),
    );

  // Up to 110 km/h the margins are 4, 5.5 and 7.5 km/h (SUBSET-026 A.3.1).
  expect(
    ["Speed profile", "Permitted (P)", "Warning (W)", "SBI", "EBI"].map((name) =>
      heightAt(curve(name), 1),
    ),
  ).toEqual([100, 100, 104, 105.5, 107.5]);
  expect(lowest("Speed", 2, 4)).toBeCloseTo(40, 0);
  expect(lowest("Speed", 6, 8)).toBe(0);
  // Some 10,000 samples were logged.
  expect(recorder.trains.get("a").samples.length).toBeLessThan(1000);
});

test("each tooth of the confidence interval reaches its full height at the next balise group", () => {
  const confidence = reportedRun({
    ...CRUISING,
    network: BLOCKS,
    trains: { a: cruiser([0, 10_000]) },
  }).figure("Confidence interval");
  const [outline] = layerOf(confidence, "areas").outlines;

  // 12 m + 5 m at a group, and 5 % of 500 m more at the next.
  expect(outline.filter(([x, y]) => x === 1.5 && y > 0)).toEqual([
    [1.5, 42],
    [1.5, 17],
  ]);
  expect(layerOf(confidence, "dots", "Balise group").dots).toHaveLength(19);
});

test.each(["none", "lineside"])(
  "under %s a train has a profile, and no limits or confidence interval",
  (system) => {
    const { figure } = reportedRun({
      network: BLOCKS,
      signalling: { system },
      trains: { a: train([0, 10_000]) },
    });

    expect(figure("Speed").layers.flatMap(({ legend }) => legend ?? [])).toEqual([
      "Speed profile",
      "Speed",
    ]);
    expect(figure("Confidence interval")).toBeUndefined();
  },
);

test("a train that reverses is drawn out and back", () => {
  const { figure } = reportedRun({ network: deadEnd(), trains: { a: outAndBack() } });
  const [out, back] = layerOf(figure("Time"), "lines", "a").lines;

  // It turns with its front at the platform's end, and is 200 m long.
  expect([out[0][0], out.at(-1)[0], back[0][0], back.at(-1)[0]]).toEqual([
    0,
    near(6.4, 1e-3),
    near(6.2, 1e-3),
    2,
  ]);
  expect(figure("Speed").x).toMatchObject({ label: "Distance run", domain: [0, near(12.6, 1e-3)] });
});

test("a large run is thinned, says so, and stops logging", () => {
  const names = [..."abcdefg"];
  const repeat = { every_s: 100, count: 40 };
  const { text, figure, recorder, log } = reportedRun({
    ...CRUISING,
    network: { tracks: Object.fromEntries(names.map((name) => [name, track(0, 1000)])) },
    trains: Object.fromEntries(
      names.map((name) => [name, cruiser([at(name, 0), at(name, 1000)], { repeat })]),
    ),
  });

  expect(log.listenerCount("sample")).toBe(0);
  expect(recorder.trains.get("f-30").rows).toMatchObject([
    { released: near(2900 + 1200 / 40 + 3, 0.01) },
  ]);
  expect(text).toContain("Thinned: 180 of 280 trains are drawn");
  expect(text).toContain("Thinned: 100 of 280 trains");
  expect(figure("Time").caption).toContain(
    "00:00:00 to 00:48:50 is shown, with a line for 30 of the 40 trains on this way: the first",
  );
});

test("the finding names the most delayed train", () => {
  const { finding } = reportedRun({
    ...CRUISING,
    trains: { a: cruiser([0, 10_000]), b: cruiser([0, 10_000], { depart: 100 }) },
  });

  // One block: a clears it at 10,200 / 40 = 255 s, and b has its authority 12.5 s later.
  expect(finding).toBe(
    "2 of 2 trains arrived, with no safety violation; the longest delay is 167.5 s, of b.",
  );
});

test("the replay opens while the most delayed train is held", () => {
  const stop = { track: "line", at_m: 5000, stop_s: 900 };
  const { replay } = reportedRun({
    network: line({ markers: { block: { every_m: 2000 } } }),
    trains: { a: train([0, stop, 10_000]), b: train([0, 10_000], { depart: 200 }) },
  });

  expect(zonesIn(replay, replay.opening, "b, 0 km/h")).toBeDefined();
});

test("a failed run says so, gives the cause, and draws what was simulated", () => {
  const { finding, text, figure, replay } = reportedRun({
    unit: { motion: { mass_t: 1000, max_force_kn: 50, deceleration: 0.5 } },
    network: line({ gradient_permille: [[1000, 20]] }),
    trains: { a: train([0, 10_000]) },
  });

  expect(finding).toBe("The run ended in a stall: 0 of 1 train arrived, with no safety violation.");
  expect(text).toContain("<li>a has stalled at line");
  expect(layerOf(figure("Time"), "dots", "Cannot go on").dots).toHaveLength(1);
  expect(zonesIn(replay, replay.opening, "a, 0 km/h")).toBeDefined();
});

test("a stall stays in the pictures while the trains of another track run on for hours", () => {
  // No train takes the crossover, so the two tracks are run one after the other.
  const { figures, replay } = reportedRun({
    unit: { motion: { mass_t: 1000, max_force_kn: 50, deceleration: 0.5 } },
    network: {
      tracks: {
        a: track(0, 1000),
        hill: track(1000, 5000, { gradient_permille: 20 }),
        b: track(0, 1200, { detectors: { d: { at_m: 1100 } } }),
        level: track(1200, 5500),
        over: track(1000, 1200, { detectors: { d: { at_m: 1100 } } }),
      },
      switches: {
        1: { toe: "a.to", normal: "hill.from", reverse: "over.from" },
        2: { toe: "level.from", normal: "b.to", reverse: "over.to" },
      },
    },
    signalling: { system: "none" },
    trains: {
      late: train([at("b", 0), at("level", 5500)], { depart: 20_000 }),
      heavy: train([at("a", 0), at("hill", 5000)]),
    },
  });
  const [graph] = figures;

  expect(graph.title).toContain("heavy");
  expect(graph.y.domain[1]).toBeLessThan(1000);
  expect(replay.opening).toBeLessThan(1000);
  expect(zonesIn(replay, 20_100, "heavy, 0 km/h")).toBeDefined();
  expect(zonesIn(replay, 20_100, "Occupied: late")).toBeDefined();
});

test("a scenario without trains has a report", () => {
  const { finding, plan } = reportedRun({});

  expect(finding).toBe("There are no trains to run.");
  expect(plan.plan.tracks).toMatchObject([{ name: "line", km: [0, 10] }]);
});

// Which trains, times and sections the report of a run shows.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { framed } from "../../../src/figures/page.js";
import { scenarioFrom } from "../../../src/scenario/scenario.js";
import { newLog, Simulation } from "../../../src/simulation/simulation.js";
import { NOTHING_ASKED } from "../../../src/studies/run/asked.js";
import { RunRecorder } from "../../../src/studies/run/figures/recorder.js";
import { needsSecondPass } from "../../../src/studies/run/figures/second-pass.js";
import { runReport } from "../../../src/studies/run/report.js";
import { resultOf } from "../../../src/studies/run/run.js";
import { contentOf, layerOf, reportedRun } from "../../support/reports.js";
import { near } from "../../support/runs.js";
import { at, line, scenario, track, train } from "../../support/scenarios.js";

/** Trains of 200 m that run at 40 m/s from their start. */
const CRUISING = { unit: { max_speed_kmh: 144 } };
const cruiser = (path, keys = {}) => train(path, { speed_kmh: 144, ...keys });

const GREY = "Taken by a train not drawn there";
const criticalOf = (graph) => graph.layers.findLast(({ name }) => name?.startsWith("Critical"));
const linesOf = (graph) => graph.layers.flatMap(({ kind, name }) => (kind === "lines" ? name : []));

describe("at a flat crossing", () => {
  const balises = { g: { every_m: 250 } };
  const guarded = (at_m: number) => ({ markers: { m: { at_m } }, balises });
  const beyond = (at_m: number) => ({ detectors: { d: { at_m } }, balises });
  const { figures, text, result } = reportedRun({
    ...CRUISING,
    network: {
      tracks: {
        west: track(0, 8000, guarded(7900)),
        east: track(8000, 20_000, beyond(8100)),
        south: track(0, 4000, guarded(3900)),
        north: track(4000, 6000, beyond(4100)),
      },
      diamonds: { X: { first: ["west.to", "east.from"], second: ["south.to", "north.from"] } },
    },
    trains: {
      first: cruiser([at("west", 0), at("east", 20_000)]),
      "<held>": cruiser([at("south", 0), at("north", 6000)], { depart: 110 }),
    },
  });
  const lost = result.trains[1].delay_s!.toFixed(1);

  test("the first graph follows the held train, and marks the diamond", () => {
    expect(figures[0].title).toContain("<held>");
    expect(criticalOf(figures[0]).boxes[0].x).toEqual([3.9, 4.1]);
    expect(figures[0].caption).toContain("first held <held> there");
  });

  test("the train that crosses has a box on the diamond", () => {
    // Its rear clears 8,100 m after 8,300 / 40 s, and the release takes 3 s.
    expect(layerOf(figures[0], "boxes", GREY).boxes).toMatchObject([
      { x: [3.9, 4.1], y: [expect.any(Number), 210.5], tip: expect.stringContaining("first") },
    ]);
  });

  test("a sentence and a table say who held the train, where and for how long", () => {
    const rows = text.replace(/<td[^>]*>/g, "").replaceAll("</td>", "|");

    expect(Number(lost)).toBeGreaterThan(10);
    expect(text).toMatch(
      new RegExp(`&lt;held&gt; was held by first from .* lost ${lost} s, at south`),
    );
    expect(rows).toMatch(
      new RegExp(`held&gt;\\|first\\|${lost}\\|[\\d:]+\\|south \\d+ m\\|diamond X`),
    );
  });
});

test("a queue is put down to the platform at its head, and not to where trains wait to enter", () => {
  const markers = Object.fromEntries([1000, 2000, 3000].map((at_m) => [`m${at_m}`, { at_m }]));
  const { figure } = reportedRun({
    network: line({ markers, balises: { b: { every_m: 250 } } }),
    trains: {
      s: train([0, at("line", 2800, { stop_s: 300 }), 10_000], {
        repeat: { every_s: 60, count: 8 },
      }),
    },
  });

  expect(criticalOf(figure("Time")).name).toBe("Critical section: line:2000-3000");
});

test("a run that is stuck marks the section that is never given up", () => {
  const markers = { block: { every_m: 2000 } };
  const { figure } = reportedRun({
    ...CRUISING,
    network: line({ markers, balises: { b: { every_m: 500 } } }),
    trains: { a: cruiser([0, 10_000]), b: cruiser([0, 10_000], { depart: 60 }) },
    // At 150 s it is at 6,000 m, and it stops within 40² / (2 × 0.5) = 1,600 m.
    disruptions: { x: { kind: "breakdown", train: "a", from: 150 } },
  });

  expect(criticalOf(figure("Time")).name).toBe("Critical section: line:6000-8000");
  expect(figure("Time").caption).toContain("b waits for it without end, and it is held by a");
});

describe("in a large run", () => {
  // One block of 2 km, which a train holds for 2,200 / 40 + 3 s after it has set off.
  const LARGE = {
    ...CRUISING,
    network: { tracks: { line: track(0, 2000) } },
    trains: {
      t: cruiser([0, 2000], { repeat: { every_s: 200, count: 200 } }),
      "late,007": cruiser([0, 2000], { depart: 30_010 }),
    },
  };

  test("the train of the finding is drawn with the one that held it, and can be chosen", () => {
    const { finding, figures, figure, recorder, second } = reportedRun(LARGE);
    const [from, to] = figures[0].y.domain;

    expect(finding).toContain("of late,007.");
    // t-151 leaves at 150 × 200 s and clears the block 55 s later. The next may enter 12.5 s after that.
    expect(linesOf(figures[0])).toEqual(expect.arrayContaining(["t-150", "t-151", "late,007"]));
    expect([from, to]).toEqual([near(30_067.5 - 600, 0.1), near(30_117.5 + 600, 0.1)]);
    expect(recorder.window).toEqual({ from, to });
    expect(figure("Speed of").title).toBe("Speed of late,007");
    expect(second!.finished).toBeLessThan(201);
  });

  test("any train can be asked for", () => {
    const { figures, figure } = reportedRun(LARGE, {
      showTrains: ["t-199", "t-70", "late", "007"],
    });

    expect(figures.slice(0, 3).map(({ title }) => title.split(" ").at(-1))).toEqual([
      "t-199",
      "t-70",
      "late,007",
    ]);
    expect(figure("Speed of").title).toBe("Speed of t-199");
  });

  test("in any time, every train has a line or a grey box", () => {
    const { figures, recorder } = reportedRun(LARGE, { showFrom: "02:00", showTo: 20_100 });
    const grey = layerOf(figures[0], "boxes", GREY).boxes;
    const names = [...linesOf(figures[0]), ...grey.map(({ tip }) => tip.split("\n")[0])];

    expect(recorder.window).toEqual({ from: 7200, to: 20_100 });
    expect(figures[0].y.domain).toEqual([7200, 20_100]);
    // t-37 leaves at 7,200 s and t-101 at 20,000 s.
    expect(names).toEqual(Array.from({ length: 65 }, (_, n) => `t-${37 + n}`));
    expect(grey.at(-1).y[1]).toBe(20_000 + 2200 / 40 + 3);
  });

  test("a time is drawn around the train that lost most in it", () => {
    const trains = { ...LARGE.trains, early: cruiser([0, 2000], { depart: 7030 }) };
    const { figures } = reportedRun({ ...LARGE, trains }, { showTo: 30_010 });

    expect(figures[0].title).toMatch(/way of early$/);
    expect(figures[0].caption).toContain("t-36 held early there");
  });

  test("every note on thinning says how to get the rest", () => {
    const notes = reportedRun(LARGE)
      .text.replace(/<div data-widget="replay">.*/, "")
      .match(/Thinned: [^<"]*/g)!;

    expect(notes.length).toBeGreaterThan(3);
    expect(notes.filter((note) => !note.includes("--show-"))).toEqual([]);
  });

  test("a time without trains is said to be so", () => {
    expect(reportedRun(LARGE, { showFrom: "20:00" }).text).toContain(
      "No train is under way in the time that was asked for. The run lasts from 00:00:00 to 11:04:10.",
    );
  });

  test("an interrupt leaves the first trains", () => {
    const compiled = scenarioFrom(scenario(LARGE));
    const recorder = new RunRecorder(compiled.setup, newLog());
    const run = new Simulation(compiled.setup, { log: recorder.writer });
    run.runUntil(35_000);
    run.interrupt();
    const outcome = run.run();
    const result = resultOf(compiled, outcome);
    const { text, figures } = contentOf(runReport(compiled, result, recorder, outcome));

    expect(needsSecondPass(compiled, result, recorder, NOTHING_ASKED)).toBe(false);
    expect(linesOf(figures[0])).toHaveLength(30);
    expect(text).toContain("The interrupt left no time to draw others.");
    expect(text).toContain("late,007 was held by t-151");
  });
});

test("a small run is run once, whatever is asked, and an entry stands for its trains", () => {
  const trains = { t: cruiser([0, 10_000], { repeat: { every_s: 1000, count: 40 } }) };
  const { second, figures } = reportedRun({ ...CRUISING, trains }, { showTrains: ["t"] });
  const graphs = figures.filter(({ title }) => title.startsWith("Time"));

  expect(second).toBeUndefined();
  expect(new Set(graphs.flatMap(linesOf)).size).toBe(40);
});

test.each([
  [{ showTrains: ["expres"] }, '--show-trains: there is no train or entry "expres"; did you mean'],
  [{ showFrom: "08:00", showTo: "07:00" }, "--show-to: 07:00:00 is not after --show-from"],
])("%j is refused", (flags, message) => {
  expect(() => reportedRun({ trains: { express: train([0, 10_000]) } }, flags)).toThrow(message);
});

test("an import that has no name of its own goes by that of its file", () => {
  const { name } = JSON.parse(readFileSync("test/release/0.1.0/files/traffic.json", "utf8"));
  const { report } = reportedRun({ name });
  const origin = { command: "run", file: "in/munich.yaml", flags: [], input_digest: "", seed: 1 };
  const assets = { script: "", scriptHash: "", style: "" };

  expect(framed(report, { ...origin, version: "" }, assets)).toContain("<h1>munich.yaml</h1>");
});

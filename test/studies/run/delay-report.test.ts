import { expect, test } from "vitest";
import { VIRM } from "../../support/energy.js";
import { layerOf, reportedRun } from "../../support/reports.js";
import { near } from "../../support/runs.js";
import { at, line, train, UNSUPERVISED } from "../../support/scenarios.js";
import { overB, twoLines } from "../../support/timetables.js";

const reported = (trains: object) => {
  const { stock, ...keys } = twoLines(trains);
  return reportedRun({ ...keys, unit: stock.unit });
};

test("a late train is drawn beside its booked times, with its lateness along the line", () => {
  const { figure, finding } = reported({ a: overB({ supplement_pct: 10, entry_delay_s: 100 }) });
  const [booked] = layerOf(figure("Time"), "lines", "a, as booked").lines;
  const [lateness] = layerOf(figure("Lateness of a"), "lines", "a").lines;

  // Each leg has 240 s and a margin of 24 s, and the dwell is 60 s.
  expect(booked.map(([, time]) => time)).toEqual([0, 264, 324, 588].map((time) => near(time, 0.1)));
  expect(lateness.map(([, late]) => late)).toEqual([100, 76, 52].map((late) => near(late, 0.1)));
  expect(finding).toContain("the latest is a, by 52 s");
});

test("a hindrance names who held the train, where, and for how long", () => {
  const { figure } = reported({
    "<b>": overB({}, { platform: "1", stop_s: 400 }),
    behind: overB({ depart: 200 }, { platform: "1", stop_s: 0 }),
  });
  const [{ tip }] = layerOf(figure("Time"), "dots", "Hindered from here").dots;

  expect(tip).toMatch(
    /^behind\nheld by <b> at line:\d+-\d+, 00:0\d:\d\d to 00:1\d:\d\d: \d{3}\.\d s lost/,
  );
});

test("energy falls as running time grows, and faster under eco", () => {
  const { figure } = reportedRun({
    network: line({ to_m: 8500, speed_kmh: 140 }),
    unit: VIRM,
    trains: { a: train([0, at("line", 8500, { stop_s: 0 })]) },
    signalling: UNSUPERVISED,
  });
  const withTenPct = figure("Energy")
    .layers.filter(({ kind }) => kind === "dots")
    .flatMap(({ dots }) => dots.filter(({ tip }) => tip.startsWith("10 %")));

  // The linear and the least energy of this train, by closed-form integrals.
  expect(withTenPct).toMatchObject(
    [112.67, 80.17].map((y) => ({ x: near(346.08, 0.3), y: near(y, 0.5) })),
  );
});

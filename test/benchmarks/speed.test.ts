import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { compare } from "../../benchmarks/compare.js";
import { verdictOf, workloadsAt } from "../../benchmarks/speed-rows.js";
import { measure } from "../../benchmarks/speed.js";
import { sumoVersion } from "../../benchmarks/sumo.js";
import { corridorScenario } from "../../src/scenario/generate/corridors.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";

const folder = mkdtempSync(join(tmpdir(), "etcsim-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const row = (name: string) => workloadsAt(1).rows.find((each) => each.name === name);
const verdict = (name: string, own: object, base?: object) =>
  verdictOf(row(name).targets(own, base));

test("a row brings its base along, and is set against SUMO's highest rate", ({ skip }) => {
  skip(!sumoVersion(), "SUMO is not installed");
  const args = ["benchmarks/main.js", "--rows=log", "--scale=0.01", "--runs=1", "--json"];
  const { status, stdout } = spawnSync(process.execPath, [...args, "--out", folder], {
    encoding: "utf8",
  });
  const { rows, sumo_best } = JSON.parse(stdout);

  expect(status).toBe(0);
  // Each track has 3 through trains that run 100 − 0.36 km and 2 stopping trains that run 100 − 0.2 km.
  const work = { trains: 10, train_km: 997, same_trains_as_sumo: true, verdict: "not judged" };
  expect(rows.slice(0, 2)).toMatchObject([
    { row: "corridors", ...work },
    { row: "log", ...work },
  ]);
  expect(sumo_best).toBe(Math.max(...rows.slice(2).map((each) => each.km_per_cpu_second)));
  expect(Math.abs(rows[1].ratio - rows[1].km_per_cpu_second / sumo_best)).toBeLessThan(0.01);
}, 60_000);

test("an unknown row is refused", () => {
  expect(() => measure({ rows: "log,lgo", scale: 1, enoughS: 1 }, folder)).toThrow('no row "lgo"');
});

test("a commit that git does not know is refused", () => {
  const args = { rows: "log", beside: "--help", scale: 1, enoughS: 1 };
  expect(() => measure(args, folder)).toThrow('no commit "--help"');
});

test("the radio row has drawn delays, and loses one message in a hundred", () => {
  const data = corridorScenario({ corridors: 1, km: 4, hours: 1 });
  row("radio").change(data);
  const { times, radioFaults } = scenarioFrom(data).setup;

  expect([times.radio.fixed, radioFaults.loss]).toEqual([false, 0.01]);
});

test("a near miss is a miss, and what was not measured is not met", () => {
  expect(verdict("corridors-large", { ratio: 15 })).toBe("met");
  expect(verdict("corridors-large", { ratio: null })).toBe("not measured");
  expect(verdict("log", { km_per_cpu_second: 4999 }, { km_per_cpu_second: 10_000 })).toBe("missed");
  expect(verdict("network", { ratio: 9, peak_mib: 1024 })).toBe("missed");
  const base = { cpu_s: 10, peak_mib: 100, table_mib: 50 };
  expect(verdict("network-x10", { cpu_s: 130, peak_mib: 1200 }, base)).toBe("met");
  expect(verdict("network-x10", { cpu_s: 130.01, peak_mib: 1200 }, base)).toBe("missed");
  expect(verdict("hours-x10", { peak_mib: 300, table_mib: 150 }, base)).toBe("met");
  expect(verdict("hours-x10", { peak_mib: 301, table_mib: 150 }, base)).toBe("missed");
});

test("the virtual blocks are 250 m long, and add no detector", () => {
  const data = corridorScenario({ corridors: 1, km: 4, hours: 1 });
  const { sections } = scenarioFrom(data).setup.network;
  row("virtual").change(data);
  const { network, separation } = scenarioFrom(data).setup;

  expect(separation).toBe("hybrid");
  expect(network.sections).toEqual(sections);
  expect(network.tracks[0].markers.map(({ at }) => at).sort((a, b) => a - b)).toEqual(
    Array.from({ length: 15 }, (_, i) => 250 * (i + 1)),
  );
});

test("two results are compared row by row, with what makes them unlike", () => {
  const file = (name: string, benchmark: string, cpu: string, rows: object[]) => {
    writeFileSync(join(folder, name), JSON.stringify({ benchmark, hardware: { cpu }, rows }));
    return join(folder, name);
  };
  const before = file("a.json", "speed", "A", [{ row: "log", trains: 5, cpu_s: 8 }, { row: "x" }]);
  const after = file("b.json", "speed", "B", [{ row: "log", trains: 6, cpu_s: 6 }]);

  expect(compare(before, after)).toEqual({
    rows: [{ row: "log", figure: "cpu_s", before: 8, after: 6, change_pct: -25 }],
    findings: [
      "log did not do the same work.",
      `x is only in ${before}.`,
      expect.stringContaining("machines"),
    ],
  });
  expect(() => compare(before, file("c.json", "stops", "A", []))).toThrow("is of speed, and");
  expect(() => compare(before, "package.json")).toThrow("is no result of a benchmark");
});

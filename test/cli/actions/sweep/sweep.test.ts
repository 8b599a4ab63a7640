import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, expect, test } from "vitest";
import { durationText } from "../../../../src/cli/progress.js";
import { sweep } from "../../../../src/index.js";
import { example } from "../../../support/scenarios.js";
import { batchesIn, delaySweep, start, tablesIn, until } from "../../../support/sweeps.js";
import { etcsim } from "../../shell.js";

const folder = mkdtempSync(join(tmpdir(), "etcsim-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const words = delaySweep(folder, 21);
const into = (name, ...more) => [...words, "--out", join(folder, name), ...more];

let alone;
let tables;
beforeAll(async () => {
  alone = await etcsim(into("one", "--workers", "1", "--json"));
  tables = tablesIn(join(folder, "one"));
}, 120_000);

test("a sweep writes a row for each run and for each variant, as the library gives them", async () => {
  const rows = [];
  const vary = { "stock.unit.length_m": [100, -1, 400] };
  const onResult = (row) => rows.push(row);
  const result = await sweep(words[1], { vary, runs: 21, workers: 1, onResult });
  const asText = (row) =>
    Object.fromEntries(Object.entries(row).map(([k, v]) => [k, `${v ?? ""}`]));

  expect(rows).toHaveLength(63);
  expect(parse(tables[0], { columns: true })).toEqual(rows.map(asText));
  expect(parse(tables[1], { columns: true })).toEqual(result.variants.map(asText));
  expect(JSON.parse(alone.stdout)).toEqual(result);
  expect(alone.exit).toBe(3);
  expect(alone.stderr).toContain("variant 2, 21 of 21 runs, invalid: stock.unit.length_m");
});

test("merged shards give the same bytes as one thread", async () => {
  for (const shard of ["1/2", "2/2"])
    expect((await etcsim(into("shards", "--shard", shard, "--workers", "1"))).exit).toBe(0);
  await etcsim(["merge", join(folder, "shards"), "--out", join(folder, "merged")]);

  expect(tablesIn(join(folder, "merged"))).toEqual(tables);
});

test("interrupted, killed, and resumed on two threads, a sweep gives the same bytes", async () => {
  // Enough work that it is still under way when the signal comes.
  const long = (name, workers) => into(name, "--runs", "301", "--workers", workers);
  await etcsim(long("whole", "1"));
  const out = join(folder, "resumed");
  for (const signal of ["SIGINT", "SIGKILL"]) {
    const before = batchesIn(out);
    const { child, ended } = start(long("resumed", "1"));
    await until(() => batchesIn(out) > before);
    child.kill(signal);

    expect(await ended).toMatchObject({ signal });
    expect(readdirSync(out)).toEqual([expect.stringMatching(/^checkpoint-/)]);
  }
  const { stderr } = await start(long("resumed", "2")).ended;

  expect(stderr).toMatch(/resuming: \d+ of 903 runs/);
  expect(tablesIn(out)).toEqual(tablesIn(join(folder, "whole")));
  expect(readdirSync(out).sort()).toEqual([
    "by-category.csv",
    "by-train.csv",
    "differences.csv",
    "report.html",
    "results.csv",
    "summary.csv",
    "sweep.json",
  ]);
});

test("a value keeps its commas and brackets, and is no formula in a spreadsheet", async () => {
  const out = join(folder, "text");
  const vary = ["name='=1+1, 2',1.10", "network.tracks.line.speed_kmh=[[0, 80], [9000, 60]],160"];
  const flags = ["--study", "headway", "--workers", "1", "--out", out];
  await etcsim(["sweep", example("plain-line"), ...vary.flatMap((v) => ["--vary", v]), ...flags]);

  expect(parse(tablesIn(out)[0]).map((row) => row.slice(1, 5))).toEqual([
    ["name", "network.tracks.line.speed_kmh", "replication", "status"],
    ["'=1+1, 2", "[[0,80],[9000,60]]", "1", "completed"],
    ["'=1+1, 2", "160", "1", "completed"],
    ["1.10", "[[0,80],[9000,60]]", "1", "completed"],
    ["1.10", "160", "1", "completed"],
  ]);
});

test("shards count from 1", async () => {
  expect(await etcsim(into("none", "--shard", "0/2"))).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining("--shard takes I/N, with I from 1 to N"),
  });
});

test("the time left is given in the units that suit it", () => {
  expect([0.2, 59.5, 125, 3590, 7500].map(durationText)).toEqual([
    "1 s",
    "1 min 0 s",
    "2 min 5 s",
    "1 h 0 min",
    "2 h 5 min",
  ]);
});

import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { placeOf, writeTables } from "../../../src/cli/actions/sweep/output.js";
import { nowhere } from "../../../src/kernel/faults.js";
import { Checkpoint, hasShard } from "../../../src/node/shards/checkpoint.js";
import { headerOf } from "../../../src/node/shards/file.js";
import { joinedRows, withShards } from "../../../src/node/shards/set.js";
import { shareOf } from "../../../src/studies/sweep/layout.js";
import { planSweep } from "../../../src/studies/sweep/request.js";
import { etcsim } from "../../cli/shell.js";
import { scenario, train } from "../../support/scenarios.js";

const root = mkdtempSync(join(tmpdir(), "etcsim-test-"));
afterAll(() => rmSync(root, { recursive: true }));
const newFolder = () => mkdtempSync(join(root, "shard-"));

function header(number, of, { seed = 1, ...changes } = {}) {
  const data = scenario({ trains: { a: train([0, 10_000]) }, simulation: { seed } });
  const planned = planSweep(() => ({ data, locate: nowhere }), [], { runs: 7 });
  return { ...headerOf(planned, { number, of }), ...changes };
}

const { columns } = header(1, 1).sweep;

/** Each cell holds the index of its row in the whole sweep. */
const row = (index) => ["completed", null, ...columns.map(() => index)];

function shard(number, of, changes = {}) {
  const [folder, head] = [newFolder(), header(number, of, changes)];
  const checkpoint = new Checkpoint(folder, head);
  const { first, step, count } = shareOf(head.sweep, head.shard);
  for (let i = 0; i < count; i++) checkpoint.append([row(first + i * step)]);
  return join(folder, checkpoint.becomeShard());
}

function edited(file, edit) {
  writeFileSync(file, edit(readFileSync(file, "utf8")));
  return file;
}

const indexes = (rows) => [...rows].map((cells) => cells[2]);
const merged = (paths) => withShards(paths, (shards) => indexes(joinedRows(shards)));

test.each([1, 3, 9])(
  "%i shards hold each of 7 rows once, in whatever order they are named",
  (of) => {
    const files = Array.from({ length: of }, (_, i) => shard(of - i, of));

    expect(merged(files)).toEqual([0, 1, 2, 3, 4, 5, 6]);
  },
);

test.each([
  ["missing", () => [], /missing from the 2 shards: 2$/],
  ["repeated", () => [shard(2, 2), shard(2, 2)], /shard 2 is repeated/],
  ["from another input", () => [shard(2, 2, { seed: 2 })], /is from another input/],
  ["from another version", () => [shard(2, 2, { version: "0.0.1" })], /is from version 0.0.1/],
  ["from another split", () => [shard(2, 3)], /is one of 3 shards/],
  ["in a later format", () => [shard(2, 2, { format: "etcsim-shard/3" })], /a later release/],
  ["not in its folder", () => [newFolder()], /holds no shard/],
  ["no shard", () => [edited(shard(2, 2), () => "a,b\n")], /:1: is not a shard/],
  [
    "cut short",
    () => [edited(shard(2, 2), (t) => t.replace(/.*\n$/, ""))],
    /ends after 2 of its 3/,
  ],
  [
    "changed",
    () => [edited(shard(2, 2), (t) => t.replace("3,3", "3,4"))],
    /:3: is damaged after 1/,
  ],
  [
    "another under a new number",
    () => [edited(shard(1, 2), (text) => text.replace('"number":1', '"number":2'))],
    /:2: is damaged after 0/,
  ],
])("a shard that is %s is refused", (_, others, message) => {
  expect(() => merged([shard(1, 2), ...others()])).toThrow(message);
});

test("a shard survives the line ends and the byte-order mark of Windows", () => {
  const file = edited(shard(1, 1), (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`);

  expect(merged([file])).toHaveLength(7);
});

test("a checkpoint that is cut at any byte goes on without a lost or a doubled row", () => {
  const [folder, head] = [newFolder(), header(1, 1)];
  const whole = readFileSync(shard(1, 1));
  const { file } = new Checkpoint(folder, head);
  for (let length = 0; length <= whole.length; length += 3) {
    writeFileSync(file, whole.subarray(0, length));
    const checkpoint = new Checkpoint(folder, head);
    expect(checkpoint.count).toBe(
      whole.toString("utf8", 0, length).split(/"check":"\w+"}/).length - 1,
    );
    while (checkpoint.count < 7) checkpoint.append([row(checkpoint.count)]);

    expect(indexes(checkpoint.reader().rows())).toEqual([0, 1, 2, 3, 4, 5, 6]);
    checkpoint.remove();
  }
});

test("a shard that is started twice at once still ends whole", () => {
  const [folder, head] = [newFolder(), header(1, 1)];
  const [one, other] = [new Checkpoint(folder, head), new Checkpoint(folder, head)];
  one.append([0, 1].map(row));
  other.append([0, 1, 2, 3].map(row));
  one.append([2, 3, 4, 5, 6].map(row));
  one.becomeShard();
  other.append([4, 5, 6].map(row));
  other.becomeShard();

  expect(merged([folder])).toEqual([0, 1, 2, 3, 4, 5, 6]);
  expect(hasShard(folder, head)).toBe(true);
  expect(hasShard(folder, header(1, 1, { seed: 2 }))).toBe(false);
});

test("another input or version neither uses a checkpoint nor harms it", () => {
  const folder = newFolder();
  const first = new Checkpoint(folder, header(1, 1));
  first.append([row(0)]);
  appendFileSync(first.file, '{"first":1,"ro');

  for (const changes of [{ seed: 2 }, { version: "9.0.0" }]) {
    const other = new Checkpoint(folder, header(1, 1, changes));
    expect([other.count, other.others().length]).toEqual([0, 1]);
    other.remove();
  }
  expect(new Checkpoint(folder, header(1, 1)).count).toBe(1);
});

function mergeInto(out, kept) {
  withShards([`test/node/shards/${kept}`], (shards) =>
    writeTables(shards, { out }, { file: placeOf(shards) }),
  );
}

// These files stand for those that users keep. Never write them again.
test("shards in the format etcsim-shard/1 still open", () => {
  const out = newFolder();
  mergeInto(out, "shards-1");
  const summary = JSON.parse(readFileSync(join(out, "sweep.json"), "utf8"));

  expect(readFileSync(join(out, "report.html"), "utf8")).toContain(
    "<dd>2 shards in test/node/shards/shards-1</dd>",
  );
  // A lone train with a fixed entry delay is late by just that.
  expect(summary).toMatchObject({
    version: "0.1.0",
    variants: [
      { "trains.test.entry_delay_s": 60, runs: 3, mean_delay_s: 60, punctual_pct: 100 },
      { "trains.test.entry_delay_s": 600, runs: 3, mean_delay_s: 600, punctual_pct: 0 },
      { "trains.test.entry_delay_s": -1, failed: 3, status: "invalid" },
    ],
  });
});

test("shards in the format etcsim-shard/2 still open, of a sweep and of punctuality", async () => {
  const merge = async (kept) => {
    const words = ["merge", `test/node/shards/${kept}`, "--out", newFolder(), "--json"];
    return JSON.parse((await etcsim(words)).stdout);
  };

  // Of two trains 180 s apart, the first enters 60 s late, and the second is not held by it.
  expect(await merge("shards-2")).toMatchObject({
    variants: [{ mean_late_s: 0 }, { mean_late_s: 30, mean_knock_on_s: 0 }],
    differences: [{ mean_late_s: 30 }],
  });
  expect(await merge("shards-2-punctuality")).toMatchObject({
    baseline: { late_s: { mean: 30 } },
    variants: [{ block_m: 1000, knock_on_saved_s: { mean: 0 } }],
  });
  // Under the worst odometry error every run has one gap, which the shard holds as 22.712 m.
  expect(await merge("shards-2-places")).toMatchObject({
    places: [{ at: "line.S", gap_m: { mean: 22.712, sd: 0 }, pass_eoa: { method: "upper bound" } }],
  });
});

test("a sweep with failures moves earlier results aside", () => {
  const out = newFolder();
  writeFileSync(join(out, "results.csv"), "earlier");
  mergeInto(out, "shards-1");

  expect(readFileSync(join(out, "earlier-1", "results.csv"), "utf8")).toBe("earlier");
});

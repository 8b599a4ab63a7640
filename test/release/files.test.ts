// Files that release 0.1.0 wrote still open, and its results never mix with those of this version.
import { closeSync, openSync, readFileSync } from "node:fs";
import { Queue, Worker } from "bullmq";
import { expect, onTestFinished, test } from "vitest";
import { restore } from "../../src/index.js";
import { VERSION } from "../../src/node/files/version.js";
import { connect } from "../../src/node/queue/redis.js";
import { ShardReader } from "../../src/node/shards/file.js";
import { etcsim } from "../cli/shell.js";
import { freePort, HAS_REDIS, startRedis, urlAt } from "../support/redis.js";
import { start, until } from "../support/sweeps.js";
import { workInReleasedFiles } from "./released.js";

/** The command line that made the two shards, less `--shard` and `--out`. */
const SHARDED = "sweep init.yaml --vary signalling.times_s.radio=1,5 --runs 2 --workers 1";

async function jsonOf(line: string) {
  const { exit, stdout, stderr } = await etcsim(`${line} --json`);
  expect(exit, stderr).toBe(0);
  return JSON.parse(stdout);
}

test.each([
  ["init", "init.yaml", 8],
  ["generate corridors", "corridors.yaml", 20],
  ["generate network", "network.yaml", 2],
  ["generate traffic", "traffic.json", 2],
  ["import", "import.yaml", 0],
  ["optimise", "optimise.yaml", 8],
])("a scenario that %s wrote still runs", async (_, file, trains) => {
  workInReleasedFiles();
  const result = await jsonOf(`run ${file}`);

  expect(result).toMatchObject({ version: VERSION, status: "completed" });
  expect(result.trains).toHaveLength(trains);
});

test("its shards merge, and the result names the version that made the numbers", async () => {
  const folder = workInReleasedFiles();
  const merged = await jsonOf("merge shards --out out");

  expect(VERSION).not.toBe("0.1.0");
  expect(merged).toMatchObject({ version: "0.1.0", variants: [{ runs: 2 }, { runs: 2 }] });
  expect(JSON.parse(folder.read("out/sweep.json")).version).toBe("0.1.0");
  expect(folder.read("out/report.html")).toContain("<dt>Version</dt> <dd>0.1.0</dd>");
});

test("its shard does not merge with a new one of the same sweep", async () => {
  const folder = workInReleasedFiles();
  await jsonOf(`${SHARDED} --shard 2/2 --out new`);
  const { exit, stderr } = await etcsim("merge shards/shard-1-of-2.jsonl new --out out");

  expect(exit).toBe(2);
  expect(stderr).toContain(`is from version ${VERSION} of etcsim, but`);
  expect(stderr).toContain("is from version 0.1.0");
  expect(folder.list()).not.toContain("out");
});

test("its finished shard does not pass for one of this version", async () => {
  const folder = workInReleasedFiles();
  await jsonOf(`${SHARDED} --shard 1/2 --out shards`);

  expect(JSON.parse(folder.read("shards/shard-1-of-2.jsonl").split("\n")[0]).version).toBe(VERSION);
  expect((await etcsim("merge shards --out out")).exit).toBe(2);
});

test("its checkpoint can be read, and is neither resumed nor harmed", async () => {
  const folder = workInReleasedFiles();
  const [name] = folder.list("interrupted");
  const file = `interrupted/${name}`;
  const before = folder.read(file);
  const descriptor = openSync(file, "r");
  onTestFinished(() => closeSync(descriptor));
  const reader = new ShardReader(file, descriptor);
  expect([reader.header.version, reader.countRows()]).toEqual(["0.1.0", 1]);

  // This is the command line that was interrupted.
  const { exit, stderr } = await etcsim(
    "sweep traffic.json --runs 100 --workers 1 --out interrupted",
  );

  expect(exit).toBe(0);
  expect(stderr).toContain(`not resumed, as another input or version made it: ${name}`);
  expect(stderr).not.toContain("resuming");
  expect(folder.read(file)).toBe(before);
});

test("on one Redis server, neither version takes the other's jobs", async ({ skip }) => {
  skip(!HAS_REDIS, "there is no redis-server");
  workInReleasedFiles();
  const port = await freePort();
  onTestFinished(await startRedis(port));
  const { client: connection } = await connect(urlAt(port), () => {});
  onTestFinished(() => connection.disconnect());
  const worker = start(["worker", "--redis", urlAt(port), "--workers", "1", "--json"]);
  onTestFinished(() => void worker.child.kill("SIGKILL"));
  await until(() => worker.said.stderr.includes("takes jobs") || worker.child.exitCode !== null);

  // These two stand for a sweep and a worker of 0.1.0, which meet in the queue of this name.
  const oldQueue = new Queue("etcsim-0.1.0", { connection });
  const taken: string[] = [];
  await oldQueue.add("batch", { version: "0.1.0" });
  const oldWorker = new Worker("etcsim-0.1.0", async ({ data }) => taken.push(data.version), {
    connection,
    autorun: false,
  });
  const sweep = (out: string) => jsonOf(`sweep traffic.json --redis ${urlAt(port)} --out ${out}`);
  await sweep("beside-the-old-job");
  expect(await oldQueue.getWaitingCount()).toBe(1);
  void oldWorker.run();
  await until(() => taken.length > 0);
  expect(await sweep("beside-the-old-worker")).toMatchObject({ version: VERSION, failed: 0 });

  await Promise.all([oldWorker.close(), oldQueue.close()]);
  worker.child.kill("SIGINT");
  expect(taken).toEqual(["0.1.0"]);
  expect(JSON.parse((await worker.ended).stdout)).toMatchObject({
    version: VERSION,
    jobs: 2,
    runs: 2,
  });
});

test("a snapshot of format 1 opens with every command that it holds", () => {
  const stored = readFileSync(new URL("snapshot-1.json", import.meta.url), "utf8");
  const control = restore(stored);
  const { commands, now_s, seed } = JSON.parse(stored);

  expect(new Set(commands.map(({ command }) => command)).size).toBe(7);
  expect(control.snapshot()).toMatchObject({ commands, now_s, seed });
  expect(control.finish()).toMatchObject({
    status: "completed",
    disruptions: [{ id: "slow", from_s: 30, to_s: 400 }],
  });
});

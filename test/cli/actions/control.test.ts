import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { run } from "../../../src/index.js";
import { example } from "../../support/scenarios.js";
import { start } from "../../support/sweeps.js";

const LOOP = example("passing-loop");
const HAS_PYTHON = spawnSync("python3", ["--version"]).status === 0;
if (!HAS_PYTHON) process.stderr.write("Skipped without python3: the example in Python.\n");

function call(method: string, ...params: unknown[]) {
  return JSON.stringify({ jsonrpc: "2.0", id: method, method, params });
}

async function talk(lines: string[], flags: string[] = []) {
  const { child, ended } = start(["control", LOOP, ...flags]);
  child.stdin.end(lines.join("\r\n"));
  const { status, stdout, stderr } = await ended;
  const answers = stdout.trim().split("\n");
  return { status, stderr, answers: answers.map((line) => JSON.parse(line)) };
}

test("a malformed message gets an error, and the run goes on to the result of run", async () => {
  const { status, answers } = await talk([
    "{not JSON",
    "[]",
    '{"id": 7, "method": "step"}',
    call("fly"),
    call("hold"),
    call("runUntil", "noon"),
    call("use", 4),
    call("hold", "nobody"),
    call("finish"),
  ]);

  expect(answers.slice(0, -2).map(({ error }) => error.code)).toEqual([
    -32700, -32600, -32600, -32601, -32602, -32602, -32602,
  ]);
  expect(answers.at(-2).result).toMatchObject({ accepted: false });
  expect([status, answers.at(-1).result]).toEqual([0, run(LOOP)]);
});

test("a fork takes commands of its own, and a snapshot of it can be restored", async () => {
  const { answers } = await talk([
    call("runUntil", 100),
    call("fork"),
    call("use", 1),
    call("setSpeed", "eastbound-1", 40),
    call("snapshot"),
    call("finish"),
    call("use", 0),
    call("finish"),
  ]);
  const [snapshot, slowed, , plain] = answers.slice(4).map(({ result }) => result);
  const restored = await talk([call("restore", snapshot), call("finish")]);

  expect(plain).toEqual(run(LOOP));
  expect(slowed.trains[0].arrive_s).toBeGreaterThan(plain.trains[0].arrive_s + 300);
  expect(restored.answers[1].result).toEqual(slowed);
});

test("a closure that never ends gives exit 3, and names the trains that wait for it", async () => {
  const shut = ["--set", "disruptions.shut={kind: closure, tracks: [main, loop]}"];
  const { status, stderr } = await talk([call("finish")], shut);

  expect(status).toBe(3);
  expect(stderr).toMatch(/eastbound-1.*the closure "shut", which never ends/);
});

test.skipIf(!HAS_PYTHON)("the example in Python is rewarded for the delay of its trains", () => {
  const command = [process.execPath, "dist/bin/etcsim.cjs", "control", LOOP];
  const { stdout, stderr } = spawnSync("python3", ["docs/examples/environment.py", ...command], {
    encoding: "utf8",
  });
  const late = run(LOOP).trains.reduce((sum, { late_s }) => sum + late_s, 0);

  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({ status: "completed", reward: expect.closeTo(-late, -1) });
});

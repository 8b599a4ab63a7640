// The built command. Each start takes a while, so commands.test.ts has all that can do without.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { writeWhole } from "../../src/node/files/output-folder.js";
import { folderWith } from "../node/files/folder.js";
import { example } from "../support/scenarios.js";

const MAIN = fileURLToPath(new URL("../../dist/bin/etcsim.cjs", import.meta.url));
const FILE = example("plain-line");

const etcsim = (...words: string[]) =>
  spawnSync(process.execPath, [MAIN, ...words], { encoding: "utf8" });

test("flags may stand on either side of the file, and warnings stay off standard output", () => {
  const { status, stdout, stderr } = etcsim(
    "run",
    "--set",
    "name=007",
    FILE,
    "--json",
    "--set",
    "stock.express.brakes=null",
    "--seed",
    "-3",
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ name: "007", seed: -3 });
  expect(stderr).toMatch(/^warning: .*plain-line.yaml:27: stock.express: has no brakes/);
});

test.each([
  [["rnu", FILE], 'unknown command; did you mean "run"?'],
  [["check"], "name a file"],
  [["run", FILE, "--no-set"], "no-set"],
  [["headway", FILE, "--curve"], "--curve needs a value"],
])("wrong usage gets exit 2, one line and one object (%#)", (words, cause) => {
  const { status, stdout, stderr } = etcsim(...words, "--json=true");
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(JSON.parse(stdout)).toMatchObject({
    errors: [{ message: expect.stringContaining(cause) }],
  });
});

test("closed pipes leave the exit code as it is", async () => {
  const child = spawn(process.execPath, [MAIN, "check", FILE, "--set", "x=1"]);
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, "exit")).toEqual([2, null]);
});

test.for([["--help"], ["schema"], ["run", FILE]])(
  "a reader that has left is no fault (%#)",
  async (words) => {
    const child = spawn(process.execPath, [MAIN, ...words]);
    child.stdout.destroy();
    const [said, ended] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    expect([said.join(""), ...ended]).toEqual(["", 0, null]);
  },
);

test("a terminal gets no colour under NO_COLOR", ({ skip }) => {
  skip(spawnSync("script", ["--version"]).status !== 0, "there is no script to play a terminal");
  const lines = ["--help", 'check "$FILE" --set x=1', 'sweep "$FILE" --workers 1 --out "$OUT"'];
  const { stdout } = spawnSync(
    "script",
    ["-qc", lines.map((line) => `"$NODE" "$MAIN" ${line}`).join("; "), "/dev/null"],
    {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe"],
      env: {
        NO_COLOR: "1",
        TERM: "xterm-256color",
        NODE: process.execPath,
        MAIN,
        FILE,
        OUT: folderWith().path(),
      },
    },
  );
  // The bar shows that the command saw a terminal.
  expect(stdout).toMatch(/Usage[^]*error: [^]*░/);
  expect(stdout.split("\u001b").filter((after) => /^\[[\d;]*m/.test(after))).toEqual([]);
});

function installedWithoutCaches() {
  const folder = folderWith({ "package.json": '{"version": "9.9.9"}' });
  cpSync(dirname(MAIN), folder.path("dist/bin"), {
    recursive: true,
    filter: (file) => !file.endsWith(".cache"),
  });
  return folder;
}

test("a long stop study, which changes V8's flags, leaves no bytecode that others would refuse", () => {
  const { path, list } = installedWithoutCaches();
  const words = ["stops", "test/examples/stop-study.yaml", "--runs=100000", "--workers=1"];
  const { status, stderr } = spawnSync(process.execPath, [path("dist/bin/etcsim.cjs"), ...words], {
    encoding: "utf8",
  });

  expect(status).toBe(0);
  expect(stderr).not.toMatch(/flag/);
  expect(list("dist/bin").filter((file) => file.endsWith(".cache"))).toEqual([]);
});

test("the command starts without its cached bytecode, and with one that is not sound", () => {
  const { path, list } = installedWithoutCaches();
  const version = () =>
    spawnSync(process.execPath, [path("dist/bin/etcsim.cjs"), "--version"], { encoding: "utf8" });
  expect(version()).toMatchObject({ status: 0, stdout: "9.9.9\n", stderr: "" });
  const caches = list("dist/bin").filter((file) => file.endsWith(".cache"));
  expect(caches).toHaveLength(1);
  writeFileSync(path(`dist/bin/${caches[0]}`), "cut short");
  expect(version()).toMatchObject({ status: 0, stdout: "9.9.9\n", stderr: "" });
});

test("a run that is killed leaves earlier results whole, and its drafts go with the next", async () => {
  const { path, read, list } = folderWith({ "trajectory.csv": "old" });
  const words = ["run", FILE, "--set", "trains.ic.repeat.count=50000", "--out", path()];
  const child = spawn(process.execPath, [MAIN, ...words], { stdio: "ignore" });
  onTestFinished(() => void child.kill("SIGKILL"));
  const writing = () => readdirSync(path()).some((name) => statSync(path(name)).size > 1000);
  while (child.exitCode === null && !writing()) await pause(20);
  expect(child.kill("SIGKILL")).toBe(true);
  await once(child, "exit");

  expect(list().filter((name) => !name.startsWith("."))).toEqual(["trajectory.csv"]);
  expect(read("trajectory.csv")).toBe("old");
  writeWhole(path("next"), "");
  expect(list()).toEqual(["next", "trajectory.csv"]);
});

import { expect, onTestFinished, test } from "vitest";
import { freePort, HAS_REDIS, startRedis, urlAt } from "../support/redis.js";
import { start, until } from "../support/sweeps.js";
import { COMMAND_NAMES, etcsim, hastened, MY_LINE_CSV, wordsOf, workIn } from "./shell.js";

async function exampleOf(name: string) {
  const { exit, stdout } = await etcsim(`${name} --help`);
  expect(exit).toBe(0);
  const lines = stdout.split("\nExample:\n")[1].trim().split("\n");
  expect(lines.at(-1)).toContain(`etcsim ${name}`);
  return lines.map((line) => line.replace(/^ *etcsim /, ""));
}

/** These run until they are stopped. The example of workbench is run in actions/workbench.test.ts. */
const ENDLESS = ["worker", "control", "workbench"];

test.each(["", ...COMMAND_NAMES.filter((name) => !ENDLESS.includes(name))])(
  "the example of etcsim %s works",
  async (name) => {
    workIn({ "my-line.csv": MY_LINE_CSV });
    for (const line of await exampleOf(name)) {
      const { exit, stdout, stderr } = await etcsim(hastened(line));
      expect(exit, stderr).toBe(0);
      expect(stdout).not.toBe("");
    }
  },
);

test("the example of worker works, on a server of the test's own", async ({ skip }) => {
  skip(!HAS_REDIS, "there is no redis-server");
  const port = await freePort();
  onTestFinished(await startRedis(port));
  const [line] = await exampleOf("worker");
  const words = wordsOf(line).map((word) => (word.startsWith("redis:") ? urlAt(port) : word));
  expect(words).toContain(urlAt(port));
  const { child, said, ended } = start(words);
  await until(() => said.stderr.includes("takes jobs") || child.exitCode !== null);
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ status: 0, stdout: "Did 0 runs in 0 jobs\n" });
});

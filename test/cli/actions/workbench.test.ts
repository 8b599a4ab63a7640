import { chmodSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { readScenario } from "../../../src/node/files/scenario-file.js";
import { TEMPLATES } from "../../../src/scenario/edit/layout/templates.js";
import { start, until } from "../../support/sweeps.js";
import { clientOf } from "../../workbench/server/client.js";
import { etcsim, wordsOf, workIn } from "../shell.js";

/** The command in a process of its own, whose only programs are those in the current folder. */
async function started(line: string) {
  const { child, said, ended } = start(wordsOf(line), { PATH: process.cwd() });
  onTestFinished(() => void child.kill("SIGKILL"));
  await until(() => said.stdout.includes("\n") || child.exitCode !== null);
  const stop = () => (child.kill("SIGINT"), ended);
  return { said, stop, ...clientOf(said.stdout.split("\n")[0]) };
}

test("the example saves a copy of a shipped study in one file, and Ctrl-C ends it", async () => {
  const example = (await etcsim("workbench --help")).stdout.split("\nExample:\n  etcsim ")[1];
  const { data } = readScenario("runs/overtaking-station.yaml");
  const folder = workIn({ "overtaking-station.yaml": "# Mine\n" });
  const { said, save, stop } = await started(example);
  expect((await save((text) => text)).files).toHaveLength(1);
  expect(readScenario("overtaking-station-2.yaml").data).toEqual(data);
  expect(folder.read("overtaking-station.yaml")).toBe("# Mine\n");
  await until(() => said.stderr.includes("\n"));
  expect(await stop()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("The first save makes overtaking-station-2.yaml."),
    stderr: expect.stringMatching(/^No browser could be opened \(there is no \S+\)/),
  });
});

test("the browser is given the address", async ({ skip }) => {
  skip(process.platform !== "linux", "xdg-open is Linux's");
  const folder = workIn({ "xdg-open": '#!/bin/sh\necho "$@" > opened\n', opened: "" });
  chmodSync("xdg-open", 0o755);
  const { address, stop } = await started("workbench");
  await until(() => readFileSync("opened", "utf8") !== "");
  expect(folder.read("opened")).toBe(`${address}\n`);
  expect(await stop()).toMatchObject({ status: 0, stderr: "" });
});

test("without a file it takes the first free name, and writes nothing until it is told", async () => {
  const folder = workIn({ "scenario.yaml": "" });
  const { open, stop } = await started("workbench --no-open");
  expect((await open()).files).toMatchObject([{ name: "scenario-2.yaml", version: null }]);
  expect(await stop()).toMatchObject({ status: 0, stderr: "" });
  expect(folder.list()).toEqual(["scenario.yaml"]);
});

test.each(["new.yaml", "new.json"])(
  "%s is made from a template at the first save",
  async (file) => {
    const folder = workIn();
    const { save } = await started(`workbench ${file} --template double-track --no-open`);
    await save((text) => text);
    expect(readScenario(file).data).toEqual(
      TEMPLATES.find(({ id }) => id === "double-track").data(),
    );
    expect(folder.read(file).startsWith("{")).toBe(file === "new.json");
  },
);

test.each([
  ["workbench d/x --template line", "--template: d/x is there already"],
  ["workbench --template lime", 'did you mean "line"?'],
  ["workbench d", "d: cannot be read: it is a folder"],
  ["workbench new/", "new/: names a folder"],
  ["workbench a.yaml --port 70000", "--port: expected a whole number from 0 to 65535"],
  ["workbench express-braking", "is a case for etcsim curves"],
  ["workbench binary", "binary: is not a text file"],
])("%s is refused", async (line, message) => {
  workIn({ "d/x": "", binary: "ab\0\0" });
  const { exit, stderr } = await etcsim(`${line} --no-open`);
  expect([exit, stderr]).toEqual([2, expect.stringContaining(message)]);
});

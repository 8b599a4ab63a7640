// The workbench in a browser, served by the built command.
import { writeFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { readScenario } from "../../src/node/files/scenario-file.js";
import { etcsim } from "../cli/shell.js";
import { folderWith } from "../node/files/folder.js";
import { near } from "../support/runs.js";
import { served } from "../support/served.js";
import { accept, button, choose, drag, field, headway, pointAt, settled, type } from "./bench.js";
import { browserTests } from "./chromium.js";

const { test, fullTest } = browserTests();

const LINE = `# Surveyed in spring.
name: A line   # not final
network: line.yaml

stock:
  unit: {length_m: 200, max_speed_kmh: 144, motion: {acceleration: 0.5, deceleration: 0.5}, integrity: true}
trains:
  # The only service.
  fast:
    stock: unit
    speed_kmh: 144
    path: [{track: line, at_m: 0}, {track: line, at_m: 9000}]
    repeat: {every_s: 600, count: 2}
`;

const NETWORK = `tracks:
  line:
    to_m: 9.0e3
    speed_kmh: 144
    markers:
      A: {at_m: 2000}   # by the bridge
      B: {at_m: 4000}
      # Moved in 2019.
      C: {at_m: 7000}
    balises: {group: {every_m: 250}}
`;

async function opened(open, expected?: RegExp, network = NETWORK) {
  const folder = folderWith({ "a.yaml": LINE, "line.yaml": network });
  const page: Page = await open(await served(folder.path("a.yaml")), expected);
  await settled(page);
  return { page, ...folder };
}

async function save(page: Page) {
  await page.keyboard.press("Control+s");
  await page.locator("#saved").getByText("saved", { exact: true }).waitFor();
}

async function studied(command: string, file: string, ...flags: string[]) {
  return JSON.parse((await etcsim([command, file, ...flags, "--json"])).stdout);
}

async function add(page: Page, ...labels: string[]) {
  for (const label of labels) {
    await button(page, label).click();
    await button(page, "OK").click();
  }
  await settled(page);
}

const labels = (page: Page) => page.locator(".plan [aria-label=labels] text").allTextContents();
const text = (page: Page) => page.locator(".cm-content").innerText();

test("a station is built from nothing, edited, undone, reloaded and saved", async (open) => {
  const { path, list } = folderWith();
  const page = await open(await served(path("new.yaml")));

  await add(page, "Line", "Second track", "Platform", "Train");
  const plain = await headway(page);
  await accept(page, "Virtual blocks");
  const virtual = await headway(page);
  await choose(page, "Stock");
  await type(page, "Length", "300");
  expect(await headway(page)).toBeGreaterThan(virtual);
  await button(page, "Undo").click();
  expect(await headway(page)).toBe(virtual);
  await page.reload();

  expect(await headway(page)).toBe(virtual);
  expect(parseFloat(await page.locator(".gain").innerText())).toEqual(
    near(100 * (plain / virtual - 1), 0.06),
  );
  expect(list()).toEqual([]);
  await save(page);
  const { baseline } = await studied("capacity", path("new.yaml"), "--block-m", "5000");
  expect(baseline.headway_s).toBe(virtual);
  expect(await page.locator(".readout").innerText()).toContain(baseline.critical_section);
});

fullTest("a saved file differs only where it was edited", async (open) => {
  const { page, read, path } = await opened(open);
  const before = await headway(page);

  await drag(page, "Marker C", 60);
  const moved = Number(await field(page, "Chainage").inputValue());
  // The block from B to C binds, and the train runs at 40 m/s.
  expect(moved).toBeGreaterThan(7050);
  expect(await headway(page)).toEqual(near(before + (moved - 7000) / 40, 0.2));
  await choose(page, "Marker A");
  await page.keyboard.press("Delete");
  await page.keyboard.press("Control+z");
  await save(page);

  expect([read("a.yaml"), read("line.yaml")]).toEqual([
    LINE,
    NETWORK.replace("7000", String(moved)),
  ]);
  await button(page, "Stopping gaps").click();
  await settled(page);
  const { places } = await studied("stops", path("a.yaml"), "--all", "--runs", "200");
  expect(await page.locator(".pane tbody td:nth-child(3)").allInnerTexts()).toEqual(
    places.map(({ short_m }) => short_m.toFixed(1)),
  );
});

fullTest("all is done by keys alone", async (open) => {
  const { path } = folderWith();
  const page = await open(await served(path("new.yaml")));
  const press = async (...keys: string[]) => {
    for (const key of keys) {
      await settled(page);
      await page.keyboard.press(key);
    }
  };

  await press("l", "Enter", "o", "Enter", "t", "Enter", "/");
  await page.keyboard.type("Marker block-1");
  await press("Enter");
  await settled(page);
  const from = Number(await field(page, "Chainage").inputValue());
  await press("Shift+ArrowRight", "ArrowLeft", "Alt+ArrowRight");
  await expect.poll(() => field(page, "Chainage").inputValue()).toBe(String(from + 91));
  await press("ArrowDown", "v", "Enter");
  const seconds = await headway(page);
  await save(page);

  expect(readScenario(path("new.yaml")).data).toHaveProperty("signalling.separation", "hybrid");
  expect(
    (await studied("capacity", path("new.yaml"), "--block-m", "5000")).baseline.headway_s,
  ).toBe(seconds);
});

fullTest("the text and the plan follow each other, and a fault is pinned to both", async (open) => {
  const { page } = await opened(open);
  await choose(page, "Marker B");
  expect(await page.locator(".cm-activeLine").innerText()).toContain("B: {at_m: 4000}");

  await page.locator(".cm-activeLine").click();
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type("0");
  await page.locator(".faults").getByText("40000 m is off track").waitFor();
  await button(page, "Whole").click();
  await settled(page);

  expect(await page.locator(".faults button").first().innerText()).toBe("Error on line 7");
  expect(
    await page.locator(".cm-lintRange-error").first().locator("xpath=ancestor::div[1]").innerText(),
  ).toContain("40000");
  expect(await labels(page)).toEqual(expect.arrayContaining(["1", "A", "C"]));
  expect(await page.locator(".readout data").count()).toBe(0);
  await button(page, "Undo").click();
  expect(await headway(page)).toBeGreaterThan(0);
  expect(await text(page)).toContain("B: {at_m: 4000}");
});

fullTest("a file with a syntax error is drawn, and its plan cannot be edited", async (open) => {
  const { page } = await opened(
    open,
    undefined,
    NETWORK.replace("B: {at_m: 4000}", "B: {at_m: [4000}"),
  );

  expect(await labels(page)).toEqual(expect.arrayContaining(["A", "line"]));
  await choose(page, "Marker A");
  await page.keyboard.press("ArrowRight");
  expect(await page.locator(".inspector [role=alert]").innerText()).toContain(
    "cannot be read as YAML",
  );
});

fullTest("a train is made by picking its places, and its path is shown", async (open) => {
  const { page, path } = await opened(open);
  await add(page, "Platform");
  await button(page, "Train").click();
  await button(page, "Pick on the plan").click();
  await settled(page);

  const platform = await pointAt(page, /platform/);
  const box = (await page.locator(".plan").boundingBox())!;
  const { y } = await pointAt(page, /^(Track|Balise)/);
  for (const [x, down] of [
    [box.x + 32, y],
    [platform.x, platform.y],
    [box.x + box.width - 32, y],
  ]) {
    await page.mouse.click(x, down);
    await settled(page);
  }
  await button(page, "OK").click();
  await settled(page);
  await save(page);

  expect(Object.values(readScenario(path("a.yaml")).data.trains)[1].path).toMatchObject([
    { track: "line", at_m: 0 },
    { platform: "1", stop_s: 60 },
    { track: "line", at_m: 9000 },
  ]);
  expect(await page.locator(".legend").innerText()).toContain("Path of the train");
});

fullTest("a double click on OK does not delete what it adds", async (open) => {
  const { page } = await opened(open);
  await button(page, "Platform").click();

  await button(page, "OK").dblclick();
  await settled(page);

  expect(await labels(page)).toContain("Station A");
});

fullTest("a rejected proposal changes nothing", async (open) => {
  const { page } = await opened(open);

  await button(page, "Best markers").click();
  await page.getByLabel("Markers", { exact: true }).fill("2");
  await button(page, "Propose").click();
  await page.locator(".proposal").getByText("2 new markers").waitFor();
  await button(page, "Reject").click();

  expect(await page.locator("#saved").innerText()).toBe("saved");
});

fullTest(
  "a file that has changed on disk is written over only when the user says so",
  async (open) => {
    const { page, path, read } = await opened(open, /status of 409/);
    await type(page, "Name", "Mine");
    writeFileSync(path("a.yaml"), `${LINE}# Theirs.\n`);
    await page.reload();

    await button(page, "Save").click();
    await button(page, "Overwrite it").waitFor();
    expect(read("a.yaml")).toContain("# Theirs.");
    await button(page, "Take the file on disk").click();
    await expect.poll(() => text(page)).toContain("# Theirs.");
    await button(page, "Undo").click();
    await save(page);

    expect(read("a.yaml")).toBe(LINE.replace("A line", "Mine"));
  },
);

fullTest("names stay text", async (open) => {
  const name = "</script><b>=1+1";
  const { page, path } = await opened(open);
  await add(page, "Platform");

  for (const thing of ["Track line", "Marker A", "Station", "Train fast"]) {
    await choose(page, thing);
    await type(page, "Id", name);
  }
  await settled(page);
  await page.reload();
  const seconds = await headway(page);
  await save(page);

  expect(await page.locator("b").count()).toBe(0);
  expect((await labels(page)).filter((label) => label === name)).toHaveLength(3);
  expect((await studied("capacity", path("a.yaml"), "--block-m", "5000")).baseline.headway_s).toBe(
    seconds,
  );
});

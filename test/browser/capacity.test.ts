// The reports of capacity and optimise in a browser, and the panel against the command.
import { writeFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { etcsim } from "../cli/shell.js";
import { folderWith } from "../node/files/folder.js";
import { near } from "../support/runs.js";
import { at, example, scenario, stock, track, train } from "../support/scenarios.js";
import { accept, button, choose, drag, field, headway, settled, type } from "./bench.js";
import { browserTests, saved } from "./chromium.js";

const { test, fullTest } = browserTests();

async function resultOf(line: string) {
  const { exit, stdout } = await etcsim(`${line} --json`);
  expect(exit).toBe(0);
  return JSON.parse(stdout);
}

async function studied(file: string, flags = "") {
  const { path } = folderWith();
  const result = await resultOf(`capacity '${file}' --block-m 1000 --out '${path()}' ${flags}`);
  return { result, report: path("report.html") };
}

async function savedFile(page: Page) {
  await settled(page);
  const file = folderWith().path("what-if.json");
  writeFileSync(file, await saved(button(page, "Save scenario")));
  return file;
}

/** Each change must alter the headway, to what the command gives for the saved file. */
async function follows(page: Page, changes: (() => Promise<unknown>)[]) {
  let before = await headway(page);
  for (const change of changes) {
    await change();
    const now = await headway(page);
    expect(now, String(change)).not.toBe(before);
    const { baseline } = await resultOf(`capacity '${await savedFile(page)}' --block-m 5000`);
    expect(baseline.headway_s).toBe(now);
    before = now;
  }
}

test("the panel's headway is the command's, unchanged and after a change", async (open) => {
  const { result, report } = await studied(example("plain-line"));
  const page = await open(report);

  expect(await headway(page)).toBe(result.baseline.headway_s);
  expect(await page.locator("header .finding").innerText()).toMatch(/31\.2 trains an hour.*38\.7/);
  await follows(page, [() => type(page, "Radio delay", "3")]);
});

fullTest("the panel's headway is the command's after each kind of change", async (open) => {
  const { result, report } = await studied(example("plain-line"));
  const page = await open(report);

  await follows(page, [
    () => drag(page, "Marker block-5 on line", 90),
    () => page.locator(".plan").press("Shift+ArrowRight"),
    () => type(page, "Chainage", "10700"),
    () => accept(page, "Virtual blocks", "700"),
    () => choose(page, "Stock express").then(() => type(page, "Length", "400")),
    () => type(page, "Emergency brake", "0.8"),
    () => accept(page, "Balise spacing", "900"),
    () => accept(page, "Moving block"),
  ]);
  expect(await saved(page.locator(".pane").getByText("Save SVG"))).toMatch(
    /<desc>[^<]*Changed: Move Marker block-5 on line;[^<]*Blocks of at most 700 m;[^<]*Moving block/,
  );

  while (await button(page, "Undo").isEnabled()) await button(page, "Undo").click();
  expect(await headway(page)).toBe(result.baseline.headway_s);
});

fullTest("on a shipped study with reports, a block length gives that row", async (open) => {
  const { result, report } = await studied("overtaking-station", "--detection reports");
  const page = await open(report);

  expect(await headway(page)).toBe(result.baseline.headway_s);
  await accept(page, "Virtual blocks", "1000");
  expect(await headway(page)).toBe(result.variants[0].headway_s);
});

fullTest("a bad value shows the command's words and cannot be saved", async (open) => {
  const page = await open((await studied(example("plain-line"))).report);

  await choose(page, "Stock express");
  await type(page, "Length", "long");
  await settled(page);
  expect(await page.getByRole("alert").innerText()).toBe(
    'stock.express.length_m: expected a number, found "long"',
  );
  expect(await button(page, "Save scenario").isDisabled()).toBe(true);
});

fullTest(
  "after the browser's Back button, the fields have the values of the figures",
  async (open) => {
    const { result, report } = await studied(example("plain-line"));
    const page = await open(report);
    await type(page, "Radio delay", "3.5");
    await settled(page);

    await page.goto("about:blank");
    await page.goBack();

    // A radio that is 2 s slower costs 2 s.
    const seconds = (await headway(page)) - result.baseline.headway_s;
    expect(Number(await field(page, "Radio delay").inputValue())).toEqual(
      near(1.5 + seconds, 0.01),
    );
  },
);

fullTest(
  "under lineside signals neither moving block nor virtual blocks are offered",
  async (open) => {
    const page = await open(
      (await studied(example("plain-line"), "--set signalling.system=lineside")).report,
    );
    await settled(page);

    expect(await button(page, "Moving block").isDisabled()).toBe(true);
    await button(page, "Shorter blocks").click();
    expect(await page.getByLabel("Freed by").locator("option").allInnerTexts()).toEqual([
      "detectors",
    ]);
  },
);

fullTest("names stay text in both reports, and in the saved scenario", async (open) => {
  const name = "</script><b>=1+1";
  const markers = { [name]: { every_m: 2000 } };
  const platforms = { 1: { track: name, from_m: 4500, to_m: 4800 } };
  const data = scenario({
    name,
    network: {
      tracks: { [name]: track(0, 9000, { markers }) },
      stations: { [name]: { platforms } },
    },
    stock: { [name]: stock() },
    trains: { [name]: train([at(name, 0), at(name, 9000)], { stock: name }) },
  });
  const { path } = folderWith({ "named.json": JSON.stringify(data) });
  await resultOf(
    `optimise '${path("named.json")}' --markers 2 --grid-m 500 --report '${path("o.html")}'`,
  );
  const pages = [
    await open((await studied(path("named.json"))).report),
    await open(path("o.html")),
  ];

  await settled(pages[0]);
  await follows(pages[0], [() => drag(pages[0], `Marker ${name}-4 on ${name}`, 100)]);
  for (const page of pages) {
    expect(await page.locator("b").count()).toBe(0);
    expect(await page.locator("h1").innerText()).toBe(name);
    // The station.
    expect(await page.locator("svg [aria-label=labels] text").allTextContents()).toContain(name);
  }
});

fullTest("the optimiser's report shows each marker where the result has it", async (open) => {
  const report = folderWith().path("markers.html");
  const result = await resultOf(
    `optimise '${example("plain-line")}' --markers 14 --grid-m 500 --report '${report}'`,
  );
  const page = await open(report);

  expect(await page.locator("figure strong").allInnerTexts()).toEqual([
    "14 new markers on the way of ic",
    "Headway against the number of extra markers",
  ]);
  expect(await page.locator("figure svg").count()).toBe(2);
  expect(await page.locator("header .finding").innerText()).toContain(result.headway_s.toFixed(1));
  const { options } = JSON.parse(
    (await page.locator("[data-widget=choice] script").textContent())!,
  );
  const { dots } = options[0].figures[0].layers.find(({ legend }) => legend === "New marker");
  expect(dots.map(({ x }) => 1000 * x)).toEqual(result.markers.map(({ at_m }) => at_m));
});

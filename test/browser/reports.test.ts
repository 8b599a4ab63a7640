// Every kind of report, made by its command from a scenario whose names look like markup or formulas.
import { readdirSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { etcsim } from "../cli/shell.js";
import { folderWith } from "../node/files/folder.js";
import { deadEnd, outAndBack } from "../support/reversing.js";
import { at, example, scenario, stock, track, train } from "../support/scenarios.js";
import { browserTests, saved } from "./chromium.js";

const { test, fullTest } = browserTests();

const MARKUP = `</script><b>"x'&amp;<!--`;
const FORMULA = "=1+1";

const place = (metres: number) => at(MARKUP, metres);
const NAMED = scenario({
  name: MARKUP,
  network: {
    tracks: {
      [MARKUP]: track(0, 5000, {
        speed_kmh: 80,
        // Level track gets a sentence from `gradients`, and no figure.
        gradient_permille: 4,
        markers: { S: { at_m: 1000, danger_point_m: 50, facing: "both" }, exit: { at_m: 2600 } },
        balises: { regular: { every_m: 400 } },
        crossings: { [MARKUP]: { at_m: 4500, zone_m: 20 } },
      }),
    },
    stations: { [MARKUP]: { platforms: { 1: { track: MARKUP, from_m: 2200, to_m: 2500 } } } },
  },
  stock: { [MARKUP]: stock() },
  trains: {
    [MARKUP]: train([place(0), { station: MARKUP, stop_s: 30 }, place(5000)], { stock: MARKUP }),
    [FORMULA]: train([place(0), place(5000)], { depart: 100 }),
  },
  simulation: { step_s: 5 },
});

/** As one word of a command line. */
const quoted = (text: string) => `'${text.replaceAll("'", `'"'"'`)}'`;

async function reportOf(command: string, data, flags = "") {
  const folder = folderWith({ "a.json": JSON.stringify(data) });
  await etcsim(`${command} '${folder.path("a.json")}' --out '${folder.path()}' ${flags}`);
  return folder;
}

/** The cells of all the CSV files of a folder. */
function cellsIn({ path, read }): string[] {
  const tables = readdirSync(path()).filter((name) => name.endsWith(".csv"));
  return tables.flatMap((name) => parse(read(name)).flat());
}

/** Saves the first figure, and opens the file on its own. */
async function savedFigure(page, open) {
  const svg = await saved(page.getByText("Save SVG").first());
  const alone = await open(folderWith({ "a.svg": svg }).path("a.svg"));
  expect(await alone.locator("b, script, parsererror").count()).toBe(0);
  return alone;
}

/** Goes through every choice, and returns the titles of the figures. */
async function drawn(page): Promise<string[]> {
  const figures = await page.evaluate(() => {
    const seen = new Map();
    const look = () => {
      for (const figure of document.querySelectorAll("figure"))
        seen.set(figure.querySelector("strong").textContent, figure.querySelector("svg").outerHTML);
    };
    look();
    for (const select of document.querySelectorAll<HTMLSelectElement>("label select")) {
      for (const option of [...select.options].reverse()) {
        option.selected = true;
        select.dispatchEvent(new Event("change"));
        look();
      }
    }
    return [...seen];
  });
  for (const [, svg] of figures) {
    expect(svg).toMatch(/aria-label="(line|dot|tracks)"[^]*?<(path [^>]*d="M|circle)/);
    expect(svg).not.toMatch(/NaN|Infinity|undefined|null/);
  }
  expect(await page.locator("b").count()).toBe(0);
  return figures.map(([title]) => title);
}

const STOP = `--at ${quoted(`${MARKUP}.S`)} --runs 20`;

for (const [command, flags, title] of [
  ["headway", "", /^=1\+1 [\d.]+ s behind <\/script>/],
  ["compress", "", /^Compressed timetable/],
  ["intervals", "", /^Operating intervals at <\/script>/],
  ["crossings", "", /^Approach time/],
  ["gradients", "", /^Steepest rise/],
  ["stops", STOP, /^Probability of running beyond/],
  ["remedies", STOP, /^Where one more balise/],
] as const) {
  fullTest(`the report of ${command} draws, and names stay text`, async (open) => {
    const folder = await reportOf(command, NAMED, flags);
    const page = await open(folder.path("report.html"));

    expect(await page.locator("h1").textContent()).toBe(MARKUP);
    expect(await drawn(page)).toContainEqual(expect.stringMatching(title));
    expect(await page.locator(".about").textContent()).toContain("1 track of 5.0 km");
    await savedFigure(page, open);
    expect(cellsIn(folder).filter((cell) => cell.startsWith("="))).toEqual([]);
  });
}

fullTest("the report of merged shards draws", async (open) => {
  const vary = quoted(`name=${JSON.stringify(MARKUP)},${FORMULA}`);
  const shards = await reportOf("sweep", NAMED, `--vary ${vary} --runs 2 --workers 1 --shard 1/1`);
  const { path, read } = folderWith();
  await etcsim(`merge '${shards.path()}' --out '${path()}'`);
  const page = await open(path("report.html"));

  expect(await drawn(page)).toContain("Punctual trains against name");
  expect(await page.locator('[aria-label="x-axis tick label"] text').allTextContents()).toEqual([
    MARKUP,
    FORMULA,
  ]);
  expect(cellsIn({ path, read })).toContain(`'${FORMULA}`);
});

fullTest("the report of a sweep that varies nothing draws", async (open) => {
  const page = await open(
    (await reportOf("sweep", NAMED, "--runs 2 --workers 1")).path("report.html"),
  );

  expect(await drawn(page)).toContain("Mean running time");
});

fullTest("the report of curves draws", async (open) => {
  const { path } = folderWith();
  await etcsim(`curves runs/braking/express-braking.yaml --out '${path()}'`);

  expect(await drawn(await open(path("report.html")))).toEqual([
    "Supervision limits before the target",
  ]);
});

fullTest(
  "the report of compare draws each variant that ran, and keeps names as text",
  async (open) => {
    const name = "</script><b>=1+1";
    const variants = {
      [name]: {},
      broken: { set: { "stock.express.length_m": -1 } },
      shorter: { block_m: 1000 },
    };
    const { path } = folderWith();
    await etcsim(
      `compare '${example("plain-line")}' --set 'compare=${JSON.stringify(variants)}' --out '${path()}'`,
    );
    const page = await open(path("report.html"));

    // 3600 s over 115.45 s and over 92.95 s.
    expect(await page.locator("header .finding").innerText()).toBe(
      `The line takes 31.2 trains an hour with “${name}”, and 38.7 (+24.2 %) with “shorter”.`,
    );
    expect(await page.locator("figure svg").count()).toBe(3);
    expect(await page.locator("figure svg").first().locator("text").allTextContents()).toEqual(
      expect.arrayContaining([name, "shorter", "31.2", "38.7 (+24.2 %)"]),
    );
    expect(await page.locator("li").first().innerText()).toMatch(/^broken: .*must be at least 1/);
    expect(await page.locator("b").count()).toBe(0);
  },
);

test("names stay text in the page, on hover, in a saved SVG and in CSV", async (open) => {
  const { path, read } = await reportOf("run", NAMED);
  const page = await open(path("report.html"));

  expect(await drawn(page)).toEqual(
    expect.arrayContaining([`Speed of ${MARKUP}`, `Confidence interval of ${FORMULA}`]),
  );
  await page.locator("figure").first().locator('[aria-label="dot"] path').first().hover();
  expect(await page.locator(".tip").first().textContent()).toContain(MARKUP);
  expect(await page.locator("b").count()).toBe(0);

  const alone = await savedFigure(page, open);
  expect(await alone.locator("text").allTextContents()).toEqual(
    expect.arrayContaining([MARKUP, FORMULA]),
  );
  expect(
    parse(read("trains.csv"))
      .map(([id]) => id)
      .sort(),
  ).toEqual([`'${FORMULA}`, MARKUP, "id"]);
});

fullTest("the slider and the play button move the replay", async (open) => {
  const page = await open((await reportOf("run", NAMED)).path("report.html"));
  const diagram = page.locator("[data-widget=replay]");
  const labels = () => diagram.locator("[aria-label=labels] text").allTextContents();

  // The second train is booked for 100 s.
  await diagram.getByRole("slider").fill("60");
  await expect.poll(labels).toContain(MARKUP);
  expect(await labels()).not.toContain(FORMULA);
  await diagram.getByText("Play").click();
  await diagram.locator("[aria-label=labels]").getByText(FORMULA).waitFor();
  await diagram.getByText("Pause").click();
  expect(Number(await diagram.getByRole("slider").inputValue())).toBeGreaterThanOrEqual(100);
});

const FACING = {
  up: train([place(500), place(5000)], { placed: true }),
  down: train([place(4000), place(0)], { placed: true }),
};

for (const [name, data, finding] of [
  ["lineside signals", { ...NAMED, signalling: { system: "lineside" } }, "2 of 2"],
  ["no system", { ...NAMED, signalling: { system: "none" } }, "2 of 2"],
  ["hybrid separation", { ...NAMED, signalling: { separation: "hybrid" } }, "2 of 2"],
  ["moving block", { ...NAMED, signalling: { separation: "moving" } }, "2 of 2"],
  ["a reversal", scenario({ network: deadEnd(), trains: { a: outAndBack() } }), "1 of 1"],
  ["a deadlock", { ...NAMED, trains: FACING }, "deadlock"],
] as const) {
  fullTest(`the report of a run with ${name} draws`, async (open) => {
    const page = await open((await reportOf("run", data)).path("report.html"));
    const kinds = (await drawn(page)).map((title) => title.split(" ")[0]);

    expect(kinds).toEqual(expect.arrayContaining(["Time", "Track", "Speed"]));
    expect(await page.locator(".finding").textContent()).toContain(finding);
  });
}

import { expect } from "vitest";
import { choice, figure, paragraph, table } from "../../src/figures/blocks.js";
import { nthPen } from "../../src/figures/figure.js";
import { barFigure } from "../../src/figures/rows.js";
import { pageText } from "../../src/node/files/report-page.js";
import { folderWith } from "../node/files/folder.js";
import { browserTests, PHONE, saved } from "./chromium.js";

const { test, fullTest } = browserTests();

const ORIGIN = {
  command: "run",
  file: "a.yaml",
  flags: [],
  input_digest: "0",
  seed: 7,
  version: "0",
};

/** v = 10 km/h for each km. */
const RAMP = {
  title: "A ramp",
  x: { label: "Distance", unit: "km", domain: [0, 10] },
  y: { label: "Speed", unit: "km/h", domain: [0, 100] },
  layers: [
    {
      kind: "lines",
      legend: "ramp",
      pen: nthPen(0),
      lines: [
        [
          [0, 0],
          [10, 100],
        ],
      ],
    },
  ],
};

function fileOf(...body) {
  const page = pageText({ name: "", subject: "Test", finding: "", body }, ORIGIN);
  return folderWith({ "report.html": page }).path("report.html");
}

/** Where a share of each axis lies on the screen. */
async function pointIn(page, across, up) {
  const { x, y, width, height } = await page.locator("[aria-label=frame]").boundingBox();
  return [x + across * width, y + (1 - up) * height];
}

const ticks = async (page, side) =>
  (await page.locator(`[aria-label="${side}-axis tick label"] text`).allTextContents()).map(Number);

test("a figure gives values on hover, zooms, is saved as shown, and resets", async (open) => {
  const page = await open(fileOf(figure(RAMP)));

  await page.mouse.move(...(await pointIn(page, 0.5, 0.5)));
  expect(await page.locator(".tip").textContent()).toMatch(
    /^ramp\nDistance: 5(\.00)? km\nSpeed: 50(\.0)? km\/h$/,
  );

  await page.mouse.move(...(await pointIn(page, 0.195, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await pointIn(page, 0.405, 0.5)));
  await page.mouse.up();
  const [across, up] = [await ticks(page, "x"), await ticks(page, "y")];
  expect([across[0], across.at(-1), up[0], up.at(-1)]).toEqual([2, 4, 0, 100]);

  const svg = await saved(page.getByText("Save SVG"));
  for (const text of ["Distance (km)", "Speed (km/h)", ">ramp<", ">2.2<", "Seed 7"])
    expect(svg).toContain(text);
  const alone = await open(folderWith({ "a.svg": svg }).path("a.svg"));
  expect(await ticks(alone, "x")).toEqual(across);

  await page.getByText("Reset zoom").click();
  expect((await ticks(page, "x")).at(-1)).toBe(10);
});

fullTest("a choice shows the figures that are chosen", async (open) => {
  const options = ["a", "b"].map((name) => ({ name, figures: [{ ...RAMP, title: name }] }));
  const page = await open(fileOf(choice("Train", options)));

  await page.getByLabel("Train").selectOption("b");

  expect(await page.locator("figure strong").allTextContents()).toEqual(["b"]);
});

const ends = async (page, side) => {
  const all = await ticks(page, side);
  return [all[0], all.at(-1)];
};

/** Waits until the first figure is drawn so many pixels wide. */
const drawnAt = (page, width) => page.locator(`figure svg[width="${width}"]`).first().waitFor();

test("a figure is drawn anew at the width that it gets, also if it was hidden", async (open) => {
  const page = await open(fileOf(figure(RAMP)));
  const style = (text) => page.locator("figure").evaluate((it, css) => (it.style = css), text);

  await style("display: none");
  await style("width: 520px");
  await drawnAt(page, 520);
  await style("width: 700px");
  await drawnAt(page, 700);
  expect(await saved(page.getByText("Save SVG"))).toContain('width="960"');
});

fullTest("keys zoom a figure, move it up to its edge, and show it whole", async (open) => {
  const page = await open(fileOf(figure(RAMP)));
  await page.locator(".canvas").focus();

  // Half of 0 to 10 km, about the middle.
  await page.keyboard.press("+");
  expect(await ends(page, "x")).toEqual([2.5, 7.5]);
  for (let n = 0; n < 4; n++) await page.keyboard.press("ArrowRight");
  expect(await ends(page, "x")).toEqual([5, 10]);
  await page.keyboard.press("0");
  expect(await ends(page, "x")).toEqual([0, 10]);
});

fullTest(
  "on a telephone, a tap shows the value, two fingers zoom, and one moves the view",
  async (open) => {
    const page = await open(fileOf(figure(RAMP)));
    const screen = await page.context().newCDPSession(page);
    const swipe = async (from: number[], to: number[]) => {
      for (const [type, shares] of [
        ["touchStart", from],
        ["touchMove", to],
        ["touchEnd", []],
      ] as const) {
        const points = await Promise.all(shares.map((share) => pointIn(page, share, 0.5)));
        const touchPoints = points.map(([x, y], id) => ({ x, y, id }));
        await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
      }
    };

    await page.touchscreen.tap(...(await pointIn(page, 0.5, 0.5)));
    expect(await page.locator(".tip").isVisible()).toBe(true);
    expect(await page.locator(".tip").textContent()).toMatch(/^ramp\nDistance: (5|4\.9)/);

    // The fingers end up 0.8 / 0.36 times as far apart, which leaves 2.75 to 7.25 km in view.
    await swipe([0.32, 0.68], [0.1, 0.9]);
    await expect.poll(() => ends(page, "x")).toEqual([3, 7]);
    // 0.45 of those 4.5 km is 2 km.
    await swipe([0.8], [0.35]);
    await expect.poll(() => ends(page, "x")).toEqual([5, 9]);
  },
  PHONE,
);

fullTest(
  "on a telephone, text keeps its size, lies within the figure, and long names differ",
  async (open) => {
    const bars = ["north", "south"].map((end, i) => ({
      name: `From the very long platform of the central station to the ${end} end of the yard`,
      value: 10 + i,
      text: "38.7 (+24.2 %)",
    }));
    const page = await open(fileOf(figure(barFigure("Bars", "", RAMP.x, bars)), figure(RAMP)));

    for (const text of await page.locator("figure svg text").all()) {
      const { x, width, height } = await text.boundingBox();
      expect([x >= 0, x + width <= 390, height >= 13]).toEqual([true, true, true]);
    }
    const names = page.locator("figure").first().locator('[aria-label="y-axis tick label"] text');
    expect(await names.allTextContents()).toEqual([
      expect.stringMatching(/^From .*north end/),
      expect.stringMatching(/^From .*south end/),
    ]);
  },
  PHONE,
);

/** Level lines at these speeds, each with its speed as its tag. */
const bunch = (speeds: number[]) => ({
  ...RAMP,
  layers: speeds.map((speed) => ({
    kind: "lines",
    tag: String(speed),
    pen: nthPen(0),
    lines: [[0, 10].map((km) => [km, speed])],
  })),
});

fullTest("a tag stands above a lone line, and in its own line where lines bunch", async (open) => {
  // The frame is 320 px high, so the lines of the bunch lie 9.6 px apart.
  const page = await open(fileOf(figure(bunch([20, 50, 53, 56, 59]))));
  const boxes = [];
  for (const speed of [20, 50, 53, 56]) {
    const box = await page.locator("[aria-label=labels]").getByText(String(speed)).boundingBox();
    const [, line] = await pointIn(page, 0, speed / 100);
    boxes.push({ ...box, lift: line - box.y - box.height / 2 });
  }
  const [lone, ...bunched] = boxes;

  expect(lone.lift).toBeGreaterThan(6);
  for (const { lift } of bunched) expect(Math.abs(lift)).toBeLessThan(2);
  expect(await page.locator('[aria-label="gaps for labels"] rect').count()).toBe(3);
  expect(Math.abs(bunched[0].x - bunched[1].x)).toBeGreaterThan(bunched[0].width);
});

fullTest(
  "on a telephone, a log axis has room for the text beside its last dot",
  async (open) => {
    const at = { x: 1e-5, y: 0 };
    const pen = nthPen(0);
    const drawn = {
      title: "Odds",
      x: { label: "Probability", unit: "", scale: "log", domain: [1e-18, 1e-4] },
      y: { label: "", unit: "", names: ["a"] },
      layers: [
        { kind: "dots", pen, dots: [at] },
        { kind: "labels", pen, labels: [{ ...at, text: "one in 100,000", side: "right" }] },
      ],
    };
    const page = await open(fileOf(figure(drawn)));
    const dot = await page.locator("[aria-label=dot] > *").first().boundingBox();
    const text = await page.locator("[aria-label=labels] text").boundingBox();

    expect(text.x).toBeGreaterThan(dot.x + dot.width);
  },
  PHONE,
);

fullTest(
  "on a telephone, a row of a wide table keeps its name in view",
  async (open) => {
    const heads = Array.from({ length: 12 }, (_, n) => `Column ${n}`);
    const page = await open(fileOf(table(heads, [["regional-2", ...heads.slice(1)]])));
    const name = page.getByText("regional-2");
    const before = await name.boundingBox();

    await page.locator("td").last().scrollIntoViewIfNeeded();

    expect(await page.locator(".table").evaluate((it) => it.scrollLeft)).toBeGreaterThan(300);
    expect(await name.boundingBox()).toEqual(before);
  },
  PHONE,
);

fullTest("no line breaks within a flag or before a unit, and text stays text", async (open) => {
  const text = "<b> loses 9.8 s; see --show-from";
  const page = await open(fileOf(paragraph(text), figure({ ...RAMP, caption: "In 95 % of runs" })));

  expect(await page.locator("body > p").textContent()).toBe(text);
  expect(await page.locator(".quantity").allTextContents()).toEqual([
    "9.8 s",
    "--show-from",
    "95 %",
  ]);
});

fullTest("after the Back button, a menu names the figure that is shown", async (open) => {
  const options = ["a", "b"].map((name) => ({ name, figures: [{ ...RAMP, title: name }] }));
  const page = await open(fileOf(choice("Train", options)));

  await page.getByLabel("Train").selectOption("b");
  await page.goto("about:blank");
  await page.goBack();

  expect(await page.getByLabel("Train").inputValue()).toBe(
    await page.locator("figure strong").textContent(),
  );
});

fullTest("a long table has every row, a page at a time, and can be searched", async (open) => {
  const rows = Array.from({ length: 130 }, (_, n) => [`train ${n + 1}`, `<b>${n % 2}`]);
  const page = await open(fileOf(table(["Train", "Mark"], rows)));
  const shown = () => page.locator("td:first-child").allTextContents();

  for (let n = 0; n < 3; n++) await page.getByText("Next").click();
  expect(await shown()).toEqual(rows.slice(120).map(([name]) => name));
  expect(await page.locator("output").textContent()).toBe("121 to 130 of 130 rows");
  await page.getByLabel("Find rows").fill("<b>1 11");
  expect(await shown()).toEqual([110, 112, 114, 116, 118].map((n) => `train ${n}`));
});

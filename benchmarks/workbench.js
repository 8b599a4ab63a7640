// How soon the workbench answers a dragged marker, opens a large network and draws it while it is panned.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { max, median, quantile } from "d3-array";
import { chromium } from "playwright-core";
import { BenchmarkFailure, ETCSIM, execute, versionOf } from "./processes.js";

const LINE = "breclav-vranovice-blocks";
const MARKER = "Marker block-2 on breclav-podivin-2";
const STEPS = 20;
const FRAMES = 120;

export const description = "The workbench in Chromium: a dragged marker, and a large network";

export const options = {
  km: { type: "number", default: 1000, describe: "The length of the network's track" },
  trains: { type: "number", default: 200, describe: "Its trains, over four hours" },
};

async function onPage(browser, file, scratch, measure) {
  const [program, ...words] = [...ETCSIM, "workbench", file, "--no-open"];
  const server = spawn(program, words, { cwd: scratch });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  try {
    const [address] = String(await once(server.stdout, "data")).split("\n");
    await page.goto(address);
    return await measure(page);
  } finally {
    await page.close();
    server.kill();
  }
}

/** The ms since the page was asked for, at the first frame that has an element. */
async function shown(page, selector) {
  const seen = (wanted) => document.querySelector(wanted) && performance.now();
  return (await page.waitForFunction(seen, selector, { timeout: 300_000 })).jsonValue();
}

/** For each step of a drag, the ms from the pointer's move to the frame after that with the new headway. */
async function dragTimes(page) {
  await shown(page, '.readout[aria-busy="false"] data');
  await page.getByLabel("Find").fill(MARKER);
  await page.getByLabel("Find").press("Enter");
  await page.waitForTimeout(500);
  const box = await page.locator(".plan").boundingBox();
  let [x, y] = [box.x + box.width / 2, box.y];
  do {
    if ((y += 4) > box.y + box.height) throw new BenchmarkFailure(`${MARKER} is not in view`);
    await page.mouse.move(x, y);
  } while (!(await page.locator(".plan .tip").innerText()).startsWith("Stop marker"));
  await page.evaluate(() => {
    const readout = document.querySelector(".readout");
    let moved;
    window.times = [];
    addEventListener("pointermove", (event) => (moved = event.timeStamp), true);
    new MutationObserver(() => {
      if (readout.ariaBusy !== "false") return;
      requestAnimationFrame(() => setTimeout(() => window.times.push(performance.now() - moved)));
    }).observe(readout, { attributeFilter: ["aria-busy"] });
  });
  await page.mouse.down();
  for (let step = 1; step <= STEPS; step++) {
    await page.mouse.move((x += 6), y);
    await page.waitForFunction((count) => window.times.length >= count, step);
  }
  return page.evaluate(() => window.times);
}

/** The ms between frames while the pointer drags the plan to and fro, one move a frame. */
function frameTimes(page) {
  return page.evaluate(async (frames) => {
    const plan = document.querySelector(".plan");
    const { left, top } = plan.getBoundingClientRect();
    const send = (type, x) =>
      plan.dispatchEvent(
        new MouseEvent(type, { bubbles: true, view: window, clientX: left + x, clientY: top + 2 }),
      );
    const [stamps, before] = [[], plan.innerHTML];
    send("mousedown", 400);
    for (let frame = 0; frame <= frames; frame++) {
      send("mousemove", 400 + 300 * Math.sin((frame + 1) / 15));
      stamps.push(await new Promise(requestAnimationFrame));
    }
    send("mouseup", 400);
    if (plan.innerHTML === before) throw new Error("the plan has not moved");
    return stamps.slice(1).map((stamp, i) => stamp - stamps[i]);
  }, FRAMES);
}

async function networkTimes(page) {
  const plan = await shown(page, ".plan [aria-label=labels] text");
  const headway = await shown(page, '.readout[aria-busy="false"]');
  const frames = [];
  for (let zoom = 0; zoom < 3; zoom++) {
    for (let step = 0; step < 2; step++) await page.getByLabel("Zoom in (+)").click();
    frames.push(...(await frameTimes(page)));
  }
  return { plan, headway, frames };
}

export async function measure({ runs, km, trains }, scratch) {
  const version = versionOf("chromium");
  if (!version) throw new BenchmarkFailure("this benchmark needs chromium on the PATH");
  const size = ["--km", km, "--trains", trains, "--hours", 4].map(String);
  execute([...ETCSIM, "generate", "network", ...size, "--out", "network.yaml"], scratch);
  const browser = await chromium.launch({
    executablePath: execute(["sh", "-c", "command -v chromium"]).trim(),
    args: ["--disable-gpu", "--disable-background-networking", "--disable-component-update"],
  });
  const [drags, networks] = [[], []];
  try {
    for (let run = 0; run < runs; run++) {
      drags.push(await onPage(browser, LINE, scratch, dragTimes));
      networks.push(await onPage(browser, "network.yaml", scratch, networkTimes));
    }
  } finally {
    await browser.close();
  }
  const row = (work, times) => ({
    work,
    median_ms: Math.round(median(times)),
    p95_ms: Math.round(quantile(times, 0.95)),
    longest_ms: Math.round(max(times)),
  });
  return {
    rows: [
      row(
        "first step of a drag",
        drags.map(([first]) => first),
      ),
      row(
        "its later steps",
        drags.flatMap((times) => times.slice(1)),
      ),
      row(
        `plan of ${km} km`,
        networks.map(({ plan }) => plan),
      ),
      row(
        "its headway",
        networks.map(({ headway }) => headway),
      ),
      row(
        "a frame of a pan",
        networks.flatMap(({ frames }) => frames),
      ),
    ],
    findings: [
      `${version}, without a GPU. No frame is shorter than 17 ms, the screen's own period.`,
    ],
  };
}

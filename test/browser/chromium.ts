// Opens reports in the Chromium on the PATH. Where there is none, the tests are skipped.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { IN_FULL } from "../support/in-full.js";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** `expected` matches what the browser may log on that page. */
type Body = (open: (fileOrAddress: string, expected?: RegExp) => Promise<Page>) => Promise<void>;

/** The screen of a telephone. */
export const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

/**
 * Call it once at the top of a test file. A test fails if a page that it has opened logs an error
 * or a warning, or asks for anything but its own server. A `fullTest` runs only under ETCSIM_TEST_IN_FULL.
 */
export function browserTests() {
  let browser: Promise<Browser> | undefined;
  let skipped = 0;
  afterAll(async () => {
    if (executablePath && skipped > 0)
      console.warn(`Skipped ${skipped} of this file's browser tests: set ETCSIM_TEST_IN_FULL=1.`);
    await (await browser)?.close();
  });
  if (!executablePath) console.warn("Skipped: the tests of reports need chromium on the PATH.");

  const define = (wanted: boolean) => (name: string, body: Body, screen?: typeof PHONE) => {
    if (!wanted) skipped++;
    test.runIf(wanted && executablePath)(name, async () => {
      browser ??= chromium.launch({ executablePath, args: FLAGS });
      const viewport = { width: 1000, height: 900 };
      const context = await (await browser).newContext({ viewport, ...screen, offline: true });
      const faults: string[] = [];
      try {
        await body(async (file, expected) => {
          const page = await context.newPage();
          const served = file.startsWith("http://127.0.0.1:");
          const url = served ? file : pathToFileURL(file).href;
          const own = served ? `${new URL(url).origin}/` : url;
          if (served) await context.setOffline(false);
          page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
          page.on("console", (message) => {
            if (["error", "warning"].includes(message.type()) && !expected?.test(message.text()))
              faults.push(message.text());
          });
          page.on("request", (request) => {
            if (!request.url().startsWith(own) && !request.url().startsWith("blob:"))
              faults.push(`asked for ${request.url()}`);
          });
          await page.goto(url);
          return page;
        });
      } finally {
        await context.close();
        expect(faults).toEqual([]);
      }
    });
  };
  return { test: define(true), fullTest: define(IN_FULL) };
}

/** The text of the file that a click on `button` saves. */
export async function saved(button: Locator) {
  const [download] = await Promise.all([button.page().waitForEvent("download"), button.click()]);
  return readFileSync(await download.path(), "utf8");
}

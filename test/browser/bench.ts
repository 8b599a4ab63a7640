// What a user does on the workbench and in the what-if panel, as steps of a test.
import type { Page } from "playwright-core";

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const field = (page: Page, name: string) => page.locator(".inspector").getByLabel(name);

const frames = (page: Page) =>
  page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );

export async function settled(page: Page) {
  await page.locator(".readout").waitFor();
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
  await frames(page);
}

export async function headway(page: Page) {
  await settled(page);
  return Number(await page.locator(".readout data").getAttribute("value"));
}

export async function type(page: Page, label: string, text: string) {
  await field(page, label).fill(text);
  await field(page, label).press("Enter");
}

/** Finds a thing by its name, which also brings it to the middle of the plan. */
export async function choose(page: Page, name: string) {
  await settled(page);
  await page.getByLabel("Find").fill(name);
  await page.getByLabel("Find").press("Enter");
  await settled(page);
}

/** Moves the pointer down the middle of the plan, until it shows a tip that matches. */
export async function pointAt(page: Page, tip: RegExp) {
  const plan = page.locator(".plan");
  await plan.scrollIntoViewIfNeeded();
  const box = (await plan.boundingBox())!;
  for (let y = box.y + 20; y < box.y + box.height; y += 5) {
    await page.mouse.move(box.x + box.width / 2, y);
    if (tip.test(await plan.locator(".tip").innerText())) return { x: box.x + box.width / 2, y };
  }
  throw new Error(`nothing in the middle of the plan says ${tip}`);
}

export async function drag(page: Page, marker: string, pixels: number) {
  await choose(page, marker);
  const { x, y } = await pointAt(page, /^\w+ marker/);
  await page.mouse.down();
  await page.mouse.move(x + pixels, y, { steps: 4 });
  await page.mouse.up();
}

export async function accept(page: Page, proposer: string, amount?: string) {
  await settled(page);
  await button(page, proposer).click();
  if (amount !== undefined) {
    await settled(page);
    await page.locator("form input").fill(amount);
    await button(page, "Propose").click();
  }
  await button(page, "Accept").click();
}

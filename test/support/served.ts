import { once } from "node:events";
import { onTestFinished } from "vitest";
import { start } from "./sweeps.js";

/** Starts the built workbench until the test ends, and returns its address. */
export async function served(file: string) {
  const { child, said, ended } = start(["workbench", file, "--no-open"]);
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  await once(child.stdout, "data");
  return said.stdout.split("\n")[0];
}

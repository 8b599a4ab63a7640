// A user's program, which .ci/package compiles and runs against an installed copy.
import { restore, run, start, sweep, type RunResult } from "etcsim";

const result: RunResult = run("scenario.yaml", { seed: 2 });
if (result.status !== "completed") throw new Error(`the run ended as ${result.status}`);

let rows = 0;
await sweep("scenario.yaml", { runs: 3, workers: 2, onResult: () => void rows++ });
if (rows !== 3) throw new Error(`the threads gave ${rows} rows`);

// @ts-expect-error Types that had fallen back to `any` would let this pass.
export const wrong: string = result.train_km;

const control = start("scenario.yaml");
control.step();
if (restore(control.snapshot()).now !== control.now) throw new Error("a snapshot lost its time");

export function misspelt(): void {
  const line = { to_m: 1000, speed_kmh: 80 };
  run({ network: { tracks: { line } } });
  // @ts-expect-error A scenario that is given as an object has its keys checked.
  run({ network: { tracks: { line: { ...line, gradient_permile: 5 } } } });
  // @ts-expect-error So has a disruption.
  control.disrupt("works", { kind: "closure", trakcs: ["line"] });
}

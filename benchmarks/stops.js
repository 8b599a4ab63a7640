// The whole `stops` command, with its start, its search for overruns and its output.
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { BESIDE, buildEarlier } from "./earlier.js";
import { costOf, ETCSIM, overRuns } from "./processes.js";

export const description = "Approaches to a marker per second, on one thread and on several";

export const options = {
  approaches: { type: "number", default: 1_000_000, describe: "The size of the large study" },
  workers: { type: "number", default: 2, describe: "The threads to set beside one" },
  beside: BESIDE,
};

const SCENARIO = fileURLToPath(new URL("../test/examples/stop-study.yaml", import.meta.url));

const REMEDIES = ["remedies", "railcar-gamma", "--runs=1000", "--workers=1"];

const TARGET_GAIN_PER_TWO = 1.7;

function rowOf(approaches, workers, runs, folder, { hash = "present", program = ETCSIM } = {}) {
  const flags = [`--runs=${approaches}`, `--workers=${workers}`, "--out=."];
  const costs = Array.from({ length: runs }, () => {
    const start = performance.now();
    const cost = costOf([...program, "stops", SCENARIO, ...flags], folder);
    return { ...cost, wall_s: (performance.now() - start) / 1000 };
  });
  const { cpu_s, peak_mib } = overRuns(costs);
  const { wall_s } = costs.sort((a, b) => a.wall_s - b.wall_s)[runs >> 1];
  return {
    row: `${hash}, ${approaches} on ${workers}`,
    approaches,
    workers,
    wall_s,
    cpu_s,
    per_second: Math.round(approaches / wall_s),
    per_cpu_second: Math.round(approaches / cpu_s),
    peak_mib,
  };
}

export function measure({ approaches, workers, runs, beside }, folder) {
  const earlier = buildEarlier(beside, folder);
  const rows = [1, workers].flatMap((threads) =>
    [Math.ceil(approaches / 10), approaches].map((size) => rowOf(size, threads, runs, folder)),
  );
  const [small, large, , shared] = rows;
  const gain = (shared.per_second / large.per_second).toFixed(2);
  const findings = [
    `One thread makes ${large.per_second} approaches a second.`,
    `${workers} threads on ${availableParallelism()} cores are ${gain} times as fast; the target for two is ${TARGET_GAIN_PER_TWO}.`,
  ];
  if (earlier) {
    const old = rowOf(approaches, 1, runs, folder, earlier);
    const times = (large.per_cpu_second / old.per_cpu_second).toFixed(2);
    rows.push(old);
    findings.push(`One thread makes ${times} times as many a CPU second as at ${earlier.hash}.`);
  }
  const { cpu_s } = costOf([...ETCSIM, ...REMEDIES], folder);
  findings.push(`etcsim ${REMEDIES.join(" ")} takes ${cpu_s} CPU s.`);
  if (large.peak_mib !== null)
    findings.push(`Ten times the runs take ${large.peak_mib - small.peak_mib} MiB more memory.`);
  if (large.wall_s > 1.2 * large.cpu_s)
    findings.push("The machine was busy with other work, so only the CPU times hold.");
  return { rows, findings };
}

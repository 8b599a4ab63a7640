// What the live dispatcher gains and costs, and what it costs to step and to fork a run.
import { mean, median, range } from "d3-array";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, start } from "../dist/index.js";
import { KINDS, leastDelay, smallCase, totalDelay } from "./best-order.js";
import { BenchmarkFailure, ETCSIM, execute } from "./processes.js";

export const description = "The live dispatcher against the best order; stepping and forking";

export const options = {
  cases: { type: "number", default: 40, describe: "How many small cases of each kind" },
  seeds: { type: "number", default: 8, describe: "How many generated networks" },
};

const ENTRY_DELAY = { distribution: "exponential", mean: 180, share_pct: 50 };
const UNDER_WAY = 100;

function network(scratch, { km, trains, hours, seed }) {
  const file = join(scratch, "network.json");
  const flags = Object.entries({ km, trains, hours, seed, out: file });
  execute([...ETCSIM, "generate", "network", ...flags.map(([key, value]) => `--${key}=${value}`)]);
  const scenario = JSON.parse(readFileSync(file, "utf8"));
  for (const train of Object.values(scenario.trains)) train.entry_delay_s = ENTRY_DELAY;
  return scenario;
}

function under(ways, scenario) {
  const result = run(scenario, { set: { "dispatching.ways": ways } });
  if (result.status !== "completed")
    throw new BenchmarkFailure(`the network ended as ${result.status} under ${ways}`, 3);
  return result;
}

function secondsFor(work) {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

function row(measure, value, against) {
  return {
    measure,
    value: value.toPrecision(3),
    against: against.toPrecision(3),
    ratio: (value / against).toFixed(3),
  };
}

/** The two take turns, after a round that warms both up. */
function timed(measure, runs, ...pair) {
  const rounds = range(runs + 1).map(() => pair.map(secondsFor));
  return row(measure, ...[0, 1].map((i) => median(rounds.slice(1), (round) => round[i])));
}

function smallCases(kind, count) {
  const cases = range(1, count + 1).map((seed) => smallCase(kind, seed));
  return row(
    `${kind}: total delay (s), live against the best order`,
    mean(cases, ({ scenario }) => totalDelay(run, scenario, { ways: "live" })),
    mean(cases, (each) => leastDelay(run, each)),
  );
}

function eachSecond(scenario) {
  const control = start(scenario);
  while (control.runUntil(control.now + 1));
  control.finish();
}

/** Each fork is timed in turn with the ten minutes that it then runs. */
function forking(scenario, runs) {
  const control = start(scenario);
  while (control.trains().length < UNDER_WAY)
    if (!control.runUntil(control.now + 10))
      throw new BenchmarkFailure(`${UNDER_WAY} trains are never under way at once`, 3);
  let copy;
  return timed(
    `time (s), a fork with ${UNDER_WAY} trains against ten minutes of them`,
    runs,
    () => (copy = control.fork()),
    () => copy.runUntil(copy.now + 600),
  );
}

export function measure({ cases, seeds, runs }, scratch) {
  const networks = range(1, seeds + 1).map((seed) =>
    network(scratch, { km: 1000, trains: 340, hours: 8, seed }),
  );
  const [first] = networks;
  const file = join(scratch, "first.json");
  writeFileSync(file, JSON.stringify(first));
  const command = (ways) => () =>
    execute([...ETCSIM, "run", file, "--set", `dispatching.ways=${ways}`]);
  const [live, chosen] = ["live", "chosen"].map((ways) =>
    networks.map((each) => mean(under(ways, each).trains, (train) => train.knock_on_s)),
  );
  const rows = [
    row("network: knock-on delay (s), live against chosen", mean(live), mean(chosen)),
    timed("time (s) of the command, live against chosen", runs, command("live"), command("chosen")),
    timed(
      "time (s) in a warm process, live against chosen",
      runs,
      () => under("live", first),
      () => under("chosen", first),
    ),
    timed(
      "time (s), stepping each second against one run",
      runs,
      () => eachSecond(first),
      () => run(first),
    ),
    forking(network(scratch, { km: 3000, trains: 300, hours: 2, seed: 1 }), runs),
    ...KINDS.map((kind) => smallCases(kind, cases)),
  ];
  const ratios = live.map((each, i) => (each / chosen[i]).toFixed(2));
  return { rows, findings: [`Knock-on delay, live against chosen, by seed: ${ratios.join(", ")}`] };
}

// One program on one workload: its input, its timed runs, and the trains that it moved.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { note } from "../dist/cli/terminal.js";
import { overloadedLine } from "./overloaded-line.js";
import { BenchmarkFailure, costOf, ETCSIM, execute, overRuns } from "./processes.js";
import { readSumoTrains, SUMO, writeSumoInput } from "./sumo.js";

const SCENARIO = "scenario.json";

/** The share by which one train's distance may differ between the two programs. */
const SAME_DISTANCE = 0.001;

export const NO_SUMO = "SUMO is not installed (Debian package sumo), so there is no ratio.";
export const NO_PEAK = "Peak memory needs GNU time (Debian package time).";

export function checkSameWork(ours, theirs) {
  if (ours.length !== theirs.length)
    throw new BenchmarkFailure(`etcsim moved ${ours.length} trains, and SUMO ${theirs.length}`);
  const distances = new Map(theirs.map(({ id, distance_m }) => [id, distance_m]));
  for (const { id, distance_m } of ours) {
    const other = distances.get(id) ?? 0;
    if (!(Math.abs(distance_m - other) <= SAME_DISTANCE * other))
      throw new BenchmarkFailure(`${id} ran ${distance_m} m in etcsim, and ${other} m in SUMO`);
  }
}

/** Rounded down, so that a near miss does not read as the target. */
export function timesAsFast(ours, theirs) {
  return Math.floor((100 * ours.km_per_cpu_second) / theirs.km_per_cpu_second) / 100;
}

function readJson(folder, file) {
  return JSON.parse(readFileSync(join(folder, file), "utf8"));
}

/** The words after `etcsim generate`, for `{ kind, ...flags }`. */
export function generatorWords({ kind, ...flags }) {
  return [kind, ...Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`)];
}

class Entrant {
  costs = [];
  trains = [];

  constructor(name, workload, scratch) {
    this.name = name;
    this.workload = workload;
    this.folder = join(scratch, name.replace(/\W+/g, "-"));
  }

  get spent_s() {
    return this.costs.reduce((sum, { cpu_s }) => sum + cpu_s, 0);
  }

  /** The input is made before the first run, and is not timed. */
  run(pin) {
    const { folder } = this;
    if (this.costs.length === 0) {
      mkdirSync(folder);
      const { workload } = this;
      if (workload.kind === "overloaded")
        writeFileSync(join(folder, SCENARIO), JSON.stringify(overloadedLine(workload)));
      else execute([...ETCSIM, "generate", ...generatorWords(workload), "--out", SCENARIO], folder);
      this.prepare();
    }
    const cost = costOf([...pin, ...this.command], folder);
    this.costs.push(cost);
    note(`${this.name}, run ${this.costs.length}: ${cost.cpu_s} CPU s`);
    this.trains = this.readTrains();
  }

  get figures() {
    const { trains } = this;
    const total = (key) => trains.reduce((sum, train) => sum + train[key], 0);
    const km = total("distance_m") / 1000;
    const cost = overRuns(this.costs);
    return {
      trains: trains.length,
      train_km: Math.round(km),
      mean_running_s: Math.round(total("running_s") / trains.length),
      runs: this.costs.length,
      ...cost,
      km_per_cpu_second: Math.round(km / cost.cpu_s),
    };
  }
}

export class Etcsim extends Entrant {
  /** `change` edits the generated scenario, and `program` may start another build. */
  constructor(name, workload, scratch, { outputs = "summary", change, program = ETCSIM } = {}) {
    super(name, workload, scratch);
    this.change = change;
    // It exits with 3 unless every train arrives without a violation, which fails the run.
    this.command = [...program, "run", SCENARIO, "--out", ".", "--outputs", outputs];
  }

  prepare() {
    if (!this.change) return;
    const scenario = readJson(this.folder, SCENARIO);
    this.change(scenario);
    writeFileSync(join(this.folder, SCENARIO), JSON.stringify(scenario));
  }

  readTrains() {
    const { trains } = readJson(this.folder, "summary.json");
    return trains.map(({ id, distance_m, running_s }) => ({ id, distance_m, running_s }));
  }

  /** The peak memory of a process that does nothing but read the table of results and write it. */
  tablePeak(pin) {
    const copy = `fs.writeFileSync("copy.json", JSON.stringify(JSON.parse(fs.readFileSync("summary.json", "utf8")), null, 2))`;
    return costOf([...pin, process.execPath, "-e", copy], this.folder).peak_mib;
  }
}

export class Sumo extends Entrant {
  command = SUMO;

  prepare() {
    writeSumoInput(readJson(this.folder, SCENARIO), this.folder);
  }

  readTrains() {
    return readSumoTrains(this.folder);
  }
}

// Dense random traffic on real layouts: whether every train arrives, and what dispatching costs.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { importScenario, InputError } from "../dist/index.js";
import { ASSUMED_STOCK } from "../dist/scenario/generate/assumed-stock.js";
import { trafficFor } from "../dist/scenario/generate/traffic.js";
import { scenarioFrom } from "../dist/scenario/scenario.js";
import { causesOf, runScenario } from "../dist/studies/run/run.js";
import { BenchmarkFailure } from "./processes.js";

export const description = "Runs dense random traffic on six real layouts, over many seeds";

export const options = {
  data: {
    type: "string",
    default: fileURLToPath(new URL("../../shared/data", import.meta.url)),
    defaultDescription: "../shared/data",
    describe: "The folder that holds the layouts",
  },
  seeds: { type: "number", default: 100, describe: "How many timetables each layout gets" },
  trains: { type: "number", default: 40, describe: "How many trains start within one hour" },
  separation: { choices: ["fixed", "hybrid", "moving"], default: "fixed" },
};

export const LAYOUTS = {
  Eidsvoll: "railml/railplot/eidsvoll.railml",
  Asker: "railml/railplot/asker.railml",
  Weert: "railml/railplot/weert.railml",
  small_infra: "osrd/infra/small_infra.json",
  hamelinfra: "osrd/infra/hamelinfra.json",
  Munich: "mtct/Stammstrecke4Trains",
};

const REVERSING_PCT = 20;

export function layoutFile(data, name) {
  const file = resolve(data, name);
  if (existsSync(file)) return file;
  throw new BenchmarkFailure(
    `${file} is absent. The layouts are no part of etcsim: see docs/dispatching.md`,
    2,
  );
}

/** A function that runs one seed's traffic on a layout. */
export function trafficOn(file, count, separation) {
  const { network } = importScenario(file, { equip: true }).scenario;
  const request = { trains: count, hours: 1, stock: Object.keys(ASSUMED_STOCK) };
  return (seed) => {
    const empty = {
      network,
      stock: ASSUMED_STOCK,
      signalling: { separation },
      simulation: { seed },
    };
    const generate = (reversingPct) =>
      trafficFor(scenarioFrom(empty), { ...request, reversingPct });
    let trains;
    try {
      trains = generate(REVERSING_PCT);
    } catch (error) {
      // Some layouts have no place to turn a train.
      if (!(error instanceof InputError)) throw error;
      trains = generate(0);
    }
    const reversing = Object.values(trains).filter(({ path }) =>
      path.some((place) => place.reverse),
    ).length;
    return { ...runScenario(scenarioFrom({ ...empty, trains })), reversing };
  };
}

export function measure({ data, seeds, trains, separation }) {
  const findings = [];
  const rows = Object.entries(LAYOUTS).map(([layout, name]) => {
    const run = trafficOn(layoutFile(data, name), trains, separation);
    const row = {
      layout,
      runs: seeds,
      reversing_trains: 0,
      completed: 0,
      violations: 0,
      trips: 0,
      mean_delay_s: 0,
    };
    for (let seed = 1; seed <= seeds; seed++) {
      const result = run(seed);
      if (result.status === "completed") row.completed++;
      else
        findings.push(
          `${layout}, seed ${seed}: ${result.status}; ${causesOf(result).slice(0, 3).join("; ")}`,
        );
      row.reversing_trains += result.reversing;
      row.violations += result.violations;
      for (const { trips, delay_s } of result.trains) {
        row.trips += trips;
        row.mean_delay_s += (delay_s ?? 0) / trains / seeds;
      }
    }
    return row;
  });
  if (findings.length === 0) findings.push("Every train arrived, with no violation.");
  return { rows, findings };
}

// Checks the probabilities of `stops` against closed forms, and against counting.
import { fileURLToPath } from "node:url";
import { readScenario } from "../dist/node/files/scenario-file.js";
import { stops } from "../dist/index.js";
import { once } from "../dist/kernel/cached.js";
import { scenarioFrom } from "../dist/scenario/scenario.js";
import { approachTo } from "../dist/studies/stops/approach.js";
import { batches } from "../dist/studies/stops/jobs.js";
import { sampleStops } from "../dist/studies/stops/sampling.js";
import { countedOverrun } from "../dist/studies/stops/summary.js";
import { SIX_CAUSES, sixCausesRisk } from "./six-causes.js";

export const description = "Overrun probabilities beside closed forms and plain sampling";

export const options = {
  seeds: { type: "number", default: 200, describe: "For the coverage of the interval" },
  plain: { type: "number", default: 2_000_000, describe: "Plain runs for each mixed case" },
};

const fileAt = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const RARE = fileAt("test/examples/rare-overrun.yaml");
const RAILCAR = fileAt("runs/railcar-lambda.yaml");
const RUNS = 20_000;

const MIXED = {
  "inattentive driver, all causes": [
    RARE,
    {
      "stock.express.brakes.units": 8,
      "stock.express.brakes.unit_failure_probability": 0.001,
      "stock.express.brakes.build_up_scatter_pct": 15,
      "network.tracks.line.balises": { first: { at_m: 2600 }, last: { at_m: 3300 } },
      "signalling.national_values": { m_nvebcl: 3 },
      adhesion: { wet_pct: 5, wet_factor: 0.92, wet_scatter_pct: 3 },
      odometry: { miss_pct: 2 },
    },
  ],
  "attentive driver, all causes": [
    RAILCAR,
    {
      "stock.railcar.brakes.scatter_pct": 20,
      "stock.railcar.brakes.build_up_scatter_pct": 20,
      "stock.railcar.brakes.units": 2,
      "stock.railcar.brakes.unit_failure_probability": 0.0005,
      adhesion: { wet_pct: 10, wet_factor: 0.8, wet_scatter_pct: 7 },
      "driver.reaction_s": { distribution: "lognormal", mean: 2, sd: 3 },
    },
  ],
  "trip under a release speed": [
    RAILCAR,
    {
      "network.tracks.line.markers.S": { at_m: 5000, overlap_m: 110, release_speed_kmh: 20 },
      "network.tracks.line.balises.last.at_m": 4800,
      "driver.style": "inattentive",
    },
  ],
};

// At a constant deceleration the step changes nothing, so it is chosen for speed.
const LONG_STEPS = { "simulation.step_s": 10 };

const KNOWN = {
  "one cause at 1e-9": { set: LONG_STEPS, truth: () => 1e-9 },
  "six causes at 1.4e-12": { set: { ...LONG_STEPS, ...SIX_CAUSES }, truth: once(sixCausesRisk) },
};

const text = ({ probability, ci95 }) =>
  `${probability.toExponential(2)} (${ci95.map((end) => end.toExponential(2)).join(" to ")})`;

function rowOf(name, estimate, expected, agrees) {
  const { method, relative_error } = estimate;
  const error_pct = relative_error === null ? null : 100 * relative_error;
  return {
    case: name,
    method,
    estimate: text(estimate),
    error_pct,
    expected,
    agrees: String(agrees),
  };
}

const covers = ({ ci95 }, truth) => ci95[0] <= truth && truth <= ci95[1];

function levelRow(level) {
  const set = { "signalling.national_values.m_nvebcl": level };
  const { pass_svl } = stops(RARE, { runs: RUNS, set, seed: level });
  return rowOf(`m_nvebcl ${level}`, pass_svl, `1e-${level}`, covers(pass_svl, 10 ** -level));
}

function mixedRow(name, [file, set], plain) {
  const { pass_svl } = stops(file, { runs: RUNS, set });
  const approach = approachTo(scenarioFrom(readScenario(file, Object.entries(set)).data));
  let overruns = 0;
  for (const { first, count } of batches(plain))
    overruns += sampleStops(approach, first, count).svl;
  const counted = countedOverrun(overruns, plain);
  const agrees = pass_svl.ci95[0] <= counted.ci95[1] && counted.ci95[0] <= pass_svl.ci95[1];
  return rowOf(name, pass_svl, text(counted), agrees);
}

export function measure({ seeds, plain }) {
  const rows = [
    ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map(levelRow),
    ...Object.entries(MIXED).map(([name, input]) => mixedRow(name, input, plain)),
  ];
  const findings = Object.entries(KNOWN).map(([name, { set, truth }]) => {
    // The weighted runs are the same for any study up to 20,000 runs, so few plain ones are made.
    const covered = Array.from({ length: seeds }, (_, i) =>
      covers(stops(RARE, { runs: 100, seed: i + 1, set }).pass_svl, truth()),
    ).filter(Boolean).length;
    return `With ${name}, the 95 % interval covers the truth for ${covered} of ${seeds} seeds.`;
  });
  return { rows, findings };
}

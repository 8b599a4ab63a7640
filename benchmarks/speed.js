// Every target of speed and memory in one run, against SUMO's highest rate on any size tried.
import { note } from "../dist/cli/terminal.js";
import { BESIDE, buildEarlier } from "./earlier.js";
import {
  checkSameWork,
  Etcsim,
  generatorWords,
  NO_PEAK,
  NO_SUMO,
  Sumo,
  timesAsFast,
} from "./entrants.js";
import { BenchmarkFailure, pinning } from "./processes.js";
import { verdictOf, workloadsAt } from "./speed-rows.js";
import { sumoVersion } from "./sumo.js";

const NAMES = workloadsAt(1).rows.map(({ name }) => name);

const COLUMNS = [
  "row",
  "trains",
  "train_km",
  "runs",
  "cpu_s",
  "km_per_cpu_second",
  "ratio",
  "peak_mib",
  "target",
  "verdict",
];

export const description = "Every target of speed and memory, against SUMO's best";

export const options = {
  rows: { type: "string", describe: `Only these, as A,B: ${NAMES.join(", ")}` },
  quick: { type: "boolean", describe: "The small rows, once each: about three minutes" },
  beside: BESIDE,
  "enough-s": {
    type: "number",
    default: 40,
    describe: "A row that has taken this many CPU seconds is not run again",
  },
  "sumo-large": { type: "boolean", describe: "Also run SUMO on 16,000 trains, for many minutes" },
  scale: { type: "number", default: 1, describe: "Shrinks every workload, and judges no target" },
};

/** Those that are named, and those that they are measured against. */
function chosen(rows, names) {
  if (names === undefined) return rows;
  const wanted = [names].flat().flatMap((list) => list.split(","));
  const unknown = wanted.find((name) => !NAMES.includes(name));
  if (unknown !== undefined)
    throw new BenchmarkFailure(`there is no row "${unknown}"; choose from ${NAMES.join(", ")}`, 2);
  const bases = rows.filter(({ name }) => wanted.includes(name)).map(({ base }) => base);
  return rows.filter(({ name }) => wanted.includes(name) || bases.includes(name));
}

/** They take turns, so that a change in the machine's load falls on all. Returns why any failed. */
function runInTurns(ours, theirs, { runs, enoughS }, pin) {
  const failures = new Map();
  for (let run = 1; run <= runs; run++) {
    for (const entrant of [...theirs, ...ours]) {
      if (failures.has(entrant) || (run > 1 && entrant.spent_s >= enoughS)) continue;
      try {
        entrant.run(pin);
        const peer = theirs.find(({ workload }) => workload === entrant.workload);
        if (!peer || peer === entrant || failures.has(peer)) continue;
        checkSameWork(entrant.trains, peer.trains);
        entrant.sameAsSumo = true;
      } catch (error) {
        if (!(error instanceof BenchmarkFailure)) throw error;
        note(`error: ${entrant.name}: ${error.message}`);
        failures.set(entrant, error.message);
      }
    }
  }
  return failures;
}

function targetText({ what, figure, at_least, at_most }) {
  const bound = at_least === undefined ? `≤ ${at_most}` : `≥ ${at_least}`;
  return `${figure ?? "?"} ${what} (${bound})`;
}

export function measure(args, scratch) {
  const { scale, sumoLarge, quick } = args;
  if (!(scale > 0 && scale <= 1))
    throw new BenchmarkFailure("--scale is above 0, and at most 1", 2);
  if (!(args.enoughS >= 0)) throw new BenchmarkFailure("--enough-s takes seconds from 0 on", 2);
  const all = workloadsAt(scale);
  const plans = quick && args.rows === undefined ? all.quick : chosen(all.rows, args.rows);
  const version = sumoVersion();
  const ours = plans.map((plan) => new Etcsim(plan.name, plan.workload, scratch, plan));
  const earlier = buildEarlier(args.beside, scratch);
  const before = (earlier ? plans : []).map(
    (plan) =>
      new Etcsim(`${plan.name} at ${earlier.hash}`, plan.workload, scratch, {
        ...plan,
        ...earlier,
      }),
  );
  const theirs = all.sumo
    .filter(({ slow, workload }) =>
      slow
        ? sumoLarge
        : workload.corridors === 1 || (!quick && ours.some((own) => own.workload === workload)),
    )
    .flatMap(({ name, workload }) => (version ? new Sumo(name, workload, scratch) : []));
  const { pin, finding } = pinning();
  const inTurn = ours.flatMap((own, i) => [own, ...before.slice(i, i + 1)]);
  const failures = runInTurns(inTurn, theirs, quick ? { ...args, runs: 1 } : args, pin);

  const rowOf = (entrant) => ({
    row: entrant.name,
    generate: generatorWords(entrant.workload).join(" "),
    ...(failures.has(entrant)
      ? { verdict: "failed", cause: failures.get(entrant) }
      : entrant.figures),
  });
  const sumoRows = theirs.map(rowOf);
  const best = sumoRows
    .filter(({ verdict }) => !verdict)
    .sort((a, b) => b.km_per_cpu_second - a.km_per_cpu_second)[0];
  const rows = ours.map(rowOf);
  plans.forEach(({ table, base, targets }, i) => {
    const row = rows[i];
    if (row.verdict) return;
    row.same_trains_as_sumo = ours[i].sameAsSumo ?? null;
    row.ratio = best ? timesAsFast(row, best) : null;
    if (table) row.table_mib = ours[i].tablePeak(pin);
    const baseRow = rows.find((other) => other.row === base);
    row.targets = baseRow?.cause === undefined ? targets(row, baseRow) : [];
    row.target = row.targets.map(targetText).join("; ");
    row.verdict = scale === 1 && row.targets.length > 0 ? verdictOf(row.targets) : "not judged";
  });

  const earlierRows = before.map(rowOf);
  const gains = earlierRows.flatMap((old, i) => {
    if (old.verdict || rows[i].cause) return [];
    old.ratio = best ? timesAsFast(old, best) : null;
    rows[i].times_earlier = timesAsFast(rows[i], old);
    return `${rows[i].row} is ${rows[i].times_earlier} times as fast as at ${earlier.hash}.`;
  });

  const checked = rows.filter((row) => row.same_trains_as_sumo).map(({ row }) => row);
  const findings = [
    ...[...failures].map(([{ name }, cause]) => `${name} failed: ${cause.split("\n").at(-1)}`),
    ...gains,
    ...(version ? [] : [NO_SUMO]),
    ...sumoRows.map(({ row, generate }) => `${row} is SUMO ${version} on ${generate}.`),
    ...(best
      ? [`SUMO's best is ${best.km_per_cpu_second} train-km per CPU second, in ${best.row}.`]
      : []),
    ...(checked.length > 0
      ? [`SUMO moved the same trains the same distance as in ${checked.join(", ")}.`]
      : []),
    "In every row with a figure, all trains arrived without a violation.",
    finding,
    ...(rows.some(({ peak_mib }) => peak_mib === null) ? [NO_PEAK] : []),
  ];
  if (failures.size > 0) process.exitCode = 1;
  const blank = Object.fromEntries(COLUMNS.map((column) => [column, null]));
  return {
    columns: COLUMNS,
    scale,
    pinned: pin.length > 0,
    beside: earlier?.hash ?? null,
    sumo: version ?? null,
    sumo_best: best?.km_per_cpu_second ?? null,
    rows: [...rows, ...earlierRows, ...sumoRows].map((row) => ({ ...blank, ...row })),
    findings,
  };
}

// The report of a run: its finding, its figures and its trains.
import { greatest, sum } from "d3-array";
import type { Scenario } from "../../scenario/scenario.js";
import { causesOf, inScenarioOrder, type RunResult, type TrainResult } from "./run.js";
import {
  choice,
  heading,
  MOST_ROWS,
  notes,
  paragraph,
  table,
  thinned,
  widget,
} from "../../figures/blocks.js";
import type { Choice } from "../../figures/figure.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { counted, fixed } from "../../figures/words.js";
import { clock } from "../../kernel/units.js";
import { runGraph } from "./figures/graph.js";
import type { RunRecorder } from "./figures/recorder.js";
import { replaysOf } from "./figures/replay-data.js";
import { supervisionFigures } from "./figures/supervision.js";
import type { TrainLog } from "./figures/train-log.js";
import type { Outcome } from "../../simulation/outcome.js";
import { energyParts, latenessParts } from "./delay-report.js";
import { hasBookedTimes } from "./tables.js";

/** The most samples of all trains whose speed can be shown. It keeps the file to a few megabytes. */
const MOST_SAMPLES = 60_000;

const FAILURES = {
  deadlock: "ended in a deadlock",
  stalled: "ended in a stall",
  unsafe: "was unsafe",
  interrupted: "was interrupted, so these results are partial",
};

function findingOf({ status, trains, violations, punctual_s }: RunResult, timed: boolean): string {
  if (trains.length === 0) return "There are no trains to run.";
  const arrived = trains.filter(({ arrive_s }) => arrive_s !== null).length;
  const safety = violations > 0 ? counted(violations, "safety violation") : "no safety violation";
  const outcome = `${arrived.toLocaleString("en")} of ${counted(trains.length, "train")} arrived, with ${safety}`;
  if (status !== "completed") return `The run ${FAILURES[status]}: ${outcome}.`;
  const tripped = trains.filter(({ trips }) => trips > 0).length;
  const trips = tripped > 0 ? ` but ${counted(tripped, "train")} tripped` : "";
  const last = greatest(trains, ({ late_s }) => late_s ?? 0);
  if (timed && last) {
    const punctual = trains.filter(({ late_s }) => (late_s ?? 0) <= punctual_s).length;
    const latest =
      (last.late_s ?? 0) >= 1
        ? `the latest is ${last.id}, by ${fixed(last.late_s, 0)} s`
        : "none was late";
    return `${outcome}${trips}; ${punctual.toLocaleString("en")} ${punctual === 1 ? "was" : "were"} punctual, and ${latest}.`;
  }
  const latest = greatest(trains, ({ delay_s }) => delay_s ?? 0);
  const delay = (latest?.delay_s ?? 0).toFixed(1);
  return latest && Number(delay) > 0
    ? `${outcome}${trips}; the longest delay is ${delay} s, of ${latest.id}.`
    : `${outcome}${trips}, and none was delayed.`;
}

function lateness({ delay_s }: TrainResult): number {
  return delay_s ?? Number.MAX_VALUE;
}

function trainTable(trains: readonly TrainResult[], timed: boolean): Markup[] {
  const many = trains.length > MOST_ROWS;
  const shown = many
    ? trains.toSorted((a, b) => lateness(b) - lateness(a)).slice(0, MOST_ROWS)
    : trains;
  const rows = shown.map((train) => [
    train.id,
    ...[train.depart_s, train.arrive_s].map((moment) => (moment === null ? "–" : clock(moment))),
    ...[train.running_s, train.delay_s, ...(timed ? [train.late_s] : [])].map((time) =>
      fixed(time),
    ),
    train.hindrances,
    train.interventions,
    train.trips,
  ]);
  const heads = [
    "Train",
    "Departs",
    "Arrives",
    "Running time (s)",
    "Delay (s)",
    ...(timed ? ["Late (s)"] : []),
  ];
  const part = `${MOST_ROWS} of ${counted(trains.length, "train")}: those that did not arrive, then the most delayed. summary.json and trains.csv hold all.`;
  return [
    heading("Trains"),
    paragraph(
      `Delay is counted against the same train running alone${timed ? ", and lateness against the timetable" : ""}.`,
    ),
    ...(many ? [thinned(part)] : []),
    table([...heads, "Hindrances", "Interventions", "Trips"], rows),
  ];
}

function disruptionTable({ disruptions }: RunResult): Markup[] {
  if (disruptions.length === 0) return [];
  const rows = disruptions
    .slice(0, MOST_ROWS)
    .map(({ id, kind, from_s, to_s, trains, lost_s }) => [
      id,
      kind.replace("_", " "),
      ...[from_s, to_s].map((moment) => (moment === null ? "–" : clock(moment))),
      trains,
      fixed(lost_s),
    ]);
  const part = `${MOST_ROWS} of ${counted(disruptions.length, "disruption")}. summary.json holds all.`;
  return [
    heading("Disruptions"),
    paragraph("The time lost is what trains lost to it themselves, without knock-on delay."),
    ...(disruptions.length > MOST_ROWS ? [thinned(part)] : []),
    table(["Disruption", "Kind", "From", "To", "Trains", "Time lost (s)"], rows),
  ];
}

function graphs(
  scenario: Scenario,
  result: RunResult,
  recorder: RunRecorder,
  { trains, disruptions }: Outcome,
): Markup[] {
  const drawn = sum(recorder.trains.values(), ({ service }) => service.bookings.length);
  const outcomes = new Map(trains.map((train) => [train.booking, train]));
  const options = recorder.waysToShow.map((way) => ({
    name: way.name,
    figures: [runGraph(scenario, result, way, outcomes, disruptions)],
  }));
  const part = `${drawn} of ${counted(result.trains.length, "train")} are drawn, the first on each of the ${counted(options.length, "longest way")}. Track that looks free may be in use.`;
  return [
    heading("Time and distance"),
    ...(drawn < result.trains.length ? [thinned(part)] : []),
    choice("Way", options),
  ];
}

/** Figures of speed and supervision: for the first train of each entry, and then the most delayed. */
function supervision(
  { infrastructure }: Scenario,
  { trains }: RunResult,
  recorder: RunRecorder,
): Markup[] {
  const late = new Map(trains.map((train) => [train.id, lateness(train)]));
  const logs = [...recorder.trains.values()].filter(({ legs }) => legs.length > 0);
  const firsts = new Map(logs.toReversed().map((log) => [log.service.entry, log]));
  const rank = (log: TrainLog): number =>
    firsts.get(log.service.entry) === log ? Number.MAX_VALUE : (late.get(log.service.name) ?? 0);
  let room = MOST_SAMPLES;
  const chosen = new Set(
    logs
      .toSorted((a, b) => rank(b) - rank(a))
      .filter((log, i) => (room -= sum(log.legs, ({ samples }) => samples.length)) >= 0 || i === 0),
  );
  const options: Choice["options"] = logs
    .filter((log) => chosen.has(log))
    .map((log) => ({ name: log.service.name, figures: supervisionFigures(log, infrastructure) }));
  if (options.length === 0) return [];
  const ran = trains.filter(({ depart_s }) => depart_s !== null).length;
  const part = `${options.length} of ${counted(ran, "train")} can be chosen. trajectory.csv holds all.`;
  return [
    heading("Speed and position"),
    ...(options.length < ran ? [thinned(part)] : []),
    choice("Train", options),
  ];
}

/** `recorder` has listened to the run that gave `result` and `outcome`. */
export function runReport(
  scenario: Scenario,
  result: RunResult,
  recorder: RunRecorder,
  outcome: Outcome,
): Report {
  const trains = inScenarioOrder(outcome.trains);
  const timed = hasBookedTimes(scenario.setup);
  recorder.follow(outcome.trains);
  const replays = replaysOf(scenario, result, recorder, outcome.disruptions);
  return {
    name: result.name,
    subject: "Run",
    finding: findingOf(result, timed),
    body:
      result.trains.length === 0
        ? []
        : [
            notes("Why the run failed", causesOf(result)),
            notes("Warnings", result.warnings),
            ...disruptionTable(result),
            ...graphs(scenario, result, recorder, outcome),
            ...latenessParts(result, trains, timed),
            ...(replays.length > 0 ? [heading("Replay"), widget("replays", replays)] : []),
            ...supervision(scenario, result, recorder),
            ...energyParts(trains),
            ...trainTable(result.trains, timed),
          ],
  };
}

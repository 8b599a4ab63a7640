// The report of a run: its finding, its figures and its trains.
import type { Scenario } from "../../scenario/scenario.js";
import { causesOf, inScenarioOrder, type RunResult, type TrainResult } from "./run.js";
import {
  heading,
  MOST_ROWS,
  notes,
  paragraph,
  table,
  thinned,
  widget,
} from "../../figures/blocks.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { planOf } from "../../figures/plan/plan-of.js";
import { planWidget } from "../../figures/plan/widget.js";
import { counted, fixed } from "../../figures/words.js";
import { clock } from "../../kernel/units.js";
import type { RunRecorder } from "./figures/recorder.js";
import { replayOf } from "./figures/replay-data.js";
import type { Outcome } from "../../simulation/outcome.js";
import { describe } from "../../kernel/faults.js";
import { aboutScenario, warningList } from "../about.js";
import { ASK_FOR_TRAINS, NOTHING_ASKED, type Asked } from "./asked.js";
import { featuredFirst, featuredTrains, headlineOf } from "./featured.js";
import { selectionAfter } from "./figures/trouble.js";
import { graphParts } from "./graph-report.js";
import { speedParts } from "./speed-report.js";
import { holdSentence, holdTable, ofTrains } from "./hold-report.js";
import { holdsOf } from "./holds.js";
import { energyParts, latenessParts } from "./delay-report.js";
import { hasBookedTimes } from "./tables.js";

const MOST_CAUSES = 20;

const FAILURES = {
  deadlock: "ended in a deadlock",
  stalled: "ended in a stall",
  unsafe: "was unsafe",
  interrupted: "was interrupted, so these results are partial",
};

export function findingOf(result: RunResult, timed: boolean): string {
  const { status, trains, violations, punctual_s } = result;
  if (trains.length === 0) return "There are no trains to run.";
  const arrived = trains.filter(({ arrive_s }) => arrive_s !== null).length;
  const safety = violations > 0 ? counted(violations, "safety violation") : "no safety violation";
  const outcome = `${arrived.toLocaleString("en")} of ${counted(trains.length, "train")} arrived, with ${safety}`;
  if (status !== "completed") return `The run ${FAILURES[status]}: ${outcome}.`;
  const tripped = trains.filter(({ trips }) => trips > 0).length;
  const trips = tripped > 0 ? ` but ${counted(tripped, "train")} tripped` : "";
  const last = headlineOf(result, timed);
  if (timed && last) {
    const punctual = trains.filter(({ late_s }) => (late_s ?? 0) <= punctual_s).length;
    const latest =
      (last.late_s ?? 0) >= 1
        ? `the latest is ${last.id}, by ${fixed(last.late_s, 0)} s`
        : "none was late";
    return `${outcome}${trips}; ${punctual.toLocaleString("en")} ${punctual === 1 ? "was" : "were"} punctual, and ${latest}.`;
  }
  const delay = (last?.delay_s ?? 0).toFixed(1);
  return last && Number(delay) > 0
    ? `${outcome}${trips}; the longest delay is ${delay} s, of ${last.id}.`
    : `${outcome}${trips}, and none was delayed.`;
}

function failureNotes(result: RunResult): Markup[] {
  const causes = causesOf(result);
  const part = `${MOST_CAUSES} of ${counted(causes.length, "cause")}. summary.json holds all.`;
  return [
    notes("Why the run failed", causes.slice(0, MOST_CAUSES)),
    ...(causes.length > MOST_CAUSES ? [thinned(part)] : []),
  ];
}

function trainTable(
  trains: readonly TrainResult[],
  timed: boolean,
  featured: readonly string[],
): Markup[] {
  const many = trains.length > MOST_ROWS;
  const shown = many
    ? featuredFirst(trains, featured, ({ id }) => [id]).slice(0, MOST_ROWS)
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
  const part = `${MOST_ROWS} of ${counted(trains.length, "train")}, the most delayed first. summary.json and trains.csv hold all. ${ASK_FOR_TRAINS}`;
  return [
    heading("Trains"),
    paragraph(
      `Delay is counted against the same train running alone${timed ? ", and lateness against the timetable" : ""}.`,
    ),
    ...(many ? [thinned(part)] : []),
    ofTrains(table([...heads, "Hindrances", "Interventions", "Trips"], rows)),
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

/** `recorder` has listened to the run that gave `result` and `outcome`. */
export function runReport(
  scenario: Scenario,
  result: RunResult,
  recorder: RunRecorder,
  outcome: Outcome,
  asked: Asked = NOTHING_ASKED,
): Report {
  const { setup, infrastructure } = scenario;
  const trains = inScenarioOrder(outcome.trains);
  const timed = hasBookedTimes(setup);
  const featured = featuredTrains(result, timed, asked);
  recorder.follow(outcome.trains);
  if (recorder.isWhole) recorder.redraw(selectionAfter(setup, outcome, featured, asked));
  const hasFailed = result.status !== "completed" && !result.partial;
  const headline = hasFailed ? undefined : headlineOf(result, timed)?.id;
  const about = [
    aboutScenario(scenario),
    warningList([...scenario.warnings().map(describe), ...result.warnings]),
  ];
  const wait = holdsOf(trains.filter(({ booking }) => booking.name === headline)).at(0)?.largest;
  const held = wait && (wait.from + wait.to) / 2;
  const replay = replayOf(scenario, result, recorder, outcome.disruptions, held);
  return {
    name: result.name,
    subject: "Run",
    finding: findingOf(result, timed),
    body:
      result.trains.length === 0
        ? [...about, planWidget(planOf(scenario.spec.network, infrastructure))]
        : [
            ...about,
            ...failureNotes(result),
            ...holdSentence(
              trains.find(({ booking }) => booking.name === headline),
              infrastructure,
            ),
            ...disruptionTable(result),
            ...graphParts(scenario, result, recorder, outcome, { asked, featured }),
            ...holdTable(trains, infrastructure, asked),
            ...latenessParts(result, trains, timed, featured),
            ...(replay ? [heading("Replay"), widget("replay", replay)] : []),
            ...speedParts(result, recorder, infrastructure, featured),
            ...energyParts(trains, asked.trains),
            ...trainTable(result.trains, timed, featured),
          ],
  };
}

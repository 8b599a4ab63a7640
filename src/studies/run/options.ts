// The options of `run`, and the files among which `--outputs` chooses.
import * as z from "zod";
import { scenarioOptions, type ScenarioOptions } from "../options/common.js";
import { callback, list } from "../options/kinds.js";
import { TAKES_A_MOMENT, windowEnd } from "../options/moment.js";
import { commandOption, option, optionsOf, type Options } from "../options/option.js";
import { PUNCTUAL_S } from "./punctual.js";
import type { ClosureRow, OccupancyRow, SubsectionRow, TrajectoryRow } from "./rows.js";
import type { DelayRow, TimingRow } from "./delay-rows.js";

export const RUN_FILES = {
  summary: "summary.json",
  trains: "trains.csv",
  timings: "timings.csv",
  delays: "delays.csv",
  categories: "by-category.csv",
  stations: "by-station.csv",
  occupancy: "occupancy.csv",
  trajectory: "trajectory.csv",
  subsections: "subsections.csv",
  closures: "closures.csv",
  report: "report.html",
} as const;

export type RunOutput = keyof typeof RUN_FILES;

export const RUN_OUTPUTS = Object.keys(RUN_FILES) as readonly RunOutput[];

export const punctualS = option(z.number().min(0).default(PUNCTUAL_S), {
  help: "The greatest lateness of a punctual train",
  expected: "0 or more",
});

export const rowCallbacks = {
  /** Called with each row of `timings.csv`, when the run has ended. */
  onTiming: callback<TimingRow>(),
  /** Called with each row of `delays.csv`, when the run has ended. */
  onDelay: callback<DelayRow>(),
  /** Called with each row of `occupancy.csv`, as its section is released. */
  onOccupancy: callback<OccupancyRow>(),
  /** Called with each row of `trajectory.csv`. Those of one train come in order of time. */
  onTrajectory: callback<TrajectoryRow>(),
  /** Called with each row of `subsections.csv`. Only hybrid separation has any. */
  onSubsection: callback<SubsectionRow>(),
  /** Called with each row of `closures.csv`, as a level crossing opens. */
  onClosure: callback<ClosureRow>(),
};

export const runOptions = optionsOf({
  ...scenarioOptions.shape,
  outputs: commandOption(list(z.enum(RUN_OUTPUTS)), {
    help: `Which files go to --out: ${RUN_OUTPUTS.join(", ")}`,
    defaultDescription: "all that apply",
    expected: `some of ${RUN_OUTPUTS.join(", ")}`,
  }),
  showTrains: commandOption(list(z.string()), {
    help: "Trains or entries that the report draws first, as A,B",
    expected: "names of trains or of entries of the timetable",
  }),
  showFrom: commandOption(windowEnd, {
    help: "The start of the time that the report draws, as 06:00 or seconds",
    rule: `--show-from ${TAKES_A_MOMENT}`,
  }),
  showTo: commandOption(windowEnd, {
    help: "The end of that time",
    rule: `--show-to ${TAKES_A_MOMENT}`,
  }),
  /** The greatest lateness of a punctual train, in seconds; by default 300. */
  punctualS,
  ...rowCallbacks,
});

export type RunOptions = Options<typeof runOptions, ScenarioOptions>;

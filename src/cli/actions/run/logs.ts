// Writes the CSV files of a run row by row, as its log and its outcome give them.
import { CsvWriter } from "../../../node/files/csv.js";
import type { Draft } from "../../../node/files/output-folder.js";
import type { Log } from "../../../simulation/world.js";
import { rowLog } from "../../../studies/run/row-log.js";
import type { RunOutput } from "../../../studies/run/options.js";
import {
  CATEGORY_COLUMNS,
  CLOSURE_COLUMNS,
  DELAY_COLUMNS,
  STATION_COLUMNS,
  TIMING_COLUMNS,
  TRAIN_COLUMNS,
  OCCUPANCY_COLUMNS,
  SUBSECTION_COLUMNS,
  TRAJECTORY_COLUMNS,
} from "../../../studies/run/tables.js";
import type { Outcome } from "../../../simulation/outcome.js";
import { tellDelays } from "../../../studies/run/delay-rows.js";
import type { RunResult } from "../../../studies/run/run.js";

type Drafts = ReadonlyMap<RunOutput, Draft>;

function writerOf<Column extends string>(
  draft: Draft | undefined,
  columns: readonly Column[],
): CsvWriter<Column>["write"] | undefined {
  const csv = draft && new CsvWriter(draft, columns);
  return csv?.write.bind(csv);
}

export function logInto(drafts: Drafts): Log {
  return rowLog({
    onOccupancy: writerOf(drafts.get("occupancy"), OCCUPANCY_COLUMNS),
    onTrajectory: writerOf(drafts.get("trajectory"), TRAJECTORY_COLUMNS),
    onSubsection: writerOf(drafts.get("subsections"), SUBSECTION_COLUMNS),
    onClosure: writerOf(drafts.get("closures"), CLOSURE_COLUMNS),
  });
}

export function writeResults(drafts: Drafts, outcome: Outcome, result: RunResult): void {
  const [trains, categories, stations] = (["trains", "categories", "stations"] as const).map(
    (output) => drafts.get(output),
  );
  if (trains) new CsvWriter(trains, TRAIN_COLUMNS).writeAll(result.trains);
  if (categories) new CsvWriter(categories, CATEGORY_COLUMNS).writeAll(result.categories);
  if (stations) new CsvWriter(stations, STATION_COLUMNS).writeAll(result.stations);
  tellDelays(outcome, {
    onTiming: writerOf(drafts.get("timings"), TIMING_COLUMNS),
    onDelay: writerOf(drafts.get("delays"), DELAY_COLUMNS),
  });
}

// What `intervals` prints, and what it writes as CSV.
import type { Question } from "../command.js";
import { paragraph, tableOf, type CsvFiles, type Printout, type Table } from "../tables/table.js";
import type { IntervalRow, IntervalsResult } from "./rows.js";

const FIGURE_COLUMNS = [
  "station",
  "kind",
  "first",
  "second",
  "t1_s",
  "t2_s",
  "t3_s",
  "t4_s",
  "interval_s",
  "interval_min",
] as const;
const INTERVAL_COLUMNS = [
  ...FIGURE_COLUMNS,
  "danger_place",
  "first_event",
  "first_at",
  "second_event",
  "second_at",
  "start_gap_s",
] as const;
const HEADWAY_COLUMNS = [
  "station",
  "next_station",
  "first",
  "second",
  "first_stops",
  "second_stops",
  "first_stops_next",
  "second_stops_next",
  "departure_headway_s",
  "departure_headway_min",
  "arrival_headway_s",
  "arrival_headway_min",
  "first_running_s",
  "second_running_s",
  "danger_place",
  "start_gap_s",
] as const;
const OMITTED_COLUMNS = ["station", "kind", "first", "second", "reason"] as const;

export const CSV_FILES: CsvFiles<IntervalsResult> = {
  "intervals.csv": ({ intervals }) => tableOf(INTERVAL_COLUMNS, intervals),
  "intervals-blocks.csv": ({ blocks }) => tableOf(INTERVAL_COLUMNS, blocks),
  "intervals-headways.csv": ({ headways }) => tableOf(HEADWAY_COLUMNS, headways),
  "intervals-omitted.csv": ({ omitted }) => tableOf(OMITTED_COLUMNS, omitted),
};

function part(heading: string, table: Table): Printout {
  return table.rows.length === 0 ? [] : ["", heading, { ...table, noun: "row" }];
}

function isOnLine({ kind }: IntervalRow): boolean {
  return kind === "PINJ" || kind === "PIPJ";
}

/** A train's name, with whether it stops or passes at each of the two stations. */
export function withStops(train: string, ...stops: (boolean | null)[]): string {
  const words = stops.filter((stop) => stop !== null).map((stop) => (stop ? "stops" : "passes"));
  return `${train} (${words.join(", ")})`;
}

export function printout(result: IntervalsResult, { title }: Question<unknown>): Printout {
  const { intervals, omitted, curve, notes } = result;
  const atStations = intervals.filter((row) => !isOnLine(row));
  const headways = result.headways.map((row) => ({
    ...row,
    first: withStops(row.first, row.first_stops, row.first_stops_next),
    second: withStops(row.second, row.second_stops, row.second_stops_next),
  }));
  return [
    `${title}: ${intervals.length} intervals, to the ${curve} curve`,
    ...part("At stations", tableOf([...FIGURE_COLUMNS, "danger_place"], atStations)),
    ...part(
      "On the line, in the block that binds",
      tableOf([...FIGURE_COLUMNS, "first_at", "second_at"], intervals.filter(isOnLine)),
    ),
    ...part(
      "Departure and arrival headways",
      tableOf(
        ["station", "next_station", "first", "second", "departure_headway_s", "arrival_headway_s"],
        headways,
      ),
    ),
    ...part("No figure", tableOf(OMITTED_COLUMNS, omitted)),
    ...paragraph(notes),
  ];
}

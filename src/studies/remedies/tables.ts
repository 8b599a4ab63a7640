// What `remedies` prints, and what it writes as CSV.
import { overrunCells, overrunText } from "../stops/tables.js";
import {
  counted,
  tableOf,
  tableOfRows,
  type Cell,
  type CsvFiles,
  type Printout,
} from "../tables/table.js";
import type { RemediesResult, RemedyResult } from "./remedies.js";

type Row = Record<string, Cell>;

const PLACE_COLUMNS = ["balise_m", "gap_mean_m", "gap_sd_m", "gap_max_m", "approach_s"] as const;

function gapCells({ gap_m, gain_m }: RemedyResult): Row {
  return { gap_mean_m: gap_m.mean, gap_sd_m: gap_m.sd, gain_m };
}

function csvRow(result: RemedyResult): Row {
  const { remedy, value, runs, approach_s, time_lost_s, interventions, trips } = result;
  return {
    remedy,
    value,
    runs,
    ...gapCells(result),
    approach_s: approach_s.mean,
    time_lost_s,
    interventions,
    trips,
    ...overrunCells("pass_eoa", result.pass_eoa),
    ...overrunCells("pass_svl", result.pass_svl),
  };
}

export const CSV_FILES: CsvFiles<RemediesResult> = {
  "remedies.csv": ({ remedies }) => tableOfRows(remedies.map(csvRow)),
  "balise-places.csv": ({ balise_places }) => tableOf(PLACE_COLUMNS, balise_places),
};

export function printout(result: RemediesResult, title: string): Printout {
  const { runs, train, at, remedies, best_balise_m: best } = result;
  const rows = remedies.map((each): Row => ({
    remedy: `${each.remedy} ${each.value ?? ""}`,
    ...gapCells(each),
    pass_eoa: overrunText(each.pass_eoa),
    pass_svl: overrunText(each.pass_svl),
    approach_s: each.approach_s.mean,
    time_lost_s: each.time_lost_s,
  }));
  return [
    `${title}: ${counted(runs, "run")} of train ${train} at ${at} for each remedy`,
    "",
    tableOfRows(rows),
    ...(best === null
      ? []
      : ["", `The best place for one more balise is ${best} m before the marker.`]),
    "",
    "--json and --out give the interval and the method of each probability.",
  ];
}

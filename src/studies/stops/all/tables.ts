// What `stops --all` prints, and what it writes as CSV.
import {
  counted,
  tableOfRows,
  type Cell,
  type CsvFiles,
  type Printout,
} from "../../tables/table.js";
import type { Share } from "../summary.js";
import { overrunCells, overrunText } from "../tables.js";
import type { AllStopsResult, PlaceResult } from "./summary.js";

type Row = Record<string, Cell>;

const MOST_UNMET = 5;

function shareCells(key: string, share: Share | null): Row {
  const [low = null, high = null] = share?.ci95 ?? [];
  return { [key]: share?.probability ?? null, [`${key}_low`]: low, [`${key}_high`]: high };
}

function csvRow(place: PlaceResult): Row {
  const { at, kind, stock, train, track, at_m, direction, booked_stop, marker, gap_m } = place;
  const { runs, short_m, usable_length_m, usable_platform_m, interventions, trips } = place;
  return {
    ...{ at, kind, stock, train, track, at_m, direction, booked_stop, marker, runs, short_m },
    gap_mean_m: gap_m.mean,
    gap_sd_m: gap_m.sd,
    gap_min_m: gap_m.min,
    gap_max_m: gap_m.max,
    ...shareCells("off_platform", place.off_platform),
    ...shareCells("fouls", place.fouls),
    ...{ usable_length_m, usable_platform_m, interventions, trips },
    ...(place.pass_eoa && overrunCells("pass_eoa", place.pass_eoa)),
    ...(place.pass_svl && overrunCells("pass_svl", place.pass_svl)),
  };
}

export const CSV_FILES: CsvFiles<AllStopsResult> = {
  "places.csv": ({ places }) => tableOfRows(places.map(csvRow)),
};

function percent(share: Share | null): number | null {
  return share && 100 * share.probability;
}

export function printout(result: AllStopsResult, title: string): Printout {
  const { places, runs, quantile_pct, unmet } = result;
  const rows = places.map((place): Row => ({
    at: place.at,
    direction: place.direction,
    stock: place.stock,
    short_m: place.short_m,
    gap_mean_m: place.gap_m.mean,
    gap_sd_m: place.gap_m.sd,
    off_platform_pct: percent(place.off_platform),
    fouls_pct: percent(place.fouls),
    usable_length_m: place.usable_length_m,
    ...(place.pass_eoa && { pass_eoa: overrunText(place.pass_eoa) }),
    ...(place.pass_svl && { pass_svl: overrunText(place.pass_svl) }),
  }));
  const named = unmet.slice(0, MOST_UNMET).join(", ") + (unmet.length > MOST_UNMET ? ", …" : "");
  return [
    `${title}: ${counted(runs, "run")} at each of ${counted(places.length, "place")}, the worst first`,
    "",
    { ...tableOfRows(rows), noun: "place" },
    "",
    `${quantile_pct} % of stops are within short_m of the booked stop, or else of the marker, and leave usable_length_m.`,
    ...(unmet.length > 0
      ? [`No train meets ${counted(unmet.length, "stop marker")}: ${named}`]
      : []),
  ];
}

// What `headway` prints, and what it writes as CSV.
import { BELOW_ZERO } from "../../figures/stairways.js";
import type { Question } from "../command.js";
import { PAIR_COLUMNS } from "../tables/columns.js";
import { paragraph, tableOf, type CsvFiles, type Printout } from "../tables/table.js";
import { longestBySection, rowsOf, type HeadwayResult } from "./headway.js";

const BLOCKING_COLUMNS = [
  "train",
  "section",
  "track",
  "from_m",
  "to_m",
  "begin_s",
  "end_s",
  "setup_s",
  "reaction_s",
  "approach_s",
  "running_s",
  "clearing_s",
  "release_s",
] as const;

const SECTION_PAIR_COLUMNS = [...PAIR_COLUMNS, "blocking_headway_s"] as const;
const SECTION_COLUMNS = ["from", "to", ...SECTION_PAIR_COLUMNS] as const;
const PATH_COLUMNS = [...SECTION_PAIR_COLUMNS, "clear_headway_s"] as const;

export const CSV_FILES: CsvFiles<HeadwayResult> = {
  "headway.csv": ({ pairs }) => tableOf(PATH_COLUMNS, pairs),
  "blocking.csv": ({ blocking_times }) => tableOf(BLOCKING_COLUMNS, blocking_times),
  "overtaking-sections.csv": ({ overtaking_sections }) =>
    tableOf(SECTION_COLUMNS, overtaking_sections.flatMap(rowsOf)),
};

function bySection({ overtaking_sections: sections }: HeadwayResult): Printout {
  if (sections.length <= 1) return [];
  return [
    "",
    `The longest of each pair on any of ${sections.length} overtaking sections. Here headway_s counts from front to front:`,
    "",
    tableOf(SECTION_COLUMNS, longestBySection(sections), "pair"),
  ];
}

export function printout(result: HeadwayResult, { title }: Question<unknown>): Printout {
  const { curve, pairs, notes } = result;
  const returns = pairs.some((pair) => pair.clear_headway_s > pair.headway_s);
  return [
    `${title}: minimum headways, departure to departure, to the ${curve} curve`,
    "",
    tableOf(returns ? PATH_COLUMNS : SECTION_PAIR_COLUMNS, pairs, "pair"),
    ...paragraph(pairs.some(({ headway_s }) => headway_s < 0) ? [BELOW_ZERO] : []),
    ...bySection(result),
    ...paragraph(notes),
  ];
}

// What `compress` prints, and what it writes as CSV.
import { clock, rounded } from "../../kernel/units.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Question } from "../command.js";
import { tableWithMoments, usesClock } from "../tables/moments.js";
import { counted, paragraph, tableOf, type CsvFiles, type Printout } from "../tables/table.js";
import type { BufferRow, Buffers } from "./buffers.js";
import type { CompressResult, Consumption } from "./compress.js";

const SECTION_COLUMNS = [
  "from",
  "to",
  "trains",
  "occupancy_s",
  "occupancy_pct",
  "consumption_pct",
  "critical_section",
  "direction",
] as const;
const BUFFER_COLUMNS = [
  "leader",
  "follower",
  "buffer_s",
  "headway_s",
  "critical_section",
  "time_s",
] as const;

export const CSV_FILES: CsvFiles<CompressResult> = {
  "line-sections.csv": ({ line_sections }) => tableOf(SECTION_COLUMNS, line_sections),
  "buffers.csv": ({ buffers }) => tableOf(BUFFER_COLUMNS, buffers),
  "conflicts.csv": ({ conflicts }) => tableOf(BUFFER_COLUMNS, conflicts),
};

/** The conflicts of the timetable as given, or its least buffer if it has none. */
function conflictsOf(
  { buffers, conflicts, possible_conflicts: possible }: Buffers,
  scenario: Scenario,
): Printout {
  if (conflicts.length + possible.length === 0 && buffers.length > 0) {
    const { leader, follower, buffer_s } = buffers.reduce((a, b) =>
      b.buffer_s < a.buffer_s ? b : a,
    );
    return [
      "",
      `No conflicts. The least buffer is ${buffer_s.toFixed(1)} s, for ${follower} behind ${leader}.`,
    ];
  }
  const part = (heading: string, rows: readonly BufferRow[]): Printout =>
    rows.length === 0
      ? []
      : ["", heading, "", tableWithMoments(scenario, BUFFER_COLUMNS, ["time_s"], rows, "conflict")];
  return [
    ...part(`${counted(conflicts.length, "conflict")} in the timetable as given:`, conflicts),
    ...part(
      `${counted(possible.length, "possible conflict")}, where a position report or a request may or may not come in time:`,
      possible,
    ),
  ];
}

export function printout(result: CompressResult, { scenario, title }: Question<unknown>): Printout {
  const { busiest_line_section: busiest } = result;
  const window = usesClock(scenario)
    ? `from ${clock(result.from_s)} to ${clock(result.to_s)}`
    : `in ${rounded(result.to_s - result.from_s)} s`;
  const use = ({ trains, occupancy_s, occupancy_pct, consumption_pct }: Consumption): string =>
    `${counted(trains, "train")} in ${occupancy_s.toFixed(1)} s. Occupancy ${occupancy_pct.toFixed(1)} %; consumption ${consumption_pct.toFixed(1)} % at a limit of ${result.limit_pct} %.`;
  const sections = result.line_sections.toSorted((a, b) => b.occupancy_s - a.occupancy_s);
  const whole = [
    "The whole timetable compressed as one, which ties each line section to all others:",
    use(result),
  ];
  return [
    `${title}: ${window}, the busiest line section is ${busiest.from} to ${busiest.to}`,
    use(busiest),
    "",
    tableOf(SECTION_COLUMNS, sections, "line section"),
    ...paragraph(sections.length > 1 ? whole : []),
    ...conflictsOf(result, scenario),
    ...paragraph(result.notes),
  ];
}

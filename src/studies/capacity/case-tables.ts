// The further tables of a capacity report: its joint runs, and the lists that each case has.
import { figure, folded, heading, paragraph, table } from "../../figures/blocks.js";
import type { Figure } from "../../figures/figure.js";
import type { Markup } from "../../figures/markup.js";
import { fixed, signed } from "../../figures/words.js";
import type { CapacityRow } from "./row-types.js";

/** Each case with its name. The first is the line as it is. */
type Cases = readonly (readonly [name: string, row: CapacityRow])[];

/** The result of --simulate. */
export function jointRunsOf(cases: Cases, figures: readonly Figure[]): Markup[] {
  const now = cases[0][1].saturated_trains_per_hour;
  return [
    heading("The trains run together"),
    paragraph(
      "On a saturated line trains slow each other and keep no order, so it usually passes more than is computed. In the compressed timetable none should be hindered. A dash is a run that was not made or did not complete, and a note says why.",
    ),
    ...figures.map(figure),
    table(
      [
        "Case",
        "Computed (trains/h)",
        "Saturated (trains/h)",
        "Saturated gain (%)",
        "Saturated headway (s)",
        "Hindered when compressed",
      ],
      cases.map(([name, row]) => {
        const rate = row.saturated_trains_per_hour;
        return [
          name,
          fixed(row.trains_per_hour),
          fixed(rate),
          now === null || rate === null ? "–" : signed(100 * (rate / now - 1)),
          fixed(row.saturated_headway_s),
          row.hindered_trains ?? "–",
        ];
      }),
    ),
  ];
}

export function detailsOf(cases: Cases): Markup[] {
  const [[, { lines, line_sections: sections }]] = cases;
  const each = (rowsOf: (row: CapacityRow) => (string | number)[][]): (string | number)[][] =>
    cases.flatMap(([name, row]) => rowsOf(row).map((cells) => [name, ...cells]));
  const pairs = each((row) =>
    row.critical_pairs.map((pair) => [
      pair.leader,
      pair.follower,
      fixed(pair.headway_s),
      pair.critical_section,
    ]),
  );
  const groups = each((row) =>
    row.lines.map((line) => [
      fixed(line.headway_s),
      fixed(line.trains_per_hour),
      line.critical_section,
      line.trains.join(", "),
    ]),
  );
  const parts = each((row) =>
    row.line_sections.map((part) => [
      part.from,
      part.to,
      fixed(part.headway_s),
      fixed(part.trains_per_hour),
      signed(part.gain_pct),
      part.critical_section,
    ]),
  );
  return [
    folded(
      "The pairs of trains that bind",
      table(
        ["Case", "Leader", "Follower", "Departure to departure (s)", "Critical section"],
        pairs,
      ),
    ),
    folded(
      "Each group of trains that share track",
      table(
        ["Case", "Headway (s)", "Trains/h", "Critical section", "Trains"],
        lines.length > 1 ? groups : [],
      ),
    ),
    folded(
      "Each line section by itself",
      table(
        ["Case", "From", "To", "Headway (s)", "Trains/h", "Gain (%)", "Critical section"],
        sections.length > 1 ? parts : [],
      ),
    ),
  ];
}

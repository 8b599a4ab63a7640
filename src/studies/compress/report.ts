// The report of `compress`: the compressed timetable, its line sections and its conflicts.
import type { Scenario } from "../../scenario/scenario.js";
import type { CompressResult } from "./compress.js";
import { compressGroups, trafficOf } from "../capacity/traffic.js";
import { choice, figure, heading, notes, paragraph, table, thinned } from "../../figures/blocks.js";
import { compressedFigure } from "./compressed-figure.js";
import type { Report } from "../../figures/page.js";
import { barFigure } from "../../figures/rows.js";
import { counted, fixed } from "../../figures/words.js";
import { clock } from "../../kernel/units.js";

const MOST_GROUPS = 6;

function findingOf(result: CompressResult): string {
  const { busiest_line_section: busiest, limit_pct, from_s, to_s, conflicts } = result;
  const { from, to, trains, occupancy_pct, consumption_pct } = busiest;
  const clashes = conflicts.length > 0 ? counted(conflicts.length, "conflict") : "no conflict";
  const where =
    result.line_sections.length > 1 ? ` on the busiest line section, ${from} to ${to}` : "";
  return `Pushed together${where}, ${counted(trains, "train")} ${trains === 1 ? "takes" : "take"} ${fixed(occupancy_pct)} % of the time from ${clock(from_s)} to ${clock(to_s)}, which is a consumption of ${fixed(consumption_pct)} % at a limit of ${limit_pct} %; the timetable as given has ${clashes}.`;
}

export function compressReport(scenario: Scenario, result: CompressResult): Report {
  const all = trafficOf(scenario, result.curve);
  const slots = all.slots.filter(
    ({ service: { depart } }) => depart >= result.from_s && depart < result.to_s,
  );
  const traffic = { ...all, slots };
  const groups = compressGroups(traffic);
  const options = groups.slice(0, MOST_GROUPS).map((group) => {
    const name = `${counted(group.slots.length, "train")} from ${group.slots[0].service.name} on`;
    return { name, figures: [compressedFigure(traffic, group, `Compressed timetable of ${name}`)] };
  });
  const bars = result.line_sections
    .toSorted((a, b) => b.occupancy_pct - a.occupancy_pct)
    .map(({ from, to, occupancy_pct, trains, critical_section }) => ({
      name: `${from} – ${to}`,
      value: occupancy_pct,
      text: `${fixed(occupancy_pct)} %`,
      tip: `${from} – ${to}\n${counted(trains, "train")}; critical section ${critical_section}`,
    }));
  const conflicting = result.conflicts.length > 0;
  const pairs = conflicting ? result.conflicts : result.buffers;
  return {
    name: result.name,
    subject: "Timetable compression",
    finding: findingOf(result),
    body: [
      heading("Line sections"),
      figure(
        barFigure(
          "Occupancy of each line section",
          "Each line section is compressed on its own, as UIC Code 406 asks. The busiest comes first.",
          { label: "Occupancy", unit: "%" },
          bars,
          [{ at: result.limit_pct, text: `limit ${result.limit_pct} %` }],
        ),
      ),
      heading("The timetable pushed together"),
      paragraph(
        `Compressed as one, which ties each line section to all others, it takes ${fixed(result.occupancy_pct)} % of the time.`,
      ),
      ...(groups.length > MOST_GROUPS
        ? [thinned(`the ${MOST_GROUPS} busiest of ${groups.length} groups of trains.`)]
        : []),
      choice("Trains that share track", options),
      ...(result.buffers.length > 0 ? [heading(conflicting ? "Conflicts" : "Least buffers")] : []),
      ...(pairs.some(({ headway_s }) => headway_s < 0)
        ? [
            paragraph(
              "A headway counts from departure to departure, so it is below zero where the follower may depart first.",
            ),
          ]
        : []),
      table(
        ["Leader", "Follower", "Buffer (s)", "Headway (s)", "Critical section", "Time"],
        pairs
          .toSorted((a, b) => a.buffer_s - b.buffer_s)
          .map((row) => [
            row.leader,
            row.follower,
            fixed(row.buffer_s),
            fixed(row.headway_s),
            row.critical_section,
            clock(row.time_s),
          ]),
      ),
      notes("Notes", result.notes),
    ],
  };
}

// The report of `compress`: the compressed timetable, its line sections and its conflicts.
import type { Scenario } from "../../scenario/scenario.js";
import type { CompressResult } from "./compress.js";
import { compressGroups, trafficOf } from "../capacity/traffic.js";
import {
  choice,
  figure,
  fittingMade,
  folded,
  headed,
  heading,
  notes,
  paragraph,
  ROOM,
  table,
  thinned,
} from "../../figures/blocks.js";
import type { BufferRow } from "./buffers.js";
import { CompressedGroup, type Page } from "./compressed-figure.js";
import { givenWayTable } from "../capacity/given-way-table.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { barFigure } from "../../figures/rows.js";
import { BELOW_ZERO } from "../../figures/stairways.js";
import { counted, fixed } from "../../figures/words.js";
import { clock } from "../../kernel/units.js";

/** Up to so many figures stand below one another. More are in a menu. */
const MOST_OPEN = 3;
const MOST_WAYS = 60;

function findingOf(result: CompressResult): string {
  const { busiest_line_section: busiest, limit_pct, from_s, to_s, conflicts } = result;
  const { from, to, trains, occupancy_pct, consumption_pct } = busiest;
  const clashes = conflicts.length > 0 ? counted(conflicts.length, "conflict") : "no conflict";
  const where =
    result.line_sections.length > 1 ? ` on the busiest line section, ${from} to ${to}` : "";
  return `Pushed together${where}, ${counted(trains, "train")} ${trains === 1 ? "takes" : "take"} ${fixed(occupancy_pct)} % of the time from ${clock(from_s)} to ${clock(to_s)}, which is a consumption of ${fixed(consumption_pct)} % at a limit of ${limit_pct} %; the timetable as given has ${clashes}.`;
}

/** Every way gets its first page before any gets its second, for as long as there is room. */
function stairwaysOf(scenario: Scenario, result: CompressResult): Markup[] {
  const all = trafficOf(scenario, result.curve);
  const slots = all.slots.filter(
    ({ service: { depart } }) => depart >= result.from_s && depart < result.to_s,
  );
  const traffic = { ...all, slots };
  const groups = compressGroups(traffic);
  const ways: Page[][] = [];
  for (const group of groups) {
    if (ways.length === MOST_WAYS) break;
    for (const way of new CompressedGroup(traffic, group).ways())
      if (ways.push(way) === MOST_WAYS) break;
  }
  const pages = ways.flat();
  const drawn = fittingMade(
    pages.toSorted((a, b) => a.number - b.number),
    (page) => ({ index: pages.indexOf(page), name: page.name, figures: [page.figure()] }),
    2 * ROOM,
  ).sort((a, b) => a.index - b.index);
  const seen = new Set(drawn.flatMap(({ index }) => pages[index].trains));
  const whole = drawn.length === pages.length && ways.length < MOST_WAYS;
  const part = `${counted(drawn.length, "figure")} with ${seen.size} of the ${counted(slots.length, "train")}, and not every way of each. --from and --to choose a shorter time.`;
  return [
    ...(whole ? [] : [thinned(part)]),
    ...(drawn.length <= MOST_OPEN
      ? drawn.map(({ figures }) => figure(figures[0]))
      : [
          paragraph(
            `A figure has one way and some of its trains. The menu has ${drawn.length} of them.`,
          ),
          choice(
            "Along",
            drawn.map(({ name, figures }) => ({ name, figures })),
          ),
        ]),
  ];
}

function lineSectionsOf({ line_sections, limit_pct }: CompressResult): Markup[] {
  const rows = line_sections.toSorted((a, b) => b.occupancy_pct - a.occupancy_pct);
  const bars = rows.map(({ from, to, occupancy_pct, trains, critical_section }) => ({
    name: `${from} – ${to}`,
    value: occupancy_pct,
    text: `${fixed(occupancy_pct)} %`,
    tip: `${from} – ${to}\n${counted(trains, "train")}; critical section ${critical_section}`,
  }));
  return [
    figure(
      barFigure(
        "Occupancy of each line section",
        "Each line section is compressed on its own, as UIC Code 406 asks. The busiest comes first.",
        { label: "Occupancy", unit: "%" },
        bars,
        [{ at: limit_pct, text: `limit ${limit_pct} %` }],
      ),
    ),
    folded(
      `The table of ${counted(rows.length, "line section")}`,
      table(
        [
          "From",
          "To",
          "Direction",
          "Trains",
          "Occupancy (s)",
          "Occupancy (%)",
          "Consumption (%)",
          "Critical section",
        ],
        rows.map((row) => [
          row.from,
          row.to,
          row.direction,
          row.trains,
          ...[row.occupancy_s, row.occupancy_pct, row.consumption_pct].map((each) => fixed(each)),
          row.critical_section,
        ]),
      ),
    ),
  ];
}

function buffersOf(title: string, meaning: string, rows: readonly BufferRow[]): Markup[] {
  if (rows.length === 0) return [];
  return [
    heading(title),
    paragraph(rows.some(({ headway_s }) => headway_s < 0) ? `${meaning} ${BELOW_ZERO}` : meaning),
    table(
      ["Leader", "Follower", "Buffer (s)", "Headway (s)", "Critical section", "Time"],
      rows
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
  ];
}

export function compressReport(scenario: Scenario, result: CompressResult): Report {
  return {
    name: result.name,
    subject: "Timetable compression",
    finding: findingOf(result),
    body: [
      headed("Line sections", ...lineSectionsOf(result)),
      heading("The timetable pushed together"),
      paragraph(
        `Compressed as one, which ties each line section to all others, it takes ${fixed(result.occupancy_pct)} % of the time.`,
      ),
      ...stairwaysOf(scenario, result),
      givenWayTable(result.given_way),
      ...buffersOf(
        "Conflicts",
        "As booked, the follower comes too soon by as much as its buffer is below zero.",
        result.conflicts,
      ),
      ...buffersOf(
        "Possible conflicts",
        "Here a position report or a request may or may not come in time.",
        result.possible_conflicts,
      ),
      ...buffersOf(
        "Least buffers",
        "For each train, the least time that it is booked behind another, beyond their minimum headway.",
        result.buffers,
      ),
      notes("Notes", result.notes),
    ],
  };
}

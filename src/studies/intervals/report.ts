// The report of `intervals`: each operating interval, split into its parts.
import { greatest, group, sum } from "d3-array";
import type { IntervalKind } from "../../analysis/intervals/parts.js";
import type { IntervalRow, IntervalsResult } from "./rows.js";
import { withStops } from "./tables.js";
import {
  choice,
  fittingMade,
  folded,
  headed,
  notes,
  table,
  thinned,
} from "../../figures/blocks.js";
import { COLOUR, type Figure, type Layer } from "../../figures/figure.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { across, pagesOf, roomFor, rowLabels, rowsFrame } from "../../figures/rows.js";
import { counted, fixed, inNaturalOrder } from "../../figures/words.js";

const PARTS = [
  ["t1_s", "t1 first train clears", { colour: COLOUR.blue, opacity: 0.75 }],
  ["t2_s", "t2 release", { colour: COLOUR.green, hatched: true }],
  ["t3_s", "t3 route and authority", { colour: COLOUR.orange, opacity: 0.8 }],
  ["t4_s", "t4 second train approaches", { colour: COLOUR.sky, opacity: 0.35 }],
] as const;

/** Each kind of interval in words: what the first train does, and then the second. */
const KINDS: Readonly<Record<IntervalKind, string>> = {
  PIPVO: "arrival, then departure",
  PIK: "arrival, then departure on to the same line track",
  PIPV: "arrival, then arrival",
  PIPO: "departure, then departure",
  PIPOV: "departure, then arrival",
  PINJ: "following into a block",
  PIPJ: "entering a block from its other end",
  "PIPOV-NVC": "departure over a level access, then arrival beyond it",
  "PIPOV-NOC": "departure beyond a level access, then arrival over it",
};

function nameOf({ kind, first, second }: IntervalRow): string {
  return `${kind}: ${first}, then ${second}`;
}

/** The sum of the parts before the nth that lie on the same side of zero as `sign`. */
function stacked(row: IntervalRow, n: number, sign: number): number {
  return sum(PARTS.slice(0, n), ([key]) => (row[key] * sign > 0 ? row[key] : 0));
}

function stationFigure(station: string, rows: readonly IntervalRow[]): Figure {
  const parts = PARTS.map(([key, legend, pen], n): Layer => ({
    kind: "boxes",
    legend,
    pen,
    boxes: rows.map((row, i) => {
      const start = stacked(row, n, row[key]);
      return {
        x: [start, start + row[key]],
        y: across(i),
        tip: `${fixed(row[key])} s at ${row.danger_place}`,
      };
    }),
  }));
  const kinds = [...new Set(rows.map(({ kind }) => `${kind}: ${KINDS[kind]}.`))];
  return {
    title: `Operating intervals at ${station}`,
    caption: `The interval is the sum of the four parts. A part to the left of zero shortens it. ${kinds.join(" ")}`,
    ...rowsFrame(rows.map(nameOf)),
    x: {
      label: "Time",
      unit: "s",
      domain: roomFor(
        rows.flatMap((row) => [1, -1].map((sign) => stacked(row, PARTS.length, sign))),
      ),
    },
    layers: [
      ...parts,
      { kind: "rules", axis: "x", pen: { colour: COLOUR.black }, rules: [{ at: 0 }] },
      {
        kind: "dots",
        legend: "Interval",
        pen: { colour: COLOUR.black, symbol: "diamond" },
        dots: rows.map((row, y) => ({
          x: row.interval_s,
          y,
          tip: `${row.interval_min} min when rounded up`,
        })),
      },
      rowLabels(
        rows.map((row, y) => ({
          x: stacked(row, PARTS.length, 1),
          y,
          text: `${fixed(row.interval_s)} s`,
        })),
      ),
    ],
  };
}

function findingOf({ intervals }: IntervalsResult): string {
  const longest = greatest(intervals, ({ interval_s }) => interval_s);
  if (!longest) return "No two trains endanger each other at a station, so there is no interval.";
  const { kind, station, first, second, interval_s } = longest;
  return `The longest of ${counted(intervals.length, "operating interval")} is ${fixed(interval_s)} s: ${kind} (${KINDS[kind]}) at ${station}, for ${second} after ${first}.`;
}

function intervalTable(rows: readonly IntervalRow[]): Markup {
  return table(
    [
      ...["Station", "Kind", "First", "Second", "Interval (s)", "Rounded (min)"],
      ...["t1 (s)", "t2 (s)", "t3 (s)", "t4 (s)", "Danger place", "From", "To"],
    ],
    rows.map((row) => [
      row.station,
      row.kind,
      row.first,
      row.second,
      fixed(row.interval_s),
      fixed(row.interval_min),
      ...PARTS.map(([key]) => fixed(row[key])),
      row.danger_place,
      `${row.first_event} at ${row.first_at}`,
      `${row.second_event} at ${row.second_at}`,
    ]),
  );
}

function headwayTable({ headways }: IntervalsResult): Markup {
  return table(
    [
      ...["Station", "Next station", "First", "Second"],
      ...["Departure (s)", "Rounded (min)", "Arrival (s)", "Rounded (min)", "Danger place"],
    ],
    headways.map((row) => [
      row.station,
      row.next_station ?? "–",
      withStops(row.first, row.first_stops, row.first_stops_next),
      withStops(row.second, row.second_stops, row.second_stops_next),
      fixed(row.departure_headway_s),
      fixed(row.departure_headway_min),
      fixed(row.arrival_headway_s),
      fixed(row.arrival_headway_min),
      row.danger_place,
    ]),
  );
}

function stationChoice({ intervals }: IntervalsResult): Markup[] {
  const stations = inNaturalOrder(
    group(intervals, ({ station }) => station),
    ([name]) => name,
  );
  const pages = stations.flatMap(([station, rows]) => pagesOf(station, rows));
  const options = fittingMade(pages, ({ name, rows }) => ({
    name,
    figures: [stationFigure(name, rows)],
  }));
  const part = `the first ${options.length} of ${pages.length} figures. The table has the other intervals too.`;
  return [...(options.length < pages.length ? [thinned(part)] : []), choice("Station", options)];
}

export function intervalsReport(result: IntervalsResult): Report {
  const { intervals, blocks, omitted, stations, tasks } = result;
  const kinds = [...new Set([...intervals, ...omitted].map(({ kind }) => kind))];
  return {
    name: result.name,
    subject: "Operating intervals",
    finding: findingOf(result),
    body: [
      headed(
        "Intervals and their parts",
        ...stationChoice(result),
        intervalTable(intervals),
        folded("The following interval, PINJ, in every block", intervalTable(blocks)),
        folded(
          "What the kinds mean",
          table(
            ["Kind", "What the first train does, and the second"],
            kinds.map((kind) => [kind, KINDS[kind]]),
          ),
        ),
      ),
      headed("Departure and arrival headways", headwayTable(result)),
      headed(
        "Pairs that have no interval",
        table(
          ["Station", "Kind", "First", "Second", "Reason"],
          omitted.map(({ station, kind, first, second, reason }) => [
            station,
            kind,
            first,
            second,
            reason,
          ]),
        ),
      ),
      headed(
        "What the intervals rest on",
        folded(
          "The tracks of each station",
          table(
            ["Station", "Tracks"],
            stations.map(({ station, halt, tracks }) => [
              halt ? `${station} (halt)` : station,
              tracks.join(", "),
            ]),
          ),
        ),
        folded(
          "The times of tasks",
          table(
            ["Task", "Time (min)"],
            tasks.map(({ task, time_min }) => [task, time_min]),
          ),
        ),
      ),
      notes("Notes", result.notes),
    ],
  };
}

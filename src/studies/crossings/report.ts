// The report of `crossings`: warning times, and how each approach compares with them.
import type { CrossingsResult } from "./crossings.js";
import { figure, heading, paragraph, table } from "../../figures/blocks.js";
import { COLOUR, type Figure, type Layer, type Pen } from "../../figures/figure.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { across, barFigure, firstRows, roomFor, rowLabels, rowsFrame } from "../../figures/rows.js";
import { counted, fixed, signed } from "../../figures/words.js";

type Approaches = CrossingsResult["approaches"];

function approachFigure(all: Approaches): Figure {
  const { rows, thinned } = firstRows(all);
  const bars = (legend: string, sufficient: boolean, pen: Pen): Layer => ({
    kind: "boxes",
    legend,
    pen,
    boxes: rows.flatMap((row, i) =>
      row.sufficient === sufficient
        ? {
            x: [0, row.approach_s],
            y: across(i),
            ...(row.hold_kmh !== null && { tip: `Long enough at ${fixed(row.hold_kmh)} km/h` }),
          }
        : [],
    ),
  });
  return {
    title: "Approach time against warning time",
    caption: `${thinned}A bar is the train's time from the start of the approach section to the road. The figure beside it is its margin, and the least comes first.`,
    ...rowsFrame(rows.map(({ train, crossing }) => `${crossing}: ${train}`)),
    x: {
      label: "Time",
      unit: "s",
      domain: roomFor(rows.flatMap((row) => [row.approach_s, row.warning_s])),
    },
    layers: [
      bars("Long enough", true, { colour: COLOUR.blue, opacity: 0.5 }),
      bars("Too short", false, { colour: COLOUR.red, hatched: true }),
      {
        kind: "dots",
        legend: "Warning time",
        pen: { colour: COLOUR.black, symbol: "diamond" },
        dots: rows.map((row, y) => ({ x: row.warning_s, y })),
      },
      rowLabels(
        rows.map((row, y) => ({
          x: Math.max(row.approach_s, row.warning_s),
          y,
          text: `${signed(row.margin_s)} s`,
        })),
      ),
    ],
  };
}

const STARTS = {
  before: "before the section",
  inside_moving: "in it, moving",
  inside_at_rest: "in it, at rest",
} as const;

function approachTable(rows: Approaches): Markup[] {
  const remedies =
    "Where an approach is too short, either hold the train to the speed that is given, or lengthen the section to what it needs. No length helps a train that sets off too near.";
  return [
    ...(rows.some(({ sufficient }) => !sufficient) ? [paragraph(remedies)] : []),
    table(
      [
        ...["Crossing", "Train", "Margin (s)", "Hold to (km/h)", "Section needed (m)"],
        ...["Section (m)", "Approach (s)", "Warning (s)", "Track", "Train starts"],
      ],
      rows.map((row) => [
        row.crossing,
        row.train,
        signed(row.margin_s),
        fixed(row.hold_kmh),
        fixed(row.needed_m, 0),
        ...[row.approach_m, row.approach_s, row.warning_s].map((value) => fixed(value)),
        `${row.track}, ${row.direction}`,
        STARTS[row.start],
      ]),
    ),
  ];
}

function findingOf({ crossings }: CrossingsResult, approaches: Approaches): string {
  const tightest = approaches.at(0);
  if (crossings.length === 0) return "There is no level crossing.";
  const where = counted(crossings.length, "level crossing");
  if (!tightest) return `No train passes the ${where}, so no approach is checked.`;
  const short = approaches.filter(({ sufficient }) => !sufficient).length;
  const some =
    short === 0 ? "no approach is" : `${short} of the approaches ${short === 1 ? "is" : "are"}`;
  return `At ${where}, ${some} shorter than the warning time; the least margin is ${fixed(tightest.margin_s)} s, for train ${tightest.train} at ${tightest.crossing}.`;
}

export function crossingsReport(result: CrossingsResult): Report {
  const approaches = result.approaches.toSorted((a, b) => a.margin_s - b.margin_s);
  const warnings = result.crossings.map(({ id, warning_s }) => ({
    name: id,
    value: warning_s,
    text: `${fixed(warning_s)} s`,
  }));
  return {
    name: result.name,
    subject: "Level crossings",
    finding: findingOf(result, approaches),
    body: [
      ...(approaches.length > 0
        ? [heading("Approaches"), figure(approachFigure(approaches)), ...approachTable(approaches)]
        : []),
      ...(warnings.length > 0 ? [heading("Times of the crossings")] : []),
      ...(warnings.length > 0 && approaches.length === 0
        ? [
            figure(
              barFigure(
                "Warning time of each crossing",
                "",
                { label: "Warning time", unit: "s" },
                warnings,
              ),
            ),
          ]
        : []),
      table(
        [
          "Crossing",
          "Track",
          "Chainage (m)",
          "Direction",
          "Clearing (s)",
          "Warning (s)",
          "Approach (m)",
          "Closing (s)",
          "Return, shunting (s)",
          "Return, train (min)",
        ],
        result.directions.map((row) => [
          row.id,
          row.track,
          row.at_m,
          row.direction,
          ...[row.clearing_s, row.warning_s, row.approach_m, row.closing_s].map((value) =>
            fixed(value),
          ),
          row.return_shunting_rounded_s ?? row.shunting_rule,
          row.return_train_min ?? row.train_rule,
        ]),
      ),
    ],
  };
}

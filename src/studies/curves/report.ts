// The report of `curves`: each supervision limit against speed.
import { max } from "d3-array";
import type { CurvesResult, Limits } from "./curves.js";
import { describe } from "../../kernel/faults.js";
import { warningList } from "../about.js";
import { figure, table } from "../../figures/blocks.js";
import { COLOUR, DASH, type Figure, type Layer } from "../../figures/figure.js";
import { LIMIT_LINES } from "../../figures/limit-pens.js";
import type { Report } from "../../figures/page.js";
import { limitLayer } from "../../figures/rows.js";
import { fixed } from "../../figures/words.js";

const LINES = {
  ...LIMIT_LINES,
  sbd: { legend: "SBD", pen: { colour: COLOUR.green, dash: DASH.long } },
  ebd: { legend: "EBD", pen: { colour: COLOUR.black } },
};

type Key = keyof typeof LINES;

function curvesFigure(rows: readonly Limits[], keys: readonly Key[]): Figure {
  const curves = keys.flatMap((key): Layer[] => {
    const { legend, pen } = LINES[key];
    const dots = rows.map((row) => ({ x: row[key] ?? 0, y: row.speed_kmh }));
    return [
      { kind: "lines", legend, pen, lines: [dots.map(({ x, y }) => [x, y])] },
      { kind: "dots", name: legend, pen: { ...pen, size: 2 }, dots },
    ];
  });
  return {
    title: "Supervision limits before the target",
    caption:
      "The train comes from the left. SBI and EBI are the service and emergency brake interventions, and SBD and EBD the deceleration curves. Each dot is computed, and the lines run straight between them.",
    height: 400,
    x: { label: "Estimated front before the target", unit: "m", reverse: true },
    y: {
      label: "Speed",
      unit: "km/h",
      domain: [0, 1.06 * (max(rows, ({ speed_kmh }) => speed_kmh) ?? 0)],
    },
    layers: [
      limitLayer("x", [{ at: 0, text: "target" }], { colour: COLOUR.grey, width: 1.4 }),
      ...curves,
    ],
  };
}

function placeText(before: number): string {
  return `${fixed(Math.abs(before))} m ${before < 0 ? "beyond" : "before"}`;
}

export function curvesReport({ limits, warnings }: CurvesResult): Report {
  const rows = limits.toSorted((a, b) => a.speed_kmh - b.speed_kmh);
  const keys = (Object.keys(LINES) as Key[]).filter((key) =>
    rows.every((row) => row[key] !== null),
  );
  const top = rows.at(-1);
  const heading = { name: "", subject: "Braking curves" };
  if (!top) return { ...heading, finding: "There is no speed to brake from.", body: [] };
  return {
    ...heading,
    finding: `At ${top.speed_kmh} km/h the train meets its indication limit ${placeText(top.i)} the target, and the emergency brake intervention ${placeText(top.ebi)} it.`,
    body: [
      warningList(warnings.map(describe)),
      figure(curvesFigure(rows, keys)),
      table(
        ["Speed (km/h)", ...keys.map((key) => `${key.toUpperCase()} (m)`)],
        rows.map((row) => [row.speed_kmh, ...keys.map((key) => fixed(row[key]))]),
      ),
    ],
  };
}

// The report of `balises`: what each further group gains, and where the groups lie.
import { figure, heading, paragraph, table } from "../../figures/blocks.js";
import { COLOUR, type Figure, type Point } from "../../figures/figure.js";
import type { Report } from "../../figures/page.js";
import { limitLayer, roomFor } from "../../figures/rows.js";
import { counted, fixed } from "../../figures/words.js";
import { scenarioFrom } from "../../scenario/scenario.js";
import { soundApproaches } from "../stops/all/places.js";
import { drawnStop, planChoice } from "../stops/all/plan-figure.js";
import { stopPlansOf } from "../stops/all/plans.js";
import type { BalisesResult } from "./result.js";
import { proofOf, verdictOf } from "./tables.js";

function curveFigure({
  curve,
  target_gap_m: target,
  quantile_pct,
  unreached,
}: BalisesResult): Figure {
  // A gap holds until there are enough groups for the next smaller one.
  const steps = curve.flatMap(({ balises, worst_gap_m }, i): Point[] => [
    [balises, worst_gap_m],
    [curve.at(i + 1)?.balises ?? balises, worst_gap_m],
  ]);
  const most = curve[curve.length - 1].balises;
  return {
    title: "The worst gap against the number of groups",
    caption: `Each dot has the best places that were found for its number, as planned${unreached.length > 0 ? ", and leaves out the places that no group can mend" : ""}.`,
    x: {
      label: "Extra balise groups",
      unit: "",
      whole: true,
      domain: [-0.02 * most - 0.1, 1.02 * most + 0.1],
    },
    y: {
      label: `Worst gap in ${quantile_pct} % of stops`,
      unit: "m",
      domain: roomFor([curve[0].worst_gap_m, target ?? 0], 0.08),
    },
    layers: [
      limitLayer("y", target === null ? [] : [{ at: target, text: "wanted" }]),
      { kind: "lines", pen: { colour: COLOUR.blue }, lines: [steps] },
      {
        kind: "dots",
        pen: { colour: COLOUR.blue },
        dots: curve.map(({ balises, worst_gap_m }) => ({
          x: balises,
          y: worst_gap_m,
          tip: `${counted(balises, "group")}: ${fixed(worst_gap_m)} m`,
        })),
      },
    ],
  };
}

export function balisesReport(result: BalisesResult): Report {
  const { balises, places, unreached, curve } = result;
  const mended = scenarioFrom(result.scenario);
  return {
    name: result.name,
    subject: "Extra balise groups",
    finding: verdictOf(result),
    body: [
      paragraph(proofOf(result)),
      ...(curve.length > 0 ? [figure(curveFigure(result))] : []),
      heading("Track plan with the new groups"),
      planChoice(
        stopPlansOf(mended, soundApproaches(mended).approaches),
        places.map((place) => drawnStop(place, place.gap_m, place.after_m)),
        result.quantile_pct,
        new Set(balises.map(({ track, id }) => `${track}.${id}`)),
      ),
      table(
        ["Track", "Chainage (m)", "Serves"],
        balises.map(({ track, at_m, serves }) => [track, at_m, serves.join(", ")]),
      ),
      ...(unreached.length > 0 ? [heading("What no balise group can mend")] : []),
      table(
        ["Place", "Stock", "Least gap (m)", "What would"],
        unreached.map(({ at, stock, best_gap_m, remedy }) => [
          at,
          stock,
          fixed(best_gap_m),
          remedy,
        ]),
      ),
      heading("Places"),
      table(
        ["Place", "Stock", "Before (m)", "After (m)", "95 % interval (m)"],
        places.map(({ at, direction, stock, before_m, after_m, after_ci95 }) => [
          `${at}, ${direction}`,
          stock,
          fixed(before_m),
          fixed(after_m),
          after_ci95.map((end) => fixed(end)).join(" to "),
        ]),
      ),
    ],
  };
}

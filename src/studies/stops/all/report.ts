// The report of `stops --all`: which places are bad, and what is left of each track.
import { figure, heading, notes, paragraph, table } from "../../../figures/blocks.js";
import { COLOUR, type Figure } from "../../../figures/figure.js";
import type { Report } from "../../../figures/page.js";
import { across, firstRows, limitLayer, rowsFrame } from "../../../figures/rows.js";
import { counted, fixed } from "../../../figures/words.js";
import { overrunText } from "../overruns-figure.js";
import { shareText } from "../tables.js";
import { drawnStop, planChoice } from "./plan-figure.js";
import type { StopPlan } from "./plans.js";
import { standsForItself } from "./ranked.js";
import type { AllStopsResult, PlaceResult } from "./summary.js";

function rankingFigure(places: readonly PlaceResult[]): Figure {
  const own = places.filter(standsForItself);
  const { rows, thinned } = firstRows(own);
  const spreads = rows.map((place) => drawnStop(place, place.gap_m, place.short_m));
  return {
    title: "The worst places",
    caption: `${thinned}A box holds nine stops in ten. Its dot is the mean, with the least and the greatest gap.`,
    ...rowsFrame(rows.map(({ at, stock }) => `${at}, ${stock}`)),
    x: { label: "True front short of the marker or the booked stop", unit: "m" },
    layers: [
      limitLayer("x", [{ at: 0 }]),
      {
        kind: "boxes",
        pen: { colour: COLOUR.blue, opacity: 0.5 },
        boxes: spreads.map(({ middle }, y) => ({ x: middle, y: across(y) })),
      },
      {
        kind: "dots",
        pen: { colour: COLOUR.black },
        dots: rows.map(({ gap_m: { mean, sd, min, max } }, y) => ({
          x: mean,
          y,
          xs: [min, max],
          tip: `mean ${fixed(mean)} m, standard deviation ${fixed(sd)} m`,
        })),
      },
    ],
  };
}

function findingOf({ places, quantile_pct }: AllStopsResult): string {
  const worst = places.at(0);
  if (!worst) return "No train came to a stand.";
  const risks = (
    [
      ["off_platform", "A door was off the platform"],
      ["fouls", "A switch was fouled"],
    ] as const
  ).flatMap(([key, text]) => {
    const count = places.filter((place) => (place[key]?.probability ?? 0) > 0).length;
    return count > 0 ? ` ${text} at ${counted(count, "place")}.` : [];
  });
  return `Of ${counted(places.length, "place")}, the worst is ${worst.at} for ${worst.stock}, where ${quantile_pct} % of stops are within ${fixed(worst.short_m)} m.${risks.join("")}`;
}

export function allStopsReport(result: AllStopsResult, plans: readonly StopPlan[]): Report {
  const { places, quantile_pct: pct, runs } = result;
  const overruns = places.some(({ pass_eoa }) => pass_eoa);
  return {
    name: result.name,
    subject: "Stops at every marker and platform",
    finding: findingOf(result),
    body: [
      heading("Track plan"),
      planChoice(
        plans,
        places.map((place) => drawnStop(place, place.gap_m, place.short_m)),
        pct,
      ),
      heading("Places"),
      figure(rankingFigure(places)),
      paragraph(
        `${counted(runs, "run")} at each place. “${pct} % within” counts from the booked stop if the train has one there, and else from the marker. The mean gap counts from the place that the row names. The usable length is that of the longest train that stands clear of the switch behind, or else at the platform, in ${pct} % of stops.`,
      ),
      table(
        [
          ...["Place", "Stock", `${pct} % within (m)`, "Mean gap (m)", "Off the platform", "Fouls"],
          "Usable length (m)",
          ...(overruns ? ["Passes the marker", "Passes the supervised location"] : []),
        ],
        places.map((place) => [
          `${place.at}, ${place.direction}`,
          place.stock,
          fixed(place.short_m),
          fixed(place.gap_m.mean),
          ...[place.off_platform, place.fouls].map((share) => (share ? shareText(share) : "–")),
          fixed(place.usable_length_m),
          ...[place.pass_eoa, place.pass_svl].flatMap((each) => (each ? overrunText(each) : [])),
        ]),
      ),
      notes("Stop markers that no train meets", result.unmet),
    ],
  };
}

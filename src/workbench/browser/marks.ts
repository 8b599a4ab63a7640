// What the workbench marks on its plan: faults, the chosen thing, a train's path and the figures' places.
import { greatest, group } from "d3-array";
import { COLOUR } from "../../figures/figure.js";
import { faultMarks } from "../../figures/plan/places.js";
import type { Mark, PlanZone } from "../../figures/plan/plan.js";
import { fixed } from "../../figures/words.js";
import type { AllStopsResult } from "../../studies/stops/all/summary.js";
import { standsForItself } from "../../studies/stops/all/ranked.js";
import type { Spot } from "../actions/action.js";
import type { Bench } from "./bench.js";

function zoneOf({ track, at }: Spot): PlanZone {
  return [track, at, at];
}

/** The worst stock at each place. */
function gapMarks({ places, quantile_pct }: AllStopsResult): Mark[] {
  const own = places.filter(standsForItself);
  return [...group(own, ({ at, direction }) => at + direction).values()].flatMap((stocks) => {
    const place = greatest(stocks, ({ short_m }) => short_m);
    if (!place) return [];
    const { track, at_m, direction, short_m } = place;
    return {
      zones: [[track, at_m + (direction === "forward" ? -short_m : short_m), at_m] as const],
      pen: { colour: COLOUR.purple, width: 5 },
      beside: -7,
      legend: `Gap of ${quantile_pct} % of stops`,
      label: `${fixed(short_m, 0)} m`,
      tip: `${place.at}, ${place.stock}\n${quantile_pct} % stand within ${fixed(short_m)} m`,
    };
  });
}

export function pathOfChosen({ chosen, survey }: Bench): readonly (readonly PlanZone[])[] {
  return (chosen[0] === "trains" && survey.answer?.paths.get(String(chosen[1]))) || [];
}

/** `chosen` is where the chosen thing lies, which during a drag the bench does not know. */
export function marksOf(bench: Bench, chosen: readonly PlanZone[]): Mark[] {
  const { survey, headway, gaps, proposal, spot } = bench;
  const marks: Mark[] = [];
  if (headway.answer && headway.error === undefined) {
    const pen = { colour: COLOUR.red, width: 20, opacity: 0.25 };
    marks.push({ zones: headway.answer.critical, pen, legend: "Critical section" });
  }
  marks.push({ zones: chosen, pen: { colour: COLOUR.yellow, width: 34, opacity: 0.55 } });
  for (const zones of pathOfChosen(bench)) {
    const colour = COLOUR.green;
    marks.push(
      { zones, pen: { colour, width: 9, opacity: 0.4 }, legend: "Path of the train" },
      { zones: zones.slice(-1), pen: { colour, symbol: "triangle", size: 7 } },
    );
  }
  if (bench.tab === "gaps" && gaps.current) marks.push(...gapMarks(gaps.current));
  for (const { name, zone, isMarker } of proposal.current?.added ?? []) {
    const pen = {
      colour: COLOUR.green,
      symbol: isMarker ? "diamond" : "square",
      size: isMarker ? 6 : 4,
    } as const;
    marks.push({
      zones: [zone],
      pen,
      legend: `Proposed ${isMarker ? "marker" : "balise group"}`,
      tip: `${name}\n${zone[1]} m`,
    });
  }
  const pin = { colour: COLOUR.black, symbol: "circle", size: 4.5 } as const;
  bench.picked.forEach((each, i) =>
    marks.push({ zones: [zoneOf(each)], pen: pin, label: `place ${i + 1}` }),
  );
  if (spot && bench.picked.length === 0 && bench.chosen.at(-2) === "tracks")
    marks.push({ zones: [zoneOf(spot)], pen: pin, label: `${spot.at} m` });
  return [...marks, ...faultMarks(survey.answer?.faults ?? [])];
}

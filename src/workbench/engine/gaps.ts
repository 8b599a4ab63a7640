// How far short of each marker and booked stop the trains stand, as `stops --all` gives it.
import type { Scenario } from "../../scenario/scenario.js";
import { planAllStops } from "../../studies/stops/all/request.js";
import { placesSampler } from "../../studies/stops/all/sample.js";
import { AllStopsSummary, type AllStopsResult } from "../../studies/stops/all/summary.js";

export function gapsOf(scenario: Scenario, runs: number): AllStopsResult {
  const summary = new AllStopsSummary(planAllStops(scenario.source, { runs }).layout);
  const sample = placesSampler(scenario, summary.about.study);
  for (let run = 0; run < runs; run++) summary.addDetail(sample(run));
  return summary.result();
}

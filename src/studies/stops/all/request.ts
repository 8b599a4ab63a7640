// From what a user asks of `stops --all` to a sweep with one variant, whose replications each run every place.
import type { Scenario, Source } from "../../../scenario/scenario.js";
import { scenarioOf } from "../../../scenario/scenario.js";
import { refusalAt } from "../../refusals.js";
import { checkSize, sweepOf, type Sweep } from "../../sweep/request.js";
import { systemByEye } from "../approach.js";
import { DEFAULT_QUANTILE_PCT, DEFAULT_RUNS_FOR_ALL, type AllStopsOptions } from "../options.js";
import { described, type About } from "./about.js";
import { everyPlace, type Approaches } from "./places.js";
import { stopPlansOf } from "./plans.js";
import type { PlacesStudy } from "./sample.js";

/** Refuses a scenario in which no train comes to a stand anywhere. */
export function checkPlaces(scenario: Scenario, { approaches, warnings }: Approaches): void {
  if (approaches.length > 0) return;
  const reason =
    scenario.setup.services.length === 0
      ? "there are no trains; etcsim generate traffic adds some"
      : (warnings.at(0) ?? "no train meets a stop marker or has a booked stop");
  throw refusalAt(scenario, ["trains"], reason);
}

export function planAllStops(
  source: Source,
  settings: Pick<AllStopsOptions, "runs" | "overruns" | "quantilePct">,
): Sweep {
  const { runs = DEFAULT_RUNS_FOR_ALL, overruns = false } = settings;
  const quantile_pct = settings.quantilePct ?? DEFAULT_QUANTILE_PCT;
  const study: PlacesStudy = { name: "places", runs, overruns, quantile_pct };
  const scenario = scenarioOf(source);
  const found = everyPlace(scenario);
  checkPlaces(scenario, found);
  const { approaches, warnings } = found;
  const rows = runs + (overruns ? approaches.length : 0);
  const plan = { scenario: source.data, study, runs: rows, vary: [] };
  checkSize(plan);
  const met = new Set(approaches.map(({ at }) => at));
  const byEye = approaches.filter((each) => each.kind === "marker" && systemByEye(each)).length;
  const about: About = {
    study,
    places: approaches.map(described),
    unmet: scenario.setup.network.tracks.flatMap(({ markers }) =>
      markers.filter(({ kind, name }) => kind === "stop" && !met.has(name)).map(({ name }) => name),
    ),
    warnings: [
      ...warnings,
      ...(byEye > 0
        ? [
            `no braking curve leads up to ${byEye} of the places, so their gap is only the driver's aim`,
          ]
        : []),
    ],
    plans: stopPlansOf(scenario, approaches),
  };
  const sweep = sweepOf(plan, scenario);
  return { ...sweep, layout: { ...sweep.layout, about } };
}

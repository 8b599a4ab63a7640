// From what a user asks of `punctuality` to a sweep with one variant, whose replications each run every case.
import { scenarioOf, type Source } from "../../scenario/scenario.js";
import { DEFAULT_DETECTION } from "../capacity/options.js";
import { refusalAt } from "../refusals.js";
import { PUNCTUAL_S } from "../run/punctual.js";
import { checkSize, sweepOf, type Sweep } from "../sweep/request.js";
import { casesOf, type PunctualityStudy } from "./cases.js";
import { DEFAULT_RUNS, type PunctualitySettings } from "./options.js";
import type { About } from "./summary.js";

const NO_DELAYS =
  "No train draws an entry delay or an extra dwell, so the runs differ little; give entry_delay_s or extra_dwell_s.";

export function planPunctuality(source: Source, settings: PunctualitySettings): Sweep {
  const { runs = DEFAULT_RUNS, blockM = [], detection = DEFAULT_DETECTION, tracks } = settings;
  const study: PunctualityStudy = {
    name: "punctuality",
    punctual_s: settings.punctualS ?? PUNCTUAL_S,
    block_m: [...blockM],
    detection,
    tracks: tracks ? [...tracks] : null,
    hold_quality: settings.holdQuality ?? false,
  };
  const plan = { scenario: source.data, study, runs, vary: [] };
  checkSize(plan);
  const scenario = scenarioOf(source);
  const { services } = scenario.setup;
  if (services.length === 0) throw refusalAt(scenario, ["trains"], "there are no trains");
  const { extraMarkers, notes } = casesOf(scenario, study);
  const drawn = services.some(
    ({ disturbances }) =>
      disturbances &&
      [...disturbances.entryDelays, ...disturbances.extraDwells].some(({ fixed }) => !fixed),
  );
  const about: About = {
    study,
    extra_markers: [...extraMarkers],
    notes: drawn ? [...notes] : [NO_DELAYS, ...notes],
  };
  const sweep = sweepOf(plan, scenario);
  return { ...sweep, layout: { ...sweep.layout, about } };
}

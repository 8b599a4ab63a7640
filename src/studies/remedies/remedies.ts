// The study `remedies`: four ways to stop nearer a marker, side by side.
import { refusal } from "../../kernel/faults.js";
import { rounded } from "../../kernel/units.js";
import { systemByEye, type Approach } from "../stops/approach.js";
import { balisePlaces, bestOf, type BalisePlace } from "./balise.js";
import { technicalTime } from "../stops/causes.js";
import type { Study } from "../stops/jobs.js";
import { measure } from "../stops/measure.js";
import { checkStudy, derivesKdry } from "../stops/study.js";
import type { StopSummary } from "../stops/summary.js";
import { remedied, type Remedy } from "../stops/variants.js";
import { MORE_OVERLAP_M, RELEASE_SPEED_KMH, type RemediesSettings } from "./options.js";

export interface RemedyResult extends StopSummary {
  remedy: Remedy["key"] | "none";
  value: number | null;
  /** How much nearer the mean train stands than with no remedy. */
  gain_m: number;
  time_lost_s: number;
}

export interface RemediesResult {
  name: string;
  train: string;
  at: string;
  runs: number;
  remedies: RemedyResult[];
  /** Null, with no `balise_places`, if the places were given or no balise group could help. */
  best_balise_m: number | null;
  balise_places: BalisePlace[];
  warnings: string[];
}

const LEVELS_DOWN = 2;

function listed({ service, block }: Approach, values: RemediesSettings): Remedy[] {
  const {
    levels = [Math.max(service.pattern.rules.nationalValues.confidenceLevel - LEVELS_DOWN, 0)],
    overlapM = [rounded(block.svl - block.eoa + MORE_OVERLAP_M)],
    releaseKmh = [RELEASE_SPEED_KMH],
    baliseM = [],
  } = values;
  // A balise group cannot lie before the start of the train's path.
  const furthest = Math.floor(block.eoa);
  const outside = baliseM.find((metres) => metres < 0 || metres > furthest);
  if (outside !== undefined)
    throw refusal("--balise-m", `expected numbers from 0 to ${furthest}, found ${outside}`);
  const each = (key: Remedy["key"], tried: readonly number[]): Remedy[] =>
    tried.map((value) => ({ key, value }));
  return [
    ...each("m_nvebcl", levels),
    ...each("overlap_m", overlapM),
    ...each("release_speed_kmh", releaseKmh),
    ...each("balise_m", baliseM),
  ];
}

/** Why a remedy cannot do what its value suggests. It also refuses one that is unsound. */
function doubtsAbout(approach: Approach, remedy: Remedy): string[] {
  const { eoa, svl } = remedied(approach, remedy).block;
  if (remedy.key === "m_nvebcl" && !derivesKdry(approach))
    return ["m_nvebcl acts only on a gamma train with kdry: derived, so it changes nothing here"];
  const beyond = rounded(svl - eoa);
  return remedy.key === "overlap_m" && beyond !== rounded(remedy.value)
    ? [`with overlap_m ${remedy.value} the supervised location lies ${beyond} m beyond the marker`]
    : [];
}

/** Every variant is run on the same random draws, so their differences are not noise. */
export function* remedyStudy(
  approach: Approach,
  runs: number,
  values: RemediesSettings,
): Study<RemediesResult> {
  if (approach.kind !== "marker") {
    const hint = approach.block.marker
      ? `; that of its approach is ${approach.block.marker.name}`
      : "";
    throw refusal("--at", `${approach.at} is a booked stop, and remedies are for a marker${hint}`);
  }
  const warnings = checkStudy(approach);
  const remedies = listed(approach, values);
  warnings.push(...new Set(remedies.flatMap((remedy) => doubtsAbout(approach, remedy))));
  const byEye = systemByEye(approach) !== undefined;
  if (byEye)
    warnings.push(
      "without a braking curve no remedy changes the gap; an overlap only moves the supervised location",
    );
  const places = values.baliseM || byEye ? [] : yield* balisePlaces(approach, runs);
  const best = bestOf(places)?.balise_m;
  if (best !== undefined) remedies.push({ key: "balise_m", value: best });

  const technical = technicalTime(approach);
  const rows: RemedyResult[] = [];
  for (const remedy of [undefined, ...remedies]) {
    const { summary, warnings: doubts } = yield* measure(approach, runs, { remedy });
    const label = remedy ? `${remedy.key} ${remedy.value}` : "no remedy";
    warnings.push(...doubts.map((doubt) => `${label}: ${doubt}`));
    rows.push({
      remedy: remedy?.key ?? "none",
      value: remedy?.value ?? null,
      gain_m: rounded((rows.at(0) ?? summary).gap_m.mean - summary.gap_m.mean),
      ...summary,
      time_lost_s: rounded(summary.approach_s.mean - technical),
    });
  }
  const placed = best !== undefined && rows[rows.length - 1].gain_m > 0;
  if (best !== undefined && !placed) warnings.push("no place for one more balise shortens the gap");
  return {
    name: approach.scenario.spec.name,
    train: approach.service.name,
    at: approach.at,
    runs,
    remedies: rows,
    best_balise_m: placed ? best : null,
    balise_places: places,
    warnings,
  };
}

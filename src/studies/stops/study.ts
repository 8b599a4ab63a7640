// The study `stops`: how far short of a marker a train stops, and how likely it is to pass it.
import { JUST_BEYOND, rounded, type Metres } from "../../kernel/units.js";
import { derivedKdry } from "../../timetable/brake-reliability.js";
import { LEAST_END_TO_DOOR } from "../../timetable/stock.js";
import { orNull } from "../run/run.js";
import { runApproach, systemByEye, type Approach } from "./approach.js";
import {
  MEDIAN_LUCK,
  technicalTime,
  type Causes,
  type GapPart,
  type GapScatter,
} from "./causes.js";
import type { Study } from "./jobs.js";
import { measure, required, type Measuring } from "./measure.js";
import { DEFAULT_QUANTILE_PCT } from "./options.js";
import { surroundingsOf, type Surroundings } from "./sampling.js";
import type { StopSummary } from "./summary.js";

const CONFIDENCE_LEVELS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

export interface KdryRow {
  m_nvebcl: number;
  kdry: number;
  /** Whether the train's curves are built on it. */
  in_use: boolean;
}

export interface StopsResult extends StopSummary {
  name: string;
  train: string;
  at: string;
  stock: string;
  /** The booked stop with which the approach ends, if it does. */
  booked_stop: string | null;
  quantile_pct: number;
  /** How far the end of authority lies beyond `at`: 0 for a marker, and null where there is none. */
  eoa_m: number | null;
  /** How far the supervised location lies beyond that. */
  svl_m: number;
  /**
   * How far the LRBG and the zero of the permitted speed lie before the marker, in a run without
   * errors. Null where no braking curve leads up to it.
   */
  last_balise_m: number | null;
  permitted_zero_m: number | null;
  /** The runs that went into looking for ways to an overrun. */
  search_runs: number;
  /** The mean of `approach_s`, less the time to the marker or the booked stop with nothing supervised. */
  time_lost_s: number;
  /** The causes of the gap, which add up to its mean. */
  gap_parts: GapPart[];
  gap_scatter: GapScatter[];
  /** Kdry for each confidence level. Empty for brakes with neither scatter nor failures. */
  kdry: KdryRow[];
  warnings: string[];
}

export function derivesKdry({ service }: Approach): boolean {
  const { correction } = service.pattern.stock;
  return correction.type === "gamma" && correction.kdry === "derived";
}

function kdryTable(approach: Approach): KdryRow[] {
  const { stock, rules } = approach.service.pattern;
  const { reliability } = stock.brakes;
  if (reliability.scatter === 0 && reliability.unitFailure === 0) return [];
  return CONFIDENCE_LEVELS.map((level) => ({
    m_nvebcl: level,
    kdry: rounded(derivedKdry(reliability, level), 4),
    in_use: derivesKdry(approach) && level === rules.nationalValues.confidenceLevel,
  }));
}

/** Refuses a study that cannot be made, before any work is shared out. Returns its warnings. */
export function checkStudy(approach: Approach): string[] {
  runApproach(approach, MEDIAN_LUCK);
  const { service, position, at } = approach;
  const { leaves, stops } = service.pattern;
  const short = leaves ? 0 : rounded(position - stops[stops.length - 1].position);
  const warnings: string[] = [];
  if (short > 0)
    warnings.push(
      `the path of train "${service.name}" ends ${short} m before ${at}, and the driver aims there`,
    );
  const system = systemByEye(approach);
  if (system && service.pattern.rules.style.attentive)
    warnings.push(
      `no braking curve leads up to ${at} (${system}), so the gap is only the driver's aim; set driver.style: inattentive to see where a train halts that passes it`,
    );
  return warnings;
}

/** A train is booked to stop at the very end of its platform, so half of all stops by eye lie beyond that. */
export function doorWarning(
  places: readonly { least: Metres; surroundings: Surroundings }[],
): string[] {
  const overshot = places.some(
    ({ least, surroundings: { booked, berth } }) =>
      booked !== null &&
      berth.platform &&
      berth.endToDoor === LEAST_END_TO_DOOR &&
      least + berth.endToDoor < berth.platform.near - JUST_BEYOND,
  );
  return overshot
    ? [
        `a front that stands ${LEAST_END_TO_DOOR} m beyond its platform counts as a door off it; give the stock its end_to_door_m`,
      ]
    : [];
}

export function* stopStudy(
  approach: Approach,
  runs: number,
  { onSample, quantilePct = DEFAULT_QUANTILE_PCT }: Pick<Measuring, "onSample" | "quantilePct">,
): Study<StopsResult> {
  const doubts = checkStudy(approach);
  let found: Causes | undefined;
  const { summary, searchRuns, warnings } = yield* measure(approach, runs, {
    onSample,
    quantilePct,
    beside: {
      jobs: [{ kind: "causes", runs }],
      take: (result) => {
        if (result.kind === "causes") found = result.causes;
      },
    },
  });
  const { scenario, service, block, at, position, stop } = approach;
  const ends = block.eoa < Infinity;
  const { nominalGap, parts, scatter, lastBalise, permittedZero } = required(found);
  return {
    name: scenario.spec.name,
    train: service.name,
    at,
    stock: service.pattern.stock.name,
    booked_stop: stop === undefined ? null : service.pattern.stops[stop].name,
    quantile_pct: quantilePct,
    eoa_m: ends ? rounded(block.eoa - position) : null,
    svl_m: ends ? rounded(block.svl - block.eoa) : 0,
    last_balise_m: orNull(lastBalise),
    permitted_zero_m: orNull(permittedZero),
    ...summary,
    search_runs: searchRuns,
    time_lost_s: rounded(summary.approach_s.mean - technicalTime(approach)),
    gap_parts: [
      ...parts,
      { cause: "errors and scatter", gap_m: rounded(summary.gap_m.mean - nominalGap) },
    ],
    gap_scatter: scatter,
    kdry: kdryTable(approach),
    warnings: [
      ...doubts,
      ...warnings,
      ...doorWarning([{ least: summary.gap_m.min, surroundings: surroundingsOf(approach) }]),
    ],
  };
}

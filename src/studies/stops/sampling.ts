// The plain runs of a stop study, in which nothing is steered, and their tallies.
import { isFouling, isOffPlatform, type Berth } from "../../analysis/stopping/berth.js";
import { aimOf } from "../../analysis/stopping/places.js";
import { seededChance } from "../../kernel/random.js";
import { JUST_BEYOND, type Metres } from "../../kernel/units.js";
import {
  histogramOf,
  joinHistograms,
  joinMoments,
  momentsOf,
  type Histogram,
  type Moments,
} from "../../statistics/tally.js";
import { runApproach, type Approach } from "./approach.js";
import { sampleOf, type StopSample } from "./samples.js";
import type { Stand } from "./stand.js";

/** Runs are tallied in batches of this size and joined in order, however they are shared out. */
export const BATCH = 1000;

/** All that a gap is judged by, as plain data. */
export interface Surroundings {
  readonly berth: Berth;
  /** How far beyond the place the two limits lie. Null where the authority runs out at an open end. */
  readonly eoa: Metres | null;
  readonly svl: Metres | null;
  /** How far before it the booked stop lies, if the approach ends with one. */
  readonly booked: Metres | null;
}

/** What a number of gaps came to, as plain data that can pass between threads. */
export interface GapTally {
  readonly gap: Moments;
  readonly gaps: Histogram;
  /** How many runs had an intervention, had a trip, passed the EOA and passed the SvL. */
  readonly interventions: number;
  readonly trips: number;
  readonly eoa: number;
  readonly svl: number;
  /** How many had a door off the platform, and fouled a junction. */
  readonly offPlatform: number;
  readonly fouls: number;
}

export interface StopTally extends GapTally {
  readonly time: Moments;
}

export function surroundingsOf(approach: Approach): Surroundings {
  const { berth, block, position, stop } = approach;
  const beyond = (limit: Metres): Metres | null => (limit < Infinity ? limit - position : null);
  const booked = stop === undefined ? null : position - aimOf(approach);
  return { berth, eoa: beyond(block.eoa), svl: beyond(block.svl), booked };
}

/** Of at least one gap. */
export function tallyGaps(
  { berth, eoa, svl }: Surroundings,
  gaps: Float64Array | readonly number[],
  acted: Pick<GapTally, "interventions" | "trips">,
): GapTally {
  const counts = { eoa: 0, svl: 0, offPlatform: 0, fouls: 0 };
  for (const gap of gaps) {
    if (gap + (eoa ?? Infinity) + JUST_BEYOND <= 0) counts.eoa++;
    if (gap + (svl ?? Infinity) + JUST_BEYOND <= 0) counts.svl++;
    if (isOffPlatform(berth, gap)) counts.offPlatform++;
    if (isFouling(berth, gap)) counts.fouls++;
  }
  return { gap: momentsOf(gaps), gaps: histogramOf(gaps), ...acted, ...counts };
}

export function joinGaps(a: GapTally, b: GapTally): GapTally {
  return {
    gap: joinMoments(a.gap, b.gap),
    gaps: joinHistograms(a.gaps, b.gaps),
    interventions: a.interventions + b.interventions,
    trips: a.trips + b.trips,
    eoa: a.eoa + b.eoa,
    svl: a.svl + b.svl,
    offPlatform: a.offPlatform + b.offPlatform,
    fouls: a.fouls + b.fouls,
  };
}

function standOf(approach: Approach, index: number): Stand {
  return runApproach(approach, seededChance(approach.scenario.setup.seed, index));
}

/** The run with this index, from 0. */
export function stopSample(approach: Approach, index: number): StopSample {
  return sampleOf(approach, index, standOf(approach, index));
}

/** Tallies `count` runs, at least one, from the index `first` on. */
export function sampleStops(
  approach: Approach,
  first: number,
  count: number,
  onSample?: (sample: StopSample) => void,
): StopTally {
  // No run is kept as an object, since the collector would move each before its batch ends.
  const [gaps, times] = [new Float64Array(count), new Float64Array(count)];
  const acted = { interventions: 0, trips: 0 };
  for (let i = 0; i < count; i++) {
    const stand = standOf(approach, first + i);
    gaps[i] = stand.gap;
    times[i] = stand.time;
    if (stand.interventions > 0) acted.interventions++;
    if (stand.trips > 0) acted.trips++;
    onSample?.(sampleOf(approach, first + i, stand));
  }
  return { ...tallyGaps(surroundingsOf(approach), gaps, acted), time: momentsOf(times) };
}

export function joinTallies(a: StopTally, b: StopTally): StopTally {
  return { ...joinGaps(a, b), time: joinMoments(a.time, b.time) };
}

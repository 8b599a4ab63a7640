// The plain runs of a stop study, in which nothing is steered, and their tallies.
import { seededChance } from "../../kernel/random.js";
import {
  histogramOf,
  joinHistograms,
  joinMoments,
  momentsOf,
  type Histogram,
  type Moments,
} from "../../statistics/tally.js";
import { rounded } from "../../kernel/units.js";
import { roomBefore, runApproach, type Approach, type Stand } from "./approach.js";

/** Runs are tallied in batches of this size and joined in order, however they are shared out. */
export const BATCH = 1000;

/** One run, as a row of `samples.csv`. */
export interface StopSample {
  /** The number of the run, from 1. */
  replication: number;
  gap_m: number;
  approach_s: number;
  interventions: number;
  trips: number;
  pass_eoa: boolean;
  pass_svl: boolean;
}

export const SAMPLE_COLUMNS = [
  "replication",
  "gap_m",
  "approach_s",
  "interventions",
  "trips",
  "pass_eoa",
  "pass_svl",
] as const;

/** What a number of plain runs came to, as plain data that can pass between threads. */
export interface StopTally {
  readonly gap: Moments;
  readonly gaps: Histogram;
  readonly time: Moments;
  /** How many runs had an intervention, had a trip, passed the EOA and passed the SvL. */
  readonly interventions: number;
  readonly trips: number;
  readonly eoa: number;
  readonly svl: number;
}

function standOf(approach: Approach, index: number): Stand {
  return runApproach(approach, seededChance(approach.scenario.setup.seed, index));
}

function rowOf(approach: Approach, index: number, stand: Stand): StopSample {
  return {
    replication: index + 1,
    gap_m: rounded(stand.gap),
    approach_s: rounded(stand.time),
    interventions: stand.interventions,
    trips: stand.trips,
    pass_eoa: roomBefore("eoa", approach, stand.gap) <= 0,
    pass_svl: roomBefore("svl", approach, stand.gap) <= 0,
  };
}

/** Samples as plain numbers, which pass between threads many times faster than objects do. */
export class PackedSamples {
  readonly numbers: Float64Array;
  private end = 0;

  constructor(count: number) {
    this.numbers = new Float64Array(SAMPLE_COLUMNS.length * count);
  }

  readonly add = (sample: StopSample): void => {
    const { numbers } = this;
    numbers[this.end++] = sample.replication;
    numbers[this.end++] = sample.gap_m;
    numbers[this.end++] = sample.approach_s;
    numbers[this.end++] = sample.interventions;
    numbers[this.end++] = sample.trips;
    numbers[this.end++] = Number(sample.pass_eoa);
    numbers[this.end++] = Number(sample.pass_svl);
  };
}

export function unpack(numbers: Float64Array, onSample: (sample: StopSample) => void): void {
  for (let i = 0; i < numbers.length;)
    onSample({
      replication: numbers[i++],
      gap_m: numbers[i++],
      approach_s: numbers[i++],
      interventions: numbers[i++],
      trips: numbers[i++],
      pass_eoa: numbers[i++] === 1,
      pass_svl: numbers[i++] === 1,
    });
}

/** The run with this index, from 0. */
export function stopSample(approach: Approach, index: number): StopSample {
  return rowOf(approach, index, standOf(approach, index));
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
  const counts = { interventions: 0, trips: 0, eoa: 0, svl: 0 };
  for (let i = 0; i < count; i++) {
    const stand = standOf(approach, first + i);
    gaps[i] = stand.gap;
    times[i] = stand.time;
    if (stand.interventions > 0) counts.interventions++;
    if (stand.trips > 0) counts.trips++;
    if (roomBefore("eoa", approach, stand.gap) <= 0) counts.eoa++;
    if (roomBefore("svl", approach, stand.gap) <= 0) counts.svl++;
    onSample?.(rowOf(approach, first + i, stand));
  }
  return { gap: momentsOf(gaps), gaps: histogramOf(gaps), time: momentsOf(times), ...counts };
}

export function joinTallies(a: StopTally, b: StopTally): StopTally {
  return {
    gap: joinMoments(a.gap, b.gap),
    gaps: joinHistograms(a.gaps, b.gaps),
    time: joinMoments(a.time, b.time),
    interventions: a.interventions + b.interventions,
    trips: a.trips + b.trips,
    eoa: a.eoa + b.eoa,
    svl: a.svl + b.svl,
  };
}

// The rows of samples.csv: how one run ended, and what it drew for each cause.
import { isFouling, isOffPlatform } from "../../analysis/stopping/berth.js";
import { aimOf } from "../../analysis/stopping/places.js";
import { rounded } from "../../kernel/units.js";
import { roomBefore, type Approach } from "./approach.js";
import type { Stand } from "./stand.js";

/** One run, as a row of `samples.csv`. An error of position is true − estimated. */
export interface StopSample {
  /** The number of the run, from 1. */
  replication: number;
  gap_m: number;
  approach_s: number;
  interventions: number;
  trips: number;
  pass_eoa: boolean;
  pass_svl: boolean;
  /** Null where there is no booked stop, no platform or no junction behind. */
  shortfall_m: number | null;
  off_platform: boolean | null;
  fouls: boolean | null;
  /** How far before the place the LRBG lies, and its errors. They are null after a change of ends. */
  last_balise_m: number;
  installation_m: number | null;
  passage_m: number | null;
  /** Of the distance measured. */
  scale_pct: number;
  /** True − shown, as a share of what SUBSET-041 allows. */
  speed_error_pct: number;
  wet: boolean;
  /** As they acted, within the bound. */
  slip_pct: number;
  slide_pct: number;
  /** Each of these four is a share of its nominal value. */
  grip_pct: number;
  brake_performance_pct: number;
  brakes_working_pct: number;
  build_up_pct: number;
  reaction_s: number;
  /** How far beyond the mark the driver aimed, for a stop by eye. */
  aim_m: number;
  performance_pct: number;
}

export const SAMPLE_COLUMNS = [
  "replication",
  "gap_m",
  "approach_s",
  "interventions",
  "trips",
  "pass_eoa",
  "pass_svl",
  "shortfall_m",
  "off_platform",
  "fouls",
  "last_balise_m",
  "installation_m",
  "passage_m",
  "scale_pct",
  "speed_error_pct",
  "wet",
  "slip_pct",
  "slide_pct",
  "grip_pct",
  "brake_performance_pct",
  "brakes_working_pct",
  "build_up_pct",
  "reaction_s",
  "aim_m",
  "performance_pct",
] as const satisfies readonly (keyof StopSample)[];

const FLAGS: readonly string[] = ["pass_eoa", "pass_svl", "off_platform", "fouls", "wet"];
const IS_FLAG = SAMPLE_COLUMNS.map((column) => FLAGS.includes(column));

function percent(share: number): number {
  return rounded(100 * share);
}

/** The installation and passage errors of the LRBG. At the start there is only the second. */
function errorsAtLrbg({ lrbg, movement }: Stand): [number, number] | [null, null] {
  const { groups, positions, odometer } = movement.reader;
  if (lrbg === 0) return [0, rounded(odometer.errorAtStart())];
  const index = positions.lastIndexOf(lrbg);
  if (index < 0) return [null, null];
  const group = groups[index];
  return [rounded(odometer.installationError(group)), rounded(odometer.passageError(group.thing))];
}

export function sampleOf(approach: Approach, index: number, stand: Stand): StopSample {
  const { gap, movement } = stand;
  const { berth, position, stop } = approach;
  const { condition, reader, room, pattern } = movement;
  const { rate, wetRates } = reader.odometer;
  const [installation_m, passage_m] = errorsAtLrbg(stand);
  const aim = aimOf(approach);
  const aimed =
    stop === undefined ? pattern.rules.style.stopShort - room.style.stopShort : stand.aimed - aim;
  return {
    replication: index + 1,
    gap_m: rounded(gap),
    approach_s: rounded(stand.time),
    interventions: stand.interventions,
    trips: stand.trips,
    pass_eoa: roomBefore("eoa", approach, gap) <= 0,
    pass_svl: roomBefore("svl", approach, gap) <= 0,
    shortfall_m: stop === undefined ? null : rounded(gap - (position - aim)),
    off_platform: isOffPlatform(berth, gap) ?? null,
    fouls: isFouling(berth, gap) ?? null,
    last_balise_m: rounded(position - stand.lrbg),
    installation_m,
    passage_m,
    scale_pct: percent(1 / rate - 1),
    speed_error_pct: percent(room.speedometer.share),
    wet: condition.wet,
    slip_pct: wetRates ? percent(wetRates.traction / rate - 1) : 0,
    slide_pct: wetRates ? percent(1 - wetRates.braking / rate) : 0,
    grip_pct: percent(condition.grip),
    brake_performance_pct: percent(condition.performance),
    brakes_working_pct: percent(condition.working),
    build_up_pct: percent(condition.buildUp),
    reaction_s: rounded(room.style.reaction),
    aim_m: Number.isNaN(aimed) ? 0 : rounded(aimed),
    performance_pct: percent(room.style.performance),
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
    for (const cell of Object.values(sample)) this.numbers[this.end++] = Number(cell ?? NaN);
  };
}

const BLANK = Object.fromEntries(SAMPLE_COLUMNS.map((column) => [column, null]));

export function unpack(numbers: Float64Array, onSample: (sample: StopSample) => void): void {
  for (let i = 0; i < numbers.length;) {
    const sample: Record<string, number | boolean | null> = { ...BLANK };
    for (let column = 0; column < SAMPLE_COLUMNS.length; column++, i++)
      if (!Number.isNaN(numbers[i]))
        sample[SAMPLE_COLUMNS[column]] = IS_FLAG[column] ? numbers[i] === 1 : numbers[i];
    onSample(sample as unknown as StopSample);
  }
}

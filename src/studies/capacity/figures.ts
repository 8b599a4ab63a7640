// The figures of a compressed timetable, as users get them.
import { least, max, mean } from "d3-array";
import { bottlenecks, type Cause } from "../../analysis/bottleneck.js";
import { busiestPlace, trainCount } from "../../analysis/busiest-place.js";
import { criticalSection, type Compression } from "../../analysis/compression.js";
import { partsOf, PARTS, type HeadwayParts } from "../../analysis/headway-parts.js";
import type { Constraint } from "../../analysis/train-order.js";
import { rounded, type Seconds } from "../../kernel/units.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import { pairRow, type HeadwayPair } from "../headway/headway.js";
import { givenWayRows, type GivenWayRow, type Traffic } from "./traffic.js";

export const HOUR: Seconds = 3600;

/** The figures of one group of trains that share track with each other. */
export interface LineFigures {
  trains: string[];
  headway_s: number;
  trains_per_hour: number;
  critical_section: string;
}

/** The parts from `approach_s` to `running_difference_s` add up to the headway. */
export interface TrackFigures {
  /** The occupancy time over the most trains that pass any one place of a track. */
  headway_s: number;
  trains_per_hour: number;
  critical_section: string;
  approach_s: number;
  block_s: number;
  train_length_s: number;
  position_doubt_s: number;
  system_s: number;
  dwell_s: number;
  running_difference_s: number;
  occupancy_s: number;
  most_trains: number;
  bound_by: Cause;
}

export interface HeadwayFigures extends TrackFigures {
  /** The trains an hour when all trains count, on whichever track they run. */
  network_trains_per_hour: number;
  /** The pairs whose headways make up the occupancy time. */
  critical_pairs: HeadwayPair[];
  lines: LineFigures[];
  given_way: GivenWayRow[];
}

/** The parts of the critical headways, which add up to the occupancy time. */
function partsOfPeriod({ critical, spans }: Compression, curve: ApproachCurve): HeadwayParts {
  const counts = new Map<Constraint, number>();
  for (const { constraint } of critical)
    if (constraint) counts.set(constraint, (counts.get(constraint) ?? 0) + 1);
  const sum = Object.fromEntries(PARTS.map((part) => [part, 0])) as HeadwayParts;
  for (const [{ headway, leader, follower }, count] of counts) {
    const parts = partsOf(headway, leader.lone, follower.lone, curve);
    for (const part of PARTS) sum[part] += (parts[part] * count) / spans;
  }
  return sum;
}

function criticalPairs({ critical }: Compression): HeadwayPair[] {
  const pairs = new Map<string, HeadwayPair>();
  for (const { constraint, leader, follower } of critical) {
    if (!constraint) continue;
    const row = pairRow(leader.service.entry, follower.service.entry, constraint.headway);
    pairs.set(JSON.stringify(row), row);
  }
  return [...pairs.values()];
}

function meanPeriod(fleets: readonly Compression[]): Seconds {
  return mean(fleets, ({ period }) => period) ?? NaN;
}

function typicalOf(fleets: readonly Compression[]): Compression {
  const average = meanPeriod(fleets);
  return least(fleets, ({ period }) => Math.abs(period - average)) ?? fleets[0];
}

/**
 * The figures as a mean over `fleets` (see integrity-share.ts). Names come from the most typical
 * fleet.
 */
export function trackFigures(
  fleets: readonly Compression[],
  trains: number,
  curve: ApproachCurve,
): TrackFigures {
  const period = meanPeriod(fleets);
  const typical = typicalOf(fleets);
  const parts = fleets.map((fleet) => partsOfPeriod(fleet, curve));
  const part = (name: keyof HeadwayParts): number =>
    rounded((mean(parts, (one) => one[name]) ?? NaN) / trains);
  return {
    headway_s: rounded(period / trains),
    trains_per_hour: rounded((HOUR * trains) / period),
    critical_section: criticalSection(typical),
    approach_s: part("approach"),
    block_s: part("block"),
    train_length_s: part("trainLength"),
    position_doubt_s: part("confidenceInterval"),
    system_s: part("system"),
    dwell_s: part("dwell"),
    running_difference_s: part("runningDifference"),
    occupancy_s: rounded(period),
    most_trains: trains,
    bound_by: bottlenecks(typical).at(0)?.cause ?? "following",
  };
}

function lineFigures(line: Compression, period: Seconds, trains: number): LineFigures {
  return {
    trains: [...new Set(line.slots.map(({ service }) => service.entry))],
    headway_s: rounded(period / trains),
    trains_per_hour: rounded((HOUR * trains) / period),
    critical_section: criticalSection(line),
  };
}

/**
 * As `trackFigures`, for fleets that have a compression for each group of trains, the busiest
 * first.
 */
export function figuresOf(
  { slots, headways }: Traffic,
  fleets: readonly (readonly Compression[])[],
): HeadwayFigures {
  const busiest = fleets.map(([first]) => first);
  const typical = fleets[busiest.indexOf(typicalOf(busiest))];
  const periodOf = ({ slots: [{ service }] }: Compression): Seconds =>
    meanPeriod(fleets.flat().filter((line) => line.slots[0].service === service));
  const counts = typical.map((line) => busiestPlace(line.slots).trains);
  return {
    ...trackFigures(busiest, max(counts) ?? 1, headways.curve),
    network_trains_per_hour: rounded((HOUR * trainCount(slots)) / meanPeriod(busiest)),
    critical_pairs: criticalPairs(typical[0]),
    lines: typical.map((line, i) => lineFigures(line, periodOf(line), counts[i])),
    given_way: givenWayRows(typical),
  };
}

/** By how many per cent the trains an hour have grown. */
export function gainOver(before: TrackFigures, after: TrackFigures): number {
  return rounded(100 * (before.headway_s / after.headway_s - 1), 2);
}

/** For each entry of the timetable, how much longer its trains take alone than they did before. */
export function timeLost(before: Traffic, after: Traffic): Map<string, Seconds> {
  const lost = new Map<string, Seconds>();
  after.slots.forEach(({ service: { entry }, kind }, i) => {
    const time = kind.lone.running - before.slots[i].kind.lone.running;
    lost.set(entry, Math.max(time, lost.get(entry) ?? -Infinity));
  });
  return lost;
}

export function mostTimeLost(before: Traffic, after: Traffic): number {
  return rounded([...timeLost(before, after).values()].reduce((a, b) => Math.max(a, b)));
}

// Lateness and its causes for each train, and their means by category and by station.
import {
  finalLateness,
  latenessAlong,
  STILL_THERE,
  type Lateness,
} from "../../analysis/lateness.js";
import { cached } from "../../kernel/cached.js";
import { rounded, type Seconds } from "../../kernel/units.js";
import { isKnockOn, type Loss, type TrainOutcome } from "../../simulation/outcome.js";
import type { Joules } from "../../train/dynamics/energy.js";

export function toKwh(work: Joules): number {
  return work / 3.6e6;
}

/** What one train adds to a group. */
export interface Share {
  readonly late: Seconds;
  readonly primary: Seconds;
  readonly knockOn: Seconds;
}

export function sumsOf(losses: readonly Loss[]): Omit<Share, "late"> {
  let [primary, knockOn] = [0, 0];
  for (const loss of losses) {
    if (isKnockOn(loss)) knockOn += loss.lost;
    else primary += loss.lost;
  }
  return { primary, knockOn };
}

/** Means over the trains of a group. */
export interface GroupFigures {
  trains: number;
  punctual_pct: number;
  late_s: number;
  primary_s: number;
  knock_on_s: number;
}

export interface CategoryResult extends GroupFigures {
  category: string;
  /** Null unless all its trains have a mass. */
  energy_kwh: number | null;
}

/** Its losses are those at the station, and on the way to it from the station before. */
export interface StationResult extends GroupFigures {
  station: string;
}

export function figuresOf(shares: readonly Share[], punctual: Seconds): GroupFigures {
  const mean = (value: (share: Share) => number): number =>
    rounded(shares.reduce((sum, share) => sum + value(share), 0) / shares.length);
  return {
    trains: shares.length,
    punctual_pct: mean(({ late }) => (rounded(late) <= punctual ? 100 : 0)),
    late_s: mean(({ late }) => late),
    primary_s: mean(({ primary }) => primary),
    knock_on_s: mean(({ knockOn }) => knockOn),
  };
}

function stationShares(
  { service, losses }: TrainOutcome,
  along: readonly Lateness[],
): [string, Share][] {
  const { turns = [] } = service.pattern.path;
  let taken = 0;
  return along.flatMap(({ place: { station, position }, late }): [string, Share][] => {
    if (station === undefined) return [];
    const leftAt = turns.find(({ at }) => at === position)?.front ?? position;
    const first = taken;
    while (taken < losses.length && losses[taken].position <= leftAt + STILL_THERE) taken++;
    return [[station, { late, ...sumsOf(losses.slice(first, taken)) }]];
  });
}

/** Of the trains that have got to each station, and of those of each category that have arrived. */
export function groupsOf(
  trains: readonly TrainOutcome[],
  punctual: Seconds,
): { categories: CategoryResult[]; stations: StationResult[] } {
  const categories = new Map<string, { shares: Share[]; energy: Joules }>();
  const stations = new Map<string, Share[]>();
  for (const train of trains) {
    const along = latenessAlong(train);
    for (const [station, share] of stationShares(train, along))
      cached(stations, station, () => []).push(share);
    const late = finalLateness(train, along);
    if (late === undefined) continue;
    const own = cached(categories, train.booking.category, () => ({ shares: [], energy: 0 }));
    own.shares.push({ late, ...sumsOf(train.losses) });
    own.energy += train.work?.traction ?? NaN;
  }
  return {
    categories: [...categories].map(([category, { shares, energy }]) => ({
      category,
      ...figuresOf(shares, punctual),
      energy_kwh: Number.isNaN(energy) ? null : rounded(toKwh(energy) / shares.length),
    })),
    stations: [...stations].map(([station, shares]) => ({
      station,
      ...figuresOf(shares, punctual),
    })),
  };
}

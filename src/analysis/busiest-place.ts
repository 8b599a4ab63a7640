// The most trains that pass any one place of a track: the number that turns an occupancy time into a headway.
import { group, rollup, sum } from "d3-array";
import { cached } from "../kernel/cached.js";
import { JUST_BEYOND, type Metres } from "../kernel/units.js";
import { legAt, legStart } from "../infrastructure/path.js";
import { chainageAfter, type Track } from "../infrastructure/network.js";
import type { Slot, LoneRun } from "./lone-run.js";
import { bookingAt } from "../timetable/booking.js";

export interface BusiestPlace {
  readonly trains: number;
  /** Undefined where no train moves on the track in question. */
  readonly track: Track | undefined;
}

interface Extent {
  /** Where its train begins on the path of a service that runs as several. */
  readonly train: Metres;
  readonly track: Track;
  readonly from: Metres;
  readonly to: Metres;
}

/** Where the front of a train runs, as far as its uses go. */
function extentsOf({ uses, trace, service }: LoneRun): Extent[] {
  const { path, leaves, stops } = trace.pattern;
  const { turns = [] } = path;
  const end = leaves ? path.to : stops[stops.length - 1].position;
  const extents: Extent[] = [];
  for (const { steps } of uses) {
    for (const { passage, entered } of steps) {
      const leg = legAt(path, passage.from);
      const first = Math.max(passage.from, legStart(path, leg));
      // A section of nothing but a junction counts as the first bit of the track beyond.
      const reach = Math.max(passage.to, passage.from + 4 * JUST_BEYOND);
      const last = Math.min(reach, turns.at(leg)?.at ?? end);
      for (const stretch of entered ? passage.stretches : []) {
        const [near, far] = [Math.max(first, stretch.start), Math.min(last, stretch.end)];
        if (far <= near) continue;
        const a = chainageAfter(stretch, near - stretch.start);
        const b = chainageAfter(stretch, far - stretch.start);
        extents.push({
          train: bookingAt(service, far - JUST_BEYOND).from,
          track: stretch.track,
          from: Math.min(a, b),
          to: Math.max(a, b),
        });
      }
    }
  }
  return extents;
}

/** So that a train which passes a place twice counts once. */
function merged(extents: readonly Extent[]): Extent[] {
  const all: Extent[] = [];
  for (const next of extents.toSorted(
    (a, b) => a.train - b.train || a.track.index - b.track.index || a.from - b.from,
  )) {
    const last = all.at(-1);
    if (
      last?.track !== next.track ||
      last.train !== next.train ||
      next.from > last.to + JUST_BEYOND
    )
      all.push(next);
    else all[all.length - 1] = { ...last, to: Math.max(last.to, next.to) };
  }
  return all;
}

/** A service counts for each of the trains that its vehicles run. */
export function trainCount(slots: readonly Slot[]): number {
  return sum(slots, ({ service }) => service.bookings.length);
}

export function busiestPlace(slots: readonly Slot[]): BusiestPlace {
  const numbers = new Map<LoneRun, number>();
  const trains = [...group(slots, ({ service }) => service).values()].map((runs) =>
    runs.map(({ kind }) => kind.lone),
  );
  const kinds = rollup(
    trains,
    (alike) => ({ count: alike.length, extents: merged(alike[0].flatMap(extentsOf)) }),
    (lones) => lones.map((lone) => cached(numbers, lone, () => numbers.size)).join(),
  );
  const changes = [...kinds.values()]
    .flatMap(({ count, extents }) =>
      // Trains that only meet end to end pass no common place.
      extents.flatMap(({ track, from, to }) =>
        to - from > 2 * JUST_BEYOND
          ? [
              { track, at: from + JUST_BEYOND, by: count },
              { track, at: to - JUST_BEYOND, by: -count },
            ]
          : [],
      ),
    )
    .sort((a, b) => a.track.index - b.track.index || a.at - b.at);
  let busiest: BusiestPlace = { trains: 1, track: undefined };
  let passing = 0;
  for (const { track, by } of changes) {
    passing += by;
    if (passing > busiest.trains || !busiest.track) busiest = { trains: passing, track };
  }
  return busiest;
}

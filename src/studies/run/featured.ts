// The trains of a run that matter most, which its report shows before all others.
import { greatest, sort } from "d3-array";
import type { Seconds } from "../../kernel/units.js";
import type { Asked } from "./asked.js";
import type { RunResult, TrainResult } from "./run.js";

/** Less than this is not worth a reader's attention. */
export const NOTABLE: Seconds = 1;

/** The train that the finding names: the latest where there are booked times, else the most delayed. */
export function headlineOf({ trains }: RunResult, timed: boolean): TrainResult | undefined {
  return greatest(trains, ({ late_s, delay_s }) => (timed ? late_s : delay_s) ?? 0);
}

/** A train that set off and did not arrive comes before any that did, and one that never ran comes last. */
function delayOf({ delay_s, depart_s, arrive_s }: TrainResult): number {
  return delay_s ?? (depart_s !== null && arrive_s === null ? Number.MAX_VALUE : 0);
}

/** Those that were asked for, then those that made the run fail, the headline's, and the most delayed. */
export function featuredTrains(result: RunResult, timed: boolean, asked: Asked): string[] {
  const headline = headlineOf(result, timed);
  const isNamed = headline && ((timed ? headline.late_s : headline.delay_s) ?? 0) >= NOTABLE;
  const delayed = sort(
    result.trains.filter((train) => delayOf(train) >= NOTABLE),
    (train) => -delayOf(train),
  );
  return [
    ...new Set([
      ...asked.trains,
      ...result.violation_details.flatMap(({ trains }) => trains),
      // The others stand because of one that has stalled.
      ...sort(result.standstills, ({ state }) => state !== "stalled").map(({ train }) => train),
      ...(isNamed ? [headline.id] : []),
      ...delayed.map(({ id }) => id),
    ]),
  ];
}

/** `items` with those of featured trains first, and otherwise in their order. */
export function featuredFirst<Item>(
  items: Iterable<Item>,
  featured: readonly string[],
  namesOf: (item: Item) => readonly string[],
): Item[] {
  const ranks = new Map(featured.map((name, rank) => [name, rank]));
  return sort(items, (item) =>
    namesOf(item).reduce((best, name) => Math.min(best, ranks.get(name) ?? best), ranks.size),
  );
}

// How late a train was: at its timing points, at each station, and at its last place.
import type { Metres, Seconds } from "../kernel/units.js";
import type { TrainOutcome } from "../simulation/outcome.js";
import type { ListedPlace } from "../timetable/calling-pattern.js";

/** Against its timing point with this number. Undefined if it never got there. Early is negative. */
export function lateAt({ booking, actual }: TrainOutcome, point: number): Seconds | undefined {
  const time = actual[point];
  return time === undefined ? undefined : time - booking.depart - booking.timings[point].after;
}

/** A place at which a train has a booked time or has stopped. */
export interface Lateness {
  readonly place: ListedPlace;
  readonly late: Seconds;
}

/**
 * In the order of the path, as far as the train has got. A place counts by its arrival, or else its
 * departure. Where it has no booked time, a train is as late as at its last timing point, or as it is
 * delayed if that is more.
 */
export function latenessAlong(train: TrainOutcome): Lateness[] {
  const { service, booking, calls, arrive, delay } = train;
  const { places, leaves } = service.pattern;
  const { timings } = booking;
  const next = service.bookings.at(service.bookings.indexOf(booking) + 1);
  const last = next?.firstPlace ?? places.length - 1;
  const hasLeft = leaves && !next && arrive !== undefined;
  const found: Lateness[] = [];
  let carried = -Infinity;
  for (let index = booking.firstPlace, point = 0, call = 0; index <= last; index++) {
    const place = places[index];
    let late: Seconds | undefined;
    for (; point < timings.length && timings[point].place === place; point++) {
      const own = lateAt(train, point);
      late ??= own;
      carried = own ?? carried;
    }
    let delayed = hasLeft && index === last ? delay : undefined;
    if (call < calls.length && calls[call].stop.place === index) delayed ??= calls[call++].delay;
    late ??= delayed === undefined ? undefined : Math.max(delayed, carried);
    if (late !== undefined) found.push({ place, late });
  }
  return found;
}

/** Undefined for a train that has not arrived. */
export function finalLateness(
  train: TrainOutcome,
  along = latenessAlong(train),
): Seconds | undefined {
  return train.arrive === undefined ? undefined : along.at(-1)?.late;
}

/** A train that loses time this near beyond its place at a station is still there. */
export const STILL_THERE: Metres = 100;

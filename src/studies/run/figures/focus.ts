// Where and when one train had its trouble.
import { greatest, range, sort, sum } from "d3-array";
import { legAt } from "../../../infrastructure/path.js";
import { clamp, JUST_BEYOND, type MetresPerSecond, type Seconds } from "../../../kernel/units.js";
import type { TrainOutcome } from "../../../simulation/outcome.js";
import { overlaps, type TimeWindow } from "../asked.js";
import { NOTABLE } from "../featured.js";
import type { Leg } from "./ways.js";

/** The outcome does not say when a train came to stand for good. It is taken to have run this fast. */
const SLOW: MetresPerSecond = 8;

/** One leg of a train that matters, and where and when it lost most there. */
export interface Focus {
  readonly train: TrainOutcome;
  readonly leg: Leg;
  readonly moment: Seconds;
  /** That which it waited for, if another train held it. */
  readonly section: string | undefined;
}

/** The time for which it is on the track. A wait to enter is no part of that. */
export function spanOf({
  booking,
  depart,
  arrive,
  distance,
  losses,
  calls,
}: TrainOutcome): TimeWindow {
  const from = depart ?? booking.depart;
  const known = [...losses.map(({ to }) => to), ...calls.map((call) => call.depart ?? call.arrive)];
  return { from, to: arrive ?? Math.max(from + distance / SLOW, ...known) };
}

/** A train that never arrived has lost without end. */
export function lostIn({ losses, arrive }: TrainOutcome, window: TimeWindow): Seconds {
  if (arrive === undefined) return Number.MAX_VALUE;
  return sum(losses, (loss) => (overlaps(loss, window) ? loss.lost : 0));
}

/** The leg with its largest loss comes first. */
export function fociOf(train: TrainOutcome, window: TimeWindow | undefined): Focus[] {
  const { service, booking } = train;
  const { path } = service.pattern;
  const span = spanOf(train);
  const losses = train.losses.filter(
    (loss) => loss.lost >= NOTABLE && (!window || overlaps(loss, window)),
  );
  const end = service.bookings.at(service.bookings.indexOf(booking) + 1)?.from ?? path.to;
  const first = legAt(path, booking.from + JUST_BEYOND);
  const last = legAt(path, Math.min(end - service.pattern.stock.length, path.to) - JUST_BEYOND);
  const legs = range(first, Math.max(first, last) + 1).map((index) => {
    const own = losses.filter(({ position }) => legAt(path, position) === index);
    return { index, worst: greatest(own, ({ lost }) => lost) };
  });
  return sort(legs, ({ worst }) => -(worst?.lost ?? 0)).map(({ index, worst }) => ({
    train,
    leg: { service, index },
    moment: clamp(
      Math.max(worst?.from ?? span.from, span.from),
      window?.from ?? -Infinity,
      window?.to ?? Infinity,
    ),
    section: worst?.cause === "train" ? worst.place : undefined,
  }));
}

// The rule of priority: a train gives way to one that ranks higher and could soon want the same section.
import type { Metres, Seconds } from "../kernel/units.js";
import { bookingOn } from "../timetable/booking.js";
import { leftAt } from "../timetable/calling-pattern.js";
import type { DispatchedTrain, PlannedService } from "./dispatched-train.js";

/** About when a train that spends its margin is at a place of a stage. −Infinity for any other. */
function dueAt(service: PlannedService, stage: number, position: Metres): Seconds {
  const { strategy, timings, depart } = bookingOn(service, stage);
  if (strategy === "fastest") return -Infinity;
  const next = timings.findIndex(
    (point) => point.stage === stage && point.place.position > position,
  );
  if (next < 1 || timings[next - 1].stage !== stage) return -Infinity;
  const { pattern } = service;
  const [before, after] = [timings[next - 1], timings[next]];
  const start =
    before.event === "depart" && stage > 0
      ? leftAt(pattern.stops[stage - 1])
      : before.place.position;
  if (position <= start) return -Infinity;
  const share = pattern.leastTime(start, position) / pattern.leastTime(start, after.place.position);
  return depart + before.after + share * (after.after - before.after);
}

/** Whether `train` has the higher priority, and could be at its passage within `lookAhead`. */
export function outranks(
  train: DispatchedTrain,
  passage: number,
  other: DispatchedTrain,
  now: Seconds,
  lookAhead: Seconds,
): boolean {
  const { service, progress, locking } = train;
  if (service.priority <= other.service.priority || train.detained) return false;
  const { pattern, times } = service;
  const { stops, stock } = pattern;
  const { passages } = locking.routes;
  const { from } = passages[passage];
  const latest = now + lookAhead;
  // Its front is in the last section that it entered, between its last stop and its next.
  const seen = locking.entered > 0 ? passages[locking.entered - 1] : { from: 0, to: 0 };
  let position = Math.min(seen.to, stops.at(progress.stopsMade)?.position ?? Infinity);
  let time = Math.max(progress.readyAt, now);
  // Most trains are too far away at any speed. Changing ends is the only way to gain on that.
  if (from - position > stock.maxSpeed * (latest - time) + stops.length * stock.length)
    return false;
  const left = progress.stopsMade > 0 ? leftAt(stops[progress.stopsMade - 1]) : 0;
  const since = Math.max(locking.enteredAt, progress.readyAt);
  time = Math.max(time, since + pattern.leastTime(Math.max(seen.from, left), position));
  let stop = progress.stopsMade;
  for (; stop < stops.length && stops[stop].position < from; stop++) {
    const { dwell, earliestDeparture } = times[stop];
    time += pattern.leastTime(position, stops[stop].position);
    time = Math.max(time + dwell, earliestDeparture);
    if (time > latest) return false;
    position = leftAt(stops[stop]);
  }
  return time + pattern.leastTime(position, from) <= latest && dueAt(service, stop, from) <= latest;
}

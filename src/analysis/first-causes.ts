// Follows each knock-on delay back to the loss that began it.
import type { Seconds } from "../kernel/units.js";
import { isKnockOn, type Loss, type LossCause, type TrainOutcome } from "../simulation/outcome.js";
import { lateAt } from "./lateness.js";

export interface FirstCause {
  /** "timetable" where two trains that were both on time met. */
  readonly cause: LossCause | "timetable";
  /** The train that first lost time, or that was first in the way. */
  readonly train: string;
}

/** A train that is no later than this is on time. */
const ON_TIME: Seconds = 1;

/** The largest of the losses that a train still carried at a moment, if they made it late. */
function largestBefore(train: TrainOutcome, time: Seconds): Loss | undefined {
  const onTime = train.actual.findLast(
    (moment, point) =>
      moment !== undefined && moment <= time && (lateAt(train, point) ?? 0) <= ON_TIME,
  );
  let [largest, most, all]: [Loss | undefined, Seconds, Seconds] = [undefined, 0, 0];
  for (const loss of train.losses) {
    if (loss.from >= time || loss.to <= (onTime ?? -Infinity)) continue;
    const sofar = loss.lost * Math.min((time - loss.from) / (loss.to - loss.from), 1);
    all += sofar;
    if (sofar > most) [largest, most] = [loss, sofar];
  }
  return all > ON_TIME ? largest : undefined;
}

/**
 * A knock-on delay goes back to the largest loss of the train that caused it. If that train was on
 * time, it goes back to the largest of the delayed train, which had left its own path.
 */
export function firstCauses(trains: readonly TrainOutcome[]): Map<Loss, FirstCause> {
  const byName = new Map(trains.map((train) => [train.booking.name, train]));
  const owners = new Map(
    trains.flatMap((train) => train.losses.map((loss) => [loss, train] as const)),
  );
  const found = new Map<Loss, FirstCause>();
  for (const first of owners.keys()) {
    const trail = new Set<Loss>();
    let cause: FirstCause | undefined;
    for (let loss = first; !cause;) {
      const [train, other] = [owners.get(loss), byName.get(loss.by)];
      trail.add(loss);
      cause = found.get(loss);
      if (cause || !train) break;
      if (!isKnockOn(loss)) cause = { cause: loss.cause, train: train.booking.name };
      else {
        const earlier = [other && largestBefore(other, loss.to), largestBefore(train, loss.from)];
        const next = earlier.find((each) => each && !trail.has(each));
        if (next) loss = next;
        else cause = { cause: "timetable", train: loss.by };
      }
    }
    for (const loss of trail) if (cause) found.set(loss, cause);
  }
  return found;
}

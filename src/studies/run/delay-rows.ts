// The rows of `timings.csv` and `delays.csv`, which are known only when a run has ended.
import { firstCauses, type FirstCause } from "../../analysis/first-causes.js";
import { lateAt } from "../../analysis/lateness.js";
import { placeAt } from "../../infrastructure/path.js";
import { rounded } from "../../kernel/units.js";
import type { LossCause, Outcome } from "../../simulation/outcome.js";
import type { TimingEvent } from "../../timetable/booking.js";
import { inScenarioOrder, orNull } from "./run.js";

/** One timing point of one train. The last two are null if it never got there. */
export interface TimingRow {
  train: string;
  place: string;
  event: TimingEvent;
  booked_s: number;
  actual_s: number | null;
  /** Early is negative. */
  late_s: number | null;
}

/** One loss of time. */
export interface DelayRow {
  train: string;
  from_s: number;
  to_s: number;
  /** Where the front was as it began. */
  track: string;
  at_m: number;
  lost_s: number;
  cause: LossCause;
  /** The train or the disruption behind it; empty if there is none. */
  by: string;
  /** The section that the train waited for, or else where it was. */
  place: string;
  /** The loss that it goes back to, and the train that had it. */
  first_cause: FirstCause["cause"];
  first_train: string;
}

export interface DelayListeners {
  /** Each row of `timings.csv`, train by train, when the run has ended. */
  readonly onTiming?: ((row: TimingRow) => void) | undefined;
  /** Each row of `delays.csv`, in the same way. */
  readonly onDelay?: ((row: DelayRow) => void) | undefined;
}

export function tellDelays({ trains }: Outcome, { onTiming, onDelay }: DelayListeners): void {
  const causes = onDelay && firstCauses(trains);
  for (const train of onTiming || onDelay ? inScenarioOrder(trains) : []) {
    const { name, depart, timings } = train.booking;
    timings.forEach(({ place, event, after }, i) =>
      onTiming?.({
        train: name,
        place: place.name,
        event,
        booked_s: rounded(depart + after),
        actual_s: orNull(train.actual[i]),
        late_s: orNull(lateAt(train, i)),
      }),
    );
    for (const loss of train.losses) {
      const first = causes?.get(loss);
      if (!first) continue;
      const { track, at } = placeAt(train.service.pattern.path, loss.position);
      onDelay?.({
        train: name,
        from_s: rounded(loss.from),
        to_s: rounded(loss.to),
        track: track.name,
        at_m: rounded(at),
        lost_s: rounded(loss.lost),
        cause: loss.cause,
        by: loss.by,
        place: loss.place,
        first_cause: first.cause,
        first_train: first.train,
      });
    }
  }
}

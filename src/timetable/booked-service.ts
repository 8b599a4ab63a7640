// One service of the timetable: its times, its priority and the delays that it may draw. Where its
// vehicles form further trains, those are all one service, named after the first.
import type { Seconds } from "../kernel/units.js";
import type { Distribution } from "../statistics/distribution.js";
import type { Booking } from "./booking.js";

export interface BookedTimes {
  readonly dwell: Seconds;
  /** −Infinity where the train may leave as soon as it has dwelt. */
  readonly earliestDeparture: Seconds;
}

/** Time lost against the timetable, which is drawn anew for each train. */
export interface Disturbances {
  /** One for each booking. */
  readonly entryDelays: readonly Distribution[];
  /** One for each booked stop. */
  readonly extraDwells: readonly Distribution[];
}

export interface BookedService {
  readonly name: string;
  /** Its id under `trains` in the scenario, which all services of one `repeat` share. */
  readonly entry: string;
  readonly depart: Seconds;
  /** One for each booked stop. */
  readonly times: readonly BookedTimes[];
  /** It stands at its first place from the start of the run. */
  readonly placed: boolean;
  /** Of two trains that want the same track, that with the higher goes first. */
  readonly priority: number;
  /** Whether it reports its integrity, where a study overrules its stock. */
  readonly integrity?: boolean;
  readonly disturbances: Disturbances | undefined;
  /** The trains that it runs as, in their order. */
  readonly bookings: readonly Booking[];
}

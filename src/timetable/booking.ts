// What the timetable says of one train: its name, its timing points and the trains that it waits for.
import type { Metres, Seconds } from "../kernel/units.js";
import type { ListedPlace } from "./calling-pattern.js";

/** How a driver spends the margin of the booked times. */
export type Strategy = "fastest" | "timetable" | "eco";

export type TimingEvent = "arrive" | "pass" | "depart";

/** A place with a booked time, given or derived. */
export interface TimingPoint {
  readonly place: ListedPlace;
  readonly event: TimingEvent;
  /** Counted from the train's `depart`, so that the repetitions of a train share their points. */
  readonly after: Seconds;
  /** The stage that it ends, lies on or begins. A stage is the run up to the stop of that number. */
  readonly stage: number;
}

/** A train waits at a station for the passengers of another. */
export interface Connection {
  /** The stage whose start waits. */
  readonly stage: number;
  readonly station: string;
  readonly feeder: string;
  readonly transfer: Seconds;
  /** The longest wait, from the booked departure. */
  readonly wait: Seconds;
}

export interface Booking {
  readonly name: string;
  /** Its id under `trains` in the scenario, which all trains of one `repeat` share. */
  readonly entry: string;
  readonly category: string;
  /** Its place among all trains of the scenario. */
  readonly index: number;
  readonly priority: number;
  readonly strategy: Strategy;
  readonly depart: Seconds;
  /** Where it begins on its service's path. Those of a train that another forms are not zero. */
  readonly firstStage: number;
  readonly firstPlace: number;
  readonly from: Metres;
  /** In their order. The first is the departure from its first place. */
  readonly timings: readonly TimingPoint[];
  readonly connections: readonly Connection[];
}

interface Booked {
  readonly bookings: readonly Booking[];
}

/** The train that a service is once it has made `stage` stops. */
export function bookingOn({ bookings }: Booked, stage: number): Booking {
  let i = bookings.length - 1;
  while (i > 0 && bookings[i].firstStage > stage) i--;
  return bookings[i];
}

/** The train that a service is at a place of its path. */
export function bookingAt({ bookings }: Booked, position: Metres): Booking {
  let i = bookings.length - 1;
  while (i > 0 && bookings[i].from > position) i--;
  return bookings[i];
}

/** The timing points that the driver aims at on a stage. */
export function aimsOn({ strategy, timings }: Booking, stage: number): TimingPoint[] {
  if (strategy === "fastest") return [];
  return timings.filter((point) => point.stage === stage && point.event !== "depart");
}

/** The booked start or end of a stage, if it has one. */
export function timingOn(
  { timings }: Booking,
  stage: number,
  event: "depart" | "arrive",
): TimingPoint | undefined {
  return timings.find((point) => point.stage === stage && point.event === event);
}

/** The same train with the booked times of each stage moved by `shiftOf` it. */
export function shiftedBooking(booking: Booking, shiftOf: (stage: number) => Seconds): Booking {
  const first = shiftOf(booking.firstStage);
  const evenly = booking.timings.every(({ stage }) => shiftOf(stage) === first);
  return {
    ...booking,
    depart: booking.depart + first,
    timings: evenly
      ? booking.timings
      : booking.timings.map((point) => ({
          ...point,
          after: point.after + shiftOf(point.stage) - first,
        })),
  };
}

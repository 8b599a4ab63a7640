// One train of the timetable, as booked and as it turns out on the day.
import type { Chance } from "../kernel/random.js";
import type { BookedService } from "../timetable/booked-service.js";
import type { DrivingStrategy } from "./driving/strategy.js";
import type { ServicePattern } from "./service-pattern.js";
import { bookingOn, shiftedBooking, type Booking } from "../timetable/booking.js";
import type { Metres, Seconds } from "../kernel/units.js";

/** Why a train leaves the way that it would take alone, from this place on. */
export interface Detour {
  readonly from: Metres;
  readonly cause: "train" | "disruption";
  readonly by: string;
}

/** How a service has come off its own way. */
export interface Diversion {
  /** As it would run alone, with the times that its supplement gives on that way. */
  readonly own: Service;
  readonly detours: readonly Detour[];
  /** By place: which of that way's places it is, if any. */
  readonly origins: readonly (number | undefined)[];
}

export interface Service extends BookedService {
  readonly diversion?: Diversion;
  readonly pattern: ServicePattern;
  /** Takes the place of the strategies that its bookings name. */
  readonly strategy?: DrivingStrategy;
}

/** The same service in one hidden class. A spread gives each its own, which makes every read slow. */
export function uniform(service: Service): Service {
  const { name, entry, pattern, depart, times, placed, priority } = service;
  const { integrity, disturbances, bookings, strategy, diversion } = service;
  return {
    name,
    entry,
    pattern,
    depart,
    times,
    placed,
    priority,
    integrity,
    disturbances,
    bookings,
    strategy,
    diversion,
  };
}

/** With its drawn delays: late to enter, and slow to leave its stops. */
export function onTheDay(service: Service, chance: Chance): Service {
  const { disturbances, pattern, bookings } = service;
  if (!disturbances) return service;
  const { entryDelays, extraDwells } = disturbances;
  const late = bookings.map(({ name }, i) =>
    entryDelays[i].at(chance(name, "entry delay").normal(0)),
  );
  return uniform({
    ...service,
    depart: service.depart + late[0],
    times: service.times.map(({ dwell, earliestDeparture }, stop) => {
      const leaving = bookingOn(service, stop + 1);
      const place = pattern.stops[stop].place - leaving.firstPlace;
      const formed = leaving.firstStage === stop + 1;
      return {
        dwell: dwell + extraDwells[stop].at(chance(leaving.name, "dwell").normal(place)),
        earliestDeparture: earliestDeparture + (formed ? late[bookings.indexOf(leaving)] : 0),
      };
    }),
    disturbances: undefined,
  });
}

/** With all its booked times later by `shift`. */
export function shiftedService(service: Service, shift: Seconds): Service {
  return uniform({
    ...service,
    depart: service.depart + shift,
    times: service.times.map(({ dwell, earliestDeparture }) => ({
      dwell,
      earliestDeparture: earliestDeparture + shift,
    })),
    bookings: service.bookings.map((booking) => shiftedBooking(booking, () => shift)),
  });
}

/** A nameless service that leaves at 0, stands nowhere longer than it must, and runs flat out. */
export function unbookedService(pattern: ServicePattern): Service {
  const times = pattern.stops.map(() => ({ dwell: 0, earliestDeparture: -Infinity }));
  const booking: Booking = {
    name: "",
    entry: "",
    category: "",
    index: 0,
    priority: 0,
    strategy: "fastest",
    depart: 0,
    firstStage: 0,
    firstPlace: 0,
    from: 0,
    timings: [],
    connections: [],
  };
  const { name, entry, depart, priority } = booking;
  return uniform({
    name,
    entry,
    pattern,
    depart,
    times,
    placed: false,
    priority,
    disturbances: undefined,
    bookings: [booking],
  });
}

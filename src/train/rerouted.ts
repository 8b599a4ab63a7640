// The same service on another path. Its booked times stay, at those of its places that it still has.
import { cached } from "../kernel/cached.js";
import type { BookedTimes } from "../timetable/booked-service.js";
import type { Booking, TimingPoint } from "../timetable/booking.js";
import { startOfStage } from "../timetable/calling-pattern.js";
import type { ServicePattern } from "./service-pattern.js";
import { uniform, type Detour, type Service } from "./service.js";

/** A path that is to take the place of a service's present one. */
export interface NewWay {
  readonly pattern: ServicePattern;
  /** By place: which of the present places it is, if any. Left out where all are the same. */
  readonly origins?: readonly (number | undefined)[];
  /** By place: the times of a stop that is not as booked. */
  readonly times?: readonly (BookedTimes | undefined)[];
}

const NO_DWELL: BookedTimes = { dwell: 0, earliestDeparture: -Infinity };

/** Trains that share their timing points share the plans of their drivers. */
const moved = new WeakMap<ServicePattern, WeakMap<readonly TimingPoint[], TimingPoint[]>>();

function movedTimings(
  { timings }: Booking,
  from: ServicePattern,
  { pattern, origins }: NewWay,
): TimingPoint[] {
  const known = cached(moved, pattern, () => new WeakMap<readonly TimingPoint[], TimingPoint[]>());
  const points =
    (origins ? undefined : known.get(timings)) ??
    timings.flatMap(({ place, event, after }) => {
      const old = from.places.indexOf(place);
      const index = origins?.indexOf(old) ?? old;
      const stopsThere = pattern.stops.some((stop) => stop.place === index);
      if (index < 0 || (index > 0 && event !== "pass" && !stopsThere)) return [];
      const before = pattern.stops.filter((stop) => stop.place < index).length;
      const stage = before + Number(stopsThere && event === "depart");
      return { place: pattern.places[index], event, after, stage };
    });
  if (!origins) known.set(timings, points);
  return points;
}

/** Drawn delays that are yet to be drawn need the same places. */
function onPath(service: Service, way: NewWay): Service {
  const { pattern, origins } = way;
  const old = service.pattern;
  const oldStops = pattern.stops.map(({ place }) =>
    old.stops.findIndex((stop) => stop.place === (origins ? origins[place] : place)),
  );
  /** The stage that begins where one of the present path does; −1 if that stop is left out. */
  const stageOf = (stage: number): number =>
    stage === 0 ? 0 : oldStops.indexOf(stage - 1) + 1 || -1;
  return uniform({
    ...service,
    pattern,
    times: pattern.stops.map(
      ({ place }, stop) =>
        way.times?.at(place) ?? (oldStops[stop] < 0 ? NO_DWELL : service.times[oldStops[stop]]),
    ),
    bookings: service.bookings.map((booking) => ({
      ...booking,
      firstStage: stageOf(booking.firstStage),
      firstPlace: origins?.indexOf(booking.firstPlace) ?? booking.firstPlace,
      from: startOfStage(pattern, stageOf(booking.firstStage)),
      timings: movedTimings(booking, old, way),
      connections: booking.connections
        .map((connection) => ({ ...connection, stage: stageOf(connection.stage) }))
        .filter(({ stage }) => stage >= 0),
    })),
    diversion: undefined,
  });
}

/** Without a `detour`, it only goes back to an earlier way. */
export function rerouted(service: Service, way: NewWay, detour: Detour | undefined): Service {
  const { own = service, detours = [], origins } = service.diversion ?? {};
  const before = origins ?? service.pattern.places.map((_, place) => place);
  const diversion = {
    own,
    detours: detour ? [...detours, detour] : detours,
    origins: way.origins?.map((place) => (place === undefined ? place : before[place])) ?? before,
  };
  return uniform({ ...onPath(service, way), diversion });
}

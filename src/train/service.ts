// One train of the timetable, as booked and as it turns out on the day.
import type { Chance } from "../kernel/random.js";
import type { BookedService } from "../timetable/booked-service.js";
import type { DrivingStrategy } from "./driving/strategy.js";
import type { ServicePattern } from "./service-pattern.js";

export interface Service extends BookedService {
  readonly pattern: ServicePattern;
  /** Without one, it runs as fast as it may. */
  readonly strategy?: DrivingStrategy;
}

/** The same service in one hidden class. A spread gives each its own, which makes every read slow. */
export function uniform(service: Service): Service {
  const { name, entry, pattern, depart, times, placed, priority } = service;
  const { integrity, disturbances, strategy } = service;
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
    strategy,
  };
}

/** With its drawn delays: late to enter, and slow to leave its stops. */
export function onTheDay(service: Service, chance: Chance): Service {
  const { name, disturbances, pattern } = service;
  if (!disturbances) return service;
  const { entryDelay, extraDwells } = disturbances;
  const dwells = chance(name, "dwell");
  return uniform({
    ...service,
    depart: service.depart + entryDelay.at(chance(name, "entry delay").normal(0)),
    times: service.times.map((times, i) => ({
      ...times,
      dwell: times.dwell + extraDwells[i].at(dwells.normal(pattern.stops[i].place)),
    })),
    disturbances: undefined,
  });
}

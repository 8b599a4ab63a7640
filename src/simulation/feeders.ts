// The arrivals of the trains that others await.
import { cached } from "../kernel/cached.js";
import type { Seconds } from "../kernel/units.js";
import type { Feeders } from "../train/progress.js";
import type { Service } from "../train/service.js";

export function hasConnections(services: readonly Service[]): boolean {
  return services.some(({ bookings }) =>
    bookings.some(({ connections }) => connections.length > 0),
  );
}

export class FeederArrivals implements Feeders {
  /** By train and station. A study may leave a feeder out of its run, and then it is not here. */
  private readonly arrivals = new Map<string, Map<string, Seconds>>();

  constructor(services: readonly Service[]) {
    if (!hasConnections(services)) return;
    const bookings = services.flatMap((service) => service.bookings);
    const running = new Set(bookings.map(({ name }) => name));
    for (const { feeder, station } of bookings.flatMap(({ connections }) => connections))
      if (running.has(feeder))
        cached(this.arrivals, feeder, () => new Map<string, Seconds>()).set(station, Infinity);
  }

  arrivalOf(train: string, station: string): Seconds {
    return this.arrivals.get(train)?.get(station) ?? -Infinity;
  }

  /** Returns whether any train awaits this arrival. */
  arrived(train: string, station: string, time: Seconds): boolean {
    if (this.arrivalOf(train, station) < Infinity) return false;
    this.arrivals.get(train)?.set(station, time);
    return true;
  }
}

// What the whole timetable decides before any train moves. The regions of one run share it.
import { once } from "../kernel/cached.js";
import { compareText } from "../kernel/faults.js";
import type { Chance } from "../kernel/random.js";
import type { Seconds } from "../kernel/units.js";
import { CROSSING_POLL } from "../trackside/crossings/crossing-control.js";
import { needDispatcher } from "../traffic/plain-traffic.js";
import { onTheDay, type Service } from "../train/service.js";
import type { Setup } from "./setup.js";
import { leadTime } from "./trigger-points.js";

export interface Departure {
  readonly booked: Service;
  /** On the way that it has by now, and the same with its drawn delays. */
  readonly planned: Service;
  readonly real: Service;
}

export interface Opening {
  /** In order of rank, which does not depend on the order of the scenario's file. */
  readonly departures: readonly Departure[];
  /** By the name of each train that a service runs as. */
  readonly ranks: () => ReadonlyMap<string, number>;
  /** Infinity if there is no train. */
  readonly firstDeparture: Seconds;
  /** How long before its departure a train may need a route asked for, or a road closed. */
  readonly lead: Seconds;
  readonly needsDispatcher: boolean;
}

/** The live dispatcher hears of a train, and of how late it is, this long before it comes. */
const ANNOUNCED: Seconds = 900;

function callLead({ services, times, network, dispatching }: Setup): Seconds {
  let lead = dispatching.live ? ANNOUNCED : 0;
  for (const pattern of new Set(services.map((service) => service.pattern))) {
    const exchange = pattern.rbcBorders.length > 0 ? times.handover.exchange : 0;
    lead = Math.max(lead, leadTime(times, pattern, true) + exchange);
  }
  for (const { warning } of network.levelCrossings) lead = Math.max(lead, warning + CROSSING_POLL);
  return lead;
}

export function openingOf(setup: Setup, chance: Chance): Opening {
  const { services, dispatching } = setup;
  const departures = services
    .map((booked) => ({ booked, planned: booked, real: onTheDay(booked, chance) }))
    .sort(({ real: a }, { real: b }) => a.depart - b.depart || compareText(a.name, b.name));
  return {
    departures,
    ranks: once(
      () =>
        new Map(
          departures.flatMap(({ booked }, rank) =>
            booked.bookings.map(({ name }) => [name, rank] as const),
          ),
        ),
    ),
    firstDeparture: departures.at(0)?.real.depart ?? Infinity,
    lead: callLead(setup),
    needsDispatcher: !dispatching.plan && needDispatcher(services, dispatching),
  };
}

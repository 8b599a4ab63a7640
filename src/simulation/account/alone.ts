// What a service is measured against: its run alone on its own way, and on the way that it took.
import type { Chance } from "../../kernel/random.js";
import type { Seconds } from "../../kernel/units.js";
import { loneTimes, type StageTimes } from "../../train/lone-times.js";
import { shiftedService, type Service } from "../../train/service.js";

/** All go by the stages of the way that it took. */
export interface RunsAlone {
  readonly onThisWay: readonly StageTimes[];
  /**
   * On its own way, or on this one if its luck makes that the quicker. At a place that its own has not,
   * it is as far ahead as it was before.
   */
  readonly arrivals: readonly (Seconds | undefined)[];
  /** How much longer this way takes. */
  readonly longer: readonly Seconds[];
}

/** Whether a service is on its own way again, and would run there as it does alone. */
function isBack({ pattern, bookings, times }: Service, own: Service): boolean {
  return (
    pattern === own.pattern &&
    bookings.every(({ strategy }) => strategy === "fastest") &&
    times.every(
      ({ earliestDeparture }, stop) => earliestDeparture === own.times[stop].earliestDeparture,
    )
  );
}

export function runsAlone(planned: Service, chance: Chance): RunsAlone {
  const onThisWay = loneTimes(planned, chance);
  const { diversion, pattern } = planned;
  if (!diversion || isBack(planned, diversion.own))
    return { onThisWay, arrivals: onThisWay.map(({ arrival }) => arrival), longer: [] };

  const own = loneTimes(
    shiftedService(diversion.own, planned.depart - diversion.own.depart),
    chance,
  );
  const { stops, places } = diversion.own.pattern;
  const longer: Seconds[] = [];
  /** How far behind its own way this one is, as a stage begins. */
  let behind: Seconds = 0;
  const arrivals = onThisWay.map(({ arrival }, stage) => {
    const place = diversion.origins[pattern.stops.at(stage)?.place ?? pattern.places.length - 1];
    const isLast = stage === onThisWay.length - 1 && place === places.length - 1;
    const same = isLast ? own.length - 1 : stops.findIndex((stop) => stop.place === place);
    const onOwn = same < 0 ? undefined : own.at(same)?.arrival;
    const known = arrival !== undefined && onOwn !== undefined;
    const ahead = known ? Math.max(arrival - onOwn, 0) : behind;
    longer.push(ahead - behind);
    if (known)
      behind = Math.max((onThisWay.at(stage + 1)?.ready ?? 0) - (own.at(same + 1)?.ready ?? 0), 0);
    return arrival === undefined ? undefined : arrival - ahead;
  });
  return { onThisWay, arrivals, longer };
}

// Just before an end of authority, the odometer's error and the driver's reaction decide how long the
// last metres to a stop take. A driver who keeps time allows for that, as the display shows it coming.
import type { Chance } from "../../../kernel/random.js";
import { countUpTo } from "../../../kernel/steps.js";
import type { Metres, Seconds } from "../../../kernel/units.js";
import { bookingOn, timingOn } from "../../../timetable/booking.js";
import { endPosition, timeAt } from "../../dynamics/piece.js";
import { errsAtRandom } from "../../dynamics/odometer.js";
import { NOMINAL_CHANCE, runFreely } from "../../free-run.js";
import { Movement } from "../../movement.js";
import type { ServicePattern } from "../../service-pattern.js";
import { unbookedService, uniform, type Service } from "../../service.js";
import { shortestRunOf } from "../../shortest-run.js";
import { FASTEST, type DrivingStrategy } from "../strategy.js";
import type { DrivingStyle } from "../style.js";

/** An end of authority that is further beyond a stop has no bearing on how the train stops. */
const BEARING: Metres = 400;

/** Before this much of the way to a stop, a train that is off its plan can still make a new one. */
export const APPROACH: Metres = 300;

/** Times are rounded to this, so that trains with much the same luck share one plan. */
const STEP: Seconds = 0.5;

const NONE: readonly Seconds[] = [];

/** The flat-out run is a good enough guide to the paced one, unless the luck is worth more than this. */
const TELLING: Seconds = 2;

/** The strategy that allows for these times. */
type Paced = (longer: readonly Seconds[]) => DrivingStrategy;

function inSteps(time: Seconds): Seconds {
  return STEP * Math.round(time / STEP);
}

function stopsNearEnd({ stops, routes: { ends } }: ServicePattern): boolean {
  return stops.some(
    ({ position }) => countUpTo(ends, position + BEARING) > countUpTo(ends, position - 1),
  );
}

function flatOut({ pattern, name }: Service, chance: Chance, style: DrivingStyle): Seconds[] {
  const { stops } = pattern;
  const shortest = shortestRunOf(pattern, style.performance);
  const service = uniform({ ...unbookedService(pattern), name });
  const longer: Seconds[] = [];
  /** How far the train is behind the shortest run as it begins the approach. */
  let lag: Seconds | undefined;
  runFreely(new Movement(service, chance, style, FASTEST), false, (piece, elapsed) => {
    for (const { kind } of piece.incidents) {
      if (kind !== "called") continue;
      const atStop = piece.time - shortest.arrivalOf(longer.length);
      longer.push(inSteps(atStop - (lag ?? atStop)));
      lag = undefined;
    }
    const stage = longer.length;
    if (stage === stops.length) return false;
    // The chords of a braking curve are not shown, so the approach may begin with the first of them.
    const end = endPosition(piece);
    const from = Math.min(stops[stage].position - APPROACH, end);
    if (elapsed > 0 && end > piece.position && (lag === undefined || piece.position <= from)) {
      const place = Math.max(from, piece.position);
      lag = timeAt(piece, place) - shortest.timeAt(place, stage);
    }
    return true;
  });
  return longer;
}

/** Adds what a train that allows for `longer`, and leaves each stop on time, still misses its arrivals by. */
function corrected(
  service: Service,
  chance: Chance,
  style: DrivingStyle,
  longer: readonly Seconds[],
  paced: Paced,
): Seconds[] {
  const bookedAt = (stage: number, event: "depart" | "arrive"): Seconds | undefined => {
    const booking = bookingOn(service, stage);
    const point = timingOn(booking, stage, event);
    return point && booking.depart + point.after;
  };
  const times = service.times.map((_, stop) => ({
    dwell: 0,
    earliestDeparture: bookedAt(stop + 1, "depart") ?? -Infinity,
  }));
  const onTime = uniform({ ...service, depart: service.bookings[0].depart, times });
  const better: Seconds[] = [];
  runFreely(new Movement(onTime, chance, style, paced(longer)), false, ({ incidents, time }) => {
    for (const { kind } of incidents) {
      const stage = better.length;
      if (kind === "called")
        better.push((longer.at(stage) ?? 0) + inSteps(time - (bookedAt(stage, "arrive") ?? time)));
    }
    return better.length < longer.length;
  });
  return better;
}

/** By the bookings, which a train shares with itself on the day and alone. */
const known = new WeakMap<
  Service["bookings"],
  { chance: Chance; pattern: ServicePattern; longer: readonly Seconds[] }
>();

/** By stage: how much longer this train takes to come to its stop than one with no luck. It may be empty. */
export function ownApproaches(
  service: Service,
  chance: Chance,
  style: DrivingStyle,
  paced: Paced,
): readonly Seconds[] {
  const { pattern, bookings } = service;
  const errs = errsAtRandom(pattern.rules.odometryError) && chance !== NOMINAL_CHANCE;
  if (!(errs || style.reaction > 0) || !stopsNearEnd(pattern)) return NONE;
  const found = known.get(bookings);
  if (found?.chance === chance && found.pattern === pattern) return found.longer;
  let longer = flatOut(service, chance, style);
  if (longer.some((time) => Math.abs(time) > TELLING))
    longer = corrected(service, chance, style, longer, paced);
  known.set(bookings, { chance, pattern, longer });
  return longer;
}

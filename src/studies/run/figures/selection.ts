// The ways, the trains and the times that a run's report draws, and their choice before the run.
import { sum } from "d3-array";
import type { Setup } from "../../../simulation/setup.js";
import type { Service } from "../../../train/service.js";
import type { TimeWindow } from "../asked.js";
import {
  boxedPassages,
  longestWays,
  MOST_BOXES_ON_A_WAY,
  MOST_TRAINS_ON_A_WAY,
  type Way,
} from "./ways.js";

export const MOST_WAYS = 6;

/** What one graph is to show. */
export interface View {
  readonly way: Way;
  /** The train for whose sake it is drawn. */
  readonly focus?: string | undefined;
  /** Those that get a line, out of the `users` that run along the way in the whole run. */
  readonly trains: readonly Service[];
  readonly users: number;
  /** Undefined if the graph lasts as long as its trains. */
  readonly window?: TimeWindow | undefined;
}

export interface Selection {
  readonly views: readonly View[];
  /** The trains whose whole log is kept. Those of the views are among them. */
  readonly logged: readonly Service[];
  /** The trains of which only the use of the ways' sections is kept. */
  readonly others: readonly Service[];
}

export function inOrderOfTime(services: readonly Service[]): Service[] {
  return services.toSorted((a, b) => a.depart - b.depart);
}

/** A way with the first trains on it. */
export function firstOn(way: Way, timetable: readonly Service[]): View {
  const users = timetable.filter((service) => way.carries(service));
  return { way, trains: way.fitting(users), users: users.length };
}

export function selectionOf(
  views: readonly View[],
  timetable: readonly Service[],
  more: readonly Service[],
): Selection {
  const logged = new Set([...views.flatMap(({ trains }) => trains), ...more]);
  const others = timetable.filter(
    (service) => !logged.has(service) && views.some(({ way }) => way.isUsedBy(service)),
  );
  return { views, logged: timetable.filter((service) => logged.has(service)), others };
}

/** Whether the logs of all trains take no more room than those of a report's graphs may. */
function isSmall(setup: Setup): boolean {
  return (
    setup.services.length <= MOST_WAYS * MOST_TRAINS_ON_A_WAY &&
    sum(setup.services, ({ pattern }) => boxedPassages(setup, pattern).length) <=
      MOST_WAYS * MOST_BOXES_ON_A_WAY
  );
}

/** What can be chosen before a run: the first trains on the longest ways. A small run is logged whole. */
export function selectionBefore(setup: Setup): Selection {
  const timetable = inOrderOfTime(setup.services);
  const views = longestWays(setup, timetable, MOST_WAYS).map((way) => firstOn(way, timetable));
  return selectionOf(views, timetable, isSmall(setup) ? timetable : []);
}

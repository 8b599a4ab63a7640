import type { EventQueue } from "../core/event-queue.js";
import type { EventEmitter } from "eventemitter3";
import type { LogEvents } from "../railway/events.js";
import type { Course } from "../operations/course.js";
import { Dispatcher, needDispatcher } from "../operations/dispatcher.js";
import type { Working } from "../operations/itinerary.js";
import { PlannedOrder } from "../operations/planned-order.js";
import type { Separation } from "../railway/following.js";
import { FollowingInterlocking } from "../trackside/following-interlocking.js";
import { toConfirmedRear, toLastFreeMarker } from "../trackside/free-authority.js";
import { Interlocking } from "../trackside/interlocking.js";
import { LevelCrossings } from "../trackside/level-crossings.js";
import { OnSightInterlocking } from "../trackside/on-sight-interlocking.js";
import { OverrunAlarm } from "../trackside/overrun-alarm.js";
import { SpacingByReports } from "../trackside/spacing-by-reports.js";
import { SpacingByDetectors, type Spacing, type SpacingListener } from "../trackside/spacing.js";
import { SubsectionStates } from "../trackside/subsection-states.js";
import type { Switches } from "../trackside/switches.js";
import { Trails } from "../trackside/trails.js";
import type { TrainRoute } from "../trackside/train-route.js";
import type { Setup } from "./setup.js";

/** The interlocking and the way of spacing trains that one kind of separation needs. */
export interface Trackside {
  readonly interlocking: Interlocking;
  /** Undefined where first come, first served is all that the trains need. */
  readonly dispatcher: Dispatcher | undefined;
  readonly crossings: LevelCrossings;
  readonly alarm: OverrunAlarm;
  spacing(route: TrainRoute, course: Course, listener: SpacingListener): Spacing;
  /** Whether track may yet come free although no train moves. */
  busy(): boolean;
}

function interlockingFor(
  separation: Separation,
  workings: readonly Working[],
): typeof Interlocking {
  if (separation !== "fixed") return FollowingInterlocking;
  const onSight = workings.some(({ course }) => course.journey.stops.some((stop) => stop.onSight));
  return onSight ? OnSightInterlocking : Interlocking;
}

export function buildTrackside(
  { network, times, separation, switchArea, workings, dispatching, alarm }: Setup,
  queue: EventQueue,
  switches: Switches,
  log: EventEmitter<LogEvents>,
  kind = interlockingFor(separation, workings),
): Trackside {
  const { plan } = dispatching;
  const dispatcher =
    !plan && needDispatcher(workings, dispatching) ? new Dispatcher(queue, dispatching) : undefined;
  for (const setting of plan?.switches ?? []) switches.lay(setting);
  const gate = plan ? new PlannedOrder(plan) : dispatcher;
  const interlocking = new kind(network, times, queue, switches, gate);
  const common = {
    interlocking,
    dispatcher,
    crossings: new LevelCrossings(queue, (closure) => log.emit("closure", closure)),
    alarm: new OverrunAlarm(network, alarm),
  };
  if (separation === "fixed") {
    return {
      ...common,
      spacing: (_route, _course, listener) => new SpacingByDetectors(listener),
      busy: () => interlocking.releasing > 0,
    };
  }
  const states =
    separation === "hybrid" && log.listenerCount("subsection") > 0
      ? new SubsectionStates((change) => log.emit("subsection", change))
      : undefined;
  const trails = new Trails(queue, times, (section, state) => {
    states?.update(section, state, queue.now);
  });
  const rule = separation === "hybrid" ? toLastFreeMarker : toConfirmedRear(switchArea);
  const area = { queue, trails, timers: times, rule };
  return {
    ...common,
    spacing: (route, course, listener) =>
      new SpacingByReports(area, route, states ? course.subRoute.passages : [], listener),
    busy: () => interlocking.releasing > 0 || trails.pending > 0,
  };
}

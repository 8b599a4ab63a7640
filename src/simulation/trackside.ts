// Builds the trackside and the traffic control of one run.
import type { Passage } from "../infrastructure/path-routes.js";
import type { Section } from "../infrastructure/sections.js";
import { usesReports, usesSeparation } from "../infrastructure/separation.js";
import type { Clock } from "../kernel/event-queue.js";
import { LevelCrossings } from "../trackside/crossings/level-crossings.js";
import { Detection } from "../trackside/detection/detection.js";
import { Interlocking, type InterlockingEvent } from "../trackside/interlocking/interlocking.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import { Switches } from "../trackside/interlocking/switches.js";
import { OverrunAlarm } from "../trackside/lineside/overrun-alarm.js";
import { Footprints, type FootprintEvent } from "../trackside/rbc/footprints.js";
import type { IntegrityEvent } from "../trackside/rbc/integrity-watch.js";
import type { ReportedArea } from "../trackside/rbc/report-spacing.js";
import { Dispatcher } from "../traffic/dispatcher.js";
import { EntryQueues } from "../traffic/entry-queues.js";
import { PlannedOrder } from "../traffic/planned-order.js";
import { VssRecorder, type TracksideLog } from "./log/vss-recorder.js";
import type { Setup } from "./setup.js";

export type TracksideEvent = InterlockingEvent | FootprintEvent | IntegrityEvent;

export interface Trackside {
  readonly detection: Detection<RouteLocking>;
  readonly switches: Switches;
  readonly interlocking: Interlocking;
  /** Undefined where reports free no track anywhere. */
  readonly reported: ReportedArea | undefined;
  readonly logsVss: boolean;
  /** Undefined where first come, first served is all that the trains need. */
  readonly dispatcher: Dispatcher | undefined;
  readonly entries: EntryQueues;
  readonly crossings: LevelCrossings;
  readonly alarm: OverrunAlarm;
  /** The parts of sections that trains enter on sight. */
  readonly onSight: ReadonlyMap<Section, readonly Passage[]>;
}

function passagesOnSight({ services }: Setup): Map<Section, Passage[]> {
  const found = new Map<Section, Passage[]>();
  for (const { stops, routes } of new Set(services.map(({ pattern }) => pattern))) {
    if (!stops.some(({ onSight }) => onSight)) continue;
    for (const passage of routes.passages.filter(({ onSight }) => onSight))
      found.set(passage.section, [...(found.get(passage.section) ?? []), passage]);
  }
  return found;
}

export function buildTrackside(
  setup: Setup,
  needsDispatcher: boolean,
  clock: Clock<TracksideEvent>,
  log: TracksideLog,
  kind = Interlocking,
): Trackside {
  const { network, times, dispatching } = setup;
  const { plan } = dispatching;
  const detection = new Detection<RouteLocking>();
  const switches = new Switches(network.junctions.length);
  for (const setting of plan?.switches ?? []) switches.lay(setting);
  const dispatcher = needsDispatcher ? new Dispatcher(clock, dispatching) : undefined;
  const gate = plan ? new PlannedOrder(plan) : dispatcher;
  const logsVss = usesSeparation(setup, "hybrid") && log.listenerCount("subsection") > 0;
  const recorder = logsVss ? new VssRecorder(setup, detection, clock, log) : undefined;
  const footprints = usesReports(setup) ? new Footprints(clock, times, recorder) : undefined;
  const interlocking = new kind(setup, clock, switches, detection, gate);
  return {
    detection,
    switches,
    interlocking,
    reported: footprints && { rules: setup, clock, detection, footprints },
    logsVss,
    dispatcher,
    entries: new EntryQueues(dispatching, interlocking, dispatcher),
    crossings: new LevelCrossings(clock, log),
    alarm: new OverrunAlarm(network, setup.alarm),
    onSight: passagesOnSight(setup),
  };
}

/** Whether track may yet come free although no train moves. */
export function isBusy({ interlocking, reported }: Trackside): boolean {
  return interlocking.releasing > 0 || (reported?.footprints.pending ?? 0) > 0;
}

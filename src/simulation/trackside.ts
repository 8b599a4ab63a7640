// The trackside and the traffic control of one run.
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
import { ReportedArea } from "../trackside/rbc/report-spacing.js";
import { Dispatcher } from "../traffic/dispatcher.js";
import { EntryQueues } from "../traffic/entry-queues.js";
import { PlannedOrder } from "../traffic/planned-order.js";
import { VssRecorder, type TracksideLog } from "./log/vss-recorder.js";
import type { Setup } from "./setup.js";

export type TracksideEvent = InterlockingEvent | FootprintEvent | IntegrityEvent;

function passagesOnSight({ services }: Setup): Map<Section, Passage[]> {
  const found = new Map<Section, Passage[]>();
  for (const { stops, routes } of new Set(services.map(({ pattern }) => pattern))) {
    if (!stops.some(({ onSight }) => onSight)) continue;
    for (const passage of routes.passages.filter(({ onSight }) => onSight))
      found.set(passage.section, [...(found.get(passage.section) ?? []), passage]);
  }
  return found;
}

export class Trackside {
  readonly detection: Detection<RouteLocking>;
  readonly switches: Switches;
  readonly interlocking: Interlocking;
  /** Undefined where reports free no track anywhere. */
  readonly reported: ReportedArea | undefined;
  readonly logsVss: boolean;
  /** Undefined where first come, first served is all that the trains need. */
  dispatcher: Dispatcher | undefined;
  readonly entries: EntryQueues;
  readonly crossings: LevelCrossings;
  readonly alarm: OverrunAlarm;
  /** The parts of sections that trains enter on sight. */
  readonly onSight: ReadonlyMap<Section, readonly Passage[]>;

  constructor(
    setup: Setup,
    needsDispatcher: boolean,
    clock: Clock<TracksideEvent>,
    log: TracksideLog,
    kind = Interlocking,
  ) {
    const { network, times, dispatching } = setup;
    const { plan } = dispatching;
    const detection = (this.detection = new Detection<RouteLocking>());
    this.switches = new Switches(network.junctions.length);
    for (const setting of plan?.switches ?? []) this.switches.lay(setting);
    const byReports = usesReports(setup);
    this.dispatcher = needsDispatcher ? new Dispatcher(clock, dispatching, !byReports) : undefined;
    const gate = plan ? new PlannedOrder(plan) : this.dispatcher;
    this.interlocking = new kind(setup, clock, this.switches, detection, gate);
    this.logsVss = usesSeparation(setup, "hybrid") && log.listenerCount("subsection") > 0;
    const recorder = this.logsVss ? new VssRecorder(setup, detection, clock, log) : undefined;
    this.reported = byReports
      ? new ReportedArea(setup, clock, detection, new Footprints(clock, times, recorder))
      : undefined;
    this.entries = new EntryQueues(dispatching, this.interlocking, this.dispatcher);
    this.crossings = new LevelCrossings(clock, log);
    this.alarm = new OverrunAlarm(network, setup.alarm);
    this.onSight = passagesOnSight(setup);
  }

  /** Whether track may yet come free although no train moves. */
  get busy(): boolean {
    return this.interlocking.releasing > 0 || (this.reported?.footprints.pending ?? 0) > 0;
  }

  dispatchBy(dispatcher: Dispatcher | undefined): void {
    this.dispatcher = this.interlocking.gate = this.entries.dispatcher = dispatcher;
  }
}

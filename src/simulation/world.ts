// What the trains of one run share.
import type { EventEmitter } from "eventemitter3";
import type { Clock } from "../kernel/event-queue.js";
import type { Chance } from "../kernel/random.js";
import type { Service } from "../train/service.js";
import type { TrainState } from "../train/state.js";
import type { ApproachCurve, LogEvents } from "../transmission/log-events.js";
import type { Disruptions } from "./disruptions.js";
import type { FeederArrivals } from "./feeders.js";
import type { Instructions } from "./instructions.js";
import type { SafetyMonitor } from "./monitor.js";
import type { Setup } from "./setup.js";
import type { Trackside } from "./trackside.js";

/** A `piece` is one of a trajectory that has been run, cut at each balise group. */
export type RunLogEvents = LogEvents & { piece: [TrainState] };
export type LogKind = keyof RunLogEvents;

export type Log = EventEmitter<RunLogEvents>;

/** What a run does with its log. */
export interface LogWriter {
  /** With a service, it counts only those that want the log of that train. */
  listenerCount(kind: LogKind, service?: Service): number;
  emit<Kind extends LogKind>(kind: Kind, event: RunLogEvents[Kind][0]): void;
}

/** Each of its parts schedules only its own kinds of event. */
export interface World<Event> extends Trackside {
  readonly setup: Setup;
  readonly clock: Clock<Event>;
  readonly chance: Chance;
  readonly log: LogWriter;
  readonly logsIncidents: boolean;
  readonly curve: ApproachCurve;
  readonly monitor: SafetyMonitor;
  readonly feeders: FeederArrivals;
  readonly disruptions: Disruptions;
  readonly instructions: Instructions;
}

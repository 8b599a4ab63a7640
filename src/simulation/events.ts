// Every kind of event in a run, and who acts on it. An event is data: a kind, a target, and for some
// a value.
import type { Marker } from "../infrastructure/network.js";
import type { DisruptionEvent } from "./disruptions.js";
import type { MonitorEvent } from "./monitor.js";
import type { TracksideEvent } from "./trackside.js";
import type { TrainEvent } from "./train.js";
import type { World } from "./world.js";

/** The timetable of a run, and the trains that are in it now. */
export interface Traffic {
  callNext(): void;
  lookForDeadlock(): void;
  raiseAlarm(passed: Marker): void;
  feederArrived(name: string): void;
  reconsider(): void;
}

export interface TrafficEvent {
  readonly kind: "train called" | "deadlock looked for";
  readonly target: Traffic;
}

export type RunEvent = TracksideEvent | TrainEvent | MonitorEvent | TrafficEvent | DisruptionEvent;

export function happen(event: RunEvent, world: World<RunEvent>, traffic: Traffic): void {
  switch (event.kind) {
    case "train wakes":
      event.target.wake();
      break;
    case "report cycle":
      event.target.reportPeriodically();
      break;
    case "report arrives":
      event.target.hear(event.value);
      break;
    case "message arrives":
      event.target.deliver(event);
      break;
    case "route locked":
    case "route released":
    case "overlap expired":
    case "section offered":
      world.interlocking.happen(event);
      break;
    case "contact lost":
      event.target.loseContact();
      break;
    case "report due":
    case "session opened":
    case "report place passed":
    case "request due":
    case "integrity confirmed":
      event.target.happen(event);
      break;
    case "footprint released":
    case "footprint erased":
    case "sweep ordered":
      world.reported?.footprints.happen(event);
      break;
    case "mute timer expired":
    case "propagation timer expired":
      event.target.happen(event);
      break;
    case "keep alive":
      event.target.send(undefined);
      break;
    case "aspect shown":
      event.target.aspectShown(event.value);
      break;
    case "crossings looked at":
      event.target.update();
      break;
    case "alarm raised":
      traffic.raiseAlarm(event.target);
      break;
    case "feeder arrived":
      traffic.feederArrived(event.target);
      break;
    case "disruption begins or ends":
      world.disruptions.toggle(event.target);
      traffic.reconsider();
      break;
    case "way revised":
      event.target.reviseWay();
      break;
    case "train renamed":
      event.target.renamed();
      break;
    case "passing ordered":
      event.target.orderPassing();
      break;
    case "shortening refused":
      event.target.shorteningRefused(event.value);
      break;
    case "order written":
      event.target.orderWritten();
      break;
    case "driver calls":
      event.target.driverCalls();
      break;
    case "train called":
      event.target.callNext();
      break;
    case "deadlock looked for":
      event.target.lookForDeadlock();
      break;
    case "svl passed":
      world.monitor.svlPassed(event.target);
      break;
    case "bodies checked":
      event.target.checkSuspects();
      break;
    case "sample due":
      event.target.sampleDue();
      break;
    case "group passed":
      event.target.groupPassed();
  }
}

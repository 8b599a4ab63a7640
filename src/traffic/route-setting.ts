// Automatic route setting: when each route of a train is asked for.
//
// That is as the train passes a trigger point, or some time before it is to leave a stop. Route
// setting knows the timetable, and which stops have been made.
import type { Block } from "../infrastructure/path-routes.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { BookedTimes } from "../timetable/booked-service.js";

/** Where the route of one block is asked for, so that it is ready just before the train needs it. */
export interface TriggerPoint {
  /** How many booked stops the train makes before it needs the route. */
  readonly stopsBefore: number;
  /** Passed after the last of those; −Infinity where the train is still standing there. */
  readonly position: Metres;
  /** Where the train is still standing: how long before it leaves. */
  readonly beforeDeparture: Seconds;
  /** The last block that is asked for with it: virtual borders within one section need no setting. */
  readonly last: number;
  /** Where a train that runs flat out needs the route, and after how much running. */
  readonly neededAt: Metres;
  readonly neededAfter: Seconds;
  /** How long before its need this route must be asked for. */
  readonly lead: Seconds;
}

/** The trigger points of one path and kind of train. */
export interface TriggerPoints {
  /** By block, as far as the train needs them. */
  readonly points: readonly TriggerPoint[];
  /**
   * By booked stop: where the train is 1, 2, 3… seconds before it arrives, for a route that must be
   * asked for before then. Empty where the train changes ends, and so has no route beyond.
   */
  readonly runIns: readonly (readonly Metres[])[];
  /** The longest time that a route takes from being asked for until its authority is in force. */
  readonly lead: Seconds;
  /** If not, the nominal train stalls on its way. */
  readonly arrives: boolean;
}

/** What traffic control is told of a train as it makes its stops. */
export interface ServiceProgress {
  readonly stopsMade: number;
  /** When it will be ready to leave the last of them, or its first place. */
  readonly readyAt: Seconds;
  /** The block that lets it reach its next stop, and the last that is set for it before then. */
  readonly needed: Block;
  readonly wanted: Block;
}

/** The routes up to `block` are asked for once the train has passed `position`, and not before a time. */
export interface Trigger {
  readonly position: Metres;
  readonly notBefore: Seconds;
  readonly block: number;
}

/** The triggers that are live for a train whose first `requested` routes have been asked for. */
export function liveTriggers(
  table: TriggerPoints,
  times: readonly BookedTimes[],
  progress: ServiceProgress,
  requested: number,
): Trigger[] {
  const onTheWay = nextTrigger(table, progress, requested);
  const beyondStop = triggerBeyondStop(table, times, progress, requested);
  if (onTheWay) return beyondStop ? [onTheWay, beyondStop] : [onTheWay];
  return beyondStop ? [beyondStop] : [];
}

function nextTrigger(
  { points, lead }: TriggerPoints,
  { stopsMade, readyAt, needed, wanted }: ServiceProgress,
  block: number,
): Trigger | undefined {
  if (block > wanted.index) return undefined;
  // An open exit is set together with the route to the stop.
  if (block > needed.index) return { position: -Infinity, notBefore: -Infinity, block };
  const point = points.at(block);
  if (!point || point.stopsBefore > stopsMade) return undefined;
  const last = Math.min(point.last, needed.index);
  if (point.stopsBefore < stopsMade)
    return { position: -Infinity, notBefore: readyAt - lead, block: last };
  return { position: point.position, notBefore: readyAt - point.beforeDeparture, block: last };
}

/** A dwell may be shorter than it takes to set the route beyond. */
function triggerBeyondStop(
  { points, runIns, lead }: TriggerPoints,
  times: readonly BookedTimes[],
  { stopsMade, readyAt }: ServiceProgress,
  requested: number,
): Trigger | undefined {
  const runIn = runIns.at(stopsMade);
  if (!runIn?.length || times[stopsMade].dwell >= lead) return undefined;
  let block = requested;
  while (block < points.length && points[block].stopsBefore <= stopsMade) block++;
  const point = points.at(block);
  if (point?.stopsBefore !== stopsMade + 1) return undefined;
  const { dwell, earliestDeparture } = times[stopsMade];
  const beforeArrival = point.beforeDeparture - dwell;
  if (beforeArrival <= 0) return undefined;
  return {
    position: runIn[Math.min(Math.ceil(beforeArrival), runIn.length) - 1],
    notBefore: Math.max(earliestDeparture - point.beforeDeparture, readyAt - beforeArrival),
    block,
  };
}

// How a run, and each of its trains, ended.
import type { Metres, Seconds } from "../kernel/units.js";
import type { Occurrence } from "../traffic/disruption.js";
import type { Call } from "../train/record.js";
import type { Service } from "../train/service.js";
import type { Violation } from "../transmission/log-events.js";
import type { Booking } from "../timetable/booking.js";
import type { Work } from "../train/dynamics/energy.js";

export type RunStatus = "completed" | "deadlock" | "stalled" | "unsafe" | "interrupted";

export type LossCause =
  "entry" | "dwell" | "train" | "connection" | "turn" | "disruption" | "intervention";

/** Time that a train has lost, and to what. */
export interface Loss {
  readonly stage: number;
  /** From its beginning until the train could leave, or was back at its speed. */
  readonly from: Seconds;
  readonly to: Seconds;
  /** Where it began. */
  readonly position: Metres;
  readonly lost: Seconds;
  readonly cause: LossCause;
  /** The train or the disruption, if there is one. */
  readonly by: string;
  /** The section that the train waited for, or else where it was. */
  readonly place: string;
}

/** Whether other trains caused a loss. */
export function isKnockOn({ cause }: Pick<Loss, "cause">): boolean {
  return cause === "train" || cause === "connection" || cause === "turn";
}

/** A moment is undefined if it never came. */
export interface TrainOutcome {
  /** On the way that it took. */
  readonly service: Service;
  readonly booking: Booking;
  readonly depart: Seconds | undefined;
  readonly arrive: Seconds | undefined;
  /** How much later it arrived than it would have alone, with no entry delay or extra dwell. */
  readonly delay: Seconds | undefined;
  /** How far its front got on its path. */
  readonly distance: Metres;
  readonly hindrances: number;
  readonly interventions: number;
  readonly trips: number;
  readonly calls: readonly Call[];
  /** When it was at each of its timing points. */
  readonly actual: readonly (Seconds | undefined)[];
  readonly losses: readonly Loss[];
  /** Undefined for stock without a mass. */
  readonly work: Work | undefined;
}

/** The trains that one service has run as. It is a record, since a fork shares those and would copy a list. */
export interface ServiceOutcome {
  readonly trains: readonly TrainOutcome[];
}

export function neverRun(service: Service, booking: Booking): TrainOutcome {
  return {
    service,
    booking,
    depart: undefined,
    arrive: undefined,
    delay: undefined,
    distance: 0,
    hindrances: 0,
    interventions: 0,
    trips: 0,
    calls: [],
    actual: booking.timings.map(() => undefined),
    losses: [],
    work: service.pattern.dynamics.load && { traction: 0, braking: 0 },
  };
}

/** A train that will never move again. */
export interface Standstill {
  readonly train: string;
  readonly track: string;
  readonly at: Metres;
  /** "waiting" on the track, or "outside" for its first authority. */
  readonly state: "stalled" | "waiting" | "outside";
  /** It has stalled because it stopped too short to reverse. */
  readonly fouls: boolean;
  /** The section that it waits for, and the trains that have it. */
  readonly section: string | undefined;
  readonly heldBy: readonly string[];
  /** The disruption with no end, or the hold, that keeps it there. */
  readonly disruption: string | undefined;
}

export interface Outcome {
  readonly status: RunStatus;
  /** From the first booked departure until the last train left or stood for good. */
  readonly duration: Seconds;
  /** By service in the order of the setup, and then in the order in which its vehicles run them. */
  readonly trains: readonly TrainOutcome[];
  readonly violations: readonly Violation[];
  readonly standstills: readonly Standstill[];
  readonly disruptions: readonly Occurrence[];
}

export function statusOf(
  interrupted: boolean,
  violations: readonly Violation[],
  standstills: readonly Standstill[],
): RunStatus {
  if (interrupted) return "interrupted";
  if (violations.length > 0) return "unsafe";
  if (standstills.some(({ state }) => state === "stalled")) return "stalled";
  return standstills.length > 0 ? "deadlock" : "completed";
}

// How a run, and each of its trains, ended.
import type { Metres, Seconds } from "../kernel/units.js";
import type { Call } from "../train/record.js";
import type { Service } from "../train/service.js";
import type { Violation } from "../transmission/log-events.js";

export type RunStatus = "completed" | "deadlock" | "stalled" | "unsafe" | "interrupted";

/** A moment is undefined if it never came. */
export interface TrainOutcome {
  readonly service: Service;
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
}

export interface Outcome {
  readonly status: RunStatus;
  /** From the first booked departure until the last train left or stood for good. */
  readonly duration: Seconds;
  /** In the order of the setup. */
  readonly trains: readonly TrainOutcome[];
  readonly violations: readonly Violation[];
  readonly standstills: readonly Standstill[];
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

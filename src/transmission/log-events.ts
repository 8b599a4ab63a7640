// What a run logs. Every output, analysis and test reads these.
import type {
  Metres,
  MetresPerSecond,
  MetresPerSecondSquared,
  Newtons,
  Seconds,
} from "../kernel/units.js";
import type { Passage } from "../infrastructure/path-routes.js";
import type { Section } from "../infrastructure/sections.js";

export type Status = "normal" | "indication" | "overspeed" | "warning" | "intervention" | "trip";

/**
 * SUBSET-026 4.4: Stand By, Full Supervision, On Sight, Staff Responsible, Unfitted, National
 * System, Trip and Post Trip.
 */
export type Mode = "SB" | "FS" | "OS" | "SR" | "UN" | "SN" | "TR" | "PT";

/** Which limit of the end of authority a train must not meet to count as unhindered. */
export type ApproachCurve = "indication" | "permitted";

/** One train's use of one section. A moment is undefined if it never came. */
export interface Occupancy {
  readonly train: string;
  readonly passage: Passage;
  /** The index of the block for which it was locked. */
  readonly block: number;
  /** From here on, the train would have been hindered without it. */
  needed: Seconds | undefined;
  /** The same moment for each block after this one that has no section of its own. */
  neededNext: readonly Seconds[];
  locked: Seconds | undefined;
  /** The front passes the marker that protects the section, or else its border. */
  approached: Seconds | undefined;
  entered: Seconds | undefined;
  /** The front passes the marker that protects the next section, or else that border. */
  traversed: Seconds | undefined;
  cleared: Seconds | undefined;
  released: Seconds | undefined;
}

/** The speed profile at the train, and the supervision limits other than P. */
export interface SpeedLimits {
  readonly ceiling: MetresPerSecond;
  readonly indication: MetresPerSecond;
  readonly warning: MetresPerSecond;
  readonly sbi: MetresPerSecond;
  readonly ebi: MetresPerSecond;
}

export interface Sample {
  readonly train: string;
  readonly time: Seconds;
  readonly track: string;
  readonly at: Metres;
  /** On the train's path, which jumps where it changes ends. */
  readonly position: Metres;
  /** The true and the estimated front, from the first place of the train's service. */
  readonly distance: Metres;
  readonly estimated: Metres;
  /** The `distance` at which the train began, which is not 0 if another formed it. */
  readonly startedAt: Metres;
  readonly confidence: Metres;
  readonly speed: MetresPerSecond;
  readonly acceleration: MetresPerSecondSquared;
  /** At the wheel, and negative under braking. Undefined for stock without a mass. */
  readonly force: Newtons | undefined;
  /** Automatic Driving is Full Supervision under ATO. */
  readonly mode: Mode | "AD";
  readonly permitted: MetresPerSecond;
  /** Undefined for a train that no curve supervises. */
  readonly limits: SpeedLimits | undefined;
  /** The end of authority, as `position`. Infinity where there is none. */
  readonly authority: Metres;
  readonly status: Status;
}

export type IncidentKind =
  | "entered"
  | "set_off"
  | "mode"
  | "balise_read"
  | "balise_missed"
  | "authority"
  | "on_sight"
  | "hindered"
  | "intervention"
  | "service_brake"
  | "emergency_brake"
  | "trip"
  | "passed_at_stop"
  | "overrun"
  | "level"
  | "radio_timeout"
  | "stopped"
  | "called"
  | "reversed"
  | "arrived"
  | "left";

/** Something that happens to one train at one moment. */
export interface Incident {
  readonly train: string;
  readonly time: Seconds;
  readonly kind: IncidentKind;
  /** The true front, from the train's first place. */
  readonly distance: Metres;
  /** The balise group, marker or cause concerned. */
  readonly subject: string;
}

export interface Violation {
  readonly time: Seconds;
  readonly kind: "collision" | "switch" | "authorities_overlap" | "svl_passed" | "crossing";
  readonly trains: readonly string[];
  readonly message: string;
}

export type SubsectionState = "free" | "occupied" | "ambiguous" | "unknown";

/** A virtual sub-section of `section` takes a new state. */
export interface SubsectionChange {
  readonly time: Seconds;
  readonly section: Section;
  readonly subsection: Section;
  readonly state: SubsectionState;
}

/** One spell for which a road is closed, from the start of its warning. */
export interface Closure {
  readonly crossing: string;
  readonly closed: Seconds;
  /** Undefined if the run ended first. */
  readonly opened: Seconds | undefined;
  readonly trains: readonly string[];
}

export interface LogEvents {
  closure: [Closure];
  subsection: [SubsectionChange];
  occupancy: [Occupancy];
  sample: [Sample];
  incident: [Incident];
  /** The incidents `balise_read`. They are many, so they have a log of their own. */
  balise: [Incident];
  violation: [Violation];
}

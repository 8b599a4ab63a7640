// All that the on-board unit knows. The true position is no part of it.
import type { Level } from "../../infrastructure/levels.js";
import type { Metres, MetresPerSecond } from "../../kernel/units.js";
import type { IncidentKind, Mode } from "../../transmission/log-events.js";
import type { Caution, MovementAuthority } from "../../transmission/messages.js";
import type { PathTargets } from "./path-targets.js";
import type { PositionEstimate } from "./position.js";
import type { Restrictions } from "./restrictions.js";
import type { StopTargets } from "./stop-targets.js";

/** Something that happens to a train. It is told to the rest of the run when the clock gets there. */
export interface TrainIncident {
  readonly kind: IncidentKind;
  /** The balise group, marker, mode or cause concerned. */
  readonly subject: string;
}

export const NO_INCIDENTS: readonly TrainIncident[] = [];

/** A train's place in the MRSP, and how far its safe fronts can move before that changes. */
export interface MrspPlace {
  /** The step at the min safe front, and where that front leaves it. */
  readonly step: number;
  readonly stepEnds: Metres;
  /** V_MRSP: the lowest speed between the min and the max safe front (3.13.7.2). */
  readonly ceiling: MetresPerSecond;
  /** The last speed target that the max safe front has passed. */
  readonly lastRestriction: Metres;
  /** Where that front next changes the ceiling or the targets that matter. */
  readonly nextRestriction: Metres;
}

export interface OnboardState extends PositionEstimate {
  level: Level;
  mode: Mode;
  authority: MovementAuthority | undefined;
  /** The targets at the end of that authority; undefined where it runs out at an open end. */
  stop: StopTargets | undefined;
  /** The block whose overlap no longer counts, since the train has stood before it. */
  overlapGivenUp: number | undefined;
  caution: Caution | undefined;
  restrictions: Restrictions;

  /** The MRSP and its targets. */
  targets: PathTargets;
  mrsp: MrspPlace;
  /** V_MRSP, or the ceiling of the mode if that is lower. */
  ceiling: MetresPerSecond;
  /** The speed targets that can matter now: from the first up to, but not including, the second. */
  firstTarget: number;
  endTarget: number;
  /** What speed and distance monitoring has latched. Only monitoring.ts reads it. */
  latches: number;

  /** Linking: the balise group that is expected next, and how many before it were missed. */
  expectedGroup: number;
  missedInARow: number;
  /** Service brake commands that come from no speed limit (3.14.1.6, 3.14.1.7). */
  linkingBrake: boolean;
  radioBrake: boolean;

  /** What happened at the moment of this state. */
  incidents: readonly TrainIncident[];
}

export function tell(state: OnboardState, kind: IncidentKind, subject = ""): void {
  state.incidents = [...state.incidents, { kind, subject }];
}

export function changeMode(state: OnboardState, mode: Mode): void {
  if (mode === state.mode) return;
  state.mode = mode;
  tell(state, "mode", mode);
}

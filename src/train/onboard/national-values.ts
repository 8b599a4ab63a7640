// The national values that supervision uses.
import type { Steps } from "../../kernel/steps.js";
import type {
  Metres,
  MetresPerSecond,
  MetresPerSecondSquared,
  Seconds,
} from "../../kernel/units.js";
import type { LinkReaction } from "../../infrastructure/network.js";

/** Where other simulators depart from the standard, so that their results can be reproduced. */
export interface CurveConventions {
  /** The guidance curve of a speed target ends at the target, not at its P limit (3.13.8.5.2). */
  readonly guidanceToTarget: boolean;
  /** The least A_est2, which holds even for a train that is not accelerating (3.13.9.3.2.9). */
  readonly leastAcceleration: MetresPerSecondSquared;
}

export const STANDARD_CURVES: CurveConventions = { guidanceToTarget: false, leastAcceleration: 0 };

/** Those of SUBSET-026 A.3.2 that supervision uses. */
export interface NationalValues {
  /** Q_NVSBTSMPERM */
  readonly serviceBrakeForTargets: boolean;
  /** Q_NVEMRRLS: the emergency brake may be released before standstill. */
  readonly earlyEmergencyRelease: boolean;
  /** Q_NVGUIPERM */
  readonly guidanceCurve: boolean;
  /** Q_NVSBFBPERM */
  readonly serviceBrakeFeedback: boolean;
  /** Q_NVINHSMICPERM */
  readonly ignoreSpeedError: boolean;
  /** Q_NVLOCACC */
  readonly baliseAccuracy: Metres;
  /** M_NVEBCL: 0 for 50 %, n for 1 − 10⁻ⁿ. */
  readonly confidenceLevel: number;
  /** M_NVAVADH */
  readonly adhesionWeight: number;
  /** Kv_int by speed, Kr_int by train length, and Kt_int. */
  readonly kvFreight: Steps;
  readonly kvPassengerA: Steps;
  readonly kvPassengerB: Steps;
  readonly kr: Steps;
  readonly kt: number;
  /** A_NVP12 and A_NVP23 */
  readonly passengerALimit: MetresPerSecondSquared;
  readonly passengerBLimit: MetresPerSecondSquared;
  /** A_NVMAXREDADH1 to 3 */
  readonly reducedAdhesionCaps: readonly [number, number, number];
  /** V_NVONSIGHT */
  readonly onSightSpeed: MetresPerSecond;
  /** V_NVSTFF */
  readonly staffResponsibleSpeed: MetresPerSecond;
  /** T_NVCONTACT and M_NVCONTACT */
  readonly contactTime: Seconds;
  readonly contactReaction: LinkReaction;
  readonly conventions: CurveConventions;
}

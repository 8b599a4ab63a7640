// Where the on-board unit believes its train to be (SUBSET-026 3.6.4).
import type { Metres } from "../../kernel/units.js";

/** What the on-board unit assumes of its own accuracy. */
export interface Odometry {
  /** Q_LOCACC of the LRBG. */
  readonly baliseAccuracy: Metres;
  readonly fixedError: Metres;
  readonly errorRate: number;
}

export const PERFECT_ODOMETRY: Odometry = { baliseAccuracy: 0, fixedError: 0, errorRate: 0 };

/** One side of the position confidence interval (SUBSET-041 5.3.1.1). */
export function confidenceHalfWidth(odometry: Odometry, sinceLrbg: Metres): Metres {
  return odometry.baliseAccuracy + odometry.fixedError + odometry.errorRate * sinceLrbg;
}

export interface PositionEstimate {
  odometry: Odometry;
  /** The place of the last relevant balise group, as linking gave it. */
  lrbg: Metres;
  /** The estimated front, and how far the confidence interval reaches to each side of it. */
  estimated: Metres;
  confidence: Metres;
}

/** After measuring `measured` more. */
export function maxSafeFront(estimate: PositionEstimate, measured: Metres = 0): Metres {
  return estimate.estimated + estimate.confidence + measured * (1 + estimate.odometry.errorRate);
}

export function minSafeFront({ estimated, confidence }: PositionEstimate): Metres {
  return estimated - confidence;
}

/** The distance that will be measured until the max safe front is at `place`. */
export function untilMaxSafeAt(estimate: PositionEstimate, place: Metres): Metres {
  return (place - maxSafeFront(estimate)) / (1 + estimate.odometry.errorRate);
}

export function untilMinSafeAt(estimate: PositionEstimate, place: Metres): Metres {
  return (place - minSafeFront(estimate)) / (1 - estimate.odometry.errorRate);
}

/** Targets stay fixed on the track; the estimate jumps and the interval shrinks (3.6.4.3). */
export function relocate(
  estimate: PositionEstimate,
  odometry: Odometry,
  lrbg: Metres,
  estimated: Metres,
): void {
  estimate.odometry = odometry;
  estimate.lrbg = lrbg;
  estimate.estimated = estimated;
  estimate.confidence = confidenceHalfWidth(odometry, 0);
}

export function measure(estimate: PositionEstimate, measured: Metres): void {
  estimate.estimated += measured;
  estimate.confidence += estimate.odometry.errorRate * measured;
}

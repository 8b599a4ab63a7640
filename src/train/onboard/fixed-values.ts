// The fixed values of SUBSET-026 A.3.1, and the accuracy of speed measurement.
import { clamp, fromKmh, type MetresPerSecond, type Seconds } from "../../kernel/units.js";

export const T_WARNING: Seconds = 2;
export const T_DRIVER: Seconds = 4;

/** Assumed where the rotating mass is unknown: the least downhill, the most uphill. */
export const ROTATING_MASS = { min: 0.02, max: 0.15 } as const;

function margin(speed: MetresPerSecond, minKmh: number, maxKmh: number, topKmh: number): number {
  const share = clamp((speed * 3.6 - 110) / (topKmh - 110), 0, 1);
  return fromKmh(minKmh + (maxKmh - minKmh) * share);
}

// How far each ceiling limit lies above a permitted speed (3.13.9.2).
export const dvWarning = (speed: MetresPerSecond): MetresPerSecond => margin(speed, 4, 5, 140);
export const dvSbi = (speed: MetresPerSecond): MetresPerSecond => margin(speed, 5.5, 10, 210);
export const dvEbi = (speed: MetresPerSecond): MetresPerSecond => margin(speed, 7.5, 15, 210);

/** V_ura: `base`, and `slope` of the speed above `knee`. */
export interface UnderReading {
  readonly base: MetresPerSecond;
  readonly knee: MetresPerSecond;
  readonly slope: number;
}

/** 2 km/h up to 30 km/h, rising to 12 km/h at 500 km/h (SUBSET-041 5.3.1.2). */
export const WORST_UNDER_READING: UnderReading = {
  base: fromKmh(2),
  knee: fromKmh(30),
  slope: 10 / 470,
};

export function fixedUnderReading(base: MetresPerSecond): UnderReading {
  return { base, knee: WORST_UNDER_READING.knee, slope: 0 };
}

export function underReadingAt(law: UnderReading, speed: MetresPerSecond): MetresPerSecond {
  return speed > law.knee ? law.base + law.slope * (speed - law.knee) : law.base;
}

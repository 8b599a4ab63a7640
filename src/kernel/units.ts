// Units and tolerances. Everything inside is SI, and the aliases say which quantity a number is.
export type Metres = number;
export type Seconds = number;
export type MetresPerSecond = number;
export type MetresPerSecondSquared = number;
export type Kilograms = number;
export type Newtons = number;
export type Permille = number;

/** Two places closer than this are the same place. It absorbs rounding in solved moments. */
export const SAME_PLACE: Metres = 1e-6;

/** Two speeds closer than this are the same speed. */
export const SAME_SPEED: MetresPerSecond = 1e-7;

/** A body has passed a point once it is this far beyond it, so stopping on a point is no passing. */
export const JUST_BEYOND: Metres = 1e-3;

export function fromKmh(kmh: number): MetresPerSecond {
  return kmh / 3.6;
}

export function toKmh(speed: MetresPerSecond): number {
  return speed * 3.6;
}

/** Rounds for output, to a millimetre or a millisecond unless told otherwise. Never gives −0. */
export function rounded(value: number, decimals = 3): number {
  const scale = 10 ** decimals;
  return Math.round(value * scale) / scale + 0;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** A moment as HH:MM:SS. Like a scenario's moments it may pass 24:00. */
export function clock(moment: Seconds): string {
  const whole = Math.round(Math.abs(moment));
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  const sign = moment < 0 && whole > 0 ? "−" : "";
  return sign + parts.map((part) => String(part).padStart(2, "0")).join(":");
}

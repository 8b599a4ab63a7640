// What the driver does next, and until when.
import type { Metres, MetresPerSecond, MetresPerSecondSquared } from "../../kernel/units.js";
import type { StopTargets } from "../onboard/stop-targets.js";

/** To "ease" is to slow down gently, as the strategy advises, and for no target. */
export type Action = "power" | "coast" | "hold" | "ease" | "brake";

/** A train that slows down by choice may be nearest to a limit anywhere on its piece, not only at the end. */
export function isSlowing(
  { acceleration }: { readonly acceleration: number },
  action: Action,
): boolean {
  return acceleration < 0 && (action === "ease" || action === "coast");
}

export class Decision {
  action: Action = "hold";
  /** When braking, how hard. */
  deceleration: MetresPerSecondSquared = 0;
  /** Under part power, or when easing: how fast the speed is to change. */
  rate: MetresPerSecondSquared = Infinity;
  /** Unless holding, the speed at which to think again. */
  untilSpeed: MetresPerSecond = 0;
  /** When holding, for how far. */
  room: Metres = Infinity;
  /** The driver passes the next balise group no faster than this. */
  groupSpeed: MetresPerSecond = Infinity;
  /** The same, for the end of authority alone. */
  groupSpeedForStop: MetresPerSecond = Infinity;
  /** When following a braking curve: down to which speed, and the room that is left at `untilSpeed`. */
  floor: MetresPerSecond = 0;
  roomAtAim: Metres = Infinity;
  /** Where the driver or the on-board unit next has something new to consider. */
  holdsTo: Metres = 0;

  constructor(readonly stop: StopTargets | undefined) {}
}

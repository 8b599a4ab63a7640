// Which places of `stops --all` have a row of their own in a ranking.
import type { NamedPlace } from "./about.js";

/** A marker whose train waits at a booked stop would repeat the row of that stop. */
export function standsForItself({ kind, booked_stop }: NamedPlace): boolean {
  return kind !== "marker" || booked_stop === null;
}

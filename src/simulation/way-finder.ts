// What a run may ask about other ways for its trains. The answers rest on the places that the scenario
// lists for a train, and on nothing that has happened in the run.
import type { Bypass } from "../infrastructure/bypasses.js";
import type { ByTrack } from "../infrastructure/levels.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { ServicePattern } from "../train/service-pattern.js";

export interface WayFinder {
  /** The ways that keep clear of a bypass and are the same elsewhere, the quickest first. */
  waysRound(way: ServicePattern, bypass: Bypass): Iterable<ServicePattern>;
  /**
   * The way most like `wanted` that is `present` up to `fixedTo`, and keeps off what is `closed` where it
   * can. With a `fixedTo` of −Infinity it may start at another platform.
   */
  openWay(
    present: ServicePattern,
    fixedTo: Metres,
    wanted: ServicePattern,
    closed: readonly ByTrack<unknown>[],
  ): ServicePattern | undefined;
  /** Its running time, with more for the wrong line and for reversed switches. */
  costOf(way: ServicePattern): Seconds;
}

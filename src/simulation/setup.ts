// All that one run needs. Nothing in it changes while it runs.
import type { Spell } from "../transmission/radio.js";
import type { DispatchingRules } from "../traffic/dispatcher.js";
import type { Disruption } from "../traffic/disruption.js";
import type { Service } from "../train/service.js";
import type { Network } from "../infrastructure/sections.js";
import type { SpacingRules } from "../trackside/rbc/free-authority.js";
import type { AlarmRules } from "../trackside/lineside/overrun-alarm.js";
import type { SystemTimes } from "../trackside/times.js";
import type { WayFinder } from "./way-finder.js";

export interface Outage extends Spell {
  readonly name: string;
  /** Trains, or entries of the timetable; undefined for all. */
  readonly trains: ReadonlySet<string> | undefined;
}

export function affects({ trains }: Outage, { bookings }: Service): boolean {
  return !trains || bookings.some(({ name, entry }) => trains.has(name) || trains.has(entry));
}

/** A service counts once for each train that its vehicles form. */
export function trainCount(services: Iterable<Service>): number {
  let count = 0;
  for (const { bookings } of services) count += bookings.length;
  return count;
}

/** A time in which trains cannot confirm that they are complete. */
export interface IntegrityLoss extends Outage {
  readonly reported: "lost" | "unconfirmed";
}

export interface RadioFaults {
  /** The chance that a message is lost. */
  readonly loss: number;
  readonly outages: readonly Outage[];
}

export interface Setup extends SpacingRules {
  readonly network: Network;
  readonly services: readonly Service[];
  readonly times: SystemTimes;
  readonly dispatching: DispatchingRules;
  readonly ways: WayFinder;
  readonly alarm: AlarmRules;
  readonly radioFaults: RadioFaults;
  readonly integrityLosses: readonly IntegrityLoss[];
  readonly disruptions: readonly Disruption[];
  readonly seed: number;
}

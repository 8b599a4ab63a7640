// How a train is driven, from the scenario's `driver` and the entry's own.
import { fromKmh } from "../../kernel/units.js";
import { fixed } from "../../statistics/distribution.js";
import type { Strategy } from "../../timetable/booking.js";
import type { OperatingRules } from "../../train/service-pattern.js";
import type { DriverSpec } from "../schema/driver.js";
import type { TrainSpec } from "../schema/train.js";
import { distributionOf } from "./distributions.js";

export type DriverRules = Pick<OperatingRules, "style" | "driverScatter" | "tripRecovery">;

/** ATO's stops scatter normally, with its tolerance at this many standard deviations. */
const TOLERANCE_SIGMAS = 3;

/** The keys that belong to a train's booking, and not to the rules under which it runs. */
const BOOKED: readonly string[] = ["strategy", "change_ends_s", "start_of_mission_s"];

/** The very object `common`, unless the train is driven under other rules. */
export function driverOf(common: DriverSpec, { driver }: TrainSpec): DriverSpec {
  if (!driver) return common;
  const changes = Object.entries(driver).filter(
    ([key, value]: [string, unknown]) =>
      value !== undefined &&
      !BOOKED.includes(key) &&
      JSON.stringify(value) !== JSON.stringify(common[key as keyof DriverSpec]),
  );
  return changes.length > 0 ? { ...common, ...Object.fromEntries(changes) } : common;
}

export function hasSupplement(train: TrainSpec): boolean {
  return (train.supplement_pct ?? train.supplement_min_per_100km) !== undefined;
}

/** Whether a train has a booked running time, and not only times before which it may not leave. */
export function isTimed(train: TrainSpec): boolean {
  return (
    hasSupplement(train) || train.path.some(({ arrive, pass }) => (arrive ?? pass) !== undefined)
  );
}

export function strategyOf(common: DriverSpec, train: TrainSpec): Strategy {
  return train.driver?.strategy ?? common.strategy ?? (isTimed(train) ? "timetable" : "fastest");
}

/** Without a signalling system the driver is ideal. */
export function compileDriver(driver: DriverSpec, supervised: boolean): DriverRules {
  const ato = supervised && driver.style === "ato";
  const human = supervised && !ato;
  const tolerance = ato ? driver.ato_tolerance_m : Infinity;
  return {
    style: {
      attentive: !supervised || driver.style !== "inattentive",
      creep: supervised ? fromKmh(driver.creep_kmh) : 0,
      // ATO keeps its whole tolerance before the end of authority.
      stopShort: supervised ? Math.max(driver.stop_short_m, ato ? tolerance : 0) : 0,
      follows: human ? driver.follows : "permitted",
      reaction: 0,
      performance: 1,
      atoMargin: ato ? driver.ato_margin_s : undefined,
    },
    driverScatter: {
      reaction: human ? distributionOf(driver.reaction_s) : fixed(0),
      aim: ato ? tolerance / TOLERANCE_SIGMAS : human ? driver.aim_sd_m : 0,
      tolerance,
      performance: distributionOf(driver.performance_pct),
    },
    tripRecovery: driver.trip_recovery_s,
  };
}

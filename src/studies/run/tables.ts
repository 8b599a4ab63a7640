// What `run` prints, and what it writes as CSV.
import type { Question } from "../command.js";
import { tableWithMoments } from "../tables/moments.js";
import { counted, paragraph, tableOf, type Printout } from "../tables/table.js";
import type { RunResult } from "./run.js";
import type { Setup } from "../../simulation/setup.js";

const PRINTED_COLUMNS = [
  "id",
  "depart_s",
  "arrive_s",
  "running_s",
  "delay_s",
  "hindrances",
  "interventions",
  "trips",
] as const;
export const TRAIN_COLUMNS = [
  ...PRINTED_COLUMNS,
  "category",
  "late_s",
  "primary_s",
  "knock_on_s",
  "made_up_s",
  "energy_kwh",
  "braking_kwh",
  "supply_kwh",
] as const;
export const TIMING_COLUMNS = [
  "train",
  "place",
  "event",
  "booked_s",
  "actual_s",
  "late_s",
] as const;
export const DELAY_COLUMNS = [
  "train",
  "from_s",
  "to_s",
  "track",
  "at_m",
  "lost_s",
  "cause",
  "by",
  "place",
  "first_cause",
  "first_train",
] as const;
const GROUP_COLUMNS = ["trains", "punctual_pct", "late_s", "primary_s", "knock_on_s"] as const;
export const CATEGORY_COLUMNS = ["category", ...GROUP_COLUMNS, "energy_kwh"] as const;
export const STATION_COLUMNS = ["station", ...GROUP_COLUMNS] as const;
export const OCCUPANCY_COLUMNS = [
  "train",
  "section",
  "track",
  "from_m",
  "to_m",
  "needed_s",
  "locked_s",
  "entered_s",
  "cleared_s",
  "released_s",
] as const;
export const TRAJECTORY_COLUMNS = [
  "train",
  "time_s",
  "track",
  "at_m",
  "distance_m",
  "speed_kmh",
  "permitted_kmh",
  "estimated_m",
  "doubt_m",
  "status",
  "acceleration",
  "force_kn",
  "mode",
] as const;
export const SUBSECTION_COLUMNS = ["time_s", "section", "subsection", "state"] as const;
export const CLOSURE_COLUMNS = [
  "crossing",
  "closed_s",
  "opened_s",
  "duration_s",
  "trains",
] as const;

/** Whether any train has a booked time after its first. Without one, lateness is only delay. */
export function hasBookedTimes({ services }: Setup): boolean {
  return services.some(({ bookings }) => bookings.some(({ timings }) => timings.length > 1));
}

export function printout(
  result: RunResult,
  { scenario, title }: Omit<Question<unknown>, "settings">,
): Printout {
  const { status, trains, train_km, simulated_s, violations } = result;
  const timed = hasBookedTimes(scenario.setup);
  const columns = timed ? ([...PRINTED_COLUMNS, "late_s"] as const) : PRINTED_COLUMNS;
  return [
    `${title}: ${status}, ${counted(violations, "violation")}, ${train_km.toFixed(1)} train-km in ${simulated_s.toFixed(0)} s`,
    "",
    tableWithMoments(scenario, columns, ["depart_s", "arrive_s"], trains, "train"),
    ...paragraph(
      timed && result.categories.length > 0
        ? [tableOf(CATEGORY_COLUMNS, result.categories, "group")]
        : [],
    ),
  ];
}

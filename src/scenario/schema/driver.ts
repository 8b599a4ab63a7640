// The schema of how trains are driven: for all of them, and for one entry of the timetable.
import * as z from "zod";
import { LEAST_PERFORMANCE_PCT } from "../../train/driving/style.js";
import { drawn, type DrawnSpec } from "./drawn.js";
import { between, mapping, section } from "./values.js";

/** A share that is drawn only for some trains would leave the others with no traction at all. */
function isPerformance(spec: DrawnSpec): boolean {
  if (typeof spec === "number") return spec >= LEAST_PERFORMANCE_PCT;
  return spec.share_pct === 100 && ("mean" in spec ? spec.mean : spec.min) >= LEAST_PERFORMANCE_PCT;
}

const keys = {
  style: z.enum(["attentive", "inattentive", "ato"]),
  strategy: z.enum(["fastest", "timetable", "eco"]),
  performance_pct: drawn(100).refine(
    isPerformance,
    `must be at least ${LEAST_PERFORMANCE_PCT}, and has no share_pct`,
  ),
  follows: z.enum(["permitted", "indication"]),
  creep_kmh: between(0.1, 40),
  stop_short_m: between(0, 1000),
  trip_recovery_s: between(1, 86_400),
  reaction_s: drawn(60),
  aim_sd_m: between(0, 100),
  ato_margin_s: between(0.25, 30),
  ato_tolerance_m: between(0, 100),
  change_ends_s: between(0, 86_400),
  start_of_mission_s: between(0, 86_400),
};

export const driverSchema = section({
  style: keys.style.default("attentive"),
  strategy: keys.strategy.optional(),
  performance_pct: keys.performance_pct.default(100),
  follows: keys.follows.default("permitted"),
  creep_kmh: keys.creep_kmh.default(5),
  stop_short_m: keys.stop_short_m.default(10),
  trip_recovery_s: keys.trip_recovery_s.default(60),
  reaction_s: keys.reaction_s.default(0),
  aim_sd_m: keys.aim_sd_m.default(0),
  ato_margin_s: keys.ato_margin_s.default(1),
  ato_tolerance_m: keys.ato_tolerance_m.default(0.5),
  change_ends_s: keys.change_ends_s.default(180),
  start_of_mission_s: keys.start_of_mission_s.default(60),
});

/** The keys that one entry sets otherwise. */
export const ownDriverSchema = mapping(keys).partial();

export type DriverSpec = z.output<typeof driverSchema>;

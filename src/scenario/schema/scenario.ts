// The schema of a whole scenario.
import * as z from "zod";
import { compareSchema } from "./compare.js";
import { disruptionSchema } from "./disruption.js";
import { drawn } from "./drawn.js";
import { driverSchema } from "./driver.js";
import { intervalsSchema } from "./intervals.js";
import { networkSchema } from "./network.js";
import { signallingSchema } from "./signalling.js";
import { stockSchema } from "./stock.js";
import { trainSchema } from "./train.js";
import { between, chainage, collection, id, mapping, section } from "./values.js";

export const SCENARIO_FORMAT = "etcsim/1";

export const orderSchema = mapping({ track: id, at_m: chainage, trains: z.array(id).min(2) });

export const scenarioSchema = mapping({
  format: z.literal(SCENARIO_FORMAT).default(SCENARIO_FORMAT),
  name: id.default(""),
  description: z.string().optional(),
  network: networkSchema,
  stock: collection(stockSchema),
  trains: collection(trainSchema),
  signalling: signallingSchema,
  dispatching: section({
    ways: z.enum(["chosen", "shortest", "live"]).default("chosen"),
    look_ahead_s: between(0, 3600).default(240),
    orders: collection(orderSchema),
  }),
  disruptions: collection(disruptionSchema),
  odometry: section({
    fixed_m: between(0, 1000).default(5),
    proportional_pct: between(0, 50).default(5),
    error: z.enum(["gaussian", "none", "worst", "worst_over"]).default("gaussian"),
    sigmas: between(0.1, 100).default(3),
    miss_pct: between(0, 100).default(0),
    speed_error_pct: between(0, 200).default(0),
    slip_pct: drawn(50).default(0),
    slide_pct: drawn(50).default(0),
    beyond_bound: z.boolean().default(false),
  }),
  driver: driverSchema,
  adhesion: section({
    wet_pct: between(0, 100).default(0),
    wet_factor: between(0.05, 1).optional(),
    wet_scatter_pct: between(0, 50).default(0),
  }),
  intervals: intervalsSchema,
  compare: compareSchema,
  simulation: section({
    step_s: between(0.001, 10).default(1),
    seed: z.number().int().default(1),
  }),
});

/** A scenario as written, with every default filled in. */
export type ScenarioSpec = z.output<typeof scenarioSchema>;

// The schema of one entry of the timetable.
import * as z from "zod";
import { drawn } from "./drawn.js";
import { ownDriverSchema } from "./driver.js";
import {
  between,
  chainage,
  collection,
  duration,
  id,
  LARGEST_COUNT,
  mapping,
  moment,
} from "./values.js";

const count = between(1, LARGEST_COUNT).int();

export const placeSchema = mapping({
  track: id.optional(),
  at_m: chainage.optional(),
  station: id.optional(),
  platform: id.optional(),
  stop_s: duration.optional(),
  extra_dwell_s: drawn(86_400).optional(),
  arrive: moment.optional(),
  pass: moment.optional(),
  depart: moment.optional(),
  exit: z.enum(["closed", "open", "held"]).default("closed"),
  reverse: z.boolean().default(false),
  on_sight: z.boolean().default(false),
});

const formation = mapping({ train: id, turn_s: duration.optional(), from: count.optional() });

const connection = mapping({
  station: id,
  train: id,
  transfer_s: duration.default(0),
  wait_s: duration.default(300),
  both_ways: z.boolean().default(false),
});

/** The keys in which one train of a `repeat` may differ from the others. */
const changeable = {
  stock: id,
  category: id,
  depart: moment,
  entry_delay_s: drawn(86_400),
  speed_kmh: between(0, 600),
  priority: between(-1000, 1000),
  supplement_pct: between(0, 1000),
  supplement_min_per_100km: between(0, 1000),
  driver: ownDriverSchema,
  path: z.array(placeSchema).min(2),
  formed_by: formation.nullable(),
  connections: z.array(connection),
};

const change = mapping(changeable).partial();

export const trainSchema = mapping({
  ...change.shape,
  stock: changeable.stock,
  depart: changeable.depart.default(0),
  speed_kmh: changeable.speed_kmh.default(0),
  supervised: z.boolean().default(true),
  position_known: z.boolean().default(true),
  placed: z.boolean().default(false),
  priority: changeable.priority.default(0),
  path: changeable.path,
  repeat: mapping({ every_s: duration, count, changes: collection(change) }).optional(),
});

export type TrainSpec = z.output<typeof trainSchema>;
export type ChangeSpec = z.output<typeof change>;
export type PlaceSpec = z.output<typeof placeSchema>;

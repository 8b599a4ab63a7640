// The schema of `network`: tracks with their equipment, junctions and stations.
import * as z from "zod";
import { SMALLEST_RADIUS } from "../../infrastructure/track-resistance.js";
import { levelCrossing } from "./level-crossing.js";
import {
  between,
  chainage,
  collection,
  distance,
  id,
  mapping,
  profile,
  speedLimit,
} from "./values.js";

const placement = { at_m: chainage.optional(), every_m: between(1, 1e8).optional() };

export const reaction = z.enum(["none", "service_brake", "trip"]);

export const gradient = profile(between(-250, 250), 0);

export const distant = z.union([distance, z.literal("previous")]);

export const infillKeys = {
  balises_m: z.array(between(1, 1e6)).max(100).default([]),
  loop_m: distance.default(0),
  radio_m: distance.default(0),
};

const marker = mapping({
  ...placement,
  kind: z.enum(["stop", "location"]).default("stop"),
  facing: z.enum(["forward", "backward", "both"]).default("forward"),
  danger_point_m: distance.default(0),
  overlap_m: distance.default(0),
  release_speed_kmh: z.union([between(0, 600), z.literal("computed")]).default(0),
  detector: z.boolean().default(true),
  distant_m: distant.optional(),
  infill: mapping(infillKeys).optional(),
});

/** The greatest Q_LOCACC (SUBSET-026 7.5.1.115). */
export const WORST_ACCURACY = 63;

const balise = mapping({
  ...placement,
  link_reaction: reaction.default("none"),
  faulty: z.boolean().default(false),
  accuracy_m: between(0, WORST_ACCURACY).optional(),
  offset_m: between(-WORST_ACCURACY, WORST_ACCURACY).optional(),
});

const radius = z
  .number()
  .min(-1e8)
  .max(1e8)
  .refine(
    (r) => r === 0 || Math.abs(r) >= SMALLEST_RADIUS,
    `a radius is 0 for straight track, or at least ${SMALLEST_RADIUS} m`,
  );

const direction = z.enum(["forward", "backward"]);

const speeds = {
  speed_kmh: profile(speedLimit),
  speed_backward_kmh: profile(speedLimit).optional(),
};

/** Text, since a map has many points, and YAML takes far longer over lists of numbers. */
function line(greatest: readonly [x: number, y: number], expected: string): z.ZodString {
  const isPoint = (point: string): boolean => {
    const parts = point.split(",");
    return (
      parts.length === 2 &&
      parts.every((part, i) => part !== "" && Math.abs(Number(part)) <= greatest[i])
    );
  };
  return z.string().refine((text) => {
    const points = text.trim().split(/\s+/);
    return points.length > 1 && points.every(isPoint);
  }, `expected two or more points, as ${expected}`);
}

const track = mapping({
  from_m: chainage.default(0),
  to_m: chainage,
  ...speeds,
  speed_profiles: collection(mapping(speeds)),
  preferred_direction: direction.optional(),
  one_way: direction.optional(),
  gradient_permille: gradient.default(0),
  curve_radius_m: profile(radius, 0).default(0),
  resistance_permille: profile(between(0, 100), 0).default(0),
  tunnels: collection(
    mapping({ from_m: chainage, to_m: chainage, resistance_permille: between(0, 100).optional() }),
  ),
  markers: collection(marker),
  balises: collection(balise),
  detectors: collection(mapping(placement)),
  crossings: collection(levelCrossing),
  lon_lat: line([180, 90], '"16.89,48.75 16.88,48.76"').optional(),
  xy: line([1e9, 1e9], '"0,0 1200,35.5"').optional(),
  plan: mapping({
    row: between(-1000, 1000).optional(),
    from_km: between(-1e6, 1e6).optional(),
    to_km: between(-1e6, 1e6).optional(),
  }).optional(),
});

const end = z.string();
const joint = z.tuple([end, end]);

export const networkSchema = mapping({
  tracks: collection(track),
  switches: collection(
    mapping({
      toe: end,
      normal: end,
      reverse: end,
      normal_speed_kmh: speedLimit.optional(),
      reverse_speed_kmh: speedLimit.optional(),
      locking_grade: between(1, 4).int().optional(),
    }),
  ),
  diamonds: collection(mapping({ first: joint, second: joint })),
  joints: z.array(joint).default([]),
  turnout_penalty_m: distance.default(0),
  buffer_stops: z.array(end).default([]),
  stations: collection(
    mapping({
      platforms: collection(mapping({ track: id, from_m: chainage, to_m: chainage })),
    }),
  ),
});

export type NetworkSpec = z.output<typeof networkSchema>;
export type TrackSpec = z.output<typeof track>;
export type MarkerSpec = z.output<typeof marker>;

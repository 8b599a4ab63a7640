// The schema of one of the `disruptions`.
import * as z from "zod";
import { drawn, drawnMoment } from "./drawn.js";
import { chainage, duration, id, LATEST_S, mapping, moment, speedLimit } from "./values.js";

const when = {
  from: drawnMoment.optional(),
  to: moment.optional(),
  duration_s: drawn(LATEST_S).optional(),
};

/** Whole tracks, or a part of one. */
export const where = {
  tracks: z.array(id).min(1),
  from_m: chainage.optional(),
  to_m: chainage.optional(),
};

export const disruptionSchema = z.discriminatedUnion("kind", [
  mapping({ kind: z.literal("speed_restriction"), ...where, speed_kmh: speedLimit, ...when }),
  mapping({ kind: z.literal("closure"), ...where, ...when }),
  mapping({
    kind: z.literal("detection_failure"),
    track: id,
    at_m: chainage,
    mode: z.enum(["on_sight", "staff_responsible"]).default("on_sight"),
    wait_s: duration.optional(),
    ...when,
  }),
  mapping({
    kind: z.literal("switch_failure"),
    switch: id,
    detected: z.boolean().default(true),
    ...when,
  }),
  mapping({ kind: z.literal("radio_hole"), ...where, wait_s: duration.optional(), ...when }),
  mapping({ kind: z.literal("breakdown"), train: id, ...when }),
]);

export type DisruptionSpec = z.output<typeof disruptionSchema>;

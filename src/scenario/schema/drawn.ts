// The schema of a time that may be drawn at random.
import * as z from "zod";
import { between, LATEST_S, mapping, moment, upTo } from "./values.js";

const share = { share_pct: between(0, 100).default(100) };

function drawnFrom<Given>(
  time: z.ZodType<number, Given>,
  longest: number,
): z.ZodType<DrawnSpec, Drawn<Given>> {
  const span = between(0, longest);
  const kinds = z.discriminatedUnion("distribution", [
    mapping({ distribution: z.literal("uniform"), min: time, max: time, ...share }).refine(
      ({ min, max }) => min <= max,
      "min exceeds max",
    ),
    mapping({
      distribution: z.literal("triangular"),
      min: time,
      mode: time,
      max: time,
      ...share,
    }).refine(({ min, mode, max }) => min <= mode && mode <= max, "needs min ≤ mode ≤ max"),
    mapping({
      distribution: z.literal("exponential"),
      min: time.default(0),
      mean: time,
      ...share,
    }).refine(({ min, mean }) => min <= mean, "min exceeds mean"),
    mapping({ distribution: z.literal("lognormal"), mean: upTo(longest), sd: span, ...share }),
    mapping({ distribution: z.literal("normal"), mean: time, sd: span, ...share }),
  ]);
  return z.union([time, kinds]);
}

/** A time of at most `longest` seconds: one number, or a distribution to draw it from. */
export function drawn(longest: number): z.ZodType<DrawnSpec, Drawn<number>> {
  return drawnFrom(between(0, longest), longest);
}

/** The same for a time of day. */
export const drawnMoment = drawnFrom(moment, LATEST_S);

/** As it is written. */
export type Drawn<Time> =
  | Time
  | ({ share_pct?: number } & (
      | { distribution: "uniform"; min: Time; max: Time }
      | { distribution: "triangular"; min: Time; mode: Time; max: Time }
      | { distribution: "exponential"; min?: Time; mean: Time }
      | { distribution: "lognormal"; mean: number; sd: number }
      | { distribution: "normal"; mean: Time; sd: number }
    ));

export type DrawnSpec =
  | number
  | ({ share_pct: number } & (
      | { distribution: "uniform"; min: number; max: number }
      | { distribution: "triangular"; min: number; mode: number; max: number }
      | { distribution: "exponential"; min: number; mean: number }
      | { distribution: "lognormal" | "normal"; mean: number; sd: number }
    ));

// An option that takes a moment, such as an end of a window of time.
import * as z from "zod";
import type { Seconds } from "../../kernel/units.js";
import { moment } from "../../scenario/schema/values.js";

/** An end of the window in seconds. Undefined if it is not given, or is no moment. */
export function secondsOf(given: number | string | undefined): Seconds | undefined {
  return moment.safeParse(/^\s*[\d.]+\s*$/.test(String(given)) ? Number(given) : given).data;
}

export const windowEnd = z
  .union([z.string(), z.number()])
  .refine((given) => secondsOf(given) !== undefined)
  .optional();

export const TAKES_A_MOMENT = "takes seconds, or a time as HH:MM or HH:MM:SS";

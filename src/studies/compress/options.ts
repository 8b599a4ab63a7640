// The options of `compress`.
import * as z from "zod";
import { headwayOptions, type HeadwayOptions } from "../headway/options.js";
import { TAKES_A_MOMENT, windowEnd } from "../options/moment.js";
import { option, optionsOf, type Options, type Settings } from "../options/option.js";

export const DEFAULT_LINE_TYPE = "mixed";
export const DEFAULT_PERIOD = "peak";

export const compressOptions = optionsOf({
  ...headwayOptions.shape,
  /** Trains count if they depart from this moment on: seconds, or a time such as `"06:00"`. */
  from: option(windowEnd, {
    help: "The start of the window, as 06:00 or seconds",
    rule: `from ${TAKES_A_MOMENT}`,
  }),
  /** Trains count if they depart before this moment; by default the timetable's end. */
  to: option(windowEnd, { help: "The end of the window", rule: `to ${TAKES_A_MOMENT}` }),
  /** With `period`, it sets the limit of occupancy by UIC Code 406; by default `"mixed"`. */
  lineType: option(z.enum(["mixed", "suburban", "high-speed"]).default(DEFAULT_LINE_TYPE), {
    help: "Sets the limit of occupancy",
  }),
  /** With `lineType`, it sets the limit of occupancy; by default `"peak"`. */
  period: option(z.enum(["peak", "daily"]).default(DEFAULT_PERIOD), {
    help: "Sets the limit of occupancy",
  }),
  /** A limit of occupancy of your own, in per cent. */
  limitPct: option(z.number().positive().max(100).optional(), {
    help: "A limit of occupancy of your own",
    rule: "a limit of occupancy is above 0 and at most 100 %",
  }),
});

export type CompressOptions = Options<typeof compressOptions, HeadwayOptions>;
export type CompressSettings = Settings<typeof compressOptions>;

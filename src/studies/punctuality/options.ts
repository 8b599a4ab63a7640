// The options of `punctuality`.
import * as z from "zod";
import { BLOCK_RULE, blockLength, markerOptions } from "../capacity/options.js";
import { faultOf } from "../options/check.js";
import { scenarioOptions, type ScenarioOptions } from "../options/common.js";
import { list } from "../options/kinds.js";
import { option, optionsOf, type Options, type Settings } from "../options/option.js";
import { punctualS } from "../run/options.js";
import { spreadOptions } from "../sweep/options.js";

export const DEFAULT_RUNS = 100;

export const punctualityOptions = optionsOf({
  ...scenarioOptions.shape,
  /** How often the timetable is run, each time with other draws; by default 100. */
  runs: option(z.int().min(1).default(DEFAULT_RUNS), {
    help: "How often the timetable is run",
    expected: "a whole number of at least 1",
  }),
  /** The longest block of each variant, in metres. With any, moving block is run too. */
  blockM: option(list(blockLength), {
    help: "The longest block of each variant; moving block is run beside them",
    rule: BLOCK_RULE,
  }),
  /** What frees the track behind an extra marker: a detector (the default) or position reports. */
  detection: markerOptions.shape.detection,
  /** Only these tracks get extra markers. */
  tracks: markerOptions.shape.tracks,
  /** The greatest lateness of a punctual train, in seconds; by default 300. */
  punctualS,
  /** Also runs denser timetables, to find how much more traffic fits at the baseline's knock-on delay. */
  holdQuality: option(z.boolean().optional(), {
    help: "Find how much more traffic fits at the same knock-on delay",
  }),
  /** Threads; by default one for each core. With 1, the calling thread does the work. */
  workers: spreadOptions.workers,
  redis: spreadOptions.redis,
  shard: spreadOptions.shard,
}).refine(
  ({ shard, out }) => shard === undefined || out !== undefined,
  faultOf("shard", "needs --out"),
);

export type PunctualityOptions = Options<typeof punctualityOptions, ScenarioOptions>;
export type PunctualitySettings = Settings<typeof punctualityOptions>;

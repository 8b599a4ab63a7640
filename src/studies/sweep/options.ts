// The options of `sweep`, and of `merge` and `worker`, which do parts of one.
import * as z from "zod";
import { approachCurve } from "../headway/options.js";
import { faultOf } from "../options/check.js";
import { json, scenarioOptions, target, type ScenarioOptions } from "../options/common.js";
import { callback, mapping } from "../options/kinds.js";
import {
  commandOption,
  option,
  optionsOf,
  type Options,
  type Settings,
} from "../options/option.js";
import type { Shard } from "./layout.js";
import type { SweepRow } from "./tables.js";
import { PUNCTUAL_S } from "../run/punctual.js";

export const DEFAULT_REPLICATIONS = 1;
export const DEFAULT_STUDY = "run";

const out = commandOption(target, { help: "The folder for its files" });

const workers = option(z.number().optional(), {
  help: "How many threads; by default one for each core",
});

const shard = z
  .string()
  .regex(/^\d{1,6}\/\d{1,6}$/)
  .transform((text): Shard => {
    const [number, of] = text.split("/").map(Number);
    return { number, of };
  })
  .refine(({ number, of }) => number >= 1 && number <= of);

/** Where the runs are made. */
export const spreadOptions = {
  workers,
  redis: commandOption(z.string().optional(), {
    help: "URL: leave the runs to etcsim worker",
    conflicts: "workers",
  }),
  shard: commandOption(shard.optional(), {
    help: "I/N: make one of N parts, for etcsim merge",
    rule: "--shard takes I/N, with I from 1 to N",
  }),
};

/** For `refine`: the option `name` is only given together with this study. */
function onlyFor(
  study: string,
  name: string,
): [(given: Readonly<Record<string, unknown>>) => boolean, z.core.$ZodCustomParams] {
  return [
    (given) => given[name] === undefined || given.study === study,
    faultOf(name, `needs --study ${study}`),
  ];
}

export const sweepOptions = optionsOf({
  ...scenarioOptions.shape,
  out,
  /** The values of each dotted key. Every combination is a variant. */
  vary: mapping<readonly unknown[]>("KEY=a,b,c: the values of a key; may be repeated"),
  /** Replications of each variant; by default 1. */
  runs: option(z.int().min(1).default(DEFAULT_REPLICATIONS), {
    help: "Replications of each variant",
    expected: "a whole number of at least 1",
  }),
  /** What is done with each variant; by default `"run"`. */
  study: option(z.enum(["run", "headway", "stops"]).default(DEFAULT_STUDY), {
    help: "What is done with each variant",
    expected: "run, headway or stops",
  }),
  /** For `run`: the greatest lateness of a punctual train, in seconds; by default 300. */
  punctualS: option(z.number().min(0).optional(), {
    help: `For run: the greatest lateness of a punctual train; by default ${PUNCTUAL_S}`,
    expected: "0 or more",
  }),
  /** For `headway`: the supervision limit that an unhindered train does not meet. */
  curve: option(approachCurve.optional(), {
    help: "For headway: the limit that an unhindered train does not meet",
    expected: "indication or permitted",
  }),
  /** For `stops`: the marker, as `track.marker`. */
  at: option(z.string().optional(), {
    help: "For stops: the marker, as TRACK.MARKER",
    expected: "TRACK.MARKER",
  }),
  /** Threads; by default one for each core. With 1, the calling thread does the work. */
  workers,
  redis: spreadOptions.redis,
  shard: spreadOptions.shard,
  /** Called with each row of `results.csv`, in order. */
  onResult: callback<SweepRow>(),
  /** For `run`: called with each row of `by-train.csv`, `by-category.csv` and `by-station.csv`. */
  onGroup: callback<SweepRow>(),
})
  .refine(...onlyFor("run", "punctualS"))
  .refine(...onlyFor("headway", "curve"))
  .refine(...onlyFor("stops", "at"));

export type SweepOptions = Options<typeof sweepOptions, ScenarioOptions>;
export type SweepSettings = Omit<Settings<typeof sweepOptions>, "vary">;

export const mergeOptions = optionsOf({
  folders: commandOption(z.array(z.string()), { help: "The --out of each shard" }),
  json,
  out,
});

export const workerOptions = optionsOf({
  json,
  redis: commandOption(z.string(), { help: "The URL of the Redis server" }),
  workers,
});

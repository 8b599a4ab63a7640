// The options of `stops`, and those that `remedies` shares with it.
import * as z from "zod";
import { faultOf } from "../options/check.js";
import { scenarioOptions, type ScenarioOptions } from "../options/common.js";
import { callback } from "../options/kinds.js";
import { commandOption, option, optionsOf, type Options } from "../options/option.js";
import { spreadOptions } from "../sweep/options.js";
import type { StopSample } from "./samples.js";

export const DEFAULT_RUNS = 10_000;
export const DEFAULT_RUNS_FOR_ALL = 1000;
export const DEFAULT_QUANTILE_PCT = 95;
const MOST_RUNS = 1e9;

export const quantilePct = option(z.number().min(1).max(99.9).optional(), {
  help: `The share of stops that a gap or a usable length holds for; by default ${DEFAULT_QUANTILE_PCT}`,
  expected: "a number from 1 to 99.9",
});

export const approachOptions = optionsOf({
  ...scenarioOptions.shape,
  /** The marker, as `track.marker`. It may be left out where only one faces the first train. */
  at: option(z.string().optional(), {
    help: "The marker, as TRACK.MARKER, unless only one faces the train",
  }),
  /** The train; by default the first that comes there. */
  train: option(z.string().optional(), {
    help: "The train; by default the first that comes there",
  }),
  /** With `at`: along the track's chainage or against it, where trains come there both ways. */
  direction: option(z.enum(["forward", "backward"]).optional(), {
    help: "With --at: its direction, where trains come there both ways",
    expected: "forward or backward",
  }),
  /** How many plain runs; by default 10000. */
  runs: option(z.int().min(1).max(MOST_RUNS).optional(), {
    help: `How many plain runs; by default ${DEFAULT_RUNS}`,
    expected: `a whole number from 1 to ${MOST_RUNS}`,
  }),
  workers: commandOption(z.number().optional(), {
    help: "How many threads; by default all cores for a large study",
  }),
});

export type ApproachOptions = Options<typeof approachOptions, ScenarioOptions>;

type Refinement = [(given: Readonly<Record<string, unknown>>) => boolean, z.core.$ZodCustomParams];

function forOnePlace(name: string): Refinement {
  return [
    (given) => !given.all || given[name] === undefined,
    faultOf(name, "is for one place, and not for --all"),
  ];
}

function forAll(name: string): Refinement {
  return [(given) => Boolean(given.all) || !given[name], faultOf(name, "needs --all")];
}

export const stopsOptions = optionsOf({
  ...approachOptions.shape,
  /** A marker as `track.marker`, a booked stop or its station. It may be left out where only one marker faces the first train. */
  at: option(approachOptions.shape.at, {
    help: "A marker as TRACK.MARKER, or a booked stop, unless only one marker faces the train",
  }),
  /** How many plain runs; by default 10000, and with `all` 1000 for each place. */
  runs: option(approachOptions.shape.runs, {
    help: `How many plain runs; by default ${DEFAULT_RUNS}, and with --all ${DEFAULT_RUNS_FOR_ALL}`,
  }),
  /** Every stop marker and booked stop, for each stock that meets it. */
  all: option(z.boolean().optional(), {
    help: "Every stop marker and booked stop, for each stock",
  }),
  /** With `all`: also the probabilities of overruns. */
  overruns: option(z.boolean().optional(), { help: "With --all: also overrun probabilities" }),
  /** The share of stops that a usable length holds for, and by which places are ranked; by default 95. */
  quantilePct,
  redis: spreadOptions.redis,
  shard: spreadOptions.shard,
  /** Called with each row of `samples.csv`, in order. */
  onSample: callback<StopSample>(),
})
  .refine(...forOnePlace("at"))
  .refine(...forOnePlace("train"))
  .refine(...forOnePlace("direction"))
  .refine(...forOnePlace("onSample"))
  .refine(...forAll("overruns"))
  .refine(...forAll("redis"))
  .refine(...forAll("shard"))
  .refine(
    ({ shard, out }) => shard === undefined || out !== undefined,
    faultOf("shard", "needs --out"),
  );

/** Those of the study of one place. */
export type StopsOptions = Omit<
  Options<typeof stopsOptions, ScenarioOptions>,
  "all" | "overruns"
> & {
  /** One place only. */
  readonly all?: false;
};

export type AllStopsOptions = Omit<
  Options<typeof stopsOptions, ScenarioOptions>,
  "at" | "train" | "direction" | "onSample"
> & {
  /** Every stop marker and booked stop, for each stock that meets it. */
  readonly all: true;
};

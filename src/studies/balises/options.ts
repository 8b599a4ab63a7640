// The options of `balises`.
import * as z from "zod";
import { optimiseOptions, scenarioAndReport } from "../optimise/options.js";
import { scenarioOptions, type ScenarioOptions } from "../options/common.js";
import { option, optionsOf, type Options, type Settings } from "../options/option.js";
import { quantilePct } from "../stops/options.js";

export const DEFAULT_GRID = 5;
export const DEFAULT_RUNS = 1000;

export const balisesOptions = optionsOf({
  ...scenarioOptions.shape,
  ...scenarioAndReport,
  /** Add the fewest groups that bring every gap within this, in metres. Give either this or `count`. */
  gapM: option(z.number().min(0).optional(), {
    help: "Add the fewest groups that bring every gap within this",
    expected: "0 or more",
  }),
  /** How many groups to add. */
  count: option(z.int().min(0).optional(), {
    help: "How many groups to add",
    expected: "a whole number from 0",
  }),
  /** The share of stops that a gap holds for; by default 95. */
  quantilePct,
  /** Q_LOCACC of the new groups, in metres; by default Q_NVLOCACC. */
  accuracyM: option(z.number().min(0).max(63).optional(), {
    help: "The accuracy of the new groups; by default q_nvlocacc_m",
    expected: "a number from 0 to 63",
  }),
  /** The spacing of the places tried near a stop, in metres; by default 5. */
  gridM: option(z.number().min(0.1).max(1000).optional(), {
    help: `The spacing of the places tried near a stop; by default ${DEFAULT_GRID}`,
    expected: "a number from 0.1 to 1000",
  }),
  /** Places to keep clear: each a track's name, or `TRACK:FROM..TO`. */
  forbid: optimiseOptions.shape.forbid,
  /** Runs at each place, for the search and again for each check; by default 1000. */
  runs: option(z.int().min(100).max(100_000).optional(), {
    help: `Runs at each place, for the search and for each check; by default ${DEFAULT_RUNS}`,
    expected: "a whole number from 100 to 100000",
  }),
}).refine(
  ({ gapM, count }) => (gapM === undefined) !== (count === undefined),
  "give either a wanted gap or a number of groups",
);

export type BalisesOptions = Options<typeof balisesOptions, ScenarioOptions>;
export type BalisesSettings = Settings<typeof balisesOptions>;

// The options of `optimise`.
import * as z from "zod";
import type { Metres } from "../../kernel/units.js";
import { markerOptions, type MarkerOptions } from "../capacity/options.js";
import { headwayOptions, type HeadwayOptions } from "../headway/options.js";
import { optionalTarget } from "../options/common.js";
import { list } from "../options/kinds.js";
import {
  commandOption,
  option,
  optionsOf,
  type Options,
  type Settings,
} from "../options/option.js";

export const DEFAULT_LEAST_BLOCK: Metres = 100;

function atLeast(least: number, subject: string, help: string): z.ZodOptional<z.ZodNumber> {
  return option(z.number().min(least).optional(), {
    help,
    rule: `${subject} is at least ${least}`,
  });
}

/** The files of a command that writes a new scenario. */
export const scenarioAndReport = {
  out: commandOption(optionalTarget, { help: "The scenario file to write" }),
  report: commandOption(
    z
      .string()
      .regex(/\.html?$/i)
      .optional(),
    {
      help: "The report to write, an .html file",
      expected: "the name of an .html file",
    },
  ),
};

export const optimiseOptions = optionsOf({
  ...headwayOptions.shape,
  ...scenarioAndReport,
  /** How many markers to add. Give either this or `headwayS`. */
  markers: option(z.int().min(0).optional(), {
    help: "How many markers to add",
    rule: "the number of markers is a whole number from 0",
  }),
  /** Add the fewest markers that give this headway, in seconds. */
  headwayS: atLeast(0.001, "the wanted headway", "Add the fewest markers that give this headway"),
  ...markerOptions.shape,
  /** The least distance to the next marker, in metres; by default 100. */
  minBlockM: atLeast(
    1,
    "the least block length",
    `The least distance to the next marker; by default ${DEFAULT_LEAST_BLOCK}`,
  ),
  /** The spacing of the places tried, in metres; by default 10, and more on long lines. */
  gridM: atLeast(
    0.1,
    "the grid",
    "The spacing of the places tried; by default 10, more on long lines",
  ),
  /** Places to keep clear: each a track's name, or `TRACK:FROM..TO`. */
  forbid: option(list(z.string()), { help: "Places to keep clear, as TRACK:FROM..TO,TRACK" }),
}).refine(
  ({ markers, headwayS }) => (markers === undefined) !== (headwayS === undefined),
  "give either a number of markers or a wanted headway",
);

export type OptimiseOptions = Options<typeof optimiseOptions, HeadwayOptions & MarkerOptions>;
export type OptimiseSettings = Settings<typeof optimiseOptions>;

// The options of the commands that are no study, and that the library has no function for.
import * as z from "zod";
import { TEMPLATE_IDS } from "../../scenario/edit/layout/template-ids.js";
import { fileShape, inputShape, json, scenarioTarget } from "../../studies/options/common.js";
import { list } from "../../studies/options/kinds.js";
import { commandOption, option, optionsOf } from "../../studies/options/option.js";

export const initOptions = optionsOf({
  file: option(z.string().default("scenario.yaml"), { help: "The file to write; it must be new" }),
  template: option(z.enum(TEMPLATE_IDS).optional(), {
    help: "A layout with its markers, detectors, balises and trains, in place of the short example",
  }),
  json,
});

export const workbenchOptions = optionsOf({
  file: option(z.string().optional(), {
    help: "The scenario to open or to make, or the name of a shipped study",
    shipped: true,
  }),
  port: option(z.number().int().min(0).max(65535).optional(), {
    help: "The port to listen on",
    defaultDescription: "a free one",
    expected: "a whole number from 0 to 65535",
  }),
  template: option(z.string().optional(), {
    help: "What a new file starts from, as for init",
    defaultDescription: "an empty page",
  }),
  noOpen: option(z.boolean().optional(), { help: "Print the address, and open no browser" }),
});

export const studiesOptions = optionsOf({ json });

/** The schema is JSON in any case, but scripts may pass `--json` to every command. */
export const schemaOptions = optionsOf({ json: commandOption(json, { hidden: true }) });

export const completionOptions = optionsOf({
  shell: option(z.enum(["bash", "zsh"]).default("bash"), { help: "Whose script" }),
});

/** Each generator checks its sizes itself, since their limits depend on each other. */
function size(preset: number, help: string): z.ZodDefault<z.ZodNumber> {
  return option(z.number().default(preset), { help });
}

export const corridorsOptions = optionsOf({
  ...inputShape,
  out: scenarioTarget,
  corridors: size(1, "How many corridors"),
  km: size(100, "The length of each"),
  hours: size(4, "How long trains keep departing"),
});

export const networkOptions = optionsOf({
  ...inputShape,
  out: scenarioTarget,
  km: size(1000, "The length of all track"),
  trains: size(1000, "How many trains"),
  hours: size(24, "How long trains keep departing"),
});

export const trafficOptions = optionsOf({
  ...fileShape,
  out: scenarioTarget,
  trains: size(20, "How many trains to add"),
  hours: size(1, "The time over which they depart"),
  reversingPct: size(0, "The share that turn back on the way"),
  stock: option(list(z.string()), {
    help: "Which stock runs, as A,B; by default railcar,regional,express,freight",
  }),
});

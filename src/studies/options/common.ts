// The options that many studies and commands share.
import * as z from "zod";
import type { Problem } from "../../kernel/faults.js";
import { callback, mapping } from "./kinds.js";
import { commandOption, notesOf, option, optionsOf, type Options } from "./option.js";

export const json = commandOption(z.boolean().optional(), {
  help: "Print one JSON object and nothing else",
});

/** A file or folder to write. An unset variable of a script must not pass for the working folder. */
export const target = option(z.string().min(1), { expected: "a path" });

export const optionalTarget = commandOption(target.optional(), notesOf(target));

const outFolder = commandOption(optionalTarget, {
  help: "The folder for its files; without it, none are written",
});

/** The `--out` of a command that makes a scenario. */
export const scenarioTarget = commandOption(target, {
  help: "The scenario file to write, .yaml or .json",
});

const seed = option(z.int().optional(), {
  help: "The seed of all random draws",
  expected: "a whole number of up to 15 digits",
});

/** What a command takes if it makes or reads a scenario. Only `set` is the library's too. */
export const inputShape = {
  json,
  /** Overrides by dotted key, as `--set` gives them. */
  set: mapping<unknown>("KEY=VALUE: override or add a key; may be repeated"),
  seed: commandOption(seed),
  out: outFolder,
};

/** What a command takes if it reads one file. */
export const fileShape = {
  file: commandOption(z.string(), {
    help: "A scenario in YAML or JSON, or the name of a shipped study",
    shipped: true,
  }),
  ...inputShape,
};

/** What every study of a scenario takes. */
export const scenarioOptions = optionsOf({
  ...fileShape,
  /** The seed of all random draws, in the place of the scenario's. */
  seed,
  /** Called with each warning about the scenario. */
  onWarning: callback<Problem>(),
});

export type ScenarioOptions = Options<typeof scenarioOptions>;

/** `check` writes nothing, but scripts may pass `--out` to every command. */
export const checkOptions = optionsOf({
  ...fileShape,
  out: commandOption(outFolder, {
    help: "A folder for report.html, with the track plan and the faults on it",
  }),
});

export type InputOptions = Options<typeof checkOptions>;

// The options of `control`, and of `restore` in the library. `start` takes those of `run`.
import { fileShape } from "../options/common.js";
import { optionsOf, type Options } from "../options/option.js";
import { punctualS, rowCallbacks } from "../run/options.js";

const { file, set, seed } = fileShape;

export const controlOptions = optionsOf({ file, set, seed, punctualS });

export const restoreOptions = optionsOf(rowCallbacks);

export type RestoreOptions = Options<typeof restoreOptions>;

// The options of `control`, and of `restore` in the library. `start` takes those of `run`.
import { fileShape } from "../options/common.js";
import { optionsOf } from "../options/option.js";
import { punctualS, rowCallbacks, type RunOptions } from "../run/options.js";

const { file, set, seed } = fileShape;

export const controlOptions = optionsOf({ file, set, seed, punctualS });

export const restoreOptions = optionsOf(rowCallbacks);

export type RestoreOptions = Pick<RunOptions, keyof typeof rowCallbacks>;

// What counts as punctual. The options and the study both need it, and `--help` loads no study.
import type { Seconds } from "../../kernel/units.js";

/** The greatest lateness of a punctual train, unless a study is told another. */
export const PUNCTUAL_S: Seconds = 300;

// The command `merge`, which joins the shards of a sweep into its tables and report.
import { withShards } from "../../../node/shards/set.js";
import type { mergeOptions } from "../../../studies/sweep/options.js";
import type { Arguments } from "../../command.js";
import { writeAllStops } from "../stops/all.js";
import { placeOf, writeTables } from "./output.js";
import { writePunctuality } from "./punctuality.js";

/** The studies that run as a sweep, and write results of their own. */
const WRITERS = new Map([
  ["punctuality", writePunctuality],
  ["places", writeAllStops],
]);

export function merge({ folders, out, json }: Arguments<typeof mergeOptions>): number {
  const report = withShards(folders, (shards) => {
    const write = WRITERS.get(shards[0].header.sweep.study) ?? writeTables;
    return write(shards, { out, json }, { file: placeOf(shards) });
  });
  return report();
}

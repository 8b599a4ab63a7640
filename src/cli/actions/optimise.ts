// The command `optimise`.
import { optimise as study } from "../../studies/optimise/optimise.js";
import { optimiseOptions } from "../../studies/optimise/options.js";
import { optimiseReport } from "../../studies/optimise/report.js";
import { printout } from "../../studies/optimise/tables.js";
import type { Arguments } from "../command.js";
import { deliverScenario } from "../output/new-scenario.js";

export function optimise(args: Arguments<typeof optimiseOptions>): number {
  return deliverScenario(args, {
    name: "optimise",
    options: optimiseOptions,
    answer: (given) => study(given, args),
    heading: ({ headway_s }) =>
      `The markers named extra-… were placed by etcsim optimise, for a headway of ${headway_s} s.`,
    report: optimiseReport,
    printout,
  });
}

// The command `balises`.
import { balises as study } from "../../../studies/balises/balises.js";
import { balisesOptions } from "../../../studies/balises/options.js";
import { balisesReport } from "../../../studies/balises/report.js";
import { printout } from "../../../studies/balises/tables.js";
import type { Arguments } from "../../command.js";
import { deliverScenario } from "../../output/new-scenario.js";
import { noteSome } from "../../terminal.js";

export function balises(args: Arguments<typeof balisesOptions>): number {
  return deliverScenario(args, {
    name: "balises",
    options: balisesOptions,
    answer(given) {
      const result = study(given, args);
      noteSome("warning", result.warnings);
      return result;
    },
    heading: ({ quantile_pct, worst_gap_m }) =>
      `The balise groups named extra-… were placed by etcsim balises. ${quantile_pct} % of stops are within ${worst_gap_m} m at the worst place.`,
    report: (_, result) => balisesReport(result),
    printout,
  });
}

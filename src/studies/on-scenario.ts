// Opens a report with what its scenario is, and with every warning about it.
import { paragraph } from "../figures/blocks.js";
import type { Report } from "../figures/page.js";
import { describe } from "../kernel/faults.js";
import type { Scenario } from "../scenario/scenario.js";
import { aboutScenario, warningList } from "./about.js";

const MERGED =
  "Shards do not hold their scenario, so its description and its own warnings are not here. etcsim check gives the warnings.";

/** `scenario` is undefined for a result that is merged from shards. `own` are the study's warnings. */
export function onScenario(
  report: Report,
  scenario: Scenario | undefined,
  own: readonly string[] = [],
): Report {
  const warnings = new Set([...(scenario?.warnings().map(describe) ?? []), ...own]);
  const about = scenario ? aboutScenario(scenario) : paragraph(MERGED);
  return { ...report, body: [about, warningList([...warnings]), ...report.body] };
}

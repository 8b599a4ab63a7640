// Runs a study whose --out is a new scenario, and whose report has a flag of its own.
import { resolve } from "node:path";
import type { Report } from "../../figures/page.js";
import { refusal } from "../../kernel/faults.js";
import { writeWhole } from "../../node/files/output-folder.js";
import { provenanceOf } from "../../node/files/provenance.js";
import { pageText } from "../../node/files/report-page.js";
import type { Scenario } from "../../scenario/scenario.js";
import { onScenario } from "../../studies/on-scenario.js";
import type { OptionsSchema } from "../../studies/options/option.js";
import type { Printout } from "../../studies/tables/table.js";
import { loadScenario, type FileArguments } from "../input.js";
import { EXIT, print, printJson } from "../terminal.js";
import { flagsGiven, originOf } from "./report.js";
import { checkTarget, textFor } from "./scenario.js";

interface ScenarioStudy<Result> {
  readonly name: string;
  readonly options: OptionsSchema;
  answer(given: Scenario): Result;
  /** The comment at the head of the new scenario. */
  heading(result: Result): string;
  report(given: Scenario, result: Result): Report;
  printout(result: Result, title: string): Printout;
}

export function deliverScenario<
  Result extends { name: string; scenario: object; warnings?: string[] },
>(
  args: FileArguments & { readonly report?: string | undefined },
  study: ScenarioStudy<Result>,
): number {
  const { out, report } = args;
  if (report !== undefined && out !== undefined && resolve(report) === resolve(out))
    throw refusal("--report", "names the same file as --out");
  const given = loadScenario(args);
  if (out !== undefined) checkTarget(out, [args.file]);
  const result = study.answer(given);
  const { scenario, ...figures } = result;
  if (out !== undefined) writeWhole(out, textFor(out, scenario, [study.heading(result)]));
  if (report !== undefined) {
    const flags = flagsGiven(study.options, { ...args });
    const origin = originOf(study.name, args, provenanceOf(given), flags);
    writeWhole(
      report,
      pageText(onScenario(study.report(given, result), given, result.warnings), origin),
    );
  }
  if (args.json) printJson({ ...provenanceOf(given), ...figures });
  else {
    print(...study.printout(result, result.name || args.file));
    const written = [out, report].filter((file) => file !== undefined);
    if (written.length > 0) print("", `Wrote ${written.join(", ")}`);
  }
  return EXIT.done;
}

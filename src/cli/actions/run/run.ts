// The command `run`, which chooses its output files and keeps those of earlier runs apart.
import { usesSeparation } from "../../../infrastructure/separation.js";
import { refusal } from "../../../kernel/faults.js";
import { writeIntoLater, type OutputFolder } from "../../../node/files/output-folder.js";
import { provenanceOf, type Provenance } from "../../../node/files/provenance.js";
import { pageText } from "../../../node/files/report-page.js";
import { RunRecorder } from "../../../studies/run/figures/recorder.js";
import { needsSecondPass, SecondPass } from "../../../studies/run/figures/second-pass.js";
import { askedOf, type Asked } from "../../../studies/run/asked.js";
import { runReport } from "../../../studies/run/report.js";
import type { Scenario } from "../../../scenario/scenario.js";
import { causesOf, resultOf, type RunResult } from "../../../studies/run/run.js";
import {
  RUN_FILES,
  RUN_OUTPUTS,
  type runOptions,
  type RunOutput,
} from "../../../studies/run/options.js";
import { PUNCTUAL_S } from "../../../studies/run/punctual.js";
import { printout } from "../../../studies/run/tables.js";
import type { Arguments } from "../../command.js";
import { loadScenario } from "../../input.js";
import { claimReport, originOf, otherAuthor, type FlagValues } from "../../output/report.js";
import { logInto, writeResults } from "./logs.js";
import { RunWatch } from "./watch.js";
import { EXIT, jsonText, note, noteSome, print, printJson } from "../../terminal.js";
import type { Outcome } from "../../../simulation/outcome.js";

type RunArguments = Arguments<typeof runOptions>;
type Summary = Provenance & RunResult;

function outputsOf(
  { setup, infrastructure }: Scenario,
  { outputs }: RunArguments,
): readonly RunOutput[] {
  const { separation, network } = setup;
  // A table with no rows would say that every VSS stayed free, or every road open.
  const lacking = new Map<RunOutput, string>();
  if (!usesSeparation(setup, "hybrid"))
    lacking.set("subsections", `needs signalling.separation: hybrid, found ${separation}`);
  if (network.levelCrossings.length === 0) lacking.set("closures", "needs a level crossing");
  if (infrastructure.stations.size === 0) lacking.set("stations", "needs a station");
  for (const [output, cause] of lacking)
    if (outputs?.includes(output)) throw refusal("--outputs", `${output} ${cause}`);
  return RUN_OUTPUTS.filter((each) => outputs?.includes(each) ?? !lacking.has(each));
}

/** The flags that only say what the report draws. */
function showFlags({ showTrains, showFrom, showTo }: RunArguments): FlagValues {
  return { "show-trains": showTrains, "show-from": showFrom, "show-to": showTo };
}

function checkedAsking(
  scenario: Scenario,
  args: RunArguments,
  outputs: readonly RunOutput[],
): Asked {
  const given = Object.entries(showFlags(args)).find(([, value]) => value !== undefined);
  if (given && (args.out === undefined || !outputs.includes("report"))) {
    const lack = args.out === undefined ? "--out DIR" : "report among --outputs";
    throw refusal(`--${given[0]}`, `says what the report draws, so it needs ${lack}`);
  }
  return askedOf(scenario.setup, args);
}

function summaryOf(scenario: Scenario, outcome: Outcome, { punctualS }: RunArguments): Summary {
  return { ...provenanceOf(scenario), ...resultOf(scenario, outcome, punctualS) };
}

async function runInto(
  folder: OutputFolder,
  scenario: Scenario,
  args: RunArguments,
  outputs: readonly RunOutput[],
  asked: Asked,
  watch: RunWatch,
): Promise<Summary> {
  const drafts = new Map(outputs.map((output) => [output, folder.create(RUN_FILES[output])]));
  const log = logInto(drafts);
  const report = drafts.get("report");
  const first = report && new RunRecorder(scenario.setup, log);

  const outcome = await watch.run(scenario, first?.writer ?? log);
  const summary = summaryOf(scenario, outcome, args);
  drafts.get("summary")?.write(jsonText(summary));
  writeResults(drafts, outcome, summary);
  if (first) {
    const second =
      needsSecondPass(scenario, summary, first, asked) &&
      new SecondPass(scenario, summary, outcome, asked);
    const recorder = second && (await watch.runAgain(second, scenario)) ? second.recorder : first;
    const punctual = args.punctualS === PUNCTUAL_S ? undefined : args.punctualS;
    const origin = originOf("run", args, summary, { "punctual-s": punctual, ...showFlags(args) });
    report.write(pageText(runReport(scenario, summary, recorder, outcome, asked), origin));
    claimReport(folder, "run");
  }

  const foreign = otherAuthor(folder, "run") === undefined ? undefined : RUN_FILES.report;
  const all = Object.values(RUN_FILES).filter((name) => name !== foreign);
  const kept = summary.status === "completed" ? undefined : folder.setAside(all);
  if (kept !== undefined) note(`the results that were in ${folder.path} are now in ${kept}`);
  const stale = all.filter((name) => !folder.names.includes(name) && folder.has(name));
  // Without --outputs a user expects every file in the folder to be this run's, so old ones move.
  const moved = args.outputs ? undefined : folder.setAside(stale);
  if (moved !== undefined) note(`${stale.join(", ")} of an earlier run is now in ${moved}`);
  else if (stale.length > 0)
    note(`warning: left from an earlier run in ${folder.path}: ${stale.join(", ")}`);
  return summary;
}

export async function run(args: RunArguments): Promise<number> {
  const scenario = loadScenario(args);
  const { out } = args;
  const outputs = outputsOf(scenario, args);
  const asked = checkedAsking(scenario, args, outputs);
  const watch = new RunWatch();
  const summary =
    out === undefined
      ? summaryOf(scenario, await watch.run(scenario), args)
      : await writeIntoLater(out, (folder) =>
          runInto(folder, scenario, args, outputs, asked, watch),
        );
  const { name, status } = summary;
  noteSome("warning", summary.warnings);
  noteSome(status, causesOf(summary));
  if (args.json) printJson(summary);
  else {
    print(
      ...printout(summary, { scenario, title: name || args.file }),
      "",
      out === undefined
        ? "No files written; --out DIR writes them."
        : `Wrote ${outputs.map((output) => RUN_FILES[output]).join(", ")} to ${out}`,
    );
  }
  if (status === "interrupted") return watch.exit;
  return status === "completed" ? EXIT.done : EXIT.failedRun;
}

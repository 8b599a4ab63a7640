// The report of `check`: the track plan, with the faults on it.
import { sum } from "d3-array";
import { heading, table } from "../../figures/blocks.js";
import type { Report } from "../../figures/page.js";
import { pinned } from "../../figures/plan/pins.js";
import { planOf } from "../../figures/plan/plan-of.js";
import { planWidget } from "../../figures/plan/widget.js";
import { counted, fixed } from "../../figures/words.js";
import { lengthOf } from "../../infrastructure/network.js";
import { drawableNetwork } from "../../scenario/drawable.js";
import type { Verdict } from "../../scenario/scenario.js";
import { valueAt } from "../../scenario/schema/values.js";
import { aboutScenario } from "../about.js";

/** `data` is as much of the document as could be read. */
export function checkReport(data: unknown, verdict: Verdict): Report {
  const { errors, warnings, scenario } = verdict;
  const { spec, infrastructure } = drawableNetwork(data, scenario);
  const plan = planOf(spec, infrastructure);
  const faults = pinned(plan, data, verdict);
  const { tracks } = infrastructure.network;
  const size = `${counted(tracks.length, "track")} of ${fixed(sum(tracks, lengthOf) / 1000)} km in all`;
  const name = valueAt(data, ["name"]);
  return {
    name: typeof name === "string" ? name : "",
    subject: "Check",
    finding: `${counted(errors.length, "error")} and ${counted(warnings.length, "warning")}, on ${size}.`,
    body: [
      ...(scenario ? [aboutScenario(scenario)] : []),
      ...(tracks.length > 0 ? [planWidget(plan, faults)] : []),
      ...(faults.length > 0 ? [heading("Faults")] : []),
      table(
        ["Fault", "Line", "Key", "Cause"],
        faults.map(({ severity, file, line, key, message }, i) => [
          `${i + 1}, ${severity}`,
          [file?.split(/[\\/]/).at(-1), line].filter(Boolean).join(":"),
          key,
          message,
        ]),
      ),
    ],
  };
}

// The report of `capacity`: its finding, its figures, its table and the what-if panel.
import { greatest } from "d3-array";
import type { Detection } from "../../scenario/edit/extra-markers.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { CapacityResult, CapacityVariant } from "./capacity.js";
import type { CapacitySettings } from "./options.js";
import { casesOf, hasOwnLimit, type Case } from "./cases.js";
import type { CapacityRow } from "./row-types.js";
import { figure, heading, notes, table } from "../../figures/blocks.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { barFigure } from "../../figures/rows.js";
import { whatIfPanel } from "./what-if.js";
import { capitalised, counted, fixed, signed } from "../../figures/words.js";
import { blockLengthFigure, saturatedFigures } from "./block-length-figure.js";
import { detailsOf, jointRunsOf } from "./case-tables.js";
import { givenWayTable } from "./given-way-table.js";
import { movingBlockWords, type MovingBlockWords } from "./moving-block-words.js";
import { partsFigure } from "./parts-figure.js";

function nameOf(row: Case, moving: MovingBlockWords): string {
  const isMoving = row.case.startsWith("moving block");
  const name = row.case === "baseline" ? "as it is" : isMoving ? moving.name : row.case;
  if (row.case === "moving block limit") return `${name}, integrity for all`;
  if (row.integrity_pct !== null) return `${name}, ${row.integrity_pct} % integrity`;
  return isMoving && !moving.works ? `${name}, no train with integrity` : name;
}

function findingOf(result: CapacityResult, words: MovingBlockWords): string {
  const { baseline, variants, moving_block, moving_block_by_integrity: shares } = result;
  const gives = ({ trains_per_hour, gain_pct }: CapacityRow): string =>
    `${fixed(trains_per_hour)} (${signed(gain_pct)} %)`;
  const rate = `${fixed(baseline.trains_per_hour)} trains an hour`;
  const now =
    baseline.network_trains_per_hour > baseline.trains_per_hour
      ? `The busiest track takes ${rate}, and the network ${fixed(baseline.network_trains_per_hour)}.`
      : `The line takes ${rate}.`;
  const limit = gives(result.moving_block_limit);
  const movingSentence = (row: CapacityRow): string => {
    const name = capitalised(words.name);
    if (row === moving_block && !words.works)
      return `Moving block cannot work here, since no train has integrity. With integrity for all trains, ${words.name} gives ${limit}.`;
    const told =
      row === moving_block && words.present
        ? "The line has moving block already."
        : `${name} gives ${gives(row)}.`;
    return hasOwnLimit(result)
      ? `${told} With integrity for all trains, its limit is ${limit}.`
      : told;
  };
  const bestOf = (detection: Detection): CapacityVariant | undefined =>
    greatest(
      variants.filter((row) => row.detection === detection && row.gain_pct > 0),
      ({ trains_per_hour }) => trains_per_hour,
    );
  const [virtual, detectors] = [bestOf("reports"), bestOf("detectors")];
  const best = virtual ?? detectors;
  if (!best)
    return `${now} ${variants.length > 0 ? "No shorter block gains anything. " : ""}${movingSentence(moving_block)}`;
  const percent = best.integrity_pct;
  const moving = shares.find(({ integrity_pct }) => integrity_pct === percent) ?? moving_block;
  const blocks = virtual ? "virtual blocks" : "blocks";
  const opening =
    percent === null ? capitalised(blocks) : `With integrity in ${percent} % of them, ${blocks}`;
  const beside =
    virtual && detectors
      ? `, blocks of ${detectors.block_m} m with detectors ${gives(detectors)}`
      : "";
  const lost = best.running_time_lost_s;
  const cost = lost >= 0.05 ? `, though a train loses ${fixed(lost)} s of running time` : "";
  return `${now} ${opening} of ${best.block_m} m give ${gives(best)}${beside}${cost}. ${movingSentence(moving)}`;
}

/** What --simulate has found for the line as it is, and for the case that does best when saturated. */
function saturatedFinding([[, baseline], ...others]: readonly (readonly [string, Case])[]): string {
  const now = baseline.saturated_trains_per_hour;
  if (now === null) return "";
  const [name, best] = greatest(others, ([, row]) => row.saturated_trains_per_hour) ?? [];
  const most = best?.saturated_trains_per_hour ?? 0;
  const gain =
    most > now
      ? `, and at most ${fixed(most)} (${signed(100 * (most / now - 1))} %) in the case “${name ?? ""}”`
      : "";
  return ` Saturated in a joint run, it passes ${fixed(now)} as it is${gain}.`;
}

function lineSectionsOf({ line_sections: sections }: CapacityResult): Markup[] {
  if (sections.length < 2) return [];
  const bars = sections.map((row) => ({
    name: `${row.from} – ${row.to}`,
    value: row.saved_s,
    text: `${fixed(row.saved_s, 0)} s (${signed(row.gain_pct)} %)`,
    tip: `${row.from} – ${row.to}\n${counted(row.trains, "train")}; headway from ${fixed(row.headway_s)} s to ${fixed(row.best_headway_s)} s`,
  }));
  return [
    heading("Where shorter blocks pay"),
    figure(
      barFigure(
        "Occupancy time saved on each line section",
        "Each line section is compressed on its own, with the best of the block lengths. In brackets is the gain in trains an hour.",
        { label: "Time saved", unit: "s" },
        bars,
      ),
    ),
    table(
      ["From", "To", "Direction", "Trains", "Headway (s)", "Best (s)", "Gain (%)", "Bound by"],
      sections.map((row) => [
        row.from,
        row.to,
        row.direction,
        row.trains,
        fixed(row.headway_s),
        fixed(row.best_headway_s),
        signed(row.gain_pct),
        row.bound_by,
      ]),
    ),
  ];
}

/** `engine` is the built workbench.worker.ts, with which the page runs the scenario again. */
export function capacityReport(
  scenario: Scenario,
  settings: CapacitySettings,
  result: CapacityResult,
  engine: string,
): Report {
  const moving = movingBlockWords(scenario);
  const cases = casesOf(result).map((row) => [nameOf(row, moving), row] as const);
  const detection = result.detection === "both" ? "reports" : result.detection;
  const heads = ["Case", "Extra markers", "Headway (s)", "Trains/h", "Gain (%)"];
  const rows = cases.map(([name, row]) => [
    name,
    row.extra_markers,
    fixed(row.headway_s),
    fixed(row.trains_per_hour),
    signed(row.gain_pct),
    fixed(row.running_time_lost_s),
    row.critical_section,
  ]);
  return {
    name: result.name,
    subject: "Capacity",
    finding: findingOf(result, moving) + saturatedFinding(cases),
    script: "what-if",
    body: [
      figure(blockLengthFigure(result, moving)),
      figure(partsFigure("Where the seconds of the headway go", cases)),
      table([...heads, "Time lost (s)", "Critical section"], rows),
      ...detailsOf(cases),
      givenWayTable(result.baseline.given_way),
      ...(settings.simulate ? jointRunsOf(cases, saturatedFigures(result, moving)) : []),
      notes("Notes", result.notes),
      ...lineSectionsOf(result),
      heading("Stairways, and what if"),
      whatIfPanel(scenario, { ...settings, detection }, engine),
    ],
  };
}

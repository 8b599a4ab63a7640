// What shorter blocks and moving block gain over a scenario as it is.
import { group, least } from "d3-array";
import { allUnder } from "../../analysis/separations.js";
import { usesSeparation } from "../../infrastructure/separation.js";
import { describe } from "../../kernel/faults.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import { withMarkers, type Detection } from "../../scenario/edit/extra-markers.js";
import type { Scenario } from "../../scenario/scenario.js";
import { underLevel2, withIntegrity, withMovingBlock } from "../../scenario/edit/systems.js";
import { areaNotes, requestNotes, worstPhase } from "../assumptions.js";
import { DEFAULT_CURVE } from "../headway/options.js";
import { rankLineSections, type RankedLineSection } from "./by-line-section.js";
import { beatenNotes, capNotes, longerNotes, orderChangeNotes } from "./explanations.js";
import { fleets } from "./integrity-share.js";
import { saturationNotes } from "./joint-check.js";
import type { CapacityRow, Explained } from "./row-types.js";
import { Rows } from "./rows.js";
import { DEFAULT_BLOCKS, DEFAULT_DETECTION, type CapacitySettings } from "./options.js";
import { chosenTracks, requireLevel2, settingNotes } from "./settings.js";
import { blockSplitter, splitNotes } from "./split-blocks.js";
import { pathsOf, separatedBy, trafficFrom, trafficOf } from "./traffic.js";
import { trainCount } from "../../analysis/busiest-place.js";

export interface CapacityVariant extends CapacityRow {
  block_m: number;
  detection: Detection;
  extra_markers: number;
}

export interface CapacityResult {
  name: string;
  curve: ApproachCurve;
  detection: Detection | "both";
  trains: number;
  baseline: CapacityRow;
  variants: CapacityVariant[];
  moving_block: CapacityRow;
  /** One for each share of trains with integrity that was asked for. */
  moving_block_by_integrity: CapacityRow[];
  /**
   * Moving block with integrity for all trains. It equals `moving_block` where their stock has
   * that.
   */
  moving_block_limit: CapacityRow;
  /** The line sections where shorter blocks save most come first. */
  line_sections: RankedLineSection[];
  notes: string[];
}

/** Hears of the study as it goes. */
export interface CapacityListener {
  progress?(done: number, rows: number): void;
  /** The data of a scenario whose baseline is one of the rows, and a name for it. */
  variant?(name: string, data: unknown): void;
}

/** Refuses settings that are sound by themselves, but do not suit this scenario. */
function checkSettings(scenario: Scenario, settings: CapacitySettings): void {
  const { detection } = settings;
  if (scenario.spec.signalling.system === "none") requireLevel2(scenario, "the moving block");
  if (detection && detection !== "detectors") requireLevel2(scenario, "detection by reports");
  // A track that does not exist is refused before any train runs.
  chosenTracks(scenario, settings);
}

/**
 * The warnings that only a variant has, such as that signals now stand too close for a train's
 * brakes.
 */
function newWarnings(variant: Scenario, base: Scenario): string[] {
  const unplaced = ({ warnings }: Scenario): string[] =>
    warnings().map((warning) => describe({ ...warning, file: null, line: null }));
  const known = new Set(unplaced(base));
  return unplaced(variant).filter((warning) => !known.has(warning));
}

export function capacity(
  scenario: Scenario,
  settings: CapacitySettings = {},
  listener: CapacityListener = {},
): CapacityResult {
  checkSettings(scenario, settings);
  const {
    detection = DEFAULT_DETECTION,
    curve = DEFAULT_CURVE,
    blockM = DEFAULT_BLOCKS,
  } = settings;
  const { integrityPct = [], simulate = false } = settings;
  const detections = detection === "both" ? (["reports", "detectors"] as const) : [detection];
  const byReports = (one: Detection): boolean =>
    one === "reports" || usesSeparation(scenario.setup, "hybrid");
  const sharesOf = (one: Detection): readonly (number | null)[] =>
    integrityPct.length > 0 && byReports(one) ? integrityPct : [null];
  const lacking = scenario.setup.services.some(({ pattern }) => !pattern.stock.integrity);
  const total =
    2 +
    blockM.length * detections.flatMap(sharesOf).length +
    integrityPct.length +
    Number(lacking && !integrityPct.includes(100));
  listener.progress?.(0, total);

  const base = trafficOf(scenario, curve);
  const rows = new Rows(base, simulate, (done) => listener.progress?.(done, total));
  rows.note([
    ...areaNotes(scenario.setup),
    worstPhase(scenario.setup.times),
    ...requestNotes(scenario.setup),
  ]);
  const baseline = rows.add("the line as it is", base, null);
  for (const one of detections)
    rows.note(settingNotes(scenario, { ...settings, detection: one }, pathsOf(base)));
  if (integrityPct.length > 0 && !detections.every(byReports) && blockM.length > 0)
    rows.note([
      "Blocks with detectors do not depend on integrity, so they have no row for each share.",
    ]);

  const split = blockSplitter(base, settings);
  const splits = new Map(blockM.map((block) => [block, split(block)]));
  rows.note(splitNotes(splits));
  const variants = detections.flatMap((one) =>
    blockM.flatMap((block) => {
      const markers = splits.get(block)?.markers ?? [];
      const { data } = withMarkers(scenario, markers, one);
      const beside = one === "reports" && detection === "both";
      listener.variant?.(`${beside ? "virtual" : "block"}-${block}`, data);
      const traffic = trafficFrom(data, scenario, curve);
      const label = `${one === "reports" ? "virtual " : ""}blocks of ${block} m`;
      rows.note(newWarnings(traffic.scenario, scenario).map((text) => `With ${label}: ${text}`));
      return sharesOf(one).map((percent) => {
        const share = percent === null ? "" : ` and ${percent} % integrity`;
        return { block, detection: one, ...rows.add(label + share, traffic, percent, markers) };
      });
    }),
  );

  const fitted = underLevel2(scenario);
  if (fitted !== scenario)
    rows.note([
      "The moving block is that of Level 2 on the whole network, with every train fitted and supervised.",
    ]);
  listener.variant?.("moving-block", withMovingBlock(fitted).data);
  if (lacking)
    listener.variant?.("moving-block-limit", withIntegrity(withMovingBlock(fitted)).data);
  const moving = separatedBy(fitted === scenario ? base : trafficOf(fitted, curve), "moving");
  const movingWith = (percent: number | null): Explained => {
    const share = percent === 100 ? "integrity for all" : `${percent ?? ""} % integrity`;
    return rows.add(`moving block${percent === null ? "" : ` and ${share}`}`, moving, percent);
  };
  const asStock = allUnder(scenario.setup, "moving")
    ? rows.again("moving block")
    : movingWith(null);
  const byShare = integrityPct.map(movingWith);
  const forAll = byShare.find(({ row }) => row.integrity_pct === 100);
  const limit = lacking ? (forAll ?? movingWith(100)) : asStock;

  rows.note(orderChangeNotes(rows.made));
  const best = least([...variants, asStock], ({ row }) => row.headway_s);
  const beaten = best ? beatenNotes(best, limit) : [];
  rows.note([...capNotes(best && beaten.length > 0 ? best : limit), ...beaten]);
  rows.note(
    saturationNotes(baseline, limit, simulate ? undefined : [base, fleets(moving, 100)[0]]),
  );
  for (const series of group(
    variants,
    (one) => `${one.detection} ${one.row.integrity_pct}`,
  ).values())
    rows.note(longerNotes([baseline, ...series.toSorted((a, b) => b.block - a.block)]));

  const ranking = rankLineSections(
    baseline.row.line_sections,
    variants.map(({ block, row }) => ({ block_m: block, line_sections: row.line_sections })),
  );
  const ranked = ({ row }: Explained): CapacityRow => ({
    ...row,
    line_sections: ranking.map(([number]) => row.line_sections[number]),
  });
  return {
    name: scenario.spec.name,
    curve,
    detection,
    trains: trainCount(base.slots),
    baseline: ranked(baseline),
    variants: variants.map((variant) => ({
      block_m: variant.block,
      detection: variant.detection,
      extra_markers: variant.markers.length,
      ...ranked(variant),
    })),
    moving_block: ranked(asStock),
    moving_block_by_integrity: byShare.map(ranked),
    moving_block_limit: ranked(limit),
    line_sections: ranking.map(([, entry]) => entry),
    notes: [...rows.notes],
  };
}

// The railways that `punctuality` compares: the scenario as it is, with shorter blocks, and with moving block.
import * as z from "zod";
import { withMarkers } from "../../scenario/edit/extra-markers.js";
import { underLevel2, withMovingBlock } from "../../scenario/edit/systems.js";
import { scenarioOf, type Scenario } from "../../scenario/scenario.js";
import { blockLength } from "../capacity/options.js";
import { requireLevel2, settingNotes } from "../capacity/settings.js";
import { blockSplitter, splitNotes } from "../capacity/split-blocks.js";
import { pathsOf, trafficOf } from "../capacity/traffic.js";
import { DEFAULT_CURVE } from "../headway/options.js";

export const punctualityStudySchema = z.strictObject({
  name: z.literal("punctuality"),
  punctual_s: z.number().min(0),
  block_m: z.array(blockLength),
  detection: z.enum(["detectors", "reports"]),
  tracks: z.array(z.string()).nullable(),
  hold_quality: z.boolean(),
});

export type PunctualityStudy = z.output<typeof punctualityStudySchema>;

export interface Cases {
  /** The baseline, a variant for each block length, and if there is any, moving block. */
  readonly scenarios: readonly Scenario[];
  /** Of each variant. */
  readonly extraMarkers: readonly number[];
  readonly notes: readonly string[];
}

export function casesOf(
  scenario: Scenario,
  { block_m, detection, tracks }: PunctualityStudy,
): Cases {
  if (block_m.length === 0) return { scenarios: [scenario], extraMarkers: [], notes: [] };
  if (scenario.spec.signalling.system === "none") requireLevel2(scenario, "the moving block");
  if (detection === "reports") requireLevel2(scenario, "detection by reports");
  const settings = { detection, tracks: tracks ?? undefined };
  const traffic = trafficOf(scenario, DEFAULT_CURVE);
  const split = blockSplitter(traffic, settings);
  const splits = new Map(block_m.map((block) => [block, split(block)]));
  const markers = block_m.map((block) => splits.get(block)?.markers ?? []);
  const fitted = underLevel2(scenario);
  const lacking = new Set(
    scenario.setup.services.flatMap(({ pattern: { stock } }) =>
      stock.integrity ? [] : stock.name,
    ),
  );
  const notes = [...settingNotes(scenario, settings, pathsOf(traffic)), ...splitNotes(splits)];
  if (fitted !== scenario)
    notes.push(
      "The moving block is that of Level 2 on the whole network, with every train fitted and supervised.",
    );
  if (lacking.size > 0)
    notes.push(
      `Stock without integrity frees track by detectors only: ${[...lacking].join(", ")}.`,
    );
  return {
    scenarios: [
      scenario,
      ...markers.map((added) => scenarioOf(withMarkers(scenario, added, detection), scenario)),
      scenarioOf(withMovingBlock(fitted), fitted),
    ],
    extraMarkers: markers.map(({ length }) => length),
    notes,
  };
}

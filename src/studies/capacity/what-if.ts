// The place of the what-if panel in a report, with the data that it starts from.
import { widget } from "../../figures/blocks.js";
import type { Markup } from "../../figures/markup.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { MarkerSettings } from "./settings.js";

export interface WhatIfData {
  readonly scenario: unknown;
  readonly settings: MarkerSettings;
  /** The script of the workbench's worker. */
  readonly engine: string;
}

/** The report must have the script "what-if". */
export function whatIfPanel(
  { source }: Scenario,
  { detection, curve, tracks, baliseM }: MarkerSettings,
  engine: string,
): Markup {
  const settings = { detection, curve, tracks, baliseM };
  const data: WhatIfData = { scenario: source.data, settings, engine };
  return widget("what-if", data);
}

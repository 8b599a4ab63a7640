// The place of a track plan in a report.
import { widget } from "../blocks.js";
import type { Markup } from "../markup.js";
import type { PinnedFault } from "./places.js";
import type { Plan } from "./plan.js";

export interface PlanWidget {
  readonly plan: Plan;
  readonly faults: readonly PinnedFault[];
}

export function planWidget(plan: Plan, faults: readonly PinnedFault[] = []): Markup {
  const data: PlanWidget = { plan, faults };
  return widget("plan", data);
}

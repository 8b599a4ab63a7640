// What the workbench shows of any document, sound or not: its plan, its faults and its trains' paths.
import { group } from "d3-array";
import type { Problem } from "../../kernel/faults.js";
import { legsOf } from "../../infrastructure/path.js";
import { planPath, zonesAlong } from "../../figures/plan/path.js";
import { pinned } from "../../figures/plan/pins.js";
import type { PinnedFault } from "../../figures/plan/places.js";
import { planOf } from "../../figures/plan/plan-of.js";
import type { Plan, PlanZone } from "../../figures/plan/plan.js";
import { drawableNetwork } from "../../scenario/drawable.js";
import { allUnderLevel2 } from "../../scenario/edit/systems.js";
import type { Verdict } from "../../scenario/scenario.js";
import type { ServicePattern } from "../../train/service-pattern.js";

export interface Survey {
  readonly plan: Plan;
  readonly faults: readonly PinnedFault[];
  /** By entry of `trains`, the legs of each path that its trains take. */
  readonly paths: ReadonlyMap<string, readonly (readonly PlanZone[])[]>;
  /** Whether every train runs under Level 2. */
  readonly underLevel2: boolean;
  /** Whether reports can free track, as virtual blocks and moving block need: some train has integrity too. */
  readonly byReports: boolean;
}

/** From the first place to the last. The path itself goes on, for the train to leave by. */
function legZones({ path, places }: ServicePattern): PlanZone[][] {
  const end = places[places.length - 1].position;
  return legsOf(path).map((leg) =>
    zonesAlong(planPath(leg), Math.max(leg.from, 0), Math.min(leg.to, end)),
  );
}

/** `unread` are the faults of the text that the document came from. */
export function surveyOf(data: unknown, verdict: Verdict, unread: readonly Problem[]): Survey {
  const { scenario, warnings } = verdict;
  const { spec, infrastructure } = drawableNetwork(data, scenario);
  const plan = planOf(spec, infrastructure);
  const entries = group(scenario?.setup.services ?? [], ({ entry }) => entry);
  const underLevel2 = scenario !== undefined && allUnderLevel2(scenario);
  return {
    plan,
    faults: pinned(plan, data, { errors: [...unread, ...verdict.errors], warnings }),
    paths: new Map(
      [...entries].map(([entry, services]) => {
        const patterns = new Set(services.map(({ pattern }) => pattern));
        return [entry, [...patterns].flatMap(legZones)];
      }),
    ),
    underLevel2,
    byReports:
      underLevel2 && scenario.setup.services.some(({ pattern }) => pattern.stock.integrity),
  };
}

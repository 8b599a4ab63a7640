// Changes that the engine works out, for the user to accept or reject: markers, balise groups, moving block.
import { refusal, type InputError } from "../../kernel/faults.js";
import { planOf } from "../../figures/plan/plan-of.js";
import { thingsOn } from "../../figures/plan/places.js";
import type { PlanZone } from "../../figures/plan/plan.js";
import { counted } from "../../figures/words.js";
import { edit } from "../../scenario/edit/document.js";
import { withMarkers } from "../../scenario/edit/extra-markers.js";
import { withMovingBlock } from "../../scenario/edit/systems.js";
import { scenarioOf, type Scenario } from "../../scenario/scenario.js";
import { balises } from "../../studies/balises/balises.js";
import { proofOf, verdictOf as baliseVerdict } from "../../studies/balises/tables.js";
import {
  checkBlockLength,
  requireLevel2,
  settingNotes,
  type MarkerSettings,
} from "../../studies/capacity/settings.js";
import { blockSplitter, splitNotes } from "../../studies/capacity/split-blocks.js";
import { pathsOf, trafficOf } from "../../studies/capacity/traffic.js";
import { DEFAULT_CURVE } from "../../studies/headway/options.js";
import { optimise } from "../../studies/optimise/optimise.js";
import { verdictOf as markerVerdict } from "../../studies/optimise/verdict.js";
import { setBaliseSpacing } from "./balise-spacing.js";
import { scoreOf, type Score } from "./headway.js";

/** `amount` is the longest block, the number of markers, the longest gap or the spacing. */
export interface Wish extends MarkerSettings {
  readonly kind: "blocks" | "markers" | "balises" | "spacing" | "moving";
  readonly amount: number;
}

export interface Proposal {
  readonly data: unknown;
  /** What it does, in a few words. */
  readonly label: string;
  readonly notes: readonly string[];
  readonly before: Score;
  readonly after: Score;
  /** The objects that are new, or in a new place. */
  readonly added: readonly {
    readonly name: string;
    readonly zone: PlanZone;
    readonly isMarker: boolean;
  }[];
}

type Worked = Pick<Proposal, "data" | "label" | "notes">;

const MOST_MARKERS = 10_000;

function refused(rule: string, found: number): InputError {
  return refusal(null, `${rule}, found ${found}`);
}

function shorterBlocks(scenario: Scenario, wish: Wish): Worked {
  const { amount, detection = "detectors", curve = DEFAULT_CURVE } = wish;
  checkBlockLength(amount);
  if (detection === "reports") requireLevel2(scenario, "detection by reports");
  const traffic = trafficOf(scenario, curve);
  const split = blockSplitter(traffic, wish)(amount);
  return {
    data: withMarkers(scenario, split.markers, detection).data,
    label: `${detection === "reports" ? "virtual blocks" : "blocks"} of at most ${amount} m`,
    notes: [
      ...settingNotes(scenario, wish, pathsOf(traffic)),
      ...splitNotes(new Map([[amount, split]])),
    ],
  };
}

const WORK: Readonly<Record<Wish["kind"], (scenario: Scenario, wish: Wish) => Worked>> = {
  blocks: shorterBlocks,
  markers: (scenario, { amount, detection, curve, tracks }) => {
    if (!Number.isInteger(amount) || amount < 1 || amount > MOST_MARKERS)
      throw refused(`the number of markers is a whole number from 1 to ${MOST_MARKERS}`, amount);
    const result = optimise(scenario, { markers: amount, detection, curve, tracks });
    const label = `${counted(result.markers.length, "marker")} in the best places`;
    return { data: result.scenario, label, notes: [...markerVerdict(result), ...result.notes] };
  },
  balises: (scenario, { amount }) => {
    if (!(amount > 0)) throw refused("a gap is more than 0 m", amount);
    const result = balises(scenario, { gapM: amount });
    const unreached = result.unreached.map(({ at, remedy }) => `${at}: ${remedy}`);
    return {
      data: result.scenario,
      label: `${counted(result.balises.length, "balise group")} for gaps within ${amount} m`,
      notes: [baliseVerdict(result), proofOf(result), ...unreached, ...result.warnings],
    };
  },
  spacing: (scenario, { amount }) => {
    const paths = [...new Set(scenario.setup.services.map(({ pattern }) => pattern.path))];
    const { data } = edit(scenario.source, (draft) => {
      setBaliseSpacing(draft, scenario, paths, amount);
    });
    return { data, label: `balise groups at most ${amount} m apart`, notes: [] };
  },
  moving: (scenario) => {
    requireLevel2(scenario, "the moving block");
    return { data: withMovingBlock(scenario).data, label: "moving block", notes: [] };
  },
};

export function proposalOf(scenario: Scenario, wish: Wish): Proposal {
  const worked = WORK[wish.kind](scenario, wish);
  const changed = scenarioOf({ ...scenario.source, data: worked.data }, scenario);
  const [old, now] = [scenario, changed].map(({ spec, infrastructure }) =>
    thingsOn(planOf(spec.network, infrastructure)),
  );
  const [before, after] = [scenario, changed].map((each) =>
    scoreOf(trafficOf(each, wish.curve ?? DEFAULT_CURVE)),
  );
  const added = [...now].flatMap(([id, { key, name, zones }]) =>
    old.get(id)?.zones[0][1] === zones[0][1]
      ? []
      : { name, zone: zones[0], isMarker: key[3] === "markers" },
  );
  return { ...worked, before, after, added };
}

// The headway of a scenario, as `capacity` gives it for its baseline, with its stairways.
import { rollup, max } from "d3-array";
import type { Seconds } from "../../kernel/units.js";
import { subdivided } from "../../infrastructure/sections.js";
import { usesReports } from "../../infrastructure/separation.js";
import type { PlanZone } from "../../figures/plan/plan.js";
import type { Scenario } from "../../scenario/scenario.js";
import { assumptionsOf } from "../../studies/assumptions.js";
import { figuresOf, type HeadwayFigures } from "../../studies/capacity/figures.js";
import {
  compressGroups,
  trafficNotes,
  trafficOf,
  type Traffic,
} from "../../studies/capacity/traffic.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import { pictureOf, type Picture } from "./picture.js";
import { stairwaysOf } from "./stairways.js";

/** What one state of a scenario is compared with another by. */
export interface Score {
  readonly figures: HeadwayFigures;
  /** How long each entry's slowest train takes alone, and how many trains the entry has. */
  readonly entries: readonly (readonly [entry: string, running: Seconds, trains: number])[];
}

export interface HeadwayAnswer extends Score {
  readonly picture: Picture;
  /** Where the critical section lies. */
  readonly critical: readonly PlanZone[];
  readonly notes: readonly string[];
}

export function scoreOf(traffic: Traffic, lines = compressGroups(traffic)): Score {
  const entries = rollup(
    traffic.slots,
    (slots) => [max(slots, ({ kind }) => kind.lone.running) ?? 0, slots.length] as const,
    ({ service }) => service.entry,
  );
  return {
    figures: figuresOf(traffic, [lines]),
    entries: [...entries].map(([entry, own]) => [entry, ...own]),
  };
}

/** `along` is the entry of `trains` on whose path the stairways are drawn. */
export function headwayOf(scenario: Scenario, curve: ApproachCurve, along?: string): HeadwayAnswer {
  const traffic = trafficOf(scenario, curve);
  const lines = compressGroups(traffic);
  const { figures, entries } = scoreOf(traffic, lines);
  const { setup } = traffic.scenario;
  const piecesIn = ({ pieces }: typeof setup.network): PlanZone[] =>
    pieces
      .flat()
      .filter(({ section }) => section.name === figures.critical_section)
      .map(({ track, from, to }) => [track.name, from, to]);
  const virtual = usesReports(setup) ? piecesIn(subdivided(setup.network)) : [];
  return {
    figures,
    entries,
    picture: pictureOf(stairwaysOf(lines, traffic.headways, along), traffic.scenario),
    critical: virtual.length > 0 ? virtual : piecesIn(setup.network),
    notes: [...assumptionsOf(setup), ...trafficNotes(traffic, lines, usesReports(setup))],
  };
}

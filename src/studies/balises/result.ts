// The result of `balises`, from a plan and the runs that checked it.
import { greatest, group, max, sort } from "d3-array";
import type { Demand } from "../../analysis/balises/demand.js";
import type { BalisePlanner } from "../../analysis/balises/planner.js";
import type { Choice } from "../../analysis/balises/search.js";
import { placeKey } from "../../analysis/stopping/places.js";
import { cached } from "../../kernel/cached.js";
import { rounded, type Metres } from "../../kernel/units.js";
import { namedPlace, type NamedPlace } from "../stops/all/about.js";
import type { Approach } from "../stops/approach.js";
import type { GapSpread } from "../stops/summary.js";
import type { Checked } from "./check.js";
import { mendingsOf, mendingText, type Mending } from "./unreached.js";

export interface PlacedBalise {
  track: string;
  at_m: number;
  /** Its id in the new scenario. */
  id: string;
  /** The markers and booked stops at which a train would stand shorter without it. */
  serves: string[];
}

/** The gaps are the wanted quantile of how far the train stands short of its booked stop, or else of the marker. */
export interface MendedPlace extends NamedPlace {
  before_m: number;
  /** From fresh runs of the new scenario, with its 95 % interval and the spread of all gaps. */
  after_m: number;
  after_ci95: Checked["ci95"];
  gap_m: GapSpread;
}

export interface UnreachedPlace extends NamedPlace {
  /** The least gap that any groups give. */
  best_gap_m: number;
  remedies: Mending[];
  /** The same in words. */
  remedy: string;
}

export interface BalisesResult {
  name: string;
  runs: number;
  quantile_pct: number;
  /** The one that was not asked for is null. */
  target_gap_m: number | null;
  count: number | null;
  balises: PlacedBalise[];
  /** No fewer groups reach the target, or no other places give a smaller worst gap, on the grid. */
  exact: boolean;
  /** The fresh runs bear the plan out, within their sampling error. */
  confirmed: boolean;
  /** Of all places. */
  worst_gap_before_m: number;
  worst_gap_m: number;
  /** The worst first. */
  places: MendedPlace[];
  unreached: UnreachedPlace[];
  /** The planned worst gap for each number of groups that shortens one, without the unreached places. */
  curve: { balises: number; worst_gap_m: number }[];
  warnings: string[];
  /** The scenario with the groups, as data. */
  scenario: object;
}

/** One approach, with what it asks of the groups. */
export interface Way {
  readonly approach: Approach;
  readonly demand: Demand;
}

export type Checks = ReadonlyMap<Demand, Checked | undefined>;

/** A group that gains less than this at a place does not serve it. */
const SERVES: Metres = 0.1;

function byPlaceAndStock(ways: readonly Way[]): Way[][] {
  const keyOf = ({ approach }: Way): string =>
    placeKey(approach) + approach.service.pattern.stock.name;
  return [...group(ways, keyOf).values()];
}

export function mendedPlaces(ways: readonly Way[], before: Checks, after: Checks): MendedPlace[] {
  const places = byPlaceAndStock(ways).flatMap((own): MendedPlace[] => {
    const worst = greatest(own, ({ demand }) => after.get(demand)?.short ?? -Infinity);
    const checked = worst && after.get(worst.demand);
    if (!checked) return [];
    const { short, ci95, gaps } = checked;
    const before_m = max(own, ({ demand }) => before.get(demand)?.short) ?? short;
    return [
      { ...namedPlace(worst.approach), before_m, after_m: short, after_ci95: ci95, gap_m: gaps },
    ];
  });
  return sort(places, ({ after_m }) => -after_m);
}

export function unreachedPlaces(ways: readonly Way[], target: Metres): UnreachedPlace[] {
  const mendings = new Map<Demand, Mending[]>();
  const places = byPlaceAndStock(ways).flatMap((own): UnreachedPlace[] => {
    const { approach, demand } = greatest(own, (way) => way.demand.best) ?? own[0];
    if (demand.best <= target) return [];
    const remedies = cached(mendings, demand, () => mendingsOf(demand, target));
    const best_gap_m = rounded(demand.best);
    return [{ ...namedPlace(approach), best_gap_m, remedies, remedy: mendingText(remedies) }];
  });
  return sort(places, ({ best_gap_m }) => -best_gap_m);
}

/** `ids` names the group at each chosen site. */
export function placedBalises(
  ways: readonly Way[],
  planner: BalisePlanner,
  ids: ReadonlyMap<number, string>,
): PlacedBalise[] {
  const sites = [...ids.keys()];
  return [...ids].map(([site, id]) => {
    const others = sites.filter((other) => other !== site);
    const served = ways.filter(
      ({ demand }) =>
        demand.passes(site) && demand.gapWith(others) > demand.gapWith(sites) + SERVES,
    );
    const { track, at } = planner.sites[site];
    const serves = [...new Set(served.map(({ approach }) => approach.at))];
    return { track: track.name, at_m: at, id, serves };
  });
}

export function curveOf(
  choices: readonly Choice[],
  demands: readonly Demand[],
): BalisesResult["curve"] {
  return choices.flatMap(({ sites }) => {
    const worst = max(demands, (demand) => demand.gapWith(sites));
    return worst === undefined ? [] : { balises: sites.length, worst_gap_m: rounded(worst) };
  });
}

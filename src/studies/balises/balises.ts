// The study `balises`: where extra balise groups bring trains nearest to their markers and booked stops.
import { max, sort } from "d3-array";
import type { Demand } from "../../analysis/balises/demand.js";
import { BalisePlanner, isPlannable } from "../../analysis/balises/planner.js";
import type { Choice } from "../../analysis/balises/search.js";
import { clamp, rounded, type Metres } from "../../kernel/units.js";
import { trackOf } from "../../scenario/edit/document.js";
import { namer } from "../../scenario/edit/extra-markers.js";
import { editedScenario, type Scenario } from "../../scenario/scenario.js";
import { zoneOf } from "../optimise/settings.js";
import { refusalAt } from "../refusals.js";
import { soundApproaches } from "../stops/all/places.js";
import { checkPlaces } from "../stops/all/request.js";
import type { Approach } from "../stops/approach.js";
import { DEFAULT_QUANTILE_PCT } from "../stops/options.js";
import { checkedIn, type Checked } from "./check.js";
import { DEFAULT_GRID, DEFAULT_RUNS, type BalisesSettings } from "./options.js";
import {
  curveOf,
  mendedPlaces,
  placedBalises,
  unreachedPlaces,
  type BalisesResult,
  type Checks,
} from "./result.js";

/** A choice of sites, the scenario with groups there, and what fresh runs of that gave. */
interface Tried {
  readonly choice: Choice;
  /** The id of the group at each site, in the order of tracks and chainage. */
  readonly ids: ReadonlyMap<number, string>;
  readonly variant: Scenario;
  readonly after: Checks;
}

/** A step of the grid then never moves a gap by more than a fortieth of what the distance adds to it. */
const FINE_STEPS = 80;

/** A plan that the trains do not bear out is corrected and made again, so often at most. */
const MOST_ROUNDS = 3;

/** A plan and its check that differ by less than this agree. */
const LEAST_DIFFERENCE: Metres = 0.25;

/** A marker whose train waits at a booked stop is planned for with that stop, unless the stop has an open exit. */
function approachesToPlan(scenario: Scenario, warnings: string[]): Approach[] {
  const found = soundApproaches(scenario);
  checkPlaces(scenario, found);
  const own = found.approaches.filter(
    ({ kind, stop, service }) =>
      kind === "booked_stop" || stop === undefined || service.pattern.stops[stop].exit === "open",
  );
  const inattentive = own.filter(({ service }) => !service.pattern.rules.style.attentive).length;
  const reason =
    "an inattentive driver stands where the unit brakes the train, and not by the display";
  if (inattentive === own.length)
    throw refusalAt(
      scenario,
      ["driver", "style"],
      `balises needs an attentive driver or ATO: ${reason}`,
    );
  warnings.push(...found.warnings);
  if (inattentive > 0) warnings.push(`some trains are left out: ${reason}`);
  const plannable = own.filter(isPlannable);
  if (plannable.length > 0) return plannable;
  throw refusalAt(
    scenario,
    ["trains"],
    "every train starts too near its place to make an approach",
  );
}

function withGroups(
  scenario: Scenario,
  { sites }: BalisePlanner,
  choice: Choice,
  accuracy: Metres | undefined,
): Pick<Tried, "ids" | "variant"> {
  const idOn = namer();
  const ordered = sort(
    choice.sites,
    (site) => sites[site].track.index,
    (site) => sites[site].at,
  );
  const ids = new Map(ordered.map((site) => [site, idOn(sites[site].track)]));
  const variant = editedScenario(scenario, (draft) => {
    for (const [site, id] of ids)
      (trackOf(draft, sites[site].track.name).balises ??= {})[id] = {
        at_m: sites[site].at,
        ...(accuracy !== undefined && { accuracy_m: accuracy }),
      };
  });
  return { ids, variant };
}

/** Whether the runs differ from the plan by more than chance, or show a target to be missed that it meets. */
function contradicts({ likely, ci95 }: Checked, planned: Metres, target = -Infinity): boolean {
  if (planned < likely[0] - LEAST_DIFFERENCE || planned > likely[1] + LEAST_DIFFERENCE) return true;
  return planned <= target && (ci95[0] ?? -Infinity) > target;
}

/** Why a plan is not confirmed. */
function doubtsOf({ choice, after }: Tried, target: Metres | undefined): string[] {
  const doubts = [...after].flatMap(([demand, checked]) => {
    const { at } = demand.model.place;
    if (!checked)
      return `a train no longer comes to ${at} in the new scenario, so that is not checked`;
    if (target !== undefined && demand.best > target) return [];
    const promised = target ?? demand.gapWith(choice.sites);
    if (checked.likely[0] <= promised + LEAST_DIFFERENCE) return [];
    return `at ${at}, fresh runs give ${rounded(checked.short, 1)} m in the place of ${rounded(promised, 1)} m`;
  });
  return [...new Set(doubts)];
}

export function balises(scenario: Scenario, settings: BalisesSettings): BalisesResult {
  const { gapM, count = 0, accuracyM, runs = DEFAULT_RUNS } = settings;
  const { quantilePct = DEFAULT_QUANTILE_PCT, gridM = DEFAULT_GRID, forbid = [] } = settings;
  const { network, seed, switchArea } = scenario.setup;
  const forbidden = forbid.map((text) => zoneOf(scenario, text));
  const warnings: string[] = [];
  const approaches = approachesToPlan(scenario, warnings);
  const planner = new BalisePlanner(network, approaches, {
    ...{ grid: gridM, fineSteps: FINE_STEPS, switchArea, forbidden, seed, runs },
    accuracy: accuracyM,
    quantile: quantilePct / 100,
  });
  const { demands } = planner;
  const check = (variant: Scenario, round: number): Checks => {
    const places = demands.map(({ model }) => model.place);
    const checks = checkedIn(variant, places, { first: round * runs, count: runs, quantilePct });
    return new Map(demands.map((demand, i) => [demand, checks[i]]));
  };
  const before = check(scenario, 0);
  const attempt = (round: number): Tried => {
    const choice = gapM === undefined ? planner.best(count) : planner.fewest(() => gapM);
    const { ids, variant } = withGroups(scenario, planner, choice, accuracyM);
    const after = ids.size === 0 && round === 1 ? before : check(variant, round);
    const wrong = new Map<Demand, Metres>();
    for (const [demand, checked] of after) {
      const planned = demand.gapWith(choice.sites);
      if (!checked || !contradicts(checked, planned, gapM)) continue;
      // The runs err too, so the plan is moved only as far as their interval.
      const [low, high] = checked.ci95.map((end) => end ?? checked.short);
      wrong.set(demand, clamp(planned, low, high) - planned);
    }
    if (wrong.size === 0 || round === MOST_ROUNDS) return { choice, ids, variant, after };
    for (const [demand, by] of wrong) demand.correction += by;
    return attempt(round + 1);
  };
  const tried = attempt(1);

  const { choice, ids, variant, after } = tried;
  const ways = approaches.map((approach, i) => ({ approach, demand: planner.demandAt(i) }));
  const places = mendedPlaces(ways, before, after);
  const reached = demands.filter(({ best }) => best <= (gapM ?? Infinity));
  const fewer = ids.size > 0 ? planner.rising(reached, ids.size - 1, gapM) : [];
  const doubts = doubtsOf(tried, gapM);
  if (ids.size < count)
    warnings.push(`only ${ids.size} of the ${count} groups are placed, since more shorten no gap`);
  return {
    name: scenario.spec.name,
    runs,
    quantile_pct: quantilePct,
    target_gap_m: gapM ?? null,
    count: settings.count ?? null,
    balises: placedBalises(ways, planner, ids),
    exact: choice.proved,
    confirmed: doubts.length === 0,
    worst_gap_before_m: max(places, ({ before_m }) => before_m) ?? 0,
    worst_gap_m: max(places, ({ after_m }) => after_m) ?? 0,
    places,
    unreached: gapM === undefined ? [] : unreachedPlaces(ways, gapM),
    curve: curveOf([...fewer, choice], reached),
    warnings: [...warnings, ...doubts],
    scenario: variant.source.data as object,
  };
}

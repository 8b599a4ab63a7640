// Runs the trains themselves to the places that balise groups were planned for.
import {
  approachKey,
  bookedStopsOf,
  markersOf,
  type StoppingPlace,
} from "../../analysis/stopping/places.js";
import { cached } from "../../kernel/cached.js";
import { rounded } from "../../kernel/units.js";
import type { Scenario } from "../../scenario/scenario.js";
import { unpaced } from "../stops/all/places.js";
import { replicatorOfPlaces } from "../stops/all/sample.js";
import { PlaceTallies } from "../stops/all/tallies.js";
import { approachAt, type Approach } from "../stops/approach.js";
import { surroundingsOf } from "../stops/sampling.js";
import { gapSpreadOf, quantileOf, type GapSpread } from "../stops/summary.js";

/** How far short of its aim a train stands, in the wanted share of runs. */
export interface Checked {
  readonly short: number;
  readonly ci95: [low: number | null, high: number | null];
  /** Where the same quantile of as many other runs is all but sure to lie. */
  readonly likely: readonly [low: number, high: number];
  readonly gaps: GapSpread;
}

export interface Runs {
  readonly first: number;
  readonly count: number;
  readonly quantilePct: number;
}

/** Of the difference between two shares. It is large, since hundreds of places may be checked. */
const DEVIATIONS = 4;

/** Undefined where the train takes another way in that scenario. */
function counterparts(
  places: readonly StoppingPlace[],
  scenario: Scenario,
): (Approach | undefined)[] {
  const services = new Map(scenario.setup.services.map((service) => [service.name, service]));
  const byTrain = new Map<string, Map<string, StoppingPlace>>();
  return places.map((place) => {
    const own = cached(byTrain, place.service.name, () => {
      const service = unpaced(services.get(place.service.name) ?? place.service);
      const all = [...bookedStopsOf(service), ...markersOf(service)];
      return new Map(all.map((each) => [approachKey(each), each]));
    });
    const same = own.get(approachKey(place));
    return same && approachAt(scenario, same);
  });
}

/** By place, in a scenario that may have more groups. Undefined where no train came to stand there. */
export function checkedIn(
  scenario: Scenario,
  places: readonly StoppingPlace[],
  { first, count, quantilePct }: Runs,
): (Checked | undefined)[] {
  const found = counterparts(places, scenario);
  const approaches = found.filter((approach) => approach !== undefined);
  const surroundings = approaches.map(surroundingsOf);
  const sums = new PlaceTallies(surroundings);
  const replicate = replicatorOfPlaces(approaches, scenario.setup.seed);
  for (let run = first; run < first + count; run++) sums.add(replicate(run));
  const reach = DEVIATIONS * Math.sqrt((2 * quantilePct * (100 - quantilePct)) / count);
  const checks = new Map(
    sums.tallies.map((tally, i): [Approach | undefined, Checked | undefined] => {
      if (!tally) return [approaches[i], undefined];
      const { gap_m, ci95 } = quantileOf(tally, quantilePct);
      const booked = surroundings[i].booked ?? 0;
      const [low, high] = ci95.map((end) => (end === null ? null : rounded(end - booked)));
      const at = (pct: number): number =>
        pct <= 0 ? -Infinity : pct >= 100 ? Infinity : quantileOf(tally, pct).gap_m - booked;
      const likely = [at(quantilePct - reach), at(quantilePct + reach)] as const;
      return [
        approaches[i],
        { likely, short: rounded(gap_m - booked), ci95: [low, high], gaps: gapSpreadOf(tally) },
      ];
    }),
  );
  return found.map((approach) => checks.get(approach));
}

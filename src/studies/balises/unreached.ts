// What would bring a train within the wanted gap where no extra balise group can.
import { range } from "d3-array";
import { Demand } from "../../analysis/balises/demand.js";
import { GapModel } from "../../analysis/balises/gap-model.js";
import { whereTrue } from "../../kernel/roots.js";
import { fromKmh, rounded, type Metres } from "../../kernel/units.js";
import { RELEASE_SPEED_KMH } from "../remedies/options.js";

/** Changes that together reach the gap, each with the best groups for it. */
export interface Mending {
  /** A group where the scenario or the options allow none. */
  anywhere?: true;
  /** Of the new groups. */
  accuracy_m?: number;
  /** Of the marker. */
  overlap_m?: number;
  release_speed_kmh?: number;
  /** Of the driver. */
  stop_short_m?: number;
  /** The stop is booked this much further from its marker or buffer stop. */
  stop_earlier_m?: number;
}

const FINE_ACCURACY: Metres = 1;
const FURTHEST_MOVE: Metres = 400;

/** A remedy is advice, so it rests on fewer runs and sites than a plan. */
const RUNS = 500;
const FREE_SITES = range(2, 12, 0.125).map((power) => Math.round(2 ** power));

function gapUnder(demand: Demand, mending: Mending): Metres {
  const { place, lucks, settings, reach } = demand.model;
  const { block, service } = place;
  const { overlap_m = 0, release_speed_kmh, stop_earlier_m: moved = 0 } = mending;
  const targets = service.pattern.targets.at({
    ...block,
    eoa: block.eoa + moved,
    dangerPoint: block.dangerPoint + moved,
    svl: Math.max(block.svl, block.eoa + overlap_m) + moved,
    releaseSpeed: release_speed_kmh === undefined ? block.releaseSpeed : fromKmh(release_speed_kmh),
  });
  const accuracy = mending.accuracy_m ?? settings.accuracy;
  const changed = new GapModel(place, lucks.slice(0, RUNS), { ...settings, accuracy, targets });
  const positions = mending.anywhere
    ? FREE_SITES.map((before) => reach.to - before).filter((position) => position > reach.from)
    : demand.positions.values();
  const sites = [...positions].map((position, site) => ({ site, position }));
  return new Demand(changed, sites).best + demand.correction;
}

/** The single changes that would do, or else the pairs. */
export function mendingsOf(demand: Demand, target: Metres): Mending[] {
  const { model } = demand;
  const { block, stop, service } = model.place;
  const { odometry, style } = service.pattern.rules;
  if (block.eoa === Infinity) return [];
  const works = (mending: Mending): boolean => gapUnder(demand, mending) <= target;
  const shortest = (key: "overlap_m" | "stop_earlier_m", beside: Mending): Mending[] => {
    const enough = (metres: Metres): boolean => works({ ...beside, [key]: Math.ceil(metres) });
    if (!enough(FURTHEST_MOVE)) return [];
    return [{ ...beside, [key]: Math.ceil(whereTrue(enough, 0, FURTHEST_MOVE, 1)) }];
  };
  const coarse = (model.settings.accuracy ?? odometry.baliseAccuracy) > FINE_ACCURACY;
  const fine: Mending[] = coarse ? [{ accuracy_m: FINE_ACCURACY }] : [];
  const released: Mending = { release_speed_kmh: RELEASE_SPEED_KMH };
  const singles = [
    ...[{ anywhere: true } as const, ...fine].filter(works),
    ...(block.marker ? [...shortest("overlap_m", {}), ...[released].filter(works)] : []),
    ...(stop === undefined ? [] : shortest("stop_earlier_m", {})),
  ];
  if (singles.length > 0 || !block.marker) return singles;
  const stopShort = Math.floor(style.stopShort - (gapUnder(demand, released) - target));
  return [
    ...fine.flatMap((beside) => shortest("overlap_m", beside)),
    ...(stopShort >= 0 ? [{ ...released, stop_short_m: rounded(stopShort) }] : []),
  ];
}

export function mendingText(mendings: readonly Mending[]): string {
  const words = (mending: Mending): string =>
    [
      mending.anywhere && "a group where none may lie",
      mending.accuracy_m && `groups with an accuracy of ${mending.accuracy_m} m`,
      mending.overlap_m && `an overlap of ${mending.overlap_m} m`,
      mending.release_speed_kmh && `a release speed of ${mending.release_speed_kmh} km/h`,
      mending.stop_short_m !== undefined && `a driver who stops ${mending.stop_short_m} m short`,
      mending.stop_earlier_m && `a stop ${mending.stop_earlier_m} m earlier`,
    ]
      .filter((part) => typeof part === "string")
      .join(" and ");
  return mendings.length > 0
    ? mendings.map(words).join(", or ")
    : "none: the driver's own aim scatters more";
}

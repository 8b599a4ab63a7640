// Trains that exist only to approach the platforms, buffer stops and markers that no booked train does.
import { sort } from "d3-array";
import {
  bookedStopsOf,
  markersOf,
  siteOf,
  type StoppingPlace,
} from "../../analysis/stopping/places.js";
import { JUST_BEYOND, type Metres } from "../../kernel/units.js";
import {
  chainageAfter,
  entryEnd,
  exitEnd,
  faces,
  headingFrom,
  lengthOf,
  runsAgainst,
  runTo,
  type Heading,
  type Layout,
  type Link,
  type Marker,
} from "../../infrastructure/network.js";
import { spotsOn, type FoundPath, type Spot } from "../../infrastructure/path-finding.js";
import { unroll } from "../../infrastructure/path.js";
import { isSignalledAgainst } from "../../infrastructure/plain-lines.js";
import type { Stock } from "../../timetable/stock.js";
import type { NationalValues } from "../../train/onboard/national-values.js";
import { ServicePattern } from "../../train/service-pattern.js";
import { unbookedService } from "../../train/service.js";
import { platformsByTrack } from "../compile/network.js";
import { compileRules } from "../compile/rules.js";
import { compileStock } from "../compile/stock.js";
import { nameOf } from "../compile/timetable/calling-patterns.js";
import { Findings } from "../findings.js";
import { ASSUMED_STOCK } from "../generate/assumed-stock.js";
import type { Scenario } from "../scenario.js";
import type { ScenarioSpec } from "../schema/scenario.js";
import { stockSchema } from "../schema/stock.js";
import { trainSchema } from "../schema/train.js";

/** Longer than the gap between two groups of an equipped line, so that the approach passes one. */
const APPROACH: Metres = 1500;

/** The way to a spot over the normal leg of each switch. Undefined where the rails begin there. */
function wayTo(layout: Layout, end: Spot): FoundPath | undefined {
  const links: Link[] = [];
  let heading: Heading = end;
  let run = runTo(end, end.at);
  while (run < APPROACH) {
    const into = entryEnd(heading);
    const back = layout.links[into].at(0);
    const link = back && layout.links[back.into].find((each) => each.into === into);
    if (!back || !link) break;
    const { track, forward } = headingFrom(layout, back.into);
    heading = { track, forward: !forward };
    links.unshift(link);
    run += lengthOf(track);
  }
  if (run < JUST_BEYOND) return undefined;
  const length = Math.min(run, APPROACH);
  const start = {
    track: heading.track,
    forward: heading.forward,
    at: chainageAfter(heading, run - length),
  };
  return { spots: [start, end], distances: [0, length], links };
}

function keyOf({ track, forward, at }: Spot): string {
  return `${track.index} ${forward} ${at}`;
}

/**
 * The scenario's stock whose brakes act soonest, which stands nearest, and that whose brakes act latest.
 * Without any, a regional train and a freight train.
 */
function trialStock({ stock }: ScenarioSpec, values: NationalValues | undefined): Stock[] {
  const fitted = [...stock].filter(([, each]) => each.fitted);
  const assumed = (["regional", "freight"] as const).map(
    (name) => [name, stockSchema.parse(ASSUMED_STOCK[name])] as const,
  );
  const all = sort(
    (fitted.length > 0 ? fitted : assumed).map(([name, spec]) =>
      compileStock(name, spec, values, new Findings()),
    ),
    ({ brakes }) => brakes.toStop.service,
  );
  return [...new Set([all[0], all[all.length - 1]])];
}

/** Track by track. Only the stock that stands nearest is tried at a platform. */
export function* trialApproaches(
  { spec, infrastructure }: Scenario,
  served: readonly StoppingPlace[],
  counts: (marker: Marker) => boolean,
): Generator<StoppingPlace[]> {
  const { network } = infrastructure;
  const book = compileRules(spec, infrastructure, new Findings());
  const stocks = trialStock(spec, book.nationalValues);
  const rules = book.forTrain(trainSchema.parse({ stock: stocks[0].name, path: [{}, {}] }), 0);
  const taken = new Set(served.map((place) => keyOf(siteOf(place))));

  /** The train stops at the spot, or else runs up to the marker there. */
  const approachOf = (stock: Stock, way: FoundPath, marker?: Marker): StoppingPlace[] => {
    const [, spot] = way.spots;
    const [, position] = way.distances;
    const path = unroll(network, way, stock.length, false);
    const stop = {
      name: nameOf(spot),
      position,
      platform: spot.platform,
      place: 1,
      exit: "closed",
      onSight: false,
    } as const;
    const calls = { stock, path, entrySpeed: 0, places: [], stops: [stop], leaves: false };
    const pattern = new ServicePattern(network, calls, rules);
    if (pattern.runaway) return [];
    const service = unbookedService(pattern);
    const [booked] = bookedStopsOf(service);
    if (spot.platform) return [booked];
    const place = marker ? markersOf(service).findLast(({ at }) => at === marker.name) : booked;
    return place ? [{ ...place, stop: undefined }] : [];
  };

  const approach = (spot: Spot, marker?: Marker): StoppingPlace[] => {
    const way = !taken.has(keyOf(spot)) && wayTo(network, spot);
    if (!way) return [];
    taken.add(keyOf(spot));
    return stocks.slice(0, spot.platform && 1).flatMap((stock) => approachOf(stock, way, marker));
  };

  const platformsOn = platformsByTrack(infrastructure);
  for (const track of network.tracks)
    yield [true, false].flatMap((forward) => {
      const heading = { track, forward };
      if (runsAgainst(heading, track.oneWay)) return [];
      const platforms = isSignalledAgainst(network, heading) ? [] : (platformsOn.get(track) ?? []);
      const markers = track.markers.filter(
        (marker) => marker.kind === "stop" && faces(marker, heading) && counts(marker),
      );
      return [
        ...platforms
          .flatMap(spotsOn)
          .flatMap((spot) => (spot.forward === forward ? approach(spot) : [])),
        ...markers.flatMap((marker) => approach({ ...heading, at: marker.at }, marker)),
        ...(network.bufferStops.has(exitEnd(heading))
          ? approach({ ...heading, at: chainageAfter(heading, lengthOf(track)) })
          : []),
      ];
    });
}

// The places at which trains come to a stand: stop markers at danger, and booked stops.
import { cached } from "../../kernel/cached.js";
import { stepAt } from "../../kernel/steps.js";
import { rounded, SAME_PLACE, type Metres } from "../../kernel/units.js";
import { chainageAfter, type Direction, type Heading } from "../../infrastructure/network.js";
import type { Block } from "../../infrastructure/path-routes.js";
import { legAt, type Stretch } from "../../infrastructure/path.js";
import type { ServicePattern } from "../../train/service-pattern.js";
import type { Service } from "../../train/service.js";

/** One train's approach to one place. */
export interface StoppingPlace {
  /** A marker as `track.marker`, or a booked stop as the results of a run name it. */
  readonly at: string;
  readonly kind: "marker" | "booked_stop";
  readonly service: Service;
  /** The block at whose end the train's authority ends. */
  readonly block: Block;
  /** Where the marker or the stop lies. The gap counts back from here. */
  readonly position: Metres;
  /** The index of the booked stop with which the approach ends, if it does. */
  readonly stop: number | undefined;
}

/** A train whose booked stop is this near before a marker waits there, and does not draw up. */
export const AT_MARKER: Metres = 300;

/** A train that sets off nearer than this to a marker may not move at all, so its gap tells nothing. */
export const SHORTEST_APPROACH: Metres = 100;

/** Trains that have run over the same tracks for this far come to a place alike. */
const SAME_APPROACH: Metres = 3000;

/** The booked stop from which a train does not go on to the end of this block. */
function stopBefore(pattern: ServicePattern, block: Block): number | undefined {
  const { stops, leaves, path, targets } = pattern;
  const index = stops.findLastIndex(({ position }) => position <= block.eoa + SAME_PLACE);
  if (index < 0 || legAt(path, stops[index].position) !== legAt(path, block.eoa)) return undefined;
  const { position, turn } = stops[index];
  if (turn !== undefined || (!leaves && index === stops.length - 1)) return index;
  if (block.index > pattern.blocksFor(index).last) return undefined;
  const near = block.eoa - position <= AT_MARKER;
  return near || !pattern.reaches(position, targets.atEndOf(block)) ? index : undefined;
}

/** Every marker that faces a train on its path, in its order. */
export function markersOf(service: Service): StoppingPlace[] {
  const { pattern } = service;
  return pattern.routes.blocks.flatMap((block): StoppingPlace[] => {
    if (!block.marker) return [];
    const stop = stopBefore(pattern, block);
    return [{ at: block.marker.name, kind: "marker", service, block, position: block.eoa, stop }];
  });
}

/** The marker after each is at danger, unless the stop has an open exit. */
export function bookedStopsOf(service: Service): StoppingPlace[] {
  const { pattern } = service;
  return pattern.stops.map(({ name, position, exit }, stop) => {
    const { last, wanted } = pattern.blocksFor(stop);
    const block = pattern.routes.blocks[exit === "open" ? Math.max(last, wanted) : last];
    return { at: name, kind: "booked_stop", service, block, position, stop };
  });
}

/** Where the front is meant to stand: at the booked stop, or else at the marker. */
export function aimOf({ service, position, stop }: StoppingPlace): Metres {
  return stop === undefined ? position : service.pattern.stops[stop].position;
}

/** The track on which the marker or the stop lies, as the train runs it, and its chainage there. */
export function siteOf({
  service,
  kind,
  block,
  position,
}: StoppingPlace): Heading & { at: Metres } {
  const { path } = service.pattern;
  const before = stepAt(path, position - SAME_PLACE);
  const isHome = ({ track, start }: Stretch): boolean =>
    start <= position + SAME_PLACE && track.markers.some((marker) => marker === block.marker);
  const after = kind === "marker" ? path.stretches.at(before + 1) : undefined;
  const stretch = after && isHome(after) ? after : path.stretches[before];
  const { track, forward, start } = stretch;
  return { track, forward, at: rounded(chainageAfter(stretch, position - start)) };
}

export function directionOf(place: StoppingPlace): Direction {
  return siteOf(place).forward ? "forward" : "backward";
}

/** A train does not meet the marker at which it starts, nor one far beyond where it ends or turns. */
function isMet(place: StoppingPlace): boolean {
  const { service, kind, block, position, stop } = place;
  if (kind === "booked_stop") return true;
  if (position < SHORTEST_APPROACH && service.pattern.entrySpeed === 0) return false;
  const { stops, leaves } = service.pattern;
  const ends = stop !== undefined && (stops[stop].turn ?? (!leaves && stop === stops.length - 1));
  return block.marker?.kind === "stop" && !(ends && position - aimOf(place) > AT_MARKER);
}

/** The place and its direction, whichever train comes to it. */
export function placeKey(place: StoppingPlace): string {
  return JSON.stringify([place.kind, place.at, directionOf(place)]);
}

/** Equal for two trains of like stock and rules that come to a place in the same way. */
export function approachKey(place: StoppingPlace): string {
  const { service, block, position } = place;
  const { path, entrySpeed } = service.pattern;
  const from = position - SAME_APPROACH;
  const tracks = path.stretches
    .slice(Math.max(stepAt(path, from), 0), stepAt(path, position - SAME_PLACE) + 1)
    .map(({ track }) => track.index);
  const distances = [aimOf(place), block.eoa, block.svl].map((each) => rounded(each - position));
  const start = from < 0 ? [rounded(position), entrySpeed] : [];
  return JSON.stringify([placeKey(place), place.stop !== undefined, tracks, distances, start]);
}

/** Each different approach of each stock to a stop marker or a booked stop, by the first train that makes it. */
export function stoppingPlaces(services: readonly Service[]): StoppingPlace[] {
  const patterns = new Set<ServicePattern>();
  const rules = new Map<ServicePattern["rules"], number>();
  const found = new Map<string, StoppingPlace>();
  for (const service of services) {
    const { pattern } = service;
    if (patterns.has(pattern)) continue;
    patterns.add(pattern);
    const train = [pattern.stock.name, cached(rules, pattern.rules, () => rules.size)].join(" ");
    const places = [...bookedStopsOf(service), ...markersOf(service)].filter(isMet);
    for (const place of places.sort((a, b) => a.position - b.position))
      cached(found, approachKey(place) + train, () => place);
  }
  return [...found.values()];
}

// Finds the shortest, or else the cheapest, path of a train through the places at which it calls.
import { cheapestFirst, type Graph } from "../kernel/shortest-path.js";
import { JUST_BEYOND, SAME_PLACE, type Metres } from "../kernel/units.js";
import {
  exitEnd,
  headingFrom,
  lengthOf,
  runsAgainst,
  runTo,
  type Heading,
  type Layout,
  type Link,
  type Platform,
  type Track,
  type TrackEnd,
} from "./network.js";

/** A point that a train reaches on one heading. */
export interface Spot extends Heading {
  readonly at: Metres;
  readonly platform?: Platform;
}

/** A path from a first spot through one spot of each later place. */
export interface FoundPath {
  readonly spots: readonly Spot[];
  /** How far each spot lies from the first. */
  readonly distances: readonly Metres[];
  /** The moves from track to track, in order. */
  readonly links: readonly Link[];
}

/** What a path costs, in metres or their like. */
export interface Costs {
  /** Between two distances run along a track. */
  run(heading: Heading, from: Metres, to: Metres): number;
  move(from: Heading, link: Link, to: Heading): number;
}

const BY_LENGTH: Costs = { run: (_, from, to) => to - from, move: () => 0 };

/** What a path costs besides, for one train. `distance` is how far that has come. Infinity forbids. */
export interface Preferences {
  readonly longest: Metres;
  readonly costs: Costs;
  /** Asked for each track beyond a junction. */
  track(heading: Heading, distance: Metres): number;
  spot(spot: Spot, place: number): number;
}

/** Of two equally long paths, that over fewer reversed switches wins. */
const REVERSE_PENALTY: Metres = 1e-4;

const FIRST_SLACK: Metres = 4000;

export function spotsAt(track: Track, at: Metres): Spot[] {
  return [true, false].map((forward) => ({ track, at, forward }));
}

/** A train stops with its front at the far end of a platform. */
export function spotsOn(platform: Platform): Spot[] {
  const { track, from, to } = platform;
  return [
    { track, at: to, forward: true, platform },
    { track, at: from, forward: false, platform },
  ];
}

/** A path so far, as a list linked backwards. It ends at a spot or at the entry of a track. */
class Progress {
  constructor(
    readonly before: Progress | undefined,
    readonly heading: Heading,
    readonly run: Metres,
    readonly distance: Metres,
    readonly cost: number,
    readonly link: Link | undefined,
    readonly spot: Spot | undefined,
  ) {}
}

function startAt(spot: Spot, cost = 0): Progress {
  return new Progress(undefined, spot, runTo(spot, spot.at), 0, cost, undefined, spot);
}

/** A search enters each track once from each end, and reaches each spot once. */
type Node = TrackEnd | Spot | undefined;

/** The search from several starts to the spots of one place. */
class Search implements Graph<Progress, Node> {
  /** Whether a path was given up for costing more than the budget. */
  curtailed = false;

  constructor(
    private readonly layout: Layout,
    private readonly spots: readonly Spot[],
    private readonly place: number,
    private readonly budget: number,
    private readonly costs: Costs,
    private readonly preferences: Preferences | undefined,
  ) {}

  /** The best paths to the `wanted` nearest spots, the nearest first. */
  from(starts: readonly Progress[], wanted: number): Progress[] {
    const steps = cheapestFirst(
      starts.flatMap((start) => this.runOn(start)),
      this,
    );
    const reached: Progress[] = [];
    while (reached.length < wanted) {
      const { value } = steps.next();
      if (!value) break;
      if (value.spot) reached.push(value);
    }
    return reached;
  }

  nodeOf({ link, spot }: Progress): Node {
    return link ? link.into : spot;
  }

  onward(from: Progress, entered: ReadonlySet<Node>): Progress[] {
    return from.link ? this.runOn(from, entered) : [];
  }

  private affords(cost: number): boolean {
    this.curtailed ||= cost > this.budget && cost < Infinity;
    return cost <= this.budget;
  }

  /** The steps within the budget to the spots ahead on this track, and into the tracks beyond it. */
  private runOn(from: Progress, entered?: ReadonlySet<Node>): Progress[] {
    const steps: Progress[] = [];
    const { layout, costs, preferences } = this;
    const { heading } = from;
    if (runsAgainst(heading, heading.track.oneWay)) return steps;
    for (const spot of this.spots) {
      if (spot.track !== heading.track || spot.forward !== heading.forward) continue;
      const run = runTo(heading, spot.at);
      if (run < from.run - SAME_PLACE) continue;
      const distance = from.distance + run - from.run;
      const cost =
        from.cost + costs.run(heading, from.run, run) + (preferences?.spot(spot, this.place) ?? 0);
      if (this.affords(cost))
        steps.push(new Progress(from, heading, run, distance, cost, undefined, spot));
    }
    const distance = from.distance + lengthOf(heading.track) - from.run;
    const cost = from.cost + costs.run(heading, from.run, lengthOf(heading.track));
    if (distance > (preferences?.longest ?? Infinity)) return steps;
    for (const link of layout.links[exitEnd(heading)]) {
      if (entered?.has(link.into) || !this.affords(cost)) continue;
      const next = headingFrom(layout, link.into);
      const dislike =
        costs.move(heading, link, next) +
        (link.junction && preferences ? preferences.track(next, distance) : 0) +
        (link.position === "reverse" ? REVERSE_PENALTY + layout.turnoutPenalty : 0);
      if (this.affords(cost + dislike))
        steps.push(new Progress(from, next, 0, distance, cost + dislike, link, undefined));
    }
    return steps;
  }
}

/** By place: a lower bound on the cost of getting there. Infinity once a place is out of reach. */
function leastCosts(layout: Layout, places: readonly (readonly Spot[])[], costs: Costs): number[] {
  const least = [0];
  for (let place = 1; place < places.length; place++) {
    const starts = places[place - 1].map((spot) => startAt(spot));
    const search = new Search(layout, places[place], place, Infinity, costs, undefined);
    least.push(least[place - 1] + (search.from(starts, 1).at(0)?.cost ?? Infinity) - JUST_BEYOND);
  }
  return least;
}

function wayTo(end: Progress): FoundPath {
  const spots: Spot[] = [];
  const distances: Metres[] = [];
  const links: Link[] = [];
  for (let step: Progress | undefined = end; step; step = step.before) {
    if (step.link) links.push(step.link);
    if (step.spot) {
      spots.push(step.spot);
      distances.push(step.distance);
    }
  }
  return { spots: spots.reverse(), distances: distances.reverse(), links: links.reverse() };
}

/**
 * The cheapest path that touches one spot of each place in turn and never changes direction.
 * Where there is none, the index of the first place that cannot be reached.
 */
export function findPath(
  layout: Layout,
  places: readonly (readonly Spot[])[],
  preferences?: Preferences,
): FoundPath | number {
  const last = places.length - 1;
  const costs = preferences?.costs ?? BY_LENGTH;
  const least = last > 1 ? leastCosts(layout, places, costs) : [0, Infinity];
  // Most places have a spot that faces backwards, and looking for it would cover the whole network.
  // A path that exceeds the least cost by some slack at one place does so at the last place too. So
  // the best path within the slack is the best of all, and more is allowed only if there is none.
  for (let slack = FIRST_SLACK; ; slack *= 4) {
    let ends = places[0].map((spot) => startAt(spot, preferences?.spot(spot, 0)));
    let place = 0;
    let curtailed = false;
    while (place < last && ends.length > 0) {
      const spots = places[++place];
      const search = new Search(layout, spots, place, least[place] + slack, costs, preferences);
      ends = search.from(ends, place === last ? 1 : spots.length);
      curtailed ||= search.curtailed;
    }
    if (ends.length > 0) return wayTo(ends[0]);
    if (!curtailed) return place;
  }
}

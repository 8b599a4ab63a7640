// A train's path as one coordinate, with the markers, balise groups and profiles along it.
import { intervalsOf, lowestOf, stepAt, type Interval, type Steps } from "../kernel/steps.js";
import { JUST_BEYOND, rounded, SAME_PLACE, type Metres } from "../kernel/units.js";
import {
  chainageAfter,
  entryEnd,
  exitEnd,
  faces,
  headingFrom,
  isOpenEnd,
  lengthOf,
  runTo,
  type BaliseGroup,
  type Heading,
  type Layout,
  type Link,
  type Marker,
  type Track,
} from "./network.js";
import type { FoundPath } from "./path-finding.js";

/** One whole track of a path, between the positions `start` and `end`. */
export interface Stretch extends Heading {
  readonly start: Metres;
  readonly end: Metres;
  /** The move into it. The first stretch has none. */
  readonly link: Link | undefined;
}

export interface Placed<Thing> {
  readonly position: Metres;
  readonly thing: Thing;
  /** The path passes it against the chainage of its track. */
  readonly backward?: boolean;
}

/** A change of direction. */
export interface Reversal {
  /** The booked place of the front, and where the new front then is. */
  readonly at: Metres;
  readonly front: Metres;
  /** How far short the train may stop before it stands on a switch that it must leave the other way. */
  readonly slack: Metres;
}

/**
 * A train's tracks laid end to end, with position 0 where its front starts. It reaches back under
 * the train's body, and on beyond its last place as far as an authority may be needed.
 */
export interface Path {
  readonly stretches: readonly Stretch[];
  /** The start of each stretch. */
  readonly starts: readonly Metres[];
  readonly from: Metres;
  readonly to: Metres;
  /** What ends it: the stop marker after the last place, an open end, or the end of the rails. */
  readonly ending: "marker" | "open" | "buffer";
  /** Markers that face the train, from its start on. */
  readonly markers: readonly Placed<Marker>[];
  readonly balises: readonly Placed<BaliseGroup>[];
  /** Only where the train changes direction: its parts in one direction, and the turns between. */
  readonly legs?: readonly Path[];
  readonly turns?: readonly Reversal[];
}

export function legsOf(path: Path): readonly Path[] {
  return path.legs ?? [path];
}

/** Where the front stands as the train sets off on one of its legs. */
export function legStart({ turns = [] }: Path, leg: number): Metres {
  return leg > 0 ? turns[leg - 1].front : 0;
}

/** How often a train has changed ends when it is at `position`. */
export function legAt({ legs = [] }: Path, position: Metres): number {
  // A front may overrun its leg a little, and the next leg starts far beyond.
  return Math.max(
    legs.findLastIndex(({ from }) => position >= from - SAME_PLACE),
    0,
  );
}

/** How far a train that turns where booked has run when its front is at `position`. */
export function travelled({ turns = [] }: Path, position: Metres): Metres {
  return turns.reduce(
    (run, { at, front }) => (position > (at + front) / 2 ? run - (front - at) : run),
    position,
  );
}

export function positionOn(stretch: Stretch, chainage: Metres): Metres {
  const run = runTo(stretch, chainage);
  // Neighbouring stretches must meet exactly, or a profile would show a gap between them.
  return run === lengthOf(stretch.track) ? stretch.end : stretch.start + run;
}

/** Beyond either end of the path, chainage simply runs on. */
export function placeAt(path: Path, position: Metres): { track: Track; at: Metres } {
  const stretch = path.stretches[stepAt(path, position - SAME_PLACE)];
  return { track: stretch.track, at: chainageAfter(stretch, position - stretch.start) };
}

/** As "up 1200 m". */
export function placeName(path: Path, position: Metres, decimals = 0): string {
  const { track, at } = placeAt(path, position);
  return `${track.name} ${rounded(at, decimals)} m`;
}

function stretchAfter(layout: Layout, last: Stretch, link: Link): Stretch {
  const { track, forward } = headingFrom(layout, link.into);
  // With a spread, each stretch would get a hidden class of its own, and every read would be slow.
  return { track, forward, start: last.end, end: last.end + lengthOf(track), link };
}

/** The tracks under a train's body. At a switch that leaves a choice it stands on the normal leg. */
function underBody(layout: Layout, first: Stretch, length: Metres): Stretch[] {
  const stretches = [first];
  for (let rearmost = first; rearmost.start > JUST_BEYOND - length; rearmost = stretches[0]) {
    const end = entryEnd(rearmost);
    const back = layout.links[end].at(0);
    if (!back) break;
    const { track, forward } = headingFrom(layout, back.into);
    const link = { into: end, junction: back.junction, position: back.position, speed: back.speed };
    stretches[0] = {
      track: rearmost.track,
      forward: rearmost.forward,
      start: rearmost.start,
      end: rearmost.end,
      link,
    };
    stretches.unshift({
      track,
      forward: !forward,
      start: rearmost.start - lengthOf(track),
      end: rearmost.start,
      link: undefined,
    });
  }
  return stretches;
}

function placed<Thing extends { at: Metres }>(
  stretch: Stretch,
  things: readonly Thing[],
): Placed<Thing>[] {
  return things
    .map((thing) => ({
      position: positionOn(stretch, thing.at),
      thing,
      backward: !stretch.forward,
    }))
    .sort((a, b) => a.position - b.position);
}

/**
 * Lays a found path out on one coordinate. `leaves` says that the train runs out at an open end
 * instead of stopping. Markers and balise groups count from `front` on.
 */
export function unroll(
  layout: Layout,
  way: FoundPath,
  trainLength: Metres,
  leaves: boolean,
  front: Metres = 0,
): Path {
  const { track, forward, at } = way.spots[0];
  const start = -runTo(way.spots[0], at);
  const first = { track, forward, start, end: start + lengthOf(track), link: undefined };
  const stretches = underBody(layout, first, trainLength);
  for (const link of way.links) {
    stretches.push(stretchAfter(layout, stretches[stretches.length - 1], link));
  }

  const lastPlace = way.distances[way.distances.length - 1];
  const markers: Placed<Marker>[] = [];
  const beyond = new Set<Link>();
  let ending: Path["ending"] | undefined;
  let to = 0;
  for (let i = 0; i < stretches.length; i++) {
    const stretch = stretches[i];
    const facing = stretch.track.markers.filter((marker) => faces(marker, stretch));
    for (const { position, thing } of placed(stretch, facing)) {
      if (ending || position < front - SAME_PLACE) continue;
      markers.push({ position, thing });
      to = Math.max(to, position + Math.max(thing.dangerPoint, thing.overlap));
      if (!leaves && thing.kind === "stop" && position >= lastPlace - SAME_PLACE) ending = "marker";
    }
    if (i < stretches.length - 1 || (ending && stretch.end >= to - JUST_BEYOND)) continue;
    const link = layout.links[exitEnd(stretch)].at(0);
    // A ring without a stop marker ends where it closes.
    if (link && !beyond.has(link)) {
      beyond.add(link);
      stretches.push(stretchAfter(layout, stretch, link));
    } else {
      ending ??= isOpenEnd(layout, exitEnd(stretch)) ? "open" : "buffer";
      to = stretch.end;
    }
  }

  return {
    stretches,
    starts: stretches.map((stretch) => stretch.start),
    from: Math.max(stretches[0].start, -trainLength),
    to,
    ending: ending ?? "marker",
    markers,
    balises: stretches
      .flatMap((stretch) => placed(stretch, stretch.track.balises))
      .filter(({ position }) => position > front + SAME_PLACE && position <= to),
  };
}

/** A profile of the tracks, laid along the path. */
export function intervalsAlong(path: Path, profile: (heading: Heading) => Steps): Interval[] {
  if (path.legs) return path.legs.flatMap((leg) => intervalsAlong(leg, profile));
  return path.stretches.flatMap((stretch) =>
    intervalsOf(profile(stretch), stretch.track.from, stretch.track.to)
      .map(({ from, to, value }) => {
        const [near, far] = stretch.forward ? [from, to] : [to, from];
        return {
          from: Math.max(positionOn(stretch, near), path.from),
          to: Math.min(positionOn(stretch, far), path.to),
          value,
        };
      })
      .filter(({ from, to }) => from < to),
  );
}

/** In ‰, uphill in the direction of travel. Off the path the track is level. */
export function gradientAlong(path: Path): Steps {
  const uphill = ({ track, forward }: Heading): Steps =>
    forward
      ? track.gradient
      : { ...track.gradient, values: track.gradient.values.map((i) => 0 - i) };
  return lowestOf(intervalsAlong(path, uphill), 0);
}

export function resistanceAlong(path: Path): Steps {
  return lowestOf(
    intervalsAlong(path, ({ track }) => track.resistance),
    0,
  );
}

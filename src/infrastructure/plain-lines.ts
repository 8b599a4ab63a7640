// Joins tracks into plain lines between junctions, since importers cut track wherever a source does.
import { positionOn, type Path, type Placed, type Stretch } from "./path.js";
import {
  entryEnd,
  exitEnd,
  faces,
  headingFrom,
  isOpenEnd,
  lengthOf,
  type Heading,
  type Layout,
  type Marker,
  type Track,
  type TrackEnd,
} from "./network.js";

/** Tracks that follow each other over plain joints, in one direction. */
export interface PlainLine extends Path {
  /** What lies at `from` and at `to`. A ring is cut somewhere, and protected there like a junction. */
  readonly behind: Bound;
  readonly ahead: Bound;
}

type Bound = "junction" | "open" | "buffer";

function turned({ track, forward }: Heading): Heading {
  return { track, forward: !forward };
}

/** The headings from `first` on, as far as plain joints lead. */
function walk(layout: Layout, first: Heading): Heading[] {
  const headings = [first];
  for (;;) {
    const link = layout.links[exitEnd(headings[headings.length - 1])].at(0);
    if (!link || link.junction || link.into === entryEnd(first)) return headings;
    headings.push(headingFrom(layout, link.into));
  }
}

function lineOf(layout: Layout, headings: readonly Heading[]): PlainLine {
  let to = 0;
  const stretches = headings.map((heading): Stretch => {
    const start = to;
    to += lengthOf(heading.track);
    return { ...heading, start, end: to, link: undefined };
  });
  const boundAt = (end: number): Bound =>
    layout.links[end].length > 0 ? "junction" : isOpenEnd(layout, end) ? "open" : "buffer";
  return {
    stretches,
    starts: stretches.map(({ start }) => start),
    from: 0,
    to,
    ending: "open",
    markers: [],
    balises: [],
    behind: boundAt(entryEnd(headings[0])),
    ahead: boundAt(exitEnd(headings[headings.length - 1])),
  };
}

/** Every plain line of a layout, in both directions. Each track lies in exactly one. */
export function plainLines(layout: Layout): (readonly [PlainLine, PlainLine])[] {
  const taken = new Set<Track>();
  return layout.tracks.flatMap((track) => {
    if (taken.has(track)) return [];
    const back = walk(layout, { track, forward: false });
    const there = back.toReversed().map(turned);
    const headings = walk(layout, there[0]);
    for (const heading of headings) taken.add(heading.track);
    return [[lineOf(layout, headings), lineOf(layout, headings.toReversed().map(turned))] as const];
  });
}

/** The things of each track, in the order in which the line meets them. */
export function along<Thing extends { readonly at: number }>(
  path: Path,
  thingsOn: (stretch: Stretch) => readonly Thing[],
): Placed<Thing>[] {
  return path.stretches
    .flatMap((stretch) =>
      thingsOn(stretch).map((thing) => ({ position: positionOn(stretch, thing.at), thing })),
    )
    .sort((a, b) => a.position - b.position);
}

/** The markers that face a train on the tracks of its path, also behind its start and beyond its end. */
export function markersAlong(path: Path): Placed<Marker>[] {
  return along(path, (stretch) => stretch.track.markers.filter((marker) => faces(marker, stretch)));
}

const wrongWays = new WeakMap<Layout, Set<TrackEnd>>();

/** Whether the markers of a track's plain line all face the other way, as on the wrong track of a double line. */
export function isSignalledAgainst(layout: Layout, heading: Heading): boolean {
  let entries = wrongWays.get(layout);
  if (!entries) {
    const lines = plainLines(layout).flatMap(([there, back]) => {
      const [forward, backward] = [markersAlong(there).length, markersAlong(back).length];
      return forward === 0 && backward > 1 ? there : backward === 0 && forward > 1 ? back : [];
    });
    entries = new Set(lines.flatMap(({ stretches }) => stretches.map(entryEnd)));
    wrongWays.set(layout, entries);
  }
  return entries.has(entryEnd(heading));
}

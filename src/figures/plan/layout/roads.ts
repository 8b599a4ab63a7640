// Finds the roads of a layout: chains of tracks that run straight on into each other.
import { sum } from "d3-array";
import type { Metres } from "../../../kernel/units.js";
import {
  entryEnd,
  exitEnd,
  headingFrom,
  lengthOf,
  type Heading,
  type Layout,
  type Track,
} from "../../../infrastructure/network.js";

export interface Road {
  /** From one of its ends to the other. */
  readonly headings: readonly Heading[];
  readonly length: Metres;
}

export function turned({ track, forward }: Heading): Heading {
  return { track, forward: !forward };
}

/** The longest first. Along most of each, the chainage rises. */
export function roadsOf(layout: Layout, tracks: ReadonlySet<Track>): Road[] {
  const left = new Set(tracks);
  const onwards = (start: Heading): Heading[] => {
    const found: Heading[] = [];
    for (let end = exitEnd(start); ;) {
      const link = layout.links[end].find(({ position }) => position === "normal");
      const next = link && headingFrom(layout, link.into);
      if (!next || !left.delete(next.track)) return found;
      found.push(next);
      end = entryEnd(next) ^ 1;
    }
  };
  const roads: Road[] = [];
  for (const track of left) {
    left.delete(track);
    const start = { track, forward: true };
    const ahead = onwards(start);
    const all = [...onwards(turned(start)).map(turned).reverse(), start, ...ahead];
    const rising = sum(all, (each) => (each.forward ? 1 : -1) * lengthOf(each.track));
    roads.push({
      headings: rising < 0 ? all.map(turned).reverse() : all,
      length: sum(all, (each) => lengthOf(each.track)),
    });
  }
  return roads.sort((a, b) => b.length - a.length);
}

// Finds the roads of a layout: chains of tracks that run straight on into each other.
import { sum } from "d3-array";
import type { Metres } from "../../../kernel/units.js";
import {
  entryEnd,
  exitEnd,
  headingFrom,
  lengthOf,
  type Heading,
  type Link,
} from "../../../infrastructure/network.js";
import { stepsFrom, turnBetween, type Ground } from "./ground.js";

export interface Road {
  /** From one of its ends to the other. */
  readonly headings: readonly Heading[];
  readonly length: Metres;
}

export function turned({ track, forward }: Heading): Heading {
  return { track, forward: !forward };
}

/** A leg is clearly straighter if it turns this many times less, since a main line may curve through a switch. */
const CLEARLY = 8;
/** A turn of less than a degree says nothing. */
const LEAST_TURN = 0.02;

/** Over a switch that is its normal leg, unless the map has the reverse leg clearly straighter. */
function isStraight(ground: Ground, { junction, position }: Link): boolean {
  if (junction?.kind !== "switch") return true;
  const [toe, ...legs] = stepsFrom(ground, junction.ends);
  const [normal, reverse] = legs.map((leg) => Math.abs(turnBetween(toe, leg)));
  return position === (normal > Math.max(CLEARLY * reverse, LEAST_TURN) ? "reverse" : "normal");
}

/** The longest first. Along most of each, the chainage rises. */
export function roadsOf(ground: Ground): Road[] {
  const { layout, tracks } = ground;
  const left = new Set(tracks);
  const onwards = (start: Heading): Heading[] => {
    const found: Heading[] = [];
    for (let end = exitEnd(start); ;) {
      const link = layout.links[end].find((each) => isStraight(ground, each));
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

// The few base lines that between them show where a set of trains runs.
import { greatest, sum } from "d3-array";
import type { Metres } from "../kernel/units.js";
import { legsOf, legStart, type Path } from "../infrastructure/path.js";
import { BaseLine, type Span } from "./base-line.js";

/** A path of which no more than this share is off all base lines needs none of its own. */
const UNSEEN_SHARE = 0.2;

export interface Way<Train> {
  /** The train whose path, or one leg of it, is the base line. */
  readonly guide: Train;
  readonly base: BaseLine;
  /** What follows the name of the train, to say which leg it is. Empty for the first. */
  readonly after: string;
}

function lengthOf(spans: readonly Span[]): Metres {
  let end = -Infinity;
  return sum(
    spans.toSorted((a, b) => a.from - b.from),
    ({ from, to }) => {
      const start = Math.max(from, end);
      end = Math.max(end, to);
      return end - start;
    },
  );
}

/** The first way is that of `first`, and each further one adds the most track. It makes them as they are asked for. */
export function* waysOf<Train>(
  trains: readonly Train[],
  pathOf: (train: Train) => Path,
  first: Train,
): Generator<Way<Train>> {
  const guides = new Map(trains.toReversed().map((train) => [pathOf(train), train]));
  const legs = [...guides].toReversed().flatMap(([path, guide]) =>
    legsOf(path).map((leg, turns) => ({
      turns,
      start: legStart(path, turns),
      guide,
      leg,
      seen: [] as Span[],
      unseen: leg.to - leg.from,
    })),
  );
  let next = legs.find(({ leg }) => leg === legsOf(pathOf(first))[0]);
  while (next) {
    const { guide, leg, turns, start } = next;
    const base = new BaseLine(leg, start);
    const times = turns > 1 ? ` ${turns} times` : "";
    yield { guide, base, after: turns > 0 ? ` after it has changed ends${times}` : "" };
    for (const each of legs) {
      each.seen.push(...base.spansOf(each.leg));
      each.unseen =
        each === next
          ? 0
          : Math.min(each.unseen, each.leg.to - each.leg.from - lengthOf(each.seen));
    }
    const wanting = legs.filter(({ leg, unseen }) => unseen > UNSEEN_SHARE * (leg.to - leg.from));
    next = greatest(wanting, ({ unseen }) => unseen);
  }
}

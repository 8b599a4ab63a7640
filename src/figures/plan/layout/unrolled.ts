// Lays every road out straight and true to length, each from the first that it meets.
import { greatest, least, mean, sum } from "d3-array";
import TinyQueue from "tinyqueue";
import type { Metres } from "../../../kernel/units.js";
import {
  chainageAfter,
  endOf,
  entryEnd,
  exitEnd,
  lengthOf,
  type Track,
  type TrackEnd,
} from "../../../infrastructure/network.js";
import type { Point } from "../../figure.js";
import type { Ground } from "./ground.js";
import { turned, type Road } from "./roads.js";

export interface Unrolled {
  /** By track end. Where two roads meet for a second time, their ends need not agree. */
  readonly metres: Float64Array;
  /** The longest road of each connected part. */
  readonly mains: ReadonlySet<Road>;
  readonly roadOf: ReadonlyMap<Track, Road>;
}

/** An unconnected part that is no further from another than this, in km, is drawn beside it. */
const NEIGHBOURING = 1;

/** A place of a new part, and where the parts that are laid already have the same place. */
type Match = readonly [own: Metres, theirs: Metres];

export function isRightEnd(metres: Float64Array, end: TrackEnd): boolean {
  return metres[end] > metres[end ^ 1];
}

class Unroller implements Unrolled {
  readonly metres: Float64Array;
  readonly mains = new Set<Road>();
  readonly roadOf = new Map<Track, Road>();
  private readonly stations = new Map<string, Metres>();
  private readonly mapped: { end: TrackEnd; point: Point }[] = [];

  constructor(
    private readonly ground: Ground,
    roads: readonly Road[],
  ) {
    this.metres = new Float64Array(2 * ground.layout.tracks.length).fill(NaN);
    for (const road of roads) for (const { track } of road.headings) this.roadOf.set(track, road);
    for (const road of roads) if (!this.isLaid(road)) this.align(this.layPart(road));
  }

  private isLaid({ headings }: Road): boolean {
    return !Number.isNaN(this.metres[entryEnd(headings[0])]);
  }

  /** Puts `end` at `at`, as the left end of its track or as the right. */
  private lay(road: Road, end: TrackEnd, at: Metres, asLeft: boolean): void {
    const keeps = road.headings.some((heading) => entryEnd(heading) === end) === asLeft;
    const headings = keeps ? road.headings : road.headings.map(turned).reverse();
    let run = 0;
    for (const heading of headings) {
      this.metres[entryEnd(heading)] = run;
      this.metres[exitEnd(heading)] = run += lengthOf(heading.track);
    }
    const shift = at - this.metres[end];
    for (const end of headings.flatMap((each) => [entryEnd(each), exitEnd(each)]))
      this.metres[end] += shift;
  }

  private layPart(main: Road): Track[] {
    const { layout } = this.ground;
    this.mains.add(main);
    const [first] = main.headings;
    const start = first.forward ? chainageAfter(first, 0) : 0;
    const queue = new TinyQueue(
      [{ road: main, rank: Infinity, end: entryEnd(first), at: start, asLeft: true }],
      (a, b) => b.rank - a.rank,
    );
    const part: Track[] = [];
    for (let next = queue.pop(); next; next = queue.pop()) {
      if (this.isLaid(next.road)) continue;
      this.lay(next.road, next.end, next.at, next.asLeft);
      for (const { track } of next.road.headings) {
        part.push(track);
        for (const from of [endOf(track, "from"), endOf(track, "to")]) {
          const links = layout.links[from];
          const junction = links.at(0)?.junction;
          const across = junction?.kind === "diamond" ? junction.ends : [];
          for (const end of [...links.map(({ into }) => into), ...across]) {
            const road = this.roadOf.get(layout.tracks[end >> 1]);
            if (!road || this.isLaid(road)) continue;
            // A diamond does not tell which way round the other road lies, so a switch goes first.
            const asLeft = across.length > 0 ? end % 2 === 0 : isRightEnd(this.metres, from);
            const rank = across.length > 0 ? -1 : road.length;
            queue.push({ road, rank, end, at: this.metres[from], asLeft });
          }
        }
      }
    }
    return part;
  }

  private stationsOf(part: readonly Track[]): Map<string, Metres> {
    const places = new Map<string, Metres>();
    for (const track of part.toReversed()) {
      const [a, b] = [this.metres[endOf(track, "from")], this.metres[endOf(track, "to")]];
      for (const { station, from, to } of this.ground.platforms.get(track) ?? [])
        places.set(station, a + Math.sign(b - a) * ((from + to) / 2 - track.from));
    }
    return places;
  }

  private mappedEnds(part: readonly Track[]): typeof this.mapped {
    return part.flatMap((track) => {
      const line = this.ground.maps.get(track) ?? [];
      return line.slice(0, 1).flatMap((point) => [
        { end: endOf(track, "from"), point },
        { end: endOf(track, "to"), point: line[line.length - 1] },
      ]);
    });
  }

  private matchesOf(part: readonly Track[]): Match[] {
    const own = this.mappedEnds(part);
    const outermost = [least, greatest].flatMap(
      (of) => of(own, ({ end }) => this.metres[end]) ?? [],
    );
    const onMap = outermost.flatMap(({ end, point: [x, y] }): Match[] => {
      const away = ({ point }: { point: Point }): number => Math.hypot(point[0] - x, point[1] - y);
      const near = least(this.mapped, away);
      return near && away(near) < NEIGHBOURING ? [[this.metres[end], this.metres[near.end]]] : [];
    });
    const atStations = [...this.stationsOf(part)].flatMap(([name, at]): Match[] => {
      const theirs = this.stations.get(name);
      return theirs === undefined ? [] : [[at, theirs]];
    });
    return atStations.length > 0 ? atStations : onMap;
  }

  /** Moves a part beside those that it shares stations or ground with, unless its chainage does. */
  private align(part: readonly Track[]): void {
    const matches = this.matchesOf(part);
    const [own = 0, theirs = 0] = [0, 1].map((side) => mean(matches, (match) => match[side]));
    const sense = sum(matches, ([a, b]) => (a - own) * (b - theirs)) < 0 ? -1 : 1;
    const onMap = this.ground.maps.has(part[0]);
    if (sense < 0 || Math.abs(own - theirs) > (onMap ? 0 : 1000 * NEIGHBOURING))
      for (const end of part.flatMap((track) => [endOf(track, "from"), endOf(track, "to")]))
        this.metres[end] = theirs + sense * (this.metres[end] - own);
    for (const [name, at] of this.stationsOf(part))
      if (!this.stations.has(name)) this.stations.set(name, at);
    for (const end of this.mappedEnds(part)) this.mapped.push(end);
  }
}

export function unrolled(ground: Ground, roads: readonly Road[]): Unrolled {
  return new Unroller(ground, roads);
}

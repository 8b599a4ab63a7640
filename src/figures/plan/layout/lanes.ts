// Cuts the roads of a schematic into lanes, which each keep one row, and finds the ties between them.
import { sum } from "d3-array";
import { cached } from "../../../kernel/cached.js";
import type { Metres } from "../../../kernel/units.js";
import { endOf, lengthOf, type Track, type TrackEnd } from "../../../infrastructure/network.js";
import { stepsFrom, turnBetween, type Ground } from "./ground.js";
import type { Kilometres } from "./kilometres.js";
import type { Road } from "./roads.js";
import { isRightEnd } from "./unrolled.js";

export interface Lane {
  /** From left to right, as are its ends and their metres. */
  readonly tracks: readonly Track[];
  readonly ends: readonly [TrackEnd, TrackEnd];
  readonly from: Metres;
  readonly to: Metres;
  /** Whether each end leaves the lane's row for that of another. */
  readonly turnouts: readonly [boolean, boolean];
  /** 1 if its trains run to the right, −1 if to the left, and 0 if both ways. */
  readonly sense: number;
  readonly stations: ReadonlySet<string>;
  /** The row that the scenario gives it. */
  readonly wished: number | undefined;
  readonly ties: Tie[];
}

/** A turnout or a crossover to another lane. */
export interface Tie {
  readonly other: Lane;
  readonly at: Metres;
  /** By the map: 1 if the other lane lies above, −1 if below, 0 if that is not known. */
  readonly side: number;
  /** At a diamond: the lane from which the crossing track comes, which lies on the other side. */
  readonly across?: Lane | undefined;
}

/** A lane between two others that is no longer than this is drawn as a diagonal. */
const LONGEST_CROSSOVER: Metres = 450;

export class Lanes {
  readonly all: Lane[] = [];
  /** The lane that runs straight through each node. */
  private readonly owners = new Map<number, Lane>();
  private readonly crossovers = new Map<Lane, boolean>();

  constructor(
    private readonly ground: Ground,
    private readonly places: Kilometres,
    roads: readonly Road[],
  ) {
    const through = new Map<number, Road>();
    const ordered = roads.map((road) => this.rightwards(road));
    for (const inner of [true, false])
      roads.forEach((road, i) => {
        const ends = ordered[i].flatMap((track) => this.endsOf(track));
        for (const end of inner ? ends.slice(1, -1) : ends)
          if (!through.has(places.nodes[end])) through.set(places.nodes[end], road);
      });
    roads.forEach((road, i) => {
      this.cut(ordered[i], (node) => through.get(node) === road);
    });
    for (const lane of this.all) this.tie(lane);
  }

  /** The left end of a track, and the right. */
  endsOf(track: Track): [TrackEnd, TrackEnd] {
    const from = endOf(track, "from");
    return isRightEnd(this.places.metres, from) ? [from + 1, from] : [from, from + 1];
  }

  ownerOf(end: TrackEnd): Lane {
    return this.owners.get(this.places.nodes[end]) ?? this.all[0];
  }

  isCrossover(lane: Lane): boolean {
    return cached(this.crossovers, lane, () => {
      const [a, b] = lane.ends.map((end) => this.ownerOf(end));
      const short = sum(lane.tracks, lengthOf) <= LONGEST_CROSSOVER;
      const bare = lane.stations.size === 0 && lane.wished === undefined;
      return short && bare && a !== b && !this.leadsTo(a, lane) && !this.leadsTo(b, lane);
    });
  }

  /** Crossovers that end on each other would have no row to start from. */
  private leadsTo(from: Lane, lane: Lane): boolean {
    if (from === lane) return true;
    if (!this.crossovers.get(from)) return false;
    return from.ends.some((end) => this.leadsTo(this.ownerOf(end), lane));
  }

  private senseOf(track: Track): number {
    const faced = (["forward", "backward"] as const).filter((way) =>
      (track.preferred ?? track.oneWay)
        ? way === (track.preferred ?? track.oneWay)
        : track.markers.some((marker) => marker[way]),
    );
    if (faced.length !== 1) return 0;
    return (faced[0] === "forward") === (this.endsOf(track)[0] % 2 === 0) ? 1 : -1;
  }

  private rightwards({ headings }: Road): Track[] {
    const { metres } = this.places;
    const middle = (track: Track): Metres =>
      metres[endOf(track, "from")] + metres[endOf(track, "to")];
    return headings.map(({ track }) => track).sort((a, b) => middle(a) - middle(b));
  }

  /** A lane ends where its road crosses a longer one, and where the scenario gives it another row. */
  private cut(road: readonly Track[], owns: (node: number) => boolean): void {
    const { nodes, metres } = this.places;
    let tracks: Track[] = [];
    let wished: number | undefined;
    road.forEach((track, i) => {
      tracks.push(track);
      wished ??= this.ground.wished(track)?.row;
      const [next, right] = [road.at(i + 1), this.endsOf(track)[1]];
      const changes =
        next && wished !== undefined && (this.ground.wished(next)?.row ?? wished) !== wished;
      if (next && !changes && owns(nodes[right])) return;
      const [left] = this.endsOf(tracks[0]);
      const platforms = tracks.flatMap((each) => this.ground.platforms.get(each) ?? []);
      const lane: Lane = {
        ...{ tracks, wished, ends: [left, right], from: metres[left], to: metres[right] },
        stations: new Set(platforms.map(({ station }) => station)),
        turnouts: [!owns(nodes[left]), !owns(nodes[right])],
        sense: Math.sign(sum(tracks, (each) => this.senseOf(each))),
        ties: [],
      };
      for (const node of tracks.flatMap((each) => this.endsOf(each)).map((end) => nodes[end]))
        if (owns(node) && !this.owners.has(node)) this.owners.set(node, lane);
      this.all.push(lane);
      [tracks, wished] = [[], undefined];
    });
  }

  /** The lane with a row of its own that an end lies on, or is nearest to along a crossover. */
  private laneAt(end: TrackEnd): Lane {
    const lane = this.ownerOf(end);
    if (!this.isCrossover(lane)) return lane;
    const at = this.places.metres[end];
    return this.laneAt(lane.ends[at - lane.from < lane.to - at ? 0 : 1]);
  }

  private tie(lane: Lane): void {
    const join = (a: Lane, b: Lane, at: Metres, side: number, across?: Lane): void => {
      if (a === b) return;
      a.ties.push({ other: b, at, side });
      b.ties.push({ other: a, at, side: -side, across });
    };
    const [left, right] = lane.ends;
    if (this.isCrossover(lane)) {
      const side = Math.sign(this.sideOf(left) - this.sideOf(right));
      join(this.laneAt(left), this.laneAt(right), (lane.from + lane.to) / 2, side);
    } else
      for (const end of lane.ends)
        join(
          this.laneAt(end),
          lane,
          this.places.metres[end],
          this.sideOf(end),
          this.acrossFrom(end),
        );
  }

  private acrossFrom(end: TrackEnd): Lane | undefined {
    const link = this.ground.layout.links[end].at(0);
    if (link?.junction?.kind !== "diamond") return undefined;
    const lane = this.all.find(({ ends }) => ends.includes(link.into));
    const far = lane?.ends.find((each) => each !== link.into);
    return lane && far !== undefined && this.isCrossover(lane) ? this.laneAt(far) : lane;
  }

  /** 1 if the map has a track leave above the road that it branches from, −1 if below, else 0. */
  private sideOf(end: TrackEnd): number {
    const { layout } = this.ground;
    const { metres } = this.places;
    const straight = layout.links[end]
      .at(0)
      ?.junction?.ends.find(
        (other) => other !== end && isRightEnd(metres, other) === isRightEnd(metres, end),
      );
    if (straight === undefined) return 0;
    const [a, b] = stepsFrom(this.ground, [straight, end]);
    const turn = turnBetween(a, b);
    return Math.abs(turn) > 1e-3 ? Math.sign(turn) * (isRightEnd(metres, end) ? -1 : 1) : 0;
  }
}

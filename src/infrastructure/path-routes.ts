// The routes and sections of one path, with their places along it.
import { JUST_BEYOND, type Metres } from "../kernel/units.js";
import { legsOf, positionOn, type Path, type Stretch } from "./path.js";
import type { Marker, ReleaseSpeed, SwitchSetting } from "./network.js";
import { routeTableOf, type Route } from "./route-table.js";
import type { Network, Piece, Section } from "./sections.js";

/** A path's run through one section. It has no length where only a junction lies in the section. */
export interface Passage {
  readonly section: Section;
  /** The first piece of track that it uses. */
  readonly piece: Pick<Piece, "track" | "from" | "to">;
  readonly from: Metres;
  to: Metres;
  readonly switches: (SwitchSetting & { readonly at: Metres })[];
  /** Where it passes a switch or a diamond crossing. */
  readonly junctions: Metres[];
  readonly stretches: Stretch[];
  /** The train may stand here to change direction, so no other can follow it in. */
  turning: boolean;
  /** Where it is not released until the rear has left a later passage, the end of that one. */
  heldTo: Metres;
  /** It may be entered on sight, while another train is further on in the section. */
  readonly onSight: boolean;
}

/** The places that bound a movement authority (SUBSET-026 3.8.1.1). All are Infinity at an open end. */
export interface EndPlaces {
  readonly eoa: Metres;
  readonly dangerPoint: Metres;
  /** The end of the overlap, else the danger point. */
  readonly svl: Metres;
  readonly releaseSpeed: ReleaseSpeed;
  /** The marker at the EOA, if there is one. */
  readonly marker: Marker | undefined;
}

/** A route as it lies on one path: the step from one marker to the next, or to the end of the rails. */
export interface Block extends EndPlaces {
  readonly kind: "route";
  readonly index: number;
  readonly route: Route;
  /** How many of the path's passages an authority to here needs, with its overlap and without. */
  readonly passages: number;
  readonly passagesToDangerPoint: number;
}

/** An end within a route, behind the train ahead. Only moving block has such ends. */
export interface MovingEnd extends EndPlaces {
  readonly kind: "moving";
  /** The index of the last block that ends before it. */
  readonly index: number;
}

/** Where a movement authority ends. */
export type AuthorityEnd = Block | MovingEnd;

/** The index of the block in which, or at whose end, an authority ends. */
export function blockOf({ kind, index }: AuthorityEnd): number {
  return kind === "moving" ? index + 1 : index;
}

export function liesBeyond(end: AuthorityEnd, other: AuthorityEnd): boolean {
  if (end.index !== other.index) return end.index > other.index;
  return end.kind === "moving" && (other.kind === "route" || end.svl > other.svl);
}

/** A path as the interlocking sees it: a list of routes, and the sections that they lead through. */
export interface PathRoutes {
  readonly passages: readonly Passage[];
  readonly blocks: readonly Block[];
  /** The end of authority of each block. */
  readonly ends: readonly Metres[];
  /** Of each block that has one. */
  readonly markers: readonly Marker[];
  readonly markerPositions: readonly Metres[];
}

/**
 * For each passage, the block that locks it and its gate: the marker that protects it, or else its
 * border. The running part of a blocking time lasts from one gate to the next.
 */
export function gatesOf({ passages, blocks }: PathRoutes): { blockOf: number[]; gates: Metres[] } {
  const blockOf: number[] = [];
  const gates: Metres[] = [];
  for (const block of blocks) {
    for (let first = block.index > 0; gates.length < block.passages; first = false) {
      blockOf.push(block.index);
      gates.push(
        first ? blocks[block.index - 1].eoa : Math.min(passages[gates.length].from, block.eoa),
      );
    }
  }
  gates.push(passages.at(-1)?.to ?? 0);
  return { blockOf, gates };
}

/**
 * The junctions between `from` and a standing `front`, in their order, with the place that the rear
 * must have reached to clear each. That is the end of its section, unless the front is in that too.
 */
export function junctionsBehind(
  { passages }: PathRoutes,
  front: Metres,
  from: Metres,
): { at: Metres; clear: Metres }[] {
  const found = [];
  for (const passage of passages) {
    if (passage.from >= front) break;
    const at = passage.to > from ? passage.junctions.findLast((each) => each < front) : undefined;
    if (at !== undefined)
      found.push({ at, clear: passage.to < front - JUST_BEYOND ? passage.to : at });
  }
  return found;
}

/** A train that reverses is taken to stand up to this far short of its booked place. */
const SHORT_OF_TURN: Metres = 300;

function passagesOf(network: Network, path: Path): Passage[] {
  const passages: Passage[] = [];
  const pass = (
    section: Section,
    stretch: Stretch,
    piece: Passage["piece"],
    from: Metres,
    to: Metres,
  ): Passage => {
    const last = passages.at(-1);
    if (last?.section === section) {
      last.to = to;
      if (last.stretches.at(-1) !== stretch) last.stretches.push(stretch);
      return last;
    }
    // Each passage starts exactly where the last ended, whatever the rounding of chainages.
    const passage = {
      section,
      piece,
      from: last?.to ?? from,
      to,
      switches: [],
      junctions: [],
      stretches: [stretch],
      turning: false,
      heldTo: -Infinity,
      onSight: false,
    };
    passages.push(passage);
    return passage;
  };

  for (const stretch of path.stretches) {
    const { track, forward, link, start } = stretch;
    if (link?.junction && start < path.to - JUST_BEYOND) {
      const { junction, position } = link;
      const at = forward ? track.from : track.to;
      const first = network.pieces[track.index].at(forward ? 0 : -1);
      const section = network.junctionSections[junction.index];
      const piece = first?.section === section ? first : { track, from: at, to: at };
      const passage = pass(section, stretch, piece, start, start);
      passage.junctions.push(start);
      if (junction.kind === "switch") passage.switches.push({ junction, position, at: start });
    }
    const pieces = network.pieces[track.index];
    for (const piece of forward ? pieces : pieces.toReversed()) {
      const from = Math.max(positionOn(stretch, forward ? piece.from : piece.to), path.from);
      const to = Math.min(positionOn(stretch, forward ? piece.to : piece.from), path.to);
      if (to - from > JUST_BEYOND / 2) pass(piece.section, stretch, piece, from, to);
    }
  }
  return passages;
}

export function routesOf(network: Network, path: Path): PathRoutes {
  const passages: Passage[] = [];
  const blocks: Block[] = [];
  const countBefore = (position: Metres, atLeast = 0): number => {
    let count = atLeast;
    while (count < passages.length && passages[count].from < position - JUST_BEYOND) count++;
    return count;
  };
  const table = routeTableOf(network);
  /** Where the present leg begins. */
  let legStart = { block: 0, passage: 0 };
  const add = (end: EndPlaces): void => {
    const last = blocks.at(-1);
    const entry = blocks.length > legStart.block ? last : undefined;
    const withOverlap = countBefore(end.svl, last?.passages);
    const toDangerPoint = countBefore(end.dangerPoint, last?.passagesToDangerPoint);
    const first = Math.max(last?.passagesToDangerPoint ?? 0, legStart.passage);
    blocks.push({
      // With a spread, each block would get a hidden class of its own, and every read would be slow.
      kind: "route",
      eoa: end.eoa,
      dangerPoint: end.dangerPoint,
      svl: end.svl,
      releaseSpeed: end.releaseSpeed,
      marker: end.marker,
      index: blocks.length,
      route: table.over(
        entry?.marker,
        end.marker,
        passages.slice(first, toDangerPoint),
        passages.slice(toDangerPoint, withOverlap),
      ),
      passages: withOverlap,
      passagesToDangerPoint: toDangerPoint,
    });
  };

  legsOf(path).forEach((leg, i) => {
    legStart = { block: blocks.length, passage: passages.length };
    const turn = path.turns?.at(i);
    const rear = turn && turn.at - (turn.front - legsOf(path)[i + 1].from);
    for (const passage of passagesOf(network, leg)) {
      passage.turning = passage.to > (rear ?? Infinity) - SHORT_OF_TURN;
      passages.push(passage);
    }
    for (const { position, thing: marker } of leg.markers) {
      // A longer authority never brings the supervised location nearer: that track is already locked.
      const last = blocks.at(-1);
      const beyond = (distance: Metres, atLeast = -Infinity): Metres =>
        Math.max(Math.min(position + distance, leg.to), atLeast);
      const dangerPoint = beyond(marker.dangerPoint, last?.dangerPoint);
      const svl = Math.max(beyond(marker.overlap, last?.svl), dangerPoint);
      add({ eoa: position, dangerPoint, svl, releaseSpeed: marker.releaseSpeed, marker });
    }
    if (leg.ending === "marker") return;
    const end = leg.ending === "open" ? Infinity : leg.to;
    add({ eoa: end, dangerPoint: end, svl: end, releaseSpeed: 0, marker: undefined });
  });
  return {
    passages,
    blocks,
    ends: blocks.map(({ eoa }) => eoa),
    markers: path.markers.map(({ thing }) => thing),
    markerPositions: path.markers.map(({ position }) => position),
  };
}

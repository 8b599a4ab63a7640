// How far the routes of one train have been asked for, set and released.
import type { Block, Passage, PathRoutes } from "../../infrastructure/path-routes.js";
import type { Section } from "../../infrastructure/sections.js";
import type { Metres, Seconds } from "../../kernel/units.js";

/** Passages are given by their index in the train's path. */
export interface RouteListener {
  /** Its next route must wait for a section. `anew` if it did not wait for that route, or for another reason. */
  refused(section: Section, anew: boolean): void;
  taken(passage: number): void;
  /** The routes are set and locked as far as this block. */
  locked(block: Block): void;
  /** Behind the train. */
  released(passage: number): void;
  /** Ahead of it: an overlap that has expired. */
  givenUp(passage: number): void;
}

/** Only the interlocking writes it, but for `runsAs`, `heldBy` and what it says of giving way. */
export class RouteLocking {
  /** Numbers of blocks: requested ≥ reserved. */
  requested = 0;
  reserved = 0;
  /** It holds the passages from `released` up to, but not including, `held`. */
  released = 0;
  held = 0;
  /** How many of its passages the detectors have seen it enter, and when the last. */
  entered = 0;
  enteredAt: Seconds = -Infinity;
  /** The last clearance point that its rear has been seen to pass. */
  drawnUpTo: Metres = -Infinity;
  /** For each request that is not yet served: when it was made, and its last block. */
  readonly asked: Seconds[] = [];
  readonly askedUpTo: number[] = [];
  /** When the last reserved block is locked. */
  lockedAt: Seconds = -Infinity;
  waitingFor: Section | undefined = undefined;
  /** The last block that it was refused. */
  refusedBlock = -1;
  /** The hold or the breakdown for which no route is set for it. */
  heldBy: string | undefined = undefined;
  /** That, or else the closure or failed switch that it waits for. */
  barredBy: string | undefined = undefined;
  /** It waits for one of those, or behind a train that does, so no train should wait for it to come. */
  detained = false;
  /** It could have its next route, and lets another train go first because that loses less. */
  givesWay = false;
  /** When it is then to get that route. */
  expected: Seconds = -Infinity;
  /** It waits outside behind equal trains, and its requests are only noted. */
  queued = false;
  /** The last block whose overlap has been timed for release. */
  overlapTimed: number | undefined = undefined;
  withdrawn = false;
  /** The train describer's name for it, which changes where its vehicles form another train. */
  runsAs: string;

  /** Of two requests made at one moment, that with the lower `rank` is served first. */
  constructor(
    readonly train: string,
    readonly rank: number,
    public routes: PathRoutes,
    readonly listener: RouteListener,
  ) {
    this.runsAs = train;
  }

  /** Its next passage through a section, from `first` on. */
  passageIn(section: Section, first = this.released): Passage {
    const { passages } = this.routes;
    let index = first;
    while (index < passages.length - 1 && passages[index].section !== section) index++;
    return passages[index];
  }
}

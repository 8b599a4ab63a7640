// How far one train has got with its booked stops, and how much of its path it wants meanwhile.
import type { AuthorityEnd, Block } from "../infrastructure/path-routes.js";
import type { Chance, Draws } from "../kernel/random.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { ApproachCurve } from "../transmission/log-events.js";
import type { Approach } from "./driving/braking-room.js";
import type { Service } from "./service.js";

export interface Progress {
  readonly stopsMade: number;
  /** Where the driver aims the true front next; Infinity if nowhere. */
  readonly nextStop: Metres;
  /** The first block whose end lets the train reach that stop. */
  readonly needed: Block;
  /** The same, or with an open exit the first whose end does not slow the approach. */
  readonly sufficient: Block;
  /** The last block whose route is set before it has made that stop. */
  readonly wanted: Block;
  /** The block to whose end the driver runs, however far the authority goes. */
  readonly aimedAt: Block;
  /** It does not move before this moment. */
  readonly readyAt: Seconds;
  /** The first block since it last changed ends. */
  readonly firstBlock: number;
  /** How much of its position it has not run, but jumped in changing ends. */
  readonly jumped: Metres;
  /** It stopped too short to leave a reversal by its booked path. */
  readonly fouls: boolean;
}

/**
 * Which limit of an end of authority hinders the train; undefined if it wants nothing beyond. An end
 * that lets it reach its booked stop hinders only by slowing the approach.
 */
export function approachTo(
  end: AuthorityEnd,
  { needed, sufficient, nextStop }: Progress,
  curve: ApproachCurve,
): Approach | undefined {
  if (end.index >= sufficient.index) return undefined;
  const beyondStop = end.index >= needed.index || (end.kind === "moving" && end.eoa >= nextStop);
  return beyondStop ? "braking" : curve;
}

/** The part of a train's progress that only changing ends alters. */
type Reversals = Pick<Progress, "firstBlock" | "jumped" | "fouls">;

const AT_START: Reversals = { firstBlock: 0, jumped: 0, fouls: false };

/** Gives one train's progress after each thing that moves it on. */
export class StoppingPlan {
  private readonly aims: Draws | undefined;

  constructor(
    private readonly service: Service,
    chance: Chance,
  ) {
    const { aim } = service.pattern.rules.driverScatter;
    this.aims = aim === 0 ? undefined : chance(service.name, "driver aim");
  }

  atStart(): Progress {
    const first = this.service.pattern.routes.blocks[0];
    return this.heading(AT_START, 0, this.service.depart, first, first);
  }

  afterStop(progress: Progress, now: Seconds): Progress {
    const { stopsMade, needed, wanted } = progress;
    const { dwell, earliestDeparture } = this.service.times[stopsMade];
    const readyAt = Math.max(now + dwell, earliestDeparture);
    return this.heading(progress, stopsMade + 1, readyAt, needed, wanted);
  }

  /** The same progress on this plan's path, which has taken the place of another. */
  rerouted(progress: Progress): Progress {
    const first = this.service.pattern.routes.blocks[progress.firstBlock];
    return this.heading(progress, progress.stopsMade, progress.readyAt, first, first);
  }

  /** Whether a train that is held short of its stop by the end of this block has made the stop. */
  countsAsStop({ stopsMade, nextStop }: Progress, block: number): boolean {
    return nextStop < Infinity && block >= this.service.pattern.blocksFor(stopsMade).last;
  }

  /** A location marker was wrongly expected to let the train reach its stop, so it needs the next. */
  afterFallingShort(progress: Progress): Progress {
    const needed = this.service.pattern.routes.blocks[progress.needed.index + 1];
    return this.heading(progress, progress.stopsMade, progress.readyAt, needed, progress.wanted);
  }

  ended({ stopsMade }: Progress): boolean {
    const { stops, leaves } = this.service.pattern;
    return !leaves && stopsMade === stops.length;
  }

  /** Aims at the stop after those that are made, and needs and wants no less than it did. */
  private heading(
    { firstBlock, jumped, fouls }: Reversals,
    stopsMade: number,
    readyAt: Seconds,
    neededSoFar: Block,
    wantedSoFar: Block,
  ): Progress {
    const { pattern } = this.service;
    const { blocks } = pattern.routes;
    const stop = pattern.stops.at(stopsMade);
    let nextStop = stop?.position ?? Infinity;
    let needed = neededSoFar.index;
    let wanted = wantedSoFar.index;
    let sufficient = needed;
    if (stop) {
      if (this.aims) nextStop += pattern.rules.driverScatter.aim * this.aims.normal(stop.place + 1);
      const own = pattern.blocksFor(stopsMade);
      needed = Math.max(needed, own.needed);
      wanted = Math.max(wanted, own.wanted);
      sufficient = own.sufficient;
    } else if (pattern.leaves) needed = blocks.length - 1;
    return {
      stopsMade,
      nextStop,
      needed: blocks[needed],
      sufficient: blocks[Math.max(needed, sufficient)],
      wanted: blocks[Math.max(needed, wanted)],
      aimedAt: blocks[stop?.exit === "open" ? Math.max(needed, wanted) : needed],
      readyAt,
      firstBlock,
      jumped,
      fouls,
    };
  }
}

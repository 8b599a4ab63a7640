// How far one train has got with its booked stops, and how much of its path it wants meanwhile.
import type { AuthorityEnd, Block } from "../infrastructure/path-routes.js";
import type { Chance, Draws } from "../kernel/random.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { ApproachCurve } from "../transmission/log-events.js";
import type { Approach } from "./driving/braking-room.js";
import type { Service } from "./service.js";
import { aimError } from "./driving/style.js";
import { bookingOn, timingOn } from "../timetable/booking.js";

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
  /** When it would be ready but for its connections, and the train that makes it wait longest. */
  readonly dwelt: Seconds;
  readonly awaits: string | undefined;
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

/** What is known of the trains that others await. */
export interface Feeders {
  /** Infinity for one that is yet to come, and −Infinity for one that is not in the run. */
  arrivalOf(train: string, station: string): Seconds;
}

/** Gives one train's progress after each thing that moves it on. */
export class StoppingPlan {
  private readonly aims: Draws | undefined;

  constructor(
    private readonly service: Service,
    chance: Chance,
    private readonly feeders?: Feeders,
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
    const dwelt = Math.max(now + dwell, earliestDeparture);
    return this.heading(progress, stopsMade + 1, dwelt, needed, wanted);
  }

  /** The same progress, with what is known of its connections by now. */
  connected(progress: Progress): Progress {
    return this.heading(
      progress,
      progress.stopsMade,
      progress.dwelt,
      progress.needed,
      progress.wanted,
    );
  }

  /** The same progress on this plan's path, which has taken the place of another. */
  rerouted(progress: Progress): Progress {
    const first = this.service.pattern.routes.blocks[progress.firstBlock];
    return this.heading(progress, progress.stopsMade, progress.dwelt, first, first);
  }

  /** Whether a train that is held short of its stop by the end of this block has made the stop. */
  countsAsStop({ stopsMade, nextStop }: Progress, block: number): boolean {
    return nextStop < Infinity && block >= this.service.pattern.blocksFor(stopsMade).last;
  }

  /** A location marker was wrongly expected to let the train reach its stop, so it needs the next. */
  afterFallingShort(progress: Progress): Progress {
    const needed = this.service.pattern.routes.blocks[progress.needed.index + 1];
    return this.heading(progress, progress.stopsMade, progress.dwelt, needed, progress.wanted);
  }

  ended({ stopsMade }: Progress): boolean {
    const { stops, leaves } = this.service.pattern;
    return !leaves && stopsMade === stops.length;
  }

  /** A connection waits for its passengers, but no longer than its limit after the booked departure. */
  private afterConnections(stage: number, dwelt: Seconds): Pick<Progress, "readyAt" | "awaits"> {
    const booking = bookingOn(this.service, stage);
    let readyAt = dwelt;
    let awaits: string | undefined;
    for (const { stage: own, station, feeder, transfer, wait } of booking.connections) {
      if (own !== stage || !this.feeders) continue;
      const booked = timingOn(booking, stage, "depart");
      const limit = (booked ? booking.depart + booked.after : dwelt) + wait;
      const time = Math.min(this.feeders.arrivalOf(feeder, station) + transfer, limit);
      if (time <= readyAt) continue;
      readyAt = time;
      awaits = feeder;
    }
    return { readyAt, awaits };
  }

  /** Aims at the stop after those that are made, and needs and wants no less than it did. */
  private heading(
    { firstBlock, jumped, fouls }: Reversals,
    stopsMade: number,
    dwelt: Seconds,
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
      if (this.aims)
        nextStop += aimError(pattern.rules.driverScatter, this.aims.normal(stop.place + 1));
      const own = pattern.blocksFor(stopsMade);
      needed = Math.max(needed, own.needed);
      wanted = Math.max(wanted, own.wanted);
      sufficient = own.sufficient;
    } else if (pattern.leaves) needed = blocks.length - 1;
    const { readyAt, awaits } = this.afterConnections(stopsMade, dwelt);
    return {
      stopsMade,
      nextStop,
      needed: blocks[needed],
      sufficient: blocks[Math.max(needed, sufficient)],
      wanted: blocks[Math.max(needed, wanted)],
      aimedAt: blocks[stop?.exit === "open" ? Math.max(needed, wanted) : needed],
      readyAt,
      dwelt,
      awaits,
      firstBlock,
      jumped,
      fouls,
    };
  }
}

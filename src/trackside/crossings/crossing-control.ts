// Closes the level crossings for one train, and holds back its authority during the warning time.
import type { LevelCrossing } from "../../infrastructure/network.js";
import type { Block } from "../../infrastructure/path-routes.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../../kernel/units.js";
import type { CrossingAhead } from "./crossing-plan.js";
import type { LevelCrossings } from "./level-crossings.js";

/** How often a train is looked at that is in an approach section, but has no route over the crossing. */
export const CROSSING_POLL: Seconds = 1;

const LEAST_SIGNAL_DELAY: Seconds = 0.1;

/** What the crossings' own equipment tells of a train: treadles, and a predictor of its arrival. */
export interface CrossingSensors {
  readonly onTrack: boolean;
  /** It stands for want of a route, or for good. */
  readonly held: boolean;
  hasPassed(place: Metres): boolean;
  /** A lower bound on the time until the train gets to a place. */
  dueIn(place: Metres): Seconds;
}

export interface CrossingListener {
  /** The authority over a locked route may go out. */
  passOn(block: Block): void;
  reached(crossing: LevelCrossing): void;
}

/** The control must look again at this moment or when the front is at this place, whichever is first. */
export interface NextLook {
  time: Seconds;
  place: Metres;
}

export class CrossingControl {
  /** The crossings that are closed for this train, by their index along its path. */
  private readonly closed = new Set<number>();
  /** Routes that are locked, but whose authority is still held back. */
  private readonly delayed: Block[] = [];
  /** How many blocks are locked, and for how many the authority may go out. One route can have several. */
  private locked = 0;
  private passedOn = 0;
  /** How many of its crossings the front has reached and the rear has cleared. */
  private reached: number;
  private cleared = 0;

  constructor(
    private readonly train: { readonly runsAs: string },
    private readonly length: Metres,
    private crossings: readonly CrossingAhead[],
    private readonly roads: LevelCrossings,
    private readonly listener: CrossingListener,
  ) {
    this.reached = crossings.filter(({ position }) => position < 0).length;
  }

  /** Takes a newly locked route. Call `update` after it. */
  routeLocked(block: Block): void {
    this.locked = block.index + 1;
    this.delayed.push(block);
  }

  /** The train has changed ends. A crossing that it now stands on does not count as reached. */
  turned(sensors: CrossingSensors): void {
    this.delayed.length = 0;
    this.reached = this.crossings.filter(({ position }) => isBeyond(sensors, position)).length;
  }

  update(sensors: CrossingSensors, now: Seconds): NextLook {
    const { crossings, length } = this;
    const next = { time: Infinity, place: Infinity };
    const first = this.cleared;
    while (sensors.hasPassed((crossings.at(this.cleared)?.position ?? Infinity) + length))
      this.cleared++;
    for (let i = this.cleared; i < crossings.length; i++) {
      const { approach, position, crossing } = crossings[i];
      if (!sensors.hasPassed(approach)) {
        next.place = Math.min(next.place, approach);
        continue;
      }
      this.demand(i, this.needs(i, sensors));
      if (!this.closed.has(i) && !sensors.held) next.time = now + CROSSING_POLL;
      if (i === this.reached && isBeyond(sensors, position)) {
        this.listener.reached(crossing);
        this.reached++;
      }
      next.place = Math.min(next.place, position + (i < this.reached ? length : JUST_BEYOND));
    }
    // Last, so that a road stays closed under a train that has changed ends on it.
    for (let i = first; i < this.cleared; i++) this.demand(i, false);
    next.time = Math.min(next.time, now + this.passOn(sensors, now));
    return next;
  }

  /** The train has other routes from its block `first` on, and with them other crossings. */
  reroute(crossings: readonly CrossingAhead[], first: number): void {
    for (const index of this.closed)
      if (this.crossings[index].block >= first) this.demand(index, false);
    this.crossings = crossings;
  }

  /** The train has left the simulation. */
  open(): void {
    for (const index of this.closed) this.demand(index, false);
  }

  /** A road is not kept closed for a train that stands at a marker before it and has no route. */
  private needs(index: number, sensors: CrossingSensors): boolean {
    const { position, block, crossing } = this.crossings[index];
    if ((isBeyond(sensors, position) && sensors.onTrack) || block < this.locked) return true;
    if (sensors.held) return false;
    return this.closed.has(index) || sensors.dueIn(position) <= crossing.warning + CROSSING_POLL;
  }

  private demand(index: number, wanted: boolean): void {
    if (wanted === this.closed.has(index)) return;
    const { crossing } = this.crossings[index];
    if (wanted) {
      this.closed.add(index);
      this.roads.close(crossing, this.train.runsAs);
    } else {
      this.closed.delete(index);
      this.roads.open(crossing);
    }
  }

  /** Returns how long the next route must still wait: the signal-clearing delay t_ns. */
  private passOn(sensors: CrossingSensors, now: Seconds): Seconds {
    for (let next = this.delayed.at(0); next; next = this.delayed.at(0)) {
      let delay = 0;
      for (const index of this.closed) {
        const { block, position, crossing } = this.crossings[index];
        if (block < this.passedOn || block > next.index || isBeyond(sensors, position)) continue;
        const ready = this.roads.closedSince(crossing) + crossing.warning;
        delay = Math.max(delay, ready - now - sensors.dueIn(position));
      }
      if (delay > LEAST_SIGNAL_DELAY / 2) return Math.max(delay, LEAST_SIGNAL_DELAY);
      this.delayed.shift();
      this.passedOn = next.index + 1;
      this.listener.passOn(next);
    }
    return Infinity;
  }
}

function isBeyond(sensors: CrossingSensors, place: Metres): boolean {
  return sensors.hasPassed(place + JUST_BEYOND);
}

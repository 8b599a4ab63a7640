// The sensors of the level crossings on one train's path, and the clock of their control.
import type { LevelCrossing } from "../infrastructure/network.js";
import type { Block } from "../infrastructure/path-routes.js";
import { Timer } from "../kernel/event-queue.js";
import { JUST_BEYOND, type Metres, type MetresPerSecond, type Seconds } from "../kernel/units.js";
import {
  CrossingControl,
  type CrossingListener,
  type CrossingSensors,
} from "../trackside/crossings/crossing-control.js";
import { TRACKSIDE_PRIORITY } from "../trackside/times.js";
import { elapsedAt, speedAfter, timeToCover } from "../train/dynamics/piece.js";
import type { Plan } from "../train/plan.js";
import type { TrainState } from "../train/state.js";
import type { World } from "./world.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";

export interface CrossingEvent {
  readonly kind: "crossings looked at";
  readonly target: CrossingWatch;
}

export class CrossingWatch implements CrossingSensors, CrossingListener {
  readonly control: CrossingControl;
  private readonly timer = new Timer<CrossingEvent>(TRACKSIDE_PRIORITY, {
    kind: "crossings looked at",
    target: this,
  });

  constructor(
    private readonly world: World<CrossingEvent>,
    private readonly plan: Plan,
    private readonly next: Pick<CrossingListener, "passOn"> & { readonly locking: RouteLocking },
  ) {
    const { pattern } = plan.movement;
    const { crossings, stock } = pattern;
    this.control = new CrossingControl(
      next.locking,
      stock.length,
      crossings,
      world.crossings,
      this,
    );
  }

  get onTrack(): boolean {
    return this.piece.phase !== "outside";
  }

  get held(): boolean {
    return this.piece.waiting || this.piece.phase === "stalled";
  }

  update(): void {
    const { clock } = this.world;
    const { time, place } = this.control.update(this, clock.now);
    const there = this.plan.trajectory.timeAt(place, -JUST_BEYOND / 4);
    clock.set(this.timer, Math.max(Math.min(time, there), clock.now));
  }

  close(): void {
    this.control.open();
    this.world.clock.cancel(this.timer);
  }

  hasPassed(place: Metres): boolean {
    return this.plan.trajectory.positionAt(this.world.clock.now) >= place - JUST_BEYOND / 2;
  }

  dueIn(place: Metres): Seconds {
    const { piece } = this;
    const { service, pattern } = this.plan.movement;
    const { now } = this.world.clock;
    const { readyAt, nextStop, stopsMade } = piece.progress;
    const fastest = (from: Metres, speed: MetresPerSecond): Seconds => {
      const acceleration = Math.max(pattern.dynamics.highestAcceleration(speed), 0);
      return Math.max(
        pattern.leastTime(from, place),
        timeToCover(place - from, speed, acceleration),
      );
    };
    const front = this.plan.trajectory.positionAt(now);
    const speed = this.onTrack ? speedAfter(piece, elapsedAt(piece, now)) : pattern.entrySpeed;
    const standing = Math.max(readyAt - now, 0);
    const direct = fastest(front, speed);
    if (nextStop >= place) return standing + direct;
    const { dwell, earliestDeparture } = service.times[stopsMade];
    const onward = fastest(Math.max(nextStop, front), 0);
    return Math.max(standing + dwell + Math.max(direct, onward), earliestDeparture - now + onward);
  }

  passOn(block: Block): void {
    this.next.passOn(block);
  }

  reached(crossing: LevelCrossing): void {
    const { monitor, crossings } = this.world;
    monitor.onCrossing(this.next.locking.runsAs, crossing, crossings.closedSince(crossing));
  }

  private get piece(): TrainState {
    return this.plan.trajectory.pieceAt(this.world.clock.now);
  }
}

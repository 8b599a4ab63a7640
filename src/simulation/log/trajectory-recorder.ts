// Samples one train at the start of each piece, at each balise group, and at each step while it moves.
import { placeAt } from "../../infrastructure/path.js";
import { Timer } from "../../kernel/event-queue.js";
import type { Seconds } from "../../kernel/units.js";
import { endTime, timeAt } from "../../train/dynamics/piece.js";
import { permittedSpeed, speedLimits } from "../../train/onboard/speed-limits.js";
import type { Plan } from "../../train/plan.js";
import { shownMode, type TrainState } from "../../train/state.js";
import { OBSERVER_PRIORITY } from "../priorities.js";
import type { World } from "../world.js";
import type { Ledger } from "../account/ledger.js";
import { bookingOn } from "../../timetable/booking.js";
import { forceAtWheel } from "../../train/dynamics/energy.js";

export interface SampleEvent {
  readonly kind: "sample due";
  readonly target: TrajectoryRecorder;
}

/** Samples closer than this would share a time once it is rounded for output. */
const SAME_MOMENT: Seconds = 1e-3;

export class TrajectoryRecorder {
  private last: Seconds = -Infinity;
  private readonly timer = new Timer<SampleEvent>(OBSERVER_PRIORITY, {
    kind: "sample due",
    target: this,
  });

  constructor(
    private readonly world: World<SampleEvent>,
    private readonly plan: Plan,
    private readonly ledger: Pick<Ledger, "startedAt">,
  ) {}

  /** A piece starts now. */
  replanned(): void {
    const { clock } = this.world;
    clock.set(this.timer, Math.max(clock.now, this.last + SAME_MOMENT));
  }

  sampleDue(): void {
    const { plan } = this;
    const { clock, log } = this.world;
    const { now } = clock;
    if (log.listenerCount("sample") === 0) return;
    const state = plan.stateAt(now);
    if (state.phase === "outside") return;
    const end = endTime(plan.trajectory.pieceAt(now));
    let next = end;
    if (end - now >= SAME_MOMENT) {
      this.sample(state);
      if (state.speed > 0 || state.acceleration > 0) next = this.nextWithin(state, end);
      next = Math.max(next, now + SAME_MOMENT);
    }
    clock.set(this.timer, next);
  }

  /** The train has left, or the run ends. */
  close(): void {
    const { clock } = this.world;
    const state = this.plan.stateAt(clock.now);
    clock.cancel(this.timer);
    if (state.phase !== "outside" && clock.now - this.last >= SAME_MOMENT / 2) this.sample(state);
  }

  private nextWithin(state: TrainState, end: Seconds): Seconds {
    const { movement } = this.plan;
    const { step } = movement.pattern.rules;
    const group = state.quiet ? timeAt(state, movement.reader.nextGroupAt(state)) : end;
    const change = group < end - SAME_MOMENT ? group : end;
    const stepped = (Math.floor((this.last + SAME_MOMENT) / step) + 1) * step;
    return stepped <= change - SAME_MOMENT ? stepped : change;
  }

  private sample(state: TrainState): void {
    const { service, pattern, unit, room } = this.plan.movement;
    const { position, speed, acceleration, progress } = state;
    const shown = room.speedometer.shown(speed);
    const { track, at } = placeAt(pattern.path, position);
    this.last = this.world.clock.now;
    this.world.log.emit("sample", {
      train: bookingOn(service, progress.stopsMade).name,
      time: this.last,
      track: track.name,
      at,
      position,
      distance: position - progress.jumped,
      estimated: state.estimated - progress.jumped,
      startedAt: this.ledger.startedAt,
      confidence: state.confidence,
      speed,
      acceleration,
      force: forceAtWheel(pattern.dynamics, state),
      mode: shownMode(state, pattern.rules.style),
      permitted: permittedSpeed(state, shown, acceleration),
      limits: speedLimits(state, shown, acceleration),
      authority: state.authority?.end.eoa ?? Infinity,
      status: unit.status(state),
    });
  }
}

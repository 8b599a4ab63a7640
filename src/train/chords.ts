// A train follows a braking curve in chords, each at a constant rate. From one to the next only the
// curve has to be read again, as long as no balise group, limit or message comes between.
import { JUST_BEYOND, type Metres, type MetresPerSecond } from "../kernel/units.js";
import type { Controller } from "./driving/controller.js";
import type { Decision } from "./driving/decision.js";
import type { Brakes } from "./dynamics/brakes.js";
import type { Dynamics } from "./dynamics/dynamics.js";
import { endPosition, LONGEST_PIECE, timeToRun } from "./dynamics/piece.js";
import { showsAll } from "./onboard/monitoring.js";
import { measure } from "./onboard/position.js";
import { stopAimedAt, type TrainState } from "./state.js";

export class Chords {
  constructor(
    private readonly controller: Controller,
    private readonly dynamics: Dynamics,
    private readonly brakes: Brakes,
  ) {}

  /** Notes on a braking piece whether another chord will follow it. */
  noteOnCurve(piece: TrainState, decision: Decision): void {
    const goesOn = !piece.endsAtLimit && this.goesOn(piece, decision, endPosition(piece));
    piece.onCurve = goesOn ? decision : undefined;
  }

  /** Makes the next chord of a state. Returns false if more than the driver has a say in it. */
  next(state: TrainState, decision: Decision): boolean {
    const { speed, position } = state;
    if (stopAimedAt(state) !== decision.stop) return false;
    this.controller.followCurve(state, decision, speed, 0);
    if (!this.isAsDecided(decision, position, speed)) return false;
    const { deceleration, untilSpeed, holdsTo } = decision;
    state.acceleration = -deceleration;
    state.aim = untilSpeed;
    state.duration = timeToRun(state, holdsTo - position, (speed - untilSpeed) / deceleration);
    return true;
  }

  /** Whether supervision is sure to latch nothing new on the chord that is decided. */
  changesNoStatus(state: TrainState, decision: Decision): boolean {
    return showsAll(state) && this.controller.keepsWithin(state, decision);
  }

  /** Moves a state on over the chords on which nothing happens, to the start of the first other one. */
  skip(state: TrainState, decision: Decision): void {
    const { controller } = this;
    if (!showsAll(state) || stopAimedAt(state) !== decision.stop) return;
    let { speed, time } = state;
    let run = 0;
    for (;;) {
      controller.followCurve(state, decision, speed, run);
      const { deceleration, untilSpeed } = decision;
      const length = (speed * speed - untilSpeed * untilSpeed) / (2 * deceleration);
      const from = state.position + run;
      const plain =
        this.goesOn(state, decision, from + length) &&
        controller.keepsWithin(state, decision) &&
        this.isAsDecided(decision, from, speed);
      if (!plain) break;
      time += (speed - untilSpeed) / deceleration;
      run += length;
      speed = untilSpeed;
    }
    state.time = time;
    state.speed = speed;
    state.position += run;
    measure(state, run * state.odometerRate);
  }

  private goesOn(state: TrainState, decision: Decision, end: Metres): boolean {
    return this.controller.staysOnCurve(state, decision) && end < decision.holdsTo - JUST_BEYOND;
  }

  /** Weak brakes can give less than the driver's rate, and a climb more. */
  private isAsDecided(
    { deceleration, untilSpeed }: Decision,
    position: Metres,
    speed: MetresPerSecond,
  ): boolean {
    const { dynamics } = this;
    return (
      speed - untilSpeed < LONGEST_PIECE * deceleration &&
      this.brakes.available(speed, deceleration) === deceleration &&
      (dynamics.steady ||
        dynamics.underTraction(dynamics.slope.at(position), speed) >= -deceleration)
    );
  }
}

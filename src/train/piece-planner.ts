// Turns the driver's decision and the on-board unit's commands into the next piece of trajectory.
import { whereExhausted } from "../kernel/roots.js";
import {
  JUST_BEYOND,
  SAME_PLACE,
  SAME_SPEED,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Seconds,
} from "../kernel/units.js";
import type { BaliseReader } from "./balise-reader.js";
import { Chords } from "./chords.js";
import type { BrakingRoom } from "./driving/braking-room.js";
import { Controller, LARGEST_SPEED_STEP } from "./driving/controller.js";
import { isSlowing, type Decision } from "./driving/decision.js";
import { brakeActs, nextEffect, type Brakes } from "./dynamics/brakes.js";
import type { Dynamics } from "./dynamics/dynamics.js";
import { fittedAt, ForceFitter, stillHolds, type ForceFit } from "./dynamics/force-fit.js";
import type { WetRates } from "./dynamics/odometer.js";
import {
  accelerationAfter,
  distanceAfter,
  LONGEST_PIECE,
  PRECISION,
  speedAfter,
  timeToCover,
  timeToRun,
} from "./dynamics/piece.js";
import type { Speedometer } from "./dynamics/speedometer.js";
import { showsStop } from "./onboard/monitoring.js";
import type { OnboardUnit } from "./onboard/onboard-unit.js";
import { untilMaxSafeAt } from "./onboard/position.js";
import { tell } from "./onboard/state.js";
import { QuietRunning } from "./quiet-running.js";
import type { ServicePattern } from "./service-pattern.js";
import { copyOf, type TrainState } from "./state.js";
import { StatusChange } from "./status-change.js";

/** A brake command changes the acceleration, which moves the limits, which can change the command. */
const MOST_ROUNDS = 4;

/** Part power is tried for the whole gain in speed, then for half of it, down to this share. */
const LEAST_SHARE = 1 / 4;

export class PiecePlanner {
  readonly chords: Chords;
  private readonly statusChange: StatusChange;
  private readonly unit: OnboardUnit;
  private readonly speedometer: Speedometer;
  private readonly dynamics: Dynamics;
  private readonly fitter: ForceFitter;
  private readonly controller: Controller;
  private readonly quiet: QuietRunning;

  constructor(
    pattern: ServicePattern,
    room: BrakingRoom,
    private readonly reader: BaliseReader,
    private readonly brakes: Brakes,
  ) {
    const { unit, rules, stock } = pattern;
    const dynamics = pattern.dynamicsAt(room.style.performance);
    this.unit = unit;
    this.speedometer = room.speedometer;
    this.dynamics = dynamics;
    this.fitter = new ForceFitter(dynamics, rules.step);
    this.controller = new Controller(stock, rules.step, room, reader);
    this.chords = new Chords(this.controller, dynamics, brakes);
    this.statusChange = new StatusChange(unit, room.speedometer);
    this.quiet = new QuietRunning(room, reader);
  }

  /** Plans the piece that starts with this state. It covers `reach` at most. */
  plan(state: TrainState, reach: Metres): void {
    if (this.reader.odometer.wetRates && state.level.curves)
      state.odometerRate = this.rateOnWetRail(state, reach, this.reader.odometer.wetRates);
    this.planAtRate(state, reach);
  }

  /**
   * Plans the next chord of the braking curve that the last piece was on. It gives what `plan` would,
   * without asking again what cannot have changed. Returns false if `plan` is needed after all.
   */
  brakeOn(state: TrainState, decision: Decision): boolean {
    if (!this.chords.next(state, decision)) return false;
    this.noteEnd(state, decision);
    if (!this.chords.changesNoStatus(state, decision)) this.statusChange.endAtFirst(state);
    this.chords.noteOnCurve(state, decision);
    return true;
  }

  /** Lets the unit see that the train stands, which ends most brake commands. */
  rest(state: TrainState): void {
    this.unit.monitor(state, 0, 0);
    this.passCommands(state);
    state.fit = undefined;
    state.action = "hold";
  }

  private planAtRate(state: TrainState, reach: Metres): void {
    const { fit } = state;
    if (fit && !stillHolds(fit, state, this.speedometer.real(state.ceiling))) state.fit = undefined;
    if (state.targets.locked) this.moveLimits(state, false);
    const toGroup = this.reader.nextGroupAt(state) - state.position;
    const toChange = this.unit.nextChange(state) / state.odometerRate;
    state.quiet = this.runQuietly(state, reach, toGroup, toChange);
    if (!state.quiet) this.supervise(state, Math.min(reach, toGroup, toChange), undefined);
    if (state.fit && (state.brakes.any || state.action !== (state.fit.powered ? "power" : "coast")))
      state.fit = undefined;
  }

  /** Whether the wheels slip, slide or roll follows from a trial of the piece. Its length then follows from that. */
  private rateOnWetRail(state: TrainState, reach: Metres, { traction, braking }: WetRates): number {
    const trial = copyOf(state);
    this.planAtRate(trial, reach);
    const { action, acceleration, brakes, time } = trial;
    if (action === "brake" || action === "ease" || brakeActs(brakes, time)) return braking;
    return action === "power" && acceleration > 0 ? traction : this.reader.odometer.rate;
  }

  /** The acceleration that full power gives at the start of a piece. */
  private traction({ fit, time, position, speed }: TrainState): MetresPerSecondSquared {
    const { dynamics } = this;
    if (fit?.powered) return fittedAt(fit, time);
    return dynamics.underTraction(dynamics.steady ? 0 : dynamics.slope.at(position), speed);
  }

  /** The same for the part power or the coasting that the train is advised. */
  private advised(
    { advice, position, speed }: TrainState,
    traction: MetresPerSecondSquared,
  ): MetresPerSecondSquared {
    const { dynamics } = this;
    return advice.coast
      ? dynamics.coasting(dynamics.slope.at(position), speed)
      : Math.min(traction, advice.rate);
  }

  private runQuietly(state: TrainState, reach: Metres, toGroup: Metres, toChange: Metres): boolean {
    if (state.brakes.any || !this.unit.isNormal(state)) return false;
    const decision = this.controller.runOn(state);
    if (!decision) return false;
    // Signals and switchable groups are read one by one, and so is the group after a missed
    // one, and any that may come outside its window.
    const passesGroups =
      toGroup < toChange &&
      !this.reader.odometer.exceedsBound &&
      !state.wayside &&
      state.expectedGroup === state.nextGroup;
    const longest = passesGroups ? reach : Math.min(reach, toGroup, toChange);
    // Where forces decide, a piece under power has a fit of its own.
    this.shape(state, decision, this.dynamics.steady ? this.traction(state) : 0, longest);
    if (passesGroups) this.endBeforeChange(state, toGroup);
    if (!this.quiet.shorten(state, decision)) return false;
    state.action = decision.action;
    return true;
  }

  /** Ends a piece that runs over balise groups before the unit can have anything to do. */
  private endBeforeChange(state: TrainState, toGroup: Metres): void {
    const { reader } = this;
    const run = distanceAfter(state, state.duration);
    if (run <= toGroup) return;
    const end = state.position + run;
    const change = Math.min(
      reader.earliestAt(state, "maxSafe", state.mrsp.nextRestriction, end),
      // The min safe front is never ahead of the true one.
      this.unit.nextMinSafeChange(state),
      reader.firstMissedAt(state, end),
    );
    if (change < end)
      state.duration = timeToRun(state, Math.max(change - state.position, toGroup), state.duration);
  }

  private supervise(
    state: TrainState,
    reach: Metres,
    meanTraction: MetresPerSecondSquared | undefined,
  ): void {
    const traction = meanTraction ?? this.traction(state);
    this.passCommands(state);
    let decision: Decision;
    for (let round = 1; ; round++) {
      decision = this.controller.decide(
        state,
        traction,
        meanTraction ?? this.advised(state, traction),
      );
      this.shape(state, decision, traction, reach);
      const changed = this.unit.monitor(
        state,
        this.speedometer.shown(state.speed),
        state.acceleration,
      );
      const commanded = changed && this.passCommands(state);
      const braking = decision.action === "brake" && !state.brakes.any;
      const moved = braking && round < MOST_ROUNDS && this.moveLimits(state, true);
      if (!(commanded || moved) || round === MOST_ROUNDS) break;
    }
    state.action = decision.action;
    this.noteEnd(state, decision);
    if (state.reactsAt !== undefined && state.reactsAt > state.time)
      state.duration = Math.min(state.duration, state.reactsAt - state.time);
    if (state.speed === 0 && state.acceleration === 0) return;
    if (state.brakes.any)
      state.duration = Math.min(state.duration, nextEffect(state.brakes, state.time) - state.time);
    if (decision.action !== "hold" && decision.action !== "brake") {
      this.endAtCurve(state, decision);
      // The piece's acceleration is a mean, and can leave no room where that of the moment left some.
      if (state.duration === 0 && meanTraction === undefined) {
        this.supervise(state, reach, state.acceleration);
        return;
      }
    }
    this.statusChange.endAtFirst(state);
    const byDriverAlone =
      state.acceleration === -decision.deceleration &&
      traction >= state.acceleration &&
      state.duration < LONGEST_PIECE &&
      !state.brakes.any &&
      !state.wayside &&
      !this.unit.data.feedback;
    if (decision.action !== "brake" || !byDriverAlone) return;
    decision.holdsTo = state.position + reach;
    this.chords.noteOnCurve(state, decision);
  }

  /** Locks or unlocks service brake feedback, where it is time to. Returns whether it did. */
  private moveLimits(state: TrainState, lock: boolean): boolean {
    const { targets, clearSignal } = state;
    if (lock) this.unit.lockFeedback(state);
    else this.unit.unlockFeedback(state, this.speedometer.shown(state.speed));
    if (state.targets === targets) return false;
    if (clearSignal && state.stop) state.clearSignal = { ...clearSignal, stop: state.stop };
    return true;
  }

  private noteEnd(state: TrainState, { groupSpeedForStop }: Decision): void {
    const fastest = Math.max(state.speed, speedAfter(state, state.duration));
    state.slowForGroup = groupSpeedForStop < fastest + SAME_SPEED;
    state.nearEnd = state.slowForGroup || this.mayBind(state);
  }

  /** Whether the end of authority is indicated, or so near that it could be at the ceiling speed. */
  private mayBind(state: TrainState): boolean {
    const { stop, ceiling } = state;
    if (!stop) return false;
    if (stop.byEye || showsStop(state)) return true;
    const indicated = stop.eoa.indicationAt(ceiling, 0);
    return untilMaxSafeAt(state, indicated) <= distanceAfter(state, state.duration);
  }

  private endAtCurve(state: TrainState, decision: Decision): void {
    const slowing = isSlowing(state, decision.action);
    const spare = (elapsed: Seconds): Metres =>
      this.controller.roomAsWished(
        state,
        decision,
        speedAfter(state, elapsed),
        accelerationAfter(state, elapsed),
        slowing,
      ) - distanceAfter(state, elapsed);
    if (slowing) {
      const chord = (LARGEST_SPEED_STEP * state.speed) / -state.acceleration;
      const clear = timeToRun(state, spare(0), state.duration);
      state.duration = Math.min(state.duration, Math.max(clear, chord));
    }
    const atEnd = spare(state.duration);
    if (atEnd <= 0)
      state.duration = whereExhausted(spare, 0, state.duration, PRECISION, spare(0), atEnd);
  }

  /** Hands the unit's commands to the brakes. Returns whether they have changed. */
  private passCommands(state: TrainState): boolean {
    const { tractionOff, service, emergency } = this.unit.commands(state);
    const before = state.brakes;
    if (
      tractionOff === before.tractionOff &&
      service === before.service &&
      emergency === before.emergency
    )
      return false;
    const newEmergency = emergency && !before.emergency;
    if (state.mode !== "TR" && (newEmergency || (service && !before.service))) {
      if (!before.service && !before.emergency) tell(state, "intervention");
      tell(state, newEmergency ? "emergency_brake" : "service_brake");
    }
    state.brakes = this.brakes.command(before, state.time, tractionOff, service, emergency);
    return true;
  }

  /** Makes a piece of the driver's decision, as the commanded brakes let it be. */
  private shape(
    state: TrainState,
    decision: Decision,
    traction: MetresPerSecondSquared,
    reach: Metres,
  ): void {
    const { dynamics, brakes } = this;
    const { time, position, speed, brakes: commands } = state;
    const { action } = decision;
    let acceleration = 0;
    let jerk = 0;
    let aim = 0;
    /** Where forces decide the acceleration, it holds only as long as their fit. */
    let fit: ForceFit | undefined;
    const partPower =
      action === "power" && decision.rate < Infinity && this.partPower(state, decision, reach);
    if (partPower) {
      state.fit = undefined;
      acceleration = Math.min(decision.rate, dynamics.steady ? traction : Infinity);
      ({ aim, reach } = partPower);
    } else if (action === "power") {
      if (!dynamics.steady) fit = this.lastingFit(state, true);
      acceleration = fit ? fittedAt(fit, time) : traction;
      jerk = fit ? fit.jerk : 0;
      aim = acceleration > 0 ? decision.untilSpeed : 0;
    } else if (action === "coast") {
      fit = this.lastingFit(state, false);
      acceleration = fittedAt(fit, time);
      jerk = fit.jerk;
      // On a descent the driver's brake holds the speed down.
      if (acceleration >= 0 && speed >= decision.untilSpeed - SAME_SPEED) {
        acceleration = jerk = 0;
        state.fit = undefined;
      }
      aim = acceleration > 0 ? decision.untilSpeed : 0;
    } else if (action === "brake") {
      acceleration = -brakes.available(speed, decision.deceleration);
      aim = decision.untilSpeed;
      // A climb can slow the train faster than the driver meant to.
      if (traction < acceleration) fit = this.overStep(state, true, 0);
      if (fit) acceleration = Math.min(acceleration, fit.first);
    } else if (speed > 0) {
      if (action === "hold") reach = Math.min(reach, decision.room);
      else {
        acceleration = -brakes.available(speed, decision.rate);
        aim = decision.untilSpeed;
      }
      const horizon = position + Math.min(reach, speed * LONGEST_PIECE);
      const holds = dynamics.holdsUntil(position, speed, acceleration, horizon) - position;
      if (holds <= SAME_PLACE) fit = this.overStep(state, true, 0);
      if (fit) acceleration = Math.min(fit.first, acceleration);
      else reach = Math.min(reach, holds);
    }

    if (commands.any && speed > 0 && brakeActs(commands, time)) {
      fit = this.overStep(state, false, brakes.deceleration(commands, time, speed));
      const braking = action === "brake" || action === "ease";
      acceleration = braking ? Math.min(acceleration, fit.first) : fit.first;
      const bottom = brakes.bandBottom(commands, time, speed);
      aim = acceleration > 0 ? Infinity : Math.max(braking ? aim : 0, bottom);
    } else if (speed > 0 && time >= commands.tractionOffFrom) {
      fit = dynamics.steady ? undefined : this.overStep(state, false, 0);
      const coasting = fit?.first ?? 0;
      if (acceleration > 0 && coasting <= 0) aim = 0;
      acceleration = Math.min(acceleration, coasting);
    }
    // A train that slows by itself makes the driver think again as it falls below creep speed.
    const { justCreeping } = this.controller;
    if (acceleration < 0 && action !== "brake" && speed > justCreeping + SAME_SPEED)
      aim = Math.max(aim, justCreeping);

    state.aim = aim;
    if (speed === 0 && acceleration <= 0) {
      state.acceleration = state.jerk = 0;
      state.duration = Infinity;
      return;
    }
    state.acceleration = acceleration;
    state.jerk = jerk;
    const sign = Math.sign(acceleration);
    const longest = Math.min(
      fit ? fit.from + fit.span - time : LONGEST_PIECE,
      // Speed is to acceleration and jerk as distance is to speed and acceleration.
      sign === 0 ? Infinity : timeToCover(sign * (aim - speed), sign * acceleration, sign * jerk),
    );
    state.duration = timeToRun(state, fit ? Math.min(reach, fit.to - position) : reach, longest);
  }

  /** Up to which speed, and for how far, the traction suffices for the advised rate. Undefined if it does not. */
  private partPower(
    { position, speed }: TrainState,
    { rate, untilSpeed }: Decision,
    reach: Metres,
  ): { aim: MetresPerSecond; reach: Metres } | undefined {
    for (let share = 1; share >= LEAST_SHARE; share /= 2) {
      const aim = share === 1 ? untilSpeed : speed + share * (untilSpeed - speed);
      const holds = this.dynamics.holdsUntil(position, aim, rate, position + reach) - position;
      if (holds > JUST_BEYOND) return { aim, reach: Math.min(reach, holds) };
    }
    return undefined;
  }

  /** The fit that the train keeps to, unless a brake is commanded. */
  private lastingFit(state: TrainState, powered: boolean): ForceFit {
    const free = !state.brakes.any;
    const kept = free && state.fit?.powered === powered ? state.fit : undefined;
    const fit =
      kept ?? this.fitter.fit(state, powered, 0, this.speedometer.real(state.ceiling), free);
    state.fit = free ? fit : undefined;
    return fit;
  }

  /** With the mean acceleration over the coming step. */
  private overStep(state: TrainState, powered: boolean, braking: MetresPerSecondSquared): ForceFit {
    state.fit = undefined;
    return this.fitter.fit(state, powered, braking, Infinity, false);
  }
}

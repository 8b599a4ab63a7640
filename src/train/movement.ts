// One train with its on-board unit and driver, as a function from one state to the next. It knows no
// clock and no trackside: `advance` gives the state at a later moment, and `decide` its next piece.
import { blockOf } from "../infrastructure/path-routes.js";
import type { Reversal } from "../infrastructure/path.js";
import type { Chance } from "../kernel/random.js";
import { countUpTo } from "../kernel/steps.js";
import {
  SAME_PLACE,
  SAME_SPEED,
  type Metres,
  type MetresPerSecondSquared,
  type Seconds,
} from "../kernel/units.js";
import type { Caution, MovementAuthority, Restriction } from "../transmission/messages.js";
import { BaliseReader } from "./balise-reader.js";
import { BrakingRoom, WORTH_MOVING } from "./driving/braking-room.js";
import { FLAT_OUT, type DrivingStrategy, type SpeedOrder } from "./driving/strategy.js";
import type { DrivingStyle } from "./driving/style.js";
import { drawnCondition, type BrakeCondition } from "./dynamics/brake-condition.js";
import { Brakes } from "./dynamics/brakes.js";
import { Odometer } from "./dynamics/odometer.js";
import {
  accelerationAfter,
  distanceAfter,
  elapsedAt,
  endTime,
  speedAfter,
  timeToRun,
} from "./dynamics/piece.js";
import { drawnSpeedometer } from "./dynamics/speedometer.js";
import { firstState } from "./first-state.js";
import { Hindrance } from "./hindrance.js";
import { canKeepTo, speedOfEntry } from "./limits-ahead.js";
import type { OnboardUnit } from "./onboard/onboard-unit.js";
import { measure, type PositionEstimate } from "./onboard/position.js";
import { afterHearing } from "./onboard/restrictions.js";
import { changeMode, NO_INCIDENTS, tell } from "./onboard/state.js";
import { PiecePlanner } from "./piece-planner.js";
import { approachTo, StoppingPlan, type Feeders } from "./progress.js";
import type { ServicePattern } from "./service-pattern.js";
import type { Service } from "./service.js";
import {
  blocksReceived,
  copyOf,
  endAimedAt,
  isHeld,
  lacksAuthority,
  loseAuthority,
  type TrainState,
} from "./state.js";
import { Wayside, type Alarm } from "./wayside.js";

/** A standing train with less acceleration than this does not get away. */
const STALLS_BELOW: MetresPerSecondSquared = 1e-4;

/** What a train learns of others, apart from its authority. */
export interface Surroundings {
  readonly alarm: Alarm;
  readonly feeders: Feeders;
}

export class Movement {
  readonly pattern: ServicePattern;
  readonly unit: OnboardUnit;
  readonly condition: BrakeCondition;
  readonly reader: BaliseReader;
  readonly room: BrakingRoom;
  readonly hindrance: Hindrance;
  readonly stopping: StoppingPlan;
  /** Undefined for a train that has all its authorities by radio. */
  readonly wayside: Wayside | undefined;
  /** What the driver does in the place of the strategy. A plan must be cut before it changes. */
  order: SpeedOrder | undefined = undefined;
  private readonly planner: PiecePlanner;
  /** Where the front is when it reaches an open end, and when the rear has left it. */
  private readonly arrivesAt: Metres;
  private readonly outAt: Metres;

  constructor(
    readonly service: Service,
    chance: Chance,
    style: DrivingStyle,
    readonly strategy: DrivingStrategy,
    surroundings?: Surroundings,
  ) {
    const { pattern, name } = service;
    const { rules, stock } = pattern;
    this.pattern = pattern;
    this.unit = pattern.unit;
    this.arrivesAt = pattern.leaves ? pattern.path.to : Infinity;
    this.outAt = this.arrivesAt + stock.length;
    this.condition = drawnCondition(stock, rules.adhesion, chance, name);
    const { odometry, odometryError } = rules;
    const odometer = new Odometer(odometry, odometryError, chance, name, this.condition.wet);
    const speedometer = drawnSpeedometer(odometryError, chance, name);
    this.reader = new BaliseReader(pattern, odometer);
    this.room = new BrakingRoom(style, stock.motion.deceleration, speedometer, odometer.wetRates);
    this.hindrance = new Hindrance(pattern, this.room);
    this.stopping = new StoppingPlan(service, chance, surroundings?.feeders);
    const brakes = new Brakes(stock, this.condition);
    this.planner = new PiecePlanner(pattern, this.room, this.reader, brakes);
    this.wayside = pattern.signals.byRadio
      ? undefined
      : new Wayside(pattern, this.reader.odometer, surroundings?.alarm);
  }

  /** The train at its first place, before anything is decided. */
  start(time: Seconds): TrainState {
    const state = firstState(this.service, this.reader.odometer, this.stopping.atStart(), time);
    this.wayside?.start(state);
    this.advise(state);
    return state;
  }

  /** Turns a piece into the state at one of its moments, up to its end. Nothing is decided yet. */
  advance(state: TrainState, now: Seconds): void {
    const { unit } = this;
    const { position: from, speed: before, duration, endsAtLimit } = state;
    const elapsed = elapsedAt(state, now);
    const moves = elapsed > 0 && (before > 0 || state.acceleration > 0);
    const hindered = moves && !state.quiet && this.hinderedAfter(state, elapsed);
    carryOn(state, elapsed);
    state.time = now;
    state.duration = 0;
    state.quiet = state.nearEnd = state.slowForGroup = state.endsAtLimit = false;
    if (elapsed < duration) state.onCurve = undefined;
    if (state.position === from && state.speed === before) return;
    state.moving = true;
    if (hindered) noteHindrance(state);
    if (endsAtLimit && elapsed === duration)
      unit.monitor(state, this.room.speedometer.shown(state.speed), state.acceleration);
    if (Math.abs(state.speed - state.aim) < SAME_SPEED) state.speed = state.aim;
    if (state.onCurve) return;
    const arrival = this.arrivesAt - SAME_PLACE;
    if (from < arrival && state.position >= arrival) tell(state, "arrived");
    this.wayside?.pass(state, from);
    this.reader.readPassed(state);
    unit.settle(state);
  }

  /** `advance` to the end of the piece, or further where no piece is looked at and nothing happens. */
  advanceUnwatched(state: TrainState): void {
    this.advance(state, endTime(state));
    if (state.onCurve) this.planner.chords.skip(state, state.onCurve);
  }

  /** The state within a piece, for those who only look: it goes on with the rest of that piece. */
  within(piece: TrainState, elapsed: Seconds): TrainState {
    const state = copyOf(piece);
    carryOn(state, elapsed);
    this.reader.readPassed(state);
    return state;
  }

  /** The same for those who need only the position that the unit believes. */
  estimateWithin(piece: TrainState, elapsed: Seconds): PositionEstimate {
    const { odometry, lrbg, estimated, confidence } = piece;
    const estimate = { odometry, lrbg, estimated, confidence };
    const run = distanceAfter(piece, elapsed);
    const from = this.reader.relocateAtLast(estimate, piece, piece.position + run);
    measure(estimate, (piece.position + run - from) * piece.odometerRate);
    return estimate;
  }

  /** The first `elapsed` of a piece, cut at its balise groups, so that each part has one LRBG. */
  partsOf(piece: TrainState, elapsed: Seconds): TrainState[] {
    const parts: TrainState[] = [];
    for (let [part, done] = [copyOf(piece), 0]; ;) {
      parts.push(part);
      const toGroup = this.reader.nextGroupAt(part) - piece.position;
      const last = !piece.quiet || toGroup >= distanceAfter(piece, elapsed) - SAME_PLACE;
      const end = last ? elapsed : timeToRun(piece, toGroup, elapsed);
      part.duration = end - done;
      if (last) return parts;
      [part, done] = [this.within(piece, end), end];
    }
  }

  /** Plans the piece that starts with a state. */
  decide(state: TrainState): void {
    const { onCurve } = state;
    if (onCurve && this.planner.brakeOn(state, onCurve)) return;
    state.onCurve = undefined;
    if (state.phase === "stalled" || state.phase === "finished") {
      standUntil(state, Infinity);
      return;
    }
    if (state.mode === "TR" && state.received) loseAuthority(state);
    this.wayside?.read(state);
    if (state.phase === "outside" && !this.enter(state)) return;
    if (state.position >= this.outAt - SAME_PLACE) finish(state);
    else if (state.speed === 0) this.decideAtRest(state);
    else this.drive(state);
  }

  /** Whether a train that has run this piece to its `end` will still be moving, and still be there. */
  runsOnAfter(piece: TrainState, end: Metres): boolean {
    return (
      speedAfter(piece, piece.duration) > SAME_SPEED &&
      piece.phase === "inside" &&
      end < this.outAt - SAME_PLACE
    );
  }

  /** An authority has come by radio, or is shown at the wayside; without `via`, both. */
  receive(state: TrainState, authority: MovementAuthority, via?: "radio" | "wayside"): void {
    const { end } = authority;
    // It was sent before the train changed ends.
    if (blockOf(end) < state.progress.firstBlock) return;
    if (this.wayside) {
      this.wayside.offer(state, authority, via);
      return;
    }
    if (state.mode === "TR" || authority === state.received) return;
    state.received = authority;
    state.onCurve = undefined;
    state.authorityLost = false;
    if (!state.authority && !this.unit.accepts(state, authority)) return;
    this.hear(state, authority.restrictions);
    this.unit.authorise(state, authority);
    tell(state, "authority", end.marker?.name);
    // A shorter authority may end behind the train.
    this.unit.settle(state);
  }

  /** The signaller's written order, for a train whose authorities do not all come by radio. */
  instruct(state: TrainState, restrictions: readonly Restriction[], caution?: Caution): void {
    this.hear(state, restrictions);
    this.unit.redescribe(state, this.pattern.speeds, caution);
  }

  /** A state of the movement that this one takes over from, on a path that is the same so far. */
  takeOver(state: TrainState): void {
    const missed = state.nextGroup - state.expectedGroup;
    state.progress = this.stopping.rerouted(state.progress);
    state.nextGroup = countUpTo(this.reader.positions, state.position + SAME_PLACE);
    state.expectedGroup = Math.max(state.nextGroup - missed, 0);
    this.unit.redescribe(state, this.pattern.speeds);
    this.wayside?.rerouted(state);
    state.advice = FLAT_OUT;
    this.advise(state);
  }

  /** T_NVCONTACT has run out. A train outside does not enter until it has a new authority. */
  loseContact(state: TrainState): void {
    if (state.phase === "inside") {
      tell(state, "radio_timeout");
      this.unit.loseContact(state);
    } else if (this.pattern.rules.nationalValues.contactReaction !== "none" && state.received) {
      loseAuthority(state);
      this.unit.deleteAuthority(state);
    }
  }

  /** The moment at which a train may leave has changed, as when one that it awaits has arrived. */
  retime(state: TrainState): void {
    state.progress = this.stopping.connected(state.progress);
    this.advise(state);
  }

  obey(state: TrainState, order: SpeedOrder | undefined): void {
    this.order = order;
    this.advise(state);
  }

  private hear(state: TrainState, told: readonly Restriction[]): void {
    if (told === state.restrictions.told) return;
    state.restrictions = afterHearing(state.restrictions, told, (restriction) =>
      canKeepTo(state, restriction, this.pattern, this.room),
    );
  }

  private hinderedAfter(piece: TrainState, elapsed: Seconds): boolean {
    const { stop, authority } = piece;
    if (!stop || !authority || piece.hinderedBy === authority.end.index) return false;
    const approach = approachTo(authority.end, piece.progress, "indication");
    if (!approach || this.wayside?.slowsLoneTrainToo(piece)) return false;
    return this.hindrance.roomBefore(piece, stop, approach, elapsed) <= 0;
  }

  /** Returns whether the train is now inside. */
  private enter(state: TrainState): boolean {
    const { stop, progress } = state;
    if (state.time < progress.readyAt) {
      standUntil(state, progress.readyAt);
      return false;
    }
    if (this.order?.speed === 0) {
      breakDown(state);
      return false;
    }
    let entrySpeed = Math.min(
      this.room.speedometer.real(this.pattern.entrySpeed),
      this.order?.speed ?? Infinity,
    );
    if (state.caution ?? state.restrictions.binding.length > 0)
      entrySpeed = speedOfEntry(state, entrySpeed, this.room);
    const tooFast =
      entrySpeed > 0 &&
      stop &&
      lacksAuthority(state) &&
      this.room.toStop(state, stop, entrySpeed, 0, entrySpeed - SAME_SPEED) < 0;
    if (!state.authority || tooFast) {
      awaitAuthority(state);
      return false;
    }
    state.phase = "inside";
    state.speed = entrySpeed;
    tell(state, "entered");
    if (entrySpeed > 0) setOff(state);
    return true;
  }

  private advise(state: TrainState): void {
    const { time, position, progress } = state;
    const speed = state.phase === "outside" ? this.pattern.entrySpeed : state.speed;
    const leaves = Math.max(time, progress.readyAt);
    state.advice =
      this.order ?? this.strategy.advise(leaves, position, speed, progress.stopsMade, state.advice);
  }

  private drive(state: TrainState): void {
    const { position, advice } = state;
    const replans = advice.plan !== undefined && !isStopping(state);
    if (replans || position >= advice.until - SAME_PLACE) this.advise(state);
    const end = position < this.arrivesAt - SAME_PLACE ? this.arrivesAt : this.outAt;
    const reach = Math.min(end, state.advice.until) - position;
    this.planner.plan(state, Math.min(reach, this.wayside?.reach(state) ?? Infinity));
  }

  private decideAtRest(state: TrainState): void {
    this.comeToRest(state);
    for (;;) {
      const { progress, recoversAt = Infinity } = state;
      if (progress.fouls) stall(state);
      else if (state.time < progress.readyAt)
        standUntil(state, Math.min(progress.readyAt, recoversAt));
      else if (this.stopping.ended(progress)) finish(state);
      else if (progress.nextStop - state.position <= WORTH_MOVING) {
        this.makeStop(state);
        continue;
      } else if (state.mode === "TR") standUntil(state, recoversAt);
      else if (this.order?.speed === 0) breakDown(state);
      else if (!this.leaveOrWait(state)) continue;
      return;
    }
  }

  /** Returns false if the train is held short of a booked stop, and that has changed its progress. */
  private leaveOrWait(state: TrainState): boolean {
    const { progress } = state;
    this.drive(state);
    if (state.action === "power") {
      if (state.acceleration > STALLS_BELOW) setOff(state);
      else stall(state);
      // Changing ends can put the front beyond the open end that the train is to leave by.
      const beyond = state.position >= this.arrivesAt - SAME_PLACE;
      if (beyond && this.pattern.stops.at(-1)?.turn) tell(state, "arrived");
      return true;
    }
    if (state.reactsAt !== undefined) {
      state.waiting = false;
      return true;
    }
    const end = endAimedAt(state);
    if (!end || end.index < progress.needed.index || progress.nextStop === Infinity) {
      awaitAuthority(state);
      return true;
    }
    if (this.stopping.countsAsStop(progress, end.index)) this.makeStop(state);
    else {
      state.progress = this.stopping.afterFallingShort(progress);
      this.wayside?.read(state);
    }
    return false;
  }

  private comeToRest(state: TrainState): void {
    const { unit } = this;
    if (state.moving) {
      state.moving = false;
      const end = endAimedAt(state);
      if (end) unit.cameToStand(state, end);
      tell(state, "stopped");
    }
    if (unit.standing(state)) loseAuthority(state);
    if (state.mode === "TR") {
      state.recoversAt ??= state.time + this.pattern.rules.tripRecovery;
      if (state.time >= state.recoversAt) {
        changeMode(state, "PT");
        state.recoversAt = undefined;
      }
    }
    this.planner.rest(state);
    // What a train has just lost, or was too tripped to take, a signal still shows.
    this.wayside?.read(state);
  }

  private makeStop(state: TrainState): void {
    const { turn } = this.pattern.stops[state.progress.stopsMade];
    tell(state, "called");
    state.progress = this.stopping.afterStop(state.progress, state.time);
    state.waiting = false;
    if (turn) this.changeEnds(state, turn);
    if (this.stopping.ended(state.progress)) tell(state, "arrived");
    this.advise(state);
    if (state.wayside) state.wayside.reception = undefined;
    if (!state.progress.fouls) this.wayside?.read(state);
  }

  private changeEnds(state: TrainState, { at, front, slack }: Reversal): void {
    const short = at - state.position;
    if (short > slack) {
      state.progress = { ...state.progress, fouls: true };
      return;
    }
    const jump = front + short - state.position;
    const firstBlock = countUpTo(this.pattern.routes.ends, (at + front) / 2);
    // A train that was further on than it believed is now further back. A worst case keeps its side.
    const keepsSide = this.pattern.rules.odometryError.kind.startsWith("worst");
    const believedJump = jump + (keepsSide ? 0 : 2 * (state.position - state.estimated));
    state.position += jump;
    // A driver who has been tripped acknowledges that before leaving the cab.
    const recovered = state.recoversAt ?? -Infinity;
    state.recoversAt = undefined;
    state.progress = {
      ...state.progress,
      firstBlock,
      readyAt: Math.max(state.progress.readyAt, recovered),
      dwelt: Math.max(state.progress.dwelt, recovered),
      jumped: state.progress.jumped + jump,
    };
    state.nextGroup = countUpTo(this.reader.positions, state.position);
    state.received = undefined;
    state.authorityLost = false;
    tell(state, "reversed");
    this.unit.changeEnds(state, jump, believedJump, state.nextGroup);
    this.wayside?.start(state);
  }
}

function carryOn(state: TrainState, elapsed: Seconds): void {
  const run = distanceAfter(state, elapsed);
  state.incidents = NO_INCIDENTS;
  state.time += elapsed;
  state.duration -= elapsed;
  state.position += run;
  state.speed = speedAfter(state, elapsed);
  state.acceleration = accelerationAfter(state, elapsed);
  measure(state, run * state.odometerRate);
}

/** A moving block's end counts once between two markers, however often it is renewed. */
function noteHindrance(state: TrainState): void {
  const block = blocksReceived(state) - 1;
  if (block === state.hinderedBy) return;
  state.hinderedBy = block;
  tell(state, "hindered", state.authority?.end.marker?.name);
}

/** A new plan is of no use to a train that still brakes for a marker, or stands at it. */
function isStopping(state: TrainState): boolean {
  return (
    (state.action === "brake" || state.speed === 0) &&
    state.authority?.end.kind === "route" &&
    isHeld(state)
  );
}

function setOff(state: TrainState): void {
  state.waiting = false;
  tell(state, "set_off");
}

function awaitAuthority(state: TrainState): void {
  state.waiting = !state.authorityLost;
  if (state.waiting) noteHindrance(state);
  standUntil(state, Infinity);
}

function breakDown(state: TrainState): void {
  state.waiting = false;
  state.reactsAt = undefined;
  standUntil(state, Infinity);
}

function standUntil(state: TrainState, time: Seconds): void {
  state.speed = state.acceleration = state.jerk = 0;
  state.duration = time - state.time;
  state.quiet = false;
}

function stall(state: TrainState): void {
  state.phase = "stalled";
  standUntil(state, Infinity);
}

function finish(state: TrainState): void {
  state.phase = "finished";
  state.duration = 0;
  tell(state, "left");
}

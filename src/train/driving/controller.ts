// The driver's hands: follow the lower of the strategy's speed and what the on-board unit permits.
import { valueAt } from "../../kernel/steps.js";
import {
  SAME_SPEED,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Seconds,
} from "../../kernel/units.js";
import type { Stock } from "../../timetable/stock.js";
import type { BaliseReader } from "../balise-reader.js";
import { SupervisedTarget } from "../onboard/limits.js";
import type { MrspPlace } from "../onboard/state.js";
import type { StopTargets } from "../onboard/stop-targets.js";
import type { Target } from "../onboard/target.js";
import { stopAimedAt, type TrainState } from "../state.js";
import { WORTH_MOVING, type BrakingRoom } from "./braking-room.js";
import { Decision, type Action } from "./decision.js";
import type { DrivingStyle } from "./style.js";

/** With less room than this a train is on its braking curve. */
const ON_CURVE: Metres = 1e-4;

/** Along a curve that flattens, one piece sheds at most this share of the speed. */
export const LARGEST_SPEED_STEP = 0.1;

/** A driver who brakes looks again after this many steps at the latest. */
const BRAKING_STEPS = 6;

/** A driver passes a balise group at 1 km/h at least, and stops this far before one that is barred. */
const SLOWEST_AT_GROUP: MetresPerSecond = 1 / 3.6;
const SHORT_OF_GROUP: Metres = 0.5;

/** A speed just below another, and not to be taken for it. */
const A_LITTLE: MetresPerSecond = 1e3 * SAME_SPEED;

function rateWithin(
  room: Metres,
  from: MetresPerSecond,
  to: MetresPerSecond,
): MetresPerSecondSquared {
  return room > 0 ? (from * from - to * to) / (2 * room) : Infinity;
}

export class Controller {
  private readonly style: DrivingStyle;
  /** The speeds that the targets and the end of authority allow at a balise group, as last worked out. */
  private readonly reserve = {
    group: NaN,
    mrsp: undefined as MrspPlace | undefined,
    forTargets: NaN,
    stop: undefined as StopTargets | undefined,
    forStop: NaN,
  };

  constructor(
    private readonly stock: Stock,
    private readonly step: Seconds,
    private readonly room: BrakingRoom,
    private readonly reader: BaliseReader,
  ) {
    this.style = room.style;
  }

  get justCreeping(): MetresPerSecond {
    return this.style.creep - A_LITTLE;
  }

  /** Decides as if no target were near. Undefined where more than the targets call for thought. */
  runOn(state: TrainState): Decision | undefined {
    const { speed } = state;
    const stop = stopAimedAt(state);
    const least = Math.max(
      this.style.creep,
      this.room.speedometer.real(stop?.release(state, 0).speed ?? 0),
    );
    if (speed <= least + SAME_SPEED) return undefined;
    const action = this.wish(state);
    if (action === "brake") return undefined;
    const settled = action === state.action && state.attention === "watching";
    if (this.style.reaction > 0 && !(settled && state.reactsAt === undefined)) return undefined;
    const decision = new Decision(stop);
    if (action !== "hold") this.doAsWished(state, decision, action);
    return decision;
  }

  /** `traction` and `advised` are the accelerations that full power, and the advised power or coasting, would give. */
  decide(
    state: TrainState,
    traction: MetresPerSecondSquared,
    advised: MetresPerSecondSquared,
  ): Decision {
    const { style } = this;
    const { speed, advice } = state;
    const decision = new Decision(stopAimedAt(state));
    if (style.reaction > 0) this.endReaction(state);
    if (!state.authority) {
      // Without curves, even an inattentive driver sees that a signal has been passed at Stop.
      if (speed > 0 && (style.attentive || !(state.mode === "TR" || state.level.curves)))
        this.brakeFully(state, decision, 0);
      return decision;
    }
    this.limitAtNextGroup(state, decision);
    const action = this.wish(state);
    const tooFast = action === "brake" && (style.attentive || speed > advice.speed + SAME_SPEED);
    if (speed > 0 && this.brakesForTarget(state, decision, traction) && !tooFast) return decision;
    if (tooFast) {
      this.brakeFully(state, decision, this.ceilingOf(state));
      return decision;
    }
    if (state.attention === "reacting" || state.attention === "recovering") return decision;
    // Service brake feedback never raises the speed that is displayed (SUBSET-026 3.13.10.4.8.1).
    const barred = action === "power" && state.targets.locked && speed > this.justCreeping;
    const gain =
      action === "ease" ? -advice.rate : action === "power" && advice.coast ? traction : advised;
    const free =
      action !== "hold" &&
      action !== "brake" &&
      !barred &&
      this.roomAsWished(state, decision, speed, gain, action !== "power" && gain < 0) >
        WORTH_MOVING;
    if (!free || action !== "power") state.reactsAt = undefined;
    if (free && (action !== "power" || this.takesPower(state)))
      this.doAsWished(state, decision, action);
    return decision;
  }

  /**
   * How far from where the decision was made the train may have this speed and acceleration. A target
   * of the very speed that it has does not bind one that is `slowing`.
   */
  roomAsWished(
    state: TrainState,
    decision: Decision,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
    slowing: boolean,
  ): Metres {
    return this.roomFor(
      state,
      decision,
      speed,
      acceleration,
      state.speed + (slowing ? -SAME_SPEED : SAME_SPEED),
    );
  }

  /** Whether a driver who brakes as decided is then still on the same curve, and must brake on. */
  staysOnCurve(state: TrainState, { roomAtAim, untilSpeed, floor }: Decision): boolean {
    return (
      roomAtAim < ON_CURVE / 2 &&
      untilSpeed > Math.max(floor, this.style.creep) + A_LITTLE &&
      state.attention !== "recovering" &&
      state.reactsAt === undefined
    );
  }

  /** Whether that driver also keeps within the permitted speed. */
  keepsWithin(state: TrainState, { roomAtAim, stop }: Decision): boolean {
    return this.style.attentive && roomAtAim > -ON_CURVE && stop === state.stop;
  }

  /** One chord: the constant rate that ends on the curve again. It starts `run` on, at `speed`. */
  followCurve(state: TrainState, decision: Decision, speed: MetresPerSecond, run: Metres): void {
    const { floor } = decision;
    const hardest = this.hardest(state);
    const furthest = Math.max(speed - hardest * BRAKING_STEPS * this.step, floor);
    const shed = Math.min(speed - furthest, LARGEST_SPEED_STEP * speed);
    // A remnant too small to tell from the floor would be a step of no length.
    let lower = speed - shed > floor + A_LITTLE ? speed - shed : floor;
    let room = this.roomToBrake(state, decision, lower, 0) - run;
    const deceleration = Math.min(rateWithin(room, speed, lower), hardest);
    // Where full braking only just keeps to the curve, it may go on for the whole piece.
    if (deceleration >= 0.999 * hardest && furthest < lower) {
      const whole = this.roomToBrake(state, decision, furthest, 0) - run;
      if (rateWithin(whole, speed, furthest) > 0.999 * hardest) {
        lower = furthest;
        room = whole;
      }
    }
    decision.action = "brake";
    decision.deceleration = deceleration;
    decision.untilSpeed = lower;
    decision.roomAtAim = room - (speed * speed - lower * lower) / (2 * deceleration);
  }

  private lineSpeedOf({ ceiling }: TrainState): MetresPerSecond {
    return this.room.speedometer.real(ceiling * this.style.performance);
  }

  private ceilingOf(state: TrainState): MetresPerSecond {
    return Math.min(this.lineSpeedOf(state), state.advice.speed);
  }

  /** What the ceiling speed and the strategy call for. */
  private wish(state: TrainState): Action {
    const { speed, advice } = state;
    const ceiling = this.ceilingOf(state);
    if (speed > ceiling + SAME_SPEED) {
      const gently = advice.rate < this.stock.motion.deceleration;
      return gently && speed <= this.lineSpeedOf(state) + SAME_SPEED ? "ease" : "brake";
    }
    if (advice.coast && speed > this.style.creep) return "coast";
    return speed < ceiling - SAME_SPEED ? "power" : "hold";
  }

  private doAsWished(state: TrainState, decision: Decision, action: Action): void {
    const ceiling = this.ceilingOf(state);
    decision.action = action;
    if (state.speed > 0) decision.rate = state.advice.rate;
    decision.untilSpeed =
      action === "ease" ? ceiling : this.nextSpeedAbove(state, decision, ceiling);
  }

  /** Returns whether the driver brakes. If not, the decision says how far the speed may be held. */
  private brakesForTarget(
    state: TrainState,
    decision: Decision,
    traction: MetresPerSecondSquared,
  ): boolean {
    const { speed } = state;
    const { creep, reaction, attentive } = this.style;
    const creeping = speed < creep - SAME_SPEED;
    const acceleration = creeping ? traction : 0;
    decision.room = this.roomToBrake(state, decision, speed, acceleration);
    if (reaction > 0 && attentive && this.changesAttention(state, decision.room))
      decision.room = this.roomToBrake(state, decision, speed, acceleration);
    if (decision.room > ON_CURVE) return false;
    const { stop } = decision;
    if (creeping && stop && this.room.releaseSpeed(state, stop) === 0)
      this.brakeFully(state, decision, 0);
    else {
      decision.floor = this.nextSpeedBelow(state, decision);
      this.followCurve(state, decision, speed, 0);
    }
    return true;
  }

  /** A late driver starts to react on meeting a limit, and has recovered on getting well inside it. */
  private changesAttention(state: TrainState, room: Metres): boolean {
    const { attention, speed } = state;
    const { creep, reaction } = this.style;
    // The permitted speed falling below creep speed is a new thing to react to.
    const cue = attention === "watching" || (attention === "tracking" && speed < creep + A_LITTLE);
    if (cue && room <= ON_CURVE && speed > this.justCreeping) {
      state.attention = "reacting";
      state.reactsAt = state.time + reaction;
      return true;
    }
    if (state.attention !== "recovering" || room < -WORTH_MOVING) return false;
    state.attention = "tracking";
    return true;
  }

  private endReaction(state: TrainState): void {
    if (state.attention !== "reacting" && state.attention !== "recovering") return;
    // Once the unit has braked the train below creep speed, even a very late driver lets it stop.
    if (state.speed > this.justCreeping && state.time < (state.reactsAt ?? -Infinity)) return;
    const creeps = state.speed < this.style.creep + A_LITTLE;
    state.attention = creeps ? "stopping" : "recovering";
    state.reactsAt = undefined;
  }

  /** A driver who could take power does so one reaction time later. */
  private takesPower(state: TrainState): boolean {
    if (this.style.reaction === 0 || state.action === "power") return true;
    state.reactsAt ??= state.time + this.style.reaction;
    if (state.time < state.reactsAt) return false;
    state.reactsAt = undefined;
    state.attention = "watching";
    return true;
  }

  /**
   * The estimate jumps at a balise group (SUBSET-026 3.6.4.3). So the driver passes one slowly enough
   * that the worst jump leaves the train clear of the SBI, and stops short only of one beyond the EOA.
   */
  private limitAtNextGroup(state: TrainState, decision: Decision): void {
    const { reader, room, style } = this;
    const { stop } = decision;
    const group = reader.nextGroupAt(state);
    if (!reader.jumps || !style.attentive || state.attention === "reacting" || group === Infinity)
      return;
    if (stop && !stop.atMarker && stop.eoa.position <= group) {
      decision.groupSpeed = decision.groupSpeedForStop = 0;
      return;
    }
    const { reserve } = this;
    if (reserve.group !== group || reserve.mrsp !== state.mrsp) {
      reserve.mrsp = state.mrsp;
      reserve.forTargets = Infinity;
      for (let i = state.firstTarget; i < state.endTarget; i++) {
        const target = state.targets.speedTargets[i];
        if (target.position > group)
          reserve.forTargets = Math.min(reserve.forTargets, this.clearOfSbi(state, target, group));
      }
    }
    if (reserve.group !== group || reserve.stop !== stop) {
      reserve.stop = stop;
      reserve.forStop =
        stop && stop.eoa.position > group
          ? Math.min(
              this.clearOfSbi(state, stop.eoa, group),
              this.clearOfSbi(state, stop.svl, group),
            )
          : Infinity;
    }
    reserve.group = group;
    const release = stop?.hasReleaseSpeed ? room.releaseSpeed(state, stop) : 0;
    const slowest = Math.min(style.creep, SLOWEST_AT_GROUP);
    decision.groupSpeedForStop = Math.max(reserve.forStop, release, slowest);
    decision.groupSpeed = Math.min(
      Math.max(reserve.forTargets, slowest),
      decision.groupSpeedForStop,
    );
  }

  private clearOfSbi(state: TrainState, target: Target, group: Metres): MetresPerSecond {
    if (!(target instanceof SupervisedTarget)) return Infinity;
    const front = group + this.reader.leadAt(state.nextGroup, target.front);
    return this.room.speedClearOfIntervention(state, target, front);
  }

  private roomToBrake(
    state: TrainState,
    decision: Decision,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
  ): Metres {
    const { style, room } = this;
    const { stop } = decision;
    const present = state.speed - SAME_SPEED;
    if (style.attentive) return this.roomFor(state, decision, speed, acceleration, present);
    const toBooked = room.toPlace(state, state.progress.nextStop, speed);
    // Even this driver lets a train that has been braked below creep speed come to a stand.
    if (!stop || present >= style.creep - 2 * SAME_SPEED || room.releaseSpeed(state, stop) > 0)
      return toBooked;
    return Math.min(toBooked, room.toStop(state, stop, speed, acceleration, present));
  }

  /** A target binds only if its speed is below `present`. */
  private roomFor(
    state: TrainState,
    { stop, groupSpeed }: Decision,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
    present: MetresPerSecond,
  ): Metres {
    const { room } = this;
    let least = room.toPlace(state, state.progress.nextStop, speed);
    for (let i = state.firstTarget; i < state.endTarget; i++) {
      const target = state.targets.speedTargets[i];
      const floor = room.speedOf(target);
      if (floor < present)
        least = Math.min(least, room.toTarget(state, target, speed, acceleration, floor));
    }
    if (groupSpeed < present && state.attention !== "reacting") {
      const short = groupSpeed === 0 ? SHORT_OF_GROUP : 0;
      const toGroup = this.reader.nextGroupAt(state) - short - state.position;
      least = Math.min(least, toGroup - room.braking * Math.max(speed ** 2 - groupSpeed ** 2, 0));
    }
    return stop ? Math.min(least, room.toStop(state, stop, speed, acceleration, present)) : least;
  }

  /** A driver who is late makes up for it with the full service brake. */
  private hardest({ attention, speed }: TrainState): MetresPerSecondSquared {
    const { motion, brakes } = this.stock;
    if (attention !== "recovering") return motion.deceleration;
    return Math.max(motion.deceleration, valueAt(brakes.service, speed - SAME_SPEED));
  }

  private brakeFully(state: TrainState, decision: Decision, floor: MetresPerSecond): void {
    const hardest = this.hardest(state);
    decision.action = "brake";
    decision.deceleration = hardest;
    decision.untilSpeed = Math.max(state.speed - hardest * BRAKING_STEPS * this.step, floor);
  }

  /** The speed at which the end of the authority starts or stops to bind, for a train at `present`. */
  private thresholdOfStop(
    state: TrainState,
    stop: StopTargets | undefined,
    present: MetresPerSecond,
    slowing: boolean,
  ): MetresPerSecond {
    if (!stop) return 0;
    const { creep, follows } = this.style;
    const release = this.room.releaseSpeed(state, stop) || creep;
    if (follows !== "indication" || release <= creep) return release;
    return present < (slowing ? release : creep) ? creep : release;
  }

  private nextSpeedBelow(state: TrainState, { stop, groupSpeed }: Decision): MetresPerSecond {
    const present = state.speed - SAME_SPEED;
    const threshold = this.thresholdOfStop(state, stop, present, true);
    let below = Math.max(
      threshold < present ? threshold : 0,
      groupSpeed < present ? groupSpeed : 0,
    );
    for (let i = state.firstTarget; i < state.endTarget; i++) {
      const speed = this.room.speedOf(state.targets.speedTargets[i]);
      if (speed < present) below = Math.max(below, speed);
    }
    return below;
  }

  private nextSpeedAbove(
    state: TrainState,
    { stop, groupSpeed }: Decision,
    ceiling: MetresPerSecond,
  ): MetresPerSecond {
    const present = state.speed + SAME_SPEED;
    const threshold = this.thresholdOfStop(state, stop, present, false);
    let above = threshold > present ? Math.min(threshold, ceiling) : ceiling;
    if (groupSpeed > present) above = Math.min(above, groupSpeed);
    for (let i = state.firstTarget; i < state.endTarget; i++) {
      const speed = this.room.speedOf(state.targets.speedTargets[i]);
      if (speed > present) above = Math.min(above, speed);
    }
    return above;
  }
}

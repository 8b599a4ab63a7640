// The on-board unit: what it does with authorities, balise groups and its own measurements.
import type { Level } from "../../infrastructure/levels.js";
import type { AuthorityEnd, Block } from "../../infrastructure/path-routes.js";
import type { Steps } from "../../kernel/steps.js";
import {
  JUST_BEYOND,
  SAME_PLACE,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
} from "../../kernel/units.js";
import type { TrainData } from "../../timetable/stock.js";
import type { Status } from "../../transmission/log-events.js";
import type { Caution, MovementAuthority } from "../../transmission/messages.js";
import { expectGroup, missGroup, type Linking } from "./linking.js";
import {
  commandsOf,
  forgetSpeedTargets,
  forgetStop,
  isNormal,
  latchesAfter,
  monitorsTarget,
  statusOf,
  type Commands,
} from "./monitoring.js";
import { followMrsp, replaceMrsp, unplacedAt } from "./mrsp.js";
import type { NationalValues } from "./national-values.js";
import type { PathTargets } from "./path-targets.js";
import {
  maxSafeFront,
  minSafeFront,
  PERFECT_ODOMETRY,
  relocate,
  untilMaxSafeAt,
  untilMinSafeAt,
  type Odometry,
} from "./position.js";
import { restricted } from "./restrictions.js";
import { changeMode, tell, type OnboardState } from "./state.js";
import type { StopTargets } from "./stop-targets.js";

/** The train data, the national values and the track description of one kind of train on one path. */
export interface OnboardData {
  /** Undefined for a train that nothing on its path can brake. */
  readonly train: TrainData | undefined;
  readonly odometry: Odometry;
  readonly nationalValues: NationalValues;
  readonly linking: Linking;
  readonly blocks: readonly Block[];
  /** The targets of a speed profile that has come with an authority. */
  targetsFor(speeds: Steps, locked: boolean): PathTargets;
  /** Whether the limits move once the service brake is seen to be applied (3.13.9.3.3.4). */
  readonly feedback: boolean;
}

const NO_COMMANDS: Commands = { tractionOff: false, service: false, emergency: false };

/** The targets at an end of authority, as a train in this state would be given them. */
export function targetsAt(state: OnboardState, end: AuthorityEnd): StopTargets | undefined {
  return state.targets.atEndOf(end, end.index !== state.overlapGivenUp);
}

/** It has no state of its own, so all trains of one kind on one path share it. */
export class OnboardUnit {
  constructor(readonly data: OnboardData) {}

  /** At the `border`, where the train believes itself to be at `estimated`. */
  changeLevel(state: OnboardState, level: Level, border: Metres, estimated: Metres): void {
    state.level = level;
    relocate(state, level.curves ? this.data.odometry : PERFECT_ODOMETRY, border, estimated);
    this.followProfile(state);
  }

  status(state: OnboardState): Status {
    if (state.mode === "TR") return "trip";
    return state.linkingBrake || state.radioBrake ? "intervention" : statusOf(state);
  }

  /** The status is NoS: it has an authority, and nothing is indicated or commanded. */
  isNormal(state: OnboardState): boolean {
    return (
      state.authority !== undefined && !state.linkingBrake && !state.radioBrake && isNormal(state)
    );
  }

  /** Supervises the speed. Returns whether the status or a command has changed. */
  monitor(
    state: OnboardState,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
  ): boolean {
    const before = state.latches;
    state.latches = this.latchesAfter(state, 0, speed, acceleration);
    return state.latches !== before;
  }

  /** What monitoring would latch after measuring `measured` more. */
  latchesAfter(
    state: OnboardState,
    measured: Metres,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
  ): number {
    const { train, nationalValues } = this.data;
    return train ? latchesAfter(state, nationalValues, measured, speed, acceleration) : 0;
  }

  /** The driver brakes, so service brake feedback moves the limits towards the target (A.3.10). */
  lockFeedback(state: OnboardState): void {
    if (this.data.feedback && !state.targets.locked && monitorsTarget(state))
      this.setLocked(state, true);
  }

  /** The limits go back when target speed monitoring ends, and at a stand. */
  unlockFeedback(state: OnboardState, speed: MetresPerSecond): void {
    if (!state.targets.locked) return;
    this.monitor(state, speed, 0);
    if (speed === 0 || !monitorsTarget(state)) this.setLocked(state, false);
  }

  commands(state: OnboardState): Commands {
    const { train } = this.data;
    const other = state.linkingBrake || state.radioBrake;
    const tripped = state.mode === "TR";
    const forSpeed = commandsOf(state);
    if (!train || !(forSpeed ?? (other || tripped))) return NO_COMMANDS;
    const { tractionOff, service, emergency } = forSpeed ?? NO_COMMANDS;
    const { serviceBrakeInterface, tractionCutOffInterface } = train;
    return {
      tractionOff: tractionOff && tractionCutOffInterface,
      service: (service || other) && serviceBrakeInterface,
      // It stands in for a service brake that the unit cannot command (3.13.10.2.3).
      emergency: tripped || emergency || ((service || other) && !serviceBrakeInterface),
    };
  }

  /** Groups that were expected before this one have been missed (3.16.2.3.1). */
  findGroup(state: OnboardState, index: number): void {
    while (state.expectedGroup < index) this.missGroup(state);
    expectGroup(state, index + 1);
  }

  /** A group that comes before its window counts as missed, and one that comes after it has been (3.4.4.4.3). */
  rejects(state: OnboardState, index: number): boolean {
    if (state.expectedGroup > index) return true;
    if (maxSafeFront(state) >= this.data.linking.opensAt(index)) return false;
    while (state.expectedGroup <= index) this.missGroup(state);
    return true;
  }

  /** The train now faces the other way, with the group `next` ahead. It needs a new authority. */
  changeEnds(state: OnboardState, jump: Metres, believedJump: Metres, next: number): void {
    this.deleteAuthority(state);
    changeMode(state, "SB");
    state.overlapGivenUp = undefined;
    state.lrbg += jump;
    state.estimated += believedJump;
    expectGroup(state, next);
    this.followProfile(state);
  }

  /** Acts on a new position, after the balise groups on the way to it have been read. */
  settle(state: OnboardState): void {
    this.followProfile(state);
    const reached = minSafeFront(state) + SAME_PLACE;
    while (this.data.linking.closesAt(state.expectedGroup) <= reached) this.missGroup(state);
    // 3.13.10.2.6
    if (tripsAt(state) <= reached)
      this.trip(state, `passed ${state.authority?.end.marker?.name ?? "its end of authority"}`);
  }

  /** Where the min safe front next changes something, if every balise group is read. */
  nextMinSafeChange(state: OnboardState): Metres {
    return Math.min(state.mrsp.stepEnds, state.caution?.to ?? Infinity, tripsAt(state));
  }

  /** The distance that will be measured before the unit has something to do for position alone. */
  nextChange(state: OnboardState): Metres {
    const window = this.data.linking.closesAt(state.expectedGroup);
    return Math.min(
      untilMaxSafeAt(state, state.mrsp.nextRestriction),
      untilMinSafeAt(state, Math.min(this.nextMinSafeChange(state), window)),
    );
  }

  /** An authority is of no use to a tripped train, nor to one that is already beyond its end. */
  accepts(state: OnboardState, { end }: MovementAuthority): boolean {
    return state.mode !== "TR" && minSafeFront(state) < end.eoa + JUST_BEYOND / 2;
  }

  /** The new authority replaces the old one whole (3.8.5.1). */
  authorise(state: OnboardState, authority: MovementAuthority): void {
    const { speeds, caution, end } = authority;
    this.takeProfile(state, speeds);
    if (caution) this.takeCaution(state, caution);
    state.authority = authority;
    state.stop = targetsAt(state, end);
    forgetStop(state);
    this.followProfile(state);
  }

  /** The profile or the restrictions have changed, and the authority stays. */
  redescribe(state: OnboardState, speeds: Steps, caution?: Caution): void {
    this.takeProfile(state, speeds);
    if (caution) this.takeCaution(state, caution);
    state.stop = state.authority && targetsAt(state, state.authority.end);
    this.followProfile(state);
  }

  deleteAuthority(state: OnboardState): void {
    state.authority = state.stop = undefined;
    forgetStop(state);
  }

  /** 3.8.4.4: an overlap ends when the train has run into the last block and stands. */
  cameToStand(state: OnboardState, end: AuthorityEnd): void {
    if (end.svl === end.dangerPoint) return;
    if (end.index > 0 && maxSafeFront(state) < this.data.blocks[end.index - 1].eoa) return;
    state.overlapGivenUp = end.index;
    if (end !== state.authority?.end) return;
    state.stop = targetsAt(state, end);
    forgetStop(state);
  }

  /** A brake for linking or radio ends at standstill. Returns whether that cost the authority. */
  standing(state: OnboardState): boolean {
    if (!state.linkingBrake && !state.radioBrake) return false;
    state.linkingBrake = state.radioBrake = false;
    this.deleteAuthority(state);
    return true;
  }

  /** T_NVCONTACT has run out (3.16.3.4). */
  loseContact(state: OnboardState): void {
    const reaction = this.data.nationalValues.contactReaction;
    if (!state.authority || state.level.transmission !== "radio") return;
    if (reaction === "trip") this.trip(state, "lost radio contact");
    else if (reaction === "service_brake") state.radioBrake = true;
  }

  trip(state: OnboardState, cause: string): void {
    if (state.mode === "TR") return;
    this.deleteAuthority(state);
    tell(state, "trip", cause);
    changeMode(state, "TR");
  }

  private setLocked(state: OnboardState, locked: boolean): void {
    state.targets = this.data.targetsFor(state.targets.profile, locked);
    state.mrsp = unplacedAt(state.mrsp.step);
    state.stop = state.authority && targetsAt(state, state.authority.end);
    this.followProfile(state);
  }

  private takeProfile(state: OnboardState, speeds: Steps): void {
    const profile = restricted(speeds, state.restrictions.binding);
    if (profile === state.targets.profile) return;
    replaceMrsp(state, this.data.targetsFor(profile, state.targets.locked));
    forgetSpeedTargets(state);
  }

  private takeCaution(state: OnboardState, caution: Caution): void {
    if (caution.to <= (state.caution?.to ?? minSafeFront(state))) return;
    state.caution = caution;
    tell(state, "on_sight");
  }

  /** 4.4.12: the ceiling of the mode holds until the min safe front has left its area. */
  private followProfile(state: OnboardState): void {
    followMrsp(state);
    const { caution } = state;
    if (caution) {
      const { onSightSpeed, staffResponsibleSpeed } = this.data.nationalValues;
      const ceiling = caution.mode === "OS" ? onSightSpeed : staffResponsibleSpeed;
      if (caution.to <= minSafeFront(state) + SAME_PLACE) state.caution = undefined;
      else state.ceiling = Math.min(state.ceiling, ceiling);
    }
    if (state.authority) changeMode(state, state.caution?.mode ?? state.level.mode);
  }

  private missGroup(state: OnboardState): void {
    const group = this.data.linking.groups[state.expectedGroup].thing;
    const reaction = missGroup(state, group);
    if (reaction === "trip") this.trip(state, `missed ${group.name}`);
    else if (reaction === "service_brake") state.linkingBrake = true;
  }
}

function tripsAt({ authority, level }: OnboardState): Metres {
  return authority && level.curves ? authority.end.eoa + JUST_BEYOND : Infinity;
}

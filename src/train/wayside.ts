// What a train learns from signals and switchable balise groups as it passes them, and where it
// changes level. A train that has all its authorities by radio needs none of this.
import { groupOf } from "../infrastructure/infill.js";
import type { Marker } from "../infrastructure/network.js";
import { liesBeyond, type AuthorityEnd } from "../infrastructure/path-routes.js";
import { JUST_BEYOND, SAME_PLACE, type Metres, type Seconds } from "../kernel/units.js";
import { authorityTo, type MovementAuthority } from "../transmission/messages.js";
import type { Odometer } from "./dynamics/odometer.js";
import { enterLevel } from "./first-state.js";
import { tell } from "./onboard/state.js";
import type { ServicePattern } from "./service-pattern.js";
import type { Reception, TrainState, WaysideState } from "./state.js";

/** ETCS STOP: whether the groups of a marker stop every train, because one has overrun nearby. */
export interface Alarm {
  sounds(marker: Marker, time: Seconds): boolean;
}

function own(state: TrainState): WaysideState {
  return (state.wayside ??= {
    byRadio: undefined,
    shown: 0,
    taken: 0,
    seen: [],
    border: 0,
    window: 0,
    alarmGroup: 0,
    openTo: -Infinity,
    reception: undefined,
    starting: true,
  });
}

export class Wayside {
  constructor(
    private readonly pattern: ServicePattern,
    private readonly odometer: Odometer,
    private readonly alarm: Alarm | undefined,
  ) {}

  /** The train starts here, or has changed ends: what lies behind its front it has not passed. */
  start(state: TrainState): void {
    const wayside = own(state);
    const { alarmGroups } = this.pattern.signals;
    wayside.starting = true;
    wayside.taken = state.progress.firstBlock;
    wayside.byRadio = undefined;
    this.passBorders(state);
    this.passWindows(state);
    while ((alarmGroups.at(wayside.alarmGroup)?.position ?? Infinity) <= state.position)
      wayside.alarmGroup++;
  }

  /** The train has another path ahead, whose signals and groups may begin behind its front. */
  rerouted(state: TrainState): void {
    const { windows, alarmGroups } = this.pattern.signals;
    const front = state.position + SAME_PLACE;
    const wayside = own(state);
    wayside.window = windows.filter(({ from }) => from <= front).length;
    wayside.alarmGroup = alarmGroups.filter(({ position }) => position <= front).length;
  }

  /** Level 1 slows the train although its signal is clear, since no group has told it so yet. */
  slowsLoneTrainToo(state: TrainState): boolean {
    return !own(state).reception && state.clearSignal?.stop === state.stop;
  }

  /** The last balise group or infill at which a Level 1 train could have got a longer authority. */
  lastReception(state: TrainState, end: AuthorityEnd): Reception | undefined {
    const { openTo, reception } = own(state);
    return this.byBalise(end) && state.position >= openTo - SAME_PLACE ? reception : undefined;
  }

  /** Without `via`, it is there to be had in every way. */
  offer(state: TrainState, authority: MovementAuthority, via?: "radio" | "wayside"): void {
    const wayside = own(state);
    if (via !== "radio") wayside.shown = Math.max(wayside.shown, authority.end.index + 1);
    if (via !== "wayside") wayside.byRadio = authority;
  }

  /** Takes what the train can have of that offer where it is now. */
  read(state: TrainState, atGroup = false): void {
    const wayside = own(state);
    const { position, time, progress } = state;
    const lost = position > (state.authority?.end.eoa ?? -Infinity) + JUST_BEYOND;
    wayside.starting ||= lost && state.speed === 0;
    const open = atGroup || wayside.starting || position <= wayside.openTo + SAME_PLACE;
    if (open) wayside.reception = { position, time };
    // A train that has lost its authority takes it again without having to see it.
    const had = state.received
      ? state.received.end.index + 1
      : Math.max(wayside.taken - 1, progress.firstBlock);
    for (let end = Math.max(had - 1, 0); end < wayside.shown - 1; end++) this.sight(state, end);
    let count = had;
    while (
      this.offered(state, count) &&
      (count < wayside.taken || this.readable(state, count, open))
    )
      count++;
    if (state.mode !== "TR") this.take(state, count, count > had);
    this.lookAtSignal(state);
  }

  /** How far the train can run before it passes something. */
  reach(state: TrainState): Metres {
    const { signals } = this.pattern;
    const { border, window, alarmGroup, openTo } = own(state);
    const front = state.position;
    const end = state.authority?.end;
    const signal = end && this.offered(state, end.index + 1) && signals.signalAt(end);
    const places = [
      signals.levels.borders.at(border),
      signals.windows.at(window)?.from,
      signals.alarmGroups.at(alarmGroup)?.position,
      openTo,
      signal ? signal.inSight : undefined,
      end && end.eoa + JUST_BEYOND,
    ];
    let reach = Infinity;
    for (const place of places)
      if (place !== undefined && place > front + SAME_PLACE) reach = Math.min(reach, place - front);
    return reach;
  }

  /** The front has come from `from`, and the balise groups on the way are yet to be read. */
  pass(state: TrainState, from: Metres): void {
    const { odometer } = this;
    const { signals, unit } = this.pattern;
    const wayside = own(state);
    const front = state.position + SAME_PLACE;
    wayside.starting = false;
    this.passBorders(state);
    if (this.passWindows(state)) this.read(state, true);
    else if (from < wayside.openTo) this.read(state);

    while ((signals.alarmGroups.at(wayside.alarmGroup)?.position ?? Infinity) <= front) {
      const { group, marker } = signals.alarmGroups[wayside.alarmGroup++].thing;
      if (this.alarm?.sounds(marker, state.time) && odometer.reads(group))
        unit.trip(state, `alarm at ${marker.name}`);
    }

    const { eoa = Infinity, marker } = state.authority?.end ?? {};
    if (!marker || eoa + JUST_BEYOND > front || eoa + JUST_BEYOND <= from + SAME_PLACE) return;
    tell(state, "passed_at_stop", marker.name);
    if (signals.levels.at(eoa).trainStop && odometer.reads(groupOf(marker)))
      unit.trip(state, `passed ${marker.name}`);
    else if (!state.level.curves) {
      unit.deleteAuthority(state);
      tell(state, "overrun", marker.name);
    }
  }

  /** The train has an authority over its first `count` blocks, or by radio somewhat more. */
  private take(state: TrainState, count: number, longer: boolean): void {
    const { unit, routes } = this.pattern;
    const wayside = own(state);
    const { byRadio } = wayside;
    const before = state.received;
    if (byRadio?.end.index === count - 1 && (!before || liesBeyond(byRadio.end, before.end)))
      state.received = byRadio;
    else if (longer) state.received = authorityTo(routes.blocks[count - 1], this.pattern);
    const { received } = state;
    if (!received) return;
    wayside.taken = Math.max(wayside.taken, count);
    state.authorityLost = false;
    // Level 1: the group has told the train that it is beyond the signal, whatever its estimate says.
    const overran =
      this.byBalise(received.end) && state.position + SAME_PLACE >= received.end.eoa + JUST_BEYOND;
    if (received === state.authority || overran || !unit.accepts(state, received)) return;
    unit.authorise(state, received);
    tell(state, "authority", received.end.marker?.name);
  }

  private lookAtSignal(state: TrainState): void {
    const { authority, stop, progress } = state;
    state.clearSignal = undefined;
    if (!authority || !stop || !this.byBalise(authority.end)) return;
    let clear = authority.end.index;
    while (clear < progress.aimedAt.index && this.offered(state, clear + 1)) clear++;
    const { eoa, svl } = this.pattern.routes.blocks[clear];
    if (clear > authority.end.index) state.clearSignal = { stop, eoa, svl };
  }

  private byBalise({ marker, eoa }: AuthorityEnd): boolean {
    return marker !== undefined && this.pattern.signals.levels.at(eoa).transmission === "balise";
  }

  private offered(state: TrainState, block: number): boolean {
    const { pattern } = this;
    const { byRadio, shown } = own(state);
    if (block >= pattern.routes.blocks.length) return false;
    if (pattern.channelOf(block) !== "radio") return block < shown;
    return byRadio !== undefined && block <= byRadio.end.index;
  }

  /** Whether the train can learn here that it may pass the marker at which a block begins. */
  private readable(state: TrainState, block: number, open: boolean): boolean {
    const { routes, signals } = this.pattern;
    if (block === 0) return true;
    const entry = routes.blocks[block - 1];
    // What a group tells before a booked stop must not depend on how early the route beyond was set.
    if (this.byBalise(entry)) return open && block <= state.progress.wanted.index;
    return own(state).seen.includes(entry.index) || !signals.signalAt(entry);
  }

  private sight(state: TrainState, block: number): void {
    const { routes, signals } = this.pattern;
    const wayside = own(state);
    if (wayside.seen.includes(block)) return;
    const signal = signals.signalAt(routes.blocks[block]);
    const { position } = state;
    const between = signal && position > signal.distant && position < signal.inSight - SAME_PLACE;
    if (!between || state.speed === 0)
      wayside.seen = [...wayside.seen.filter((each) => each >= wayside.taken - 2), block];
  }

  private passBorders(state: TrainState): void {
    const { signals, unit } = this.pattern;
    const { borders, values } = signals.levels;
    const wayside = own(state);
    while ((borders.at(wayside.border) ?? Infinity) <= state.position + SAME_PLACE) {
      const level = values[++wayside.border];
      enterLevel(state, level, unit, this.odometer);
      tell(state, "level", level.name);
      // Only a train that has overrun a signal has no authority here (SUBSET-026 4.6.3).
      if (level.curves && !state.authority && !wayside.starting)
        unit.trip(state, `entered ${level.name} with no authority`);
    }
  }

  /** Returns whether a switchable group was read. */
  private passWindows(state: TrainState): boolean {
    const { windows } = this.pattern.signals;
    const wayside = own(state);
    let read = false;
    while ((windows.at(wayside.window)?.from ?? Infinity) <= state.position + SAME_PLACE) {
      const { to, group } = windows[wayside.window++];
      if (group) read ||= this.odometer.reads(group);
      else wayside.openTo = Math.max(wayside.openTo, to);
    }
    return read;
  }
}

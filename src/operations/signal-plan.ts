import { intervalsOf, valueAt, type Interval, type Steps } from "../core/steps.js";
import { SAME_PLACE, type Metres } from "../core/units.js";
import { groupOf, windowsBefore, type Window } from "../railway/infill.js";
import { legsOf, type Line, type Placed } from "../railway/line.js";
import type { BaliseGroup, Marker } from "../railway/network.js";
import { SIGHT_MARGIN, withSightEnd } from "../railway/on-sight.js";
import { holdWays, stationsAlong } from "../railway/outside-supervision.js";
import { Regimes, type Channel, type Regime } from "../railway/regime.js";
import { deriveRoute, type Authority, type Route } from "../railway/route.js";
import type { Network } from "../railway/sections.js";
import type { Signalling } from "../railway/signalling.js";
import { speedProfile } from "../railway/speed-profile.js";
import type { Journey } from "./journey.js";

/** From where a driver can read the distant signal no longer, and the main signal again. */
export interface Signal {
  readonly distant: Metres;
  readonly inSight: Metres;
}

const LEAST_SIGHT: Metres = 100;

/** At the first sound balise group, or at a stop marker that has one or is a signal. */
function locatedAt({ balises, markers }: Line, regimes: Regimes): Metres {
  const marker = markers.find(
    ({ position, thing }) => thing.kind === "stop" && regimes.at(position).transmission !== "radio",
  );
  const group = balises.find(({ thing }) => !thing.faulty);
  return Math.min(marker?.position ?? Infinity, group?.position ?? Infinity);
}

/** What one train meets along its line: the systems, and the markers, signals and groups of each. */
export class SignalPlan {
  readonly regimes: Regimes;
  /** Nothing but Level 2, or nothing at all. */
  readonly byRadio: boolean;
  /** With only the markers and balise groups that count for this train. */
  readonly line: Line;
  /** Level 1, in order of their start. Track under another system is one long window. */
  readonly windows: Window[] = [];
  /** ETCS STOP, variant D1: each group that follows the alarm, with the marker that it belongs to. */
  readonly alarmGroups: Placed<{ group: BaliseGroup; marker: Marker }>[] = [];
  /** The location markers that it passes outside supervision. */
  private readonly ignored: Metres[] = [];
  private readonly sightEnds: Metres[];
  private speeds: Steps | undefined = undefined;

  constructor(
    private readonly journey: Journey,
    private readonly signalling: Signalling,
  ) {
    const { line, stops } = journey;
    const { regime, areas, positionKnown, outside } = signalling;
    const regimes = new Regimes(line, regime, areas);
    // A driver who goes by signals needs no position.
    this.regimes =
      positionKnown || !regimes.at(0).curves
        ? regimes
        : new Regimes(line, regime, areas, { to: locatedAt(line, regimes), value: outside.regime });
    this.byRadio = this.regimes.values.every(({ transmission }) => transmission === "radio");
    this.sightEnds = stops.flatMap(({ onSight, position }) =>
      onSight ? position + SIGHT_MARGIN : [],
    );
    this.line = this.byRadio ? line : this.signalled(line);
  }

  has(test: (regime: Regime) => boolean): boolean {
    return this.regimes.values.some(test);
  }

  /** Without the limits that level crossings add. */
  get profile(): Steps {
    const { line, stock } = this.journey;
    return (this.speeds ??= speedProfile(
      line,
      stock,
      this.signalling,
      this.regimes,
      this.ceilings(),
    ));
  }

  routeOn(network: Network): Route {
    const route = deriveRoute(network, this.line);
    holdWays(route, this.ignored);
    return this.sightEnds.reduce(withSightEnd, route);
  }

  /** How the train is told that it may pass the end of `block`; with none, that it may start. */
  channelAfter(block: Authority | undefined): Channel {
    const { transmission } = this.regimes.at(block?.eoa ?? 0);
    const infill = block?.marker?.infill ?? this.signalling.infill;
    return transmission === "balise" && infill.radio > 0 ? "radio_infill" : transmission;
  }

  /** Whether the driver finds the end of an authority by eye. */
  byEye({ eoa }: Pick<Authority, "eoa">): boolean {
    return !this.regimes.at(eoa).curves || this.sightEnds.includes(eoa);
  }

  /** Undefined where the block does not end at a signal or an auxiliary light. */
  signalAt({ eoa, marker }: Pick<Authority, "eoa" | "marker">): Signal | undefined {
    const { transmission } = this.regimes.at(eoa);
    const { outside, distant, sighting } = this.signalling;
    if (!marker || transmission === "radio" || transmission === "balise") return undefined;
    if (transmission === "auxiliary_light")
      return { distant: eoa - outside.brakingDistance, inSight: eoa - outside.brakingDistance };
    const before = marker.distant ?? distant;
    // A signal is placed so that it can be seen for the sighting time at the speed before it.
    const sight = Math.max(valueAt(this.profile, eoa - SAME_PLACE) * sighting, LEAST_SIGHT);
    return {
      distant: before === "previous" ? this.stopMarkerBefore(eoa) : eoa - before,
      inSight: eoa - sight,
    };
  }

  /** Or else the start of the leg. */
  private stopMarkerBefore(position: Metres): Metres {
    const legs = legsOf(this.journey.line);
    const { markers, from } = legs.findLast((leg) => leg.from < position) ?? legs[0];
    const before = markers.findLast(
      (each) => each.thing.kind === "stop" && each.position < position - SAME_PLACE,
    );
    return before?.position ?? from;
  }

  private ceilings(): Interval[] {
    const { line, stock } = this.journey;
    const { outside, onSightSpeed, increaseAt } = this.signalling;
    const ceilings = this.regimes.extents.flatMap(({ from, to, value }): Interval[] => {
      if (value.transmission !== "auxiliary_light") return [{ from, to, value: value.ceiling }];
      const end = to + outside.locating * outside.stationSpeed;
      const behind = increaseAt === "rear" ? stock.length : 0;
      const stations = stationsAlong(line, outside).map((station) => ({
        ...station,
        from: Math.max(station.from, from),
        to: Math.min(station.to + behind, end),
      }));
      return [{ from, to: end, value: outside.lineSpeed }, ...stations];
    });
    for (const end of this.sightEnds) {
      const next = line.markers.find(({ position }) => position >= end)?.position ?? end;
      ceilings.push({ from: this.stopMarkerBefore(end), to: next, value: onSightSpeed });
    }
    return ceilings.filter(({ from, to }) => from < to);
  }

  private signalled(line: Line): Line {
    const legs = legsOf(line).map((leg) => ({ ...leg, markers: this.markersOf(leg) }));
    const markers = legs.flatMap((leg) => leg.markers);
    const groups = line.balises.filter(({ position }) => this.regimes.at(position).curves);
    for (const { from, to, value } of this.regimes.extents) {
      if (value.transmission !== "balise") this.windows.push({ from, to, group: undefined });
      if (value.curves && from > 0 && !groups.some(({ position }) => position === from))
        groups.push({ position: from, thing: { ...BORDER_GROUP, key: groups.length } });
    }
    for (const marker of markers) this.equip(marker);
    this.windows.sort((a, b) => a.from - b.from);
    this.alarmGroups.sort((a, b) => a.position - b.position);
    for (const { to, group } of this.windows)
      if (group && to > 0) groups.push({ position: to, thing: group });
    const balises = groups.sort((a, b) => a.position - b.position);
    return line.legs ? { ...line, legs, markers, balises } : { ...line, markers, balises };
  }

  /** A location marker binds only a train that has its authority by radio. */
  private markersOf({ markers, from }: Line): Placed<Marker>[] {
    let way = this.regimes.at(Math.max(from, 0));
    return markers.filter(({ position, thing }) => {
      const here = this.regimes.at(position);
      if (thing.kind === "stop") way = here;
      else if (way.transmission === "auxiliary_light") this.ignored.push(position);
      else return here.transmission === "radio";
      return thing.kind === "stop";
    });
  }

  private equip(placed: Placed<Marker>): void {
    const { position, thing: marker } = placed;
    const { transmission, alarm } = this.regimes.at(position);
    const { infill, alarmGroup } = this.signalling;
    if (transmission === "balise") {
      const border = this.regimes.borders.findLast((each) => each < position - SAME_PLACE);
      const previous = Math.max(this.stopMarkerBefore(position), border ?? -Infinity);
      this.windows.push(...windowsBefore(placed, previous, marker.infill ?? infill));
    }
    if (!alarm) return;
    const approach = intervalsOf(this.profile, position - alarmGroup(Infinity), position);
    const before = alarmGroup(Math.max(...approach.map(({ value }) => value)));
    this.alarmGroups.push(
      { position: position - before, thing: { group: groupOf(marker, "alarm"), marker } },
      { position, thing: { group: groupOf(marker), marker } },
    );
  }
}

/** A change to a level with curves is ordered by a balise group, which also locates the train. */
const BORDER_GROUP: BaliseGroup = {
  name: "level border",
  key: 0,
  at: 0,
  reaction: "none",
  faulty: false,
};

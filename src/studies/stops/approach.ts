// The approach that a stop study is made of: which train, and to which marker or booked stop.
import { berthOf, type Berth } from "../../analysis/stopping/berth.js";
import {
  bookedStopsOf,
  directionOf,
  markersOf,
  type StoppingPlace,
} from "../../analysis/stopping/places.js";
import type { Direction } from "../../infrastructure/network.js";
import { refusal, suggestion, type InputError } from "../../kernel/faults.js";
import type { Chance } from "../../kernel/random.js";
import { JUST_BEYOND, type Metres } from "../../kernel/units.js";
import { platformsByTrack } from "../../scenario/compile/network.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Service } from "../../train/service.js";
import { refusalAt } from "../refusals.js";
import { tryApproach, type Mishap, type Stand } from "./stand.js";

export interface Approach extends StoppingPlace {
  readonly scenario: Scenario;
  readonly berth: Berth;
}

/** As the user names it. */
export interface Chosen {
  readonly at?: string | undefined;
  readonly train?: string | undefined;
  readonly direction?: Direction | undefined;
}

/** The end of authority, or the supervised location. */
export type Limit = "eoa" | "svl";

function refuseTrain(scenario: Scenario, service: Service, message: string): InputError {
  return refusalAt(scenario, ["trains", service.entry, "path"], message);
}

/** What `approachTo` takes to find the same approach again. */
export function chosenOf(place: StoppingPlace): Chosen {
  return { at: place.at, train: place.service.name, direction: directionOf(place) };
}

export function approachAt(scenario: Scenario, place: StoppingPlace): Approach {
  return { ...place, scenario, berth: berthOf(place, platformsByTrack(scenario.infrastructure)) };
}

function trainsNamed({ setup }: Scenario, train: string | undefined): readonly Service[] {
  if (train === undefined) return setup.services;
  const named = (key: "name" | "entry"): Service | undefined =>
    setup.services.find(({ bookings }) => bookings.some((booking) => booking[key] === train));
  const service = named("name") ?? named("entry");
  if (service) return [service];
  const names = setup.services.flatMap(({ bookings }) => bookings.map(({ name }) => name));
  throw refusal("--train", `there is no train "${train}"${suggestion(train, names)}`);
}

function onlyMarker(scenario: Scenario, service: Service): StoppingPlace {
  const markers = markersOf(service);
  if (markers.length === 1) return markers[0];
  if (markers.length === 0)
    throw refuseTrain(scenario, service, `no marker faces train "${service.name}" on its way`);
  const choice = `${markers.length} face train "${service.name}", from ${markers[0].at} to ${markers[markers.length - 1].at}`;
  throw refusal("--at", `name the marker as TRACK.MARKER; ${choice}`);
}

/**
 * `at` is a marker, a booked stop or its station, and may be left out where only one marker faces the
 * train. That is the first one that comes there, unless it is named.
 */
export function approachTo(scenario: Scenario, { at, train, direction }: Chosen = {}): Approach {
  const services = trainsNamed(scenario, train);
  if (services.length === 0)
    throw refusalAt(scenario, ["trains"], "there is no train to run at the marker");
  if (at === undefined && direction) throw refusal("--direction", "needs --at");
  if (at === undefined) return approachAt(scenario, onlyMarker(scenario, services[0]));
  const known = new Set<string>();
  const tried = new Set<Service["pattern"]>();
  for (const service of services) {
    const { pattern } = service;
    if (tried.has(pattern)) continue;
    tried.add(pattern);
    const places = [...markersOf(service), ...bookedStopsOf(service)].filter(
      (each) => direction === undefined || directionOf(each) === direction,
    );
    const place =
      places.find((each) => each.at === at) ??
      places.find(
        ({ kind, stop = NaN }) =>
          kind === "booked_stop" && pattern.stops[stop].platform?.station === at,
      );
    if (place) return approachAt(scenario, place);
    for (const each of places) known.add(each.at);
  }
  const names = [...known];
  const hint = suggestion(names.find((name) => name.endsWith(`.${at}`)) ?? at, names);
  const whom = tried.size === 1 ? `train "${services[0].name}"` : "any train";
  throw refusal(
    "--at",
    `no marker "${at}" faces ${whom} on its way${direction ? ` ${direction}` : ""}${hint}`,
  );
}

/** The name of the system, if the marker is a signal or an auxiliary light, which no curve leads up to. */
export function systemByEye({ service, block }: StoppingPlace): string | undefined {
  const { signals } = service.pattern;
  return signals.signalAt(block) && signals.levels.at(block.eoa).name;
}

/** The room left before a limit. The train has passed it where this is not positive. */
export function roomBefore(limit: Limit, { block, position }: StoppingPlace, gap: Metres): Metres {
  return gap + (block[limit] - position) + JUST_BEYOND;
}

export function mishapText({ service, at }: StoppingPlace, mishap: Mishap): string {
  const cause = {
    outside: `starts too near ${at} to stop there; start it further back or slower`,
    stalled: `stalls on its way to ${at}`,
    chattering: `is braked and released without end before ${at}; give its brakes a build-up time`,
  }[mishap];
  return `train "${service.name}" ${cause}`;
}

export function refuseMishap(approach: Approach, mishap: Mishap): InputError {
  return refuseTrain(approach.scenario, approach.service, mishapText(approach, mishap));
}

export function runApproach(approach: Approach, chance: Chance): Stand {
  const stand = tryApproach(approach, chance);
  if (typeof stand === "string") throw refuseMishap(approach, stand);
  return stand;
}

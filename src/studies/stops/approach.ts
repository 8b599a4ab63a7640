// One train's approach to one marker at danger, from which every stop study is made.
import { refusal, suggestion, type InputError } from "../../kernel/faults.js";
import type { Chance } from "../../kernel/random.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../../kernel/units.js";
import type { Service } from "../../train/service.js";
import type { Block } from "../../infrastructure/path-routes.js";
import type { Scenario } from "../../scenario/scenario.js";
import { authorityTo } from "../../transmission/messages.js";
import { movementOf } from "../../train/driven.js";
import type { Movement } from "../../train/movement.js";
import { commandsOf } from "../../train/onboard/monitoring.js";
import { TrainRecord } from "../../train/record.js";
import type { TrainState } from "../../train/state.js";
import { refusalAt } from "../refusals.js";

/** The first train of a scenario, and the marker at which its authority ends. */
export interface Approach {
  readonly scenario: Scenario;
  /** As `track.marker`. */
  readonly at: string;
  readonly service: Service;
  readonly block: Block;
}

/** How one approach ended. */
export interface Stand {
  /** The marker minus the true front. */
  readonly gap: Metres;
  /** From the booked departure. */
  readonly time: Seconds;
  readonly interventions: number;
  readonly trips: number;
  /** Where on the line the last balise group was read; 0 if none was. */
  readonly lrbg: Metres;
}

/** Why an approach came to no end. */
type Mishap = "outside" | "stalled" | "chattering";

/** The end of authority, or the supervised location. */
export type Limit = "eoa" | "svl";

/** A brake that acts at once can be commanded and revoked for ever at one speed. */
const MOST_INTERVENTIONS = 2000;

function refuseTrain(
  { scenario, service }: Pick<Approach, "scenario" | "service">,
  message: string,
): InputError {
  return refusalAt(scenario, ["trains", service.entry, "path"], message);
}

/** `at` may be left out where only one marker faces the train. */
export function approachTo(scenario: Scenario, at?: string): Approach {
  const service = scenario.setup.services.at(0);
  if (!service) throw refusalAt(scenario, ["trains"], "there is no train to run at the marker");
  const { blocks } = service.pattern.routes;
  const names = blocks.flatMap(({ marker }) => marker?.name ?? []);
  if (names.length === 0)
    throw refuseTrain({ scenario, service }, `no marker faces train "${service.name}" on its way`);
  if (at === undefined && names.length > 1) {
    const choice = `${names.length} face train "${service.name}", from ${names[0]} to ${names[names.length - 1]}`;
    throw refusal("--at", `name the marker as TRACK.MARKER; ${choice}`);
  }
  const name = at ?? names[0];
  const block = blocks.find(({ marker }) => marker?.name === name);
  if (block) return { scenario, at: name, service, block };
  const hint = suggestion(names.find((known) => known.endsWith(`.${name}`)) ?? name, [
    ...new Set(names),
  ]);
  throw refusal("--at", `no marker "${name}" faces train "${service.name}" on its way${hint}`);
}

/** The name of the system, if the marker is a signal or an auxiliary light, which no curve leads up to. */
export function systemByEye({ service, block }: Approach): string | undefined {
  const { signals } = service.pattern;
  return signals.signalAt(block) && signals.levels.at(block.eoa).name;
}

/** The room left before a limit. The train has passed it where this is not positive. */
export function roomBefore(limit: Limit, { block }: Approach, gap: Metres): Metres {
  return gap + (block[limit] - block.eoa) + JUST_BEYOND;
}

/**
 * Runs the train until it stays at rest. It holds the authority to the marker from the start, and
 * gets it again at once after a trip. Where the unit brakes it to a stand for that marker, it stays:
 * a driver who let that happen would only charge the marker again and again. Under a release speed
 * it goes on, since nothing but the driver then keeps it from the marker.
 */
export function tryApproach(approach: Approach, chance: Chance): Stand | Mishap {
  const { service, block } = approach;
  const movement = movementOf(service, chance);
  const authority = authorityTo(block, service.pattern);
  const record = new TrainRecord();
  const state = movement.start(service.depart);
  let movedUntil = service.depart;
  let brakedForMarker = false;
  for (;;) {
    movement.receive(state, authority);
    movement.decide(state);
    for (const { kind } of state.incidents) {
      record.note(kind, state, service.pattern);
      if (kind === "service_brake" || kind === "emergency_brake")
        brakedForMarker = isBrakedFor(block, state, movement);
    }
    if (record.interventions > MOST_INTERVENTIONS) return "chattering";
    if (state.phase === "finished" || state.phase === "stalled") break;
    const { position } = state;
    const waits = state.duration === Infinity;
    if (waits && state.received) break;
    const commands = commandsOf(state);
    if (waits) movement.advance(state, state.time);
    else movement.advanceUnwatched(state);
    if (state.position > position) movedUntil = state.time;
    if (brakedForMarker && state.speed === 0 && (commands?.service || commands?.emergency)) break;
  }
  if (state.phase === "outside" || state.phase === "stalled") return state.phase;
  return {
    gap: block.eoa - state.position,
    time: movedUntil - service.depart,
    interventions: record.interventions,
    trips: record.trips,
    lrbg: state.lrbg,
  };
}

/** Whether a brake that has just been commanded is for the end of this block, with no release speed. */
function isBrakedFor(block: Block, state: TrainState, { room, hindrance }: Movement): boolean {
  const { stop, authority } = state;
  return (
    stop !== undefined &&
    authority?.end === block &&
    room.releaseSpeed(state, stop) === 0 &&
    hindrance.roomBefore(state, stop, "indication", 0) <= 0
  );
}

export function refuseMishap(approach: Approach, mishap: Mishap): InputError {
  const { service, at } = approach;
  const cause = {
    outside: `starts too near ${at} to stop there; start it further back or slower`,
    stalled: `stalls on its way to ${at}`,
    chattering: `is braked and released without end before ${at}; give its brakes a build-up time`,
  }[mishap];
  return refuseTrain(approach, `train "${service.name}" ${cause}`);
}

export function runApproach(approach: Approach, chance: Chance): Stand {
  const stand = tryApproach(approach, chance);
  if (typeof stand === "string") throw refuseMishap(approach, stand);
  return stand;
}

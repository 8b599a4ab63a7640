// Gives a train another path, if its locked routes and the deadlock rule let it have that.
import type { Block, Passage } from "../infrastructure/path-routes.js";
import { sameSwitches } from "../infrastructure/route-table.js";
import { SAME_PLACE, type Metres } from "../kernel/units.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import { rerouted, type NewWay } from "../train/rerouted.js";
import type { ServicePattern } from "../train/service-pattern.js";
import type { Detour } from "../train/service.js";
import type { Dispatcher } from "../traffic/dispatcher.js";
import type { RunEvent } from "./events.js";
import type { Departure } from "./opening.js";
import { spacedByReports } from "./trackside-chain.js";
import type { Train } from "./train.js";
import type { World } from "./world.js";

/** What a change of path needs of the fleet. A service is known by its rank. */
export interface ReroutableFleet {
  readonly world: World<RunEvent>;
  readonly departures: Departure[];
  trainOf(rank: number): Train | undefined;
  passesOrders(rank: number, way: ServicePattern): boolean;
  replace(rank: number, departure: Departure): void;
  ensureDispatcher(): Dispatcher;
}

function samePlace(a: Metres, b: Metres): boolean {
  return a === b || Math.abs(a - b) < SAME_PLACE;
}

function samePassage(own: Passage, other: Passage | undefined): boolean {
  return (
    other?.section === own.section &&
    samePlace(own.from, other.from) &&
    sameSwitches(own.switches, other.switches)
  );
}

/** An overlap that has timed out may lie another way. */
function sameBlock(own: Block, other: Block | undefined, held: number): boolean {
  if (!other || other.marker !== own.marker || !samePlace(own.eoa, other.eoa)) return false;
  return (
    samePlace(own.dangerPoint, other.dangerPoint) &&
    own.passagesToDangerPoint === other.passagesToDangerPoint &&
    (own.passages > held || (samePlace(own.svl, other.svl) && own.passages === other.passages))
  );
}

/** Up to where a train's path is locked or lies under it. */
export function lockedTo({ routes, held, entered }: RouteLocking): Metres {
  const count = Math.max(held, entered);
  return count > 0 ? routes.passages[count - 1].to : 0;
}

/** Up to where its path must stay as it is; −Infinity if it may even start at another platform. */
export function fixedToOf(train: Train): Metres {
  return train.canStartAnew ? -Infinity : lockedTo(train.chain.locking);
}

/** Up to where its stops are settled. */
export function authorisedTo({ routes, reserved }: RouteLocking): Metres {
  return reserved > 0
    ? Math.min(
        routes.blocks[reserved - 1].eoa,
        routes.passages[routes.blocks[reserved - 1].passages - 1].to,
      )
    : 0;
}

function objectionTo(
  { plan, chain, present }: Train,
  next: ServicePattern,
  fleet: ReroutableFleet,
): string | undefined {
  const { pattern } = plan.movement;
  const { locking } = chain;
  const { reserved, entered, held, runsAs: name } = locking;
  const [own, other] = [pattern.routes, next.routes];
  const same =
    own.blocks.slice(0, reserved).every((block, i) => sameBlock(block, other.blocks.at(i), held)) &&
    own.passages
      .slice(0, Math.max(entered, held))
      .every((passage, i) => samePassage(passage, other.passages.at(i)));
  if (!same) return `that path leaves the routes that are locked for ${name}`;

  const settled = authorisedTo(locking);
  const { stopsMade } = present.progress;
  const stopsOf = ({ stops }: ServicePattern): string =>
    stops.flatMap((stop, i) => (stop.position <= settled || i < stopsMade ? stop.name : [])).join();
  if (stopsOf(pattern) !== stopsOf(next))
    return `that path changes a stop on the routes that are locked for ${name}`;

  const alike =
    next.signals.byRadio === pattern.signals.byRadio &&
    (chain.link.radio !== undefined || !next.channels.has("radio")) &&
    (chain.spacing !== undefined || !spacedByReports(fleet.world.setup, next));
  return alike
    ? undefined
    : `that path takes ${name} under a kind of signalling that its own has not`;
}

function reroutedDeparture(
  departure: Departure,
  way: NewWay,
  detour: Detour | undefined,
): Departure {
  const { booked, planned, real } = departure;
  const onPlan = rerouted(planned, way, detour);
  return { booked, planned: onPlan, real: real === planned ? onPlan : rerouted(real, way, detour) };
}

/** Returns why the service with this rank cannot have the way, and then changes nothing. */
export function reroute(
  fleet: ReroutableFleet,
  rank: number,
  way: NewWay,
  detour: Detour | undefined,
): string | undefined {
  const train = fleet.trainOf(rank);
  const departure = reroutedDeparture(fleet.departures[rank], way, detour);
  if (!train || train.canStartAnew) {
    fleet.ensureDispatcher();
    fleet.replace(rank, departure);
    return undefined;
  }
  const objection = objectionTo(train, way.pattern, fleet);
  if (objection !== undefined) return objection;

  const { locking } = train.chain;
  const [before, hadDispatcher] = [locking.routes, fleet.world.dispatcher !== undefined];
  const dispatcher = fleet.ensureDispatcher();
  locking.routes = way.pattern.routes;
  if (!dispatcher.reroute(locking, departure.real)) {
    locking.routes = before;
    if (!hadDispatcher) fleet.world.dispatchBy(undefined);
    return `that path could lock ${locking.runsAs} and other trains in`;
  }
  fleet.departures[rank] = departure;
  train.reroute(departure.real);
  return undefined;
}

/** Where a train on the second way leaves the first. */
export function partingOf({ path }: ServicePattern, other: ServicePattern): Metres {
  const parted = other.path.stretches.find(({ track }, i) => track !== path.stretches.at(i)?.track);
  return parted?.start ?? 0;
}

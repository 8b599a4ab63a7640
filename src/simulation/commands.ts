// What can be done to a run from outside, between two of its moments. Each command returns why it is
// refused, and has then changed nothing.
import type { MetresPerSecond } from "../kernel/units.js";
import { UnkeptOrder, type FixedOrder } from "../traffic/dispatcher.js";
import { occurrenceOf, type Disruption } from "../traffic/disruption.js";
import type { NewWay } from "../train/rerouted.js";
import type { Fleet } from "./fleet.js";
import { fork } from "./fork.js";
import { REROUTE } from "./instructions.js";
import { partingOf, reroute } from "./rerouting.js";
import type { Simulation } from "./simulation.js";

export type Refusal = string | undefined;

/** A train by its name, and the rank of the service that runs as it. */
export interface Named {
  readonly name: string;
  readonly rank: number;
}

export function whyGone(fleet: Fleet, { name, rank }: Named): Refusal {
  const names = fleet.departures[rank].real.bookings.map((booking) => booking.name);
  const present = fleet.trainOf(rank)?.chain.locking.runsAs ?? names[0];
  const gone = fleet.hasLeft(rank) || names.indexOf(name) < names.indexOf(present);
  return gone ? `${name} has arrived already` : undefined;
}

export function hold({ fleet }: Simulation, train: Named): Refusal {
  const gone = whyGone(fleet, train);
  if (gone !== undefined) return gone;
  fleet.world.instructions.held.add(train.name);
  fleet.reconsider(train.rank);
  return undefined;
}

export function release({ fleet }: Simulation, { name, rank }: Named): Refusal {
  if (!fleet.world.instructions.held.delete(name)) return `${name} is not held`;
  fleet.reconsider(rank);
  return undefined;
}

export function setSpeed(
  { fleet }: Simulation,
  train: Named,
  speed: MetresPerSecond | undefined,
): Refusal {
  const { speeds } = fleet.world.instructions;
  const gone = whyGone(fleet, train);
  if (gone !== undefined) return gone;
  if (speed === undefined) speeds.delete(train.name);
  else speeds.set(train.name, speed);
  fleet.deadlocked = false;
  fleet.trainOf(train.rank)?.heed();
  return undefined;
}

export function takeWay({ fleet }: Simulation, { name, rank }: Named, way: NewWay): Refusal {
  if (!fleet.passesOrders(rank, way.pattern))
    return `that path does not pass the place at which ${name} runs in a fixed order`;
  const from = partingOf(fleet.departures[rank].real.pattern, way.pattern);
  const refusal = reroute(fleet, rank, way, { from, cause: "disruption", by: REROUTE });
  if (refusal !== undefined) return refusal;
  fleet.ways.forget(rank);
  fleet.reconsider(rank);
  return undefined;
}

/** It begins now at the earliest. */
export function disrupt({ fleet }: Simulation, disruption: Disruption): Refusal {
  const { disruptions, clock, chance } = fleet.world;
  const { name } = disruption.effect;
  if (disruptions.named(name)) return `there is a disruption "${name}" already`;
  if ((disruption.to ?? Infinity) <= clock.now) return `"${name}" would have ended already`;
  const occurrence = occurrenceOf(disruption, chance, clock.now);
  disruptions.add({ ...occurrence, from: Math.max(occurrence.from, clock.now) });
  fleet.reconsider();
  return undefined;
}

export function lift({ fleet }: Simulation, name: string): Refusal {
  const { disruptions } = fleet.world;
  const scheduled = disruptions.named(name);
  if (!scheduled) return `there is no disruption "${name}"`;
  if (!scheduled.inForce && !scheduled.timer.isSet) return `"${name}" has ended already`;
  disruptions.lift(scheduled);
  fleet.reconsider();
  return undefined;
}

function hasPassed(fleet: Fleet, rank: number, { section }: FixedOrder): boolean {
  const locking = fleet.trainOf(rank)?.chain.locking;
  if (!locking) return fleet.hasLeft(rank);
  return locking.routes.passages.slice(locking.released).every((each) => each.section !== section);
}

function enforce(fleet: Fleet, order: FixedOrder, trains: readonly Named[]): void {
  const { entries, setup } = fleet.world;
  const dispatcher = fleet.ensureDispatcher();
  // A later command takes the place of one that it may contradict.
  for (const earlier of [...dispatcher.ordersAt(order.section)]) {
    const shared = earlier.trains.filter((name) => order.trains.includes(name));
    if (shared.length > 1 && !setup.dispatching.orders.includes(earlier))
      dispatcher.dropOrder(earlier);
  }
  for (const { name, rank } of trains) {
    entries.ordered.add(name);
    fleet.call(rank);
  }
  dispatcher.addOrder(order);
  dispatcher.enforceOrders([order]);
}

export function fixOrder(
  simulation: Simulation,
  order: FixedOrder,
  trains: readonly Named[],
): Refusal {
  const { fleet } = simulation;
  for (const [i, { name, rank }] of trains.entries()) {
    const { real } = fleet.departures[rank];
    if (real.name !== name)
      return `${name} is formed by another train; an order can name only ${real.name}, with which its vehicles enter`;
    if (!real.pattern.routes.passages.some(({ section }) => section === order.section))
      return `${name} does not pass this place`;
    if (fleet.trainOf(rank)?.chain.locking.queued) return `${name} is far back in a queue outside`;
    const before = trains.slice(0, i).find((other) => !hasPassed(fleet, other.rank, order));
    if (before && hasPassed(fleet, rank, order))
      return `${name} has passed already, and ${before.name} has not`;
  }
  // One of several trains may be refused when the others have been moved, so a copy tries it first.
  try {
    enforce(fork(simulation).fleet, order, trains);
  } catch (error) {
    if (error instanceof UnkeptOrder) return error.reason;
    throw error;
  }
  enforce(fleet, order, trains);
  fleet.reconsider();
  return undefined;
}

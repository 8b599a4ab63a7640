// Takes a run on in steps. It stops only between two moments, so that a command can be given again by
// its time alone.
import type { Seconds } from "../../kernel/units.js";
import type { RunEvent } from "../../simulation/events.js";
import type { Simulation } from "../../simulation/simulation.js";

/** A step ends this long before a route is asked for. */
const IN_TIME: Seconds = 1e-3;

/** Trains that all stand are not stuck for good while the user may still release one. */
function goesOnForHold({ fleet }: Simulation): boolean {
  if (
    !fleet.deadlocked ||
    !fleet.remaining.some(({ chain }) => fleet.world.instructions.held.has(chain.locking.runsAs))
  )
    return false;
  fleet.deadlocked = false;
  return true;
}

/** Trains that wait for a disruption with no end are stuck, but time passes: the user may lift it later. */
function waitForLifting(simulation: Simulation, time: Seconds): void {
  const { fleet } = simulation;
  if (!fleet.deadlocked || !fleet.world.disruptions.all.some(({ inForce }) => inForce)) return;
  do fleet.deadlocked = false;
  while (!simulation.runUntil(time) && isDeadlocked(simulation));
  fleet.deadlocked = true;
}

function isDeadlocked({ fleet }: Simulation): boolean {
  return fleet.deadlocked;
}

export function isDone(simulation: Simulation): boolean {
  return simulation.fleet.allGone || simulation.over;
}

/** Returns whether all trains have stood still meanwhile, for a hold. */
export function runUntil(simulation: Simulation, time: Seconds): boolean {
  let stood = false;
  while (!simulation.runUntil(time) && goesOnForHold(simulation)) stood = true;
  waitForLifting(simulation, time);
  return stood;
}

function asksForRoute(event: RunEvent | undefined, time: Seconds): boolean {
  if (event?.kind === "train wakes") return event.target.triggerAt <= time;
  return event?.kind === "train called";
}

/** To just before a train asks for a route, or just after a disruption has begun or ended. */
export function step(simulation: Simulation): void {
  const start = simulation.now;
  while (!isDone(simulation)) {
    const { time, event } = simulation.next;
    if (asksForRoute(event, time) && time - IN_TIME > start) {
      runUntil(simulation, Math.max(time - IN_TIME, simulation.now));
      return;
    }
    if (runUntil(simulation, time) || event?.kind === "disruption begins or ends") return;
  }
}

// The times of a train that is alone and has every authority in time, on its own luck.
import type { Chance } from "../kernel/random.js";
import type { Seconds } from "../kernel/units.js";
import { bookingOn } from "../timetable/booking.js";
import { movementOf } from "./driven.js";
import { runFreely } from "./free-run.js";
import type { Service } from "./service.js";

export interface StageTimes {
  /** When the train could set off, and when it made the next stop or reached an open end. */
  readonly ready: Seconds;
  arrival: Seconds | undefined;
  interventions: number;
}

/** By stage, as far as the train gets. One that another forms is alone too, so it does not wait for that. */
export function loneTimes(service: Service, chance: Chance): StageTimes[] {
  const stages: StageTimes[] = [{ ready: service.depart, arrival: undefined, interventions: 0 }];
  const movement = movementOf(service, chance);
  runFreely(movement, false, (state) => {
    for (const { kind } of state.incidents) {
      const stage = stages[stages.length - 1];
      if (kind === "intervention" || kind === "trip") stage.interventions++;
      if (kind !== "called" && kind !== "arrived") continue;
      stage.arrival = state.time;
      if (kind === "arrived") return false;
      if (bookingOn(service, stages.length).firstStage === stages.length) {
        state.time = service.times[stages.length - 1].earliestDeparture;
        state.duration = 0;
        state.progress = { ...state.progress, dwelt: state.time };
        movement.retime(state);
      }
      stages.push({ ready: state.progress.readyAt, arrival: undefined, interventions: 0 });
    }
    return true;
  });
  return stages;
}

/** Undefined for a train that never arrives. */
export function freeArrival(service: Service, chance: Chance): Seconds | undefined {
  return loneTimes(service, chance).at(-1)?.arrival;
}

// How late a train under way will be at its next timing point, if it neither loses nor makes up time.
import type { Metres, Seconds } from "../../kernel/units.js";
import type { Fleet } from "../../simulation/fleet.js";
import { nominalTimesOf } from "../../simulation/nominal-times.js";
import type { Setup } from "../../simulation/setup.js";
import type { Train } from "../../simulation/train.js";
import { asBooked } from "../../traffic/prediction.js";
import type { Service } from "../../train/service.js";

interface Whereabouts {
  readonly time: Seconds;
  readonly position: Metres;
  readonly stage: number;
  /** At a stop, which it can leave at `time`. */
  readonly standing: boolean;
}

/** A train that has arrived is as late as it was then, while its rear is still in the network. */
function whereaboutsOf({ plan, ledger }: Train, now: Seconds): Whereabouts {
  const { places, stops, leaves } = plan.movement.pattern;
  const { arrived } = ledger.record;
  if (arrived !== undefined) {
    const { position } = places[places.length - 1];
    return { time: arrived, position, stage: stops.length - Number(!leaves), standing: false };
  }
  const { position, progress } = plan.stateAt(now);
  const { readyAt, stopsMade: stage } = progress;
  return { time: Math.max(now, readyAt), position, stage, standing: readyAt > now };
}

function detourCost({ pattern, diversion }: Service, setup: Setup): Seconds {
  const own = diversion?.own.pattern ?? pattern;
  const cost = nominalTimesOf(pattern, setup).duration - nominalTimesOf(own, setup).duration;
  return Number.isFinite(cost) ? Math.max(cost, 0) : 0;
}

export function expectedLateness(fleet: Fleet, train: Train): Seconds {
  const { clock, setup } = fleet.world;
  const { planned } = fleet.departures[train.rank];
  const nominal = nominalTimesOf(planned.pattern, setup);
  const unhindered = asBooked(planned, nominal);
  const dueAt = (position: Metres, stage: number, departs: boolean): Seconds =>
    unhindered.at(departs ? nominal.starts[stage] : nominal.timeAt(position, stage), stage);
  const { time, position, stage, standing } = whereaboutsOf(train, clock.now);

  // A detour, or times that ask too much, make even a train late that is never held up.
  let slip = 0;
  const lost = time - dueAt(position, stage, standing);
  for (const { timings, depart } of planned.bookings)
    for (const { place, event, after, stage: its } of timings) {
      const departs = event === "depart";
      slip = dueAt(place.position, its, departs) - depart - after;
      const ahead = standing || (!departs && place.position >= position);
      if (its > stage || (its === stage && ahead)) return lost + slip;
    }
  return lost + Math.max(slip, detourCost(planned, setup));
}

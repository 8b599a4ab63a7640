// Refuses booked times that make no sense, and warns of those that no train can keep.
import type { Fault } from "../../../kernel/faults.js";
import { clock, rounded, type Seconds } from "../../../kernel/units.js";
import type { Findings } from "../../findings.js";
import type { PlaceSpec } from "../../schema/train.js";
import { isTimed } from "../driver.js";
import { isBooked } from "./calling-patterns.js";
import { keyOf, type ListedTrain } from "./repetitions.js";
import type { Schedule } from "./schedule.js";

/** Timetables are written to the second, so a time that is missed by less than this is kept. */
const NOTABLE: Seconds = 1;

const MIDNIGHT = "after midnight, write 24:10 for 00:10";

function objectionTo(place: PlaceSpec, first: boolean): [key: string, message: string] | undefined {
  if (first && (place.arrive ?? place.pass) !== undefined)
    return [
      place.pass === undefined ? "arrive" : "pass",
      "the time of the first place is the train's depart",
    ];
  if (place.pass !== undefined && isBooked(place))
    return ["pass", "the train stops here, so its time is an arrive or a depart"];
  return undefined;
}

export function checkTimes(train: ListedTrain, findings: Findings): void {
  const { spec, name } = train;
  let latest = spec.depart;
  spec.path.forEach((place, i) => {
    const objection = objectionTo(place, i === 0);
    if (objection) findings.error(keyOf(train, "path", i, objection[0]), objection[1]);
    for (const event of objection ? [] : (["arrive", "pass", "depart"] as const)) {
      const time = place[event] ?? latest;
      const key = keyOf(train, "path", i, event);
      // Files with departures alone were always accepted so.
      if (time < latest && !isTimed(spec))
        findings.warn(
          key,
          `is earlier than the departure before it, so it has no effect; ${MIDNIGHT}`,
        );
      else if (time < latest)
        findings.error(
          key,
          `the times of "${name}" run backwards: ${clock(time)} follows ${clock(latest)}; ${MIDNIGHT}`,
        );
      latest = Math.max(latest, time);
    }
  });
}

/** One warning for each key whose time is too early for a train that is alone and on time. */
export function unkeptTimes(schedules: Iterable<Schedule>): Fault[] {
  const faults = new Map<string, Fault>();
  for (const schedule of schedules) {
    for (const { key, train, booked, earliest } of schedule.givenTimes()) {
      const id = JSON.stringify(key);
      if (!(earliest >= booked + NOTABLE) || faults.has(id)) continue;
      const moment = `${clock(Math.round(earliest))} (${Math.round(earliest)} s)`;
      faults.set(id, {
        path: key,
        message: `train "${train}" cannot keep this time: the earliest is ${moment}, which is ${rounded(earliest - booked, 0)} s late`,
      });
    }
  }
  return [...faults.values()];
}

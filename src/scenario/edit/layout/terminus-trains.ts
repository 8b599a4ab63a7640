// Lets the trains that came in or left by an open end start or end at the terminus that is built there.
import { max } from "d3-array";
import type { KeyPath } from "../../../kernel/faults.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../../../kernel/units.js";
import { moment, valueAt } from "../../schema/values.js";
import { deleteAt, idOf, listAt, mappingAt, numberAt, setAt, type Draft } from "./draft.js";
import { keysLike, PATHS } from "./references.js";
import type { Spot } from "./survey.js";
import { timeOfDay } from "./train.js";

/** What a start from a stand costs a train that used to come in at speed. */
const STARTING: Seconds = 120;

function isAt(ends: readonly Spot[], place: unknown): boolean {
  return ends.some(
    ({ track, at }) =>
      idOf(valueAt(place, ["track"])) === track &&
      Math.abs((numberAt(place, ["at_m"]) ?? Infinity) - at) <= JUST_BEYOND,
  );
}

/** The length of the longest train that comes in or leaves by these ends, or 0. */
export function longestTrainAt(data: unknown, ends: readonly Spot[]): Metres {
  const lengths = Object.values(mappingAt(data, ["trains"])).map((train) => {
    const [places, stock = ""] = [listAt(train, ["path"]), idOf(valueAt(train, ["stock"]))];
    const calls = isAt(ends, places.at(0)) || isAt(ends, places.at(-1));
    return calls ? (numberAt(data, ["stock", stock, "length_m"]) ?? 0) : 0;
  });
  return max(lengths) ?? 0;
}

/** A train with booked times starts earlier by whole minutes, so that it can still keep them. */
function startFromStand(draft: Draft, train: KeyPath, running: Seconds): void {
  const isTimed = listAt(draft, [...train, "path"]).some((place) =>
    ["arrive", "depart", "pass"].some((key) => valueAt(place, [key]) !== undefined),
  );
  const changes = [...train, "repeat", "changes"];
  const alike = Object.entries(mappingAt(draft, changes))
    .filter(([, change]) => valueAt(change, ["path"]) === undefined)
    .map(([number]) => [...changes, number]);
  for (const each of [train, ...alike]) {
    deleteAt(draft, [...each, "speed_kmh"]);
    const depart = moment.safeParse(valueAt(draft, [...each, "depart"])).data;
    if (!isTimed || depart === undefined) continue;
    const earlier = Math.max(depart - 60 * Math.ceil((running + STARTING) / 60), 0);
    setAt(draft, [...each, "depart"], Number.isInteger(earlier) ? timeOfDay(earlier) : earlier);
  }
  // One train of a repeat would take over the speed of the others.
  if (train.at(-2) === "changes" && valueAt(draft, [...train.slice(0, 2), "speed_kmh"]))
    setAt(draft, [...train, "speed_kmh"], 0);
}

/** `running` is the time from the platforms to the ends, at the speed of the station. */
export function extendTrains(
  draft: Draft,
  ends: readonly Spot[],
  station: string,
  running: Seconds,
): void {
  // A place with a stop or a time stays, and the station is added beyond it.
  const replaced = (place: unknown): number =>
    Number(Object.keys(mappingAt(place, [])).length === 2);
  for (const path of keysLike(draft, PATHS)) {
    const places = listAt(draft, path);
    if (places.length < 2) continue;
    if (isAt(ends, places.at(-1)))
      places.splice(places.length - replaced(places.at(-1)), 1, { station });
    if (!isAt(ends, places[0])) continue;
    places.splice(0, replaced(places[0]), { station });
    if (path[0] === "trains") startFromStand(draft, path.slice(0, -1), running);
  }
}

// Adds rolling stock, and trains that run with it.
import { min } from "d3-array";
import { refusalAt, suggestion, type KeyPath } from "../../../kernel/faults.js";
import { lowestValue } from "../../../kernel/steps.js";
import { clock, toKmh, type Metres, type Seconds } from "../../../kernel/units.js";
import {
  entryEnd,
  headingFrom,
  isOpenEnd,
  lengthOf,
  limitsOf,
  runTo,
} from "../../../infrastructure/network.js";
import { isBooked } from "../../compile/timetable/calling-patterns.js";
import { Findings } from "../../findings.js";
import { trainSchema, type PlaceSpec } from "../../schema/train.js";
import { mapping, valueAt } from "../../schema/values.js";
import { validate } from "../../validate.js";
import {
  checkNewId,
  copyOf,
  freeIdIn,
  idOf,
  mappingAt,
  numberAt,
  setAt,
  type Draft,
  type Mapping,
} from "./draft.js";
import { soundSurveyOf, type Survey } from "./survey.js";
import { returnOf, wayThrough } from "./train-path.js";

export interface NewStock {
  readonly id: string;
  readonly length_m: Metres;
  readonly max_speed_kmh: number;
  readonly acceleration: number;
  readonly deceleration: number;
  /** The braked weight of its lambda brakes. */
  readonly percentage: number;
  readonly integrity: boolean;
}

/** A multiple unit. It reports its integrity, which virtual blocks need. */
export const USUAL_STOCK: NewStock = {
  id: "unit",
  length_m: 200,
  max_speed_kmh: 160,
  acceleration: 0.7,
  deceleration: 0.7,
  percentage: 200,
  integrity: true,
};

export function addStock(draft: Draft, stock: NewStock): KeyPath {
  const { id, length_m, max_speed_kmh, acceleration, deceleration, percentage, integrity } = stock;
  checkNewId(draft, ["stock"], id);
  setAt(draft, ["stock", id], {
    length_m,
    max_speed_kmh,
    motion: { acceleration, deceleration },
    brakes: { type: "lambda", percentage },
    ...(integrity && { integrity }),
  });
  return ["stock", id];
}

export interface NewTrain {
  readonly id: string;
  /** An id under `stock`. Where there is no stock yet, the usual one is added under this id. */
  readonly stock: string;
  readonly path: readonly Mapping[];
  /** A moment, as a scenario has it. */
  readonly depart: string | Seconds;
  readonly every_s: Seconds;
  readonly count: number;
  /** At an open end, it comes in at speed and not from a stand. */
  readonly at_speed: boolean;
  /** Adds the train in the opposite direction too. */
  readonly opposite: boolean;
}

/** A speed limit this far ahead already holds for the speed at which a train comes in. */
const LOOK_AHEAD: Metres = 3000;

/** A train that comes in at speed needs no more than this share of the way to its first stop to brake. */
const BRAKING_SHARE = 0.5;

/** The speed at which a train can come in, in km/h. It is 0 anywhere but at an open end. */
function entrySpeed(
  survey: Survey,
  stock: unknown,
  written: readonly Mapping[],
  places: readonly PlaceSpec[],
): number {
  const way = wayThrough(survey, written);
  if (!way) return 0;
  const [first] = way.spots;
  if (runTo(first, first.at) > 0 || !isOpenEnd(survey.network, entryEnd(first))) return 0;
  const headings = [first, ...way.links.map(({ into }) => headingFrom(survey.network, into))];
  const limits = [(numberAt(stock, ["max_speed_kmh"]) ?? 0) / 3.6];
  let left = LOOK_AHEAD;
  for (const [i, heading] of headings.entries()) {
    if (left <= 0) break;
    const { from, to } = heading.track;
    const steps = limitsOf(heading, idOf(valueAt(stock, ["speed_profile"])));
    const reach = Math.min(left, to - from);
    const [low, high] = heading.forward ? [from, from + reach] : [to - reach, to];
    limits.push(lowestValue(steps, low, high), i > 0 ? way.links[i - 1].speed : Infinity);
    left -= lengthOf(heading.track);
  }
  const stop = way.distances.find((_, i) => isBooked(places[i]));
  const deceleration = numberAt(stock, ["motion", "deceleration"]) ?? 0;
  const room = stop ?? way.distances[way.distances.length - 1];
  limits.push(Math.sqrt(2 * deceleration * BRAKING_SHARE * room));
  return 5 * Math.floor(toKmh(min(limits) ?? 0) / 5 + 1e-9);
}

/** The entry of a train, or a refusal that names the key which is wrong. */
function entryFor(draft: Draft, survey: Survey, train: NewTrain): Mapping {
  const { stock, depart, every_s, count } = train;
  const path = copyOf(train.path);
  const findings = new Findings();
  const { path: places, depart: moment } = trainSchema.shape;
  const sound = validate(mapping({ depart: moment, path: places }), { depart, path }, findings);
  const fault = findings.errors.at(0);
  if (fault || !sound) throw refusalAt(fault?.path ?? ["path"], fault?.message ?? "is faulty");
  for (let i = 1; i < path.length && !path[i - 1].reverse; i++) {
    if (wayThrough(survey, path) ?? wayThrough(survey, path.slice(0, i + 1))) continue;
    throw refusalAt(["path", i], "there is no way to this place from the one before it");
  }
  const speed = train.at_speed
    ? entrySpeed(survey, valueAt(draft, ["stock", stock]), path, sound.path)
    : 0;
  return {
    stock,
    depart,
    ...(speed > 0 && { speed_kmh: speed }),
    path,
    ...(count > 1 && { repeat: { every_s, count } }),
  };
}

/** A moment as a user would write it. */
export function timeOfDay(moment: Seconds): string {
  return clock(moment).replace(/:00$/, "");
}

export function addTrain(draft: Draft, train: NewTrain): KeyPath {
  const survey = soundSurveyOf(draft);
  checkNewId(draft, ["trains"], train.id);
  const stocks = Object.keys(mappingAt(draft, ["stock"]));
  if (stocks.length === 0) addStock(draft, { ...USUAL_STOCK, id: train.stock });
  else if (!stocks.includes(train.stock))
    throw refusalAt(["stock"], `there is no "${train.stock}"${suggestion(train.stock, stocks)}`);
  setAt(draft, ["trains", train.id], entryFor(draft, survey, train));
  if (train.opposite) {
    const path = returnOf(survey, train.path);
    if (!path) throw refusalAt(["opposite"], "there is no way back through these places");
    // Half an interval later, the two do not meet on a single track more than they must.
    const depart = timeOfDay(trainSchema.shape.depart.parse(train.depart) + train.every_s / 2);
    const id = freeIdIn(draft, ["trains"], `${train.id}-back`);
    setAt(draft, ["trains", id], entryFor(draft, survey, { ...train, path, depart }));
  }
  return ["trains", train.id];
}

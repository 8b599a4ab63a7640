// The actions that add rolling stock and trains.

import { freeIdIn, mappingAt, numberAt, numberedId } from "../../scenario/edit/layout/draft.js";
import { soundSurveyOf } from "../../scenario/edit/layout/survey.js";
import { endToEnd, returnOf } from "../../scenario/edit/layout/train-path.js";
import { addStock, addTrain, timeOfDay, USUAL_STOCK } from "../../scenario/edit/layout/train.js";
import { action, count, flag, named, number, places, text } from "./form.js";

const FIRST_DEPARTURE = 8 * 3600;

/** Each further entry starts this much later. */
const STAGGER_S = 150;

export const stock = action({
  id: "stock",
  label: "Stock",
  hint: "Adds a kind of train, with constant rates and lambda brakes.",
  inputs: {
    id: text("Name"),
    // The conversion model for lambda brakes holds up to this length and speed.
    length_m: number("Length (m)", 1, 900),
    max_speed_kmh: number("Top speed (km/h)", 1, 200),
    acceleration: number("Acceleration (m/s²)", 0.01, 10),
    deceleration: number("Deceleration (m/s²)", 0.01, 10),
    percentage: number("Braked weight (%)", 30, 250),
    integrity: flag("It reports its integrity"),
  },
  defaults: (data) => ({ ...USUAL_STOCK, id: freeIdIn(data, ["stock"], USUAL_STOCK.id) }),
  edit: addStock,
});

function stockIds(data: unknown): string[] {
  return Object.keys(mappingAt(data, ["stock"]));
}

export const train = action({
  id: "train",
  label: "Train",
  hint: "Adds trains that run through the chosen places at a regular interval.",
  inputs: {
    id: text("Name"),
    stock: named("Stock"),
    path: places("Places"),
    depart: text("First departure (HH:MM)"),
    every_s: number("Interval (s)", 0, 86_400),
    count: count("Number of trains", 1, 10_000),
    at_speed: flag("Comes in at speed at an open end"),
    opposite: flag("Add the opposite direction too"),
  },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    const [id = USUAL_STOCK.id] = stockIds(data);
    const length = numberAt(data, ["stock", id, "length_m"]) ?? USUAL_STOCK.length_m;
    const path = endToEnd(data, survey, near, length);
    const back = returnOf(survey, path);
    const trains = mappingAt(data, ["trains"]);
    const sharesTrack = back?.at(0)?.track !== undefined && back[0].track === path.at(-1)?.track;
    return {
      // An id that ends in a hyphen and a number would read as one train of a repeat.
      id: numberedId("train", (each) => Object.hasOwn(trains, each)),
      stock: id,
      path,
      depart: timeOfDay(FIRST_DEPARTURE + STAGGER_S * Object.keys(trains).length),
      every_s: sharesTrack ? 1200 : 600,
      count: 6,
      at_speed: true,
      opposite: back !== undefined,
    };
  },
  options(data) {
    const known = stockIds(data).map((id) => [id, id] as const);
    const { id, length_m, max_speed_kmh } = USUAL_STOCK;
    const usual = [id, `New: a unit of ${length_m} m for ${max_speed_kmh} km/h`] as const;
    return { stock: known.length > 0 ? known : [usual] };
  },
  edit: (draft, values) =>
    addTrain(draft, {
      ...values,
      depart: /^\d+(\.\d+)?$/.test(values.depart) ? Number(values.depart) : values.depart,
    }),
});

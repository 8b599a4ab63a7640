// What the header of a shard of `stops --all` says of its places, since `merge` has no scenario.
import * as z from "zod";
import { directionOf, siteOf } from "../../../analysis/stopping/places.js";
import type { Approach } from "../approach.js";
import { surroundingsOf } from "../sampling.js";
import { stopPlanSchema } from "./plans.js";
import { placesStudySchema } from "./sample.js";

const number = z.number();

const placeSchema = z.object({
  at: z.string(),
  kind: z.enum(["marker", "booked_stop"]),
  stock: z.string(),
  /** The train of that stock that was run. */
  train: z.string(),
  track: z.string(),
  at_m: number,
  direction: z.enum(["forward", "backward"]),
  /** The booked stop with which the approach ends, and the marker at which the authority does. */
  booked_stop: z.string().nullable(),
  marker: z.string().nullable(),
});

/** A place and a stock, as results name them. */
export type NamedPlace = z.output<typeof placeSchema>;

const surroundingsSchema = z.object({
  berth: z.object({
    length: number,
    endToDoor: number,
    platform: z.object({ near: number, far: number }).nullable(),
    junctions: z.array(z.object({ at: number, clear: number })).readonly(),
  }),
  eoa: number.nullable(),
  svl: number.nullable(),
  booked: number.nullable(),
});

export const aboutSchema = z.object({
  study: placesStudySchema,
  places: z.array(z.object({ place: placeSchema, surroundings: surroundingsSchema })),
  unmet: z.array(z.string()),
  warnings: z.array(z.string()),
  plans: z.array(stopPlanSchema),
});

export type About = z.output<typeof aboutSchema>;

export function namedPlace(approach: Approach): NamedPlace {
  const { at, kind, service, stop, block } = approach;
  const { stock, stops } = service.pattern;
  const site = siteOf(approach);
  return {
    at,
    kind,
    stock: stock.name,
    train: service.name,
    track: site.track.name,
    at_m: site.at,
    direction: directionOf(approach),
    booked_stop: stop === undefined ? null : stops[stop].name,
    marker: block.marker?.name ?? null,
  };
}

export function described(approach: Approach): About["places"][number] {
  return { place: namedPlace(approach), surroundings: surroundingsOf(approach) };
}

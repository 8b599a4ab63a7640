// The rest of a train's path as a command lists it, joined to what the train has run and is booked to do.
import * as z from "zod";
import { placeAt, positionOn } from "../../../infrastructure/path.js";
import { SAME_PLACE, type Metres } from "../../../kernel/units.js";
import type { NewWay } from "../../../train/rerouted.js";
import type { ServicePattern } from "../../../train/service-pattern.js";
import type { Service } from "../../../train/service.js";
import { Findings } from "../../findings.js";
import { placeSchema, type PlaceSpec } from "../../schema/train.js";
import { mapping } from "../../schema/values.js";
import type { Infrastructure } from "../network.js";
import { preferencesFor } from "./way-search.js";
import type { Ways } from "./ways.js";

const { track, at_m, station, platform, stop_s } = placeSchema.shape;

export const newPlacesSchema = z
  .array(mapping({ track, at_m, station, platform, stop_s, reverse: z.boolean().optional() }))
  .min(1);

export type NewPlace = z.output<typeof newPlacesSchema>[number];

/** How far a train has got. */
export interface Situation {
  readonly service: Service;
  /** The train whose path is to change, of those that the service runs as. */
  readonly name: string;
  /** Its path is locked up to the first, or −Infinity if it has not begun. Its places are settled up to the second. */
  readonly fixedTo: Metres;
  readonly settledTo: Metres;
}

/** A place of the new path, with its number among the present places and among those of the command. */
interface Entry {
  readonly spec: PlaceSpec;
  readonly origin?: number | undefined;
  readonly listed?: number;
  readonly dwell?: number | undefined;
}

const PLAIN = { exit: "closed", reverse: false, on_sight: false } as const;

function isSame(place: NewPlace, old: PlaceSpec): boolean {
  return place.station === old.station && place.track === old.track && place.at_m === old.at_m;
}

/** Where a way passes a place, and at which platform. */
function passingsOf(
  { path }: ServicePattern,
  place: NewPlace,
  { stations }: Infrastructure,
): { position: Metres; platform?: string }[] {
  const platforms = [...(stations.get(place.station ?? "")?.values() ?? [])];
  return path.stretches.flatMap((on) => {
    const { name, from, to } = on.track;
    if (name === place.track) return { position: positionOn(on, place.at_m ?? (from + to) / 2) };
    return platforms
      .filter(({ track }) => track === on.track)
      .map((each) => ({
        position: positionOn(on, on.forward ? each.to : each.from),
        platform: each.name,
      }));
  });
}

class Rest {
  private readonly old: readonly PlaceSpec[];
  private readonly present: ServicePattern;
  /** The present places that stay before the new ones, and the last of the train that is named. */
  private readonly kept: number;
  private readonly last: number;

  constructor(
    private readonly situation: Situation,
    private readonly ways: Ways,
    private readonly infrastructure: Infrastructure,
  ) {
    const { service, name, settledTo } = situation;
    const { pattern, bookings } = service;
    const index = bookings.findIndex((booking) => booking.name === name);
    this.present = pattern;
    this.old = ways.specOf(pattern).path;
    this.last = bookings.at(index + 1)?.firstPlace ?? this.old.length - 1;
    const settled = pattern.places.filter(({ position }) => position <= settledTo).length;
    this.kept = Math.max(settled, bookings[index].firstPlace + 1);
  }

  wayThrough(places: readonly NewPlace[], findings: Findings): NewWay | undefined {
    if (this.kept > this.last) {
      findings.error([], `the routes of ${this.situation.name} are locked to its last place`);
      return undefined;
    }
    const listed = this.entriesOf(places);
    const first = this.search(listed, this.present, findings);
    if (!first) return undefined;
    const all = this.withPassed(listed, first);
    const fuller = all.length > listed.length ? this.search(all, first, new Findings()) : undefined;
    const [entries, pattern] = fuller ? [all, fuller] : [listed, first];
    const { service } = this.situation;
    return {
      pattern,
      origins: entries.map(({ origin }) => origin),
      times: entries.map(({ origin, dwell }) => {
        const stop = this.present.stops.findIndex(({ place }) => place === origin);
        const earliestDeparture = stop < 0 ? -Infinity : service.times[stop].earliestDeparture;
        return dwell === undefined ? undefined : { dwell, earliestDeparture };
      }),
    };
  }

  private booked(from: number, to: number): Entry[] {
    return this.old.slice(from, to).map((spec, i) => ({ spec, origin: from + i }));
  }

  /** A list that ends on the train's way, or at a track without a place on it, leads on as booked. */
  private entriesOf(places: readonly NewPlace[]): Entry[] {
    const { old, kept, last, present, infrastructure } = this;
    const { settledTo } = this.situation;
    const entries = this.booked(0, kept);
    let next = kept;
    places.forEach((place, listed) => {
      const origin = old.findIndex((each, i) => i >= next && i <= last && isSame(place, each));
      const behind = passingsOf(present, place, infrastructure).some(
        ({ position, platform }) =>
          position <= settledTo + SAME_PLACE && platform === (place.platform ?? platform),
      );
      const begun = old.slice(0, kept).some((each) => isSame(place, each));
      const asks = !begun && (place.stop_s !== undefined || place.reverse === true);
      if (origin < 0 && behind && !asks && entries.length === kept && listed < places.length - 1)
        return;
      const before = origin < 0 ? PLAIN : old[origin];
      const spec = {
        ...before,
        ...(origin >= 0 && { platform: undefined }),
        ...place,
        reverse: place.reverse ?? before.reverse,
      };
      entries.push({
        spec,
        origin: origin < 0 ? undefined : origin,
        listed,
        dwell: place.stop_s,
      });
      next = Math.max(next, origin + 1);
    });
    const { spec, origin } = entries[entries.length - 1];
    const endsThere = origin === undefined && (spec.at_m ?? spec.station) !== undefined;
    if (endsThere && last === old.length - 1) return entries;
    return [...entries, ...this.booked(origin === undefined ? last : origin + 1, old.length)];
  }

  /** With the booked places that are not listed, as far as the way passes them. */
  private withPassed(entries: readonly Entry[], way: ServicePattern): Entry[] {
    const placed = entries.map((entry, i) => ({ entry, position: way.places[i].position }));
    const end = placed[placed.length - 1].position;
    for (const entry of this.booked(this.kept, this.last + 1)) {
      const { spec, origin = 0 } = entry;
      if (spec.reverse || entries.some((each) => each.origin === origin)) continue;
      const [before, after] = [
        placed.findLast((each) => (each.entry.origin ?? Infinity) < origin)?.position ?? 0,
        placed.find((each) => (each.entry.origin ?? -1) > origin)?.position ?? end,
      ];
      const at = passingsOf(way, spec, this.infrastructure).find(
        ({ position }) => position > before && position < after,
      );
      if (!at) continue;
      const platform = spec.platform === undefined ? undefined : at.platform;
      const index = placed.findIndex(({ position }) => position > at.position);
      placed.splice(index, 0, {
        entry: { spec: { ...spec, platform }, origin },
        position: at.position,
      });
    }
    return placed.map(({ entry }) => entry);
  }

  private search(
    entries: readonly Entry[],
    wanted: ServicePattern,
    findings: Findings,
  ): ServicePattern | undefined {
    const { present, ways } = this;
    const { name, fixedTo } = this.situation;
    const spec = { ...ways.specOf(present), path: entries.map((entry) => entry.spec) };
    const search = { present, fixedTo, wanted, origins: entries.map(({ origin }) => origin) };
    const preferences = {
      ...preferencesFor(this.infrastructure.network, search),
      longest: Infinity,
    };
    const own = new Findings();
    const way = ways.through(present, name, spec, preferences, own);
    for (const { path, message } of own.errors) {
      const place =
        path[0] === "path" && typeof path[1] === "number" ? entries[path[1]] : undefined;
      const key = place?.listed === undefined ? [] : [place.listed, ...path.slice(2)];
      const locked = fixedTo > 0 && message.includes("cannot get here");
      const { track, at } = placeAt(present.path, fixedTo);
      findings.error(
        key,
        locked
          ? `${message}; its routes are locked as far as ${track.name} ${Math.round(at)} m`
          : message,
      );
    }
    return way;
  }
}

/** What is wrong goes to `findings`, by the number of the place in the list. */
export function wayThrough(
  situation: Situation,
  places: readonly NewPlace[],
  ways: Ways,
  infrastructure: Infrastructure,
  findings: Findings,
): NewWay | undefined {
  return new Rest(situation, ways, infrastructure).wayThrough(places, findings);
}

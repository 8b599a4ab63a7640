// Makes trains of OSRD's schedules. Each keeps to the shortest path through its items, as in OSRD.
import { rounded, toKmh, type Seconds } from "../../kernel/units.js";
import { findPath, spotsAt, type Spot } from "../../infrastructure/path-finding.js";
import type { PlaceSpec } from "../../scenario/schema/train.js";
import type { Written } from "../../scenario/schema/written.js";
import type { Assembly, Origin } from "../assembly.js";
import type { Markers } from "./markers.js";
import type { AddedInfra } from "./network.js";
import type { PathItem, Schedule } from "./schedule-schema.js";

const STAND_IN = {
  length_m: 200,
  max_speed_kmh: 160,
  motion: { acceleration: 0.5, deceleration: 0.5 },
};

type Point = AddedInfra["infra"]["operational_points"][number];

export interface Railway {
  readonly infras: readonly AddedInfra[];
  readonly markers: Markers;
  /** The scenario's id for each name of rolling stock. */
  readonly stock: ReadonlyMap<string, string>;
  readonly asOsrd: boolean;
}

function referenceOf({ operational_point, uic, trigram }: PathItem): string {
  if (operational_point !== undefined) return `operational point "${operational_point}"`;
  return uic === undefined ? `trigram "${trigram}"` : `uic "${uic}"`;
}

/** Finds the spots of path items on one infrastructure. */
function spotFinder(
  { infra, trackAt }: AddedInfra,
  { infrastructure }: Markers,
): (item: PathItem) => Spot[] {
  const points = new Map<string, Point[]>();
  for (const point of infra.operational_points) {
    const { identifier, sncf } = point.extensions ?? {};
    for (const key of [
      `operational point "${point.id}"`,
      `uic "${identifier?.uic}"`,
      `trigram "${sncf?.trigram}"`,
    ]) {
      const alike = points.get(key) ?? [];
      points.set(key, alike);
      alike.push(point);
    }
  }
  return (item) => {
    const { track, offset = 0, secondary_code: code, track_reference: only } = item;
    const parts =
      track === undefined
        ? (points.get(referenceOf(item)) ?? [])
            .filter(({ extensions }) => !code || extensions?.sncf?.ch === code)
            .flatMap((point) => point.parts)
            .filter((part) => part.track === (only?.track_id ?? part.track))
        : [{ track, position: offset / 1000 }];
    return parts.flatMap(({ track, position }) => {
      const found = infrastructure.tracks.get(trackAt(track, position) ?? "");
      return found ? spotsAt(found, position) : [];
    });
  };
}

/** The midnight before the first train, on the clock in which its time is written. */
function firstMidnight(schedules: readonly Schedule[]): { date: string; time: Seconds } {
  const times = schedules.map(({ train }) => train.start_time);
  const first = times.reduce((a, b) => (Date.parse(b) < Date.parse(a) ? b : a));
  const zone = /(Z|[+-]\d\d:\d\d)$/.exec(first)?.[0] ?? "Z";
  const date = `${first.slice(0, 10)}T00:00:00${zone}`;
  return { date, time: Date.parse(date) / 1000 };
}

class Timetable {
  private readonly finders: ((item: PathItem) => Spot[])[];
  private standIn: string | undefined;

  constructor(
    private readonly railway: Railway,
    private readonly midnight: Seconds,
    private readonly into: Assembly,
  ) {
    this.finders = railway.infras.map((infra) => spotFinder(infra, railway.markers));
    this.standIn = into.ids("stock").at(0);
  }

  add({ train, source, home }: Schedule): void {
    const { into, railway } = this;
    const origin = source.locate([...home, "train_name"]);
    const name = train.train_name.trim() || "train";
    const items = train.path.filter(({ deleted }) => !deleted);
    const spots = this.wayThrough(items);
    if (typeof spots === "string") {
      into.skip(origin, `train "${name}": ${spots}`);
      return;
    }
    const depart = rounded(Date.parse(train.start_time) / 1000 - this.midnight);
    const entries = new Map(train.schedule.map((entry) => [entry.at, entry]));
    const path = spots.map((spot, i): Written<PlaceSpec> => {
      const place = { track: spot.track.name, at_m: spot.at };
      const {
        arrival,
        stop_for: dwell,
        reception_signal = "OPEN",
      } = entries.get(items[i].id) ?? {};
      const last = i === spots.length - 1;
      if (typeof arrival === "number" && i > 0)
        into.skip(
          origin,
          `an arrival time of "${name}": it runs as fast as it may, and keeps its departures`,
        );
      if (typeof dwell !== "number" && last)
        into.assume(origin, `"${name}" stops at its last place`);
      if (i === 0 ? !dwell : typeof dwell !== "number" && !last) return place;
      const stop = { ...place, stop_s: dwell ?? 0 };
      if (i === 0) return stop;
      if (railway.asOsrd) railway.markers.addStop(spot, reception_signal !== "OPEN");
      if (last) return stop;
      return {
        ...stop,
        ...(typeof arrival === "number" && { depart: depart + arrival + stop.stop_s }),
        ...(reception_signal === "OPEN" && { exit: railway.asOsrd ? "held" : "open" }),
      };
    });

    if (train.margins?.values.some((value) => parseFloat(value) !== 0 && value !== "none"))
      into.skip(origin, `the margins of "${name}": it runs as fast as it may`);
    for (const list of ["power_restrictions", "exceptions"] as const)
      if (train[list].length > 0) into.skip(origin, `the ${list} of "${name}"`);
    const stock = this.stockFor(train.rolling_stock_name, name, origin);
    const wanted = rounded(toKmh(train.initial_speed ?? 0), 4);
    const speed_kmh = Math.min(wanted, into.get("stock", stock)?.max_speed_kmh ?? 0);
    if (speed_kmh < wanted)
      into.assume(origin, `"${name}" starts at its top speed, not at ${wanted} km/h`);
    const { paced } = train;
    const repeat = paced && {
      every_s: paced.interval,
      count: Math.max(Math.ceil(paced.time_window / paced.interval), 1),
    };
    into.add(
      "trains",
      name,
      { stock, depart, ...(speed_kmh > 0 && { speed_kmh }), path, ...(repeat && { repeat }) },
      origin,
    );
  }

  /**
   * The spots of a path on the first infrastructure that has all its items, or else why there is no
   * path.
   */
  private wayThrough(items: readonly PathItem[]): readonly Spot[] | string {
    if (items.length < 2) return "its path has fewer than two items";
    const options = this.finders.map((find) => items.map(find));
    const places = options.find((each) => each.every((spots) => spots.length > 0));
    if (!places) {
      const item = items[options[0].findIndex((spots) => spots.length === 0)];
      const place =
        item.track === undefined
          ? referenceOf(item)
          : `place at ${(item.offset ?? 0) / 1000} m on track "${item.track}"`;
      return `the infrastructure has no ${place}`;
    }
    const way = findPath(this.railway.markers.infrastructure.network, places);
    if (typeof way === "number")
      return `it cannot reach path item "${items[way].id}" without reversing`;
    return (way.distances.at(-1) ?? 0) < 0.01 ? "its path has no length" : way.spots;
  }

  private stockFor(wanted: string, train: string, origin: Origin): string {
    const { into } = this;
    const known = this.railway.stock.get(wanted) ?? (into.get("stock", wanted) && wanted);
    if (known !== undefined) return known;
    this.standIn ??= into.add("stock", "assumed", STAND_IN);
    into.assume(
      origin,
      `"${train}" runs with stock "${this.standIn}", since no file gives "${wanted}"`,
    );
    return this.standIn;
  }
}

/** `railway` is absent where no infrastructure was given. */
export function addTrains(
  schedules: readonly Schedule[],
  railway: Railway | undefined,
  into: Assembly,
): void {
  if (schedules.length === 0) return;
  for (const { train, source, home } of schedules) {
    into.count("train_schedules", 1);
    into.count("path_items", train.path.length);
    into.count("schedule_entries", train.schedule.length);
    if (!railway)
      into.skip(
        source.locate(home),
        `train "${train.train_name}": no RailJSON infrastructure is given`,
      );
  }
  if (!railway) return;
  const midnight = firstMidnight(schedules);
  into.assume(
    { ...schedules[0].source.locate([]), line: null },
    `times count from ${midnight.date}`,
  );
  const timetable = new Timetable(railway, midnight.time, into);
  for (const schedule of schedules) timetable.add(schedule);
}

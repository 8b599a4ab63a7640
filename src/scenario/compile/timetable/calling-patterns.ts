// Turns the places in a train's `path` into its stops and the track that leads through them.
import type { KeyPath } from "../../../kernel/faults.js";
import { fromKmh, JUST_BEYOND, rounded, SAME_PLACE } from "../../../kernel/units.js";
import type { BookedStop, CallingPattern } from "../../../timetable/calling-pattern.js";
import { findLegs } from "../../../infrastructure/legs.js";
import {
  exitEnd,
  isOpenEnd,
  lengthOf,
  runTo,
  type Platform,
} from "../../../infrastructure/network.js";
import type { Stock } from "../../../timetable/stock.js";
import {
  spotsAt,
  spotsOn,
  type Preferences,
  type Spot,
} from "../../../infrastructure/path-finding.js";
import type { Findings } from "../../findings.js";
import { TRACKS, type Infrastructure } from "../network.js";
import type { PlaceSpec, TrainSpec } from "../../schema/train.js";
import { checkOnTrack } from "../tracks.js";

export function isBooked(place: PlaceSpec): boolean {
  return (
    (place.stop_s ?? place.arrive ?? place.depart ?? place.extra_dwell_s) !== undefined ||
    place.reverse
  );
}

function platformsFor(
  station: string,
  platform: string | undefined,
  path: KeyPath,
  { stations }: Infrastructure,
  findings: Findings,
): Platform[] {
  const home = ["network", "stations"];
  const platforms = findings.find(stations, station, "station", home, [...path, "station"]);
  if (!platforms || findings.faulty(...home, station)) return [];
  if (platform !== undefined) {
    const named = findings.find(
      platforms,
      platform,
      "platform",
      [...home, station, "platforms"],
      [...path, "platform"],
    );
    return named ? [named] : [];
  }
  if (platforms.size === 0 && !findings.faulty(...TRACKS))
    findings.error([...path, "station"], `"${station}" has no platform`);
  return [...platforms.values()];
}

/** The spots, each with a direction, at which a train could serve a place. None if the place is faulty. */
function spotsFor(
  place: PlaceSpec,
  passing: boolean,
  path: KeyPath,
  infrastructure: Infrastructure,
  findings: Findings,
): Spot[] {
  const { track: name, at_m: at, station, platform } = place;
  const damaged = findings.faulty(...path);
  if (station !== undefined && name === undefined && at === undefined) {
    return platformsFor(station, platform, path, infrastructure, findings).flatMap(spotsOn);
  }
  if (name === undefined || station !== undefined || platform !== undefined) {
    if (!damaged)
      findings.error(path, "a place is a track with at_m, or a station with or without a platform");
    return [];
  }
  const track = findings.find(infrastructure.tracks, name, "track", TRACKS, [...path, "track"]);
  if (!track) return [];
  if (at !== undefined)
    return checkOnTrack(track, at, [...path, "at_m"], findings) ? spotsAt(track, at) : [];
  if (passing) return spotsAt(track, (track.from + track.to) / 2);
  const reason = place.pass === undefined ? "the train starts or stops here" : "it has a time";
  if (!damaged) findings.error(path, `needs at_m, since ${reason}`);
  return [];
}

export function nameOf({ track, at, platform }: Spot): string {
  return platform
    ? `${platform.station} platform ${platform.name}`
    : `${track.name} ${rounded(at)} m`;
}

/** The train that a message about a `path` names, and the key that holds that path. */
export interface PathOwner {
  readonly name: string;
  readonly home: KeyPath;
}

/** Checks the places that a train lists, and finds its path if `stock` and the network are sound. */
export function compileCalls(
  { name, home }: PathOwner,
  spec: TrainSpec,
  stock: Stock | undefined,
  infrastructure: Infrastructure,
  findings: Findings,
  preferences?: Preferences,
): CallingPattern | undefined {
  const key = [...home, "path"];
  const last = spec.path.length - 1;
  const stands = (i: number): boolean =>
    isBooked(spec.path[i]) || i === last || (i === 0 && spec.speed_kmh === 0);
  const places = spec.path.map((place, i) =>
    spotsFor(
      place,
      i > 0 && !stands(i) && place.pass === undefined,
      [...key, i],
      infrastructure,
      findings,
    ),
  );
  const { network } = infrastructure;
  if (!stock || findings.faulty("network") || places.some((spots) => spots.length === 0))
    return undefined;

  const fits = ({ platform }: Spot): boolean =>
    !platform || platform.to - platform.from >= stock.length;
  const fitting = places.map((spots, i) =>
    stands(i) && spots.some(fits) ? spots.filter(fits) : spots,
  );
  for (const i of [0, last]) {
    if (spec.path[i].reverse)
      findings.error(
        [...key, i, "reverse"],
        "a train reverses between two places, not at its first or last",
      );
  }
  spec.path.forEach(({ on_sight }, i) => {
    if (on_sight && (i === 0 || !stands(i) || spec.path[i].reverse))
      findings.error(
        [...key, i, "on_sight"],
        "needs a stop, after the first place, at which the train does not reverse",
      );
  });
  if (findings.faulty(...key, 0, "reverse") || findings.faulty(...key, last, "reverse"))
    return undefined;
  const search = {
    network,
    length: stock.length,
    reverses: spec.path.map(({ reverse }) => reverse),
    leaves: (end: Spot): boolean =>
      !end.platform &&
      !isBooked(spec.path[last]) &&
      runTo(end, end.at) >= lengthOf(end.track) - SAME_PLACE &&
      isOpenEnd(network, exitEnd(end)),
    preferences,
  };
  let found = findLegs(search, fitting);
  if ("place" in found) found = findLegs(search, places);
  if ("place" in found) {
    const oneWay = network.tracks.some((track) => track.oneWay);
    findings.error(
      [...key, found.place],
      found.room === undefined
        ? `train "${name}" cannot get here from the place before without reversing${oneWay ? " or running against a one-way track" : ""}`
        : `train "${name}" of ${stock.length} m cannot reverse here: it has only ${rounded(found.room, 1)} m beyond the switch`,
    );
    return undefined;
  }
  const { path, spots, positions, leaves } = found;
  if (positions[last] < JUST_BEYOND) {
    findings.error(key, `the path of train "${name}" has no length`);
    return undefined;
  }

  const stops: BookedStop[] = [];
  const turns = [...(path.turns ?? [])];
  spots.forEach((spot, i) => {
    if (stands(i) && !fits(spot))
      findings.warn([...key, i], `the train of ${stock.length} m is longer than ${nameOf(spot)}`);
    if (!isBooked(spec.path[i]) && (i < last || leaves)) return;
    const turn = spec.path[i].reverse ? turns.shift() : undefined;
    stops.push({
      name: nameOf(spot),
      position: positions[i],
      platform: spot.platform,
      place: i,
      exit: i < last && !turn ? spec.path[i].exit : "closed",
      onSight: spec.path[i].on_sight,
      turn,
    });
  });
  const listed = spots.map((spot, i) => {
    const station = spot.platform?.station;
    const fixed = station === undefined || spec.path[i].platform !== undefined;
    return { name: station ?? nameOf(spot), station, fixed, position: positions[i] };
  });
  return { stock, path, entrySpeed: fromKmh(spec.speed_kmh), places: listed, stops, leaves };
}

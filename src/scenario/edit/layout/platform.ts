// Adds platforms, with their exit markers and the balise groups that bring trains to their stops.
import { max } from "d3-array";
import { refusalAt, type KeyPath } from "../../../kernel/faults.js";
import { rounded, type Metres } from "../../../kernel/units.js";
import type { Platform } from "../../../infrastructure/network.js";
import { along, markersAlong, type PlainLine } from "../../../infrastructure/plain-lines.js";
import { LAYOUT } from "../../equip/layout.js";
import { mappingAt, numberAt, numberedId, setAt, type Draft } from "./draft.js";
import { twinOf } from "./parallel.js";
import {
  addAlong,
  addMarker,
  NEAR_PLATFORM,
  NEAR_SWITCH,
  removeAlong,
  removeMarker,
} from "./signalling.js";
import {
  checkFit,
  obstacleAt,
  platformsAlong,
  ROOM,
  senseOf,
  siteAt,
  spotAt,
  stretchAt,
  type Misfit,
  type PlacedPlatform,
  type Site,
} from "./sites.js";
import { linesOf, soundSurveyOf, surveyOf, type Spot, type Survey } from "./survey.js";

/** From the end of a platform to its exit marker. */
const TO_EXIT: Metres = 20;

/** The least track between a platform and a switch, which holds a marker and its danger point. */
const LEAST_ROOM: Metres = 60;

/** How far before a stop its accurate balise groups lie, and their Q_LOCACC. */
const STOPPING = { before: [100, 10], accuracy: 1 } as const;

export type PlatformName = Pick<Platform, "station" | "name">;

/** Long enough for all stock of the document that could carry passengers. */
export function usualPlatformLength(data: unknown): Metres {
  const lengths = Object.values(mappingAt(data, ["stock"])).flatMap(
    (stock) => numberAt(stock, ["length_m"]) ?? [],
  );
  const longest = max(lengths.filter((length) => length <= 420)) ?? 0;
  return Math.max(300, 50 * Math.ceil(longest / 50));
}

/** The first of "Station A", "Station B" and so on that is free. */
export function newStationName(data: unknown, stem = "Station"): string {
  const isTaken = (id: string): boolean => Object.hasOwn(mappingAt(data, STATIONS), id);
  const lettered = Array.from({ length: 26 }, (_, i) => `${stem} ${String.fromCharCode(65 + i)}`);
  return lettered.find((id) => !isTaken(id)) ?? numberedId(`${stem} `, isTaken);
}

export const STATIONS: KeyPath = ["network", "stations"];

/** Writes a platform under the station's first free number. */
export function putPlatform(
  draft: Draft,
  station: string,
  track: string,
  ends: readonly Metres[],
): PlatformName {
  const home = [...STATIONS, station, "platforms"];
  const name = numberedId("", (id) => Object.hasOwn(mappingAt(draft, home), id));
  const [from_m, to_m] = [rounded(Math.min(...ends), 6), rounded(Math.max(...ends), 6)];
  setAt(draft, [...home, name], { track, from_m, to_m });
  return { station, name };
}

function signalStop(
  draft: Draft,
  survey: Survey,
  line: PlainLine,
  { from, to }: PlacedPlatform,
): void {
  const markers = markersAlong(line);
  const others = platformsAlong(survey, line).filter((other) => other.to <= from);
  const used = senseOf(survey, line) >= 0;
  const beyond = line.to - to;
  const wrong = markers.filter(({ position, thing }) => {
    // Without a release speed, a train cannot draw up to a stop that is near its marker.
    if (position >= to)
      return (
        used &&
        position < to + (thing.releaseSpeed === 0 ? NEAR_PLATFORM : Math.min(TO_EXIT, beyond / 4))
      );
    // A train would wait half at the platform, or stand with its rear short of the marker's detector.
    const isExit = others.some((other) => position <= Math.min(other.to + NEAR_PLATFORM, from));
    return position + thing.dangerPoint > from && !isExit;
  });
  for (const { thing } of wrong) removeMarker(draft, line, thing.name);
  const reach = line.ahead === "junction" && beyond <= NEAR_SWITCH ? beyond : NEAR_PLATFORM;
  const hasExit = markers
    .filter((marker) => !wrong.includes(marker) && marker.thing.kind === "stop")
    .some(({ position }) => position >= to && position <= to + reach);
  // Before a buffer stop, only a marker gives the release speed at which a train can draw up.
  const hasRoom = beyond >= (line.ahead === "open" ? ROOM.least : TO_EXIT);
  if (!hasExit && hasRoom && (used || wrong.length > 0)) {
    const ends = line.ahead === "buffer" && beyond < ROOM.least;
    const ahead = Math.min(TO_EXIT, Math.floor(beyond / 3));
    const dangerPoint = Math.min(LAYOUT.dangerPoint, (beyond - ahead) / (ends ? 1 : 2));
    addMarker(draft, line, ends ? "end" : "exit", { position: to + ahead, dangerPoint });
  }
  if (!used) return;
  const isRough = (accuracy: unknown): boolean =>
    typeof accuracy !== "number" || accuracy > STOPPING.accuracy;
  const first = to - STOPPING.before[0];
  removeAlong(
    draft,
    line,
    "balises",
    (position, keys) => position >= first && position <= to + TO_EXIT && isRough(keys.accuracy_m),
  );
  const accurate = along(line, ({ track }) => track.balises.filter((b) => !isRough(b.accuracy)));
  for (const position of STOPPING.before.map((before) => to - before)) {
    if (position < 0 || accurate.some((group) => Math.abs(group.position - position) < 10))
      continue;
    addAlong(draft, line, position, ["balises", "stop"], { accuracy_m: STOPPING.accuracy });
  }
}

/** Gives each platform what it lacks, and removes the markers and detectors that would cut it. */
export function signalPlatforms(draft: Draft, names: readonly PlatformName[]): void {
  if (names.length === 0) return;
  const survey = surveyOf(draft);
  for (const platform of names.flatMap(
    (id) => survey.stations.get(id.station)?.get(id.name) ?? [],
  )) {
    for (const line of linesOf(survey, platform.track)) {
      const [placed] = platformsAlong(survey, line).filter((each) => each.platform === platform);
      // One near a switch proves that switch clear.
      const isFree = (position: Metres): boolean =>
        (line.behind !== "junction" || position > LAYOUT.farthestClearance) &&
        (line.ahead !== "junction" || position < line.to - LAYOUT.farthestClearance);
      removeAlong(
        draft,
        line,
        "detectors",
        (at) => at > placed.from && at < placed.to && isFree(at),
      );
      signalStop(draft, survey, line, placed);
    }
  }
}

export interface NewPlatform {
  /** A new station, or one that is to have a further platform. */
  readonly station: string;
  /** Its middle. */
  readonly spot: Spot;
  readonly length_m: Metres;
  /** On a double track, the other track gets one too. */
  readonly both: boolean;
}

function sitesFor(survey: Survey, site: Site, both: boolean): Site[] {
  const twin = both ? twinOf(survey, site) : undefined;
  return twin ? [site, twin] : [site];
}

export function platformMisfit(survey: Survey, length: Metres, both: boolean): Misfit {
  const half = length / 2;
  const misfit: Misfit = (site, room) => {
    const { track, start, end } = stretchAt(site);
    if (site.position - half < start || site.position + half > end)
      return `a platform of ${length} m would reach beyond an end of track "${track.name}"`;
    return obstacleAt(survey, site, [half, half], room > ROOM.least ? room : LEAST_ROOM);
  };
  return (site, room) =>
    misfit(site, room) ??
    sitesFor(survey, site, both)
      .slice(1)
      .map((twin) => misfit(twin, room))
      .at(0);
}

export function addPlatform(draft: Draft, { station, spot, length_m, both }: NewPlatform): KeyPath {
  if (station.trim() === "") throw refusalAt(["station"], "cannot be blank");
  const survey = soundSurveyOf(draft);
  const site = siteAt(survey, spot);
  checkFit(site, platformMisfit(survey, length_m, both));
  const names = sitesFor(survey, site, both).map((each) => {
    const { track, at } = spotAt(each);
    return putPlatform(draft, station, track, [at - length_m / 2, at + length_m / 2]);
  });
  signalPlatforms(draft, names);
  return [...STATIONS, station, "platforms", names[0].name];
}

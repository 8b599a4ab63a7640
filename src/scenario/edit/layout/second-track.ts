// Doubles a plain line with a track for the opposite direction.
import { mean, range } from "d3-array";
import { refusal, refusalAt, type KeyPath } from "../../../kernel/faults.js";
import { rounded, type Metres } from "../../../kernel/units.js";
import { chainageAfter, type Heading } from "../../../infrastructure/network.js";
import type { Stretch } from "../../../infrastructure/path.js";
import { markersAlong, type PlainLine } from "../../../infrastructure/plain-lines.js";
import { TRACKS } from "../../compile/network.js";
import { valueAt } from "../../schema/values.js";
import { trackKey } from "../../track-key.js";
import {
  append,
  copyOf,
  freeIdIn,
  idOf,
  listAt,
  mappingAt,
  numberAt,
  setAt,
  type Draft,
  type Mapping,
} from "./draft.js";
import { SECOND, twinOf } from "./parallel.js";
import { putPlatform, signalPlatforms, type PlatformName } from "./platform.js";
import { keysLike, PATHS } from "./references.js";
import { addObject, writtenOut } from "./series.js";
import { signal } from "./signalling.js";
import {
  facingAt,
  obstacleAt,
  platformsAlong,
  ROOM,
  senseOf,
  siteAt,
  spotAt,
  turnedLine,
} from "./sites.js";
import { keysListing } from "./split.js";
import { soundSurveyOf, type Spot, type Survey } from "./survey.js";
import { cutTrack, SHORTEST_PART } from "./track-cut.js";
import { Works } from "./works.js";

export interface NewSecondTrack {
  /** Anywhere on the plain line. */
  readonly spot: Spot;
  /** Over the switch by which it joins the first track, where that runs on into a junction. */
  readonly turnout_kmh: number;
  /** Trains that keep to this line, and run in the direction of the new track, change over to it. */
  readonly move_trains: boolean;
}

/** The least length of a second track, and how far its switch keeps from the next. */
const SHORTEST: Metres = 300;
const FROM_JUNCTION: Metres = 400;

type Span = readonly [from: Metres, to: Metres];

/** The part of a line that is doubled. Undefined if it is too short. */
function spanOf(survey: Survey, line: PlainLine): Span | undefined {
  const [from, back] = [line, turnedLine(survey, line)].map((each) =>
    each.behind !== "junction"
      ? 0
      : range(FROM_JUNCTION, each.to, 50).find(
          (position) => !obstacleAt(survey, { line: each, position }, [0, 0], ROOM.least),
        ),
  );
  if (from === undefined || back === undefined) return undefined;
  return line.to - back - from >= SHORTEST ? [from, line.to - back] : undefined;
}

/** The middle of the longest line that is still single. */
export function singleLineSpot(survey: Survey): Spot {
  const middles = survey.lines.map(([line]) => ({ line, position: Math.round(line.to / 2) }));
  const single = middles.find((site) => spanOf(survey, site.line) && !twinOf(survey, site));
  if (!single) throw refusal(null, "Every line that is long enough has a second track already");
  return spotAt(single);
}

export function checkDoubling(survey: Survey, spot: Spot): void {
  const site = siteAt(survey, spot);
  if (!spanOf(survey, site.line))
    throw refusalAt(["spot"], `the line of track "${spot.track}" is too short for a second track`);
}

function directionOf({ forward }: Heading): string {
  return forward ? "forward" : "backward";
}

/** The keys of a track within the span, without its markers, for trains against the line. */
function copyWithin(draft: Draft, stretch: Stretch, [from, to]: Span): Mapping {
  const own = Object.entries(copyOf(mappingAt(draft, trackKey(stretch.track.name))));
  let keys = Object.fromEntries(own.filter(([key]) => key !== "markers" && key !== "plan"));
  const at = (position: Metres): Metres =>
    rounded(chainageAfter(stretch, position - stretch.start), 6);
  if (from > stretch.start + SHORTEST_PART)
    keys = cutTrack(keys, at(from))[Number(stretch.forward)];
  if (to < stretch.end - SHORTEST_PART) keys = cutTrack(keys, at(to))[Number(!stretch.forward)];
  const direction = directionOf({ ...stretch, forward: !stretch.forward });
  const { from_m, to_m, speed_kmh, ...others } = keys;
  return {
    ...(from_m !== undefined && { from_m }),
    ...{ to_m, speed_kmh, preferred_direction: direction },
    ...Object.fromEntries(Object.entries(others).filter(([key]) => key !== "preferred_direction")),
    ...(stretch.track.oneWay && { one_way: direction }),
  };
}

/**
 * The new track gets the markers that the first has for its direction. If that has none, each of its
 * markers is mirrored about its danger point, so that both tracks have the same blocks.
 */
function copyMarkers(
  draft: Draft,
  survey: Survey,
  line: PlainLine,
  [from, to]: Span,
  copies: ReadonlyMap<string, string>,
): void {
  const against = markersAlong(turnedLine(survey, line));
  const placed =
    against.length > 0
      ? against.map(({ position, thing }) => ({ position: line.to - position, thing })).reverse()
      : markersAlong(line).map(({ position, thing }) => ({
          position: position + 2 * thing.dangerPoint,
          thing,
        }));
  const written = new Map<string, Mapping>(
    line.stretches.flatMap(({ track: { name } }) =>
      Object.entries(mappingAt(draft, trackKey(name, "markers"))).map(
        ([id, keys]) => [`${name}.${id}`, mappingAt(keys, [])] as const,
      ),
    ),
  );
  for (const { position, thing } of placed.filter((m) => m.position > from && m.position < to)) {
    const { track, at, forward } = facingAt({ line, position });
    const keys = written.get(thing.name) ?? written.get(thing.name.replace(/-\d+$/, "")) ?? {};
    const own = Object.entries(writtenOut({ at, keys })).filter(([key]) => key !== "facing");
    const stem = /\.exit(-\d+)?$/.test(thing.name) && against.length > 0 ? "exit" : "block";
    const copy = copies.get(track);
    if (copy === undefined) continue;
    const facing = forward && { facing: "backward" };
    addObject(draft, copy, "markers", stem, { at_m: at, ...facing, ...Object.fromEntries(own) });
  }
}

function copyAreas(draft: Draft, track: string, copy: string): void {
  const home = ["signalling", "areas"];
  for (const path of keysListing(draft, ["signalling.areas.*"], track)) {
    const keys = copyOf(mappingAt(draft, path));
    const [start, end] = [numberAt(keys, ["from_m"]), numberAt(keys, ["to_m"])];
    const from_m = Math.max(start ?? -Infinity, numberAt(draft, trackKey(copy, "from_m")) ?? 0);
    const to_m = Math.min(end ?? Infinity, numberAt(draft, trackKey(copy, "to_m")) ?? 0);
    if ((start ?? end) === undefined) append(draft, [...path, "tracks"], copy);
    else if (from_m < to_m && path[0] === home[0]) {
      const id = freeIdIn(draft, home, String(path.at(-1)) + SECOND);
      setAt(draft, [...home, id], { ...keys, tracks: [copy], from_m, to_m });
    }
  }
}

/** Where a train's place lies on the line. Undefined if it is elsewhere, or is faulty. */
function positionOf(survey: Survey, line: PlainLine, place: unknown): Metres | undefined {
  const [name, station] = ["track", "station"].map((key) => idOf(valueAt(place, [key])));
  const stretch = line.stretches.find(({ track }) => track.name === name);
  if (!stretch) {
    const own = platformsAlong(survey, line).filter(({ platform }) => platform.station === station);
    return mean(own, ({ from }) => from);
  }
  const { track, start, end, forward } = stretch;
  const at = numberAt(place, ["at_m"]);
  if (at === undefined) return (start + end) / 2;
  return start + (forward ? at - track.from : track.to - at);
}

/** Lets the trains that run against the line name the new tracks and platforms. */
function moveTrains(
  draft: Draft,
  survey: Survey,
  line: PlainLine,
  [from, to]: Span,
  copies: ReadonlyMap<string, string>,
  platforms: readonly (readonly [PlatformName, PlatformName])[],
): void {
  for (const path of keysLike(draft, PATHS)) {
    const places = listAt(draft, path);
    const positions = places.map((place) => positionOf(survey, line, place));
    const known = positions.filter((position) => position !== undefined);
    // A train with one place on the line runs against it if it comes from an end or goes to one.
    const against =
      known.length > 1
        ? known.every((position, i) => i === 0 || position < known[i - 1])
        : (positions[0] !== undefined && line.ahead !== "junction") ||
          (positions.at(-1) !== undefined && line.behind !== "junction");
    const turns = places.some((place) => valueAt(place, ["reverse"]) === true);
    const formed = keysLike(draft, ["trains.*.formed_by"]).length > 0;
    if (!against || turns || formed) continue;
    positions.forEach((position, i) => {
      if (position === undefined || position < from || position > to) return;
      const [track, station, name] = ["track", "station", "platform"].map((key) =>
        idOf(valueAt(places[i], [key])),
      );
      const copy = track === undefined ? undefined : copies.get(track);
      const pair = platforms.find(([first]) => first.station === station && first.name === name);
      if (copy !== undefined) setAt(draft, [...path, i, "track"], copy);
      else if (pair) setAt(draft, [...path, i, "platform"], pair[1].name);
    });
  }
}

export function addSecondTrack(draft: Draft, options: NewSecondTrack): KeyPath {
  const survey = soundSurveyOf(draft);
  checkDoubling(survey, options.spot);
  const rising = siteAt(survey, options.spot).line;
  const line = senseOf(survey, rising) < 0 ? turnedLine(survey, rising) : rising;
  const span = spanOf(survey, line) ?? [0, line.to];
  const [from, to] = span;
  const stretches = line.stretches.filter(
    ({ start, end }) => end > from + SHORTEST_PART && start < to - SHORTEST_PART,
  );
  const works = new Works(draft);
  const copies = new Map<string, string>();
  const ends = stretches.map((stretch) => {
    const { name } = stretch.track;
    const id = freeIdIn(draft, TRACKS, name + SECOND);
    setAt(draft, trackKey(id), copyWithin(draft, stretch, span));
    copies.set(name, id);
    copyAreas(draft, name, id);
    return stretch.forward ? [`${id}.from`, `${id}.to`] : [`${id}.to`, `${id}.from`];
  });
  for (let i = 1; i < ends.length; i++) works.joint(ends[i - 1][1], ends[i][0]);
  copyMarkers(draft, survey, line, span, copies);
  const platforms = platformsAlong(survey, line).flatMap(({ platform, ...placed }) => {
    const copy = copies.get(platform.track.name);
    if (copy === undefined || placed.from < from || placed.to > to) return [];
    const second = putPlatform(draft, platform.station, copy, [platform.from, platform.to]);
    return [[platform, second] as const];
  });
  if (options.move_trains) moveTrains(draft, survey, line, span, copies, platforms);

  const outer = [
    { bound: line.behind, end: ends[0][0], site: { line, position: from } },
    {
      bound: line.ahead,
      end: ends[ends.length - 1][1],
      site: { line: turnedLine(survey, line), position: line.to - to },
    },
  ];
  for (const { bound, end, site } of outer) {
    if (bound === "buffer") works.bufferStop(end);
    if (bound === "junction") works.switchAt(facingAt(site), end, options.turnout_kmh);
  }
  for (const stretch of stretches) {
    const middle = (Math.max(stretch.start, from) + Math.min(stretch.end, to)) / 2;
    const { track } = works.present(spotAt({ line, position: middle }));
    setAt(draft, trackKey(track, "preferred_direction"), directionOf(stretch));
  }
  signal(draft, works);
  signalPlatforms(
    draft,
    platforms.map(([, second]) => second),
  );
  return trackKey([...copies.values()][0]);
}

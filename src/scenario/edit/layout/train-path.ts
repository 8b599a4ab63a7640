// Proposes the places of a train: from end to end of a line, and the same journey the other way.
import { greatest, sum } from "d3-array";
import { refusal } from "../../../kernel/faults.js";
import { rounded, type Metres } from "../../../kernel/units.js";
import {
  chainageAfter,
  entryEnd,
  exitEnd,
  headingFrom,
  isOpenEnd,
  lengthOf,
  runsAgainst,
  runTo,
  type Heading,
  type Platform,
} from "../../../infrastructure/network.js";
import {
  findPath,
  spotsAt,
  spotsOn,
  type FoundPath,
  type Spot as Reached,
} from "../../../infrastructure/path-finding.js";
import { platformsByTrack } from "../../compile/network.js";
import { valueAt } from "../../schema/values.js";
import { idOf, numberAt, type Mapping } from "./draft.js";
import { twinOf } from "./parallel.js";
import { keysLike, TRAIN_PLACES } from "./references.js";
import { senseOf, siteAt, spotAt } from "./sites.js";
import { linesOf, trackAt, type Spot, type Survey } from "./survey.js";

const DWELL_S = 60;

/** How far a train that has no platform there stands from a buffer stop. */
const FROM_BUFFER: Metres = 20;

/** So many of the longest lines are tried for the longest journey. */
const MOST_TRIED = 30;

function reversed({ track, forward }: Heading): Heading {
  return { track, forward: !forward };
}

function senseOn(survey: Survey, { track, forward }: Heading): number {
  return senseOf(survey, linesOf(survey, track)[forward ? 0 : 1]);
}

/** The headings beyond `first`: straight on, unless that is the wrong track. `sense` −1 looks back. */
function onward(survey: Survey, first: Heading, sense: number, seen: Set<unknown>): Heading[] {
  const { network } = survey;
  const headings: Heading[] = [];
  for (let last = first; ;) {
    const choice = network.links[exitEnd(last)]
      .map(({ into }) => headingFrom(network, into))
      .filter(
        (next) =>
          !seen.has(next.track) &&
          !runsAgainst(sense > 0 ? next : reversed(next), next.track.oneWay),
      );
    const next = choice.find((each) => sense * senseOn(survey, each) >= 0) ?? choice.at(0);
    if (!next) return headings;
    seen.add(next.track);
    headings.push((last = next));
  }
}

function journeyOver(survey: Survey, track: Heading["track"]): Heading[] {
  const heading = { track, forward: senseOn(survey, { track, forward: true }) >= 0 };
  const seen = new Set([track]);
  const ahead = onward(survey, heading, 1, seen);
  const behind = onward(survey, reversed(heading), -1, seen);
  return [...behind.reverse().map(reversed), heading, ...ahead];
}

/** The place at which a train of this length starts along the headings: their end, or clear of it. */
function entryOf(survey: Survey, headings: readonly Heading[], length: Metres): Mapping {
  const [{ track, forward }] = headings;
  if (isOpenEnd(survey.network, entryEnd(headings[0])))
    return { track: track.name, at_m: forward ? track.from : track.to };
  let [run, i] = [length + FROM_BUFFER, 0];
  while (i < headings.length - 1 && run >= lengthOf(headings[i].track))
    run -= lengthOf(headings[i++].track);
  const at = chainageAfter(headings[i], Math.min(run, lengthOf(headings[i].track)));
  return { track: headings[i].track.name, at_m: rounded(at) };
}

function placesAlong(survey: Survey, headings: readonly Heading[], length: Metres): Mapping[] {
  const platforms = headings.flatMap((heading) =>
    (platformsByTrack(survey).get(heading.track) ?? [])
      .filter(({ from, to }) => to - from >= length)
      .sort((a, b) => runTo(heading, a.from) - runTo(heading, b.from)),
  );
  const stops = platforms.filter(
    ({ station }, i) => platforms.findIndex((each) => each.station === station) === i,
  );
  const places: Mapping[] = stops.map(({ station }) => ({ station, stop_s: DWELL_S }));
  const ends = [headings[0], reversed(headings[headings.length - 1])];
  const endsAt = (end: Heading, stop: Platform | undefined): boolean =>
    stop !== undefined &&
    !isOpenEnd(survey.network, entryEnd(end)) &&
    linesOf(survey, stop.track).includes(linesOf(survey, end.track)[0]);
  const [starts, finishes] = [endsAt(ends[0], stops.at(0)), endsAt(ends[1], stops.at(-1))];
  if (finishes && (!starts || stops.length > 1)) delete places[places.length - 1].stop_s;
  else places.push(entryOf(survey, headings.map(reversed).reverse(), length));
  if (starts) delete places[0].stop_s;
  else places.unshift(entryOf(survey, headings, length));
  return places;
}

/**
 * From end to end over the track of `spot`, stopping at each station that is long enough. Without a
 * spot it is the longest such journey, and one with an end that no train has yet counts double.
 */
export function endToEnd(
  data: unknown,
  survey: Survey,
  spot: Spot | undefined,
  length: Metres,
): Mapping[] {
  const tracks = spot
    ? [trackAt(survey, spot)]
    : survey.lines.slice(0, MOST_TRIED).map(([line]) => line.stretches[0].track);
  const named = new Set(
    keysLike(data, TRAIN_PLACES).map((place) => idOf(valueAt(data, [...place, "track"]))),
  );
  const journeys = tracks.map((track) => {
    const headings = journeyOver(survey, track);
    const places = placesAlong(survey, headings, length);
    const isNew = places.some(({ track: name }) => typeof name === "string" && !named.has(name));
    // Of two tracks of one line, the one for rising chainage comes first.
    const metres = sum(headings, ({ track }) => lengthOf(track)) + Number(headings[0].forward);
    return { places, metres, isNew };
  });
  const sound = journeys.filter(
    ({ places, metres }) => metres > 2 * (length + FROM_BUFFER) + 1 && wayThrough(survey, places),
  );
  const best = greatest(sound, ({ metres, isNew }) => metres * (isNew ? 2 : 1));
  if (best) return best.places;
  throw refusal(null, `There is no way here that is long enough for a train of ${length} m`);
}

function spotsOf({ tracks, stations }: Survey, place: Mapping): Reached[] {
  const [name, station, platform] = [place.track, place.station, place.platform].map(idOf);
  const track = name === undefined ? undefined : tracks.get(name);
  if (track) {
    const at = numberAt(place, ["at_m"]) ?? (track.from + track.to) / 2;
    return at >= track.from && at <= track.to ? spotsAt(track, at) : [];
  }
  const platforms = station === undefined ? [] : [...(stations.get(station)?.values() ?? [])];
  return platforms.filter((each) => (platform ?? each.name) === each.name).flatMap(spotsOn);
}

/** The shortest way through the places, as far as the first at which the train reverses. */
export function wayThrough(survey: Survey, places: readonly Mapping[]): FoundPath | undefined {
  const turn = places.findIndex(({ reverse }, i) => reverse === true && i > 0);
  const spots = places.slice(0, turn + 1 || undefined).map((place) => spotsOf(survey, place));
  if (spots.length < 2 || spots.some((each) => each.length === 0)) return undefined;
  const way = findPath(survey.network, spots);
  return typeof way === "number" || way.distances.at(-1) === 0 ? undefined : way;
}

/** The same place for a train the other way: on the other track of a double track, and without times. */
function oppositeOf(survey: Survey, place: Mapping, isEnd: boolean): Mapping {
  const stops = ["stop_s", "arrive", "depart"].some((key) => key in place);
  const dwell = stops && !isEnd && { stop_s: place.stop_s ?? DWELL_S };
  const reached = spotsOf(survey, place).at(0);
  if (!reached) return place;
  const twin = twinOf(survey, siteAt(survey, { track: reached.track.name, at: reached.at }));
  if (reached.platform) {
    const same = !twin && place.platform !== undefined && { platform: place.platform };
    return { station: place.station, ...same, ...dwell };
  }
  const { track, at } = twin ? spotAt(twin) : { track: reached.track.name, at: reached.at };
  return { track, ...("at_m" in place && { at_m: at }), ...dwell };
}

/** The journey the other way. Undefined if it would have no way, or only over the wrong track. */
export function returnOf(survey: Survey, places: readonly Mapping[]): Mapping[] | undefined {
  if (places.some(({ reverse }) => reverse === true)) return undefined;
  const back = places
    .map((place, i) => oppositeOf(survey, place, i === 0 || i === places.length - 1))
    .reverse();
  const way = wayThrough(survey, back);
  const ends = way ? [way.spots[0], way.spots[way.spots.length - 1]] : [];
  const isRight = ends.every((end) => end.platform ?? senseOn(survey, end) >= 0);
  return way && isRight ? back : undefined;
}

// Ends a single or a double track in a terminus: a throat, and platform tracks with buffer stops.
import { least, range } from "d3-array";
import { refusal, refusalAt, type KeyPath } from "../../../kernel/faults.js";
import { fromKmh, type Metres } from "../../../kernel/units.js";
import { LAYOUT } from "../../equip/layout.js";
import { BETWEEN, crossoverLength, layCrossover } from "./crossover.js";
import { checkNewId, type Draft } from "./draft.js";
import { twinOf } from "./parallel.js";
import { putPlatform, signalPlatforms, STATIONS, type PlatformName } from "./platform.js";
import { speedNear } from "./profiles.js";
import { addObject } from "./series.js";
import { markerKeys, signal } from "./signalling.js";
import { facingAt, senseOf, siteAt, spotAt, turned, type Facing, type Site } from "./sites.js";
import { soundSurveyOf, type Spot, type Survey } from "./survey.js";
import { extendTrains } from "./terminus-trains.js";
import { chainageAhead, preference, Works } from "./works.js";

export interface NewTerminus {
  readonly station: string;
  /** On the plain line whose nearer open end is meant. */
  readonly spot: Spot;
  readonly platforms: number;
  readonly length_m: Metres;
  /** In the throat and at the platforms. */
  readonly speed_kmh: number;
}

/** From the open end to the first switch. It holds the home marker and its danger point. */
const APPROACH: Metres = 400;
/** From one switch of a ladder to the next. */
const LADDER: Metres = 60;
/** From the last switch to the platforms, and from those to the buffer stops. */
const TO_PLATFORM: Metres = 120;
const TO_BUFFER: Metres = 60;

/** The ends of a double track may lie this far from abreast. */
const ABREAST: Metres = 200;

/** The open end of a spot's plain line that is nearer to it, looking outwards. */
export function openEndNear(survey: Survey, spot: Spot, field = "spot"): Site {
  const site = siteAt(survey, spot, field);
  const open = [site, turned(survey, site)].filter(({ line }) => line.ahead === "open");
  const nearer = least(open, ({ line, position }) => line.to - position);
  if (!nearer) throw refusalAt([field], `the line of track "${spot.track}" has no open end`);
  return { line: nearer.line, position: nearer.line.to };
}

/** The open ends of a network, looking outwards: those of long lines first, and of rising chainage. */
export function openEnds(survey: Survey): Site[] {
  const ends = survey.lines.flat().filter((line) => line.ahead === "open");
  if (ends.length === 0) throw refusal(null, "A terminus needs an open end, and no track has one");
  return ends.map((line) => ({ line, position: line.to }));
}

/** The one or two open ends that a terminus takes. A text says why there can be none. */
export function terminusEnds(survey: Survey, end: Site): Site[] | string {
  const inside = { ...end, position: end.position - Math.min(ABREAST / 2, end.position / 2) };
  const twin = twinOf(survey, inside);
  if (!twin) return [end];
  const { line, position } = twin;
  if (line.ahead === "open" && line.to - position <= ABREAST)
    return [end, { line, position: line.to }];
  return `the track beside "${spotAt(end).track}" has no open end there`;
}

export function endName({ track, forward }: Facing): string {
  return `${track}.${forward ? "to" : "from"}`;
}

export function addTerminus(draft: Draft, options: NewTerminus): KeyPath {
  const { station, platforms: count, length_m, speed_kmh } = options;
  const survey = soundSurveyOf(draft);
  checkNewId(draft, STATIONS, station, "station");
  const sites = terminusEnds(survey, openEndNear(survey, options.spot));
  if (typeof sites === "string") throw refusalAt(["spot"], sites);
  if (count < sites.length) throw refusalAt(["platforms"], "a double track needs at least 2");
  const ends = sites.map((site) => facingAt(site));
  const works = new Works(draft);
  const across = crossoverLength(speed_kmh);
  const ladder = APPROACH + (sites.length > 1 ? 2 * across + BETWEEN + LADDER : 0);
  const shares = sites.length > 1 ? [Math.ceil(count / 2), Math.floor(count / 2)] : [count];
  const start = ladder + Math.max(shares[0] - 2, 0) * LADDER + TO_PLATFORM;
  const buffer = start + length_m + TO_BUFFER;
  // Both sides take the chainage of the first, so that they lie abreast.
  const [origin] = ends;
  const at = (track: string, ahead: Metres): Facing => ({
    ...origin,
    track,
    at: chainageAhead(origin, ahead),
  });
  const names: PlatformName[] = [];
  const throats = sites.map((site, side) => {
    const throat = works.lay(`throat${side > 0 ? "-back" : ""}`, origin, [0, ladder], {
      speed_kmh: Math.min(speedNear(site, 1), 2 * speed_kmh),
      ...preference(origin, sites.length > 1 ? senseOf(survey, site.line) : 0),
    });
    works.joint(endName(ends[side]), throat.near);
    // Each switch of the ladder leads straight on to a platform, and turns off to the next switch.
    const rungs = range(shares[side]).map((n) => {
      const from = ladder + Math.min(n, Math.max(shares[side] - 2, 0)) * LADDER;
      const track = works.lay(`platform-${names.length + 1}`, origin, [from, buffer], {
        speed_kmh,
      });
      works.bufferStop(track.far);
      const chainages = [start, start + length_m].map((ahead) => chainageAhead(origin, ahead));
      names.push(putPlatform(draft, station, track.id, chainages));
      return { track, from };
    });
    let toe = throat.far;
    if (rungs.length === 1) works.joint(toe, rungs[0].track.near);
    for (const [n, { track, from }] of rungs.slice(0, -1).entries()) {
      const next =
        n === rungs.length - 2
          ? rungs[n + 1].track
          : works.lay("ladder", origin, [from, from + LADDER], { speed_kmh });
      works.switch(toe, track.near, next.near, speed_kmh);
      toe = next.far;
    }
    return throat.id;
  });
  if (throats.length > 1) {
    const [a, b] = throats;
    const second = APPROACH + across + BETWEEN;
    layCrossover(works, [at(a, APPROACH), at(b, APPROACH + across)], across, speed_kmh);
    layCrossover(works, [at(b, second), at(a, second + across)], across, speed_kmh);
  } else if (count === 1) {
    // With no switch to protect, the platform would be part of the last block of the line.
    const home = at(throats[0], APPROACH - LAYOUT.dangerPoint);
    addObject(
      draft,
      home.track,
      "markers",
      "home",
      markerKeys(home.at, home.forward, LAYOUT.dangerPoint),
    );
  }
  signal(draft, works);
  signalPlatforms(draft, names);
  extendTrains(draft, ends, station, buffer / fromKmh(speed_kmh));
  return [...STATIONS, station];
}

// Places on a plain line, what stands around them, and the search for one where a new part fits.
import { range, sort } from "d3-array";
import { refusal, refusalAt } from "../../../kernel/faults.js";
import { stepAt } from "../../../kernel/steps.js";
import { clamp, rounded, SAME_PLACE, type Metres } from "../../../kernel/units.js";
import { chainageAfter, type Platform } from "../../../infrastructure/network.js";
import { positionOn, type Stretch } from "../../../infrastructure/path.js";
import { along, markersAlong, type PlainLine } from "../../../infrastructure/plain-lines.js";
import { platformsByTrack } from "../../compile/network.js";
import { linesOf, trackAt, type Spot, type Survey } from "./survey.js";

/** A position on a plain line, which gives it a direction too. */
export interface Site {
  readonly line: PlainLine;
  readonly position: Metres;
}

/** A spot, and whether one looks from it towards rising chainage. */
export interface Facing extends Spot {
  readonly forward: boolean;
}

/** The site of a spot, looking towards rising chainage. */
export function siteAt(survey: Survey, spot: Spot, field?: string): Site {
  const track = trackAt(survey, spot, field);
  const [line] = linesOf(survey, track);
  return {
    line,
    position: along(line, (each) => (each.track === track ? [spot] : []))[0].position,
  };
}

export function turnedLine(survey: Survey, { stretches: [first] }: PlainLine): PlainLine {
  return linesOf(survey, first.track)[first.forward ? 1 : 0];
}

export function turned(survey: Survey, { line, position }: Site): Site {
  return { line: turnedLine(survey, line), position: line.to - position };
}

export function stretchAt({ line, position }: Site): Stretch {
  return line.stretches[stepAt(line, position - SAME_PLACE)];
}

/** The spot that lies `ahead` of a site. */
export function facingAt({ line, position }: Site, ahead: Metres = 0): Facing {
  const stretch = stretchAt({ line, position: position + ahead });
  const { track, forward, start } = stretch;
  const at = rounded(chainageAfter(stretch, position + ahead - start), 6);
  return { track: track.name, at: clamp(at, track.from, track.to), forward };
}

export function spotAt(site: Site, ahead: Metres = 0): Spot {
  const { track, at } = facingAt(site, ahead);
  return { track, at };
}

/**
 * 1 if trains are meant to run in the line's direction, −1 if against it, and 0 if either way. Where
 * no track says so, markers that all face one way do.
 */
export function senseOf(survey: Survey, line: PlainLine): number {
  const said = line.stretches.find(({ track }) => track.preferred ?? track.oneWay);
  if (said) {
    const direction = said.track.preferred ?? said.track.oneWay;
    return (direction === "forward") === said.forward ? 1 : -1;
  }
  const [there, back] = [line, turnedLine(survey, line)].map((each) => markersAlong(each).length);
  // A train that runs up to a buffer stop needs no marker for that, and must come back.
  if (there + back < 2 && [line.behind, line.ahead].includes("buffer")) return 0;
  return Math.sign(there) - Math.sign(back);
}

export interface PlacedPlatform {
  readonly platform: Platform;
  readonly from: Metres;
  readonly to: Metres;
}

export function platformsAlong(survey: Survey, line: PlainLine): PlacedPlatform[] {
  const placed = line.stretches.flatMap((stretch) =>
    (platformsByTrack(survey).get(stretch.track) ?? []).map((platform) => {
      const ends = [positionOn(stretch, platform.from), positionOn(stretch, platform.to)];
      return { platform, from: Math.min(...ends), to: Math.max(...ends) };
    }),
  );
  return sort(placed, ({ from }) => from);
}

export function crossingsAlong(survey: Survey, line: PlainLine): { id: string; at: Metres }[] {
  return along(line, ({ track }) =>
    [...(survey.spec.tracks.get(track.name)?.crossings ?? [])].map(([id, { at_m }]) => ({
      id,
      at: at_m,
    })),
  ).map(({ position, thing }) => ({ id: thing.id, at: position }));
}

/** How far a new part keeps from the ends of its line, and from platforms. */
export const ROOM = { least: 150, ample: 500 } as const;
const FROM_CROSSING: Metres = 20;

const BOUNDS = { junction: "a switch or diamond", open: "an open end", buffer: "a buffer stop" };

/** Why the track from `behind` a site to `ahead` of it is not free by `room`. Undefined if it is. */
export function obstacleAt(
  survey: Survey,
  { line, position }: Site,
  [behind, ahead]: readonly [Metres, Metres],
  room: Metres,
): string | undefined {
  const [from, to] = [position - behind, position + ahead];
  const near = (what: string, by: Metres): string =>
    `on track "${stretchAt({ line, position }).track.name}" it would come within ${by} m of ${what}`;
  if (from < room) return near(BOUNDS[line.behind], room);
  if (to > line.to - room) return near(BOUNDS[line.ahead], room);
  const platform = platformsAlong(survey, line).find(
    (each) => each.from < to + room && each.to > from - room,
  )?.platform;
  if (platform) return near(`platform "${platform.name}" of "${platform.station}"`, room);
  const crossing = crossingsAlong(survey, line).find(
    ({ at }) => at > from - FROM_CROSSING && at < to + FROM_CROSSING,
  );
  return crossing && near(`level crossing "${crossing.id}"`, FROM_CROSSING);
}

/** Why a part does not fit at a site with so much room around it. Undefined if it does. */
export type Misfit = (site: Site, room: Metres) => string | undefined;

export function checkFit(site: Site, misfit: Misfit): void {
  const cause = misfit(site, ROOM.least);
  if (cause !== undefined) throw refusalAt(["spot"], `${cause}; choose another place`);
}

/** The search keeps to so many of the longest lines, and to so many places on each. */
const MOST_LINES = 200;
const MOST_PLACES = 400;

/** Places of round chainage, the nearest first. */
function spotsNear(site: Site): Spot[] {
  const grid = 50 * Math.ceil(site.line.to / 50 / MOST_PLACES);
  const places = along(site.line, ({ track }) =>
    range(Math.floor(track.from / grid) + 1, Math.ceil(track.to / grid)).map((n) => ({
      track: track.name,
      at: n * grid,
    })),
  );
  return sort(places, ({ position }) => Math.abs(position - site.position)).map(
    ({ thing }) => thing,
  );
}

/**
 * A spot where a part fits. It is the nearest to `near` on its plain line. Without that it is the
 * first of the `favoured` that will do, or else lies near the middle of a long line.
 */
export function freeSpot(
  survey: Survey,
  near: Spot | undefined,
  what: string,
  misfit: Misfit,
  favoured: readonly Spot[] = [],
): Spot {
  const fitting = (spots: readonly Spot[], room: Metres): Spot | undefined =>
    spots.find((spot) => misfit(siteAt(survey, spot), room) === undefined);
  if (near) {
    const site = siteAt(survey, near);
    const spot = fitting([near, ...spotsNear(site)], ROOM.least);
    if (spot) return spot;
    throw refusal(null, `There is no room for ${what} here: ${misfit(site, ROOM.least) ?? ""}`);
  }
  const first = fitting(favoured, ROOM.least);
  if (first) return first;
  const middles = survey.lines
    .slice(0, MOST_LINES)
    .map(([line]) => ({ line, position: line.to / 2 }));
  for (const room of [ROOM.ample, ROOM.least]) {
    for (const middle of middles) {
      const spot = fitting(spotsNear(middle), room);
      if (spot) return spot;
    }
  }
  throw refusal(null, `There is no room for ${what}: ${misfit(middles[0], ROOM.least) ?? ""}`);
}

// Finds the track that runs beside another: on the map if they are on one, and else by chainage.
import { extent, greatest, least, pairs } from "d3-array";
import { cached } from "../../../kernel/cached.js";
import { clamp, JUST_BEYOND, type Metres } from "../../../kernel/units.js";
import { endOf, headingFrom, lengthOf, type Track } from "../../../infrastructure/network.js";
import { pointAt, pointsOf, sharesOf, stepBetween, type Point } from "./map-line.js";
import { facingAt, senseOf, siteAt, stretchAt, turned, type Facing, type Site } from "./sites.js";
import { linesOf, type Survey } from "./survey.js";

/** What the id of a second track adds to that of the first. */
export const SECOND = "-back";

/** Tracks that follow each other without a reversed switch or a jump in chainage. */
interface Corridor {
  readonly names: Set<string>;
  from: Metres;
  to: Metres;
  /** Chainage jumps at one of its ends, so it says nothing of what lies beside it. */
  jumps: boolean;
}

interface Mapped {
  readonly points: readonly Point[];
  readonly shares: readonly number[];
  readonly south: number;
  readonly north: number;
}

/** The farthest apart that two tracks of one line lie, as around an island platform. */
const WIDEST: Metres = 15;
const WIDEST_DEGREES = 2e-4;
/** The cosine of the greatest angle between parallel tracks. */
const PARALLEL = 0.99;

const corridors = new WeakMap<Track, Corridor>();
const maps = new WeakMap<Survey, ReadonlyMap<Track, Mapped>>();

function corridorOf({ network }: Survey, first: Track): Corridor {
  const known = corridors.get(first);
  if (known) return known;
  const corridor = { names: new Set([first.name]), from: first.from, to: first.to, jumps: false };
  corridors.set(first, corridor);
  for (const [side, facing] of [
    ["from", "to"],
    ["to", "from"],
  ] as const) {
    for (let track = first; ;) {
      const link = network.links[endOf(track, side)].find(({ position }) => position === "normal");
      if (!link) break;
      const next = headingFrom(network, link.into).track;
      if (link.into !== endOf(next, facing) || Math.abs(next[facing] - track[side]) > JUST_BEYOND) {
        corridor.jumps = true;
        break;
      }
      track = next;
      corridor[side] = track[side];
      corridor.names.add(track.name);
      corridors.set(track, corridor);
    }
  }
  return corridor;
}

function mapOf(survey: Survey): ReadonlyMap<Track, Mapped> {
  return cached(maps, survey, () => {
    const mapped = survey.network.tracks.flatMap((track) => {
      const text = survey.spec.tracks.get(track.name)?.lon_lat;
      if (text === undefined) return [];
      const points = pointsOf(text);
      const [south = 0, north = 0] = extent(points, ([, latitude]) => latitude);
      return [[track, { points, shares: sharesOf("lon_lat", points), south, north }] as const];
    });
    return new Map(mapped);
  });
}

/** The site of a spot that looks the same way as `facing`. */
function siteFacing(survey: Survey, facing: Facing): Site {
  const site = siteAt(survey, facing);
  return facing.forward ? site : turned(survey, site);
}

function besideOnMap(survey: Survey, site: Site, own: Mapped): Site | undefined {
  const { track, forward } = stretchAt(site);
  const share = (facingAt(site).at - track.from) / lengthOf(track);
  const { point, next } = pointAt(own.points, own.shares, share);
  const way = stepBetween("lon_lat", own.points[next - 1], own.points[next]);
  const near = [...mapOf(survey)].filter(
    ([other, { south, north }]) =>
      Math.abs(point[1] - clamp(point[1], south, north)) < WIDEST_DEGREES &&
      !linesOf(survey, other).includes(site.line),
  );
  const feet = near.flatMap(([other, { points, shares }]) =>
    pairs(points).flatMap(([a, b], i) => {
      const [step, offset] = [stepBetween("lon_lat", a, b), stepBetween("lon_lat", a, point)];
      const length = Math.hypot(...step);
      const part = (offset[0] * step[0] + offset[1] * step[1]) / length ** 2;
      const cosine = (way[0] * step[0] + way[1] * step[1]) / length / Math.hypot(...way);
      const apart = Math.abs(offset[0] * step[1] - offset[1] * step[0]) / length;
      if (!(part >= 0 && part <= 1 && Math.abs(cosine) >= PARALLEL && apart <= WIDEST)) return [];
      const run = (shares[i] + part * (shares[i + 1] - shares[i])) * lengthOf(other);
      const at = clamp(Math.round(other.from + run), other.from, other.to);
      return { track: other.name, at, forward: cosine > 0 === forward, apart };
    }),
  );
  const foot = least(feet, ({ apart }) => apart);
  return foot && siteFacing(survey, foot);
}

function besideByChainage(survey: Survey, site: Site): Site | undefined {
  const { at, forward } = facingAt(site);
  const own = corridorOf(survey, stretchAt(site).track);
  const isSecondOf = (a: Corridor, b: Corridor): boolean =>
    [...b.names].some((name) => a.names.has(name + SECOND));
  const candidates = survey.network.tracks.flatMap((track) => {
    if (at < track.from || at > track.to || mapOf(survey).has(track)) return [];
    const other = corridorOf(survey, track);
    if (other === own || linesOf(survey, track).includes(site.line)) return [];
    const kin = isSecondOf(own, other) || isSecondOf(other, own);
    const shared =
      (Math.min(own.to, other.to) - Math.max(own.from, other.from)) /
      (Math.max(own.to, other.to) - Math.min(own.from, other.from));
    if (!kin && (own.jumps || other.jumps || shared < 0.5)) return [];
    const beside = siteFacing(survey, { track: track.name, at, forward });
    const opposed = areOpposed(survey, site, beside);
    // A branch may share much of its chainage with the main line, but hardly all of it.
    if (!kin && !opposed && shared < 0.99) return [];
    return { beside, rank: 4 * Number(kin) + 2 * Number(opposed) + shared };
  });
  return greatest(candidates, ({ rank }) => rank)?.beside;
}

function areOpposed(survey: Survey, a: Site, b: Site): boolean {
  return senseOf(survey, a.line) * senseOf(survey, b.line) < 0;
}

/** The site abreast on the track beside it, looking the same way. */
export function besideOf(survey: Survey, site: Site): Site | undefined {
  const mapped = mapOf(survey).get(stretchAt(site).track);
  return mapped ? besideOnMap(survey, site, mapped) : besideByChainage(survey, site);
}

/** The same, but only on a double track: where the track beside it is for the other direction. */
export function twinOf(survey: Survey, site: Site): Site | undefined {
  if (senseOf(survey, site.line) === 0) return undefined;
  const beside = besideOf(survey, site);
  return beside && areOpposed(survey, site, beside) ? beside : undefined;
}

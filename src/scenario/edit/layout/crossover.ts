// Joins two parallel tracks by a crossover, or by one of each hand.
import { refusalAt, type KeyPath } from "../../../kernel/faults.js";
import type { Metres } from "../../../kernel/units.js";
import { trackKey } from "../../track-key.js";
import type { Draft } from "./draft.js";
import { besideOf } from "./parallel.js";
import { gradientBeside } from "./profiles.js";
import { signal } from "./signalling.js";
import {
  checkFit,
  facingAt,
  obstacleAt,
  senseOf,
  siteAt,
  turned,
  type Facing,
  type Misfit,
  type Site,
} from "./sites.js";
import { soundSurveyOf, type Spot, type Survey } from "./survey.js";
import { Works } from "./works.js";

export interface NewCrossover {
  /** Its middle, on one of the two tracks. */
  readonly spot: Spot;
  /** The other track, at the same chainage. Without it, that which runs beside the first. */
  readonly other: string | undefined;
  /** As a train meets it that keeps to the direction of its track. */
  readonly kind: "facing" | "trailing" | "both";
  readonly turnout_kmh: number;
}

/** Between the two crossovers of a pair, where their switches are nearest. */
export const BETWEEN: Metres = 80;

/** From switch to switch. A faster turnout has a flatter angle. */
export function crossoverLength(kmh: number): Metres {
  return Math.max(100, 20 * Math.ceil(kmh / 12));
}

/** Lays the track from a switch on one line to a switch on another, `length` further on. */
export function layCrossover(
  works: Works,
  [from, to]: readonly [Facing, Facing],
  length: Metres,
  kmh: number,
  keys: object = {},
): KeyPath {
  const link = works.lay("cross", from, [0, length], { speed_kmh: kmh, ...keys });
  works.switchAt(from, link.near, kmh);
  works.switchAt({ ...to, forward: !to.forward }, link.far, kmh);
  return trackKey(link.id);
}

/** The same between two sites that lie abreast, from `start` ahead of the first. */
export function crossBetween(
  works: Works,
  [from, to]: readonly [Site, Site],
  start: Metres,
  kmh: number,
): KeyPath {
  const length = crossoverLength(kmh);
  const ends = [facingAt(from, start), facingAt(to, start + length)] as const;
  return layCrossover(works, ends, length, kmh, gradientBeside(from, start, start + length));
}

function reachOf({ kind, turnout_kmh }: Omit<NewCrossover, "spot">): Metres {
  const length = crossoverLength(turnout_kmh);
  return kind === "both" ? length + BETWEEN / 2 : length / 2;
}

function otherSite(survey: Survey, site: Site, other: string | undefined): Site | undefined {
  if (other === undefined) return besideOf(survey, site);
  const { at, forward } = facingAt(site);
  const rising = siteAt(survey, { track: other, at }, "other");
  const second = forward ? rising : turned(survey, rising);
  if (second.line === site.line) throw refusalAt(["other"], "is the track of the place itself");
  return second;
}

export function crossoverMisfit(survey: Survey, options: Omit<NewCrossover, "spot">): Misfit {
  const reach = [reachOf(options), reachOf(options)] as const;
  return (site, room) => {
    const other = otherSite(survey, site, options.other);
    if (!other)
      return `no track runs beside "${facingAt(site).track}", so add a second track first`;
    return obstacleAt(survey, site, reach, room) ?? obstacleAt(survey, other, reach, room);
  };
}

export function addCrossover(draft: Draft, options: NewCrossover): KeyPath {
  const survey = soundSurveyOf(draft);
  const rising = siteAt(survey, options.spot);
  checkFit(rising, crossoverMisfit(survey, options));
  const own = senseOf(survey, rising.line) < 0 ? turned(survey, rising) : rising;
  const other = otherSite(survey, own, options.other) ?? own;
  const { kind, turnout_kmh: kmh } = options;
  const works = new Works(draft);
  const start = -reachOf(options);
  const key = crossBetween(works, kind === "trailing" ? [other, own] : [own, other], start, kmh);
  if (kind === "both") crossBetween(works, [other, own], BETWEEN / 2, kmh);
  signal(draft, works);
  return key;
}

// Draws a track from an open end or a place on a track, to another such place or to nowhere.
import { refusalAt, type KeyPath } from "../../../kernel/faults.js";
import type { Metres } from "../../../kernel/units.js";
import { TRACKS } from "../../compile/network.js";
import { trackKey } from "../../track-key.js";
import { checkNewId, type Draft } from "./draft.js";
import { signal } from "./signalling.js";
import { facingAt, siteAt, turned, type Facing, type Site } from "./sites.js";
import { soundSurveyOf, type Spot, type Survey } from "./survey.js";
import { endName } from "./terminus.js";
import { Works } from "./works.js";

export interface DrawnTrack {
  readonly id: string;
  readonly spot: Spot;
  /** Where it ends. Without it, it ends in the open or at a buffer stop. */
  readonly end: Spot | "open" | "buffer";
  /** The direction in which it leaves a switch, where its two places do not tell. */
  readonly towards: "forward" | "backward";
  /** Undefined takes the difference in chainage between its two places, or else 1000 m. */
  readonly length_m: Metres | undefined;
  readonly speed_kmh: number;
  /** It gets markers, detectors and balise groups, as do the switches that it needs. */
  readonly signalled: boolean;
}

/** A place this near to an open end means that end. */
const AT_END: Metres = 10;
const SHORTEST: Metres = 1;
const USUAL_LENGTH: Metres = 1000;

/** The end of its plain line at which a spot lies, looking outwards. */
function boundAt(survey: Survey, spot: Spot, field: string): Site | undefined {
  const site = siteAt(survey, spot, field);
  const near = [site, turned(survey, site)].find(
    ({ line, position }) => line.to - position <= Math.min(AT_END, line.to / 4),
  );
  return near && { line: near.line, position: near.line.to };
}

/** The open end at a spot, looking outwards. */
export function openEndAt(survey: Survey, spot: Spot): Facing | undefined {
  const bound = boundAt(survey, spot, "spot");
  return bound?.line.ahead === "open" ? facingAt(bound) : undefined;
}

/** The open end at a spot, or undefined where a switch can go in. Other places are refused. */
function startAt(survey: Survey, spot: Spot, field: string): Facing | undefined {
  const bound = boundAt(survey, spot, field);
  if (!bound || bound.line.ahead === "open") return bound && facingAt(bound);
  const taken = bound.line.ahead === "buffer" ? "a buffer stop" : "a switch or diamond";
  throw refusalAt([field], `is at ${taken}; choose an open end, or a place within a track`);
}

export function addTrack(draft: Draft, options: DrawnTrack): KeyPath {
  const { id, spot, end, speed_kmh } = options;
  const survey = soundSurveyOf(draft);
  checkNewId(draft, TRACKS, id);
  const target = typeof end === "string" ? undefined : end;
  const [first, last] = [startAt(survey, spot, "spot"), target && startAt(survey, target, "to")];
  const apart = target ? (last ?? target).at - (first ?? spot).at : 0;
  const length = options.length_m ?? (target ? Math.abs(apart) : USUAL_LENGTH);
  if (length < SHORTEST)
    throw refusalAt(["length_m"], "is needed, since the places do not give the track a length");
  if (target?.track === spot.track && Math.abs(apart) < SHORTEST)
    throw refusalAt(["to"], "is the place at which the track starts");
  const rises = last ? !last.forward : apart === 0 ? options.towards === "forward" : apart > 0;
  const start = first ?? { ...spot, forward: rises };
  const works = new Works(draft);
  const track = works.lay(id, start, [0, length], { speed_kmh });
  // An open end is joined first, since a switch on its track may give it another name.
  if (first) works.joint(endName(first), track.near);
  if (last) works.joint(track.far, endName(last));
  if (!first) works.switchAt(start, track.near, speed_kmh);
  if (target && !last) works.switchAt({ ...target, forward: !start.forward }, track.far, speed_kmh);
  if (end === "buffer") works.bufferStop(track.far);
  if (options.signalled) signal(draft, works, { hasLoop: true });
  return trackKey(id);
}

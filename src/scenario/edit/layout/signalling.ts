// Gives new switches, tracks and platforms their markers, detectors and balise groups under Level 2.
import { rounded, type Metres } from "../../../kernel/units.js";
import { detectorsOf } from "../../../infrastructure/borders.js";
import { entryEnd, exitEnd, runsAgainst, type Track } from "../../../infrastructure/network.js";
import { along, markersAlong, type PlainLine } from "../../../infrastructure/plain-lines.js";
import { platformsByTrack } from "../../compile/network.js";
import {
  balises,
  blocks,
  clearances,
  isJustBefore,
  LAYOUT,
  protection,
  type Halt,
  type NewMarker,
} from "../../equip/layout.js";
import { lineSurvey } from "../../equip/line-survey.js";
import { valueAt } from "../../schema/values.js";
import { trackKey } from "../../track-key.js";
import { setAt, type Draft, type Mapping } from "./draft.js";
import { addObject, membersOf, removeObject, singledOut, type ObjectKind } from "./series.js";
import { facingAt, platformsAlong, senseOf } from "./sites.js";
import { surveyOf, type Survey } from "./survey.js";

/** A train that waited at a marker this near beyond a switch would stand on the switch. */
const STANDING_ROOM: Metres = 300;

const LONGEST_THROAT: Metres = 1000;

/** A stop marker this near before a switch protects it well enough. */
export const NEAR_SWITCH: Metres = 500;

/** A marker this near beyond a platform is its exit marker. */
export const NEAR_PLATFORM: Metres = 150;

/** The keys of a marker. A fixed release speed would carry some trains beyond its danger point. */
export function markerKeys(at: Metres, forward: boolean, dangerPoint: Metres): Mapping {
  return {
    at_m: at,
    ...(!forward && { facing: "backward" }),
    danger_point_m: rounded(dangerPoint),
    release_speed_kmh: "computed",
  };
}

export function addMarker(draft: Draft, line: PlainLine, stem: string, marker: NewMarker): void {
  const { track, at, forward } = facingAt({ line, position: marker.position });
  addObject(draft, track, "markers", stem, markerKeys(at, forward, marker.dangerPoint));
}

export function addAlong(
  draft: Draft,
  line: PlainLine,
  position: Metres,
  [kind, stem]: readonly [ObjectKind, string],
  keys: Mapping = {},
): void {
  const { track, at } = facingAt({ line, position });
  addObject(draft, track, kind, stem, { at_m: at, ...keys });
}

/** Removes the balise groups or detectors of a line for which `isWrong` holds. */
export function removeAlong(
  draft: Draft,
  line: PlainLine,
  kind: ObjectKind,
  isWrong: (position: Metres, keys: Mapping) => boolean,
): void {
  const placed = along(line, ({ track }) =>
    membersOf(draft, track.name, kind).map((member) => ({ ...member, track: track.name })),
  );
  for (const { position, thing } of placed)
    if (isWrong(position, thing.keys)) removeObject(draft, thing.track, kind, thing.id);
}

/** Takes a marker away for trains in the line's direction. One that faces both ways keeps the other. */
export function removeMarker(draft: Draft, line: PlainLine, name: string): void {
  const stretch = line.stretches.find(({ track }) => track.markers.some((m) => m.name === name));
  if (!stretch) return;
  const { name: track } = stretch.track;
  const id = name.slice(track.length + 1);
  singledOut(draft, track, "markers", id);
  const facing = trackKey(track, "markers", id, "facing");
  if (valueAt(draft, facing) !== "both") removeObject(draft, track, "markers", id);
  else setAt(draft, facing, stretch.forward ? "backward" : "forward");
}

/** What an edit has laid, by name. */
export interface Laid {
  readonly tracks: ReadonlySet<string>;
  readonly junctions: ReadonlySet<string>;
}

interface Touched {
  readonly line: PlainLine;
  /** Whether a new junction lies at that end. */
  readonly behind: boolean;
  readonly ahead: boolean;
  /** Whether all its tracks are new. */
  readonly isNew: boolean;
}

/** The plain lines that are new or end at a new junction, in both directions. */
function touchedLines({ lines, network }: Survey, laid: Laid): Touched[][] {
  const isNewAt = (end: number): boolean =>
    network.links[end].some(({ junction }) => junction && laid.junctions.has(junction.name));
  return lines
    .map((both) =>
      both.map((line) => ({
        line,
        behind: isNewAt(entryEnd(line.stretches[0])),
        ahead: isNewAt(exitEnd(line.stretches[line.stretches.length - 1])),
        isNew: line.stretches.every(({ track }) => laid.tracks.has(track.name)),
      })),
    )
    .filter(([{ behind, ahead, isNew }]) => behind || ahead || isNew);
}

/** Removes the markers and detectors that a new junction makes wrong. */
function clear(draft: Draft, survey: Survey, { line, behind, ahead }: Touched): void {
  const markers = markersAlong(line);
  const platforms = platformsAlong(survey, line);
  for (const { position, thing } of markers) {
    const reach = position + Math.max(thing.dangerPoint, thing.overlap);
    const isLast = line.ahead === "junction" && thing === markers.at(-1)?.thing;
    const isExit = platforms.some(({ to }) => position >= to && position <= to + NEAR_PLATFORM);
    const fouls = ahead && reach > line.to - LAYOUT.clearance;
    const holds = behind && position < STANDING_ROOM && !isExit && (ahead || !isLast);
    // Between the switches of a loop, one marker at the far end lets the longest train stand clear.
    const shortens = behind && ahead && line.to <= LAYOUT.longestBlock;
    if (fouls || holds || shortens) removeMarker(draft, line, thing.name);
  }
  if (behind) removeAlong(draft, line, "detectors", (position) => position < LAYOUT.clearance);
}

function equipLine(
  draft: Draft,
  survey: Survey,
  both: readonly Touched[],
  detectorsOn: readonly (readonly Metres[])[],
  hasLoop: boolean,
): void {
  const [{ line: there, isNew }] = both;
  const positions = (on: (track: Track) => readonly { at: Metres }[]): Metres[] =>
    along(there, ({ track }) => on(track)).map(({ position }) => position);
  const detectors = positions(({ index }) => detectorsOn[index].map((at) => ({ at })));
  const halts: Halt[] = [];
  const isThroat = !hasLoop && both[0].behind && both[0].ahead && there.to < LONGEST_THROAT;
  const surveys = both.map(({ line }) => ({
    ...lineSurvey(survey.network, line, platformsByTrack(survey), () => true),
    ...(isThroat && { loop: false, guarded: true }),
  }));
  both.forEach(({ line, ahead }, i) => {
    const onThere = (position: Metres): Metres => (i === 0 ? position : there.to - position);
    const add = (stem: string, marker: NewMarker): void => {
      addMarker(draft, line, stem, marker);
      detectors.push(onThere(marker.position + marker.dangerPoint));
      halts.push({ position: onThere(marker.position), forward: i === 0 });
    };
    if (line.stretches.some((stretch) => runsAgainst(stretch, stretch.track.oneWay))) return;
    const has = surveys[i];
    if (isNew && senseOf(survey, line) >= 0)
      for (const marker of blocks(line, has).markers) add("block", marker);
    const near = has.lastStopMarker >= line.to - NEAR_SWITCH;
    const last = protection(line, near ? has : { ...has, lastStopMarker: -Infinity });
    if (last && (ahead || isNew))
      add(has.loop || has.lastPlatformEnd > line.to - NEAR_SWITCH ? "exit" : "home", last);
  });
  const isAtNewJunction = (position: Metres): boolean =>
    isNew ||
    (both[0].behind && position <= LAYOUT.clearance) ||
    (both[0].ahead && position >= there.to - LAYOUT.clearance);
  for (const position of clearances(there, detectors, surveys).filter(isAtNewJunction))
    addAlong(draft, there, position, ["detectors", "clear"]);

  // A group that may lie far from its place spoils the position just where a train must creep up.
  const spoils = (position: Metres): boolean => isJustBefore(position, halts);
  removeAlong(draft, there, "balises", (at, keys) => spoils(at) && keys.accuracy_m === undefined);
  const groups = positions((track) => track.balises).filter((position) => !spoils(position));
  for (const position of balises(there, halts, groups)) {
    const approaches = halts.some(
      (halt) => Math.abs(halt.position - position) <= LAYOUT.approach + 1,
    );
    const accuracy = spoils(position) ? { accuracy_m: 1 } : {};
    if (isNew || approaches) addAlong(draft, there, position, ["balises", "group"], accuracy);
  }
}

/**
 * Equips what was laid, and the lines that it touches. Trains are to wait between two new switches
 * that are near each other only if it `hasLoop`: elsewhere they would block a throat.
 */
export function signal(draft: Draft, laid: Laid, { hasLoop = false } = {}): void {
  const bare = surveyOf(draft);
  for (const touched of touchedLines(bare, laid).flat()) clear(draft, bare, touched);
  const survey = surveyOf(draft);
  const detectorsOn = detectorsOf(survey.network);
  for (const both of touchedLines(survey, laid))
    equipLine(draft, survey, both, detectorsOn, hasLoop);
}

// Makes two tracks one. The railway stays the same, and all that names either track follows.
import { least } from "d3-array";
import { keyName, refusalAt, type KeyPath } from "../../../kernel/faults.js";
import { endOf, isOpenEnd, type Track } from "../../../infrastructure/network.js";
import { valueAt } from "../../schema/values.js";
import { trackKey } from "../../track-key.js";
import {
  append,
  copyOf,
  deleteAt,
  deleteEntry,
  idOf,
  listAt,
  mappingAt,
  numberAt,
  setAt,
  update,
  type Draft,
} from "./draft.js";
import {
  COMPARED,
  EXTENTS,
  FIXED_PLACES,
  keysNaming,
  PLATFORMS,
  replaceNames,
  settingsWithin,
  TRACK_ENDS,
  TRAIN_PLACES,
} from "./references.js";
import { moveSettings } from "./rename.js";
import { isUniform, keysListing, objectSet } from "./split.js";
import { soundSurveyOf, trackAt, type Spot, type Survey } from "./survey.js";
import { likeness, mergedTrack, mergeObstacle } from "./track-merge.js";
import { moved, movedExtent, movedTrack, type Move } from "./track-move.js";
import { JOINTS } from "./works.js";

interface End {
  readonly track: Track;
  readonly side: "from" | "to";
}

/** The ends at which two tracks meet. The track that is `kept` keeps its id and its chainage. */
export interface Meeting {
  readonly kept: End;
  readonly lost: End;
  /** Whether a joint is there already. */
  readonly joined: boolean;
}

const SIDES = ["from", "to"] as const;
const STAYS: Move = { sign: 1, offset: 0 };

function nameOf({ track, side }: End): string {
  return `${track.name}.${side}`;
}

function runsOn({ kept, lost }: Pick<Meeting, "kept" | "lost">): boolean {
  return kept.side !== lost.side && kept.track[kept.side] === lost.track[lost.side];
}

/** The joint between two tracks, or else their open ends: where chainage runs on, or near the spots. */
export function meetingOf(survey: Survey, first: Spot, second: Spot): Meeting {
  const [a, b] = [trackAt(survey, first, "first"), trackAt(survey, second, "second")];
  if (a === b) throw refusalAt(["second"], "is on the same track as the first place");
  const { network } = survey;
  const meetings = SIDES.flatMap((side) =>
    SIDES.flatMap((other) => {
      const ends = [endOf(a, side), endOf(b, other)];
      const joined = network.links[ends[0]].some((link) => !link.junction && link.into === ends[1]);
      if (!joined && !ends.every((end) => isOpenEnd(network, end))) return [];
      return { kept: { track: a, side }, lost: { track: b, side: other }, joined };
    }),
  );
  const apart = ({ kept, lost }: Meeting): number =>
    Math.abs(a[kept.side] - first.at) + Math.abs(b[lost.side] - second.at);
  const joints = meetings.filter(({ joined }) => joined);
  const best = least(joints.length > 0 ? joints : meetings, (each) =>
    runsOn(each) && !each.joined ? -1 : apart(each),
  );
  if (!best)
    throw refusalAt(
      ["second"],
      `"${a.name}" and "${b.name}" have no plain joint between them, and not each an open end`,
    );
  const swaps = runsOn(best) && best.kept.side === "from";
  return swaps ? { ...best, kept: best.lost, lost: best.kept } : best;
}

function moveOf({ kept, lost }: Meeting): Move {
  const sign = kept.side === lost.side ? -1 : 1;
  return { sign, offset: kept.track[kept.side] - sign * lost.track[lost.side] };
}

/** The keys of the two tracks in the chainage of the one that is kept, the lower first. */
function partsOf(data: unknown, meeting: Meeting): Parameters<typeof mergedTrack>[0] {
  const [kept, lost] = [meeting.kept, meeting.lost].map(({ track }) =>
    copyOf(mappingAt(data, trackKey(track.name))),
  );
  const other = movedTrack(lost, moveOf(meeting));
  return meeting.kept.side === "to" ? [kept, other] : [other, kept];
}

function isListed(data: unknown, thing: KeyPath, { name }: Track): boolean {
  return listAt(data, [...thing, "tracks"]).some((each) => idOf(each) === name);
}

/** Why the tracks cannot be one, as a clause. Undefined if they can. */
export function joinObstacle(data: unknown, meeting: Meeting): string | undefined {
  const tracks = [meeting.kept.track, meeting.lost.track];
  for (const [own, other] of [tracks, tracks.toReversed()]) {
    // A part of a track can be named only where that is the one track in the list.
    const partial = keysListing(data, [...EXTENTS, ...COMPARED], own.name).find(
      (thing) =>
        !isListed(data, thing, other) &&
        (listAt(data, [...thing, "tracks"]).length > 1 ||
          (thing.length === 2 && thing[0] === "compare")),
    );
    if (partial) return `${keyName(partial)} has only "${own.name}"`;
    const stuck = settingsWithin(data, trackKey(own.name)).find((setting) => {
      const object = objectSet(setting);
      if (moveOf(meeting).sign < 0) return true;
      if (object)
        return (
          valueAt(data, trackKey(own.name, ...object, "every_m")) !== undefined ||
          valueAt(data, trackKey(own.name, ...object)) === undefined ||
          valueAt(data, trackKey(other.name, ...object)) !== undefined
        );
      const twin = [
        ...setting.key.slice(0, -1),
        trackKey(other.name, ...setting.target.slice(3)).join("."),
      ];
      return !isUniform(data, setting) || valueAt(data, twin) !== valueAt(data, setting.key);
    });
    if (stuck) return `${keyName(stuck.key)} could not follow`;
  }
  return mergeObstacle(partsOf(data, meeting));
}

function movePlaces(draft: Draft, track: Track, move: Move, into: string): void {
  for (const place of keysNaming(draft, [...TRAIN_PLACES, ...FIXED_PLACES], "track", track.name)) {
    const key = [...place, "at_m"];
    // A place without a chainage is the middle of its track.
    if (valueAt(draft, key) === undefined) setAt(draft, key, (track.from + track.to) / 2);
    for (const each of [key, ...settingsWithin(draft, key).map((setting) => setting.key)]) {
      const at = numberAt(draft, each);
      if (at !== undefined) update(draft, each, moved(move, at));
    }
    if (into !== track.name) setAt(draft, [...place, "track"], into);
  }
}

/** Lets a platform or an extent on one track keep its place on the joined one. */
function moveExtent(draft: Draft, thing: KeyPath, track: Track, move: Move): void {
  const from = numberAt(draft, [...thing, "from_m"]) ?? track.from;
  const to = numberAt(draft, [...thing, "to_m"]) ?? track.to;
  for (const [key, at] of Object.entries(movedExtent(move, { from, to })))
    update(draft, [...thing, key], at);
}

/** Two things that differ only in that one ends where the other starts become one again. */
function fuseExtents(draft: Draft, track: string, border: number): void {
  const things = keysListing(draft, EXTENTS, track).filter((thing) => thing[0] !== "compare");
  const kindOf = (thing: KeyPath): string =>
    thing.slice(0, -1).join() + likeness(mappingAt(draft, thing), "from_m", "to_m");
  for (const low of things.filter((thing) => numberAt(draft, [...thing, "to_m"]) === border)) {
    const high = things.find(
      (thing) => numberAt(draft, [...thing, "from_m"]) === border && kindOf(thing) === kindOf(low),
    );
    const drawn = ["from", "duration_s"].some((key) =>
      valueAt(draft, [...low, key, "distribution"]),
    );
    if (!high || drawn || [low, high].some((each) => settingsWithin(draft, each).length > 0))
      continue;
    setAt(draft, [...low, "to_m"], valueAt(draft, [...high, "to_m"]));
    deleteAt(draft, high);
  }
}

function moveExtents(draft: Draft, meeting: Meeting): void {
  const [kept, lost] = [meeting.kept.track, meeting.lost.track];
  for (const thing of keysListing(draft, EXTENTS, kept.name))
    if (!isListed(draft, thing, lost)) moveExtent(draft, thing, kept, STAYS);
  for (const thing of keysListing(draft, [...EXTENTS, ...COMPARED], lost.name)) {
    const list = [...thing, "tracks"];
    if (isListed(draft, thing, kept))
      deleteAt(draft, [...list, listAt(draft, list).map(idOf).indexOf(lost.name)]);
    else {
      moveExtent(draft, thing, lost, moveOf(meeting));
      setAt(draft, list, [kept.name]);
    }
  }
  fuseExtents(draft, kept.name, kept[meeting.kept.side]);
}

function merge(draft: Draft, meeting: Meeting): void {
  const [kept, lost] = [meeting.kept.track, meeting.lost.track];
  const move = moveOf(meeting);
  const keys = mergedTrack(partsOf(draft, meeting));
  const joint = listAt(draft, JOINTS).findIndex((ends) =>
    listAt(ends, []).includes(nameOf(meeting.kept)),
  );
  if (joint >= 0) deleteEntry(draft, [...JOINTS, joint]);
  const far = nameOf({ track: lost, side: meeting.lost.side === "to" ? "from" : "to" });
  replaceNames(draft, TRACK_ENDS, (end) => (end === far ? nameOf(meeting.kept) : undefined));
  movePlaces(draft, kept, STAYS, kept.name);
  movePlaces(draft, lost, move, kept.name);
  for (const platform of keysNaming(draft, PLATFORMS, "track", lost.name)) {
    moveExtent(draft, platform, lost, move);
    setAt(draft, [...platform, "track"], kept.name);
  }
  moveExtents(draft, meeting);
  for (const setting of settingsWithin(draft, trackKey(lost.name)))
    if (!objectSet(setting)) deleteAt(draft, setting.key);
  moveSettings(draft, trackKey(lost.name), trackKey(kept.name));
  update(draft, trackKey(kept.name), keys);
  deleteAt(draft, trackKey(lost.name));
}

/** Two tracks with open ends that cannot be one track get a joint. */
export function joinTracks(draft: Draft, first: Spot, second: Spot): KeyPath {
  const meeting = meetingOf(soundSurveyOf(draft), first, second);
  const obstacle = joinObstacle(draft, meeting);
  if (obstacle === undefined) merge(draft, meeting);
  else if (!meeting.joined) append(draft, JOINTS, [meeting.kept, meeting.lost].map(nameOf));
  else {
    const names = `"${first.track}" and "${second.track}"`;
    throw refusalAt(["second"], `${names} have a joint, and cannot be one track: ${obstacle}`);
  }
  return trackKey(meeting.kept.track.name);
}

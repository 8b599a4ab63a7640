// Compiles a scenario's `network`: joins its tracks, derives its sections and finds its platforms.
import { group } from "d3-array";
import { cached } from "../../kernel/cached.js";
import { keyName, type KeyPath } from "../../kernel/faults.js";
import { fromKmh, JUST_BEYOND } from "../../kernel/units.js";
import {
  endOf,
  exitEnd,
  faces,
  lengthOf,
  runTo,
  type Junction,
  type Layout,
  type Link,
  type Platform,
  type SwitchPosition,
  type Track,
  type TrackEnd,
} from "../../infrastructure/network.js";
import { deriveSections, type Network } from "../../infrastructure/sections.js";
import type { Findings } from "../findings.js";
import { compileLevelCrossings } from "./level-crossings.js";
import type { NetworkSpec } from "../schema/network.js";
import { checkOnTrack, checkPlacedCount, compileTrack } from "./tracks.js";

export const TRACKS: KeyPath = ["network", "tracks"];

/** The speed over a turnout in km/h, facing and trailing, by the grade of its locking. */
const LOCKING_GRADES = new Map<number | undefined, [number, number]>([
  [1, [60, 120]],
  [2, [80, 120]],
  [3, [120, 120]],
  [4, [160, 160]],
]);

/** A network with the names by which a timetable refers to it. */
export interface Infrastructure {
  readonly network: Network;
  readonly tracks: ReadonlyMap<string, Track>;
  readonly stations: ReadonlyMap<string, ReadonlyMap<string, Platform>>;
}

function connect(
  spec: NetworkSpec,
  tracks: ReadonlyMap<string, Track>,
  findings: Findings,
): Layout {
  const links = Array.from({ length: 2 * tracks.size }, (): Link[] => []);
  const junctions: Junction[] = [];
  const used = new Map<TrackEnd, KeyPath>();

  const take = (text: string, ...below: KeyPath): TrackEnd | undefined => {
    const path = ["network", ...below];
    const match = /^(.*)\.(from|to)$/s.exec(text);
    if (!match) {
      findings.error(path, `"${text}" is no track end; write TRACK.from or TRACK.to`);
      return undefined;
    }
    const track = findings.find(tracks, match[1], "track", TRACKS, path);
    if (!track) return undefined;
    const end = endOf(track, match[2] === "to" ? "to" : "from");
    const other = used.get(end);
    if (other) {
      findings.error(path, `${text} is already taken by ${keyName(other)}`);
      return undefined;
    }
    used.set(end, path);
    return end;
  };
  const join = (
    a?: TrackEnd,
    b?: TrackEnd,
    junction?: Junction,
    position: SwitchPosition = "normal",
    kmh = Infinity,
    [facing, trailing] = [Infinity, Infinity],
  ): void => {
    if (a === undefined || b === undefined) return;
    links[a].push({ into: b, junction, position, speed: fromKmh(Math.min(kmh, facing)) });
    links[b].push({ into: a, junction, position, speed: fromKmh(Math.min(kmh, trailing)) });
  };
  const junctionOf = (
    name: string,
    kind: Junction["kind"],
    ends: (TrackEnd | undefined)[],
  ): Junction => {
    junctions.push({
      index: junctions.length,
      name,
      kind,
      ends: ends.filter((end) => end !== undefined),
    });
    return junctions[junctions.length - 1];
  };

  for (const [name, turnout] of spec.switches) {
    const ends = (["toe", "normal", "reverse"] as const).map((leg) =>
      take(turnout[leg], "switches", name, leg),
    );
    const junction = junctionOf(name, "switch", ends);
    const locked = LOCKING_GRADES.get(turnout.locking_grade);
    join(ends[0], ends[1], junction, "normal", turnout.normal_speed_kmh, locked);
    join(ends[0], ends[2], junction, "reverse", turnout.reverse_speed_kmh, locked);
  }
  for (const [name, diamond] of spec.diamonds) {
    const ends = (["first", "second"] as const).flatMap((way) =>
      diamond[way].map((text, i) => take(text, "diamonds", name, way, i)),
    );
    const junction = junctionOf(name, "diamond", ends);
    join(ends[0], ends[1], junction);
    join(ends[2], ends[3], junction);
  }
  spec.joints.forEach(([a, b], i) => {
    join(take(a, "joints", i, 0), take(b, "joints", i, 1));
  });
  const bufferStops = spec.buffer_stops.flatMap((text, i) => take(text, "buffer_stops", i) ?? []);
  const rails = { tracks: [...tracks.values()], links };
  return {
    ...rails,
    junctions,
    bufferStops: new Set(bufferStops),
    turnoutPenalty: spec.turnout_penalty_m,
    levelCrossings: compileLevelCrossings(spec, rails, findings),
  };
}

function platformsOf(
  spec: NetworkSpec,
  tracks: ReadonlyMap<string, Track>,
  findings: Findings,
): Infrastructure["stations"] {
  const stations = new Map<string, Map<string, Platform>>();
  for (const [station, { platforms }] of spec.stations) {
    const compiled = new Map<string, Platform>();
    stations.set(station, compiled);
    for (const [name, { track: trackName, from_m: from, to_m: to }] of platforms) {
      const path = ["network", "stations", station, "platforms", name];
      const track = findings.find(tracks, trackName, "track", TRACKS, [...path, "track"]);
      if (to <= from) findings.error([...path, "to_m"], `must exceed from_m (${from})`);
      if (!track) continue;
      checkOnTrack(track, from, [...path, "from_m"], findings);
      checkOnTrack(track, to, [...path, "to_m"], findings);
      compiled.set(name, { station, name, track, from, to });
    }
  }
  return stations;
}

/**
 * A marker whose danger point lies beyond a junction cannot protect it, since a movement authority to
 * that marker already needs the junction locked.
 */
function warnOfDangerPoints(layout: Layout, findings: Findings): void {
  for (const track of layout.tracks) {
    for (const heading of [true, false].map((forward) => ({ track, forward }))) {
      const junction = layout.links[exitEnd(heading)].at(0)?.junction;
      for (const marker of junction ? track.markers : []) {
        if (
          !faces(marker, heading) ||
          runTo(heading, marker.at) + marker.dangerPoint <= lengthOf(track) + JUST_BEYOND
        )
          continue;
        findings.warn(
          [...TRACKS, track.name, "markers"],
          `the danger point of ${marker.name} lies beyond ${junction?.kind} ${junction?.name}, so a train that waits there holds it`,
        );
      }
    }
  }
}

export function compileNetwork(spec: NetworkSpec, findings: Findings): Infrastructure {
  checkPlacedCount(spec.tracks, findings);
  const tracks = new Map<string, Track>();
  for (const [name, trackSpec] of spec.tracks) {
    const track = compileTrack(name, trackSpec, tracks.size, findings);
    if (track) tracks.set(name, track);
  }
  if (spec.tracks.size === 0 && !findings.faulty("network"))
    findings.error(TRACKS, "a network needs a track");
  const layout = connect(spec, tracks, findings);
  warnOfDangerPoints(layout, findings);
  return { network: deriveSections(layout), tracks, stations: platformsOf(spec, tracks, findings) };
}

const platformsOn = new WeakMap<Infrastructure, ReadonlyMap<Track, readonly Platform[]>>();

export function platformsByTrack(
  infrastructure: Infrastructure,
): ReadonlyMap<Track, readonly Platform[]> {
  return cached(platformsOn, infrastructure, () =>
    group(
      [...infrastructure.stations.values()].flatMap((station) => [...station.values()]),
      ({ track }) => track,
    ),
  );
}

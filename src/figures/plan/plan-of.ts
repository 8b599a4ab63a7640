// Makes the track plan of a network.
import { group, range } from "d3-array";
import { JUST_BEYOND, rounded, type Metres } from "../../kernel/units.js";
import { detectorsOf } from "../../infrastructure/borders.js";
import {
  endOf,
  lengthOf,
  type Layout,
  type Track,
  type TrackEnd,
} from "../../infrastructure/network.js";
import type { Network, Section } from "../../infrastructure/sections.js";
import { platformsByTrack, type Infrastructure } from "../../scenario/compile/network.js";
import { expand } from "../../scenario/compile/tracks.js";
import type { NetworkSpec } from "../../scenario/schema/network.js";
import { mapsOf, type Ground } from "./layout/ground.js";
import { schematicOf, type Schematic } from "./layout/schematic.js";
import type { Plan, PlanEnd, PlanJunction, PlanTrack } from "./plan.js";
import { SHADES } from "./symbols.js";

/** Of a line that leaves those that are asked for, this much is drawn. */
const REACH: Metres = 2000;

/** These tracks, and those that begin within reach of them. */
export function tracksAround(layout: Layout, tracks: Iterable<Track>): Set<Track> {
  const away = new Map([...tracks].map((track) => [track, 0]));
  for (const [track, beyond] of away) {
    if (beyond > REACH) continue;
    for (const end of [endOf(track, "from"), endOf(track, "to")]) {
      const link = layout.links[end].at(0);
      for (const other of link?.junction?.ends ?? (link ? [link.into] : [])) {
        const next = layout.tracks[other >> 1];
        if (!away.has(next)) away.set(next, beyond + lengthOf(next));
      }
    }
  }
  return new Set(layout.tracks.filter((track) => away.has(track)));
}

export function groundOf(
  spec: NetworkSpec,
  infrastructure: Infrastructure,
  tracks: ReadonlySet<Track> = new Set(infrastructure.network.tracks),
): Ground {
  const specs = [...tracks].flatMap((track) => {
    const own = spec.tracks.get(track.name);
    return own ? [[track, own] as const] : [];
  });
  return {
    layout: infrastructure.network,
    tracks,
    platforms: platformsByTrack(infrastructure),
    maps: mapsOf(specs),
    wished: ({ name }) => spec.tracks.get(name)?.plan,
  };
}

function shadesOf(
  { pieces, links, tracks }: Network,
  drawn: Iterable<Track>,
): Map<Section, number> {
  const sectionAt = (end: TrackEnd): Section | undefined =>
    pieces[tracks[end >> 1].index].at(end % 2 ? -1 : 0)?.section;
  const touches = [...drawn].flatMap((track) =>
    pieces[track.index].map(({ section }, i, all) => {
      const beyond = (side: "from" | "to"): (Section | undefined)[] =>
        links[endOf(track, side)].map(({ into }) => sectionAt(into));
      const before = i > 0 ? [all[i - 1].section] : beyond("from");
      const after = i < all.length - 1 ? [all[i + 1].section] : beyond("to");
      return { section, others: [...before, ...after] };
    }),
  );
  const shades = new Map<Section, number>();
  for (const [section, own] of group(touches, (each) => each.section)) {
    const taken = own.flatMap(({ others }) => others.map((other) => other && shades.get(other)));
    shades.set(section, range(SHADES.length).find((shade) => !taken.includes(shade)) ?? 0);
  }
  return shades;
}

function endAt(layout: Layout, { isJoined }: Schematic, end: TrackEnd): PlanEnd {
  const links = layout.links[end];
  if (links.length === 0) return layout.bufferStops.has(end) ? "buffer" : "open";
  const cut = links.find(({ into }) => !isJoined(end, into));
  return cut ? { onto: layout.tracks[cut.into >> 1].name } : "joined";
}

function junctionsOf({ layout, tracks }: Ground): PlanJunction[] {
  return layout.junctions.flatMap(({ name, kind, ends }) => {
    const end = ends.find((each) => tracks.has(layout.tracks[each >> 1]));
    if (end === undefined) return [];
    const track = layout.tracks[end >> 1];
    const at = end % 2 ? track.to : track.from;
    return { id: name, kind: kind === "switch" ? "switches" : "diamonds", track: track.name, at };
  });
}

/** The plan of the whole network, or `only` of some of its tracks. */
export function planOf(
  spec: NetworkSpec,
  infrastructure: Infrastructure,
  only?: ReadonlySet<Track>,
): Plan {
  const { network } = infrastructure;
  const ground = groundOf(spec, infrastructure, only);
  const schematic = schematicOf(ground);
  const borders = detectorsOf(network);
  const shades = shadesOf(network, schematic.courses.keys());
  const indices = new Map([...shades.keys()].map((section, i) => [section, i]));
  const crossings = group(
    network.levelCrossings.flatMap(({ id, sites }) => sites.map((site) => ({ id, ...site }))),
    ({ track }) => track,
  );
  const tracks = [...schematic.courses].map(([track, course]): PlanTrack => {
    const { name, from, to } = track;
    const idOf = (thing: { name: string }): string => thing.name.slice(name.length + 1);
    const detectors = [...(spec.tracks.get(name)?.detectors ?? [])]
      .flatMap(([id, placement]) => expand(id, placement, from, to))
      .map(([id, at]) => ({ id, at }));
    const given = new Set(detectors.map(({ at }) => Math.round(at / JUST_BEYOND)));
    return {
      ...{ name, from, to, ...course, detectors },
      map: ground.maps.get(track),
      ends: [
        endAt(network, schematic, endOf(track, "from")),
        endAt(network, schematic, endOf(track, "to")),
      ],
      direction: track.oneWay ?? track.preferred,
      markers: track.markers.map((marker) => {
        const { at, kind, forward, backward } = marker;
        return { id: idOf(marker), at, kind, forward, backward };
      }),
      balises: track.balises.map((balise) => ({ id: idOf(balise), at: balise.at })),
      brought: borders[track.index]
        .filter((at) => !given.has(Math.round(at / JUST_BEYOND)))
        .map((at) => rounded(at)),
      crossings: (crossings.get(track) ?? []).map(({ id, at }) => ({ id, at })),
      platforms: (ground.platforms.get(track) ?? []).map(({ station, name, from, to }) => ({
        ...{ station, id: name, from, to },
      })),
      pieces: network.pieces[track.index].map(({ from, to, section }) => [
        rounded(from),
        rounded(to),
        indices.get(section) ?? 0,
      ]),
    };
  });
  return {
    tracks,
    junctions: junctionsOf(ground),
    sections: [...shades].map(([{ name }, shade]) => [name, shade]),
    byChainage: schematic.byChainage,
  };
}

// Splits blocks into even parts, with markers only where they may stand.
import { refusal } from "../../kernel/faults.js";
import { JUST_BEYOND, type Metres } from "../../kernel/units.js";
import {
  legsOf,
  placeAt,
  placeName,
  positionOn,
  type Path,
  type Placed,
} from "../../infrastructure/path.js";
import {
  entryEnd,
  type Heading,
  type Layout,
  type Marker,
  type Track,
} from "../../infrastructure/network.js";
import { markersAlong } from "../../infrastructure/plain-lines.js";
import { extraMarkerAt, type ExtraMarker, type Place } from "./extra-markers.js";
import { LARGEST_COUNT } from "../schema/values.js";

/** Chainages between which no marker may face a heading. */
export interface ClearZone extends Heading {
  readonly from: Metres;
  readonly to: Metres;
}

export interface Splitting {
  readonly layout: Layout;
  /** The tracks that may get markers. Undefined means all. */
  readonly tracks: ReadonlySet<Track> | undefined;
  readonly baliseBefore: Metres | undefined;
  /** Whether a place lies where location markers mean nothing, so that a block needs a signal. */
  readonly needsSignal: (place: Place) => boolean;
  /** Neither a marker nor its danger point comes this near to a junction. */
  readonly switchArea: Metres;
  readonly clear: ReadonlyMap<Track, readonly ClearZone[]>;
}

export interface Split {
  readonly markers: ExtraMarker[];
  /** The lengths of the blocks that stay too long, because a marker may stand nowhere in them. */
  readonly longer: Metres[];
}

/** A range of positions along a path. */
type Span = [from: Metres, to: Metres];

/** Chainages are rounded to a millimetre, which must not make a block too long. */
const ROUNDING: Metres = 5 * JUST_BEYOND;

/** A marker stands this far outside a place that it must keep clear of. */
const MARGIN: Metres = 1;

/**
 * A marker that is moved off a barred place leaves no block shorter than this share of the longest,
 * or than the length below.
 */
const LEAST_SHARE = 0.25;
const LEAST_BLOCK: Metres = 100;

/**
 * The longer danger-point distance of the two markers around a place. It bounds that of an extra
 * marker, which copies one of them.
 */
function dangerPointNear(existing: readonly Placed<Marker>[], position: Metres): Metres {
  const next = existing.findIndex((marker) => marker.position >= position);
  const around = next < 0 ? existing.slice(-1) : existing.slice(Math.max(next - 1, 0), next + 1);
  return Math.max(0, ...around.map(({ thing }) => thing.dangerPoint));
}

/** The spans of a path in which no marker may stand, in rising order and without overlaps. */
function barredOn(
  path: Path,
  existing: readonly Placed<Marker>[],
  { layout, switchArea, clear }: Splitting,
): Span[] {
  const spans = path.stretches.flatMap((stretch): Span[] => {
    const { track, forward, start } = stretch;
    const zones = (clear.get(track) ?? [])
      .filter((zone) => zone.forward === forward)
      .map(({ from, to }): Span => {
        const [a, b] = [positionOn(stretch, from), positionOn(stretch, to)];
        return a < b ? [a, b] : [b, a];
      });
    if (!layout.links[entryEnd(stretch)].some(({ junction }) => junction)) return zones;
    const before = switchArea + dangerPointNear(existing, start - switchArea);
    return [...zones, [start - before, start + switchArea]];
  });
  const merged: Span[] = [];
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && from - MARGIN <= last[1]) last[1] = Math.max(last[1], to + MARGIN);
    else merged.push([from - MARGIN, to + MARGIN]);
  }
  return merged;
}

/**
 * The places that cut a block into even parts. Where one would lie in a barred span, it moves to the
 * span's edge and the rest is split anew.
 */
function placesBetween(
  from: Metres,
  to: Metres,
  longest: Metres,
  barred: readonly Span[],
): Metres[] {
  const parts = Math.ceil((to - from - ROUNDING) / longest);
  const even = Array.from({ length: parts - 1 }, (_, i) => from + ((to - from) * (i + 1)) / parts);
  const near = barred.filter((span) => span[1] > from && span[0] < to);
  const least = Math.min(LEAST_SHARE * longest, LEAST_BLOCK);
  const allowed: Metres[] = [];
  for (const place of even) {
    const span = near.find(([start, end]) => start < place && place < end);
    const edge = span
      ?.filter((one) => one >= from + least && one <= to - least)
      .sort((a, b) => Math.abs(a - place) - Math.abs(b - place))
      .at(0);
    if (edge !== undefined)
      return [
        ...placesBetween(from, edge, longest, near),
        edge,
        ...placesBetween(edge, to, longest, near),
      ];
    if (!span) allowed.push(place);
  }
  return allowed;
}

/**
 * The markers that split every block on these paths into parts of `longest` at most. Where paths
 * share track, the longer is split first and the others add only what they still lack.
 */
export function evenBlocks(lines: readonly Path[], longest: Metres, rules: Splitting): Split {
  const { tracks, baliseBefore, needsSignal } = rules;
  const added = new Map<Track, ExtraMarker[]>();
  const longer = new Map<string, Metres>();
  let count = 0;
  for (const path of lines.flatMap(legsOf).toSorted((a, b) => b.to - b.from - (a.to - a.from))) {
    const existing = markersAlong(path).filter(
      ({ position, thing }) => thing.kind === "stop" || !needsSignal(placeAt(path, position)),
    );
    const barred = barredOn(path, existing, rules);
    const end = path.ending === "marker" ? path.markers[path.markers.length - 1].position : path.to;
    const borders = [
      path.stretches[0].start,
      end,
      ...existing.map(({ position }) => position),
      ...path.stretches.flatMap((stretch) =>
        (added.get(stretch.track) ?? [])
          .filter(({ forward }) => forward === stretch.forward)
          .map(({ at }) => positionOn(stretch, at)),
      ),
    ].sort((a, b) => a - b);
    for (let i = 1; i < borders.length && borders[i] <= end; i++) {
      const [from, to] = [borders[i - 1], borders[i]];
      if (to <= Math.max(path.from, 0) || to - from - ROUNDING <= longest) continue;
      if (count + (to - from) / longest - 1 > LARGEST_COUNT)
        throw refusal(null, `blocks of ${longest} m would need more than ${LARGEST_COUNT} markers`);
      const places = placesBetween(from, to, longest, barred);
      count += places.length;
      [...places, to].forEach((place, n) => {
        const length = place - (n > 0 ? places[n - 1] : from);
        const chosen = !tracks || tracks.has(placeAt(path, place).track);
        if (chosen && length - ROUNDING > longest)
          longer.set(`${placeName(path, place - length)} ${placeName(path, place)}`, length);
      });
      for (const place of places) {
        const marker = extraMarkerAt(path, existing, place, baliseBefore);
        if (tracks && !tracks.has(marker.track)) continue;
        const onTrack = added.get(marker.track) ?? [];
        onTrack.push(needsSignal(marker) ? { ...marker, kind: "stop" } : marker);
        added.set(marker.track, onTrack);
      }
    }
  }
  return { markers: [...added.values()].flat(), longer: [...longer.values()] };
}

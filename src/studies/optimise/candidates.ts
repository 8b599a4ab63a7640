// The places where an extra marker may stand.
import { markersAlong } from "../../infrastructure/plain-lines.js";
import { refusal } from "../../kernel/faults.js";
import { countUpTo } from "../../kernel/steps.js";
import { JUST_BEYOND, type Metres } from "../../kernel/units.js";
import { legsOf, legStart, positionOn, type Path } from "../../infrastructure/path.js";
import type { Track, Zone } from "../../infrastructure/network.js";
import { extraMarkerAt, type ExtraMarker } from "../../scenario/edit/extra-markers.js";

export interface PlacingRules {
  readonly grid: Metres;
  readonly leastBlock: Metres;
  readonly switchArea: Metres;
  /** The tracks that may get markers. Undefined stands for all. */
  readonly tracks: ReadonlySet<Track> | undefined;
  readonly forbidden: readonly Zone[];
}

export interface PlacedCandidate {
  readonly marker: ExtraMarker;
  readonly position: Metres;
}

const MOST_CANDIDATES = 200_000;

function endOf(path: Path): Metres {
  return path.ending === "marker" ? path.markers[path.markers.length - 1].position : path.to;
}

function anyBetween(sorted: readonly Metres[], from: Metres, to: Metres): boolean {
  return countUpTo(sorted, to - JUST_BEYOND) > countUpTo(sorted, from + JUST_BEYOND);
}

/** Those of `markers` that a train on this path passes, in the order in which it does. */
export function along(path: Path, markers: Iterable<ExtraMarker>): PlacedCandidate[] {
  const all = [...markers];
  return legsOf(path).flatMap((leg, i) => {
    const [start, end] = [legStart(path, i), endOf(leg)];
    return all
      .flatMap((marker) =>
        leg.stretches
          .filter(
            ({ track, forward }) =>
              track.index === marker.track.index && forward === marker.forward,
          )
          .map((stretch) => ({ marker, position: positionOn(stretch, marker.at) })),
      )
      .filter(({ position }) => position >= start && position < end)
      .sort((a, b) => a.position - b.position);
  });
}

/** Every multiple of the grid on these paths that the rules allow for all of them. */
export function candidatesOn(lines: readonly Path[], rules: PlacingRules): ExtraMarker[] {
  const { grid, leastBlock, switchArea, tracks, forbidden } = rules;
  const found = new Map<string, ExtraMarker | undefined>();
  const legs = lines.flatMap((whole) =>
    legsOf(whole).map((path, i) => ({ path, start: legStart(whole, i) })),
  );
  for (const { path, start: first } of legs) {
    const existing = markersAlong(path);
    const borders = existing.map(({ position }) => position);
    const junctions = path.stretches.flatMap(({ link, start }) => (link?.junction ? [start] : []));
    const end = endOf(path);
    for (const stretch of path.stretches) {
      const { track, forward } = stretch;
      if (tracks && !tracks.has(track)) continue;
      if (found.size + (track.to - track.from) / grid > MOST_CANDIDATES)
        throw refusal(
          null,
          `a grid of ${grid} m has more than ${MOST_CANDIDATES} places; choose a wider one, or some tracks`,
        );
      for (let n = Math.ceil(track.from / grid); n * grid <= track.to; n++) {
        const position = positionOn(stretch, n * grid);
        // A place on a joint belongs to the track before it.
        if (position < first || position >= end || position < stretch.start + JUST_BEYOND) continue;
        const key = `${track.index}/${String(forward)}/${n}`;
        const marker = found.has(key)
          ? found.get(key)
          : extraMarkerAt(path, existing, position, undefined);
        const allowed =
          marker !== undefined &&
          end - position >= leastBlock &&
          !anyBetween(borders, position - leastBlock, position + leastBlock) &&
          !anyBetween(
            junctions,
            position - switchArea,
            position + marker.dangerPoint + switchArea,
          ) &&
          !forbidden.some(
            (zone) => zone.track === track && zone.from <= marker.at && marker.at <= zone.to,
          );
        found.set(key, allowed ? marker : undefined);
      }
    }
  }
  return [...found.values()].filter((marker) => marker !== undefined);
}

/** The candidates that are at least the least block length away from each of `placed`. */
export function clearOf(
  candidates: readonly ExtraMarker[],
  placed: readonly ExtraMarker[],
  lines: readonly Path[],
  leastBlock: Metres,
): ExtraMarker[] {
  const barred = new Set(placed);
  for (const path of placed.length > 0 ? lines : []) {
    const borders = along(path, placed).map(({ position }) => position);
    for (const { marker, position } of along(path, candidates))
      if (anyBetween(borders, position - leastBlock, position + leastBlock)) barred.add(marker);
  }
  return candidates.filter((marker) => !barred.has(marker));
}

/** Up to `count` more markers, each as far as can be from all others. */
export function spread(
  candidates: readonly ExtraMarker[],
  placed: readonly ExtraMarker[],
  lines: readonly Path[],
  leastBlock: Metres,
  count: number,
): ExtraMarker[] {
  const room = new Map(candidates.map((marker) => [marker, Infinity]));
  const rows = lines.map((path) => ({ path, places: along(path, candidates) }));
  const crowd = (places: readonly PlacedCandidate[], border: Metres): void => {
    for (const { marker, position } of places)
      room.set(marker, Math.min(room.get(marker) ?? 0, Math.abs(position - border)));
  };
  for (const { path, places } of count > 0 ? rows : []) {
    for (const { position } of [...markersAlong(path), ...along(path, placed)])
      crowd(places, position);
    for (const [i, leg] of legsOf(path).entries())
      for (const border of [legStart(path, i), endOf(leg)]) crowd(places, border);
  }
  const added: ExtraMarker[] = [];
  while (added.length < count && room.size > 0) {
    const [marker, distance] = [...room].reduce((a, b) => (b[1] > a[1] ? b : a));
    if (distance < Math.max(leastBlock - JUST_BEYOND, JUST_BEYOND)) break;
    added.push(marker);
    for (const { path, places } of rows)
      for (const { position } of along(path, [marker])) crowd(places, position);
  }
  return added;
}

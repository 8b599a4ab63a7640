// The places where an extra marker may stand.
import { refusal } from "../../core/faults.js";
import { countUpTo } from "../../core/steps.js";
import { JUST_BEYOND, type Metres } from "../../core/units.js";
import { legsOf, legStart, positionOn, type Line } from "../../railway/line.js";
import type { Track } from "../../railway/network.js";
import { extraMarkerAt, markersAlong, type ExtraMarker } from "../../scenario/extra-markers.js";

export interface Zone {
  readonly track: Track;
  readonly from: Metres;
  readonly to: Metres;
}

export interface PlacingRules {
  readonly grid: Metres;
  readonly leastBlock: Metres;
  readonly switchArea: Metres;
  /** Undefined for all. */
  readonly tracks: ReadonlySet<Track> | undefined;
  readonly forbidden: readonly Zone[];
}

export interface PlacedCandidate {
  readonly marker: ExtraMarker;
  readonly position: Metres;
}

const MOST_CANDIDATES = 200_000;

function endOf(line: Line): Metres {
  return line.ending === "marker" ? line.markers[line.markers.length - 1].position : line.to;
}

function anyBetween(sorted: readonly Metres[], from: Metres, to: Metres): boolean {
  return countUpTo(sorted, to - JUST_BEYOND) > countUpTo(sorted, from + JUST_BEYOND);
}

/** Those of `markers` that a train on this line passes, in its order. */
export function along(line: Line, markers: Iterable<ExtraMarker>): PlacedCandidate[] {
  const all = [...markers];
  return legsOf(line).flatMap((leg, i) => {
    const [start, end] = [legStart(line, i), endOf(leg)];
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

/** Every multiple of the grid on these lines that the rules allow for all of them. */
export function candidatesOn(lines: readonly Line[], rules: PlacingRules): ExtraMarker[] {
  const { grid, leastBlock, switchArea, tracks, forbidden } = rules;
  const found = new Map<string, ExtraMarker | undefined>();
  const legs = lines.flatMap((whole) =>
    legsOf(whole).map((line, i) => ({ line, start: legStart(whole, i) })),
  );
  for (const { line, start: first } of legs) {
    const existing = markersAlong(line);
    const borders = existing.map(({ position }) => position);
    const junctions = line.stretches.flatMap(({ link, start }) => (link?.junction ? [start] : []));
    const end = endOf(line);
    for (const stretch of line.stretches) {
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
          : extraMarkerAt(line, existing, position, undefined);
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

/** Those of `candidates` that leave a least block to each of `placed`. */
export function clearOf(
  candidates: readonly ExtraMarker[],
  placed: readonly ExtraMarker[],
  lines: readonly Line[],
  leastBlock: Metres,
): ExtraMarker[] {
  const barred = new Set(placed);
  for (const line of placed.length > 0 ? lines : []) {
    const borders = along(line, placed).map(({ position }) => position);
    for (const { marker, position } of along(line, candidates))
      if (anyBetween(borders, position - leastBlock, position + leastBlock)) barred.add(marker);
  }
  return candidates.filter((marker) => !barred.has(marker));
}

/** Up to `count` more markers, each as far as can be from all others. */
export function spread(
  candidates: readonly ExtraMarker[],
  placed: readonly ExtraMarker[],
  lines: readonly Line[],
  leastBlock: Metres,
  count: number,
): ExtraMarker[] {
  const room = new Map(candidates.map((marker) => [marker, Infinity]));
  const rows = lines.map((line) => ({ line, places: along(line, candidates) }));
  const crowd = (places: readonly PlacedCandidate[], border: Metres): void => {
    for (const { marker, position } of places)
      room.set(marker, Math.min(room.get(marker) ?? 0, Math.abs(position - border)));
  };
  for (const { line, places } of count > 0 ? rows : []) {
    for (const { position } of [...markersAlong(line), ...along(line, placed)])
      crowd(places, position);
    for (const [i, leg] of legsOf(line).entries())
      for (const border of [legStart(line, i), endOf(leg)]) crowd(places, border);
  }
  const added: ExtraMarker[] = [];
  while (added.length < count && room.size > 0) {
    const [marker, distance] = [...room].reduce((a, b) => (b[1] > a[1] ? b : a));
    if (distance < Math.max(leastBlock - JUST_BEYOND, JUST_BEYOND)) break;
    added.push(marker);
    for (const { line, places } of rows)
      for (const { position } of along(line, [marker])) crowd(places, position);
  }
  return added;
}

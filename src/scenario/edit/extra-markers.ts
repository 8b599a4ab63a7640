// Adds markers, and the balise groups that come with them, to the document of a scenario.
import { cached } from "../../kernel/cached.js";
import { stepAt } from "../../kernel/steps.js";
import { clamp, rounded, SAME_PLACE, type Metres } from "../../kernel/units.js";
import type { Path, Placed } from "../../infrastructure/path.js";
import { chainageAfter, type Marker, type Track } from "../../infrastructure/network.js";
import type { Scenario } from "../scenario.js";
import { edit, trackOf, type Edited } from "./document.js";
import { changeSeparation } from "./separation.js";

/** How the track behind extra markers is proved free. */
export type Detection = "detectors" | "reports";

export interface Place {
  readonly track: Track;
  readonly at: Metres;
}

/** A marker to add. */
export interface ExtraMarker extends Place {
  readonly kind: Marker["kind"];
  readonly forward: boolean;
  readonly dangerPoint: Metres;
  /** A balise group that comes with it. */
  readonly balise: Place | undefined;
}

/** The marker for a position on a path. `baliseBefore` asks for a balise group that far before it. */
export function extraMarkerAt(
  path: Path,
  existing: readonly Placed<Marker>[],
  position: Metres,
  baliseBefore: Metres | undefined,
): ExtraMarker {
  const placeAt = (at: Metres): Place & { forward: boolean } => {
    const stretch = path.stretches[Math.max(stepAt(path, at - SAME_PLACE), 0)];
    const { track, forward } = stretch;
    return {
      track,
      forward,
      at: clamp(rounded(chainageAfter(stretch, at - stretch.start)), track.from, track.to),
    };
  };
  let nearest: Placed<Marker> | undefined;
  for (const marker of existing) {
    if (
      nearest &&
      Math.abs(marker.position - position) >= Math.abs(nearest.position - position) &&
      marker.position > position
    )
      break;
    nearest = marker;
  }
  return {
    ...placeAt(position),
    kind: "location",
    dangerPoint: nearest?.thing.dangerPoint ?? 0,
    balise: baliseBefore === undefined ? undefined : placeAt(position - baliseBefore),
  };
}

/** Names what is added `extra-1`, `extra-2` and so on along each track, avoiding the names it has. */
export function namer(): (track: Track) => string {
  const tracks = new Map<Track, { count: number; readonly taken: Set<string> }>();
  return (track) => {
    const names = cached(tracks, track, () => ({
      count: 0,
      taken: new Set([...track.markers, ...track.balises].map(({ name }) => name)),
    }));
    let id = `extra-${++names.count}`;
    while (names.taken.has(`${track.name}.${id}`)) id += "a";
    return id;
  };
}

/** Adds the markers, and sets in every area the separation that their kind of detection needs. */
export function withMarkers(
  { source }: Pick<Scenario, "source">,
  markers: readonly ExtraMarker[],
  detection: Detection,
): Edited {
  const [markerId, baliseId] = [namer(), namer()];
  return edit(source, (draft) => {
    for (const { track, at, kind, forward, dangerPoint } of markers) {
      (trackOf(draft, track.name).markers ??= {})[markerId(track)] = {
        at_m: at,
        kind,
        ...(!forward && { facing: "backward" }),
        danger_point_m: dangerPoint,
        ...(detection === "reports" && { detector: false }),
      };
    }
    for (const { track, at } of markers.flatMap(({ balise }) => balise ?? []))
      (trackOf(draft, track.name).balises ??= {})[baliseId(track)] = { at_m: at };
    changeSeparation(draft, (present) =>
      detection === "reports" ? "hybrid" : present === "moving" ? "fixed" : present,
    );
  });
}

// Where markers, and positions on other paths, lie on the axis of a base line.
import type { Metres } from "../kernel/units.js";
import type { Path } from "../infrastructure/path.js";
import type { Marker } from "../infrastructure/network.js";
import type { Infrastructure } from "../scenario/compile/network.js";
import { onBase, type BaseLine } from "./base-line.js";

export interface DrawnMarker {
  readonly track: string;
  readonly id: string;
  readonly kind: Marker["kind"];
  readonly added: boolean;
  readonly at: Metres;
  /** Its place on the axis. */
  readonly km: number;
}

/** The markers that face the base line's train. One that the network `before` lacks is `added`. */
export function drawnMarkers(base: BaseLine, before: Infrastructure): DrawnMarker[] {
  const { stretches, markers } = base.path;
  const homes = new Map(
    stretches.flatMap((stretch) => stretch.track.markers.map((marker) => [marker, stretch])),
  );
  const existing = new Set(
    stretches.flatMap(({ track }) =>
      before.tracks.get(track.name)?.markers.map(({ name }) => name),
    ),
  );
  return markers.map(({ position, thing }) => {
    const { name, kind, at } = thing;
    const { track } = homes.get(thing) ?? stretches[0];
    return {
      track: track.name,
      id: name.slice(track.name.length + 1),
      kind,
      added: !existing.has(name),
      at,
      km: base.km(position),
    };
  });
}

/** From a position on another train's path to its place on the axis, if it has one. */
export function kmAlong(base: BaseLine, path: Path): (position: Metres) => number | undefined {
  const spans = base.spansOf(path);
  return (position) => {
    const span = spans.find(({ from, to }) => from <= position && position <= to);
    return span && base.km(onBase(span, position));
  };
}

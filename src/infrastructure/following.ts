// The geometry of one train running behind another in the same section.
import { countUpTo } from "../kernel/steps.js";
import type { Metres } from "../kernel/units.js";
import type { Passage, PathRoutes } from "./path-routes.js";

/**
 * What to add to a place on the path of `behind` to get the same place on the path of `ahead`.
 * Undefined unless both run through their section on the same track and in the same direction,
 * so that one can follow the other.
 */
export function offsetAlong(ahead: Passage, behind: Passage): Metres | undefined {
  if (ahead.turning) return undefined;
  for (const { junction, position } of behind.switches)
    for (const other of ahead.switches)
      if (other.junction === junction && other.position !== position) return undefined;
  for (const { track, forward, start } of behind.stretches)
    for (const other of ahead.stretches)
      if (other.track === track && other.forward === forward) return other.start - start;
  return undefined;
}

/**
 * The EOA that goes with an SvL. It lies as far before it as the nearest marker does before its own
 * danger point. Where that distance grows from one marker to the next, the EOA never moves back.
 */
function endBefore({ markers, markerPositions }: PathRoutes, svl: Metres): Metres {
  if (markers.length === 0) return svl;
  const halfway = (i: number): Metres => (markerPositions[i] + markerPositions[i + 1]) / 2;
  let nearest = Math.min(countUpTo(markerPositions, svl), markers.length - 1);
  if (nearest > 0 && svl <= halfway(nearest - 1)) nearest--;
  let eoa = svl - markers[nearest].dangerPoint;
  for (let i = nearest - 1; i >= 0 && halfway(i) > eoa; i--)
    eoa = Math.max(eoa, halfway(i) - markers[i].dangerPoint);
  return eoa;
}

/**
 * Where a moving block ends if `passage` is free up to `free`. The track within `switchArea` of a
 * junction stays a fixed section, which only one train may have.
 */
export function movingEnd(
  routes: PathRoutes,
  passage: Passage,
  free: Metres,
  switchArea: Metres,
): { eoa: Metres; svl: Metres } {
  let end = free;
  for (let i = passage.junctions.length - 1; i >= 0; i--) {
    const junction = passage.junctions[i];
    if (Math.abs(end - junction) < switchArea) end = Math.max(junction - switchArea, passage.from);
  }
  return { eoa: endBefore(routes, end), svl: end };
}

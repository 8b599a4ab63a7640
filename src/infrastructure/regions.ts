// The regions of a layout: parts between which no train can pass, and that share no level crossing.
import { Groups } from "../kernel/union-find.js";
import type { Layout } from "./network.js";

/** By track: a number that is the same for all tracks of one region. */
export function regionsOf({ tracks, links, junctions, levelCrossings }: Layout): number[] {
  const groups = new Groups();
  const members = tracks.map(() => groups.add());
  links.forEach((moves, end) => {
    for (const { into } of moves) groups.join(end >> 1, into >> 1);
  });
  // No move leads from one line of a diamond crossing to the other.
  for (const { ends } of junctions) for (const end of ends) groups.join(end >> 1, ends[0] >> 1);
  for (const { sites } of levelCrossings)
    for (const { track } of sites) groups.join(track.index, sites[0].track.index);
  return members.map((track) => groups.root(track));
}

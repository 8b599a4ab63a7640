// Lays tracks, switches and diamonds into a sound network, and keeps a list of them for `signal`.
import type { KeyPath } from "../../../kernel/faults.js";
import { rounded, type Metres } from "../../../kernel/units.js";
import { TRACKS } from "../../compile/network.js";
import { trackKey } from "../../track-key.js";
import {
  append,
  copyOf,
  deleteEntry,
  freeIdIn,
  listAt,
  mappingAt,
  numberAt,
  numberedId,
  setAt,
  type Draft,
  type Mapping,
} from "./draft.js";
import { extentOf } from "./series.js";
import type { Laid } from "./signalling.js";
import type { Facing } from "./sites.js";
import { cutApart, keysListing } from "./split.js";
import type { Spot } from "./survey.js";
import { SHORTEST_PART } from "./track-cut.js";

export const JOINTS: KeyPath = ["network", "joints"];
const AREAS: KeyPath = ["signalling", "areas"];

/** A new track, with the end at which it was begun and the other one. */
export interface NewTrack {
  readonly id: string;
  readonly near: string;
  readonly far: string;
}

/** The chainage that lies so far ahead of a spot. */
export function chainageAhead({ at, forward }: Facing, ahead: Metres): Metres {
  return rounded(at + (forward ? ahead : -ahead), 6);
}

/** The `preferred_direction` of a track that is laid ahead of a spot, for trains in this sense. */
export function preference({ forward }: Facing, sense: number): Mapping {
  if (sense === 0) return {};
  return { preferred_direction: sense > 0 === forward ? "forward" : "backward" };
}

export class Works implements Laid {
  readonly tracks = new Set<string>();
  readonly junctions = new Set<string>();
  /** Spots are given as they were before the work began, and these cuts lead to where they are. */
  private readonly cuts: (Spot & { readonly high: string })[] = [];

  constructor(readonly draft: Draft) {}

  /** Lays a track that has the chainage of `beside`, between two distances ahead of it. */
  lay(wanted: string, beside: Facing, ahead: readonly [Metres, Metres], keys: Mapping): NewTrack {
    const id = freeIdIn(this.draft, TRACKS, wanted);
    const [near, far] = ahead.map((distance) => chainageAhead(beside, distance));
    setAt(this.draft, trackKey(id), {
      from_m: Math.min(near, far),
      to_m: Math.max(near, far),
      ...copyOf(keys),
    });
    this.tracks.add(id);
    this.shareArea(this.present(beside), id);
    const [from, to] = [`${id}.from`, `${id}.to`];
    return near < far ? { id, near: from, far: to } : { id, near: to, far: from };
  }

  joint(a: string, b: string): void {
    append(this.draft, JOINTS, [a, b]);
  }

  bufferStop(end: string): void {
    append(this.draft, ["network", "buffer_stops"], end);
  }

  switch(toe: string, normal: string, reverse: string, kmh: number): KeyPath {
    const path = ["network", "switches", this.junctionId("S")];
    setAt(this.draft, path, { toe, normal, reverse, reverse_speed_kmh: kmh });
    return path;
  }

  /** Puts a switch into a track. Who looks the way of `facing` can turn off into the end `reverse`. */
  switchAt(facing: Facing, reverse: string, kmh: number): KeyPath {
    const [toe, normal] = this.open(facing);
    return this.switch(toe, normal, reverse, kmh);
  }

  /** Lets a way between two ends cross a track. Both are given in the direction of `facing`. */
  diamondAt(facing: Facing, second: readonly [string, string]): void {
    const first = this.open(facing);
    setAt(this.draft, ["network", "diamonds", this.junctionId("X")], { first, second });
  }

  private junctionId(stem: string): string {
    const id = numberedId(stem, (each) =>
      ["switches", "diamonds"].some((key) =>
        Object.hasOwn(mappingAt(this.draft, ["network", key]), each),
      ),
    );
    this.junctions.add(id);
    return id;
  }

  /** Where a spot of the network as it was lies now. */
  present({ track, at }: Spot): Spot {
    const follow = (name: string, cut: Spot & { high: string }): string =>
      cut.track === name && at > cut.at ? cut.high : name;
    return { track: this.cuts.reduce(follow, track), at };
  }

  /** Parts the rails at a spot, or at the joint that lies there. Gives the ends behind and ahead. */
  private open(facing: Facing): [string, string] {
    const { track, at } = this.present(facing);
    const { from, to } = extentOf(this.draft, track);
    const side = at - from <= SHORTEST_PART ? "from" : to - at <= SHORTEST_PART ? "to" : undefined;
    const end = `${track}.${side ?? "to"}`;
    const joints = listAt(this.draft, JOINTS) as string[][];
    const joint = side ? joints.findIndex((ends) => ends.includes(end)) : -1;
    let other: string;
    if (joint >= 0) {
      other = joints[joint][1 - joints[joint].indexOf(end)];
      deleteEntry(this.draft, [...JOINTS, joint]);
    } else {
      const high = cutApart(this.draft, { track, at });
      this.cuts.push({ track, at, high });
      if (this.tracks.has(track)) this.tracks.add(high);
      other = `${high}.from`;
    }
    return (side !== "from") === facing.forward ? [end, other] : [other, end];
  }

  /** A new track is under the signalling system of the place that it is laid beside. */
  private shareArea({ track, at }: Spot, id: string): void {
    for (const path of keysListing(this.draft, [`${AREAS.join(".")}.*`], track)) {
      const { from_m, to_m, ...keys } = copyOf(mappingAt(this.draft, path));
      const [from, to] = [numberAt(from_m, []), numberAt(to_m, [])];
      if ((from ?? to) === undefined) append(this.draft, [...path, "tracks"], id);
      else if (path[0] === AREAS[0] && at >= (from ?? at) && at <= (to ?? at)) {
        const area = freeIdIn(this.draft, AREAS, String(path.at(-1)));
        setAt(this.draft, [...AREAS, area], { ...keys, tracks: [id] });
        return;
      }
    }
  }
}

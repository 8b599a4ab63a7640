// The sites at which an extra balise group may lie, on the way to each stopping place.
import { cached } from "../../kernel/cached.js";
import { countUpTo, stepAt } from "../../kernel/steps.js";
import { JUST_BEYOND, rounded, type Metres } from "../../kernel/units.js";
import {
  chainageAfter,
  endOf,
  type Layout,
  type Track,
  type Zone,
} from "../../infrastructure/network.js";
import { positionOn, type Path } from "../../infrastructure/path.js";

export interface Site {
  readonly track: Track;
  readonly at: Metres;
}

/** A site, by its index, as one train meets it. */
export interface PassedSite {
  readonly site: number;
  readonly position: Metres;
}

export interface SiteRules {
  /** Sites lie at multiples of this chainage. */
  readonly grid: Metres;
  /** Further from a place than so many steps of the grid, the step doubles. */
  readonly fineSteps: number;
  /** How far they keep from a switch or a diamond crossing. */
  readonly switchArea: Metres;
  readonly forbidden: readonly Zone[];
}

/** The part of a path on which a group could bring a train nearer. `to` is where it is meant to stand. */
export interface Reach {
  readonly path: Path;
  readonly from: Metres;
  readonly to: Metres;
}

/** A group keeps this far from the next one, and from the middle of a level crossing. */
export const SPACING: Metres = 10;

export class Sites {
  readonly all: Site[] = [];
  /** The index of each, by track and chainage. */
  private readonly indices = new Map<Track, Map<Metres, number>>();
  private readonly closed = new Map<Track, Zone[]>();

  constructor(
    private readonly layout: Layout,
    private readonly rules: SiteRules,
    reaches: readonly Reach[],
  ) {
    for (const zone of rules.forbidden) this.zonesOn(zone.track).push(zone);
    for (const { sites } of layout.levelCrossings)
      for (const { track, at } of sites) this.zonesOn(track).push(around(track, at, SPACING));
    for (const reach of reaches) this.addOn(reach);
  }

  /** In the order in which the train meets them. */
  passedOn({ path, from, to }: Reach): PassedSite[] {
    return stretchesOf(path, from, to)
      .flatMap((stretch) =>
        [...(this.indices.get(stretch.track) ?? [])].map(([at, site]) => ({
          site,
          position: positionOn(stretch, at),
        })),
      )
      .filter(({ position }) => position > from && position < to)
      .sort((a, b) => a.position - b.position);
  }

  private addOn({ path, from, to }: Reach): void {
    const { grid, fineSteps } = this.rules;
    for (const stretch of stretchesOf(path, from, to)) {
      const { track, start, end } = stretch;
      const indices = cached(this.indices, track, () => new Map<Metres, number>());
      for (let step = grid, near = 0; to - near > Math.max(from, start); step *= 2) {
        const far = fineSteps * step;
        const ends = [Math.max(to - far, from, start), Math.min(to - near, end)];
        near = far;
        if (ends[0] > ends[1]) continue;
        const chainages = ends.map((position) => chainageAfter(stretch, position - start));
        const last = Math.floor(Math.max(...chainages) / step);
        for (let n = Math.ceil(Math.min(...chainages) / step); n <= last; n++) {
          const at = rounded(n * step);
          if (!indices.has(at) && this.isFree(track, at))
            indices.set(at, this.all.push({ track, at }) - 1);
        }
      }
    }
  }

  private isFree(track: Track, at: Metres): boolean {
    return (
      at >= track.from &&
      at <= track.to &&
      !this.zonesOn(track).some(({ from, to }) => from <= at && at <= to)
    );
  }

  private zonesOn(track: Track): Zone[] {
    return cached(this.closed, track, () => [
      ...track.balises.map(({ at }) => around(track, at, SPACING)),
      around(track, track.from, this.closedFrom(endOf(track, "from"))),
      around(track, track.to, this.closedFrom(endOf(track, "to"))),
    ]);
  }

  /** How far a junction or a group at or beyond this end of a track closes it. Plain joints are followed. */
  private closedFrom(end: number): Metres {
    const { links, tracks } = this.layout;
    const { switchArea } = this.rules;
    let closed = 0;
    for (let [here, run] = [end, 0]; run < Math.max(switchArea, SPACING);) {
      const link = links[here].at(0);
      if (!link) break;
      if (link.junction) return Math.max(closed, switchArea - run);
      const { from, to, balises } = tracks[link.into >> 1];
      for (const { at } of balises)
        closed = Math.max(closed, SPACING - run - (link.into % 2 === 0 ? at - from : to - at));
      [here, run] = [link.into ^ 1, run + to - from];
    }
    return closed;
  }
}

/** Its ends are free. */
export function around(track: Track, at: Metres, reach: Metres): Zone {
  return { track, from: at - reach + JUST_BEYOND, to: at + reach - JUST_BEYOND };
}

function stretchesOf({ stretches, starts }: Path, from: Metres, to: Metres): Path["stretches"] {
  return stretches.slice(Math.max(stepAt({ starts }, from), 0), countUpTo(starts, to));
}

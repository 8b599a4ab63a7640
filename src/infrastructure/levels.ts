// The ETCS levels and other systems under which a train can run, and where each holds on a path.
import { countUpTo } from "../kernel/steps.js";
import { SAME_PLACE, type Metres, type MetresPerSecond } from "../kernel/units.js";
import { legsOf, positionOn, type Path } from "./path.js";
import type { Track } from "./network.js";

/** How an authority reaches a train. The auxiliary light is that of a stop marker. */
export type Transmission = "radio" | "balise" | "signal" | "auxiliary_light";

/** What decides an authority's delay. Within Level 1, only radio infill has that of the radio. */
export type Channel = Transmission | "radio_infill";

/** What one kind of train runs under in one place: a level of ETCS, or what stands in for one. */
export interface Level {
  readonly name: string;
  readonly transmission: Transmission;
  /** The mode in which a train with an authority runs there. */
  readonly mode: "FS" | "SR" | "UN" | "SN";
  /** The on-board unit supervises braking curves. Without them the driver goes by eye. */
  readonly curves: boolean;
  /** A balise group at each stop marker trips a train that passes it at Stop. */
  readonly trainStop: boolean;
  /** Those groups also follow the alarm for another train's overrun. */
  readonly alarm: boolean;
  readonly ceiling: MetresPerSecond;
  /** The on-board unit lets any speed up to this pass, whatever the line allows. */
  readonly unwatchedUpTo: MetresPerSecond;
  readonly turnoutFrom: "turnout" | "signal";
}

/** Something that holds between two chainages of a track. */
export interface Extent<Value> {
  readonly from: Metres;
  readonly to: Metres;
  readonly value: Value;
}

export type ByTrack<Value> = ReadonlyMap<Track, readonly Extent<Value>[]>;

/** Turns extents by chainage into extents by position on a path, in running order. */
export function extentsAlong<Value>(path: Path, byTrack: ByTrack<Value>): Extent<Value>[] {
  if (byTrack.size === 0) return [];
  return path.stretches
    .flatMap((stretch) =>
      (byTrack.get(stretch.track) ?? []).map(({ from, to, value }) => {
        const ends = [positionOn(stretch, from), positionOn(stretch, to)];
        return { from: Math.min(...ends), to: Math.max(...ends), value };
      }),
    )
    .sort((a, b) => a.from - b.from);
}

/** The levels of one train along its path. A border belongs to the level before it. */
export class Levels {
  /** Where each level after the first begins. */
  readonly borders: Metres[] = [];
  readonly values: Level[];

  /** `start` holds from the train's first place, and takes the place of whatever else does. */
  constructor(
    path: Path,
    elsewhere: Level,
    areas: ByTrack<Level>,
    start?: Omit<Extent<Level>, "from">,
  ) {
    const extents = extentsAlong(path, areas);
    const edges = new Set(extents.flatMap(({ from, to }) => [from, to]));
    const legs = legsOf(path);
    // Beyond the rails, and in the gap of a reversal, the last level holds on.
    const onLine = (edge: Metres): boolean =>
      edge > 0 && legs.some(({ from, to }) => from <= edge && edge < to);
    const places = [...edges, start?.to ?? 0, ...legs.map(({ from }) => from)].filter(onLine);
    const from = (place: Metres): Level =>
      start && place < start.to
        ? start.value
        : (extents.find(({ from, to }) => from <= place && place < to)?.value ?? elsewhere);
    this.values = [from(0)];
    for (const place of places.sort((a, b) => a - b)) {
      if (from(place) === this.values.at(-1)) continue;
      this.borders.push(place);
      this.values.push(from(place));
    }
  }

  at(position: Metres): Level {
    return this.values[countUpTo(this.borders, position - SAME_PLACE)];
  }

  get extents(): Extent<Level>[] {
    return this.values.map((value, i) => ({
      from: i === 0 ? -Infinity : this.borders[i - 1],
      to: this.borders.at(i) ?? Infinity,
      value,
    }));
  }
}

/** The same for one thing that spans several tracks: extents that meet are one. */
export function spansAlong(path: Path, byTrack: ByTrack<unknown>): { from: Metres; to: Metres }[] {
  const spans: { from: Metres; to: Metres }[] = [];
  for (const { from, to } of extentsAlong(path, byTrack)) {
    const last = spans.at(-1);
    if (last && from <= last.to + SAME_PLACE) last.to = Math.max(last.to, to);
    else spans.push({ from, to });
  }
  return spans;
}

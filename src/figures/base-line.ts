// The base line: the path along which a figure measures distance, and how other paths lie on it.
import { rounded, SAME_PLACE, type Metres } from "../kernel/units.js";
import { legsOf, positionOn, type Path, type Stretch } from "../infrastructure/path.js";
import { chainageAfter, type Track } from "../infrastructure/network.js";
import type { Infrastructure } from "../scenario/compile/network.js";
import { COLOUR, DASH, type Axis, type Layer } from "./figure.js";

/** A part of a train's path, and the positions on the base line at which its two ends are drawn. */
export interface Span {
  readonly from: Metres;
  readonly to: Metres;
  readonly baseFrom: Metres;
  readonly baseTo: Metres;
  /** False for a track beside the base line. */
  readonly shared: boolean;
}

/** A detour whose length differs from the base line's by more than this share is no passing loop. */
const LOOP_MISMATCH = 0.2;
/** A train that starts or ends no further than this off the base line does so in its station. */
const STATION_TRACK: Metres = 1500;
/** Chainage that jumps by no more than this between two tracks counts as continuous. */
const SAME_CHAINAGE: Metres = 0.5;

export class BaseLine {
  /** A path that reverses is followed as far as its first reversal. */
  readonly path: Path;
  private readonly stretches = new Map<Track, Stretch>();
  /** If the tracks have one continuous chainage: its value at position 0, and +1 if it rises. */
  private readonly chainage: { origin: Metres; sign: number } | undefined;

  /** Where chainage is broken, distance counts from the position `start`. */
  constructor(
    path: Path,
    private readonly start: Metres = 0,
  ) {
    this.path = legsOf(path)[0];
    const { stretches } = this.path;
    for (const stretch of stretches.toReversed()) this.stretches.set(stretch.track, stretch);
    const originOf = (stretch: Stretch): Metres => chainageAfter(stretch, -stretch.start);
    const [origin, { forward }] = [originOf(stretches[0]), stretches[0]];
    const unbroken = stretches.every(
      (each) => each.forward === forward && Math.abs(originOf(each) - origin) <= SAME_CHAINAGE,
    );
    this.chainage = unbroken ? { origin, sign: forward ? 1 : -1 } : undefined;
  }

  /** The axis of distance, turned so that the base line's own train runs from left to right. */
  get axis(): Axis {
    const { stretches, from, to } = this.path;
    const { track } = stretches.findLast(({ start }) => start <= this.start) ?? stretches[0];
    const [a, b] = [this.km(from), this.km(to)];
    return {
      label: this.chainage ? "Chainage" : `Distance from the start on ${track.name}`,
      unit: "km",
      domain: a < b ? [a, b] : [b, a],
      reverse: a > b,
    };
  }

  /** From a position to its value on the axis. */
  km(position: Metres): number {
    const { origin, sign } = this.chainage ?? { origin: -this.start, sign: 1 };
    return rounded((origin + sign * position) / 1000, 5);
  }

  /** The position of a place on the base line. Undefined if the base line does not pass it. */
  positionOf(track: Track, chainage: Metres): Metres | undefined {
    const stretch = this.stretches.get(track);
    const position = stretch && positionOn(stretch, chainage);
    const { from, to } = this.path;
    return position !== undefined && position >= from && position <= to ? position : undefined;
  }

  /** The parts of another path that lie on or beside the base line, in the order that it runs them. */
  spansOf(other: Path): Span[] {
    return legsOf(other).flatMap((leg) => {
      const spans: Span[] = [];
      for (const stretch of leg.stretches) {
        const span = this.sharedPart(leg, stretch);
        if (span) append(spans, span);
      }
      const [first, last] = [spans.at(0), spans.at(-1)];
      if (!first || !last) return [];
      const beside = (span: Span, from: Metres, to: Metres): Span[] =>
        to - from > SAME_PLACE && to - from <= STATION_TRACK
          ? [{ from, to, baseFrom: onBase(span, from), baseTo: onBase(span, to), shared: false }]
          : [];
      return [...beside(first, leg.from, first.from), ...spans, ...beside(last, last.to, leg.to)];
    });
  }

  private sharedPart(other: Path, stretch: Stretch): Span | undefined {
    const base =
      other.stretches === this.path.stretches ? stretch : this.stretches.get(stretch.track);
    if (!base) return undefined;
    // On this track, base position = shift + sign × position.
    const sign = base.forward === stretch.forward ? 1 : -1;
    const shift = (sign > 0 ? base.start : base.end) - sign * stretch.start;
    const ends = [this.path.from, this.path.to].map((end) => sign * (end - shift));
    const from = Math.max(stretch.start, other.from, Math.min(...ends));
    const to = Math.min(stretch.end, other.to, Math.max(...ends));
    if (to - from <= SAME_PLACE) return undefined;
    return { from, to, baseFrom: shift + sign * from, baseTo: shift + sign * to, shared: true };
  }
}

/** Joins a shared span to the last one, or puts the loop between them before it. */
function append(spans: Span[], span: Span): void {
  const last = spans.at(-1);
  if (last && span.from > last.to + SAME_PLACE) {
    const loop = { from: last.to, to: span.from, baseFrom: last.baseTo, baseTo: span.baseFrom };
    const beside = (loop.baseTo - loop.baseFrom) * Math.sign(span.baseTo - span.baseFrom);
    if (Math.abs(beside / (loop.to - loop.from) - 1) <= LOOP_MISMATCH)
      spans.push({ ...loop, shared: false });
  } else if (last && Math.abs(onBase(last, span.to) - span.baseTo) <= SAME_CHAINAGE) {
    spans[spans.length - 1] = { ...last, to: span.to, baseTo: span.baseTo };
    return;
  }
  spans.push(span);
}

export function onBase({ from, to, baseFrom, baseTo }: Span, position: Metres): Metres {
  return baseFrom + ((baseTo - baseFrom) * (position - from)) / (to - from);
}

/** The position of the middle of each station that has a platform on `path`. */
export function stationsOn(path: Path, { stations }: Infrastructure): [Metres, string][] {
  return legsOf(path).flatMap((leg) => {
    const base = new BaseLine(leg);
    return [...stations].flatMap(([name, platforms]): [Metres, string][] => {
      const position = [...platforms.values()]
        .flatMap(({ track, from, to }) =>
          [(from + to) / 2, from, to].map((at) => base.positionOf(track, at)),
        )
        .find((each) => each !== undefined);
      return position === undefined ? [] : [[position, name]];
    });
  });
}

/** A rule across the figure for each station, at its value on the axis. */
export function stationLayer(stations: Iterable<readonly [km: number, name: string]>): Layer {
  const rules = [...stations].map(([at, text]) => ({ at, text }));
  const pen = { colour: COLOUR.grey, dash: DASH.dots };
  return { kind: "rules", axis: "x", name: "Station", pen, rules };
}

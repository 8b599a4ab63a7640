// From a place on a track to a point of the picture: in the schematic, to scale, or on the map.
import { extent, min, sort } from "d3-array";
import { countUpTo } from "../../kernel/steps.js";
import { clamp, type Metres } from "../../kernel/units.js";
import { pointAt, sharesOf } from "../../scenario/edit/layout/map-line.js";
import type { Point, Range } from "../figure.js";
import { cornersOf, type Plan, type PlanTrack } from "./plan.js";

/** A schematic keeps the order of the kilometres, but gives stations more room than open line. */
export type Style = "schematic" | "scale" | "map";

/** What part of the sheet is seen: its middle, and the pixels for one of its units along each axis. */
export interface Viewport {
  readonly width: number;
  readonly height: number;
  readonly middle: Point;
  readonly scale: Point;
}

/** Track ends that are closer than this, in km, are not spread apart. */
const CLOSE = 0.01;

/** A turnout takes at least this many pixels to reach its row, so that its way round can be seen. */
const STEEPEST = 9;
/** It takes at most this share of its track. */
const MOST_RAMP = 0.35;

/** A piecewise linear function through points, which goes on straight beyond them. */
function through(xs: readonly number[], ys: readonly number[], x: number): number {
  const i = clamp(countUpTo(xs, x), 1, xs.length - 1);
  return ys[i - 1] + ((ys[i] - ys[i - 1]) * (x - xs[i - 1])) / (xs[i] - xs[i - 1]);
}

/** A plan in one style, in units that do not change with the zoom. */
export class Sheet {
  readonly tracks: ReadonlyMap<string, PlanTrack>;
  readonly bounds = new Map<PlanTrack, { x: Range; y: Range }>();
  readonly x: Range;
  readonly y: Range;
  readonly shares = new Map<PlanTrack, number[]>();
  private kms: number[] = [0, 1];
  private xs: number[] = [0, 1];

  constructor(
    readonly plan: Plan,
    readonly style: Style,
  ) {
    const tracks = plan.tracks.filter(({ map }) => style !== "map" || map);
    this.tracks = new Map(tracks.map((track) => [track.name, track]));
    if (style === "schematic")
      this.spread(
        sort(
          tracks.flatMap(({ km, changes }) => [
            ...km,
            ...changes.flatMap(([from, to]) => [from, to]),
          ]),
        ),
      );
    const span = (values: readonly number[]): Range => {
      const [low = 0, high = 0] = extent(values);
      return [low, high];
    };
    for (const track of tracks) {
      const { map = [], km, endRows, row, changes } = track;
      const [x, y] =
        style === "map"
          ? [map.map(([x]) => x), map.map(([, y]) => y)]
          : [
              km.map((each) => this.xOf(each)),
              [...endRows, row ?? endRows[0], ...changes.map(([, , next]) => next)],
            ];
      if (style === "map") this.shares.set(track, sharesOf("xy", map));
      this.bounds.set(track, { x: span(x), y: span(y) });
    }
    this.x = span([...this.bounds.values()].flatMap(({ x }) => x));
    this.y = span([...this.bounds.values()].flatMap(({ y }) => y));
  }

  xOf(km: number): number {
    return through(this.kms, this.xs, km);
  }

  kmOf(x: number): number {
    return through(this.xs, this.kms, x);
  }

  /** The room between two track ends grows with the root of their distance. */
  private spread(ends: readonly number[]): void {
    const [kms, xs] = [ends.slice(0, 1), [0]];
    for (const km of ends) {
      const gap = km - kms[kms.length - 1];
      if (gap < CLOSE) continue;
      kms.push(km);
      xs.push(xs[xs.length - 1] + Math.sqrt(gap));
    }
    if (kms.length > 1) [this.kms, this.xs] = [kms, xs];
  }
}

/** A point of the picture, with the unit vector in which the chainage rises there. */
export type Pose = readonly [x: number, y: number, alongX: number, alongY: number];

/** A sheet as it is seen, in pixels. */
export class Projection {
  private readonly lines = new Map<PlanTrack, Point[]>();

  constructor(
    readonly sheet: Sheet,
    readonly viewport: Viewport,
  ) {}

  pixelOf([x, y]: Point): Point {
    const { width, height, middle, scale } = this.viewport;
    return [width / 2 + (x - middle[0]) * scale[0], height / 2 - (y - middle[1]) * scale[1]];
  }

  pointOf([x, y]: Point): Point {
    const { width, height, middle, scale } = this.viewport;
    return [middle[0] + (x - width / 2) / scale[0], middle[1] - (y - height / 2) / scale[1]];
  }

  holds(x: number, y: number, margin = 0): boolean {
    const { width, height } = this.viewport;
    return x >= -margin && x <= width + margin && y >= -margin && y <= height + margin;
  }

  shows(track: PlanTrack): boolean {
    const bounds = this.sheet.bounds.get(track);
    if (!bounds) return false;
    const [left, bottom] = this.pixelOf([bounds.x[0], bounds.y[0]]);
    const [right, top] = this.pixelOf([bounds.x[1], bounds.y[1]]);
    const { width, height } = this.viewport;
    return right > -30 && left < width + 30 && bottom > -30 && top < height + 30;
  }

  /** The corners of a track, from its end `from` on. A turnout runs at 45°, or ends before the first marker or platform. */
  lineOf(track: PlanTrack): readonly Point[] {
    let line = this.lines.get(track);
    if (line) return line;
    const { sheet, viewport } = this;
    if (sheet.style === "map") line = (track.map ?? []).map((point) => this.pixelOf(point));
    else {
      const things = [
        ...track.markers.map(({ at }) => at),
        ...track.platforms.flatMap(({ from, to }) => [from, to]),
      ];
      const [across, down] = viewport.scale;
      const ramp = ([x, from]: Point, to: number, towards: number): number => {
        const clear = min(things, (at) => Math.abs(this.xOn(track, at) - x)) ?? Infinity;
        const run =
          Math.min(Math.abs(to - from) * down, Math.max(clear * across, STEEPEST)) / across;
        return x + Math.sign(towards - x) * Math.min(run, MOST_RAMP * Math.abs(towards - x));
      };
      const corners = cornersOf(track, (km) => sheet.xOf(km), ramp).map((point) =>
        this.pixelOf(point),
      );
      line = track.km[0] <= track.km[1] ? corners : corners.reverse();
    }
    this.lines.set(track, line);
    return line;
  }

  private xOn({ from, to, km }: PlanTrack, at: Metres): number {
    const share = clamp((at - from) / (to - from), 0, 1);
    return this.sheet.xOf(km[0] + share * (km[1] - km[0]));
  }

  poseOf(track: PlanTrack, at: Metres): Pose {
    const share = clamp((at - track.from) / (track.to - track.from), 0, 1);
    const line = this.lineOf(track);
    const shares = this.sheet.shares.get(track);
    if (shares) {
      const { point, next: i } = pointAt(line, shares, share);
      const [dx, dy] = [line[i][0] - line[i - 1][0], line[i][1] - line[i - 1][1]];
      const length = Math.hypot(dx, dy) || 1;
      return [...point, dx / length, dy / length];
    }
    const [from, to] = track.km;
    const [x] = this.pixelOf([this.xOn(track, at), 0]);
    const sense = to < from ? -1 : 1;
    let i = 1;
    while (i < line.length - 1 && (line[i][0] - x) * sense < 0) i++;
    const [a, b] = [line[i - 1], line[i]];
    return [
      x,
      a[1] + (b[1] - a[1]) * (b[0] === a[0] ? share : (x - a[0]) / (b[0] - a[0])),
      sense,
      0,
    ];
  }

  /** The corners between two chainages, in the order given. */
  between(track: PlanTrack, from: Metres, to: Metres): Point[] {
    if (to < from) return this.between(track, to, from).reverse();
    const [[x0, y0, sense], [x1, y1]] = [this.poseOf(track, from), this.poseOf(track, to)];
    const shares = this.sheet.shares.get(track);
    const inner = this.lineOf(track).filter(([x], i) => {
      if (!shares) return (x - x0) * sense > 0 && (x1 - x) * sense > 0;
      const at = track.from + shares[i] * (track.to - track.from);
      return from < at && at < to;
    });
    return [[x0, y0], ...inner, [x1, y1]];
  }

  /** The chainage of a track that lies nearest to a pixel, and how many pixels away that is. */
  nearest(track: PlanTrack, [x, y]: Point): { at: Metres; away: number } {
    const { from, to, km } = track;
    const shares = this.sheet.shares.get(track);
    const line = this.lineOf(track);
    let best = { share: 0, away: Infinity };
    for (let i = 1; i < line.length; i++) {
      const [[ax, ay], [bx, by]] = [line[i - 1], line[i]];
      const square = (bx - ax) ** 2 + (by - ay) ** 2 || 1;
      const part = clamp(((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / square, 0, 1);
      const away = Math.hypot(ax + part * (bx - ax) - x, ay + part * (by - ay) - y);
      if (away < best.away)
        best = { away, share: shares ? shares[i - 1] + part * (shares[i] - shares[i - 1]) : 0 };
    }
    const onAxis = (this.sheet.kmOf(this.pointOf([x, y])[0]) - km[0]) / (km[1] - km[0] || 1);
    return {
      at: from + (shares ? best.share : clamp(onAxis, 0, 1)) * (to - from),
      away: best.away,
    };
  }
}

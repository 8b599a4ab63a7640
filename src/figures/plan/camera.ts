// What part of a sheet is looked at, and how zooming and panning change that.
import { extent } from "d3-array";
import { clamp } from "../../kernel/units.js";
import type { Point, Range } from "../figure.js";
import type { PlanZone } from "./plan.js";
import { Projection, type Sheet } from "./projection.js";

// Lengths are in pixels.
const WIDEST_ROW = 46;
const MARGIN = { x: 30, y: 42 };
/** For one unit of a sheet, which is about a kilometre. */
const CLOSEST = 20_000;
/** A zoom spreads the rows less than the kilometres, so that tracks side by side stay in view. */
const ROW_ZOOM = 0.7;
/** A look at one place shows at least this many kilometres to either side. */
const SURROUNDINGS = 0.9;

function sizeOf([low, high]: Range): number {
  return high - low;
}

/** The height at which a sheet has all the room that it can use. */
export function heightFor({ style, x, y }: Sheet, width: number): number {
  const inner = style === "map" ? (width * sizeOf(y)) / (sizeOf(x) || 1) : WIDEST_ROW * sizeOf(y);
  return inner + 2 * MARGIN.y + 20;
}

export class Camera {
  private zoom = 1;
  private middle: Point = [0, 0];
  size: Point = [1, 1];

  constructor(public sheet: Sheet) {}

  get isWhole(): boolean {
    return this.zoom === 1;
  }

  get projection(): Projection {
    const { sheet, size, scale } = this;
    const kept = ([low, high]: Range, axis: number, margin: number): number => {
      const half = (size[axis] / 2 - margin) / scale[axis];
      return high - low <= 2 * half
        ? (low + high) / 2
        : clamp(this.middle[axis], low + half, high - half);
    };
    this.middle = [kept(sheet.x, 0, MARGIN.x), kept(sheet.y, 1, MARGIN.y)];
    return new Projection(sheet, { width: size[0], height: size[1], middle: this.middle, scale });
  }

  /** The scale at which the whole sheet is seen. */
  private get whole(): Point {
    const { sheet, size } = this;
    const across = Math.max(size[0] - 2 * MARGIN.x, 1) / (sizeOf(sheet.x) || 1e-3);
    const down = Math.max(size[1] - 2 * MARGIN.y, 1) / (sizeOf(sheet.y) || 1e-3);
    return sheet.style === "map"
      ? [Math.min(across, down), Math.min(across, down)]
      : [across, down];
  }

  private get scale(): Point {
    const [across, down] = this.whole;
    if (this.sheet.style === "map") return [across * this.zoom, down * this.zoom];
    const row = Math.max(
      down * this.zoom ** ROW_ZOOM,
      Math.min((across * this.zoom) / 8, WIDEST_ROW),
    );
    return [across * this.zoom, Math.min(this.isWhole ? down : row, WIDEST_ROW)];
  }

  /** Takes the sheet of a changed plan, and goes on looking at the same kilometre. */
  follow(sheet: Sheet): void {
    if ((sheet.style === "map") !== (this.sheet.style === "map")) this.zoom = 1;
    this.middle = [sheet.xOf(this.sheet.kmOf(this.middle[0])), this.middle[1]];
    this.sheet = sheet;
  }

  /** What lies under the pixel `about` stays there. */
  zoomBy(factor: number, about: Point = [this.size[0] / 2, this.size[1] / 2]): void {
    const point = this.projection.pointOf(about);
    this.zoom = clamp(this.zoom * factor, 1, Math.max(CLOSEST / this.whole[0], 1));
    const [x, y] = this.projection.pixelOf(point);
    this.panBy(about[0] - x, about[1] - y);
  }

  panBy(dx: number, dy: number): void {
    this.middle = this.projection.pointOf([this.size[0] / 2 - dx, this.size[1] / 2 - dy]);
  }

  /** Brings some places into the middle. If they are to be seen `closely`, it zooms in too. */
  lookAt(zones: readonly PlanZone[], closely: boolean): void {
    const { projection } = this;
    const pixels = zones.flatMap(([name, from, to]) => {
      const track = this.sheet.tracks.get(name);
      return track ? projection.between(track, from, to) : [];
    });
    const inView = pixels.some((pixel) => projection.holds(...pixel, -15));
    if (pixels.length === 0 || (inView && !closely)) return;
    const points = pixels.map((pixel) => projection.pointOf(pixel));
    const [[left = 0, right = 0], [low = 0, high = 0]] = [0, 1].map((axis) =>
      extent(points, (point) => point[axis]),
    );
    const tall = this.sheet.style === "map" ? ((high - low) * this.size[0]) / this.size[1] : 0;
    const km = this.sheet.kmOf((left + right) / 2);
    const around = this.sheet.xOf(km + SURROUNDINGS) - this.sheet.xOf(km - SURROUNDINGS);
    const seen = Math.max(1.3 * (right - left), 1.3 * tall, around);
    if (closely) this.zoom = Math.max(this.size[0] / seen / this.whole[0], 1);
    this.middle = [(left + right) / 2, (low + high) / 2];
  }
}

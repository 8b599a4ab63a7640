// Draws what is marked on a track plan, and its kilometres.
import { ticks, tickStep } from "d3-array";
import { COLOUR, type Point } from "../figure.js";
import type { Mark, PlanZone } from "./plan.js";
import type { Pose, Projection } from "./projection.js";
import { clipped, type Scene } from "./scene.js";
import { DOTS, offset, pathThrough, reversed, shapeAt, type Ink } from "./symbols.js";

/** A train in a large network is still a few pixels long. */
const SHORTEST = 5;
const BETWEEN_TICKS = 48;

/** Wide and pale lines lie under the railway, so that they hide nothing. */
export function isUnderlay({ pen }: Mark): boolean {
  return pen.symbol === undefined && (pen.opacity ?? 1) < 1;
}

function shifted(line: readonly Point[], beside: number): Point[] {
  return line.map((point, i) => {
    const [a, b] = [line[Math.max(i - 1, 0)], line[Math.min(i + 1, line.length - 1)]];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]) || 1;
    return offset([...point, (b[0] - a[0]) / length, (b[1] - a[1]) / length], 0, beside);
  });
}

function frontOf(projection: Projection, [name, from, to]: PlanZone): Pose | undefined {
  const track = projection.sheet.tracks.get(name);
  if (!track || !projection.shows(track)) return undefined;
  const pose = projection.poseOf(track, to);
  return to < from ? reversed(pose) : pose;
}

export function drawMark(scene: Scene, mark: Mark): void {
  const { projection } = scene;
  const { zones, pen, beside = 0, legend, label, tip, key } = mark;
  const { colour, symbol, dash, opacity } = pen;
  const size = (pen.size ?? 5) / 7;
  const ink: Ink = symbol
    ? { stroke: "#ffffff", width: 1, fill: colour, opacity }
    : { stroke: colour, width: pen.width, dash, opacity };
  const layer = scene.layer(ink);
  if (legend !== undefined) {
    const path = symbol ? shapeAt(DOTS[symbol], [0, 0, 1, 0], size) : "M-8 0H12";
    scene.legend.set(legend, { ink, path });
  }
  zones.forEach((zone, i) => {
    const [name, from, to] = zone;
    const [track, front] = [projection.sheet.tracks.get(name), frontOf(projection, zone)];
    if (!track || !front) return;
    const tipAt = offset(front, 0, beside);
    if (symbol) layer.path += shapeAt(DOTS[symbol], [...tipAt, front[2], front[3]], size);
    else {
      const line = projection.between(track, from, to);
      const seen = Math.hypot(line[0][0] - front[0], line[0][1] - front[1]);
      const tiny = seen < SHORTEST && i === zones.length - 1;
      layer.path += pathThrough(
        tiny ? [offset(front, -SHORTEST, beside), tipAt] : shifted(line, beside),
      );
    }
    if (tip !== undefined) {
      const middle = frontOf(projection, [name, from, (from + to) / 2]) ?? front;
      const pixel = symbol ? tipAt : offset(middle, 0, beside);
      scene.targets.push({ pixel, tip, key, track: name, at: to });
    }
    if (label === undefined || i < zones.length - 1) return;
    const away = Math.sign(tipAt[1] - front[1]) || -1;
    const places = [13, 26, -13 - 2 * Math.abs(beside)].map((by): Point => [
      tipAt[0],
      tipAt[1] + away * by,
    ]);
    const words = symbol || isUnderlay(mark) ? colour : COLOUR.black;
    scene.write({ text: clipped(label), places, rank: 9, colour: words, size: 12, bold: true });
  });
}

/** The ticks of the axis. Round kilometres go first, and others fill in where there is room. */
export function kilometresIn(projection: Projection): { x: number; text: string }[] {
  const { sheet, viewport } = projection;
  const kmAt = (x: number): number => sheet.kmOf(projection.pointOf([x, 0])[0]);
  const [from, to] = [
    Math.max(kmAt(70), sheet.kmOf(sheet.x[0])),
    Math.min(kmAt(viewport.width - 15), sheet.kmOf(sheet.x[1])),
  ];
  const found: { x: number; text: string }[] = [];
  if (!(from < to)) return found;
  const most = viewport.width / BETWEEN_TICKS;
  const xOf = (km: number): number => projection.pixelOf([sheet.xOf(km), 0])[0];
  for (const count of [most / 6, most / 2, most, 3 * most, 10 * most]) {
    const step = tickStep(from, to, count);
    for (const km of ticks(from, to, count)) {
      const room = Math.max(xOf(km + step) - xOf(km), xOf(km) - xOf(km - step));
      if (room > BETWEEN_TICKS && found.every(({ x }) => Math.abs(x - xOf(km)) > BETWEEN_TICKS))
        found.push({ x: xOf(km), text: String(km).replace("-", "−") });
    }
  }
  return found;
}

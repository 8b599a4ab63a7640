// Braking curves, as chains of parabolas.
import { endOfStep, stepAt } from "../../kernel/steps.js";
import {
  SAME_PLACE,
  SAME_SPEED,
  type Metres,
  type MetresPerSecond,
  type Seconds,
} from "../../kernel/units.js";
import type { Deceleration } from "./deceleration.js";
import type { UnderReading } from "./fixed-values.js";

// A piece is four numbers: its top speed, then c0, c1 and c2 of position = c0 + c1·v + c2·v².
const PIECE = 4;

/** Position as a falling function of speed: a chain of parabolas (SUBSET-026 3.13.8.1.3). */
export class Curve {
  private readonly pieces: readonly number[];

  /** In rising speed. The last piece has no top. */
  constructor(pieces: readonly number[]) {
    // A list that has grown keeps room for more, and a network has many curves.
    this.pieces = pieces.slice();
  }

  positionAt(speed: MetresPerSecond): Metres {
    const pieces = this.pieces;
    let i = 0;
    while (speed > pieces[i]) i += PIECE;
    return pieces[i + 1] + (pieces[i + 2] + pieces[i + 3] * speed) * speed;
  }

  /** Zero beyond the place where the curve reaches it. It is read as if `earlier` by that running time. */
  speedAt(position: Metres, earlier: Seconds = 0): MetresPerSecond {
    const pieces = this.pieces;
    let i = 0;
    for (let top = pieces[0]; top < Infinity; top = pieces[(i += PIECE)])
      if (pieces[i + 1] + (pieces[i + 2] - earlier + pieces[i + 3] * top) * top <= position) break;
    const ahead = pieces[i + 1] - position;
    if (ahead <= 0) return 0;
    const c1 = pieces[i + 2] - earlier;
    return (2 * ahead) / (Math.sqrt(c1 * c1 - 4 * pieces[i + 3] * ahead) - c1);
  }

  /**
   * The last place where a train can have `speed` and still stay behind the curve all the way down
   * to `floor`, if its braking distance is `distancePerSpeedSquared` times the fall in speed squared.
   */
  brakingPoint(
    speed: MetresPerSecond,
    floor: MetresPerSecond,
    distancePerSpeedSquared: number,
    earlier: Seconds,
  ): Metres {
    const pieces = this.pieces;
    let stop = Infinity;
    for (let i = 0, bottom = Math.min(floor, speed); ; i += PIECE) {
      if (pieces[i] < floor) continue;
      const top = Math.min(pieces[i], speed);
      // Within a piece, the place where full braking from the curve would end is a parabola too.
      const c1 = pieces[i + 2] - earlier;
      const c2 = pieces[i + 3] + distancePerSpeedSquared;
      const worst = c2 > 0 && -c1 < 2 * c2 * top ? Math.max(-c1 / (2 * c2), bottom) : top;
      const end = pieces[i + 1] + (c1 + c2 * worst) * worst;
      if (end < stop) stop = end;
      if (top === speed) return stop - distancePerSpeedSquared * speed * speed;
      bottom = top;
    }
  }

  /**
   * The curve that lies ahead of this one by `deadTime` at the highest speed that the train may
   * really have, and by `reaction` more at the speed that it shows.
   */
  anticipated(underReading: UnderReading, deadTime: Seconds, reaction: Seconds): Curve {
    const { base, knee, slope } = underReading;
    const source = this.pieces;
    const pieces: number[] = [];
    // On either side of the knee, real speed = scale · v + shift.
    const add = (scale: number, shift: number, low: number, high: number): void => {
      for (let i = 0; ; i += PIECE) {
        const top = Math.min((source[i] - shift) / scale, high);
        if (top <= low) continue;
        const c1 = source[i + 2] - deadTime;
        const c2 = source[i + 3];
        pieces.push(
          top,
          source[i + 1] + (c1 + c2 * shift) * shift,
          (c1 + 2 * c2 * shift) * scale - reaction,
          c2 * scale * scale,
        );
        if (top === high) return;
      }
    };
    add(1, base, 0, slope === 0 ? Infinity : knee);
    if (slope !== 0) add(1 + slope, base - slope * knee, knee, Infinity);
    return new Curve(pieces);
  }
}

function rateOf(deceleration: Deceleration, band: number, zone: number): number {
  const rate = deceleration.at(band, zone);
  if (!(rate > 0)) throw new RangeError("a braking curve leads through a runaway gradient");
  return rate;
}

/** Where braking from `speed` at `position` has come down to `floor`. */
export function footOf(
  deceleration: Deceleration,
  position: Metres,
  speed: MetresPerSecond,
  floor: MetresPerSecond,
): Metres {
  const { bands, zones } = deceleration;
  while (speed > floor + SAME_SPEED) {
    const band = stepAt(bands, speed - SAME_SPEED);
    const zone = stepAt(zones, position + SAME_PLACE);
    const rate = rateOf(deceleration, band, zone);
    const bottom = Math.max(bands.starts[band], floor);
    const run = Math.min(
      (speed ** 2 - bottom ** 2) / (2 * rate),
      endOfStep(zones, zone) - position,
    );
    position += run;
    speed = Math.sqrt(Math.max(speed ** 2 - 2 * rate * run, bottom ** 2));
  }
  return position;
}

/** The braking curve that ends with `floor` at `foot`, exact up to the speed `top`. */
export function brakingCurve(
  deceleration: Deceleration,
  foot: Metres,
  floor: MetresPerSecond,
  top: MetresPerSecond,
): Curve {
  const { bands, zones } = deceleration;
  const pieces: number[] = [];
  let position = foot;
  let speed = floor;
  do {
    const band = stepAt(bands, speed + SAME_SPEED);
    const zone = stepAt(zones, position - SAME_PLACE);
    const rate = rateOf(deceleration, band, zone);
    const standstill = position + speed ** 2 / (2 * rate);
    const atZoneStart = Math.sqrt(2 * rate * (standstill - zones.starts[zone]));
    speed = Math.min(endOfStep(bands, band), atZoneStart);
    position = standstill - speed ** 2 / (2 * rate);
    pieces.push(speed < top ? speed : Infinity, standstill, 0, -1 / (2 * rate));
  } while (speed < top);
  return new Curve(pieces);
}

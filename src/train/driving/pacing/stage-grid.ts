// One stage of a path in short cells, on which a run that is slower than flat out is planned.
//
// A speed is held as v²/2, the kinetic energy of one kilogram. At a constant acceleration that is
// linear in distance, and its slope is the acceleration.
import { countUpTo } from "../../../kernel/steps.js";
import {
  SAME_PLACE,
  type Metres,
  type MetresPerSecondSquared,
  type Permille,
  type Seconds,
} from "../../../kernel/units.js";
import type { Dynamics } from "../../dynamics/dynamics.js";
import {
  distanceAfter,
  endPosition,
  speedAfter,
  timeToRun,
  type Piece,
} from "../../dynamics/piece.js";

/** In J/kg. */
export type Kinetic = number;

export const kineticOf = (speed: number): Kinetic => (speed * speed) / 2;
export const speedOf = (kinetic: Kinetic): number => Math.sqrt(2 * kinetic);

/** A cell takes a train that runs flat out no longer than this. */
export const LONGEST_CELL: Seconds = 3;
const SHORTEST_CELL: Metres = 0.01;

/** Near a stand cells are shorter, so that the speed changes by no more than this share in one. */
const LARGEST_CHANGE = 0.3;
const WALKING_PACE = 1;

/** The moments of a piece at which a cell ends. */
function cellEnds(piece: Piece): Seconds[] {
  const { duration, acceleration } = piece;
  const ends: Seconds[] = [];
  for (let time = 0; time < duration; ends.push(time)) {
    const change = LARGEST_CHANGE * Math.max(speedAfter(piece, time), WALKING_PACE);
    const cells = Math.ceil(
      (duration - time) / Math.min(LONGEST_CELL, change / Math.abs(acceleration)),
    );
    time = cells > 1 ? time + (duration - time) / cells : duration;
  }
  return ends;
}

export class StageGrid {
  /** The borders of the cells. */
  readonly places: Metres[];
  /** At each border: the speed of the flat-out run, which no other exceeds, and its time. */
  readonly top: Kinetic[];
  readonly times: Seconds[] = [0];
  /** The mean of each cell. */
  readonly slopes: Permille[] = [];
  /** In each cell, full power gives at least the one acceleration, and coasting at most the other. */
  readonly leastPull: MetresPerSecondSquared[] = [];
  readonly mostDrift: MetresPerSecondSquared[] = [];

  /** `pieces` are those of the flat-out run. Each of the `listed` places within it becomes a border. */
  constructor(
    pieces: readonly Piece[],
    listed: readonly Metres[],
    readonly dynamics: Dynamics,
  ) {
    this.places = [pieces[0].position];
    this.top = [kineticOf(pieces[0].speed)];
    const [from, to] = [pieces[0].position, endPosition(pieces[pieces.length - 1])];
    // A cell of one slope needs either power or the brake to keep a speed, and not both.
    const { starts } = dynamics.slope;
    const cuts = [...listed, ...starts.slice(countUpTo(starts, from), countUpTo(starts, to))].sort(
      (a, b) => a - b,
    );
    let cut = countUpTo(cuts, from);
    for (const piece of pieces) {
      for (const elapsed of cellEnds(piece)) {
        const end = piece.position + distanceAfter(piece, elapsed);
        for (; cut < cuts.length && cuts[cut] < end; cut++)
          this.add(
            cuts[cut],
            speedAfter(piece, timeToRun(piece, cuts[cut] - piece.position, elapsed)),
          );
        this.add(end, speedAfter(piece, elapsed));
      }
    }
  }

  /** The number of its last border. */
  get last(): number {
    return this.places.length - 1;
  }

  /** The border at a place, or else the one before it. */
  borderAt(position: Metres): number {
    return Math.max(countUpTo(this.places, position + SAME_PLACE) - 1, 0);
  }

  /** The speed after `run` metres of a cell, which may be negative, by the midpoint rule. */
  after(cell: number, kinetic: Kinetic, run: Metres, powered: boolean): Kinetic {
    const halfway = kinetic + (this.rate(cell, kinetic, powered) * run) / 2;
    return kinetic + this.rate(cell, Math.max(halfway, 0), powered) * run;
  }

  private rate(cell: number, kinetic: Kinetic, powered: boolean): number {
    const { dynamics, slopes } = this;
    const speed = speedOf(kinetic);
    return powered
      ? dynamics.underTraction(slopes[cell], speed)
      : dynamics.coasting(slopes[cell], speed);
  }

  private add(place: Metres, speed: number): void {
    const { places, top, times, last, dynamics } = this;
    const run = place - places[last];
    if (run < SHORTEST_CELL) return;
    const slope = dynamics.slope.at((places[last] + place) / 2);
    this.slopes.push(slope);
    this.leastPull.push(dynamics.underTraction(slope, Math.max(speed, speedOf(top[last]))));
    this.mostDrift.push(dynamics.coasting(slope, 0));
    times.push(times[last] + (2 * run) / (speedOf(top[last]) + speed));
    places.push(place);
    top.push(kineticOf(speed));
  }
}

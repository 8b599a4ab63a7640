// A train's true movement, from about now until its next decision.
import type { Metres, MetresPerSecond, Seconds } from "../../kernel/units.js";
import { endPosition, endTime, timeToTravel, type Piece } from "./piece.js";

// The numbers of one piece, by their place in its row.
const TIME = 0;
const POSITION = 1;
const SPEED = 2;
const ACCELERATION = 3;
const JERK = 4;
const DURATION = 5;
const MARKS = 6;
const ROW = 7;

// The marks of a piece, as bits. They spare a look at the piece itself, which has left the cache.
/** Others must be told when it starts. */
export const HAS_NEWS = 1;
export const DOES_WORK = 2;
/** The train may be losing time on it. */
export const TROUBLED = 4;

/** What `firstMovement` hands out. Its numbers are not whole, so that V8 overwrites them in place. */
const MOVEMENT = {
  time: NaN,
  position: NaN,
  speed: NaN,
  acceleration: NaN,
  jerk: NaN,
  duration: NaN,
};

/** A short list of pieces, each of which starts where and when the one before ends. */
export class Trajectory<Each extends Piece = Piece> {
  /** When and where the last piece ends. */
  end: Seconds = -Infinity;
  reach: Metres = -Infinity;
  private readonly list: Each[] = [];
  /**
   * The pieces again, as rows of numbers from `first` up to `after`. Most events ask only when and
   * where, and these answer from a few lines of the processor's cache.
   */
  private readonly rows: number[] = [];
  private first = 0;
  private after = 0;

  get pieces(): readonly Each[] {
    return this.list;
  }

  get last(): Each {
    return this.list[this.list.length - 1];
  }

  get firstMarks(): number {
    return this.rows[this.first + MARKS];
  }

  /** The first piece as a bare movement. It holds only until the next call, on any trajectory. */
  firstMovement(): Piece {
    const { rows, first } = this;
    MOVEMENT.time = rows[first + TIME];
    MOVEMENT.position = rows[first + POSITION];
    MOVEMENT.speed = rows[first + SPEED];
    MOVEMENT.acceleration = rows[first + ACCELERATION];
    MOVEMENT.jerk = rows[first + JERK];
    MOVEMENT.duration = rows[first + DURATION];
    return MOVEMENT;
  }

  /** When the second piece starts; Infinity if there is only one. */
  get nextStart(): Seconds {
    return this.first + ROW < this.after ? this.rows[this.first + ROW + TIME] : Infinity;
  }

  /** When the next piece starts that has news; Infinity if none does. */
  get nextNews(): Seconds {
    const { rows } = this;
    for (let row = this.first + ROW; row < this.after; row += ROW)
      if (rows[row + MARKS] & HAS_NEWS) return rows[row + TIME];
    return Infinity;
  }

  append(piece: Each, marks: number): void {
    const { rows } = this;
    if (this.after === rows.length) this.makeRoom();
    const row = this.after;
    rows[row + TIME] = piece.time;
    rows[row + POSITION] = piece.position;
    rows[row + SPEED] = piece.speed;
    rows[row + ACCELERATION] = piece.acceleration;
    rows[row + JERK] = piece.jerk;
    rows[row + DURATION] = piece.duration;
    rows[row + MARKS] = marks;
    this.after += ROW;
    this.list.push(piece);
    this.end = endTime(piece);
    this.reach = endPosition(piece);
  }

  copy(copyOf: (piece: Each) => Each): Trajectory<Each> {
    const copy = new Trajectory<Each>();
    this.list.forEach((piece, i) => {
      copy.append(copyOf(piece), this.rows[this.first + i * ROW + MARKS]);
    });
    return copy;
  }

  /** Forgets the first piece, which has been run. Returns whether the next has news. */
  dropFirst(): boolean {
    this.list.shift();
    this.first += ROW;
    return (this.firstMarks & HAS_NEWS) !== 0;
  }

  /** Throws away all after the piece with this index, which may have been shortened. */
  endWith(index: number): void {
    const { list } = this;
    while (list.length > index + 1) list.pop();
    const piece = list[index];
    this.after = this.first + (index + 1) * ROW;
    this.rows[this.after - ROW + DURATION] = piece.duration;
    this.end = endTime(piece);
    this.reach = endPosition(piece);
  }

  /** Where one piece ends and the next starts, it is the next. */
  indexAt(time: Seconds): number {
    const { rows, after } = this;
    let index = 0;
    for (let row = this.first + ROW; row < after && rows[row + TIME] <= time; row += ROW) index++;
    return index;
  }

  pieceAt(time: Seconds): Each {
    return this.list[this.indexAt(time)];
  }

  positionAt(time: Seconds): Metres {
    const { rows } = this;
    const row = this.first + this.indexAt(time) * ROW;
    const elapsed = Math.min(time - rows[row + TIME], rows[row + DURATION]);
    const gain = 0.5 * rows[row + ACCELERATION] + (rows[row + JERK] * elapsed) / 6;
    return rows[row + POSITION] + (rows[row + SPEED] + gain * elapsed) * elapsed;
  }

  /**
   * When the front is at `position`. Infinity unless it is planned to get more than `beyond` further,
   * so that stopping on a place can count as passing it or not.
   */
  timeAt(position: Metres, beyond: Metres = 0): Seconds {
    const { rows, after } = this;
    const atLeast = position + beyond;
    if (!(this.reach > atLeast)) return Infinity;
    let row = this.first;
    while (row + ROW < after && rows[row + ROW + POSITION] <= atLeast) row += ROW;
    const distance = position - rows[row + POSITION];
    const speed: MetresPerSecond = rows[row + SPEED];
    return (
      rows[row + TIME] +
      timeToTravel(
        distance,
        speed,
        rows[row + ACCELERATION],
        rows[row + JERK],
        rows[row + DURATION],
      )
    );
  }

  private makeRoom(): void {
    const { rows, first, after } = this;
    // Not a whole number, so that V8 keeps all such lists as plain doubles.
    if (first === 0) for (let i = 0; i < 2 * ROW; i++) rows.push(NaN);
    else for (let i = first; i < after; i++) rows[i - first] = rows[i];
    this.first = 0;
    this.after -= first;
  }
}

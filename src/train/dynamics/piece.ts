// Movement as a polynomial in time.
import {
  SAME_PLACE,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Seconds,
} from "../../kernel/units.js";

/** How closely a moment within a piece is solved for. */
export const PRECISION: Seconds = 1e-7;

/** A bound on a moving piece, so that there is always an end to search towards. */
export const LONGEST_PIECE: Seconds = 600;

/** How long it takes to cover `distance` at constant acceleration; Infinity if it stops short. */
export function timeToCover(
  distance: Metres,
  speed: MetresPerSecond,
  acceleration: MetresPerSecondSquared,
): Seconds {
  if (distance <= 0) return 0;
  if (distance === Infinity) return Infinity;
  const arrivalSquared = speed * speed + 2 * acceleration * distance;
  // This form of the root has no cancellation, and holds at zero acceleration too.
  return arrivalSquared < 0 ? Infinity : (2 * distance) / (speed + Math.sqrt(arrivalSquared));
}

/** Movement from a speed, with an acceleration that changes by `jerk` each second but keeps its sign. */
export interface Kinematics {
  readonly speed: MetresPerSecond;
  readonly acceleration: MetresPerSecondSquared;
  readonly jerk: number;
}

export function distanceAfter({ speed, acceleration, jerk }: Kinematics, elapsed: Seconds): Metres {
  if (speed === 0 && acceleration === 0) return 0;
  return (speed + (0.5 * acceleration + (jerk * elapsed) / 6) * elapsed) * elapsed;
}

export function speedAfter(
  { speed, acceleration, jerk }: Kinematics,
  elapsed: Seconds,
): MetresPerSecond {
  return acceleration === 0
    ? speed
    : Math.max(speed + (acceleration + 0.5 * jerk * elapsed) * elapsed, 0);
}

/** How long it takes to cover `distance`, or else `longest`. */
export function timeToTravel(
  distance: Metres,
  speed: MetresPerSecond,
  acceleration: MetresPerSecondSquared,
  jerk: number,
  longest: Seconds,
): Seconds {
  const half = acceleration / 2;
  const sixth = jerk / 6;
  if (jerk !== 0 && (speed + (half + sixth * longest) * longest) * longest <= distance)
    return longest;
  let time = Math.min(timeToCover(distance, speed, acceleration), longest);
  if (jerk === 0 || distance <= 0) return time;
  // Newton's method. The jerk is a small correction, so each round more than doubles the digits.
  for (let round = 0; round < 4; round++) {
    const over = (speed + (half + sixth * time) * time) * time - distance;
    time -= over / (speed + (acceleration + 3 * sixth * time) * time);
    if (Math.abs(over) < SAME_PLACE) break;
  }
  return Math.min(time, longest);
}

export function timeToRun(motion: Kinematics, distance: Metres, longest: Seconds): Seconds {
  return timeToTravel(distance, motion.speed, motion.acceleration, motion.jerk, longest);
}

/** One piece of a trajectory: the true movement from a moment and a place on. */
export interface Piece extends Kinematics {
  readonly time: Seconds;
  readonly position: Metres;
  /** Kept apart from `time`, whose rounding late in a day would blur a solved moment. */
  readonly duration: Seconds;
}

export function endTime({ time, duration }: Piece): Seconds {
  return time + duration;
}

export function endPosition(piece: Piece): Metres {
  return piece.position + distanceAfter(piece, piece.duration);
}

/** How much of it has passed at `time`. */
export function elapsedAt(piece: Piece, time: Seconds): Seconds {
  return time >= endTime(piece) ? piece.duration : time - piece.time;
}

export function accelerationAfter(
  { acceleration, jerk }: Kinematics,
  elapsed: Seconds,
): MetresPerSecondSquared {
  return jerk === 0 ? acceleration : acceleration + jerk * elapsed;
}

/** When the front is at `position`, or else when the piece ends. */
export function timeAt(piece: Piece, position: Metres): Seconds {
  return piece.time + timeToRun(piece, position - piece.position, piece.duration);
}

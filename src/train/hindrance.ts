// When the end of its authority hinders a train. This is the one test of it: for the count of
// hindrances, for blocking times, and for the points at which routes are asked for.
import { whereExhausted } from "../kernel/roots.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { Approach, BrakingRoom } from "./driving/braking-room.js";
import { accelerationAfter, distanceAfter, speedAfter } from "./dynamics/piece.js";
import type { StopTargets } from "./onboard/stop-targets.js";
import type { ServicePattern } from "./service-pattern.js";
import type { TrainState } from "./state.js";

const PRECISION: Seconds = 1e-5;

/** A train that slows down as it has planned may have least room anywhere, so each such part of its piece is tried. */
const LOOKS = 4;

export class Hindrance {
  constructor(
    private readonly pattern: ServicePattern,
    private readonly room: BrakingRoom,
  ) {}

  /** How far the train is from being hindered, `elapsed` into a piece that passes no balise group. */
  roomBefore(piece: TrainState, stop: StopTargets, approach: Approach, elapsed: Seconds): Metres {
    const { dynamics, entrySpeed } = this.pattern;
    const speed =
      piece.phase === "outside"
        ? this.room.speedometer.real(entrySpeed)
        : speedAfter(piece, elapsed);
    const rate =
      speed === 0 && piece.acceleration === 0
        ? dynamics.underTraction(dynamics.slope.at(piece.position), 0)
        : accelerationAfter(piece, elapsed);
    const room = this.room.toApproach(piece, stop, approach, speed, rate);
    return room - distanceAfter(piece, elapsed);
  }

  /** When no more than `spare` of that room is left; undefined if not within `elapsed`. */
  firstIn(
    piece: TrainState,
    stop: StopTargets,
    approach: Approach,
    elapsed: Seconds,
    spare: Metres = 0,
  ): Seconds | undefined {
    const slows = piece.acceleration < 0 && piece.advice.plan !== undefined;
    let atEnd = 1;
    let end = elapsed;
    for (let part = slows ? 0 : LOOKS; part <= LOOKS && atEnd > 0; part++) {
      end = (elapsed * part) / LOOKS;
      atEnd = this.roomBefore(piece, stop, approach, end) - spare;
    }
    if (atEnd > 0) return undefined;
    const room = (time: Seconds): Metres => this.roomBefore(piece, stop, approach, time) - spare;
    return whereExhausted(room, 0, end, PRECISION, room(0), atEnd);
  }
}

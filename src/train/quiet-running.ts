// Most of the way no target is near, and one look ahead shows how far that lasts.
import { whereExhausted } from "../kernel/roots.js";
import { SAME_SPEED, type Metres, type MetresPerSecond, type Seconds } from "../kernel/units.js";
import type { BaliseReader } from "./balise-reader.js";
import { toLimit, type BrakingRoom } from "./driving/braking-room.js";
import { isSlowing, type Decision } from "./driving/decision.js";
import { accelerationAfter, distanceAfter, speedAfter, timeToRun } from "./dynamics/piece.js";
import type { StopTargets } from "./onboard/stop-targets.js";
import type { Target } from "./onboard/target.js";
import type { TrainState } from "./state.js";

/** A quiet piece ends this much running before anything could need attention. */
const MARGIN: Seconds = 0.2;

/** How closely that moment is solved for, where the speed changes. */
const PRECISION: Seconds = 0.05;

export class QuietRunning {
  constructor(
    private readonly room: BrakingRoom,
    private readonly reader: BaliseReader,
  ) {}

  /**
   * Ends a piece before any target is indicated or braked for, whatever the balise groups on it
   * give. Returns false if that is at once.
   */
  shorten(piece: TrainState, decision: Decision): boolean {
    const toGroup = this.reader.nextGroupAt(piece) - piece.position;
    const slowing = isSlowing(piece, decision.action);
    let run = distanceAfter(piece, piece.duration);
    let room = this.roomAfter(piece, decision, slowing ? 0 : piece.duration, run);
    if (room >= run) return true;
    if (piece.acceleration === 0 || slowing) {
      piece.duration =
        piece.acceleration === 0 ? room / piece.speed : timeToRun(piece, room, piece.duration);
      return piece.duration > MARGIN;
    }
    if (toGroup < run) {
      piece.duration = timeToRun(piece, toGroup, piece.duration);
      run = toGroup;
      room = this.roomAfter(piece, decision, piece.duration, 0);
      if (room >= run) return true;
    }
    const spare = (elapsed: Seconds): Metres =>
      this.roomAfter(piece, decision, elapsed, 0) - distanceAfter(piece, elapsed);
    const atStart = spare(0);
    if (atStart <= piece.speed * MARGIN) return false;
    piece.duration = whereExhausted(spare, 0, piece.duration, PRECISION, atStart, room - run);
    return true;
  }

  /**
   * How far from its start the piece may have the speed that it has after `elapsed`. Groups within
   * `run` are allowed for. It also notes whether the end of authority is what limits the piece.
   */
  private roomAfter(
    piece: TrainState,
    { stop, action }: Decision,
    elapsed: Seconds,
    run: Metres,
  ): Metres {
    const speed = speedAfter(piece, elapsed);
    const acceleration = accelerationAfter(piece, elapsed);
    const present =
      piece.speed + (action === "power" || piece.acceleration > 0 ? SAME_SPEED : -SAME_SPEED);
    let least = this.room.toPlace(piece, piece.progress.nextStop, speed) - speed * MARGIN;
    for (let i = piece.firstTarget; i < piece.endTarget; i++) {
      const target = piece.targets.speedTargets[i];
      if (this.room.speedOf(target) < present)
        least = Math.min(least, this.toNotice(piece, target, speed, acceleration, run));
    }
    if (!stop) return least;
    const toStop = this.toStop(piece, stop, speed, acceleration, run);
    piece.nearEnd = toStop <= least && toStop < distanceAfter(piece, piece.duration);
    return Math.min(least, toStop);
  }

  private toStop(
    piece: TrainState,
    stop: StopTargets,
    speed: MetresPerSecond,
    acceleration: number,
    run: Metres,
  ): Metres {
    const { room } = this;
    const margin = speed * MARGIN;
    if (stop.byEye) return room.toHindrance(piece, stop, speed, acceleration) - margin;
    const byEye = room.toPlace(piece, stop.eoa.position - room.style.stopShort, speed) - margin;
    const least = Math.min(
      stop.atMarker ? byEye : Infinity,
      this.toNotice(piece, stop.eoa, speed, acceleration, run),
      this.toNotice(piece, stop.svl, speed, acceleration, run),
    );
    if (!stop.hasReleaseSpeed) return least;
    // A later group may raise the release speed, whose monitoring then starts sooner.
    const toGroup = this.reader.nextGroupAt(piece) - piece.position;
    const ceiling = room.speedometer.real(piece.ceiling);
    if (toGroup >= least || (speed === ceiling && acceleration === 0)) return least;
    const atCeiling = Math.min(
      this.toNotice(piece, stop.eoa, ceiling, 0, run),
      this.toNotice(piece, stop.svl, ceiling, 0, run),
    );
    return Math.min(least, Math.max(atCeiling, toGroup));
  }

  private toNotice(
    piece: TrainState,
    target: Target,
    speed: MetresPerSecond,
    acceleration: number,
    run: Metres,
  ): Metres {
    const { reader } = this;
    const { position } = piece;
    const point = this.room.noticePoint(piece, target, speed, acceleration) - speed * MARGIN;
    let room = toLimit(piece, target, point);
    if (target.front === "true") return room;
    // The driver may have to slow for the next group, in case the estimate jumps there.
    if (reader.jumps)
      room = Math.min(room, point - Math.max(reader.leadAtGroups(target.front), 0) - position);
    const toGroup = reader.nextGroupAt(piece) - position;
    if (room <= toGroup || run <= toGroup) return room;
    return reader.earliestAt(piece, target.front, point, position + run) - position;
  }
}

// How far a train is sure to get with an authority to each marker. That decides which blocks it needs
// for a booked stop, and what it leaves clear for others while it waits.
import type { PathRoutes } from "../infrastructure/path-routes.js";
import { legAt, legStart, travelled } from "../infrastructure/path.js";
import { countUpTo, valueAt } from "../kernel/steps.js";
import { JUST_BEYOND, SAME_PLACE, type Metres, type Seconds } from "../kernel/units.js";
import type { CallingPattern } from "../timetable/calling-pattern.js";
import { BrakingRoom, exactView, type DriverView } from "./driving/braking-room.js";
import { styleWith, type DrivingStyle } from "./driving/style.js";
import { errsAtRandom, surveyedError, type OdometryError } from "./dynamics/odometer.js";
import { boundAfter } from "./onboard/linking.js";
import type { OnboardUnit } from "./onboard/onboard-unit.js";
import type { PathTargets } from "./onboard/path-targets.js";
import { confidenceHalfWidth, type Odometry } from "./onboard/position.js";
import type { StopTargets } from "./onboard/stop-targets.js";

/** The blocks that bear on a booked stop, by index. */
export interface StopBlocks {
  /** The first whose end lets the train reach the stop. */
  readonly needed: number;
  /** That of the next stop marker or the end of the rails: held short by it, a train has made its stop. */
  readonly last: number;
  /** The last that is set before the stop is made, and the first of those that does not slow the approach. */
  readonly wanted: number;
  readonly sufficient: number;
}

interface Pattern extends CallingPattern {
  readonly routes: PathRoutes;
  readonly targets: PathTargets;
  readonly unit: OnboardUnit;
  readonly rules: { style: DrivingStyle; odometry: Odometry; odometryError: OdometryError };
}

/** No brake is so slow that it stops a creeping train this far before a marker. */
const FAR_FROM_MARKER: Metres = 2000;

/** A run of missed balise groups that is rarer than this is not allowed for. */
const UNLIKELY = 1e-6;

/** An end of authority beyond a booked stop that costs less than this does not hinder the train. */
const NOTABLE_LOSS: Seconds = 0.5;

/** The number of speeds at which that loss is summed. */
const SPEED_STEPS = 100;

/** The start of a path and the groups on it that are not faulty. */
interface SoundGroups {
  readonly positions: readonly Metres[];
  /** The bound and the surveyed error, true − estimated, after each. */
  readonly bounds: readonly Odometry[];
  readonly surveyed: readonly Metres[];
  /** The widest confidence interval between two. */
  readonly widest: Metres;
}

export class StandingPlaces {
  private groups: SoundGroups | undefined = undefined;
  private readonly stopBlocks: StopBlocks[] = [];

  constructor(private readonly pattern: Pattern) {}

  /** By passage: the first block at whose end the train is sure to stand clear of it. */
  clearedWith(): number[] {
    const { routes, stock, stops, rules, targets } = this.pattern;
    const { blocks, passages } = routes;
    const { missChance } = rules.odometryError;
    const missed =
      missChance === 0 ? 0 : Math.ceil(Math.log(UNLIKELY) / Math.log(Math.min(missChance, 0.999)));
    let [block, stop] = [this.entersWith(), 0];
    return passages.map((passage) => {
      const to = Math.max(passage.to, passage.heldTo);
      const front = to + stock.length;
      while (stop < stops.length && (stops[stop].turn?.front ?? -Infinity) - stock.length < to)
        stop++;
      // What a train stands on when it turns stays its own until it has left again.
      const turn = stops.at(stop)?.turn;
      const last = turn && this.blocksFor(stop).last;
      const clears = (): boolean =>
        blocks[block].eoa >= front &&
        front <= (turn?.at ?? Infinity) &&
        this.reaches(front, targets.atEndOf(blocks[block], false), missed);
      while (block < blocks.length - 1 && block <= (last ?? Infinity) && !clears()) block++;
      return block;
    });
  }

  /**
   * By block: whether its overlap is sure to time out. That takes a train that has run into the block
   * and stands, and holds for the overlaps of the blocks before it that reach as far.
   */
  timesOut(): boolean[] {
    const { routes, targets } = this.pattern;
    const found: boolean[] = [];
    const first = this.entersWith();
    routes.blocks.forEach((block, i, blocks) => {
      const { passages, passagesToDangerPoint: firm, marker, route } = block;
      let sure =
        passages > firm && marker?.kind === "stop" && route.entry !== undefined && i >= first;
      for (let j = i - 1; sure && j >= 0 && blocks[j].passages > firm; j--) sure = found[j];
      found.push(sure && this.reaches(blocks[i - 1].eoa + JUST_BEYOND, targets.atEndOf(block), 0));
    });
    return found;
  }

  /** By passage: whether the block that takes it clears it too, and it is locked before only as such an overlap. */
  runsThrough(clearedWith: readonly number[], timesOut: readonly boolean[]): boolean[] {
    const { routes, path } = this.pattern;
    const { blocks, passages } = routes;
    let block = 0;
    return passages.map(({ from }, passage) => {
      while (block < blocks.length - 1 && blocks[block].passagesToDangerPoint <= passage) block++;
      let through = clearedWith[passage] === block && from >= legStart(path, legAt(path, from));
      for (let j = block; through && j >= 0 && blocks[j].passages > passage; j--)
        through = blocks[j].passagesToDangerPoint > passage || timesOut[j];
      return through;
    });
  }

  blocksFor(stop: number): StopBlocks {
    while (this.stopBlocks.length <= stop) this.stopBlocks.push(this.nextStopBlocks());
    return this.stopBlocks[stop];
  }

  /** Whether an authority that ends with `stop` lets the driver get to `place`, with `missed` groups in a row unread. */
  reaches(place: Metres, stop: StopTargets | undefined, missed: number): boolean {
    if (!stop) return true;
    const { path, rules } = this.pattern;
    const { style, odometryError } = rules;
    const braking = this.brakingRoom();
    if (stop.byEye) return braking.toStop(this.viewAt(place, 0, 0), stop, 0, 0, 0) >= -JUST_BEYOND;
    const { positions: groups, surveyed, widest } = this.soundGroups;
    const { kind, speedShare } = odometryError;
    const mayOverRead = errsAtRandom(odometryError) || kind === "worst_over";
    // Where the odometer can lead a train past the marker, its driver stops short of it by eye.
    const byEye = stop.atMarker && (mayOverRead || kind === "worst");
    if (byEye && place > stop.eoa.position - style.stopShort + JUST_BEYOND) return false;
    // With each group as the last one read, the train must get as far as the next, or the place.
    for (let i = countUpTo(groups, place) - 1, goal = place; i >= 0; goal = groups[i--]) {
      if (goal < stop.eoa.position - 3 * (missed + 1) * widest - FAR_FROM_MARKER) break;
      const lrbg = Math.max(i - missed, 0);
      const view = this.viewAt(goal, travelled(path, goal) - travelled(path, groups[lrbg]), lrbg);
      let room: Metres;
      if (braking.releaseSpeed(view, stop) > 0) room = braking.toStop(view, stop, 0, 0, 0);
      else {
        room = braking.toStop(view, stop, style.creep, 0, 0);
        // A train that shows creep speed may be far slower, and stop at once.
        if (speedShare === 0) room += braking.braking * style.creep ** 2;
        room += mayOverRead ? -view.confidence : Math.min(surveyed[lrbg], 0);
      }
      if (room < -JUST_BEYOND) return false;
    }
    return true;
  }

  viewAhead(now: DriverView, from: Metres, position: Metres): DriverView {
    const { positions: groups } = this.soundGroups;
    let widest = this.viewAt(position, 0, countUpTo(groups, position) - 1);
    for (let i = countUpTo(groups, position) - 1, end = position; end >= from; end = groups[i--]) {
      const toCome = i >= 0 && groups[i] > now.position;
      const lrbg = toCome ? groups[i] : now.lrbg;
      const view = this.viewAt(position, end - lrbg, countUpTo(groups, lrbg) - 1);
      if (view.confidence > widest.confidence) widest = view;
      if (!toCome) break;
    }
    return widest;
  }

  /** A train that comes at speed waits outside until it has this block, before whose end it can stop. */
  private entersWith(): number {
    const { routes, targets, entrySpeed } = this.pattern;
    if (entrySpeed === 0) return 0;
    const [braking, view] = [this.brakingRoom(), this.viewAt(0, 0, 0)];
    const last =
      this.pattern.stops.length > 0 ? this.blocksFor(0).needed : routes.blocks.length - 1;
    return routes.blocks.findIndex((block) => {
      const stop = block.index < last ? targets.atEndOf(block) : undefined;
      return !stop || braking.toStop(view, stop, entrySpeed, 0, entrySpeed) >= view.confidence;
    });
  }

  private nextStopBlocks(): StopBlocks {
    const { routes, stops, targets } = this.pattern;
    const { blocks } = routes;
    const { position, exit } = stops[this.stopBlocks.length];
    const stopAt = (block: number): StopTargets | undefined => targets.atEndOf(blocks[block]);
    let needed = this.stopBlocks.at(-1)?.needed ?? 0;
    while (needed < blocks.length - 1 && blocks[needed].eoa < position - SAME_PLACE) needed++;
    let last = needed;
    while (blocks[last].marker?.kind === "location" && last < blocks.length - 1) last++;
    while (needed < last && !this.reaches(position, stopAt(needed), 0)) needed++;
    // A route without an entry marker belongs to the next leg.
    const beyond = blocks.at(last + 1)?.route.entry ? last + 1 : last;
    const wanted = exit === "closed" ? needed : beyond;
    let sufficient = needed;
    while (exit === "open" && sufficient < wanted && this.slows(position, stopAt(sufficient)))
      sufficient++;
    return { needed, last, wanted, sufficient };
  }

  /**
   * Whether an end of authority makes the approach to a stop at `place` notably slower. Having a
   * speed v sooner by the distance d costs the time d / v² for each unit of speed that is shed.
   */
  private slows(place: Metres, stop: StopTargets | undefined): boolean {
    if (!stop) return false;
    if (!this.reaches(place, stop, 0)) return true;
    const { path, targets, stock } = this.pattern;
    const { positions: groups } = this.soundGroups;
    const braking = this.brakingRoom();
    const step = stock.maxSpeed / SPEED_STEPS;
    let loss: Seconds = 0;
    for (let speed = step / 2; speed < stock.maxSpeed; speed += step) {
      const at = place - braking.braking * speed ** 2;
      if (at < 0 || speed > valueAt(targets.profile, at)) break;
      const lrbg = countUpTo(groups, at) - 1;
      const measured = travelled(path, at) - travelled(path, groups[lrbg]);
      const room = braking.toStop(this.viewAt(at, measured, lrbg), stop, speed, 0, speed);
      loss += (Math.max(-room, 0) * step) / speed ** 2;
    }
    return loss >= NOTABLE_LOSS;
  }

  private brakingRoom(): BrakingRoom {
    const { rules, stock } = this.pattern;
    return new BrakingRoom(styleWith(rules.style, { attentive: true }), stock.motion.deceleration);
  }

  /** `lrbg` is one of the sound groups. */
  private viewAt(position: Metres, measured: Metres, lrbg: number): DriverView {
    return exactView(position, measured, this.soundGroups.bounds[Math.max(lrbg, 0)]);
  }

  private get soundGroups(): SoundGroups {
    if (this.groups) return this.groups;
    const { path, unit, rules } = this.pattern;
    const { linking } = unit.data;
    const sound = linking.groups.filter(({ thing }) => !thing.faulty);
    const positions = [0, ...sound.map(({ position }) => position)];
    const gap = positions.reduce(
      (most, at, i) => Math.max(most, (positions.at(i + 1) ?? path.to) - at),
      0,
    );
    return (this.groups = {
      positions,
      bounds: [rules.odometry, ...sound.map(({ thing }) => boundAfter(thing, rules.odometry))],
      surveyed: [0, ...sound.map((group) => surveyedError(group) ?? 0)],
      widest: confidenceHalfWidth(linking.widest, gap),
    });
  }
}

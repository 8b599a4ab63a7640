// Works out where routes are asked for, from one nominal run of each kind of train on each path.
import { errsAtRandom } from "../train/dynamics/odometer.js";
import { cached } from "../kernel/cached.js";
import { countUpTo } from "../kernel/steps.js";
import type { Metres, Seconds } from "../kernel/units.js";
import {
  delayOf,
  neededOverBorders,
  settingTime,
  type RadioRun,
} from "../trackside/blocking-rule.js";
import type { SystemTimes } from "../trackside/times.js";
import type { TriggerPoint, TriggerPoints } from "../traffic/route-setting.js";
import { distanceAfter, endPosition, timeAt } from "../train/dynamics/piece.js";
import { runFreely } from "../train/free-run.js";
import type { Movement } from "../train/movement.js";
import { BlockNeeds, roomInHand, type Allowance } from "../train/needs.js";
import { T_DRIVER } from "../train/onboard/fixed-values.js";
import type { ServicePattern } from "../train/service-pattern.js";
import { nominalMovement, shortestRunOf } from "../train/shortest-run.js";
import { copyOf, type TrainState } from "../train/state.js";

/** Routes are asked for this much before they must be, so that no rounding hinders a lone train. */
const IN_HAND: Seconds = 0.5;

/** How many standard deviations of a driver's aim are allowed for. */
const AIM_SIGMAS = 4;

/** The min safe rear trails the true one by the whole confidence interval at most, which grows meanwhile. */
const WIDEST_TRAIL = 2.5;

/** How long before its authority must be in force a route is asked for. */
export function leadTime(
  times: SystemTimes,
  { channels }: ServicePattern,
  withSwitch: boolean,
): Seconds {
  let longest = 0;
  for (const channel of channels) {
    const { transmission, reaction } = delayOf(times, channel);
    const scatter = channel === "radio" ? times.radio.high - times.radio.mean : 0;
    longest = Math.max(longest, transmission + reaction + scatter * (times.request ? 2 : 1));
  }
  return settingTime(times, withSwitch) + longest + IN_HAND;
}

/** How much sooner than the nominal train a real one can meet a limit. */
export function allowanceFor({ rules, stock }: ServicePattern): Allowance {
  const { odometryError, style, driverScatter } = rules;
  // An inattentive driver runs on to the SBI, and then for the build-up of the brake.
  const overshoot = style.attentive ? 0 : T_DRIVER + stock.brakes.toSpeed.service;
  return {
    // The estimate may be ahead by its confidence interval, and braking put off by as much.
    confidence: errsAtRandom(odometryError) ? 2 : 0,
    time: driverScatter.reaction.high + overshoot,
    distance: AIM_SIGMAS * driverScatter.aim,
  };
}

/** A run with no dwell, no luck and a prompt driver, so that its clock counts only running time. */
class NominalRun implements RadioRun {
  readonly rbcBorders: readonly Metres[];
  readonly needs: BlockNeeds;
  /** By the number of stops made: when the train sets off. */
  readonly departures: Seconds[] = [0];
  arrives = false;
  private readonly pieces: TrainState[] = [];
  private readonly starts: Seconds[] = [];
  private readonly movement: Movement;
  private readonly allowance: Allowance;

  constructor(pattern: ServicePattern, performance: number) {
    this.movement = nominalMovement(pattern, performance);
    this.rbcBorders = pattern.rbcBorders;
    this.allowance = allowanceFor(pattern);
    this.needs = new BlockNeeds(this.movement, "indication", this.allowance);
    runFreely(this.movement, true, (piece, elapsed) => {
      while (this.departures.length <= piece.progress.stopsMade) this.departures.push(piece.time);
      this.needs.follow(piece, elapsed);
      this.arrives = piece.phase === "finished";
      if (elapsed > 0) {
        this.pieces.push(copyOf(piece));
        this.starts.push(piece.time);
      }
      return true;
    });
    shortestRunOf(pattern, performance, this.pieces);
  }

  positionAt(time: Seconds): Metres {
    const piece = this.pieceAt(time);
    return piece.position + distanceAfter(piece, time - piece.time);
  }

  /** When the front passes a place; Infinity if it never does. */
  passes(position: Metres): Seconds {
    const piece = this.pieces.find((each) => endPosition(each) > position);
    return piece ? timeAt(piece, position) : Infinity;
  }

  leaves(position: Metres): [Seconds, Seconds] {
    const rear = position + this.movement.pattern.stock.length;
    const first = this.passes(rear);
    if (first === Infinity) return [first, first];
    const piece = this.pieceAt(first);
    const { confidence } = this.movement.within(piece, first - piece.time);
    return [first, this.passes(rear + WIDEST_TRAIL * confidence)];
  }

  /** A place that a real train is sure to pass by this moment of the nominal one. */
  surePositionAt(time: Seconds): Metres {
    const piece = this.pieceAt(time);
    const [part] = this.movement.partsOf(piece, time - piece.time).slice(-1);
    return this.positionAt(time) - roomInHand(this.allowance, part);
  }

  private pieceAt(time: Seconds): TrainState {
    return this.pieces[Math.max(countUpTo(this.starts, time) - 1, 0)];
  }
}

/**
 * Whether a block only carries the one before it on, over a location marker and into no other section.
 * An authority that needs another RBC, or closes a level crossing, must not come sooner for that.
 */
function goesWithLast(pattern: ServicePattern, index: number): boolean {
  const { routes, signals, rbcBorders, crossings } = pattern;
  const [before, block] = [routes.blocks[index - 1], routes.blocks[index]];
  const between = (place: Metres): boolean => before.eoa <= place && place <= block.svl;
  return (
    signals.byRadio &&
    before.marker?.kind === "location" &&
    block.passages === before.passages &&
    !rbcBorders.some(between) &&
    !crossings.some(({ position }) => between(position))
  );
}

function workOut(pattern: ServicePattern, times: SystemTimes, performance: number): TriggerPoints {
  const run = new NominalRun(pattern, performance);
  const { departures, needs } = run;
  const [plain, withSwitch] = [false, true].map((throws) => leadTime(times, pattern, throws));
  const points = new Array<TriggerPoint>(needs.times.length);
  let askAt = Infinity;
  for (let block = points.length - 1; block >= 0; block--) {
    const stopsBefore = needs.stopsMade[block];
    const { route, svl } = pattern.routes.blocks[block];
    const inForce = neededOverBorders(times, run, needs.times[block], svl);
    const own = inForce - (route.switches.length > 0 ? withSwitch : plain);
    // Routes are reserved in order, so one that takes long to set hurries those before it.
    const sameStop = needs.stopsMade.at(block + 1) === stopsBefore;
    askAt = sameStop ? Math.min(own, askAt) : own;
    const moving = askAt - departures[stopsBefore];
    points[block] = {
      stopsBefore,
      position: moving > 0 ? run.positionAt(askAt) : -Infinity,
      beforeDeparture: Math.max(-moving, 0),
      last: sameStop && goesWithLast(pattern, block + 1) ? points[block + 1].last : block,
      neededAt:
        needs.times[block] > departures[stopsBefore]
          ? run.positionAt(needs.times[block])
          : -Infinity,
      neededAfter: needs.times[block],
      lead: needs.times[block] - own,
    };
  }
  const lead = points.reduce((most, point) => Math.max(most, point.beforeDeparture), withSwitch);
  const runIns = departures.slice(1).map((arrival, stop) =>
    Array.from({ length: pattern.stops[stop].turn ? 0 : Math.ceil(lead) }, (_, i) => {
      const time = arrival - i - 1;
      return time > departures[stop] ? run.surePositionAt(time) : -Infinity;
    }),
  );
  return { points, runIns, lead, arrives: run.arrives };
}

/** By performance. */
const known = new WeakMap<
  ServicePattern,
  { times: SystemTimes; points: Map<number, TriggerPoints> }
>();

export function triggerPointsOf(
  pattern: ServicePattern,
  times: SystemTimes,
  performance: number,
): TriggerPoints {
  let found = known.get(pattern);
  if (found?.times !== times) known.set(pattern, (found = { times, points: new Map() }));
  return cached(found.points, performance, () => workOut(pattern, times, performance));
}

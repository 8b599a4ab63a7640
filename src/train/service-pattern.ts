// All that is fixed about one kind of train on one path with one list of stops. Equal services share it.
import { combine, countUpTo, type Steps } from "../kernel/steps.js";
import { JUST_BEYOND, type Metres, type MetresPerSecond, type Seconds } from "../kernel/units.js";
import type { Adhesion } from "./dynamics/brake-condition.js";
import { dynamicsOf, weakened, type Dynamics } from "./dynamics/dynamics.js";
import type { OdometryError } from "./dynamics/odometer.js";
import { Slope } from "./dynamics/slope.js";
import { brakeModel } from "./onboard/brake-model.js";
import { decelerationsOn, firstRunaway, type Runaway } from "./onboard/deceleration.js";
import { dvEbi } from "./onboard/fixed-values.js";
import { Linking } from "./onboard/linking.js";
import { highestCurveSpeed } from "./onboard/limits.js";
import type { CurveInputs } from "./onboard/target-curves.js";
import { PathTargets, type TargetRules } from "./onboard/path-targets.js";
import type { NationalValues } from "./onboard/national-values.js";
import { OnboardUnit } from "./onboard/onboard-unit.js";
import { type Odometry } from "./onboard/position.js";
import { SightedStop, SupervisedStop, type StopTargets } from "./onboard/stop-targets.js";
import { gradientAlong, resistanceAlong, type Path } from "../infrastructure/path.js";
import type { Channel } from "../infrastructure/levels.js";
import type { EndPlaces, PathRoutes } from "../infrastructure/path-routes.js";
import { subdivided, type Network } from "../infrastructure/sections.js";
import type { Signalling } from "../infrastructure/signalling.js";
import {
  crossingsAlong,
  leastTime,
  withHeldSpeeds,
  type CrossingAhead,
} from "../trackside/crossings/crossing-plan.js";
import { StandingPlaces, type StopBlocks } from "./standing-places.js";
import type { DriverScatter, DrivingStyle } from "./driving/style.js";
import type { Stock } from "../timetable/stock.js";
import type { BookedStop, CallingPattern, ListedPlace } from "../timetable/calling-pattern.js";
import { SignalPlan } from "../trackside/lineside/signal-plan.js";
import type { DriverView } from "./driving/braking-room.js";

/** How one kind of train is driven and protected. */
export interface OperatingRules {
  readonly signalling: Signalling;
  readonly nationalValues: NationalValues;
  readonly odometry: Odometry;
  readonly odometryError: OdometryError;
  /** Of a driver who is never late and aims exactly. */
  readonly style: DrivingStyle;
  readonly driverScatter: DriverScatter;
  readonly adhesion: Adhesion;
  /** From standstill after a trip until the driver has acknowledged it. */
  readonly tripRecovery: Seconds;
  readonly step: Seconds;
}

/** A speed limit this near beyond the border of a level with curves is still supervised. */
const PAST_BORDER: Metres = 200;

const LONGEST_APPROACH: Metres = 5000;

/** No SBI lies further than this before its EBI at a release speed. */
const RELEASE_REACH: Metres = 500;

export class ServicePattern implements CallingPattern {
  readonly stock: Stock;
  readonly path: Path;
  readonly entrySpeed: MetresPerSecond;
  readonly places: readonly ListedPlace[];
  readonly stops: readonly BookedStop[];
  readonly leaves: boolean;
  readonly signals: SignalPlan;
  readonly routes: PathRoutes;
  readonly crossings: readonly CrossingAhead[];
  /** Where the train passes from one RBC to the next. */
  readonly rbcBorders: readonly Metres[];
  readonly dynamics: Dynamics;
  /** Where the brakes cannot hold the train. A service that passes such a place cannot run. */
  readonly runaway: Runaway | undefined;
  private readonly curves: CurveInputs | undefined;
  private readonly topSpeed: MetresPerSecond;
  private used: Set<Channel> | undefined = undefined;
  private onboard: OnboardUnit | undefined = undefined;
  private profile: Steps | undefined = undefined;
  private readonly targetsBySpeeds = new WeakMap<Steps, PathTargets>();
  private readonly lockedBySpeeds = new WeakMap<Steps, PathTargets>();
  private clear: ServicePattern["clearances"] | undefined = undefined;
  private faulty: boolean | undefined = undefined;
  private subdividedRoute: PathRoutes | undefined = undefined;
  private readonly standing = new StandingPlaces(this);

  constructor(
    private readonly network: Network,
    calls: CallingPattern,
    readonly rules: OperatingRules,
  ) {
    const { stock, path, entrySpeed } = calls;
    this.stock = stock;
    this.path = path;
    this.entrySpeed = entrySpeed;
    this.places = calls.places;
    this.stops = calls.stops;
    this.leaves = calls.leaves;
    const gradient = gradientAlong(path);
    const slope = new Slope(
      combine(gradient, resistanceAlong(path), (a, b) => a + b),
      stock.motion.gradientAt === "average" ? stock.length : 0,
    );
    this.signals = new SignalPlan(calls, rules.signalling);
    this.routes = this.signals.routesOn(network);
    this.crossings = crossingsAlong(network, path, this.routes);
    this.rbcBorders = this.signals.rbcBorders;
    this.dynamics = dynamicsOf(stock.motion, slope);
    this.topSpeed = Math.max(stock.maxSpeed, entrySpeed);
    if (!this.signals.has(({ curves }) => curves)) return;
    const { atoMargin } = rules.style;
    // Under ATO no warning cuts the traction off, and there is no SBI for feedback to move.
    const unaided = { tractionCutOffInterface: false, serviceBrakeFeedback: false };
    const model = brakeModel(
      atoMargin === undefined ? stock : { ...stock, ...unaided },
      rules.nationalValues,
    );
    const top = highestCurveSpeed(model, this.topSpeed, this.dynamics.highestAcceleration(0));
    this.curves = { model, decelerations: decelerationsOn(model, gradient), top, atoMargin };
    this.runaway = firstRunaway(this.curves.decelerations, top);
  }

  /** Built on first use, so that a large timetable holds curves only for trains that have run. */
  get unit(): OnboardUnit {
    if (this.onboard) return this.onboard;
    const { rules, stock, signals } = this;
    const watched = signals.has((level) => level.trainStop || level.unwatchedUpTo < Infinity);
    const balises = this.curves ? signals.path.balises : [];
    return (this.onboard = new OnboardUnit({
      train: watched ? stock : undefined,
      odometry: rules.odometry,
      nationalValues: rules.nationalValues,
      linking: new Linking(balises, rules.odometry),
      blocks: this.routes.blocks,
      targetsFor: (speeds, locked) => this.targetsFor(speeds, locked),
      feedback: this.curves?.model.feedback ?? false,
    }));
  }

  /** The speed profile that its authorities carry. */
  get speeds(): Steps {
    return (this.profile ??= withHeldSpeeds(this.signals.profile, this.crossings));
  }

  get targets(): PathTargets {
    return this.targetsFor(this.speeds, false);
  }

  get hasFaultyGroup(): boolean {
    return (this.faulty ??= this.unit.data.linking.groups.some(({ thing }) => thing.faulty));
  }

  /** For a driver who uses only this share of the traction. */
  dynamicsAt(performance: number): Dynamics {
    const { dynamics, stock } = this;
    return performance === 1
      ? dynamics
      : dynamicsOf(weakened(stock.motion, performance), dynamics.slope);
  }

  /** How the authority over a block reaches the train. */
  channelOf(block: number): Channel {
    if (this.signals.byRadio) return "radio";
    return this.signals.channelAfter(block > 0 ? this.routes.blocks[block - 1] : undefined);
  }

  /** Where systems or distant signals differ, blocks up to the one returned may be needed before `block`. */
  rivalsOf(block: number): number {
    const { ends } = this.routes;
    if (this.signals.byRadio || block === 0) return block;
    return Math.min(countUpTo(ends, ends[block - 1] + LONGEST_APPROACH), ends.length - 1);
  }

  get channels(): ReadonlySet<Channel> {
    return (this.used ??= new Set(this.routes.blocks.map(({ index }) => this.channelOf(index))));
  }

  /** The same routes, with a passage for each virtual sub-section. */
  get vssRoutes(): PathRoutes {
    return (this.subdividedRoute ??= this.signals.routesOn(subdivided(this.network)));
  }

  /** What it leaves clear for others while it waits. */
  get clearances(): { clearedWith: number[]; timesOut: boolean[]; runsThrough: boolean[] } {
    if (this.clear) return this.clear;
    const { standing } = this;
    const [clearedWith, timesOut] = [standing.clearedWith(), standing.timesOut()];
    const runsThrough = standing.runsThrough(clearedWith, timesOut);
    return (this.clear = { clearedWith, timesOut, runsThrough });
  }

  /** No less than the train takes between two places in one direction. */
  leastTime(from: Metres, to: Metres): Seconds {
    return leastTime(this.speeds, from, to);
  }

  blocksFor(stop: number): StopBlocks {
    return this.standing.blocksFor(stop);
  }

  /** How a train will see itself at `position`, with no error but its widest confidence interval since `from`. */
  viewAhead(now: DriverView, from: Metres, position: Metres): DriverView {
    return this.standing.viewAhead(now, from, position);
  }

  /** Whether an authority that ends with `stop` lets the driver get to `place`. */
  reaches(place: Metres, stop: StopTargets | undefined): boolean {
    return this.standing.reaches(place, stop, 0);
  }

  private targetsFor(speeds: Steps, locked: boolean): PathTargets {
    const known = locked ? this.lockedBySpeeds : this.targetsBySpeeds;
    const targets = known.get(speeds) ?? this.buildTargets(speeds, locked);
    known.set(speeds, targets);
    return targets;
  }

  private buildTargets(speeds: Steps, locked: boolean): PathTargets {
    const { stock, signals } = this;
    const curves = this.curves && locked ? { ...this.curves, locked } : this.curves;
    const { errorRate } = this.rules.odometry;
    const speed = this.topSpeed + (this.curves ? dvEbi(this.topSpeed) : 0);
    const acceleration = this.dynamics.highestAcceleration(0);
    // The max safe front runs fastest on an odometer that over-reads as much as it may.
    const braking = (1 + errorRate) / (1 - errorRate) / (2 * stock.motion.deceleration);
    const early = this.rules.style.follows === "indication";
    const supervised = (position: Metres): boolean =>
      signals.levels.at(position).curves || signals.levels.at(position - PAST_BORDER).curves;
    const rules: TargetRules = {
      curvesAt: (position) => (supervised(position) ? curves : undefined),
      stopAt: (end, targets) => this.stopAt(end, targets, curves),
      reach: (target) =>
        Math.min(
          target.indicationAt(speed, acceleration),
          target.brakingPoint(speed, target.speed, braking, early),
        ),
    };
    return new PathTargets(speeds, rules, locked);
  }

  private stopAt(end: EndPlaces, targets: PathTargets, curves?: CurveInputs): StopTargets {
    const { signals, routes } = this;
    if (!curves || signals.byEye(end))
      return new SightedStop(end, signals.signalAt(end)?.distant ?? end.eoa);
    const released = this.withReleaseSpeed(end);
    const stop = new SupervisedStop(
      released,
      targets,
      curves,
      released === end ? undefined : this.stock,
    );
    if (curves.atoMargin === undefined) return stop;
    const [first, last] = [end.eoa - JUST_BEYOND, end.eoa + RELEASE_REACH].map((place) =>
      countUpTo(routes.ends, place),
    );
    stop.allowForRelease(
      [released, ...routes.blocks.slice(first, last).map((each) => this.withReleaseSpeed(each))],
      curves,
    );
    return stop;
  }

  /** Without one, a Level 1 train could never reach the group that has its next authority. */
  private withReleaseSpeed(end: EndPlaces): EndPlaces {
    if (!end.marker || this.signals.levels.at(end.eoa).transmission !== "balise") return end;
    const releaseSpeed =
      end.releaseSpeed === 0 ? this.rules.signalling.releaseSpeed : end.releaseSpeed;
    return { ...end, releaseSpeed };
  }
}

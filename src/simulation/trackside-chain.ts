// The trackside's chain for one train: from a locked route, over the level crossings and the RBC's
// spacing, to the link that carries its authority.
import type { AuthorityEnd, Block } from "../infrastructure/path-routes.js";
import type { Section } from "../infrastructure/sections.js";
import { separationIn } from "../infrastructure/separation.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { DetectionFailure } from "../trackside/detection/detection.js";
import {
  FailureGuard,
  type GuardEvent,
  type GuardListener,
} from "../trackside/detection/failure-guard.js";
import { RouteLocking, type RouteListener } from "../trackside/interlocking/route-locking.js";
import { ReportSpacing, type SpacingListener } from "../trackside/rbc/report-spacing.js";
import type { ServicePattern } from "../train/service-pattern.js";
import type { TrainState } from "../train/state.js";
import type { Caution } from "../transmission/messages.js";
import { AuthorityLink, type LinkEvent } from "./authority-link.js";
import { CrossingWatch, type CrossingEvent } from "./crossing-watch.js";
import { Detectors } from "./detectors.js";
import type { OccupancyRecorder } from "./log/occupancy-recorder.js";
import type { Receiver } from "./radio/connection.js";
import type { Setup } from "./setup.js";
import type { World } from "./world.js";
import type { HoldUps } from "./account/hold-ups.js";
import type { Footprint } from "../trackside/rbc/footprints.js";

export type ChainEvent = LinkEvent | CrossingEvent | GuardEvent;

/** What keeps a train from a longer authority. */
export interface Obstacle {
  readonly section: Section;
  readonly trains: readonly string[];
  readonly disruption?: string | undefined;
}

export interface ChainedTrain extends Receiver {
  /** It has to wait for a route that it did not wait for before. */
  refused(): void;
}

/** Whether reports free track anywhere on a path. */
export function spacedByReports(setup: Setup, { routes }: ServicePattern): boolean {
  return routes.passages.some(({ section }) => separationIn(setup, section) !== "fixed");
}

export class TracksideChain implements RouteListener, SpacingListener, GuardListener {
  readonly locking: RouteLocking;
  /** Undefined under fixed blocks, where a locked route is free. */
  readonly spacing: ReportSpacing | undefined;
  readonly link: AuthorityLink;
  readonly detectors: Detectors;
  crossings: CrossingWatch | undefined;
  /** Made when the first detection fails. */
  guard: FailureGuard | undefined = undefined;

  constructor(
    private readonly world: World<ChainEvent>,
    private readonly train: ChainedTrain,
    rank: number,
    private readonly occupancy: OccupancyRecorder | undefined,
    private readonly holdUps: HoldUps,
  ) {
    const { plan } = train;
    const { service, pattern } = plan.movement;
    const locking = new RouteLocking(service.name, rank, pattern.routes, this);
    this.locking = locking;
    if (world.reported && spacedByReports(world.setup, pattern)) {
      const subsections = world.logsVss ? pattern.vssRoutes.passages : [];
      this.spacing = new ReportSpacing(world.reported, locking, subsections, this);
    }
    this.link = new AuthorityLink(world, train, locking, this.spacing, holdUps);
    const { length } = pattern.stock;
    this.detectors = new Detectors(world, plan.trajectory, length, locking, this.spacing);
    if (pattern.crossings.length > 0) this.crossings = new CrossingWatch(world, plan, this);
  }

  /** What a train that is stuck waits for. */
  get obstacle(): Obstacle | undefined {
    const locking = this.world.entries.spokenForBy(this.locking);
    const ahead = this.spacing?.heldBy;
    if (ahead) return { section: ahead.passage.section, trains: [ahead.owner.name] };
    const trains = this.world.interlocking.obstructing(locking).map(({ runsAs }) => runsAs);
    return (
      locking.waitingFor && { section: locking.waitingFor, trains, disruption: locking.barredBy }
    );
  }

  /** Whether only another train's moving can ever let this one, which stands since `since`, move again. */
  isStuck(state: TrainState, since: Seconds): boolean {
    const { locking, link, spacing } = this;
    const { overlapGivenUp, phase, received, progress } = state;
    if (locking.givesWay) return false;
    // An overlap that the trackside has yet to hear of may be what another train is waiting for.
    if (overlapGivenUp === locking.reserved - 1 && locking.overlapTimed !== overlapGivenUp)
      return false;
    if (spacing && phase !== "outside" && link.radio?.heardSince(since) === false) return false;
    if (phase === "stalled") return true;
    if (state.advice.speed === 0 && state.duration === Infinity) return true;
    const [has, sent] = [received?.end, link.sent];
    if (!state.waiting || has?.index !== sent?.index || has?.svl !== sent?.svl) return false;
    const given = sent ? sent.index + 1 : progress.firstBlock;
    return given === locking.reserved || spacing?.heldBy !== undefined;
  }

  entered(): void {
    this.world.entries.movedUp(this.locking, true);
    if (this.spacing) this.link.radio?.schedule.resume();
  }

  /** The train has changed ends. It keeps the sections under it, and gives up the rest. */
  turn({ position, progress: { firstBlock } }: TrainState): void {
    const { length } = this.train.plan.movement.pattern.stock;
    this.occupancy?.turned(position - length);
    const firstPassage = this.detectors.turn(position);
    this.spacing?.turned(firstBlock);
    this.follows(undefined);
    this.link.turned(firstBlock);
    this.guard?.forget();
    this.crossings?.control.turned(this.crossings);
    this.world.interlocking.turn(this.locking, firstPassage, firstBlock);
  }

  /** A disruption has begun or ended, or the train has just come. */
  heedDisruptions(): void {
    const { world, link, locking } = this;
    link.restrict(world.disruptions.restrictionsOn(this.train.plan.movement.pattern));
    if (world.detection.failures.length > 0)
      this.guard ??= new FailureGuard(world.clock, world.detection, locking, link, this);
    this.guard?.reconsider();
  }

  /** The train's plan now has another path beyond its locked routes. */
  rerouted(): void {
    const { world, locking, spacing, link } = this;
    const { plan } = this.train;
    const { pattern } = plan.movement;
    this.detectors.rerouted();
    this.occupancy?.rerouted(locking.reserved);
    if (spacing && world.logsVss) spacing.subsections = pattern.vssRoutes.passages;
    if (link.radio) link.radio.rbc.path = pattern;
    link.radio?.schedule.rerouted();
    if (pattern.crossings.length > 0) this.crossings ??= new CrossingWatch(world, plan, this);
    this.crossings?.control.reroute(pattern.crossings, locking.reserved);
    link.restrict(world.disruptions.restrictionsOn(pattern));
  }

  /** The train has left the simulation. */
  withdraw(): void {
    this.spacing?.withdrawn();
    this.detectors.clearAll();
    this.world.interlocking.withdraw(this.locking);
    this.link.close();
    this.guard?.forget();
    this.crossings?.close();
  }

  /** Of several trains in its way, it waits for the last. */
  refused(section: Section, anew: boolean): void {
    const { world, locking, holdUps } = this;
    const { barredBy, reserved } = locking;
    const holder = world.interlocking.obstructing(locking).at(-1);
    if (barredBy !== undefined)
      holdUps.begin(barredBy, section.name, reserved, world.clock.now, "disruption");
    else if (holder && holder !== locking)
      holdUps.begin(holder.runsAs, section.name, reserved, world.clock.now, "train");
    if (anew) this.train.refused();
  }

  withheld(failure: DetectionFailure | undefined, block: number): void {
    const { now } = this.world.clock;
    if (failure) this.holdUps.failureMet(failure.name, failure.section.name, block, now);
    else this.holdUps.failureEnded(now);
  }

  follows(footprint: Footprint | undefined): void {
    const { now } = this.world.clock;
    if (footprint)
      this.holdUps.begin(
        footprint.owner.name,
        footprint.passage.section.name,
        undefined,
        now,
        "train",
      );
    else this.holdUps.followingEnded(now);
  }

  taken(passage: number): void {
    this.spacing?.taken(passage);
  }

  locked(block: Block): void {
    this.holdUps.routeLocked(block.index, this.world.clock.now);
    if (this.locking.entered === 0) this.world.entries.movedUp(this.locking, false);
    if (!this.crossings) {
      this.passOn(block);
      return;
    }
    this.crossings.control.routeLocked(block);
    this.crossings.update();
  }

  passOn(block: Block): void {
    if (this.occupancy?.byVss === false) this.occupancy.locked(block.index);
    if (this.spacing) this.spacing.locked(block);
    else this.send(block, undefined);
  }

  authorise(end: AuthorityEnd, caution: Caution | undefined): void {
    if (this.occupancy?.byVss) this.occupancy.locked(end.index);
    this.send(end, caution);
  }

  released(passage: number): void {
    if (this.occupancy?.byVss === false) this.occupancy.released(passage);
  }

  givenUp(passage: number): void {
    this.released(passage);
    this.spacing?.givenUp(passage);
  }

  freed(from: Metres, to: Metres): void {
    if (this.occupancy?.byVss) this.occupancy.releasedBetween(from, to);
  }

  private send(end: AuthorityEnd, caution: Caution | undefined): void {
    if (this.guard) this.guard.authorise(end, caution);
    else this.link.send(end, caution);
  }
}

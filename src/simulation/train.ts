// One train on the clock. It wakes when its plan reaches a detector, a trigger point, an incident or
// its own end, and tells the rest of the run.
import type { Marker } from "../infrastructure/network.js";
import type { AuthorityEnd } from "../infrastructure/path-routes.js";
import { Timer } from "../kernel/event-queue.js";
import type { Metres, Seconds } from "../kernel/units.js";
import { liveTriggers, type Trigger, type TriggerPoints } from "../traffic/route-setting.js";
import { bookingOn } from "../timetable/booking.js";
import { movementOf } from "../train/driven.js";
import type { Forecast } from "../train/driving/strategy.js";
import { Plan } from "../train/plan.js";
import type { Progress } from "../train/progress.js";
import type { Service } from "../train/service.js";
import { blocksReceived, type TrainState } from "../train/state.js";
import type { IncidentKind } from "../transmission/log-events.js";
import type { Caution, MovementAuthority, Restriction } from "../transmission/messages.js";
import { HoldUps } from "./account/hold-ups.js";
import { Ledger } from "./account/ledger.js";
import { logsOf, type LogEvent, type TrainLogs } from "./log/train-logs.js";
import { Watch } from "./monitor.js";
import { pacedTrigger } from "./paced-triggers.js";
import { TRAIN_PRIORITY } from "./priorities.js";
import { TracksideChain, type ChainedTrain, type ChainEvent } from "./trackside-chain.js";
import { triggerPointsOf } from "./trigger-points.js";
import type { World } from "./world.js";

export type OwnEvent =
  | { readonly kind: "train wakes" | "way revised" | "train renamed"; readonly target: Train }
  | { readonly kind: "feeder arrived"; readonly target: string }
  | { readonly kind: "alarm raised"; readonly target: Marker };

export type TrainEvent = OwnEvent | ChainEvent | LogEvent;

export interface Roster {
  /** Whether any way may be changed now. */
  readonly revises: boolean;
  /** Returns whether the train has been given another way, or been replaced by one on another way. */
  revise(train: Train): boolean;
  left(train: Train): void;
}

/** How often the way of a train that waits is looked at again. */
const WHILE_REFUSED: Seconds = 30;

/** How far the track is the train's own; undefined if it has no authority. */
function svlOf({ authority, stop, clearSignal }: TrainState): Metres | undefined {
  if (!authority) return undefined;
  return stop ? Math.max(stop.svl.position, clearSignal?.svl ?? -Infinity) : Infinity;
}

export class Train implements ChainedTrain {
  readonly plan: Plan;
  readonly ledger: Ledger;
  readonly chain: TracksideChain;
  readonly logs: TrainLogs | undefined;
  private watch: Watch;
  private readonly timer: Timer<OwnEvent>;
  private reviser: Timer<OwnEvent> | undefined = undefined;
  private points: TriggerPoints;
  /** As traffic control was last told it, and the triggers that follow from it. */
  progress: Progress;
  private forecast: Forecast | undefined = undefined;
  private triggers: readonly Trigger[] = [];
  /** When the next of them is passed, and the block that it asks for. */
  triggerAt: Seconds = Infinity;
  private triggered = 0;

  /** Of trains that act at one moment, that with the lower `rank` goes first. */
  constructor(
    private readonly world: World<TrainEvent>,
    service: Service,
    readonly rank: number,
    private readonly roster: Roster,
    holdUps = new HoldUps(),
  ) {
    const { pattern, name } = service;
    const movement = movementOf(service, world.chance, world);
    movement.order = world.instructions.orderFor(name);
    const plan = new Plan(movement, world.clock.now);
    this.plan = plan;
    this.progress = plan.trajectory.last.progress;
    this.points = triggerPointsOf(pattern, world.setup.times, plan.movement.room.style.performance);
    this.ledger = new Ledger(plan, holdUps);
    this.logs = logsOf(world, plan, this.ledger);
    this.chain = new TracksideChain(world, this, rank, this.logs?.occupancy, holdUps);
    this.chain.locking.heldBy = world.instructions.holdOn(name);
    this.watch = new Watch(name, pattern.path, pattern.stock.length, plan.trajectory);
    this.timer = new Timer(TRAIN_PRIORITY + rank, { kind: "train wakes", target: this });
    const ahead = world.entries.admit(this.chain.locking, service, this.progress);
    if (ahead !== undefined)
      holdUps.begin(ahead, pattern.routes.passages[0].section.name, 0, world.clock.now, "train");
  }

  /** The state at the start of the piece that it is running. */
  get present(): TrainState {
    return this.plan.trajectory.pieceAt(this.world.clock.now);
  }

  /** It has neither entered nor got a route, so it could as well be another train on another way. */
  get canStartAnew(): boolean {
    const { reserved, entered, train } = this.chain.locking;
    return (
      reserved + entered === 0 &&
      this.present.phase === "outside" &&
      !this.world.entries.ordered.has(train)
    );
  }

  start(): void {
    this.chain.heedDisruptions();
    this.arm();
    this.announce(this.present);
    this.logs?.trajectory?.replanned();
    this.replanned();
  }

  wake(): void {
    const { plan } = this;
    const { now } = this.world.clock;
    this.chain.detectors.workUntil(now);
    const asks = this.triggerAt <= now && this.roster.revises && plan.trajectory.nextNews > now;
    if (asks && this.roster.revise(this)) return;
    if (now >= plan.end) {
      plan.goOn();
      this.resumed();
    } else if (this.catchUp()) this.replanned();
    else this.goOn();
  }

  receive(authority: MovementAuthority, via: "radio" | "wayside"): void {
    const { plan } = this;
    const { now } = this.world.clock;
    this.catchUp();
    if (plan.extendAuthority(authority, now)) {
      if (this.world.logsIncidents) {
        const distance = plan.trajectory.positionAt(now) - this.progress.jumped;
        this.logIncident("authority", authority.end.marker?.name ?? "", distance);
      }
      this.replanned();
      return;
    }
    const state = this.cut();
    plan.movement.receive(state, authority, via);
    this.resume(state);
  }

  instruct(restrictions: readonly Restriction[], caution: Caution | undefined): void {
    const state = this.cut();
    this.plan.movement.instruct(state, restrictions, caution);
    this.resume(state);
  }

  shorteningRefused(end: AuthorityEnd): void {
    this.chain.guard?.refused(end);
  }

  /** A disruption, a hold or a set speed has begun or ended. */
  heed(): void {
    const { world, plan, chain } = this;
    const { runsAs } = chain.locking;
    const [order, before] = [world.instructions.orderFor(runsAs), plan.movement.order];
    chain.locking.heldBy = world.instructions.holdOn(runsAs);
    chain.heedDisruptions();
    if (order?.speed === before?.speed && order?.by === before?.by) return;
    const state = this.cut();
    plan.movement.obey(state, order);
    this.resume(state);
  }

  renamed(): void {
    const { locking } = this.chain;
    if (!locking.withdrawn) this.heed();
    this.world.interlocking.serveAgain([locking]);
  }

  refused(): void {
    const { clock } = this.world;
    if (!this.roster.revises) return;
    this.reviser ??= new Timer(TRAIN_PRIORITY + this.rank, { kind: "way revised", target: this });
    clock.set(this.reviser, clock.now);
  }

  reviseWay(): void {
    const { clock, interlocking } = this.world;
    const { locking } = this.chain;
    if (!locking.waitingFor || !this.roster.revises) return;
    if (this.reviser) clock.set(this.reviser, clock.now + WHILE_REFUSED);
    const gaveWay = locking.givesWay && locking.asked[0] < clock.now;
    if (this.plan.trajectory.nextNews > clock.now && this.roster.revise(this)) return;
    if (gaveWay) interlocking.askAgain(locking);
  }

  loseContact(): void {
    const state = this.cut();
    this.plan.movement.loseContact(state);
    this.resume(state);
  }

  regainContact(): void {
    const state = this.cut();
    state.radioBrake = false;
    this.resume(state);
  }

  feederArrived(name: string): void {
    const { awaits, readyAt } = this.progress;
    if (awaits !== name || readyAt <= this.world.clock.now) return;
    const state = this.cut();
    this.plan.movement.retime(state);
    this.resume(state);
  }

  /** Something that its plan took for granted has changed. */
  planAgain(): void {
    this.resume(this.cut());
  }

  /** It goes on as `service`, whose path is the same as far as its routes are locked. */
  reroute(service: Service): void {
    const { world, plan, chain } = this;
    const state = this.cut();
    this.catchUp();
    const { order } = plan.movement;
    plan.movement = movementOf(service, world.chance, world);
    plan.movement.order = order;
    plan.movement.takeOver(state);
    this.points = triggerPointsOf(
      service.pattern,
      world.setup.times,
      plan.movement.room.style.performance,
    );
    this.watch = world.monitor.rerouted(this.watch, service.pattern.path);
    world.interlocking.cancelRequests(chain.locking);
    chain.rerouted();
    this.ledger.rerouted(state);
    this.resume(state);
  }

  /** It is taken out of the run. */
  withdraw(): void {
    const { world, chain, reviser } = this;
    chain.withdraw();
    world.entries.withdraw(chain.locking);
    world.monitor.forget(this.watch);
    world.clock.cancel(this.timer);
    if (reviser) world.clock.cancel(reviser);
    this.logs?.trajectory?.close();
    this.logs?.balises?.close();
  }

  /** Brings its record and its logs up to the present moment. Returns whether it had news. */
  catchUp(): boolean {
    const { trajectory } = this.plan;
    const { now } = this.world.clock;
    let news = false;
    while (trajectory.nextStart <= now) {
      this.ledger.ran();
      this.logs?.ran(trajectory.pieces[0]);
      if (!trajectory.dropFirst()) continue;
      this.announce(trajectory.pieces[0]);
      news = true;
    }
    return news;
  }

  private cut(): TrainState {
    const { now } = this.world.clock;
    this.chain.detectors.workUntil(now);
    return this.plan.cut(now);
  }

  private resume(state: TrainState): void {
    this.plan.resume(state);
    this.resumed();
  }

  private resumed(): void {
    this.catchUp();
    const { present } = this;
    if (present.phase === "finished") {
      this.leave(present);
      return;
    }
    this.logs?.trajectory?.replanned();
    this.replanned();
  }

  /** Tells of what happens as a piece starts. */
  private announce(state: TrainState): void {
    const { world, chain, ledger } = this;
    const { progress } = state;
    let reports = false;
    for (const { kind, subject } of state.incidents) {
      ledger.note(kind, state);
      if (world.logsIncidents) this.logIncident(kind, subject, state.position - progress.jumped);
      // SUBSET-026 3.6.5.1.4
      reports ||= kind === "stopped" || kind === "mode" || kind === "level";
      if (kind === "hindered") this.callSignaller(state);
      else if (kind === "entered") chain.entered();
      else if (kind === "called") this.called();
      else if (kind === "passed_at_stop") this.raiseAlarm(subject);
      else if (kind === "reversed") {
        chain.turn(state);
        this.logs?.balises?.turned();
        world.monitor.follow(this.watch, state.position, true);
      }
    }
    if (progress !== this.progress) {
      this.progress = progress;
      ledger.progressed(progress);
      world.dispatcher?.progressed(chain.locking, progress);
      world.interlocking.progressed(chain.locking);
      this.arm();
    } else if (state.advice.plan !== this.forecast) this.arm();
    if (reports && state.phase !== "finished") chain.link.report(state);
  }

  /** It has made a stop, which another train may await, and at which it may become its next train. */
  private called(): void {
    const { clock, feeders, instructions } = this.world;
    const { locking } = this.chain;
    const { calls } = this.ledger.record;
    const station = calls[calls.length - 1].stop.platform?.station;
    if (station !== undefined && feeders.arrived(locking.runsAs, station, clock.now))
      clock.at(clock.now, TRAIN_PRIORITY, { kind: "feeder arrived", target: locking.runsAs });
    const { name } = bookingOn(this.plan.movement.service, calls.length);
    if (name === locking.runsAs) return;
    locking.runsAs = this.watch.train = name;
    locking.heldBy = instructions.holdOn(name);
    if (instructions.detains || instructions.speeds.size > 0)
      clock.at(clock.now, TRAIN_PRIORITY, { kind: "train renamed", target: this });
  }

  /** Everything that has asked the plan when something will happen asks again. */
  private replanned(): void {
    const { world, chain, present } = this;
    world.monitor.follow(this.watch, svlOf(present), present.phase !== "outside");
    chain.detectors.foresee();
    chain.detectors.workUntil(world.clock.now);
    if (present.waiting) this.callSignaller(present);
    this.foreseeTrigger();
    chain.link.radio?.schedule.replanned();
    chain.crossings?.update();
    this.logs?.balises?.replanned();
    this.goOn();
  }

  private goOn(): void {
    const { clock } = this.world;
    const { trajectory } = this.plan;
    while (this.triggerAt <= clock.now) this.requestUpTo(this.triggered);
    const { nextAt } = this.chain.detectors;
    clock.set(this.timer, Math.min(trajectory.end, trajectory.nextNews, nextAt, this.triggerAt));
  }

  /** A train that is hindered where no trigger point foresaw it asks for the route itself. */
  private callSignaller(state: TrainState): void {
    const next = Math.min(blocksReceived(state), state.progress.wanted.index);
    if (next >= this.chain.locking.requested) this.requestUpTo(next);
    this.chain.guard?.heard();
  }

  private requestUpTo(block: number): void {
    const { locking } = this.chain;
    while (locking.requested <= block) {
      const last = this.points.points.at(locking.requested)?.last ?? locking.requested;
      this.world.interlocking.request(locking, Math.min(last, block));
    }
    this.arm();
  }

  private arm(): void {
    const { movement } = this.plan;
    const { requested } = this.chain.locking;
    const { present, progress } = this;
    const triggers = liveTriggers(this.points, movement.service.times, progress, requested);
    this.forecast = present.advice.plan;
    if (this.forecast && triggers.length > 0 && present.progress === progress)
      triggers[0] = pacedTrigger(triggers[0], this.points, requested, present, movement);
    this.triggers = triggers;
    this.foreseeTrigger();
  }

  private foreseeTrigger(): void {
    const { trajectory } = this.plan;
    this.triggerAt = Infinity;
    if (trajectory.end === Infinity && trajectory.last.phase === "stalled") return;
    for (const { position, notBefore, block } of this.triggers) {
      const time = Math.max(trajectory.timeAt(position), notBefore, this.world.clock.now);
      if (time > this.triggerAt) continue;
      this.triggerAt = time;
      this.triggered = block;
    }
  }

  private logIncident(kind: IncidentKind, subject: string, distance: Metres): void {
    const { log, clock } = this.world;
    log.emit("incident", {
      train: this.chain.locking.runsAs,
      time: clock.now,
      kind,
      distance,
      subject,
    });
  }

  private raiseAlarm(name: string): void {
    const { clock } = this.world;
    const target = this.plan.movement.pattern.routes.markers.find((each) => each.name === name);
    if (target) clock.at(clock.now, TRAIN_PRIORITY, { kind: "alarm raised", target });
  }

  private leave(state: TrainState): void {
    this.logs?.occupancy?.left(state);
    this.withdraw();
    this.roster.left(this);
  }
}

// One train's radio connection: it carries the RBC's messages down and the train's reports up, and
// supervises T_NVCONTACT.
import type { AuthorityEnd } from "../../infrastructure/path-routes.js";
import { Timer } from "../../kernel/event-queue.js";
import type { Metres, Seconds } from "../../kernel/units.js";
import type { RouteLocking } from "../../trackside/interlocking/route-locking.js";
import type { ReportSpacing } from "../../trackside/rbc/report-spacing.js";
import { RbcSession, type Downlink, type SessionEvent } from "../../trackside/rbc/session.js";
import { elapsedAt, speedAfter } from "../../train/dynamics/piece.js";
import { grantsEnd } from "../../train/limits-ahead.js";
import { maxSafeFront, minSafeFront } from "../../train/onboard/position.js";
import type { Plan } from "../../train/plan.js";
import type { TrainState } from "../../train/state.js";
import type {
  Caution,
  Restriction,
  Integrity,
  MovementAuthority,
  PositionReport,
  RbcMessage,
} from "../../transmission/messages.js";
import { RadioChannel } from "../../transmission/radio.js";
import type { HoldUps } from "../account/hold-ups.js";
import { HoleWatch, type HoleEvent, type Telephone } from "./hole-watch.js";
import { RADIO_PRIORITY } from "../priorities.js";
import { affects, type IntegrityLoss } from "../setup.js";
import type { World } from "../world.js";
import { ReportSchedule, type ReportEvent, type Reporter } from "./report-schedule.js";

export type ConnectionEvent =
  | { readonly kind: "message arrives"; readonly target: Connection; readonly value: RbcMessage }
  | { readonly kind: "report arrives"; readonly target: Connection; readonly value: PositionReport }
  | { readonly kind: "shortening refused"; readonly target: Receiver; readonly value: AuthorityEnd }
  | { readonly kind: "contact lost"; readonly target: Connection };

export type RadioEvent = ConnectionEvent | ReportEvent | SessionEvent | HoleEvent;

/** The train at the end of a connection. Each call may cut its plan. */
export interface Receiver {
  readonly plan: Plan;
  receive(authority: MovementAuthority, via: "radio" | "wayside"): void;
  instruct(restrictions: readonly Restriction[], caution: Caution | undefined): void;
  /** The trackside has heard that it keeps this end of authority. */
  shorteningRefused(end: AuthorityEnd): void;
  loseContact(): void;
  regainContact(): void;
}

/** The authority that a train's reports acknowledge. */
function acknowledged({ wayside, received }: TrainState): MovementAuthority | undefined {
  return wayside ? wayside.byRadio : received;
}

function hasGivenUpOverlap(state: TrainState): boolean {
  const end = acknowledged(state)?.end;
  return end?.kind === "route" && end.index === state.overlapGivenUp;
}

export class Connection implements Downlink, Reporter, Telephone {
  readonly rbc: RbcSession;
  readonly schedule: ReportSchedule;
  private readonly uplink: RadioChannel;
  private readonly downlink: RadioChannel;
  private readonly contactTime: Seconds;
  private readonly losses: readonly IntegrityLoss[];
  /** How many of the RBC's messages are void, as a later one has arrived. */
  private overtaken = 0;
  private closed = false;
  /** Made when the first hole opens. */
  private holes: HoleWatch | undefined = undefined;
  private readonly contact = new Timer<ConnectionEvent>(RADIO_PRIORITY, {
    kind: "contact lost",
    target: this,
  });

  constructor(
    private readonly world: World<RadioEvent>,
    private readonly train: Receiver,
    private readonly locking: RouteLocking,
    private readonly spacing: ReportSpacing | undefined,
    private readonly holdUps: HoldUps,
  ) {
    const { setup, clock, chance, interlocking } = world;
    const { times, radioFaults } = setup;
    const { service, pattern } = train.plan.movement;
    const outages = radioFaults.outages.filter((outage) => affects(outage, service));
    const channel = (direction: string): RadioChannel =>
      new RadioChannel(times.radio, radioFaults.loss, outages, chance(service.name, direction));
    this.uplink = channel("uplink");
    this.downlink = channel("downlink");
    this.contactTime = pattern.rules.nationalValues.contactTime;
    this.losses = setup.integrityLosses.filter((loss) => affects(loss, service));
    const keepAlive =
      this.contactTime < Infinity ? Math.min(times.reportPeriod, this.contactTime / 3) : Infinity;
    this.rbc = new RbcSession(pattern, locking, interlocking, times, keepAlive, clock, this);
    this.schedule = new ReportSchedule(world, train.plan, this, spacing && this.losses);
  }

  /**
   * Under fixed blocks, and from a train that is queued outside, a periodic report matters only if it
   * tells of a missing authority or of an overlap. The others are not worked out.
   */
  get hasNews(): boolean {
    if (this.spacing && !this.locking.queued) return true;
    const { authority, report } = this.rbc;
    const state = this.present;
    const overlapUnheard = hasGivenUpOverlap(state) && !report?.overlapGivenUp;
    return overlapUnheard || authority !== acknowledged(state);
  }

  /** Whether the RBC has heard all that a train standing since `since` will ever tell it. */
  heardSince(since: Seconds): boolean {
    const heard = this.rbc.report?.timeStamp ?? -Infinity;
    const { integrityCycle } = this.world.setup.times;
    return heard >= since + integrityCycle && this.losses.every(({ to }) => heard >= to);
  }

  transmit(message: RbcMessage): void {
    const { clock, setup } = this.world;
    const { radio, onboard } = setup.times;
    const { number, timeStamp, authority } = message;
    const arrival = this.downlink.arrival(number, timeStamp);
    // The reports will show the RBC that an authority is overdue.
    if (authority && (arrival ?? Infinity) > timeStamp + radio.high) this.schedule.resume();
    if (arrival === undefined) return;
    const event = { kind: "message arrives", target: this, value: message } as const;
    clock.at(arrival + onboard, RADIO_PRIORITY, event);
  }

  sendReport(number: number, requestsAuthority: boolean, confirmedRear: Metres | undefined): void {
    const { clock, setup } = this.world;
    const { now } = clock;
    // What it says is as old as it is by the time that it leaves.
    const arrival = this.uplink.arrival(number, now + setup.times.reportAge);
    if (arrival === undefined || this.inHole()) return;
    const value = this.reportNow(requestsAuthority, confirmedRear);
    clock.at(arrival, RADIO_PRIORITY, { kind: "report arrives", target: this, value });
  }

  speak(caution: Caution): void {
    this.hear(this.reportNow(false, undefined));
    if (this.rbc.authority === acknowledged(this.present)) return;
    const authority = this.rbc.dictate(caution);
    if (authority) this.train.receive(authority, "radio");
  }

  deliver(event: ConnectionEvent & { kind: "message arrives" }): void {
    const { clock, setup } = this.world;
    const { number, timeStamp, authority } = event.value;
    if (this.closed) return;
    // The accepting RBC sends it once the train has opened its session (SUBSET-026 3.15.1).
    const { sessionFrom } = this.schedule;
    const earliest = sessionFrom + setup.times.radio.mean + setup.times.onboard;
    if (timeStamp < sessionFrom && clock.now < earliest) {
      clock.at(earliest, RADIO_PRIORITY, event);
      return;
    }
    if (this.inHole()) {
      if (authority) this.schedule.resume();
      return;
    }
    this.holes?.reached();
    // One that has been overtaken is void (3.16.3.3), but one that is merely old is not.
    if (number >= this.overtaken) {
      this.overtaken = number + 1;
      const runsOut = timeStamp + this.contactTime;
      if (runsOut > clock.now && this.present.radioBrake) this.train.regainContact();
      const isNew = authority !== undefined && authority !== acknowledged(this.present);
      if (isNew && (!authority.proposed || this.grants(authority, number)))
        this.train.receive(authority, "radio");
      // T_NVCONTACT runs from the time stamp, so an old message does not end its reaction (3.16.3.4).
      if (runsOut > clock.now || isNew) clock.set(this.contact, Math.max(runsOut, clock.now));
    }
    if (authority && authority !== acknowledged(this.present)) this.schedule.resume();
  }

  hear(report: PositionReport): void {
    if (this.rbc.receive(report)) this.spacing?.reported(report);
  }

  loseContact(): void {
    this.train.loseContact();
    this.schedule.resume();
  }

  close(): void {
    this.schedule.close(this.spacing !== undefined);
    this.closed = true;
    this.world.clock.cancel(this.contact);
    this.rbc.close();
    this.holes?.close();
  }

  private reportNow(requestsAuthority: boolean, confirmedRear: Metres | undefined): PositionReport {
    const { now } = this.world.clock;
    const { plan } = this.train;
    const { service, pattern } = plan.movement;
    const state = this.present;
    const { phase } = state;
    const elapsed = elapsedAt(state, now);
    const estimate = plan.movement.estimateWithin(state, elapsed);
    const minSafeRear = minSafeFront(estimate) - pattern.stock.length;
    const fitted = service.integrity ?? pattern.stock.integrity;
    return {
      timeStamp: now,
      place: phase === "outside" ? phase : phase === "finished" ? "gone" : "inside",
      maxSafeFront: maxSafeFront(estimate),
      minSafeRear,
      confirmedRear: confirmedRear ?? minSafeRear,
      speed: speedAfter(state, elapsed),
      integrity: fitted ? this.integrityAt(now) : "unconfirmed",
      authority: acknowledged(state),
      overlapGivenUp: hasGivenUpOverlap(state),
      requestsAuthority,
    };
  }

  private inHole(): boolean {
    const { clock, disruptions } = this.world;
    if (disruptions.holes.length === 0) return false;
    this.holes ??= new HoleWatch(clock, disruptions.holes, this.train.plan, this.holdUps, this);
    return this.holes.swallows();
  }

  /** Returns whether the train takes it. If not, it tells the RBC what it keeps (3.8.6.1). */
  private grants({ end }: MovementAuthority, number: number): boolean {
    const { clock } = this.world;
    const { plan } = this.train;
    const state = plan.stateAt(clock.now);
    if (!state.authority || grantsEnd(state, end, plan.movement.room)) return true;
    const arrival = this.uplink.arrival(-1 - number, clock.now);
    const event = {
      kind: "shortening refused",
      target: this.train,
      value: state.authority.end,
    } as const;
    if (arrival !== undefined) clock.at(arrival, RADIO_PRIORITY, event);
    return false;
  }

  private get present(): TrainState {
    return this.train.plan.trajectory.pieceAt(this.world.clock.now);
  }

  private integrityAt(time: Seconds): Integrity {
    let integrity: Integrity = "confirmed";
    for (const { from, to, reported } of this.losses)
      if (from <= time && time < to && integrity !== "lost") integrity = reported;
    return integrity;
  }
}

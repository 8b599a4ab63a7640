// One train's radio connection: it carries the RBC's messages down and the train's reports up, and
// supervises T_NVCONTACT.
import { Timer } from "../../kernel/event-queue.js";
import type { Metres, Seconds } from "../../kernel/units.js";
import type { RouteLocking } from "../../trackside/interlocking/route-locking.js";
import type { ReportSpacing } from "../../trackside/rbc/report-spacing.js";
import { RbcSession, type Downlink, type SessionEvent } from "../../trackside/rbc/session.js";
import { elapsedAt, speedAfter } from "../../train/dynamics/piece.js";
import { maxSafeFront, minSafeFront } from "../../train/onboard/position.js";
import type { Plan } from "../../train/plan.js";
import type { TrainState } from "../../train/state.js";
import type {
  Integrity,
  MovementAuthority,
  PositionReport,
  RbcMessage,
} from "../../transmission/messages.js";
import { RadioChannel } from "../../transmission/radio.js";
import { RADIO_PRIORITY } from "../priorities.js";
import { affects, type IntegrityLoss } from "../setup.js";
import type { World } from "../world.js";
import { ReportSchedule, type ReportEvent, type Reporter } from "./report-schedule.js";

export type ConnectionEvent =
  | { readonly kind: "message arrives"; readonly target: Connection; readonly value: RbcMessage }
  | { readonly kind: "report arrives"; readonly target: Connection; readonly value: PositionReport }
  | { readonly kind: "contact lost"; readonly target: Connection };

export type RadioEvent = ConnectionEvent | ReportEvent | SessionEvent;

/** The train at the end of a connection. Each call may cut its plan. */
export interface Receiver {
  readonly plan: Plan;
  receive(authority: MovementAuthority, via: "radio" | "wayside"): void;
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

export class Connection implements Downlink, Reporter {
  readonly rbc: RbcSession;
  readonly schedule: ReportSchedule;
  private readonly uplink: RadioChannel;
  private readonly downlink: RadioChannel;
  private readonly contactTime: Seconds;
  private readonly losses: readonly IntegrityLoss[];
  /** How many of the RBC's messages are void, as a later one has arrived. */
  private overtaken = 0;
  private closed = false;
  private readonly contact = new Timer<ConnectionEvent>(RADIO_PRIORITY, {
    kind: "contact lost",
    target: this,
  });

  constructor(
    private readonly world: World<RadioEvent>,
    private readonly train: Receiver,
    private readonly locking: RouteLocking,
    private readonly spacing: ReportSpacing | undefined,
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
    if (arrival === undefined) return;
    const { plan } = this.train;
    const { service, pattern } = plan.movement;
    const state = this.present;
    const { phase } = state;
    const elapsed = elapsedAt(state, now);
    const estimate = plan.movement.estimateWithin(state, elapsed);
    const minSafeRear = minSafeFront(estimate) - pattern.stock.length;
    const fitted = service.integrity ?? pattern.stock.integrity;
    const report: PositionReport = {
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
    clock.at(arrival, RADIO_PRIORITY, { kind: "report arrives", target: this, value: report });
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
    // One that has been overtaken is void (3.16.3.3), but one that is merely old is not.
    if (number >= this.overtaken) {
      this.overtaken = number + 1;
      const runsOut = timeStamp + this.contactTime;
      if (runsOut > clock.now && this.present.radioBrake) this.train.regainContact();
      const isNew = authority !== undefined && authority !== acknowledged(this.present);
      if (isNew) this.train.receive(authority, "radio");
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

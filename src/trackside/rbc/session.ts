// The radio block centre's dealings with one train: it turns ends of authority into messages, and
// repeats what has not arrived.
import { liesBeyond, type AuthorityEnd } from "../../infrastructure/path-routes.js";
import { Timer, type Clock } from "../../kernel/event-queue.js";
import type { Steps } from "../../kernel/steps.js";
import type { Metres, Seconds } from "../../kernel/units.js";
import {
  UNRESTRICTED,
  type Caution,
  type MovementAuthority,
  type PositionReport,
  type RbcMessage,
  type Restriction,
} from "../../transmission/messages.js";
import type { Interlocking } from "../interlocking/interlocking.js";
import type { RouteLocking } from "../interlocking/route-locking.js";
import { TRACKSIDE_PRIORITY, type SystemTimes } from "../times.js";

export interface SessionEvent {
  readonly kind: "keep alive";
  readonly target: RbcSession;
}

export interface Downlink {
  transmit(message: RbcMessage): void;
}

/** What the RBC knows of a train's path. */
export interface PathDescription {
  readonly speeds: Steps;
  /** Where the train passes from one RBC to the next. */
  readonly rbcBorders: readonly Metres[];
}

export class RbcSession {
  /** The newest position report; the RBC knows nothing else of where the train is. */
  report: PositionReport | undefined = undefined;
  /** The authority that the train is to have. */
  authority: MovementAuthority | undefined = undefined;
  private restrictions = UNRESTRICTED;
  private messages = 0;
  private lastStamp: Seconds = -Infinity;
  private sent: MovementAuthority | undefined = undefined;
  /** Those that wait for a request, the longest last. */
  private readonly unsent: MovementAuthority[] = [];
  /** By when the last that was sent should be in force on board. */
  private dueBy: Seconds = -Infinity;
  private readonly keepAlive = new Timer<SessionEvent>(TRACKSIDE_PRIORITY, {
    kind: "keep alive",
    target: this,
  });

  /** `keepAliveEvery` is the time between empty messages; Infinity for none. */
  constructor(
    public path: PathDescription,
    private readonly locking: RouteLocking,
    private readonly interlocking: Interlocking,
    private readonly times: SystemTimes,
    private readonly keepAliveEvery: Seconds,
    private readonly clock: Clock<SessionEvent>,
    private readonly downlink: Downlink,
  ) {}

  /** Where trains request their authorities (SUBSET-026 3.8.2), a longer one waits for a request. */
  authorise(end: AuthorityEnd, caution: Caution | undefined, proposed = false): void {
    const { restrictions, authority: last } = this;
    this.authority = { end, speeds: this.path.speeds, restrictions, caution, proposed };
    const shorter = proposed && last !== undefined && !liesBeyond(end, last.end);
    if (shorter || !this.times.request) this.send(this.authority);
    else this.unsent.push(this.authority);
  }

  /** A train that has an authority is sent it again, with these restrictions. */
  restrict(restrictions: readonly Restriction[]): void {
    this.restrictions = restrictions;
    if (this.authority) this.send((this.authority = { ...this.authority, restrictions }));
  }

  /** The authority as the signaller dictates it to a driver whom no message can reach. */
  dictate(caution: Caution): MovementAuthority | undefined {
    this.authority = this.sent = this.authority && { ...this.authority, caution };
    this.unsent.length = 0;
    return this.authority;
  }

  /** Returns whether the report is news. */
  receive(report: PositionReport): boolean {
    // Drawn delays let messages overtake each other (3.16.3.3).
    if (this.report && report.timeStamp < this.report.timeStamp) return false;
    this.report = report;
    const { authority, locking } = this;
    if (locking.withdrawn) return true;
    if (report.authority && report.overlapGivenUp)
      this.interlocking.expireOverlap(locking, report.authority.end.index);
    if (!authority || report.authority === authority) return true;
    const due = authority === this.sent ? report.timeStamp > this.dueBy : report.requestsAuthority;
    if (!due) return true;
    // What lies in its own area need not wait for the next RBC.
    const own = this.unsent.findLast(({ end }) => !this.crossesBorder(end));
    if (own && own !== authority) this.send(own);
    this.send(authority);
    return true;
  }

  close(): void {
    this.clock.cancel(this.keepAlive);
  }

  send(authority: MovementAuthority | undefined): void {
    const { times, clock } = this;
    const exchange = authority && this.crossesBorder(authority.end) ? times.handover.exchange : 0;
    // Messages leave in the order in which they were made.
    const timeStamp = (this.lastStamp = Math.max(clock.now + times.rbc + exchange, this.lastStamp));
    if (authority) {
      this.sent = authority;
      if (this.unsent.length > 0) this.unsent.length = 0;
      this.dueBy = timeStamp + times.radio.high + times.onboard;
    }
    this.downlink.transmit({ number: this.messages++, timeStamp, authority });
    clock.set(this.keepAlive, clock.now + this.keepAliveEvery);
  }

  /** Track beyond an RBC border is described by the accepting RBC, which must be asked (3.15.1). */
  private crossesBorder({ svl }: AuthorityEnd): boolean {
    const front = this.report?.maxSafeFront ?? 0;
    for (const border of this.path.rbcBorders) if (front < border && border < svl) return true;
    return false;
  }
}

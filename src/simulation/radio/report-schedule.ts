// When one train reports its position (SUBSET-026 3.6.5.1.4 and .5) and requests authorities (3.8.2).
import { Timer } from "../../kernel/event-queue.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../../kernel/units.js";
import { requestLocation } from "../../train/authority-request.js";
import { maxSafeFront, minSafeFront } from "../../train/onboard/position.js";
import type { Plan } from "../../train/plan.js";
import { RADIO_PRIORITY } from "../priorities.js";
import type { IntegrityLoss } from "../setup.js";
import type { World } from "../world.js";
import { ReportPlaces } from "./report-places.js";

export interface ReportEvent {
  readonly kind:
    | "report cycle"
    | "session opened"
    | "report due"
    | "report place passed"
    | "request due"
    | "integrity confirmed";
  readonly target: ReportSchedule;
}

export interface Reporter {
  /** Whether a periodic report would tell the RBC anything that it acts on. */
  readonly hasNews: boolean;
  /** `number` names the report's luck. Without a `confirmedRear`, integrity is confirmed at once. */
  sendReport(number: number, requestsAuthority: boolean, confirmedRear: Metres | undefined): void;
}

export class ReportSchedule {
  /** A train with one radio session has none until this moment, as it passes to another RBC. */
  sessionFrom: Seconds = -Infinity;
  private readonly firstCycle: Seconds;
  /** The number of the periodic report that is due next. */
  private cycle = 0;
  private otherReports = 0;
  /** Undefined where the integrity device confirms all the time. */
  private confirmedRear: Metres | undefined = undefined;
  private requesting = false;
  private closed = false;
  private places: ReportPlaces | undefined;
  private readonly cycleTimer = this.timer("report cycle");
  private readonly placeTimer = this.timer("report place passed");
  private readonly requestTimer = this.timer("request due");
  private readonly integrityTimer = this.timer("integrity confirmed");

  /** `losses` is undefined for a train whose reports free no track. */
  constructor(
    private readonly world: World<ReportEvent>,
    private readonly plan: Plan,
    private readonly reporter: Reporter,
    private readonly losses: readonly IntegrityLoss[] | undefined,
  ) {
    const { clock, chance, setup } = world;
    const { reportPeriod, integrityCycle } = setup.times;
    const { name } = plan.movement.service;
    this.firstCycle = clock.now + chance(name, "report phase").uniform(0) * reportPeriod;
    this.rerouted();
    if (!losses) return;
    this.resume();
    for (const { from, reported } of losses)
      if (reported === "lost" && from >= clock.now)
        clock.at(from, RADIO_PRIORITY, { kind: "report due", target: this });
    if (integrityCycle === 0) return;
    this.confirmedRear = -Infinity;
    const phase = chance(name, "integrity phase").uniform(0);
    clock.set(this.integrityTimer, clock.now + phase * integrityCycle);
  }

  /** The train has a new path, or has changed ends. */
  rerouted(): void {
    const { setup, clock } = this.world;
    const state = this.plan.stateAt(clock.now);
    this.places = ReportPlaces.of(setup, this.plan.movement, state, this.losses !== undefined);
  }

  /** The train has come to a stand, or changed its mode or level. */
  report(withRequest = false): void {
    this.send(2 * this.otherReports++ + 1, withRequest);
    this.resume();
  }

  /** Takes up the periodic reports again, in their own phase. */
  resume(): void {
    const { clock, setup } = this.world;
    const period = setup.times.reportPeriod;
    if (this.cycleTimer.isSet || this.closed || period === Infinity) return;
    this.cycle = Math.max(Math.ceil((clock.now - this.firstCycle) / period), this.cycle);
    clock.set(this.cycleTimer, Math.max(this.firstCycle + this.cycle * period, clock.now));
  }

  reportPeriodically(): void {
    const number = 2 * this.cycle++;
    if (!this.reporter.hasNews) return;
    this.send(number, false);
    this.resume();
  }

  replanned(): void {
    const { clock, setup } = this.world;
    const { places, plan } = this;
    if (places) clock.set(this.placeTimer, places.nextTime(plan, clock.now));
    if (setup.times.request && !this.requesting)
      clock.set(this.requestTimer, plan.whenBelievedAt("maxSafe", this.requestAt(), clock.now));
  }

  happen({ kind }: ReportEvent): void {
    if (this.closed) return;
    if (kind === "report due") this.report();
    else if (kind === "session opened") this.report(this.requesting);
    else if (kind === "report place passed") this.passPlace();
    else if (kind === "request due") this.request();
    else this.confirmIntegrity();
  }

  close(lastReport: boolean): void {
    if (lastReport) this.report();
    this.closed = true;
    for (const timer of [this.cycleTimer, this.placeTimer, this.requestTimer, this.integrityTimer])
      this.world.clock.cancel(timer);
  }

  private timer(kind: ReportEvent["kind"]): Timer<ReportEvent> {
    return new Timer(RADIO_PRIORITY, { kind, target: this });
  }

  /** Periodic reports have the even numbers, so that each has its own luck whichever are sent. */
  private send(number: number, withRequest: boolean): void {
    if (this.world.clock.now >= this.sessionFrom)
      this.reporter.sendReport(number, withRequest, this.confirmedRear);
  }

  private passPlace(): void {
    const { clock, setup } = this.world;
    const { places } = this;
    if (!places) return;
    const { gap } = setup.times.handover;
    const passed = places.pass(this.plan.stateAt(clock.now));
    if (passed.reports) this.report();
    if (passed.leavesRbc && gap > 0) {
      this.sessionFrom = clock.now + gap;
      clock.at(this.sessionFrom, RADIO_PRIORITY, { kind: "session opened", target: this });
    }
    this.replanned();
  }

  private confirmIntegrity(): void {
    const { clock, setup } = this.world;
    const { length } = this.plan.movement.pattern.stock;
    this.confirmedRear = minSafeFront(this.plan.stateAt(clock.now)) - length;
    if (this.places?.passBorders(this.confirmedRear)) this.report();
    clock.set(this.integrityTimer, clock.now + setup.times.integrityCycle);
  }

  private requestAt(): Metres {
    const { clock, setup } = this.world;
    const { plan } = this;
    const piece = plan.trajectory.pieceAt(clock.now);
    return requestLocation(piece, plan.movement.room, setup.times.request?.lead ?? 0);
  }

  /** It is repeated in its cycle until the train has an authority that is long enough. */
  private request(): void {
    const { clock, setup } = this.world;
    const front = maxSafeFront(this.plan.stateAt(clock.now));
    this.requesting = front >= this.requestAt() - JUST_BEYOND;
    if (!this.requesting) {
      this.replanned();
      return;
    }
    this.report(true);
    clock.set(this.requestTimer, clock.now + (setup.times.request?.cycle ?? Infinity));
  }
}

// Hybrid and moving block: how much of its locked routes one train may have. Track is freed by the
// detectors or by a position report, whichever is sooner.
import {
  blockOf,
  liesBeyond,
  type AuthorityEnd,
  type Block,
  type Passage,
} from "../../infrastructure/path-routes.js";
import type { Section } from "../../infrastructure/sections.js";
import { separationIn } from "../../infrastructure/separation.js";
import type { Clock } from "../../kernel/event-queue.js";
import { removeFirst } from "../../kernel/lists.js";
import type { Metres } from "../../kernel/units.js";
import type { Caution, PositionReport } from "../../transmission/messages.js";
import type { Detection } from "../detection/detection.js";
import type { RouteLocking } from "../interlocking/route-locking.js";
import type { ReportTimers } from "../times.js";
import type { Footprint, Footprints, ReportingTrain } from "./footprints.js";
import { freeAuthority, type SpacingRules } from "./free-authority.js";
import { IntegrityWatch, type IntegrityEvent, type IntegrityListener } from "./integrity-watch.js";

/** What all trains under hybrid or moving block share. */
export class ReportedArea {
  constructor(
    readonly rules: SpacingRules & { readonly times: ReportTimers },
    readonly clock: Clock<IntegrityEvent>,
    readonly detection: Detection<RouteLocking>,
    readonly footprints: Footprints,
  ) {}
}

export interface SpacingListener {
  authorise(end: AuthorityEnd, caution: Caution | undefined): void;
  /** Its authority now ends at this footprint of another train, or at none. */
  follows(footprint: Footprint | undefined): void;
  /** This part of the train's path is proved free of it. */
  freed(from: Metres, to: Metres): void;
}

/** Passages are given by their index in the train's path. */
export class ReportSpacing implements ReportingTrain, IntegrityListener {
  front: Metres = -Infinity;
  rear: Metres = -Infinity;
  /** The footprint of another train that ends its authority. */
  heldBy: Footprint | undefined = undefined;
  /** In the order of its path. */
  private readonly own: Footprint[] = [];
  private readonly watch: IntegrityWatch;
  private caution: Caution | undefined = undefined;
  private firstBlock = 0;
  private lockedTo: Block | undefined = undefined;
  private end: AuthorityEnd | undefined = undefined;
  /** The footprint that it has been booked to sweep. */
  private sweeping: Footprint | undefined = undefined;
  private report: PositionReport | undefined = undefined;

  constructor(
    private readonly area: ReportedArea,
    private readonly locking: RouteLocking,
    public subsections: readonly Passage[],
    private readonly listener: SpacingListener,
  ) {
    this.watch = new IntegrityWatch(area.clock, area.rules.times, this);
  }

  get name(): string {
    return this.locking.runsAs;
  }

  get hasIntegrity(): boolean {
    return this.watch.hasIntegrity;
  }

  get mute(): boolean {
    return this.watch.mute;
  }

  get onSightTo(): Metres | undefined {
    return this.caution?.to;
  }

  get reach(): Metres {
    return this.end?.svl ?? -Infinity;
  }

  taken(index: number): void {
    this.own.push(this.area.footprints.add(this, this.locking.routes.passages[index], index));
  }

  /** An overlap is released without having been run through. */
  givenUp(index: number): void {
    const footprint = this.own.find((each) => each.index === index);
    if (footprint) this.area.footprints.erase(footprint);
  }

  occupied(index: number): void {
    this.watch.seen();
    this.area.footprints.changed(this.locking.routes.passages[index].section);
  }

  vacated(index: number): void {
    const { footprints, detection } = this.area;
    const { section, to } = this.locking.routes.passages[index];
    for (const footprint of this.own) footprint.vacated ||= footprint.index === index;
    if (!detection.isOccupied(section)) {
      this.watch.sectionFreed(to);
      footprints.detectedFree(section);
    }
    footprints.changed(section);
  }

  locked(block: Block): void {
    this.lockedTo = block;
    this.reconsider();
  }

  reported(report: PositionReport): void {
    const { footprints } = this.area;
    if (report.place === "outside") return;
    const gone = report.place === "gone";
    if (!gone) {
      this.report = report;
      this.front = report.maxSafeFront;
      this.rear = report.minSafeRear;
      if (!this.locking.withdrawn) this.watch.receive(report);
    }
    const confirmed = report.integrity === "confirmed" && this.hasIntegrity;
    const freeTo = gone ? Infinity : report.confirmedRear;
    const { own } = this;
    for (let i = 0; i < own.length; i++) {
      const footprint = own[i];
      const { from, to, section } = footprint.passage;
      // The report says nothing of the track ahead of the train.
      if (!gone && from >= this.front && footprint.index >= this.locking.entered) break;
      if (!this.byReports(section)) continue;
      if (confirmed && !footprint.abandoned) {
        footprint.freeTo = Math.max(footprint.freeTo, freeTo);
        if (from < freeTo && !gone) this.listener.freed(from, footprint.freeTo);
      }
      if (footprint.freeTo >= to) footprints.erase(own[i--]);
      else if (!gone) footprints.changed(section, this);
    }
    this.considerSweep();
  }

  /** A train that has left the simulation has left nothing behind in the sections that it was in. */
  withdrawn(): void {
    const { footprints } = this.area;
    this.watch.close();
    this.heldBy = this.lockedTo = undefined;
    for (const footprint of this.own) if (!footprint.vacated) footprints.release(footprint);
    for (const { passage, detectedFree } of this.own.slice())
      if (!detectedFree) footprints.changed(passage.section);
  }

  /** The train has changed ends, and `firstBlock` is the first that it can have now. */
  turned(firstBlock: number): void {
    const { footprints } = this.area;
    this.firstBlock = firstBlock;
    this.heldBy = this.lockedTo = undefined;
    for (const footprint of this.own.filter(({ vacated }) => !vacated)) {
      // A train that has followed it in now faces it, and must get no further.
      footprint.abandoned = footprints.in(footprint.passage.section).at(-1) !== footprint;
      if (!footprint.abandoned) footprints.erase(footprint);
    }
  }

  doubted(): void {
    for (const { passage } of this.own.slice()) this.area.footprints.changed(passage.section);
  }

  propagated(): void {
    for (const footprint of this.own) this.area.footprints.propagate(footprint);
    this.doubted();
  }

  regained(border: Metres): void {
    for (const footprint of this.own) footprint.abandoned ||= footprint.passage.to <= border;
  }

  released({ passage }: Footprint): void {
    this.listener.freed(passage.from, passage.to);
  }

  erased(footprint: Footprint): void {
    removeFirst(this.own, footprint);
    this.released(footprint);
  }

  reconsider(): void {
    const { lockedTo, end, area } = this;
    if (!lockedTo || end === lockedTo) return;
    const before = this.heldBy;
    let next: AuthorityEnd | undefined = lockedTo;
    this.heldBy = undefined;
    for (const own of this.own) {
      if (own.vacated || !this.byReports(own.passage.section)) continue;
      const ahead = area.footprints.aheadOf(own);
      if (!ahead) continue;
      if (ahead.free < lockedTo.svl) {
        next = freeAuthority(area.rules, this.locking.routes, lockedTo, own.passage, ahead.free);
        if (next !== lockedTo) this.heldBy = ahead.footprint;
      }
      break;
    }
    if (this.heldBy !== before) this.listener.follows(this.heldBy);
    const longer = next && (!end || liesBeyond(next, end)) && next.svl >= this.reach;
    if (next && longer && blockOf(next) >= this.firstBlock) {
      this.end = next;
      this.listener.authorise(next, this.caution);
    }
    this.considerSweep();
  }

  sweep(footprint: Footprint): void {
    if (this.sweeping === footprint) this.sweeping = undefined;
    if (!this.standsBefore(footprint) || footprint.detectedFree) return;
    const own = this.own.find(({ passage }) => passage.section === footprint.passage.section);
    if (own && own.passage.to > (this.onSightTo ?? -Infinity))
      this.caution = { to: own.passage.to, mode: "OS", by: undefined };
    this.area.footprints.erase(footprint);
  }

  private byReports(section: Section): boolean {
    return separationIn(this.area.rules, section) !== "fixed";
  }

  private standsBefore(footprint: Footprint): boolean {
    const { report, end } = this;
    const has = end && blockOf(end) >= this.firstBlock ? end : undefined;
    const stands = report?.speed === 0 && report.authority?.end === has;
    return this.heldBy === footprint && stands && !this.locking.withdrawn;
  }

  /**
   * A section cannot go free while this train stands in it. What the last train may have left there
   * is then swept on sight, once the signaller has had time to order it.
   */
  private considerSweep(): void {
    const { heldBy: target, area } = this;
    if (!target?.vacated || target.detectedFree || this.sweeping === target) return;
    if (!this.standsBefore(target)) return;
    // A sound train that stands just beyond the border will free the rest when it moves on.
    if (!target.abandoned && target.owner.hasIntegrity && !target.owner.mute) return;
    this.sweeping = target;
    area.footprints.after(area.rules.times.sweep, { kind: "sweep ordered", target, value: this });
  }
}

// What the RBC knows beyond the detectors: where in each section a train, or a part that it has
// lost, may be or come to be. One train's share of one section is its footprint there.
import { offsetAlong } from "../../infrastructure/following.js";
import type { Passage } from "../../infrastructure/path-routes.js";
import type { Section } from "../../infrastructure/sections.js";
import type { Clock } from "../../kernel/event-queue.js";
import { removeFirst } from "../../kernel/lists.js";
import { SparseTable } from "../../kernel/sparse-table.js";
import type { Metres, Seconds } from "../../kernel/units.js";
import { TRACKSIDE_PRIORITY, type InterlockingTimes } from "../times.js";

export interface FootprintEvent {
  readonly kind: "footprint released" | "footprint erased" | "sweep ordered";
  readonly target: Footprint;
  /** The train that is to sweep it. */
  readonly value?: ReportingTrain;
}

/** What the RBC believes of a train. Places are on that train's path. */
export interface ReportingTrain {
  readonly name: string;
  /** Whether its reports prove that nothing is left behind its confirmed rear. */
  readonly hasIntegrity: boolean;
  readonly mute: boolean;
  /** The max safe front and the min safe rear of its last report. */
  readonly front: Metres;
  readonly rear: Metres;
  /** The supervised location of its authority. */
  readonly reach: Metres;
  /** It is sweeping the track up to here. */
  readonly onSightTo: Metres | undefined;
  /** The VSS of its path, where their states are logged. */
  readonly subsections: readonly Passage[];
  /** The track ahead of it may have come free. */
  reconsider(): void;
  /** The interlocking has released a section that the detectors found free of it. */
  released(footprint: Footprint): void;
  /** Nothing of it is left on this footprint, or a following train has taken that risk over. */
  erased(footprint: Footprint): void;
  /** The signaller has had time to order a sweep of another train's footprint. */
  sweep(footprint: Footprint): void;
}

export class Footprint {
  /** The section is proved free of the train up to here. */
  freeTo: Metres = -Infinity;
  /** The train describer has seen the train leave. */
  vacated = false;
  /** The detectors have found the section free since. */
  detectedFree = false;
  /** The train left it without integrity, so later reports prove nothing about it. */
  abandoned = false;

  /** `index` is that of the passage in the owner's path. */
  constructor(
    readonly owner: ReportingTrain,
    readonly passage: Passage,
    readonly index: number,
  ) {}
}

export interface SectionObserver {
  changed(section: Section, footprints: readonly Footprint[]): void;
}

export class Footprints {
  /** How many changes are under way that need no train to move. */
  pending = 0;
  private readonly bySection = new SparseTable<Footprint[]>();

  constructor(
    private readonly clock: Clock<FootprintEvent>,
    private readonly times: InterlockingTimes,
    private readonly observer?: SectionObserver,
  ) {}

  happen({ kind, target, value }: FootprintEvent): void {
    this.pending--;
    if (kind === "footprint released") target.owner.released(target);
    else if (kind === "footprint erased") this.erase(target);
    else value?.sweep(target);
  }

  /** In the order in which the trains pass. */
  in(section: Section): Footprint[] {
    return this.bySection.at(section.index) ?? this.bySection.set(section.index, []);
  }

  add(owner: ReportingTrain, passage: Passage, index: number): Footprint {
    const footprint = new Footprint(owner, passage, index);
    this.in(passage.section).push(footprint);
    return footprint;
  }

  erase(footprint: Footprint): void {
    const { section } = footprint.passage;
    const footprints = this.in(section);
    if (!footprints.includes(footprint)) return;
    removeFirst(footprints, footprint);
    footprint.owner.erased(footprint);
    this.changed(section);
  }

  /** The detectors find a section free, and so prove it free of every train that has left it. */
  detectedFree(section: Section): void {
    for (const footprint of this.in(section)) if (footprint.vacated) this.release(footprint);
  }

  /** Track that detectors free is released and set again, exactly as under fixed blocks. */
  release(target: Footprint): void {
    if (target.detectedFree) return;
    const { routeRelease, routeSetting } = this.times;
    target.detectedFree = true;
    this.after(routeRelease, { kind: "footprint released", target });
    this.after(routeRelease + routeSetting, { kind: "footprint erased", target });
  }

  /** A train's own report gives it no track. */
  changed(section: Section, reporter?: ReportingTrain): void {
    const footprints = this.in(section);
    this.observer?.changed(section, footprints);
    for (const { owner } of footprints) if (owner !== reporter) owner.reconsider();
  }

  /** The footprint that ends a train's free track in a section, and where it does. */
  aheadOf(own: Footprint): { footprint: Footprint; free: Metres } | undefined {
    const { passage, owner } = own;
    let nearest: { footprint: Footprint; free: Metres } | undefined;
    for (const other of this.in(passage.section)) {
      if (other === own) break;
      if (other.owner === owner) continue;
      const offset = offsetAlong(other.passage, passage);
      const free = Math.max(offset === undefined ? -Infinity : other.freeTo - offset, passage.from);
      if (free < (nearest?.free ?? passage.to)) nearest = { footprint: other, free };
    }
    return nearest;
  }

  /** Doubt spreads back through the section, as far as the authority of the next train. */
  propagate(footprint: Footprint): void {
    const all = this.in(footprint.passage.section);
    let stop = -Infinity;
    for (const { passage, owner } of all.slice(all.indexOf(footprint) + 1))
      stop = Math.max(stop, owner.reach + (offsetAlong(footprint.passage, passage) ?? -Infinity));
    footprint.freeTo = Math.min(footprint.freeTo, stop);
  }

  after(delay: Seconds, event: FootprintEvent): void {
    this.pending++;
    this.clock.at(this.clock.now + delay, TRACKSIDE_PRIORITY, event);
  }
}

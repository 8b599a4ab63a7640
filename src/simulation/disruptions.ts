// The disruptions of one run on its clock. Each is put to the part of the railway that it strikes, and
// reaches the trains from there.
import { spansAlong } from "../infrastructure/levels.js";
import { Timer, type Clock } from "../kernel/event-queue.js";
import { removeFirst } from "../kernel/lists.js";
import type { Seconds } from "../kernel/units.js";
import { TRACKSIDE_PRIORITY } from "../trackside/times.js";
import {
  expectedEnd,
  type Breakdown,
  type Effect,
  type Occurrence,
  type RadioHole,
  type SpeedRestriction,
} from "../traffic/disruption.js";
import type { ServicePattern } from "../train/service-pattern.js";
import { UNRESTRICTED, type Restriction } from "../transmission/messages.js";
import type { Trackside } from "./trackside.js";

export interface DisruptionEvent {
  readonly kind: "disruption begins or ends";
  readonly target: Scheduled;
}

export class Scheduled {
  inForce = false;
  readonly timer = new Timer<DisruptionEvent>(TRACKSIDE_PRIORITY, {
    kind: "disruption begins or ends",
    target: this,
  });

  constructor(public occurrence: Occurrence) {}
}

export class Disruptions {
  readonly all: Scheduled[] = [];
  /** Of those in force, the kinds that trains look up themselves. */
  readonly restrictions: SpeedRestriction[] = [];
  readonly holes: RadioHole[] = [];
  readonly breakdowns: Breakdown[] = [];

  constructor(
    private readonly clock: Clock<DisruptionEvent>,
    private readonly trackside: Pick<Trackside, "detection" | "interlocking" | "reported">,
  ) {}

  /** Whether any is yet to end, or to begin. */
  get pending(): boolean {
    return this.all.some(({ timer }) => timer.isSet);
  }

  named(name: string): Scheduled | undefined {
    return this.all.find(({ occurrence }) => occurrence.effect.name === name);
  }

  expectedEndOf(name: string): Seconds {
    const found = this.named(name);
    return found ? expectedEnd(found.occurrence, this.clock.now) : Infinity;
  }

  add(occurrence: Occurrence): void {
    const { clock } = this;
    const { from, to } = occurrence;
    const scheduled = new Scheduled(occurrence);
    this.all.push(scheduled);
    if (to <= Math.max(from, clock.now)) return;
    if (from <= clock.now) this.toggle(scheduled);
    else clock.set(scheduled.timer, from);
  }

  /** It ends now, or never begins. */
  lift(scheduled: Scheduled): void {
    const { occurrence, inForce, timer } = scheduled;
    scheduled.occurrence = { ...occurrence, to: this.clock.now };
    if (inForce) this.toggle(scheduled);
    this.clock.cancel(timer);
  }

  toggle(scheduled: Scheduled): void {
    const { effect, to } = scheduled.occurrence;
    const list: unknown[] = this.listFor(effect);
    scheduled.inForce = !scheduled.inForce;
    if (!scheduled.inForce) removeFirst(list, effect);
    else {
      list.push(effect);
      this.clock.set(scheduled.timer, to);
    }
    if (effect.kind !== "detection_failure") return;
    const { detection, reported } = this.trackside;
    if (!detection.isOccupied(effect.section)) reported?.footprints.detectedFree(effect.section);
    reported?.footprints.changed(effect.section);
  }

  /** Those in force on a path. Like any limit, each holds until the end of the train that counts has left it. */
  restrictionsOn({ path, stock, rules }: ServicePattern): readonly Restriction[] {
    if (this.restrictions.length === 0) return UNRESTRICTED;
    const behind = rules.signalling.increaseAt === "rear" ? stock.length : 0;
    const found = this.restrictions.flatMap(({ name, extents, speed }) =>
      spansAlong(path, extents).map(({ from, to }) => ({
        name,
        from,
        to: to + behind,
        value: speed,
      })),
    );
    return found.length > 0 ? Object.freeze(found) : UNRESTRICTED;
  }

  private listFor({ kind }: Effect): unknown[] {
    const { detection, interlocking } = this.trackside;
    switch (kind) {
      case "speed_restriction":
        return this.restrictions;
      case "closure":
        return interlocking.bars.closures;
      case "detection_failure":
        return detection.failures;
      case "switch_failure":
        return interlocking.bars.failures;
      case "radio_hole":
        return this.holes;
      case "breakdown":
        return this.breakdowns;
    }
  }
}

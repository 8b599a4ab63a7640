// The safety monitor. It watches the true trains and switches, and shares no logic with the
// interlocking. While claims are apart and each train keeps within its own, bodies cannot meet; so
// only the others are polled.
import type { Junction, Layout, LevelCrossing, SwitchSetting } from "../infrastructure/network.js";
import { placeName, type Path, type Stretch } from "../infrastructure/path.js";
import { Timer, type Clock } from "../kernel/event-queue.js";
import { stepAt } from "../kernel/steps.js";
import { JUST_BEYOND, rounded, type Metres, type Seconds } from "../kernel/units.js";
import type { Violation } from "../transmission/log-events.js";
import { ClaimIndex, rearOf, Span, TOUCHING, type Claim, type Mark } from "./claims.js";
import { OBSERVER_PRIORITY } from "./priorities.js";

export type MonitorEvent =
  | { readonly kind: "svl passed"; readonly target: Watch }
  | { readonly kind: "bodies checked"; readonly target: SafetyMonitor };

/** How often a train whose claim no longer protects it is checked for a collision. */
const POLL: Seconds = 0.1;

const WARNING_TOLERANCE: Seconds = 0.1;

export class Watch implements Claim {
  end: Metres = -Infinity;
  present = false;
  passed: Metres = -Infinity;
  /** The supervised location on board, which `end` exceeds after an overrun. */
  svl: Metres = -Infinity;
  /** Marked and checked this far. */
  checked: Metres;
  readonly overrun = new Timer<MonitorEvent>(OBSERVER_PRIORITY, {
    kind: "svl passed",
    target: this,
  });

  constructor(
    public train: string,
    readonly path: Path,
    readonly length: Metres,
    readonly trajectory: Claim["trajectory"],
  ) {
    this.checked = path.from;
  }
}

export class SafetyMonitor {
  readonly violations: Violation[] = [];
  collided = false;
  private readonly index: ClaimIndex;
  private readonly suspects = new Set<Watch>();
  private readonly reported = new Set<string>();
  /** The marks that a check has come upon, and is yet to compare. */
  private readonly met: Mark[] = [];
  private readonly poll = new Timer<MonitorEvent>(OBSERVER_PRIORITY, {
    kind: "bodies checked",
    target: this,
  });

  constructor(
    layout: Layout,
    private readonly clock: Clock<MonitorEvent>,
    private readonly switches: { liesAt(setting: SwitchSetting, now: Seconds): boolean },
    private readonly log: { emit(kind: "violation", violation: Violation): void },
  ) {
    this.index = new ClaimIndex(layout);
  }

  /** The train's plan or authority has changed. Without an authority it is held to its last SvL. */
  follow(watch: Watch, svl: Metres | undefined, present: boolean): void {
    const { trajectory, overrun } = watch;
    const { clock } = this;
    if ((svl !== undefined && svl !== watch.svl) || present !== watch.present) {
      watch.svl = svl ?? watch.svl;
      watch.present = present;
      this.extend(watch);
    }
    const limit = watch.svl + JUST_BEYOND;
    const planned = trajectory.reach;
    if (planned > limit && planned > trajectory.positionAt(clock.now))
      clock.set(overrun, Math.max(trajectory.timeAt(limit), clock.now));
    else clock.cancel(overrun);
  }

  svlPassed(watch: Watch): void {
    const { train } = watch;
    const place = placeName(watch.path, watch.svl, 1);
    this.violate(
      "svl_passed",
      [train],
      place,
      `${train} passed its supervised location at ${place}`,
    );
    this.suspect(watch);
  }

  forget(watch: Watch): void {
    watch.passed = Infinity;
    this.clock.cancel(watch.overrun);
    this.suspects.delete(watch);
  }

  /** Takes the place of a watch whose train has another path ahead, so that no mark of the old path stays. */
  rerouted(watch: Watch, path: Path): Watch {
    const next = new Watch(watch.train, path, watch.length, watch.trajectory);
    const suspect = this.suspects.has(watch);
    this.forget(watch);
    this.follow(next, watch.svl, watch.present);
    if (suspect) this.suspect(next);
    return next;
  }

  switchThrown(junction: Junction): void {
    for (const { claim, stretch } of this.index.marksAt(junction, this.clock.now)) {
      if (stretch.start >= claim.end - TOUCHING) continue;
      const where = this.frontOf(claim) > stretch.start ? "under" : "within the authority of";
      this.violate(
        "switch",
        [claim.train],
        junction.name,
        `switch ${junction.name} moved ${where} ${claim.train}`,
      );
    }
  }

  /** A train's front is at a road, whose warning began at `closedSince`. */
  onCrossing(train: string, { id, warning }: LevelCrossing, closedSince: Seconds): void {
    const warned = Math.max(this.clock.now - closedSince, 0);
    if (warned >= warning - WARNING_TOLERANCE) return;
    const message = `${train} reached crossing ${id} after ${rounded(warned, 1)} s of its warning time of ${rounded(warning, 1)} s`;
    this.violate("crossing", [train], id, message);
  }

  private frontOf(claim: Claim): Metres {
    return claim.present ? claim.trajectory.positionAt(this.clock.now) : -Infinity;
  }

  private extend(watch: Watch): void {
    const { path } = watch;
    const front = watch.trajectory.positionAt(this.clock.now);
    watch.end = Math.min(Math.max(watch.svl, watch.present ? front : -Infinity), path.to);
    watch.passed = front - watch.length;
    if (watch.end > watch.checked)
      this.check(watch, Math.max(watch.checked, watch.passed), watch.end, false);
    watch.checked = Math.max(watch.end, path.from);
  }

  /** Compares a range of a train's path with other trains' bodies, or with their whole claims. */
  private check(watch: Watch, from: Metres, to: Metres, bodies: boolean): void {
    const { index, met } = this;
    const { now } = this.clock;
    const { stretches } = watch.path;
    for (let i = stepAt(watch.path, from - TOUCHING); i < stretches.length; i++) {
      const stretch = stretches[i];
      const { start, link } = stretch;
      if (start >= to) return;
      const within =
        start < to - TOUCHING && start > Math.max(from - 2 * TOUCHING, watch.passed + TOUCHING);
      if (within && link?.junction) {
        this.checkSwitch(watch, { junction: link.junction, position: link.position });
        index.markJunction(watch, stretch, link.junction, now, met);
        if (met.length > 0) this.compareAt(link.junction, watch, bodies);
      }
      const span = new Span(stretch, from, to);
      if (!span.isEmpty) index.markTrack(watch, stretch, span, now, met);
      if (met.length > 0) this.compareOn(stretch, span, watch, bodies);
      if (stretch.end >= to) return;
    }
  }

  private compareAt({ kind, name }: Junction, watch: Watch, bodies: boolean): void {
    for (const other of this.met.splice(0)) {
      const end = bodies ? this.frontOf(other.claim) : other.claim.end;
      if (other.stretch.start < end - TOUCHING)
        this.conflict(watch, other, `${kind} ${name}`, bodies);
    }
  }

  private compareOn(stretch: Stretch, mine: Span, watch: Watch, bodies: boolean): void {
    const { met } = this;
    for (const other of met) {
      const { claim } = other;
      const end = bodies ? this.frontOf(claim) : claim.end;
      const theirs = new Span(other.stretch, rearOf(claim, this.clock.now), end);
      const low = Math.max(mine.low, theirs.low);
      const high = Math.min(mine.high, theirs.high);
      if (!theirs.isEmpty && high - low > TOUCHING)
        this.conflict(watch, other, rangeName(stretch, low, high), bodies);
    }
    while (met.length > 0) met.pop();
  }

  private checkSwitch({ train }: Watch, setting: SwitchSetting): void {
    const { kind, name } = setting.junction;
    if (kind !== "switch" || this.switches.liesAt(setting, this.clock.now)) return;
    this.violate(
      "switch",
      [train],
      name,
      `${train} was led over switch ${name}, which did not lie ${setting.position}`,
    );
  }

  private conflict(watch: Watch, { claim }: Mark, place: string, bodies: boolean): void {
    const trains = [watch.train, claim.train].sort();
    const both = trains.join(" and ");
    if (bodies) this.violate("collision", trains, "", `${both} collided at ${place}`);
    else this.violate("authorities_overlap", trains, "", `${both} both had the right to ${place}`);
    this.suspect(watch);
  }

  private suspect(watch: Watch): void {
    this.suspects.add(watch);
    if (!this.poll.isSet) this.clock.set(this.poll, this.clock.now + POLL);
  }

  checkSuspects(): void {
    for (const watch of this.suspects) {
      if (!watch.present) continue;
      const front = this.frontOf(watch);
      // Beyond its supervised location the body is the claim, and others must find it there.
      watch.end = Math.max(watch.end, Math.min(front, watch.path.to));
      watch.passed = front - watch.length;
      this.check(watch, watch.passed, Math.min(front, watch.path.to), true);
    }
    if (this.suspects.size > 0) this.clock.set(this.poll, this.clock.now + POLL);
  }

  /** One violation for each kind, set of trains and subject. */
  private violate(
    kind: Violation["kind"],
    trains: string[],
    subject: string,
    message: string,
  ): void {
    const key = JSON.stringify([kind, trains, subject]);
    if (this.reported.has(key)) return;
    this.reported.add(key);
    const violation = { time: this.clock.now, kind, trains, message };
    this.violations.push(violation);
    this.collided ||= kind === "collision";
    this.log.emit("violation", violation);
  }
}

function rangeName({ track }: Stretch, low: Metres, high: Metres): string {
  return `${track.name} ${rounded(low, 1)}–${rounded(high, 1)} m`;
}

// Where one train's true movement meets the trackside: it works the detectors as it passes them.
import { offsetAlong } from "../infrastructure/following.js";
import type { Section } from "../infrastructure/sections.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../kernel/units.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import type { ReportSpacing } from "../trackside/rbc/report-spacing.js";
import type { Trajectory } from "../train/dynamics/trajectory.js";
import type { TrainState } from "../train/state.js";
import type { Trackside } from "./trackside.js";

/** Once a train's rear has passed it, another may enter the section on sight. */
interface ClearancePoint {
  readonly section: Section;
  readonly place: Metres;
}

function clearancePoints({ onSight }: Trackside, { routes }: RouteLocking): ClearancePoint[] {
  if (onSight.size === 0) return [];
  return routes.passages
    .flatMap((own) =>
      (onSight.get(own.section) ?? []).flatMap((other) => {
        const offset = offsetAlong(own, other);
        return offset === undefined ? [] : { section: own.section, place: other.to + offset };
      }),
    )
    .sort((a, b) => a.place - b.place);
}

export class Detectors {
  private inside = false;
  /** How many of its passages the front has entered and the rear has cleared. */
  private entered = 0;
  private cleared = 0;
  /** Where the front is, and when, as it enters the next passage and as the rear clears the next. */
  private entry: Metres = Infinity;
  private exit: Metres = Infinity;
  private enterAt: Seconds = Infinity;
  private clearAt: Seconds = Infinity;
  /** Those that the rear is yet to pass. */
  private points: ClearancePoint[];
  private pointAt: Seconds = Infinity;

  constructor(
    private readonly trackside: Trackside,
    private readonly trajectory: Trajectory<TrainState>,
    private readonly length: Metres,
    private readonly locking: RouteLocking,
    private readonly spacing: ReportSpacing | undefined,
  ) {
    this.points = clearancePoints(trackside, locking);
    this.findPlaces();
  }

  /** When the train next works one, as far as it has planned. */
  get nextAt(): Seconds {
    return Math.min(this.enterAt, this.clearAt, this.pointAt);
  }

  /** The plan has changed. */
  foresee(): void {
    const { trajectory } = this;
    this.inside ||= trajectory.last.phase !== "outside";
    if (!this.inside) return;
    this.foreseeEntry();
    this.foreseeExit();
    this.foreseePoint();
  }

  workUntil(now: Seconds): void {
    while (this.nextAt <= now) {
      if (this.enterAt <= now) {
        this.enter();
        this.foreseeEntry();
        if (this.cleared === this.entered - 1) this.foreseeExit();
      } else if (this.clearAt <= now) {
        this.clear();
        this.foreseeExit();
      } else {
        this.passPoint();
        this.foreseePoint();
      }
    }
  }

  /** The train has changed ends, and its front is now at `front`. Returns its first passage under it. */
  turn(front: Metres): number {
    const { locking } = this;
    const { passages } = locking.routes;
    const left = passages.slice(this.cleared, this.entered);
    const rear = front - this.length;
    this.entered = this.cleared = passages.findIndex(({ to }) => to > rear + JUST_BEYOND);
    this.findPlaces();
    while (passages[this.entered]?.from < front - JUST_BEYOND) this.enter();
    for (const { section } of left) this.trackside.detection.leave(section, locking);
    return this.cleared;
  }

  rerouted(): void {
    const { drawnUpTo } = this.locking;
    const points = clearancePoints(this.trackside, this.locking);
    this.points = points.filter(({ place }) => place > drawnUpTo);
    this.findPlaces();
  }

  /** The train has left the simulation. */
  clearAll(): void {
    while (this.cleared < this.entered) this.clear();
  }

  // A train that stands on a border has not entered the section beyond, and has cleared that behind.
  private foreseeEntry(): void {
    this.enterAt = this.trajectory.timeAt(this.entry, JUST_BEYOND);
  }

  private foreseeExit(): void {
    this.clearAt = this.trajectory.timeAt(this.exit, -JUST_BEYOND);
  }

  private foreseePoint(): void {
    if (this.points.length > 0)
      this.pointAt = this.trajectory.timeAt(this.points[0].place + this.length);
  }

  private findPlaces(): void {
    const { entered, cleared } = this;
    const { passages } = this.locking.routes;
    this.entry = entered < passages.length ? passages[entered].from : Infinity;
    this.exit = cleared < entered ? passages[cleared].to + this.length : Infinity;
  }

  private enter(): void {
    const { trackside, locking } = this;
    const passage = this.entered++;
    this.findPlaces();
    trackside.detection.enter(locking.routes.passages[passage].section, locking);
    this.spacing?.occupied(passage);
    trackside.interlocking.occupied(locking, passage);
  }

  private clear(): void {
    const { trackside, locking } = this;
    const passage = this.cleared++;
    this.findPlaces();
    trackside.detection.leave(locking.routes.passages[passage].section, locking);
    this.spacing?.vacated(passage);
    trackside.interlocking.vacated(locking, passage);
  }

  private passPoint(): void {
    const [{ section, place }] = this.points.splice(0, 1);
    this.pointAt = Infinity;
    this.trackside.interlocking.drawnUp(this.locking, section, place);
  }
}

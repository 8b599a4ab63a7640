// The strategies `timetable` and `eco`: a train follows a plan to its next timing point, and makes
// a new one whenever it has got off it.
import { cached } from "../../../kernel/cached.js";
import type { Chance } from "../../../kernel/random.js";
import {
  SAME_PLACE,
  type Metres,
  type MetresPerSecond,
  type Seconds,
} from "../../../kernel/units.js";
import {
  aimsOn,
  bookingOn,
  timingOn,
  type Booking,
  type TimingPoint,
} from "../../../timetable/booking.js";
import type { Service } from "../../service.js";
import { shortestRunOf, type ShortestRun } from "../../shortest-run.js";
import { FLAT_OUT, type DrivingAdvice, type DrivingStrategy } from "../strategy.js";
import type { DrivingStyle } from "../style.js";
import { Guides, USUAL_PRICE } from "./guides.js";
import { ownApproaches } from "./own-approach.js";
import { PlannedRun } from "./planned-run.js";
import { StageGrid } from "./stage-grid.js";
import { StagePlanner } from "./stage-planner.js";

/** What the trains of one shortest run share, by stage. Planners also differ by the train's own approach. */
interface Shared {
  readonly guides: Map<number, Guides>;
  readonly planners: WeakMap<readonly TimingPoint[], Map<string, StagePlanner | null>>;
}

const shared = new WeakMap<ShortestRun, Shared>();

class Pacing implements DrivingStrategy {
  private stage = -1;
  private booking: Booking;
  private planner: StagePlanner | null = null;

  constructor(
    private readonly service: Service,
    private readonly performance: number,
    private readonly approaches: readonly Seconds[],
  ) {
    [this.booking] = service.bookings;
  }

  advise(
    now: Seconds,
    position: Metres,
    speed: MetresPerSecond,
    stage: number,
    last: DrivingAdvice,
  ): DrivingAdvice {
    if (stage !== this.stage) this.begin(stage);
    const { planner } = this;
    if (!planner) return FLAT_OUT;
    const time = now - this.booking.depart;
    let run =
      last.plan instanceof PlannedRun && last.plan.stage === stage ? last.plan : planner.asBooked;
    const usual = run?.price ?? USUAL_PRICE;
    while (run && position >= run.to - SAME_PLACE) run = run.next;
    if (!run?.isKeptBy(time, position, speed)) run = planner.from(time, position, speed, usual);
    if (!run) return { ...FLAT_OUT, until: planner.nextAimAfter(position) };
    return run === last.plan && position < last.until - SAME_PLACE
      ? last
      : run.adviceAt(position, speed);
  }

  longerApproach(stage: number): Seconds {
    return this.approaches.at(stage) ?? 0;
  }

  private begin(stage: number): void {
    const { pattern } = this.service;
    const booking = bookingOn(this.service, stage);
    const shortest = shortestRunOf(pattern, this.performance);
    const known = cached(shared, shortest, (): Shared => ({
      guides: new Map(),
      planners: new WeakMap(),
    }));
    const planners = cached(
      known.planners,
      booking.timings,
      () => new Map<string, StagePlanner | null>(),
    );
    this.stage = stage;
    this.booking = booking;
    const longer = this.longerApproach(stage);
    this.planner = cached(planners, `${stage} ${longer}`, () => {
      const aims = aimsOn(booking, stage).map((aim) =>
        aim.event === "arrive" ? { ...aim, after: aim.after - longer } : aim,
      );
      const pieces = aims.length > 0 ? shortest.piecesOf(stage) : [];
      if (pieces.length === 0) return null;
      const guides = cached(known.guides, stage, () => {
        const places = pattern.places.map(({ position }) => position);
        const grid = new StageGrid(pieces, places, pattern.dynamicsAt(this.performance));
        return new Guides(grid, pattern.rules.style.creep);
      });
      const start = timingOn(booking, stage, "depart");
      const { deceleration } = pattern.stock.motion;
      return new StagePlanner(guides, booking.strategy === "eco", deceleration, aims, start?.after);
    });
  }
}

/** Undefined for a service that always runs as fast as it may. */
export function pacingOf(
  service: Service,
  chance: Chance,
  style: DrivingStyle,
): DrivingStrategy | undefined {
  if (service.bookings.every(({ strategy }) => strategy === "fastest")) return undefined;
  const paced = (longer: readonly Seconds[]): Pacing =>
    new Pacing(service, style.performance, longer);
  return paced(ownApproaches(service, chance, style, paced));
}

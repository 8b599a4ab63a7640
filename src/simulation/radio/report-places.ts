// The places at which one train reports: balise groups, the borders of virtual sub-sections, and
// those between two RBCs.
import { separationIn } from "../../infrastructure/separation.js";
import { countUpTo } from "../../kernel/steps.js";
import { JUST_BEYOND, SAME_PLACE, type Metres, type Seconds } from "../../kernel/units.js";
import type { Movement } from "../../train/movement.js";
import { maxSafeFront, minSafeFront } from "../../train/onboard/position.js";
import type { Plan } from "../../train/plan.js";
import type { ServicePattern } from "../../train/service-pattern.js";
import type { TrainState } from "../../train/state.js";
import type { Setup } from "../setup.js";

/** Places in rising order, and how many of them have been passed. */
export class Places {
  private passed: number;

  constructor(
    private readonly places: readonly Metres[],
    from: Metres,
  ) {
    this.passed = countUpTo(places, from);
  }

  get next(): Metres {
    return this.places.at(this.passed) ?? Infinity;
  }

  /** Returns whether any has been passed since the last call. */
  passTo(position: Metres): boolean {
    const before = this.passed;
    while (this.next <= position) this.passed++;
    return this.passed > before;
  }
}

/** The RBC orders a report at the end of each VSS, and at the end of each section under moving block. */
function orderedPlaces(setup: Setup, { routes, vssRoutes }: ServicePattern): Metres[] {
  const ends = vssRoutes.passages.map(({ to }) => to);
  return routes.passages.flatMap(({ section, from, to }) => {
    const separation = separationIn(setup, section);
    if (separation !== "hybrid") return separation === "moving" ? to : [];
    return ends.slice(countUpTo(ends, from + JUST_BEYOND), countUpTo(ends, to + JUST_BEYOND));
  });
}

export class ReportPlaces {
  private readonly length: Metres;
  /** Passed by the true front, by the confirmed rear, by the max safe front and by the min safe rear. */
  private readonly groups: Places;
  private readonly borders: Places;
  private readonly rbcsEntered: Places;
  private readonly rbcsLeft: Places;
  /** Where the integrity device has a cycle, the confirmed rear moves only with that. */
  private readonly confirmsAtOnce: boolean;

  /** Undefined for a train that has no such place. `freesTrack` says that its reports count for others. */
  static of(
    setup: Setup,
    movement: Movement,
    state: TrainState,
    freesTrack: boolean,
  ): ReportPlaces | undefined {
    const { reportAtGroups, reportAtBorders } = setup.times;
    const any =
      (freesTrack && (reportAtGroups || reportAtBorders)) || movement.pattern.rbcBorders.length > 0;
    return any ? new ReportPlaces(setup, movement, state, freesTrack) : undefined;
  }

  private constructor(
    setup: Setup,
    { pattern, reader }: Movement,
    state: TrainState,
    freesTrack: boolean,
  ) {
    const { reportAtGroups, reportAtBorders, integrityCycle } = setup.times;
    this.length = pattern.stock.length;
    this.confirmsAtOnce = integrityCycle === 0;
    const rear = minSafeFront(state) - this.length;
    const read =
      freesTrack && reportAtGroups
        ? reader.groups.filter(({ thing }) => reader.odometer.reads(thing))
        : [];
    const groups = read.map(({ position }) => position);
    this.groups = new Places(groups, state.position);
    const borders = freesTrack && reportAtBorders ? orderedPlaces(setup, pattern) : [];
    this.borders = new Places(borders, rear);
    this.rbcsEntered = new Places(pattern.rbcBorders, state.position);
    this.rbcsLeft = new Places(pattern.rbcBorders, rear);
  }

  /** When the train passes the next of them, as far as it has planned. */
  nextTime(plan: Plan, now: Seconds): Seconds {
    const group = this.groups.next;
    const rear = Math.min(this.confirmsAtOnce ? this.borders.next : Infinity, this.rbcsLeft.next);
    return Math.min(
      Math.max(plan.trajectory.timeAt(group, -SAME_PLACE), now),
      plan.whenBelievedAt("minSafe", rear + this.length + JUST_BEYOND, now),
      plan.whenBelievedAt("maxSafe", this.rbcsEntered.next + JUST_BEYOND, now),
    );
  }

  pass(state: TrainState): { reports: boolean; leavesRbc: boolean } {
    const rear = minSafeFront(state) - this.length;
    const leavesRbc = this.rbcsLeft.passTo(rear);
    const passed = [
      this.groups.passTo(state.position + SAME_PLACE),
      this.confirmsAtOnce && this.passBorders(rear),
      this.rbcsEntered.passTo(maxSafeFront(state)),
    ];
    return { reports: leavesRbc || passed.includes(true), leavesRbc };
  }

  passBorders(confirmedRear: Metres): boolean {
    return this.borders.passTo(confirmedRear);
  }
}

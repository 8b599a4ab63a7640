// A train as the dispatcher knows it: by the timetable, the detectors and the stops that it has made.
import type { PathRoutes } from "../infrastructure/path-routes.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { BookedService } from "../timetable/booked-service.js";
import type { CallingPattern } from "../timetable/calling-pattern.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import type { ServiceProgress } from "./route-setting.js";
import { OrderedTrain, type Clearances } from "./running-order.js";

/** A service as the timetable planner has it: with its routes, and bounds on how it runs. */
export interface PlannedService extends BookedService {
  readonly pattern: CallingPattern & {
    readonly routes: PathRoutes;
    readonly clearances: Clearances;
    /** A lower bound on the running time between two places in one direction. */
    leastTime(from: Metres, to: Metres): Seconds;
  };
}

export class DispatchedTrain extends OrderedTrain {
  /** Another train leaves its overlap alone for as long as this one is on its way. */
  awaited = false;
  /** When the live dispatcher last put another train before it, and at which of its passages. */
  gaveWay: [to: DispatchedTrain, passage: number, at: Seconds] | undefined = undefined;

  constructor(
    locking: RouteLocking,
    public service: PlannedService,
    public progress: ServiceProgress,
  ) {
    super(locking, service.pattern.clearances);
  }

  /** No train should wait for it to come. */
  get detained(): boolean {
    return this.locking.detained || this.locking.heldBy !== undefined;
  }
}

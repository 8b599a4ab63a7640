// What the live dispatcher expects of the other trains, as one train's request is weighed.
import type { Section } from "../infrastructure/sections.js";
import type { Seconds } from "../kernel/units.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import type { DispatchedTrain } from "./dispatched-train.js";
import type { Prediction } from "./prediction.js";
import type { QueuePlace } from "./running-order.js";
import type { Rival } from "./way-choice.js";

export interface Predictor {
  /** Undefined for a train that has left. One that is `deciding` is taken to get its route at once. */
  predictionOf(locking: RouteLocking, deciding?: boolean): Prediction | undefined;
}

export interface Queues {
  queueAt(section: Section): readonly QueuePlace<DispatchedTrain>[];
}

/** It holds for one moment. */
export class LiveView implements Predictor {
  private readonly predictions = new Map<RouteLocking, Prediction | undefined>();

  constructor(
    private readonly queues: Queues | undefined,
    private readonly predictor: Predictor,
    private readonly own: RouteLocking,
  ) {}

  predictionOf(locking: RouteLocking): Prediction | undefined {
    const { predictions } = this;
    if (!predictions.has(locking)) predictions.set(locking, this.predictor.predictionOf(locking));
    return predictions.get(locking);
  }

  /** A train that is detained counts only where it is. */
  rivalsAt(section: Section, from: Seconds, to: Seconds): Rival[] {
    const rivals: Rival[] = [];
    for (const { train, passage } of this.queues?.queueAt(section) ?? []) {
      const prediction = train.locking === this.own ? undefined : this.predictionOf(train.locking);
      if (!prediction || passage >= prediction.length) continue;
      const has = passage < prediction.holding.held;
      if (
        (has || (!train.detained && prediction.asked(passage) <= to)) &&
        prediction.freed(passage) >= from
      )
        rivals.push({ prediction, passage });
    }
    return rivals;
  }
}

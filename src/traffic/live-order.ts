// The live dispatcher's answer to a request: a train lets another go first where, by their predictions
// and priorities, that loses less time on the track that they share.
import type { Seconds } from "../kernel/units.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import type { DispatchedTrain } from "./dispatched-train.js";
import { Encounter } from "./encounter.js";
import type { Prediction } from "./prediction.js";
import type { MayPass, RunningOrder } from "./running-order.js";
import { isLandmark, MAY_MEET } from "./way-choice.js";

export interface Predictor {
  /** Undefined for a train that has left. */
  predictionOf(locking: RouteLocking): Prediction | undefined;
}

/** A train gives way for no longer than this, whatever is predicted. */
const LONGEST_WAIT: Seconds = 1800;

export class LiveOrder {
  constructor(
    private readonly order: RunningOrder<DispatchedTrain>,
    private readonly clock: { readonly now: Seconds },
    private readonly predictor: Predictor,
  ) {}

  /** The passage, from `first` up to `end`, at which another train has been put before this one. */
  giveWay(
    train: DispatchedTrain,
    first: number,
    end: number,
    may: MayPass<DispatchedTrain>,
  ): number | undefined {
    const { order, predictor } = this;
    const { locking } = train;
    const { passages } = locking.routes;
    if (this.clock.now > locking.asked[0] + LONGEST_WAIT) return undefined;
    let own: Prediction | undefined;
    for (let passage = Math.max(first, locking.held); passage < end; passage++) {
      const { section, junctions } = passages[passage];
      if (junctions.length === 0 && locking.reserved > 0) continue;
      own ??= predictor.predictionOf(locking);
      if (!own || passage >= own.length || !isLandmark(own.nominal, passage)) continue;
      let ahead = true;
      for (const { train: other, passage: theirs } of order.queueAt(section)) {
        ahead &&= other !== train;
        // Trains that waited for each other in a circle would wait for ever.
        if (other === train || other.detained || (other.givesWay && other.locking.waitingFor))
          continue;
        const rival = predictor.predictionOf(other.locking);
        if (!rival || theirs >= rival.length || theirs < rival.holding.held) continue;
        if (rival.asked(theirs) > own.freed(passage) + MAY_MEET) continue;
        const encounter = new Encounter(own, passage, rival, theirs);
        if (!encounter.favoursOther) continue;
        if (ahead || order.promote(other, theirs, theirs + 1, [train], may)) return passage;
      }
    }
    return undefined;
  }
}

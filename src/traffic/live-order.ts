// The live dispatcher's answer to a request: a train lets others go first where, by their predictions
// and priorities, that loses less time on the track that they share.
import type { Seconds } from "../kernel/units.js";
import type { DispatchedTrain } from "./dispatched-train.js";
import type { Encounter } from "./encounter.js";
import { LiveView, type Predictor } from "./live-view.js";
import type { MayPass, QueuePlace, RunningOrder } from "./running-order.js";
import { pressing, Sequencing } from "./sequencing.js";
import { encountersOf } from "./way-choice.js";

/** A train gives way for no longer than this, whatever is predicted. */
const LONGEST_WAIT: Seconds = 1800;

/** How far beyond its request the trains that it will meet are looked for. */
const LOOKS_AHEAD: Seconds = 900;

/** A wait is certain and its gain only predicted, so that must exceed this much and this share of the wait. */
const WORTH_WAITING: Seconds = 10;
const DOUBT = 0.1;

/** A train that has been told to give way is not weighed again this soon. */
const SETTLED: Seconds = 25;

export class LiveOrder {
  constructor(
    private readonly order: RunningOrder<DispatchedTrain>,
    private readonly clock: { readonly now: Seconds },
    private readonly predictor: Predictor,
  ) {}

  /** The passage of its next route, up to `end`, at which another train has been put before this one. */
  giveWay(train: DispatchedTrain, end: number, may: MayPass<DispatchedTrain>): number | undefined {
    const { order, clock } = this;
    const { locking } = train;
    const { held, reserved, routes } = locking;
    const settled = this.stillGivesWay(train, end);
    if (settled !== undefined) return settled;
    train.gaveWay = undefined;
    const joins =
      reserved === 0 ||
      routes.passages.slice(held, end).some(({ junctions }) => junctions.length > 0);
    if (!joins || clock.now > locking.asked[0] + LONGEST_WAIT) return undefined;
    const own = this.predictor.predictionOf(locking, true);
    if (!own) return undefined;

    const view = new LiveView(order, this.predictor, locking);
    const placeOf = ({ first, other }: Encounter): QueuePlace<DispatchedTrain> | undefined =>
      order
        .queueAt(routes.passages[first].section)
        .find((place) => view.predictionOf(place.train.locking) === other);
    const isOpen = (encounter: Encounter): boolean =>
      encounter.first < end &&
      encounter.isOpen &&
      // Trains that waited for each other in a circle would wait for ever.
      placeOf(encounter)?.train.locking.givesWay === false;
    const inTheWay = (encounter: Encounter): boolean => isOpen(encounter) && encounter.slack < 0;
    if (!encountersOf(own, view, own.asked(Math.min(end, own.length) - 1)).some(inTheWay))
      return undefined;

    const all = encountersOf(own, view, clock.now + LOOKS_AHEAD);
    const encounters = pressing(all);
    const open = encounters.flatMap((encounter, i) => (isOpen(encounter) ? i + 1 : []));
    const sequencing = new Sequencing(encounters, all);
    const best = sequencing.best();
    const saving = sequencing.best(open).delay - best.delay;
    if (saving <= WORTH_WAITING + DOUBT * best.wait) return undefined;

    locking.expected = clock.now + best.wait;
    for (const number of best.order.slice(0, best.order.indexOf(0))) {
      const encounter = encounters[number - 1];
      const place = open.includes(number) ? placeOf(encounter) : undefined;
      if (!place) continue;
      const { train: other, passage } = place;
      if (
        order.ahead(train, encounter.first).includes(other) ||
        order.promote(other, passage, passage + 1, [train], may)
      ) {
        train.gaveWay = [other, encounter.first, clock.now];
        return encounter.first;
      }
    }
    return undefined;
  }

  private stillGivesWay(train: DispatchedTrain, end: number): number | undefined {
    if (!train.gaveWay) return undefined;
    const [to, passage, at] = train.gaveWay;
    const holds =
      this.clock.now < at + SETTLED &&
      passage >= train.locking.held &&
      passage < end &&
      !to.locking.givesWay &&
      this.order.ahead(train, passage).includes(to);
    return holds ? passage : undefined;
  }
}

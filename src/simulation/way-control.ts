// Revises the ways of trains as the run goes: round closures, and under the live dispatcher also to a
// free platform, or into a loop where another train is to cross or overtake.
import type { Bypass } from "../infrastructure/bypasses.js";
import type { Passage } from "../infrastructure/path-routes.js";
import type { Metres, Seconds } from "../kernel/units.js";
import { closedPassage } from "../trackside/interlocking/bars.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import { LiveView, type Predictor } from "../traffic/live-view.js";
import { asSeen, type Prediction } from "../traffic/prediction.js";
import { betterWay, type Outlook } from "../traffic/way-choice.js";
import { rerouted } from "../train/rerouted.js";
import type { ServicePattern } from "../train/service-pattern.js";
import { nominalTimesOf } from "./nominal-times.js";
import { fixedToOf, lockedTo, partingOf, reroute, type ReroutableFleet } from "./rerouting.js";
import type { Train } from "./train.js";

/** What a disruption or a hold with no end is taken to last. */
const FOR_GOOD: Seconds = 1e5;

/** What it costs a train to be brought to a stand, beyond its wait. */
const STOP_LOSS: Seconds = 20;

/** A way is changed for a closure only if that saves more than this. */
const WORTH_CHANGING: Seconds = 1;

/** The same for a conflict, which is only predicted. */
const WORTH_REVISING: Seconds = 25;

/** A choice is made once its route is to be asked for this soon, since it may be asked for with the one before. */
const DUE: Seconds = 60;

/** How far beyond a choice the trains that it could meet are looked for. */
const FORESIGHT: Seconds = 900;

/** A way that has been changed stays for this long, so that two predictions cannot toss a train to and fro. */
const SETTLED: Seconds = 25;

function runsAgainst(own: Passage, other: Passage): boolean {
  return own.stretches.some(({ track, forward }) =>
    other.stretches.some((each) => each.track === track && each.forward !== forward),
  );
}

/** One train's view of the others at one moment. */
class LiveOutlook extends LiveView implements Outlook<ServicePattern> {
  readonly precedence = "least delay";
  readonly worthChanging = WORTH_REVISING;

  constructor(
    private readonly control: WayControl,
    private readonly fleet: ReroutableFleet,
    private readonly train: Train,
    /** Where the last of the choices that are being made begins. */
    private readonly deciding: Metres,
  ) {
    super(fleet.world.dispatcher, control, train.chain.locking);
  }

  predictOn(way: ServicePattern): Prediction {
    return Object.assign(this.control.predict(this.train, way), { openBeyond: this.deciding });
  }

  waysRound(way: ServicePattern, bypass: Bypass): Iterable<ServicePattern> {
    return this.fleet.world.setup.ways.waysRound(way, bypass);
  }

  costAlone(way: ServicePattern): Seconds {
    const { control, fleet, train } = this;
    if (!fleet.passesOrders(train.rank, way)) return Infinity;
    const { wait } = control.barOn(train, way);
    // Whether to wait for a closure or to go round it has been decided already.
    if (wait > control.barOn(train, train.plan.movement.pattern).wait) return Infinity;
    return fleet.world.setup.ways.costOf(way) + wait;
  }
}

export class WayControl implements Predictor {
  /** By rank: the way that a train which goes round a closure would have without it. */
  private readonly intended = new Map<number, ServicePattern>();

  /** By rank: when the live dispatcher last changed its way. */
  private readonly changed = new Map<number, Seconds>();

  constructor(private readonly fleet: ReroutableFleet) {}

  /** Whether there is anything to revise. */
  get active(): boolean {
    const { setup, interlocking } = this.fleet.world;
    return setup.dispatching.live || interlocking.bars.closures.length + this.intended.size > 0;
  }

  /** Returns whether the train has been given another way. */
  revise(train: Train): boolean {
    if (train.chain.locking.withdrawn) return false;
    return this.goRound(train) || (this.fleet.world.setup.dispatching.live && this.improve(train));
  }

  /** The train has left, or been given a way that it is to keep. */
  forget(rank: number): void {
    this.intended.delete(rank);
    this.changed.delete(rank);
  }

  predictionOf(locking: RouteLocking, deciding = false): Prediction | undefined {
    const train = locking.withdrawn ? undefined : this.fleet.trainOf(locking.rank);
    const { givesWay, expected, barredBy } = locking;
    const served =
      barredBy === undefined
        ? givesWay && !deciding
          ? expected
          : -Infinity
        : this.endOf(barredBy);
    return train && this.predict(train, train.plan.movement.pattern, served);
  }

  /** Dwells that are yet to be drawn are not known. */
  predict(
    { rank, chain: { locking }, progress }: Train,
    pattern: ServicePattern,
    served = -Infinity,
  ): Prediction {
    const { setup, clock } = this.fleet.world;
    const { planned } = this.fleet.departures[rank];
    const service =
      pattern === planned.pattern ? planned : rerouted(planned, { pattern }, undefined);
    const { heldBy } = locking;
    const resumes = heldBy === undefined ? -Infinity : this.endOf(heldBy);
    const prediction = asSeen(
      service,
      nominalTimesOf(pattern, setup),
      locking,
      progress,
      clock.now,
      resumes,
      served,
    );
    prediction.openBeyond = lockedTo(locking);
    return prediction;
  }

  /** The closure or failed switch that a train would wait for longest on a way, and for how long. */
  barOn(train: Train, way: ServicePattern): { wait: Seconds; name: string } {
    const { interlocking, switches } = this.fleet.world;
    const { bars } = interlocking;
    const { reserved, entered, held } = train.chain.locking;
    const { blocks, passages } = way.routes;
    const longest = { wait: 0, name: "" };
    if (bars.closures.length + bars.failures.length === 0) return longest;
    const prediction = this.predict(train, way);
    const meet = (passage: number | undefined, name: string): void => {
      if (passage === undefined || passage >= prediction.length) return;
      const wait = this.endOf(name) - prediction.asked(passage);
      if (wait > 0 && wait + STOP_LOSS > longest.wait)
        Object.assign(longest, { wait: wait + STOP_LOSS, name });
    };
    for (const closure of bars.closures) {
      for (let block = reserved; block < blocks.length; block++) {
        const inside = Math.max(entered, block > 0 ? blocks[block - 1].passagesToDangerPoint : 0);
        meet(closedPassage(way.routes, block, closure, inside), closure.name);
      }
    }
    for (let passage = Math.max(held, entered); passage < passages.length; passage++) {
      const failure = bars.failureIn(passages[passage], switches);
      if (failure) meet(passage, failure.name);
    }
    return longest;
  }

  private endOf(name: string): Seconds {
    const { disruptions, clock } = this.fleet.world;
    return Math.min(disruptions.expectedEndOf(name), clock.now + FOR_GOOD);
  }

  private goRound(train: Train): boolean {
    const { fleet, intended } = this;
    const { setup, interlocking } = fleet.world;
    const { rank } = train;
    const present = train.plan.movement.pattern;
    const wanted = intended.get(rank) ?? present;
    if (wanted === present && interlocking.bars.closures.length === 0) return false;
    const bar = this.barOn(train, present);
    if (wanted === present && bar.wait === 0) return false;

    const fixedTo = fixedToOf(train);
    const costOf = (way: ServicePattern): Seconds =>
      nominalTimesOf(way, setup).duration + this.barOn(train, way).wait;
    const back = wanted === present ? present : setup.ways.openWay(present, fixedTo, wanted, []);
    const barOnBack = back && this.barOn(train, back);
    let best = back;
    if (barOnBack?.wait !== 0) {
      const closed = interlocking.bars.closures.map(({ extents }) => extents);
      best = present;
      for (const way of [back, setup.ways.openWay(present, fixedTo, wanted, closed)])
        if (way && costOf(way) < costOf(best) - WORTH_CHANGING) best = way;
    }
    if (!best || best === present) {
      if (back === present) intended.delete(rank);
      return false;
    }
    const from = partingOf(present, best);
    const detour =
      best === back
        ? undefined
        : ({ from, cause: "disruption", by: bar.name || (barOnBack?.name ?? "") } as const);
    if (reroute(fleet, rank, { pattern: best }, detour) !== undefined) return false;
    if (best === back) intended.delete(rank);
    else intended.set(rank, wanted);
    return true;
  }

  /** Whether any train is to run through a passage's section the other way. */
  private isOpposedAt(own: Passage): boolean {
    const queue = this.fleet.world.dispatcher?.queueAt(own.section) ?? [];
    return queue.some(({ train, passage }) =>
      runsAgainst(own, train.locking.routes.passages[passage]),
    );
  }

  private improve(train: Train): boolean {
    const { fleet } = this;
    const { setup, clock } = fleet.world;
    const { locking } = train.chain;
    const { pattern, service } = train.plan.movement;
    const { bypasses, routes } = nominalTimesOf(pattern, setup);
    const fixedTo = fixedToOf(train);
    const open = bypasses.filter(({ from }) => from >= fixedTo);
    if (open.length === 0 || locking.heldBy !== undefined) return false;
    if (clock.now < (this.changed.get(train.rank) ?? -Infinity) + SETTLED) return false;

    // Nothing is settled before the train asks for a route over a junction.
    const own = this.predict(train, pattern);
    const soon = clock.now + DUE;
    const asking = routes.blocks.at(locking.reserved)?.passages ?? 0;
    let due = locking.held;
    while (due < own.length && (due < asking || own.asked(due) <= soon)) due++;
    const coming = routes.passages.slice(locking.held, due);
    if (locking.reserved > 0 && coming.every(({ junctions }) => junctions.length === 0))
      return false;

    const reach = coming.at(-1)?.to ?? 0;
    const near = open.filter(({ from }) => from <= reach);
    // Where the train is about to enter single track, the crossing at its far end is decided too.
    const next = open.find(({ from }) => from > reach);
    const choices = [...near, ...open.filter(({ first }) => first === next?.first)];
    if (near.length === 0 && !(next && this.isOpposedAt(routes.passages[next.first]))) return false;
    const ownTracks = new Set(
      service.diversion?.own.pattern.path.stretches.map(({ track }) => track),
    );
    const isDetour = ({ first }: Bypass): boolean =>
      ownTracks.size > 0 &&
      routes.passages[first].stretches.some(({ track }) => !ownTracks.has(track));
    const last = Math.min(Math.max(...choices.map(({ end }) => end)), own.length) - 1;
    const view = new LiveOutlook(this, fleet, train, Math.max(...choices.map(({ from }) => from)));
    const until = own.freed(last) + FORESIGHT;
    const choice = betterWay(view, pattern, choices, until, choices.filter(isDetour));
    if (!choice || (!near.includes(choice.bypass) && !choice.opposed)) return false;

    const { way, bypass, rival } = choice;
    const bar = this.barOn(train, pattern);
    const byBar = bar.wait > this.barOn(train, way).wait;
    const by = byBar ? bar.name : rival;
    const detour =
      by === undefined
        ? undefined
        : ({ from: bypass.from, cause: byBar ? "disruption" : "train", by } as const);
    if (reroute(fleet, train.rank, { pattern: way }, detour) !== undefined) return false;
    this.intended.delete(train.rank);
    this.changed.set(train.rank, clock.now);
    return true;
  }
}

// Plans each service's path and platforms from the timetable, before a run.
import { median } from "d3-array";
import { bypassesOf, type Bypass } from "../../../infrastructure/bypasses.js";
import type { Section } from "../../../infrastructure/sections.js";
import { compareText } from "../../../kernel/faults.js";
import type { Seconds } from "../../../kernel/units.js";
import { nominalTimesOf } from "../../../simulation/nominal-times.js";
import type { Encounter, Precedence } from "../../../traffic/encounter.js";
import { asBooked, type Prediction } from "../../../traffic/prediction.js";
import { betterWay, encountersOf, type Outlook, type Rival } from "../../../traffic/way-choice.js";
import { rerouted } from "../../../train/rerouted.js";
import type { ServicePattern } from "../../../train/service-pattern.js";
import { uniform, type Service } from "../../../train/service.js";
import type { ScenarioSpec } from "../../schema/scenario.js";
import type { Timetable } from "./services.js";
import { TrackPlan } from "./track-plan.js";
import type { Ways } from "./ways.js";

/** A train goes round so many parts of its path at most. */
const MOST_CHANGES = 100;

const WORTH_CHANGING: Seconds = 5;

/** However crowded the plan, a train is taken to be no further off its times than this. */
const WIDEST_SPREAD: Seconds = 600;

/** A train whose conflicts cost more than this will not keep its times, nor will a plan in which most do. */
const CROWDED: Seconds = 300;

/** The mean of the delays that a service draws. */
function usualDelay({ disturbances }: Service): Seconds {
  const { entryDelays = [], extraDwells = [] } = disturbances ?? {};
  const drawn = [...entryDelays, ...extraDwells].filter(({ fixed }) => !fixed);
  return drawn.reduce((sum, { mean }) => sum + mean, 0);
}

/** One train's view of the trains that have chosen before it. */
class PlanView implements Outlook<ServicePattern> {
  readonly worthChanging = WORTH_CHANGING;
  private readonly spread: Seconds;

  /** `tracks` are those on which fixed orders name it. */
  constructor(
    private readonly service: Service,
    private readonly tracks: readonly string[],
    private readonly plan: TrackPlan,
    private readonly ways: Ways,
    readonly precedence: Precedence,
    private readonly crowded: boolean,
  ) {
    this.spread = Math.min(usualDelay(service), WIDEST_SPREAD);
  }

  predictOn(pattern: ServicePattern): Prediction {
    const { service } = this;
    const on = pattern === service.pattern ? service : rerouted(service, { pattern }, undefined);
    const prediction = asBooked(on, nominalTimesOf(pattern, this.ways.rules));
    prediction.spread = this.spread;
    prediction.crowded = this.crowded;
    return prediction;
  }

  rivalsAt(section: Section, from: Seconds, to: Seconds): Rival[] {
    return this.plan.rivalsAt(section, from, to);
  }

  waysRound(way: ServicePattern, bypass: Bypass): Iterable<ServicePattern> {
    return this.ways.waysRound(way, bypass);
  }

  /**
   * A train that runs through keeps to its way among those of its own direction, but for one that is
   * placed. Only the live dispatcher would make it wait in a loop, or let it pass through one.
   */
  mayPart({ opposed, train, other }: Encounter, bypass: Bypass): boolean {
    return opposed || train.standsIn(bypass) || other.service.placed;
  }

  costAlone(way: ServicePattern): Seconds {
    const passes = (name: string): boolean =>
      way.path.stretches.some(({ track }) => track.name === name);
    return this.tracks.every(passes) ? this.ways.costOf(way) : Infinity;
  }
}

/** By service: its way, and its share of what the conflicts that are left cost. */
interface Draft {
  readonly services: Service[];
  readonly conflicts: Seconds[];
}

function choose(own: Service, view: PlanView, ways: Ways): Service {
  let service = own;
  for (let changes = 0; changes < MOST_CHANGES; changes++) {
    // A placed train was checked against the others where it stands.
    const bypasses = nominalTimesOf(service.pattern, ways.rules).bypasses.filter(
      ({ from }) => from > 0 || !own.placed,
    );
    if (bypasses.length === 0) break;
    const choice = betterWay(view, service.pattern, bypasses, Infinity);
    if (!choice) break;
    const { way: pattern, bypass, rival: by = "" } = choice;
    service = rerouted(service, { pattern }, { from: bypass.from, cause: "train", by });
  }
  return service;
}

/**
 * Moves services off their own way where the timetable has them meet another: to the other track of
 * a loop, or to a free platform. Placed trains choose first, then those of higher priority, then those
 * that leave first.
 */
export function chooseWays(
  timetable: Timetable,
  { ways: kind, look_ahead_s: lookAhead, orders }: ScenarioSpec["dispatching"],
  ways: Ways,
): readonly Service[] {
  const { services } = timetable;
  const { network } = ways.rules;
  const hasChoice = ({ path, places, routes }: ServicePattern): boolean =>
    bypassesOf(network, path, places, routes.passages).length > 0;
  if (kind === "shortest" || services.length < 2) return services;
  if (![...new Set(services.map(({ pattern }) => pattern))].some(hasChoice)) return services;

  const turns = [...services.keys()].sort((i, j) => {
    const [a, b] = [services[i], services[j]];
    return (
      Number(b.placed) - Number(a.placed) ||
      b.priority - a.priority ||
      a.depart - b.depart ||
      compareText(a.name, b.name)
    );
  });
  const precedence = { lookAhead };
  const planWith = (conflicts: readonly Seconds[]): Draft => {
    const plan = new TrackPlan();
    const draft = { services: [...services], conflicts: services.map(() => 0) };
    const turnOf = new Map<Prediction, number>();
    for (const turn of turns) {
      const own = services[turn];
      const tracks = [...orders.values()].flatMap(({ track, trains }) =>
        trains.includes(own.name) ? track : [],
      );
      const view = new PlanView(
        own,
        tracks,
        plan,
        ways,
        precedence,
        (conflicts.at(turn) ?? 0) > CROWDED,
      );
      const { pattern, diversion } = choose(own, view, ways);
      if (pattern !== own.pattern)
        draft.services[turn] = uniform({ ...timetable.book(turn, pattern), diversion });
      const prediction = view.predictOn(draft.services[turn].pattern);
      prediction.crowded = false;
      for (const encounter of encountersOf(prediction, view, Infinity)) {
        const share = encounter.cost(precedence) / 2;
        draft.conflicts[turn] += share;
        draft.conflicts[turnOf.get(encounter.other) ?? turn] += share;
      }
      // A train with conflicts left will not keep its times, so later ones give it a wider berth.
      prediction.spread = Math.min(prediction.spread + draft.conflicts[turn], WIDEST_SPREAD);
      turnOf.set(prediction, turn);
      plan.book(prediction);
    }
    return draft;
  };
  // The first trains to choose do not know how crowded it will get. Where it does, all choose again.
  const draft = planWith([]);
  const crowded = (median(draft.conflicts) ?? 0) > CROWDED;
  return (crowded ? planWith(draft.conflicts) : draft).services;
}

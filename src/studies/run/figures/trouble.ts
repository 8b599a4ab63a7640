// Chooses what to draw once a run is known: the trains that matter, around the time of their trouble.
import { group, max, min, rollups, sort, sum } from "d3-array";
import { MOST_ROWS } from "../../../figures/blocks.js";
import type { Seconds } from "../../../kernel/units.js";
import { isKnockOn, type Outcome, type TrainOutcome } from "../../../simulation/outcome.js";
import type { Setup } from "../../../simulation/setup.js";
import type { Service } from "../../../train/service.js";
import { overlaps, type Asked, type TimeWindow } from "../asked.js";
import { NOTABLE } from "../featured.js";
import { fociOf, lostIn, spanOf, type Focus } from "./focus.js";
import {
  firstOn,
  inOrderOfTime,
  MOST_WAYS,
  selectionOf,
  type Selection,
  type View,
} from "./selection.js";
import { longestWays, Way } from "./ways.js";

/** The graphs that trains get for their delay, and for having been asked for. */
const MOST_FOR_DELAY = 3;
const MOST_FOR_ASKING = 12;

/** In a long queue a train waits for many, and its neighbours must have room too. */
const MOST_HOLDERS = 8;

/** A graph shows at least so much before and after its train. */
const MARGIN: Seconds = 600;

/** Routes are set and released within this time of the first departure and the last arrival. */
const FRINGE: Seconds = 60;

/** Trains that were asked for share a graph if they depart within this time. */
const TOGETHER: Seconds = 3 * 3600;

class Choice {
  readonly views: View[] = [];
  readonly timetable: readonly Service[];
  readonly byName: ReadonlyMap<string, TrainOutcome>;
  private readonly spans = new Map<Service, TimeWindow>();
  /** The entries and sections whose trouble has a graph. */
  private readonly troubles = new Set<string>();
  /** When the last train arrives. Infinity if one stays. */
  private readonly end: Seconds;
  private readonly longest: readonly Way[];
  private readonly wanted: readonly TrainOutcome[];

  constructor(
    private readonly setup: Setup,
    { trains }: Outcome,
    private readonly asked: Asked,
  ) {
    const byService = group(trains, ({ service }) => service.name);
    for (const own of byService.values()) {
      const last = own[own.length - 1];
      // One that has set off and not arrived is still there.
      const stays = own[0].depart !== undefined && last.arrive === undefined;
      const to = stays ? Infinity : spanOf(last).to;
      this.spans.set(last.service, { from: spanOf(own[0]).from, to });
    }
    const services = new Map([...this.spans.keys()].map((service) => [service.name, service]));
    this.byName = new Map(
      trains.map((train) => [
        train.booking.name,
        { ...train, service: services.get(train.service.name) ?? train.service },
      ]),
    );
    this.timetable = inOrderOfTime([...services.values()]);
    this.end = max(this.spans.values(), ({ to }) => to) ?? Infinity;
    this.longest = longestWays(setup, this.withPlanned(this.timetable), MOST_WAYS);
    this.wanted = asked.trains.flatMap((name) => this.byName.get(name) ?? []);
  }

  /** Adds a graph for each leg of a train that has none yet. */
  showWhole(train: TrainOutcome): void {
    for (const focus of fociOf(train, this.asked.window)) this.show(focus);
  }

  /** The trains of one entry often meet the same trouble, which needs only one graph. */
  showWorst(train: TrainOutcome): void {
    const [focus] = fociOf(train, this.asked.window);
    const trouble = JSON.stringify([train.booking.entry, focus.section]);
    if (!this.troubles.has(trouble)) this.show(focus);
    this.troubles.add(trouble);
  }

  /** Adds the longest of the ways that are not drawn yet, then of those drawn only around one train. */
  fill(): void {
    const { window } = this.asked;
    const running = this.timetable.filter((service) => this.runsIn(service, window));
    const services = this.withPlanned(running);
    for (const counts of [(): boolean => true, (view: View): boolean => view.window === window]) {
      const drawn = this.views.filter(counts).map(({ way }) => way);
      for (const way of longestWays(this.setup, services, MOST_WAYS - this.views.length, drawn))
        if (running.some((service) => way.carries(service)))
          this.views.push({ ...firstOn(way, running), users: this.usersOf(way).length, window });
    }
  }

  /** The trains that it lost most time to. */
  holdersOf({ losses }: TrainOutcome): Service[] {
    const byTrain = rollups(
      losses.filter(isKnockOn),
      (own) => sum(own, ({ lost }) => lost),
      ({ by }) => by,
    );
    return sort(byTrain, ([, lost]) => -lost)
      .slice(0, MOST_HOLDERS)
      .flatMap(([by]) => this.byName.get(by)?.service ?? []);
  }

  runsIn(service: Service, window: TimeWindow | undefined): boolean {
    return !window || overlaps(this.spanOf(service), window);
  }

  private show(focus: Focus): void {
    if (!this.views.some((view) => this.covers(view, focus))) this.views.push(this.around(focus));
  }

  private spanOf(service: Service): TimeWindow {
    return this.spans.get(service) ?? { from: service.depart, to: service.depart };
  }

  /** The path that a rerouted train was to take shows what it went round. */
  private withPlanned(services: readonly Service[]): Service[] {
    const names = new Set(services.map(({ name }) => name));
    return [
      ...inOrderOfTime(this.setup.services.filter(({ name }) => names.has(name))),
      ...services,
    ];
  }

  private usersOf(way: Way): Service[] {
    return this.timetable.filter((service) => way.carries(service));
  }

  private hasTrouble(way: Way, { leg, section }: Focus): boolean {
    const { passages } = leg.service.pattern.routes;
    const isOwn = passages.some((passage) => passage.section.name === section);
    return way.shows(leg, false) && (!isOwn || way.passages.has(section ?? ""));
  }

  private covers({ way, trains, window }: View, focus: Focus): boolean {
    const { from, to } = spanOf(focus.train);
    const inTime = this.asked.window ?? (!window || (window.from <= from && to <= window.to));
    return Boolean(inTime) && trains.includes(focus.leg.service) && this.hasTrouble(way, focus);
  }

  /** A main line is easier to read than a path through its loops, so it is taken if it will do. */
  private around(focus: Focus): View {
    const { train, leg, moment } = focus;
    const way = this.longest.find((each) => this.hasTrouble(each, focus));
    const view = this.peopled(way ?? new Way(this.setup, leg), train, moment);
    return { ...view, focus: train.booking.name };
  }

  private peopled(way: Way, train: TrainOutcome, moment: Seconds): View {
    const users = this.usersOf(way);
    const all = { way, trains: users, users: users.length };
    if (!this.asked.window && way.fitting(users).length === users.length) return all;
    const { from } = spanOf(train);
    const companions = (this.wanted.includes(train) ? this.wanted : []).filter((each) => {
      const after = spanOf(each).from - from;
      return way.carries(each.service) && (this.asked.window ?? (after >= 0 && after <= TOGETHER));
    });
    const main = way.fitting([...new Set([train, ...companions].map(({ service }) => service))]);
    const spans = [train, ...companions]
      .filter(({ service }) => main.includes(service))
      .map(spanOf);
    const window = this.asked.window ?? {
      from: Math.max(
        (min(spans, (span) => span.from) ?? from) - MARGIN,
        this.timetable[0].depart - FRINGE,
      ),
      to: Math.min((max(spans, (span) => span.to) ?? from) + MARGIN, this.end + FRINGE),
    };
    const nearest = sort(users, (service) => Math.abs(this.middleOn(way, service) - moment));
    const ranked = [...new Set([...main, ...this.holdersOf(train), ...nearest])].filter(
      (service) => way.carries(service) && this.runsIn(service, window),
    );
    return { ...all, trains: inOrderOfTime(way.fitting(ranked)), window };
  }

  /** Roughly when a train is half-way through its part of a way. */
  private middleOn({ base }: Way, service: Service): Seconds {
    const { path } = service.pattern;
    const parts = base.spansOf(path);
    const { from, to } = this.spanOf(service);
    const share =
      ((parts[0].from + parts[parts.length - 1].to) / 2 - path.from) / (path.to - path.from);
    return to < Infinity ? from + share * (to - from) : from;
  }
}

/** `featured` names the trains that matter, the most first. */
export function selectionAfter(
  setup: Setup,
  outcome: Outcome,
  featured: readonly string[],
  asked: Asked,
): Selection {
  const choice = new Choice(setup, outcome, asked);
  const { views, timetable, byName } = choice;
  const wanted = new Set(asked.trains);
  const all = featured.flatMap((name) => byName.get(name) ?? []);
  const { window } = asked;
  const isThere = (train: TrainOutcome): boolean =>
    !window ||
    (choice.runsIn(train.service, window) &&
      (train.arrive === undefined || overlaps(spanOf(train), window)));
  const own = all.filter(({ booking }) => wanted.has(booking.name));
  let delayed = all.filter((train) => !wanted.has(train.booking.name) && isThere(train));
  if (window)
    delayed = sort(
      delayed.filter((train) => lostIn(train, window) >= NOTABLE),
      (train) => -lostIn(train, window),
    );
  for (const train of own.filter(isThere))
    if (views.length < MOST_FOR_ASKING) choice.showWhole(train);
  for (const train of delayed.slice(0, MOST_ROWS))
    if (views.length < MOST_FOR_DELAY) choice.showWorst(train);
  choice.fill();

  const chosen = [...own, ...delayed].slice(0, MOST_ROWS);
  const holders = views.flatMap(({ focus }) => {
    const train = byName.get(focus ?? "");
    return train ? choice.holdersOf(train) : [];
  });
  return selectionOf(views, timetable, [...chosen.map(({ service }) => service), ...holders]);
}

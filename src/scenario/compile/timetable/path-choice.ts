// Chooses each service's path and platforms from the timetable, before a run.
import { compareText } from "../../../kernel/faults.js";
import type { Metres } from "../../../kernel/units.js";
import { ServicePattern } from "../../../train/service-pattern.js";
import type { CallingPattern } from "../../../timetable/calling-pattern.js";
import type { Service } from "../../../train/service.js";
import { travelled } from "../../../infrastructure/path.js";
import type { Heading, Track } from "../../../infrastructure/network.js";
import type { Preferences } from "../../../infrastructure/path-finding.js";
import { checkPattern } from "./pattern-checks.js";
import { Findings } from "../../findings.js";
import { compileCalls } from "./calling-patterns.js";
import type { Infrastructure } from "../network.js";
import { Outline, RoughTiming } from "./rough-timing.js";
import type { ScenarioSpec } from "../../schema/scenario.js";
import { TrackPlan } from "./track-plan.js";
import type { TrainSpec } from "../../schema/train.js";
import type { Timetable } from "./services.js";
import { cached } from "../../../kernel/cached.js";

// The detour that a train accepts to keep off a track of opposing trains, or a platform that is
// taken.
const OPPOSED: Metres = 500;
const TAKEN: Metres = 2000;

/** A chosen path may exceed the shortest by this share, or by the distance below if that is more. */
const DETOUR_SHARE = 0.05;
const DETOUR: Metres = 1000;

function lengthOf({ path, stops, leaves }: ServicePattern): Metres {
  return travelled(path, leaves ? path.to : stops[stops.length - 1].position);
}

/** How many path searches are remembered for one service pattern. */
const REMEMBERED = 8;

function firstTrack({ path: { stretches } }: CallingPattern): Track {
  return (stretches.find(({ end }) => end >= 0) ?? stretches[0]).track;
}

function keyOf({ path, stops }: CallingPattern): string {
  return JSON.stringify([
    path.stretches.map(({ track }) => track.index),
    stops.map(({ position }) => position),
  ]);
}

/** The planned use of the tracks, as it bears on one train with its own times. */
class PlanView {
  constructor(
    readonly service: Service,
    readonly timing: RoughTiming,
    private readonly plan: TrackPlan,
    private readonly lookAhead: number,
  ) {}

  opposed(heading: Heading, distance: Metres): boolean {
    return this.plan.opposed(heading, distance, this.timing);
  }

  rivals(track: Track, place: number): number {
    const stay = this.timing.stays[place];
    return stay ? this.plan.rivals(track, stay, this.service.priority, this.lookAhead) : 0;
  }

  /** Whether the train would meet another on its shortest path. */
  get meets(): boolean {
    const { pattern, depart, priority } = this.service;
    return (
      this.timing.outline.uses.some((use) => this.opposed(use, use.enters)) ||
      this.plan.rivals(firstTrack(pattern), [depart, depart], priority, this.lookAhead) > 0 ||
      pattern.stops.some(
        ({ platform, place }) => platform && this.rivals(platform.track, place) > 0,
      )
    );
  }
}

/**
 * One path search, with what it asked of the plan. Its result depends on nothing but the answers, so
 * a train that would get the same ones, as in a timetable that repeats, can take the same path.
 */
class PathQuery {
  /** Undefined if the search found no sound path. */
  pattern: ServicePattern | undefined = undefined;
  private readonly tracks: { heading: Heading; distance: Metres; opposed: boolean }[] = [];
  private readonly platforms: { track: Track; place: number; rivals: number }[] = [];

  /** Preferences for the search that record each question to the plan, and its answer. */
  preferences(view: PlanView, longest: Metres): Preferences {
    return {
      longest,
      track: (heading, distance) => {
        const opposed = view.opposed(heading, distance);
        this.tracks.push({ heading, distance, opposed });
        return opposed ? OPPOSED : 0;
      },
      spot: ({ track, platform }, place) => {
        if (!platform) return 0;
        const rivals = view.rivals(track, place);
        this.platforms.push({ track, place, rivals });
        return TAKEN * rivals;
      },
    };
  }

  holdsFor(view: PlanView): boolean {
    return (
      this.platforms.every(({ track, place, rivals }) => view.rivals(track, place) === rivals) &&
      this.tracks.every(
        ({ heading, distance, opposed }) => view.opposed(heading, distance) === opposed,
      )
    );
  }
}

/** The searches made and the paths found for the services that share one shortest path. */
class Choices {
  /** How many of these services have yet to choose a path. */
  waiting = 0;
  private readonly outlines = new Map<ServicePattern, Outline>();
  private readonly patterns = new Map<string, ServicePattern | undefined>();
  private readonly queries: PathQuery[] = [];

  constructor(
    private readonly shortest: ServicePattern,
    private readonly places: TrainSpec,
    private readonly spec: ScenarioSpec,
    private readonly infrastructure: Infrastructure,
  ) {}

  timingOf(service: Service): RoughTiming {
    const outline = this.outlines.get(service.pattern) ?? new Outline(service.pattern);
    this.outlines.set(service.pattern, outline);
    return new RoughTiming(service, outline);
  }

  courseFor(view: PlanView): ServicePattern {
    const { shortest, queries } = this;
    if (!view.meets) return shortest;
    const known = queries.findIndex((query) => query.holdsFor(view));
    const query = known < 0 ? this.search(view) : queries.splice(known, 1)[0];
    if (queries.unshift(query) > REMEMBERED) queries.pop();
    const { pattern = shortest } = query;
    const { name, placed } = view.service;
    // A placed train was checked against the others on its first track, so it must not start on
    // another.
    if (placed && firstTrack(pattern) !== firstTrack(shortest)) return shortest;
    const missesOrder = [...this.spec.dispatching.orders.values()].some(
      ({ track, trains }) =>
        trains.includes(name) &&
        !pattern.path.stretches.some((stretch) => stretch.track.name === track),
    );
    return missesOrder ? shortest : pattern;
  }

  private search(view: PlanView): PathQuery {
    const { shortest, patterns, infrastructure } = this;
    const { entry } = view.service;
    const { stock, stops } = shortest;
    const longest = lengthOf(shortest) + Math.max(DETOUR, DETOUR_SHARE * lengthOf(shortest));
    const query = new PathQuery();
    const preferences = query.preferences(view, longest);
    const findings = new Findings();
    const owner = { name: entry, home: ["trains", entry] };
    const calls = compileCalls(owner, this.places, stock, infrastructure, findings, preferences);
    if (!calls) return query;
    if (patterns.size === 0) patterns.set(keyOf(shortest), shortest);
    const key = keyOf(calls);
    if (!patterns.has(key)) {
      const other = new ServicePattern(infrastructure.network, calls, shortest.rules);
      checkPattern(entry, other, infrastructure.network, findings);
      const sound =
        findings.errors.length === 0 &&
        calls.stops.length === stops.length &&
        lengthOf(other) <= longest;
      patterns.set(key, sound ? other : undefined);
    }
    query.pattern = patterns.get(key);
    return query;
  }
}

/**
 * Moves services off their shortest path where the timetable has them meet another: to the other
 * track of a loop, or to a free platform. Placed trains choose first, then those of higher priority,
 * then those that leave first.
 */
export function chooseWays(
  timetable: Timetable,
  spec: ScenarioSpec,
  infrastructure: Infrastructure,
): void {
  const { services } = timetable;
  const { ways, look_ahead_s: lookAhead } = spec.dispatching;
  if (ways === "shortest" || infrastructure.network.junctions.length === 0 || services.length < 2)
    return;
  const plan = new TrackPlan(infrastructure.network);
  const open = new Map<ServicePattern, Choices>();
  const choicesOf = (turn: number): Choices => {
    const { pattern } = services[turn];
    return cached(
      open,
      pattern,
      () => new Choices(pattern, timetable.specOf(turn), spec, infrastructure),
    );
  };
  for (const turn of services.keys()) choicesOf(turn).waiting++;

  const turns = [...services.keys()].sort((i, j) => {
    const [a, b] = [services[i], services[j]];
    return (
      Number(b.placed) - Number(a.placed) ||
      b.priority - a.priority ||
      a.depart - b.depart ||
      compareText(a.name, b.name)
    );
  });
  for (const turn of turns) {
    const service = services[turn];
    const choices = choicesOf(turn);
    const timing = choices.timingOf(service);
    const pattern = choices.courseFor(new PlanView(service, timing, plan, lookAhead));
    const moved = pattern !== service.pattern;
    plan.book(service, moved ? choices.timingOf(timetable.reroute(turn, pattern)) : timing);
    if (--choices.waiting === 0) open.delete(service.pattern);
  }
}

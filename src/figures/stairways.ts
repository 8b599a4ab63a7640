// Figures of blocking-time stairways: lone runs, pushed together until they touch.
import { group, max, min } from "d3-array";
import type { BlockingTime } from "../analysis/blocking-time.js";
import { criticalName } from "../analysis/headway.js";
import type { Headways } from "../analysis/headways.js";
import { pairHeadway } from "../analysis/pair-headway.js";
import { separationsAlong } from "../analysis/separations.js";
import {
  contactOf,
  stairwayOf,
  type Contact,
  type Stairway,
  type Step,
} from "../analysis/stairway.js";
import { leaderOf, type LoneRun } from "../analysis/lone-run.js";
import { clamp, SAME_PLACE, type Metres, type Seconds } from "../kernel/units.js";
import { positionOn, type Path } from "../infrastructure/path.js";
import type { Network, Section } from "../infrastructure/sections.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Setup } from "../simulation/setup.js";
import { BaseLine, type Span } from "./base-line.js";
import type { Figure, Range } from "./figure.js";
import { frontOf, UNSEEN } from "./path-front.js";
import { thinLine } from "./thinning.js";
import {
  timeDistance,
  type Band,
  type Critical,
  type GraphTrain,
  type Pass,
} from "./time-distance.js";
import { waysOf } from "./ways.js";
import { captionUnder, fixed } from "./words.js";

interface Stairways {
  readonly title: string;
  readonly scenario: Scenario;
  /** In order of departure. */
  readonly trains: readonly Stairway[];
  readonly critical: Contact | undefined;
  /** The path along which distance is measured; by default that of the first train. */
  readonly base?: BaseLine;
}

const FEW_TRAINS = 3;

/** Under moving block, a step up to this long stands for one point of the band's edge. */
const LONGEST_SAMPLE: Metres = 10;

export function pathOf({ lone }: Stairway): Path {
  return lone.trace.pattern.path;
}

function tipOf({ passage, parts }: BlockingTime): string {
  const named = Object.entries<Seconds>({ ...parts }).filter(([, time]) => time > 0);
  return `${passage.section.name}\n${named.map(([part, time]) => `${part} ${fixed(time)} s`).join(", ")}`;
}

function edgeOf(slices: readonly Step[], edge: "begin" | "end"): Pass[] {
  const passes = slices.flatMap((step) =>
    (step.to - step.from > LONGEST_SAMPLE ? [step.from, step.to] : [step.to]).map(
      (position): Pass => [position, step[edge]],
    ),
  );
  return thinLine(passes, UNSEEN);
}

/** A band ends where a box begins. */
function bandsOf(steps: readonly Step[]): Band[] {
  const runs: Step[][] = [[]];
  for (const step of steps.toSorted((a, b) => a.to - b.to || a.from - b.from)) {
    if (step.blocking) runs.push([]);
    else runs[runs.length - 1].push(step);
  }
  return runs
    .filter((slices) => slices.length > 0)
    .map((slices) => [edgeOf(slices, "begin"), edgeOf(slices, "end")]);
}

/**
 * A train for the graph: a box for each step, or a band under moving block. Trains of one `kind`
 * share a pen.
 */
export function graphTrain(train: Stairway, kind: string): GraphTrain {
  const { name, lone, timeOf, steps } = train;
  return {
    name,
    kind,
    path: pathOf(train),
    front: frontOf(lone).map(([position, time]) => [position, timeOf(time)]),
    bands: bandsOf(steps),
    steps: steps.flatMap(({ from, to, begin, end, blocking }) =>
      blocking ? { from, to, begin, end, tip: tipOf(blocking) } : [],
    ),
  };
}

export function criticalOf({ leader, headway, from, to, time }: Contact, tip: string): Critical {
  const section = criticalName(headway);
  return { path: pathOf(leader), section, from, to, begin: time, end: time, tip };
}

const CAPTIONS = {
  fixed:
    "A box is the blocking time of a section: from the start of setting the route to its release.",
  hybrid:
    "A box is the blocking time of a virtual sub-section, which a position report or the detectors release. After the detectors it includes the setting of the next route.",
  moving:
    "A band is the blocking time of each place, until a position report or the detectors free it. Bands overlap where trains are on tracks side by side.",
};

/** What the boxes and bands of these trains show. */
export function captionOf(setup: Setup, trains: readonly Stairway[]): string {
  const patterns = trains.map(({ lone }) => lone.trace.pattern);
  return captionUnder(separationsAlong(setup, patterns), CAPTIONS);
}

/** Entries of the timetable that run alike share one lone run, and so one pen. */
function kindOf(trains: readonly Stairway[]): string {
  const entries = [...new Set(trains.map(({ entry }) => entry))];
  const more = entries.splice(FEW_TRAINS).length;
  return entries.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** The sections that a base line passes, each with the positions at which it enters and leaves. */
export function sectionsOn({ path }: BaseLine, { pieces }: Network): Map<Section, Range> {
  const found = new Map<Section, Range>();
  for (const stretch of path.stretches)
    for (const { section, from, to } of pieces[stretch.track.index]) {
      const [a, b] = [from, to].map((at) => clamp(positionOn(stretch, at), path.from, path.to));
      if (Math.abs(a - b) <= SAME_PLACE) continue;
      const ends = [a, b, ...(found.get(section) ?? [])];
      found.set(section, [Math.min(...ends), Math.max(...ends)]);
    }
  return found;
}

function touches(spans: readonly Span[], { from, to }: Pick<Step, "from" | "to">): boolean {
  return spans.some((span) => span.from <= to && span.to >= from);
}

/** Where a train blocks a section of the base line without running on it, as at a flat junction. */
function crossingsOf(
  train: Stairway,
  base: BaseLine,
  sections: ReadonlyMap<Section, Range>,
): NonNullable<GraphTrain["crossings"]> {
  const spans = base.spansOf(pathOf(train));
  return [...group(train.steps, ({ use }) => use)].flatMap(([{ section }, steps]) => {
    const place = sections.get(section);
    if (!place || steps.some((step) => touches(spans, step))) return [];
    const [begin = 0, end = 0] = [min(steps, ({ begin }) => begin), max(steps, ({ end }) => end)];
    return { from: place[0], to: place[1], begin, end, tip: section.name };
  });
}

export function stairwaysFigure({ title, scenario, trains, critical, base }: Stairways): Figure {
  const byPath = group(trains, ({ lone }) => lone);
  const line = base ?? new BaseLine(pathOf(trains[0]));
  const sections = sectionsOn(line, scenario.setup.network);
  const drawn = trains.map((train) => ({
    // A few trains are told apart better by their pens than by labels.
    ...graphTrain(
      train,
      trains.length <= FEW_TRAINS ? train.name : kindOf(byPath.get(train.lone) ?? []),
    ),
    crossings: crossingsOf(train, line, sections),
  }));
  const marked = (contact: Contact): Critical => {
    const own = criticalOf(contact, `Here ${contact.leader.name} holds back the next train`);
    const place = sections.get(contact.headway.ahead.section);
    if (!place || touches(line.spansOf(own.path), own)) return own;
    return { ...own, path: line.path, from: place[0], to: place[1] };
  };
  const crossed = drawn.some(({ crossings }) => crossings.length > 0)
    ? " A train that only crosses this way is a bold box, for as long as it blocks the junction."
    : "";
  return timeDistance({
    title,
    caption: `A line is the front of a train. ${captionOf(scenario.setup, trains)}${crossed}`,
    base: line,
    infrastructure: scenario.infrastructure,
    byClock: false,
    trains: drawn,
    critical: critical && marked(critical),
  });
}

export const BELOW_ZERO =
  "From departure to departure, a headway is below zero where the follower takes so much longer to reach the track that they share that it may depart first.";

/**
 * A follower as close behind a leader as it can be: along the leader's way, and along any other
 * that either runs much of. None if they share no track.
 */
export function pairFigures(
  scenario: Scenario,
  headways: Headways,
  ahead: LoneRun,
  follower: LoneRun,
): Figure[] {
  const pair = pairHeadway(headways, leaderOf(ahead), leaderOf(follower));
  if (!pair) return [];
  const { orders, headway } = pair;
  const [first, second] = [ahead.service.entry, follower.service.entry];
  const arrangement = { orders, shift: (train: number) => train * headway.time, period: Infinity };
  const trains = [first, first === second ? `the next ${second}` : second].map((name, train) =>
    stairwayOf(headways, arrangement, train, name, 0),
  );
  const critical = contactOf(trains[0], trains[1].name, headway);
  const early = headway.time < 0;
  const title = early
    ? `${second} behind ${first}, though it departs ${fixed(-headway.time)} s before it`
    : `${second} ${fixed(headway.time)} s behind ${first}`;
  return [...waysOf(trains, pathOf, trains[0])].map(({ guide, base, after }, n, { length }) => {
    const along = length > 1 ? `, along the way of ${guide.name}${after}` : "";
    const figure = stairwaysFigure({ title: title + along, scenario, trains, critical, base });
    return early && n === 0
      ? { ...figure, caption: `${BELOW_ZERO} ${figure.caption ?? ""}` }
      : figure;
  });
}

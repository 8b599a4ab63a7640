// Whether a train should go round a part of its path. It does so only for conflicts that cost more than
// the other way does. The timetable is planned by this, and the live dispatcher revises it by the same.
import type { Bypass } from "../infrastructure/bypasses.js";
import type { Section } from "../infrastructure/sections.js";
import type { Seconds } from "../kernel/units.js";
import { Encounter, type Precedence } from "./encounter.js";
import type { Prediction, NominalTimes } from "./prediction.js";

/** Another train's passage through a section. */
export interface Rival {
  readonly prediction: Prediction;
  readonly passage: number;
}

/** One train, the ways that it could take, and the trains that it would meet on them. */
export interface Outlook<Way> {
  readonly precedence: Precedence;
  /** Its predictions are not good enough to change a way for less. */
  readonly worthChanging: Seconds;
  predictOn(way: Way): Prediction;
  /** Those that use a section between two moments. */
  rivalsAt(section: Section, from: Seconds, to: Seconds): Iterable<Rival>;
  /** The ways round, the most promising first. */
  waysRound(way: Way, bypass: Bypass): Iterable<Way>;
  /** Whether a conflict is one to go round a bypass for. Without this, each is. */
  mayPart?(encounter: Encounter, bypass: Bypass): boolean;
  /** What a way costs with no other train there. Infinity for one that the train may not take. */
  costAlone(way: Way): Seconds;
}

export interface Choice<Way> {
  readonly way: Way;
  readonly bypass: Bypass;
  /** The train that it keeps clear of, if that is the reason. */
  readonly rival: string | undefined;
  readonly opposed: boolean;
}

/** Trains that are further apart than this at a junction do not meet near it. */
const MAY_MEET: Seconds = 1200;

/** Wherever two paths share track, they share one of these passages. */
export function isLandmark(
  { routes: { passages }, asked, freed }: NominalTimes,
  at: number,
): boolean {
  return (
    at === 0 ||
    passages[at].junctions.length + passages[at - 1].junctions.length > 0 ||
    asked.stages[at] !== freed.stages[at] ||
    at === asked.times.length - 1
  );
}

/** With the trains that it meets at the passages that it asks for up to `until`. */
export function encountersOf(
  train: Prediction,
  outlook: Pick<Outlook<never>, "rivalsAt">,
  until: Seconds,
): Encounter[] {
  const { nominal, holding } = train;
  const found: Encounter[] = [];
  const latest = new Map<Prediction, Encounter>();
  for (let at = holding.released; at < train.length; at++) {
    if (!isLandmark(nominal, at)) continue;
    const asked = train.asked(at);
    if (asked > until) break;
    const { section } = nominal.routes.passages[at];
    const from = at < holding.held ? -Infinity : asked - MAY_MEET;
    for (const { prediction, passage } of outlook.rivalsAt(
      section,
      from,
      train.freed(at) + MAY_MEET,
    )) {
      if ((latest.get(prediction)?.last ?? -1) >= at) continue;
      const encounter = new Encounter(train, at, prediction, passage);
      latest.set(prediction, encounter);
      found.push(encounter);
    }
  }
  return found;
}

function costOf(encounters: readonly Encounter[], precedence: Precedence): Seconds {
  return encounters.reduce((sum, encounter) => sum + encounter.cost(precedence), 0);
}

/** What going round a bypass would save if the other way were empty and as quick, and from whom most. */
function promiseOf(
  bypass: Bypass,
  encounters: readonly Encounter[],
  outlook: Pick<Outlook<never>, "precedence" | "mayPart">,
): { bypass: Bypass; saves: Seconds; most: Encounter | undefined } {
  const { first, end } = bypass;
  const { precedence } = outlook;
  let [saves, greatest] = [0, 0];
  let most: Encounter | undefined;
  for (const encounter of encounters) {
    if (encounter.last < first || encounter.first >= end) continue;
    if (outlook.mayPart?.(encounter, bypass) === false) continue;
    const own = encounter.cost(precedence) - encounter.cost(precedence, first, end);
    saves += own;
    if (own > greatest) [greatest, most] = [own, encounter];
  }
  return { bypass, saves, most };
}

/**
 * The best change of way at one of `bypasses`, for the trains that it meets up to `until`. Those that
 * are `detours` may have a quicker way round, and so are looked at without a conflict too.
 */
export function betterWay<Way>(
  outlook: Outlook<Way>,
  way: Way,
  bypasses: readonly Bypass[],
  until: Seconds,
  detours: readonly Bypass[] = [],
): Choice<Way> | undefined {
  const { precedence, worthChanging } = outlook;
  const meetingsOn = (each: Way): Encounter[] =>
    encountersOf(outlook.predictOn(each), outlook, until);
  const train = outlook.predictOn(way);
  // Most looks find nothing to gain, and need not see beyond the last bypass for that.
  const last = Math.min(Math.max(0, ...bypasses.map(({ end }) => end)), train.length - 1);
  const reach = Math.min(train.asked(last), until);
  const near = encountersOf(train, outlook, reach);
  const promising = bypasses
    .map((bypass) => promiseOf(bypass, near, outlook))
    .filter(({ bypass, saves }) => saves > worthChanging || detours.includes(bypass));
  if (promising.length === 0) return undefined;

  const alone = outlook.costAlone(way);
  const present =
    alone + costOf(reach < until ? encountersOf(train, outlook, until) : near, precedence);
  let best: Choice<Way> | undefined;
  let saved = worthChanging;
  for (const { bypass, saves, most } of promising.sort((a, b) => b.saves - a.saves)) {
    if (saves <= saved && !detours.includes(bypass)) continue;
    for (const other of outlook.waysRound(way, bypass)) {
      const own = outlook.costAlone(other);
      if (own === Infinity) continue;
      const atBest = saves - (own - alone);
      if (atBest <= saved) break;
      const saving = present - own - costOf(meetingsOn(other), precedence);
      if (saving > saved) {
        saved = saving;
        const rival = most?.otherName;
        best = { way: other, bypass, rival, opposed: most?.opposed ?? false };
      }
      if (saving >= atBest - worthChanging) break;
    }
  }
  return best;
}

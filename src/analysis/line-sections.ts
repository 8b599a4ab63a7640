// The line sections of UIC Code 406, and the runs of a timetable's trains through each.
import { cached } from "../kernel/cached.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../kernel/units.js";
import { placeName } from "../infrastructure/path.js";
import type { Network, Section } from "../infrastructure/sections.js";
import { runsIn, type Use } from "./section-use.js";
import type { Leader, Slot, LoneRun } from "./lone-run.js";
import { bookingAt } from "../timetable/booking.js";

/** Track on which neither the number nor the order of trains changes. */
export interface LineSection {
  /** Its ends, as the first of its trains passes them. */
  readonly from: string;
  readonly to: string;
  /** Along the chainage of its first track. It is "both" where trains also oppose or cross. */
  readonly direction: "forward" | "backward" | "both";
  readonly sections: ReadonlySet<Section>;
}

/** By section, a key that is equal where the same trains run, and as often. */
function trafficBySection(lones: readonly LoneRun[]): Map<Section, string> {
  const traffic = new Map<Section, string>();
  lones.forEach(({ uses }, number) => {
    for (const { section, steps } of uses.filter(runsIn)) {
      const runs = steps.filter(({ entered, passage }) => entered && !passage.onSight);
      traffic.set(section, (traffic.get(section) ?? "") + `${number},`.repeat(runs.length || 1));
    }
  });
  return traffic;
}

function directionOf(uses: readonly Use[]): LineSection["direction"] {
  const headings = uses.flatMap(({ steps }) =>
    steps.map(({ passage }) => passage.stretches.map((s) => 2 * s.track.index + Number(s.forward))),
  );
  const all = new Set(headings.flat());
  const opposed = [...all].some((heading) => all.has(heading ^ 1));
  const crossed = headings.some((own) => !own.some((heading) => headings[0].includes(heading)));
  if (opposed || crossed) return "both";
  return uses[0].steps[0].passage.stretches[0].forward ? "forward" : "backward";
}

/** In the order in which the trains come to them. */
export function lineSections(lones: readonly LoneRun[]): LineSection[] {
  const traffic = trafficBySection(lones);
  const users = new Map<Section, Use[]>();
  for (const use of lones.flatMap(({ uses }) => uses.filter(runsIn)))
    cached(users, use.section, () => []).push(use);
  const found: { from: string; to: string; sections: Set<Section>; key: string; end: Metres }[] =
    [];
  const done = new Set<Section>();
  for (const { uses, trace } of lones) {
    const { path } = trace.pattern;
    let open: (typeof found)[number] | undefined;
    for (const { section, steps } of uses.filter(runsIn)) {
      const { from, to } = steps[0].passage;
      const key = traffic.get(section) ?? "";
      if (done.has(section) || key !== open?.key || from > open.end + JUST_BEYOND) open = undefined;
      if (done.has(section)) continue;
      done.add(section);
      if (!open) {
        // Just inside, so that a border on a joint is named by the track that follows.
        open = { from: placeName(path, from + 1e-4), to: "", sections: new Set(), key, end: to };
        found.push(open);
      }
      open.sections.add(section);
      [open.to, open.end] = [placeName(path, to), to];
    }
  }
  const homes = new Map(
    found.flatMap(({ sections }) => [...sections].map((one) => [one, sections])),
  );
  // Track that trains only hold, behind their start or beyond their end, belongs with the next.
  for (const { uses } of lones) {
    for (const { section, neighbours } of [...uses, ...uses.toReversed()]) {
      const home = neighbours.map((use) => homes.get(use.section)).find(Boolean);
      if (home && !homes.has(section)) homes.set(section, home.add(section));
    }
  }
  return found.map(({ from, to, sections }) => {
    const directions = [...sections].flatMap((one) => {
      const uses = users.get(one);
      return uses ? directionOf(uses) : [];
    });
    return { from, to, direction: directions.includes("both") ? "both" : directions[0], sections };
  });
}

/** The same line sections on a network that differs only by more detectors. */
export function onNetwork(
  parts: readonly LineSection[],
  before: Network,
  after: Network,
): LineSection[] {
  const within = new Map<Section, Section[]>();
  const add = (whole: Section, part: Section): void =>
    void cached(within, whole, () => []).push(part);
  after.pieces.forEach((pieces, track) => {
    for (const { from, to, section } of pieces) {
      const whole = before.pieces[track].find((piece) => piece.to >= (from + to) / 2);
      if (whole) add(whole.section, section);
    }
  });
  after.junctionSections.forEach((section, i) => {
    add(before.junctionSections[i], section);
  });
  return parts.map((part) => ({
    ...part,
    sections: new Set([...part.sections].flatMap((section) => within.get(section) ?? [])),
  }));
}

/** The unbroken runs of one train through each line section, by its number. */
function runsOf(lone: LoneRun, numbers: ReadonlyMap<Section, number>): [number, LoneRun][] {
  const seen = new Set<Use>();
  return lone.uses.flatMap((first): [number, LoneRun][] => {
    const number = numbers.get(first.section);
    if (number === undefined || seen.has(first)) return [];
    const run = new Set([first]);
    for (const use of run) {
      seen.add(use);
      for (const next of use.neighbours) if (numbers.get(next.section) === number) run.add(next);
    }
    return [[number, { ...lone, uses: [...run].sort((a, b) => a.index - b.index) }]];
  });
}

/**
 * For each line section, a slot for each run through it, in the order of entering. A train that
 * leaves it and comes back has two, since what it does between them is no concern of this track.
 */
export function slotsWithin(slots: readonly Slot[], parts: readonly LineSection[]): Slot[][] {
  const numbers = new Map(parts.flatMap(({ sections }, i) => [...sections].map((one) => [one, i])));
  const runs = new Map<LoneRun, [number, LoneRun][]>();
  const kinds = new Map<Leader, [number, Leader][]>();
  const within = parts.map((): Slot[] => []);
  for (const { service, kind } of slots) {
    const own = cached(kinds, kind, () =>
      cached(runs, kind.lone, () => runsOf(kind.lone, numbers)).map(
        ([number, lone]): [number, Leader] => [number, { ...kind, lone }],
      ),
    );
    for (const [number, run] of own) within[number].push({ service, kind: run });
  }
  const enters = ({ service, kind: { lone } }: Slot): Seconds => {
    const { passage, end } = lone.uses[0].steps[0];
    return service.depart + Math.min(lone.trace.passes(passage.from), end);
  };
  return within.map((list) =>
    list
      .map((slot) => ({ slot, time: enters(slot) }))
      .sort((a, b) => a.time - b.time)
      .map(({ slot }) => slot),
  );
}

/** How many trains run on the track of these slots. One that comes twice counts once. */
export function trainsOf(slots: readonly Slot[]): number {
  const running = slots.flatMap(({ service, kind }) =>
    kind.lone.uses
      .filter(runsIn)
      .map(({ steps }) => bookingAt(service, steps[0].passage.from + JUST_BEYOND)),
  );
  return new Set(running).size;
}

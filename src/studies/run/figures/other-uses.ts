// Where and when the track of a graph was taken by trains that have no line there.
import { groups, pairs, sort, sum } from "d3-array";
import { separationOn } from "../../../analysis/separations.js";
import type { Step } from "../../../figures/time-distance.js";
import { counted } from "../../../figures/words.js";
import { SAME_PLACE, type Metres } from "../../../kernel/units.js";
import type { Setup } from "../../../simulation/setup.js";
import type { Occupancy } from "../../../transmission/log-events.js";
import { overlaps, type TimeWindow } from "../asked.js";
import type { DrawnWay } from "./recorder.js";
import { takenAt } from "./train-log.js";

const MOST_BOXES = 3000;

/** A drawn train that crosses the way or leaves it takes the whole section, though it runs on part or none of it. */
function crossingRows({ base, passages, trains }: DrawnWay, setup: Setup): Occupancy[] {
  return trains.flatMap(({ service, rows }) => {
    const shared = base.spansOf(service.pattern.path).filter((span) => span.shared);
    return rows.filter(({ passage: { section, from, to } }) => {
      const whole = passages.get(section.name);
      if (!whole) return false;
      const run = sum(shared, (span) => common(span, { from, to }));
      const isWholly = whole.junctions.length > 0 && separationOn(setup, whole.piece) !== "moving";
      return run < (isWholly ? common(whole, base.path) - SAME_PLACE : SAME_PLACE);
    });
  });
}

function common(a: Pick<Step, "from" | "to">, b: Pick<Step, "from" | "to">): Metres {
  return Math.max(Math.min(a.to, b.to) - Math.max(a.from, b.from), 0);
}

/** Rows in order of time, in at most so many runs, which are parted at the longest gaps. */
function joined(rows: readonly Occupancy[], most: number): Occupancy[][] {
  let free = -Infinity;
  const gaps = pairs(rows).map(([a, b], i) => {
    free = Math.max(free, a.released ?? Infinity);
    return { next: i + 1, length: takenAt(b) - free };
  });
  // Under moving block several trains are in a section at once.
  const longest = sort(
    gaps.filter(({ length }) => length >= 0),
    ({ length }) => -length,
  ).slice(0, most - 1);
  const cuts = [0, ...sort(longest.map(({ next }) => next)), rows.length];
  return pairs(cuts).map(([from, to]) => rows.slice(from, to));
}

/** Boxes on the base line. If they are too many, some `areJoined`, so that no used track looks free. */
export function otherUses(
  way: DrawnWay,
  window: TimeWindow,
  setup: Setup,
): { steps: Step[]; areJoined: boolean } {
  const rows = [...way.otherRows, ...crossingRows(way, setup)].filter(
    (row) =>
      takenAt(row) < Infinity &&
      overlaps({ from: takenAt(row), to: row.released ?? Infinity }, window),
  );
  const bySection = groups(sort(rows, takenAt), ({ passage }) => passage.section.name);
  const areJoined = rows.length > MOST_BOXES;
  const most = areJoined ? Math.ceil(MOST_BOXES / bySection.length) : Infinity;
  const steps = bySection.flatMap(([name, own]) => {
    const passage = way.passages.get(name);
    if (!passage) return [];
    return joined(own, most).map((run) => ({
      from: passage.from,
      to: passage.to,
      begin: takenAt(run[0]),
      end: run.reduce((end, { released = Infinity }) => Math.max(end, released), -Infinity),
      tip: `${run[0].train}${run.length > 1 ? ` and ${counted(run.length - 1, "more train")}` : ""}\n${name}`,
    }));
  });
  return { steps, areJoined };
}

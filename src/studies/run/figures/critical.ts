// The section that a run's graph marks: where trains were held, or else where they came closest.
import { greatest, group, groups, least, pairs, sort, sum } from "d3-array";
import { separationOn } from "../../../analysis/separations.js";
import type { Critical } from "../../../figures/time-distance.js";
import { fixed } from "../../../figures/words.js";
import { placeName } from "../../../infrastructure/path.js";
import { kmAlong } from "../../../figures/on-base-line.js";
import { clock } from "../../../kernel/units.js";
import type { TrainOutcome } from "../../../simulation/outcome.js";
import type { Setup } from "../../../simulation/setup.js";
import { overlaps, type TimeWindow } from "../asked.js";
import { NOTABLE } from "../featured.js";
import { queueAhead, type Wait } from "../holds.js";
import type { StandstillResult } from "../run.js";
import type { DrawnWay } from "./recorder.js";
import { takenAt } from "./train-log.js";

export interface Marked {
  readonly critical: Critical;
  /** Says in a sentence why it is marked. */
  readonly reason: string;
}

type Place = Pick<Critical, "path" | "section" | "from" | "to">;

/** Undefined if it is off the base line. Under moving block a train waits for no section, but at a place. */
function placeOf({ train, loss }: Wait, way: DrawnWay, setup: Setup): Place | undefined {
  const { path, routes } = train.service.pattern;
  const passage = way.passages.get(loss.place);
  if (passage && (separationOn(setup, passage.piece) !== "moving" || passage.junctions.length > 0))
    return { path: way.base.path, section: loss.place, from: passage.from, to: passage.to };
  const elsewhere = !passage && routes.passages.some(({ section }) => section.name === loss.place);
  if (elsewhere || kmAlong(way.base, path)(loss.position) === undefined) return undefined;
  return { path, section: placeName(path, loss.position), from: loss.position, to: loss.position };
}

/** The place that cost these trains most. Time in a queue counts for the place at its head. */
function costliest(
  trains: readonly TrainOutcome[],
  way: DrawnWay,
  window: TimeWindow,
  byName: ReadonlyMap<string, TrainOutcome>,
  setup: Setup,
): Marked | undefined {
  const waits = trains.flatMap((train) =>
    train.losses
      .filter((loss) => loss.cause === "train" && overlaps(loss, window))
      .flatMap((loss) => {
        const placed = queueAhead({ train, loss }, byName).flatMap((head) => {
          const place = placeOf(head, way, setup);
          return place ? { place, head, train, loss } : [];
        });
        return placed.slice(-1);
      }),
  );
  const lostIn = (some: typeof waits): number => sum(some, ({ loss }) => loss.lost);
  const byPlace = groups(waits, ({ place }) => place.section).map(([, some]) => some);
  const there = greatest(byPlace, lostIn) ?? [];
  const shown = there.filter(({ head }) => overlaps(head.loss, window));
  const worst = greatest(shown.length > 0 ? shown : there, ({ loss }) => loss.lost);
  if (!worst || lostIn(there) < NOTABLE) return undefined;
  const { train, loss } = worst.head;
  const tip = `${loss.by} held ${train.booking.name} there from ${clock(loss.from)}, at a cost of ${fixed(loss.lost)} s`;
  const who = trains.length === 1 ? trains[0].booking.name : "these trains";
  const queued = there.some((wait) => wait.head.train !== wait.train);
  const total = there.length > 1 || queued ? `, ${fixed(lostIn(there))} s` : "";
  return {
    critical: { ...worst.place, begin: loss.from, end: loss.to, tip },
    reason: `The critical section cost ${who} the most time${total}${queued ? " with the queue before it" : ""}: ${tip}.`,
  };
}

/** The section that a train waits for without end. */
function blocked(
  way: DrawnWay,
  standstills: readonly StandstillResult[],
  window: TimeWindow,
): Marked | undefined {
  const marks = sort(standstills, ({ train }) => train !== way.focus).flatMap(
    ({ train, section, held_by }) => {
      const passage = way.passages.get(section ?? "");
      const log = way.trains.find(({ names }) => names.includes(train));
      const begin = log?.samples.at(-1)?.time;
      if (!passage || held_by.length === 0 || begin === undefined || begin > window.to) return [];
      const tip = `${train} waits for it without end, and it is held by ${held_by.join(" and ")}`;
      const { from, to } = passage;
      return {
        critical: {
          path: way.base.path,
          section: passage.section.name,
          from,
          to,
          begin,
          end: window.to,
          tip,
        },
        reason: `The critical section is where the run is stuck: ${tip}.`,
      };
    },
  );
  return marks.at(0);
}

/** Where the least time lies between one train's release of a section and the next one's need of it. */
function closest(way: DrawnWay, window: TimeWindow, setup: Setup): Marked | undefined {
  const uses = [
    ...way.trains.flatMap(({ rows, service }) => rows.map((row) => ({ row, by: service.name }))),
    ...way.otherRows.map((row) => ({ row, by: row.train })),
  ].filter(
    ({ row }) =>
      way.passages.has(row.passage.section.name) &&
      separationOn(setup, row.passage.piece) !== "moving" &&
      takenAt(row) < Infinity &&
      overlaps({ from: takenAt(row), to: row.released ?? Infinity }, window),
  );
  const handovers = [...group(uses, ({ row }) => row.passage.section.name).values()]
    .flatMap((own) => pairs(sort(own, ({ row }) => takenAt(row))))
    .flatMap(([{ row: ahead, by }, { row: behind, by: next }]) =>
      by === next || ahead.released === undefined || behind.needed === undefined
        ? []
        : { ahead, behind, released: ahead.released, margin: behind.needed - ahead.released },
    );
  const nearest = least(handovers, ({ margin }) => margin);
  const passage = nearest && way.passages.get(nearest.behind.passage.section.name);
  if (!passage) return undefined;
  const { ahead, behind, released, margin } = nearest;
  const tip = `${behind.train} needed it ${fixed(Math.abs(margin))} s ${margin < 0 ? "before" : "after"} ${ahead.train} released it`;
  const { from, to, section } = passage;
  const end = Math.max(takenAt(behind), released);
  return {
    critical: { path: way.base.path, section: section.name, from, to, begin: released, end, tip },
    reason: `The critical section has the least time between two trains: ${tip}.`,
  };
}

export function markedOn(
  way: DrawnWay,
  window: TimeWindow,
  outcomes: Iterable<TrainOutcome>,
  standstills: readonly StandstillResult[],
  setup: Setup,
): Marked | undefined {
  const byName = new Map([...outcomes].map((train) => [train.booking.name, train]));
  const named = (names: readonly string[]): TrainOutcome[] =>
    names.flatMap((name) => byName.get(name) ?? []);
  const drawn = way.trains.flatMap(({ names }) => names);
  const held = new Set([...drawn, ...way.otherRows.map(({ train }) => train)]);
  return (
    blocked(way, standstills, window) ??
    costliest(named(way.focus === undefined ? [] : [way.focus]), way, window, byName, setup) ??
    costliest(named([...held]), way, window, byName, setup) ??
    closest(way, window, setup)
  );
}

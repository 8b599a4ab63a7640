// The time–distance graph of trains as they ran.
import { bisector, max, min, pairs, sort, sum } from "d3-array";
import {
  allUnder,
  movingSpans,
  separationOn,
  separationsAlong,
} from "../../../analysis/separations.js";
import { clock, clamp, JUST_BEYOND, type Metres, type Seconds } from "../../../kernel/units.js";
import type { Occupancy, Sample } from "../../../transmission/log-events.js";
import type { Scenario } from "../../../scenario/scenario.js";
import type { Setup } from "../../../simulation/setup.js";
import type { RunResult } from "../run.js";
import type { Figure } from "../../../figures/figure.js";
import { thin } from "../../../figures/thinning.js";
import {
  timeDistance,
  type Band,
  type GraphTrain,
  type Hindered,
  type Pass,
  type Step,
} from "../../../figures/time-distance.js";
import { captionUnder, counted, fixed } from "../../../figures/words.js";
import type { Occurrence } from "../../../traffic/disruption.js";
import { disruptedAlong } from "./disrupted.js";
import type { DrawnWay } from "./recorder.js";
import { takenAt, type LegLog, type TrainLog } from "./train-log.js";
import { ASK_FOR_MORE, overlaps, type TimeWindow } from "../asked.js";
import { markedOn } from "./critical.js";
import { otherUses } from "./other-uses.js";
import type { Loss, TrainOutcome } from "../../../simulation/outcome.js";
import { bookingAt, type Booking } from "../../../timetable/booking.js";
import type { ServicePattern } from "../../../train/service-pattern.js";

/** The front is drawn to within this many metres. */
const UNSEEN = 2;

/** A train that follows a slower one is hindered at every marker. Only the first time is marked. */
const SAME_SPELL: Seconds = 180;

/** Pointing at such a mark names this many of its losses. */
const MOST_TOLD = 4;

/** With more entries than this, each stock has a pen. */
const MOST_PENS = 5;

function frontOf({ samples }: LegLog): Pass[] {
  const kept = thin(samples, ({ time }) => time, [[({ position }) => position, UNSEEN]]);
  return kept.map(({ position, time }) => [position, time]);
}

function stepsOf(rows: readonly Occupancy[], end: Seconds): Step[] {
  return rows
    .filter((row) => takenAt(row) < Infinity)
    .map((row) => {
      const { from, to, section } = row.passage;
      return { from, to, begin: takenAt(row), end: row.released ?? end, tip: section.name };
    });
}

/** Under moving block, the track that a train holds: from its end of authority back to its rear. */
function bandOf({ legs, service }: TrainLog): Band {
  const [taken, given]: Pass[][] = [[], []];
  for (const leg of legs) {
    const { path, authorities } = leg;
    const rears = frontOf(leg).map(([front, time]): Pass => [
      clamp(front - service.pattern.stock.length, path.from, path.to),
      time,
    ]);
    let [end] = rears[0];
    for (const [next, time] of authorities) {
      taken.push([end, time], [next, time]);
      end = next;
    }
    given.push(...rears, [end, rears[rears.length - 1][1]]);
  }
  return [taken, given];
}

/** The part of a band's edge between two places. Its positions never fall. */
function clipped(edge: readonly Pass[], from: Metres, to: Metres): Pass[] {
  return pairs(edge).flatMap(([a, b]) => {
    if (b[0] < from || a[0] > to) return [];
    const cut = ([position, time]: Pass): Pass => {
      const within = clamp(position, from, to);
      if (within === position) return [position, time];
      return [within, a[1] + ((within - a[0]) / (b[0] - a[0])) * (b[1] - a[1])];
    };
    return a[0] < from || a === edge[0] ? [cut(a), cut(b)] : [cut(b)];
  });
}

function bandsOf(log: TrainLog, setup: Setup): Band[] {
  if (allUnder(setup, "moving")) return [bandOf(log)];
  return movingSpans(setup, log.service.pattern).flatMap(({ from, to }): Band[] => {
    const [taken, given] = bandOf(log).map((edge) => clipped(edge, from, to));
    return taken.length > 0 && given.length > 0 ? [[taken, given]] : [];
  });
}

/** The rows of the sections that are handed from one train to the next. Two share a moving block's. */
function handedOver({ rows }: TrainLog, setup: Setup): Occupancy[] {
  return rows.filter(({ passage }) => separationOn(setup, passage.piece) !== "moving");
}

function passAt(samples: readonly Sample[], time: Seconds): Pass[] {
  const i = bisector((sample: Sample) => sample.time).left(samples, time);
  const [a, b] = [samples.at(Math.max(i - 1, 0)), samples.at(i)];
  if (!a || !b) return [];
  const share = (time - a.time) / (b.time - a.time) || 0;
  return [[a.position + clamp(share, 0, 1) * (b.position - a.position), time]];
}

/** Straight from one timing point to the next, as on a graphic timetable. */
function bookedLine({ timings, depart }: Booking, { stops }: ServicePattern): Pass[] {
  if (timings.length < 2) return [];
  return timings.map(({ place, event, after, stage }) => {
    const turn = event === "depart" && stage > 0 ? stops[stage - 1].turn : undefined;
    return [turn?.front ?? place.position, depart + after];
  });
}

function lossText({ cause, by, place, from, to, lost }: Loss): string {
  const what = {
    train: `held by ${by} at`,
    connection: `awaited ${by} at`,
    turn: `formed late by ${by} at`,
  };
  const text = cause in what ? what[cause as keyof typeof what] : `held by ${by} near`;
  return `${text} ${place}, ${clock(from)} to ${clock(to)}: ${fixed(lost)} s lost`;
}

/** A mark for each run of hindrances and each wait for another train, with what it cost. */
function hindrancesOf({ hindrances, samples }: TrainLog, losses: readonly Loss[]): Hindered[] {
  const waits = losses.filter(({ cause }) => cause === "connection" || cause === "turn");
  const held = losses.filter(({ cause }) => cause === "train" || cause === "disruption");
  const firsts = hindrances.filter((time, i) => i === 0 || time - hindrances[i - 1] > SAME_SPELL);
  return [
    ...firsts.flatMap((time, i) => {
      const own = held.filter(
        ({ to, from }) => to > time && from < (firsts.at(i + 1) ?? Infinity) - 1,
      );
      const told = sort(own, ({ lost }) => -lost).slice(0, MOST_TOLD);
      const rest = sum(own, ({ lost }) => lost) - sum(told, ({ lost }) => lost);
      const lines = own.filter((loss) => told.includes(loss)).map(lossText);
      if (own.length > told.length)
        lines.push(`and ${own.length - told.length} more: ${fixed(rest)} s lost`);
      return passAt(samples, time).map((at) => ({ at, tip: lines.join("\n") || "no time lost" }));
    }),
    ...waits.flatMap((loss) =>
      passAt(samples, loss.from).map((at) => ({ at, tip: lossText(loss) })),
    ),
  ];
}

const CAPTIONS = {
  fixed: "A box is a section, from being locked for the train until its release.",
  hybrid: "A box is a virtual sub-section, from being given to the train until it is proved free.",
  moving:
    "A band reaches from the rear of a train to its end of authority. Bands overlap where trains are on tracks side by side.",
};

/** When the last of the drawn trains ends. Trains elsewhere on the network may run on for longer. */
function endOf({ trains }: DrawnWay): Seconds {
  const lastMoments = trains.flatMap(({ legs, rows }) => [
    legs.at(-1)?.samples.at(-1)?.time,
    max(rows, ({ locked }) => locked),
  ]);
  return max(lastMoments, (time) => time) ?? 0;
}

function startOf({ trains }: DrawnWay): Seconds {
  const firstMoments = trains.flatMap(({ service, rows }) => [service.depart, min(rows, takenAt)]);
  return min(firstMoments, (time) => time) ?? 0;
}

function thinnedNote(
  { trains, users, focus, window }: DrawnWay,
  { from, to }: TimeWindow,
): string[] {
  if (trains.length === users && !window) return [];
  const near = focus === undefined ? "the first" : `those nearest to ${focus}`;
  const which =
    trains.length < users
      ? `, with a line for ${trains.length} of the ${counted(users, "train")} on this way: ${near}`
      : "";
  return [`Thinned: ${clock(Math.max(from, 0))} to ${clock(to)} is shown${which}. ${ASK_FOR_MORE}`];
}

export function runGraph(
  { setup, infrastructure }: Scenario,
  { standstills }: RunResult,
  way: DrawnWay,
  outcomes: ReadonlyMap<Booking, TrainOutcome>,
  disruptions: readonly Occurrence[] = [],
): Figure {
  const end = endOf(way);
  const isCut = way.window !== undefined || way.trains.length < way.users;
  const { from = -Infinity, to = Infinity } = way.window ?? {};
  const shown = { from: from > -Infinity ? from : startOf(way), to: to < Infinity ? to : end };
  // A graph of all its trains has a margin, in which a train may cross.
  const seen = isCut ? shown : { from: -Infinity, to: Infinity };
  const stuck = new Set(standstills.map(({ train }) => train));
  const byEntry =
    new Set(way.trains.flatMap(({ service }) => service.bookings.map(({ entry }) => entry))).size <=
    MOST_PENS;
  const trains = way.trains.flatMap((log) => {
    const { bookings, pattern, depart } = log.service;
    const whole = log.legs.flatMap(frontOf);
    const banded = log.legs.some(({ authorities }) => authorities.length > 0);
    const rows = banded ? handedOver(log, setup) : log.rows;
    return bookings.map((booking, i): GraphTrain => {
      const { name, entry } = booking;
      const isOwn = (pass: Pass | undefined): boolean =>
        pass !== undefined && bookingAt(log.service, pass[0] - JUST_BEYOND) === booking;
      const front = whole.filter((pass, n) => isOwn(pass) || isOwn(whole.at(n + 1)));
      return {
        name,
        kind: byEntry ? entry : pattern.stock.name,
        path: pattern.path,
        front,
        booked: bookedLine(booking, pattern),
        steps: stepsOf(
          rows.filter(({ train }) => train === name),
          to < Infinity ? Math.max(end, to) : end,
        ).filter((step) => overlaps({ from: step.begin, to: step.end }, seen)),
        stressed: name === way.focus && way.trains.length > 1,
        bands: banded && i === 0 ? bandsOf(log, setup) : [],
        hindrances: hindrancesOf(log, outcomes.get(booking)?.losses ?? []).filter(({ at }) =>
          isOwn(at),
        ),
        standstill: stuck.has(name) ? (front.at(-1) ?? [0, depart]) : undefined,
      };
    });
  });
  const marked = markedOn(way, shown, outcomes.values(), standstills, setup);
  const others = otherUses(way, seen, setup);
  const patterns = way.trains.map(({ service }) => service.pattern);
  const stressed = trains.find((train) => train.stressed)?.name;
  const caption = [
    marked?.reason ?? [],
    `A line is the front of a train${stressed === undefined ? "" : `, and the thick one is ${stressed}`}.`,
    captionUnder(separationsAlong(setup, patterns), CAPTIONS),
    others.areJoined ? "Grey boxes that lie close together are drawn as one." : [],
    thinnedNote(way, shown),
  ];
  return timeDistance({
    title: `Time and distance along the way of ${way.name}`,
    caption: caption.flat().join(" "),
    base: way.base,
    infrastructure,
    byClock: true,
    trains,
    critical: marked?.critical,
    others: others.steps,
    window: isCut ? [shown.from, shown.to] : undefined,
    disruptions: disruptedAlong(disruptions, setup.network, way.base.path, way.trains),
  });
}

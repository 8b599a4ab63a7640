// The parts of a run's report that are about lateness, its causes, and energy.
import { extent, group, sort } from "d3-array";
import { firstCauses, type FirstCause } from "../../analysis/first-causes.js";
import { latenessAlong } from "../../analysis/lateness.js";
import { choice, heading, MOST_ROWS, paragraph, table, thinned } from "../../figures/blocks.js";
import { latenessFigure } from "../../figures/lateness.js";
import type { Markup } from "../../figures/markup.js";
import { fixed } from "../../figures/words.js";
import { travelled } from "../../infrastructure/path.js";
import { clock, type Seconds } from "../../kernel/units.js";
import { isKnockOn, type TrainOutcome } from "../../simulation/outcome.js";
import { ASK_FOR_TRAINS } from "./asked.js";
import { featuredFirst, NOTABLE } from "./featured.js";
import { energyFigure } from "./figures/energy.js";
import type { GroupFigures } from "./groups.js";
import type { RunResult } from "./run.js";

const MOST_ENTRIES = 12;
const MOST_LINES = 30;

/** Each entry's figure takes sixteen runs of its train. */
const MOST_ENERGY_FIGURES = 6;

const MOST_LOSSES = 20;

/** An axis of lateness reaches at least this far, so that a punctual train looks punctual. */
const LEAST_AXIS: Seconds = 10;

/** Entries come in the order of their first trains. */
function byEntry(trains: readonly TrainOutcome[]): [string, TrainOutcome[]][] {
  return [...group(trains, ({ booking }) => booking.entry)];
}

function along(trains: readonly TrainOutcome[]): Markup[] {
  const entries = byEntry(trains);
  const options = entries.slice(0, MOST_ENTRIES).flatMap(([entry, own]) => {
    const lines = own.slice(0, MOST_LINES).map((train) => {
      const { path, places } = train.service.pattern;
      const start = travelled(path, places[train.booking.firstPlace].position);
      const points = latenessAlong(train).map(({ place, late }) => ({
        place: place.name,
        distance: travelled(path, place.position) - start,
        late,
      }));
      return { name: train.booking.name, kind: entry, points };
    });
    if (!lines.some(({ points }) => points.length > 1)) return [];
    const drawn = latenessFigure(`Lateness of ${entry} along its way`, lines);
    const [low = 0, high = 0] = extent(
      lines.flatMap(({ points }) => points),
      ({ late }) => late,
    );
    const isFlat = Math.max(-low, high) < LEAST_AXIS;
    const y = isFlat ? { ...drawn.y, domain: [-LEAST_AXIS, LEAST_AXIS] as const } : drawn.y;
    return { name: entry, figures: [{ ...drawn, y }] };
  });
  const cut = entries.length > MOST_ENTRIES || entries.some(([, own]) => own.length > MOST_LINES);
  const drawn = Math.min(entries.length, MOST_ENTRIES);
  const part = `${drawn} of ${entries.length.toLocaleString("en")} entries, each with up to ${MOST_LINES} trains, the most delayed first. timings.csv holds all. ${ASK_FOR_TRAINS}`;
  return [...(cut && options.length > 0 ? [thinned(part)] : []), choice("Trains", options)];
}

const FIRST_CAUSES: Readonly<Record<FirstCause["cause"], string>> = {
  timetable: "was in the way as booked",
  entry: "entered late",
  dwell: "dwelt too long",
  disruption: "met a disruption",
  intervention: "had an intervention",
  train: "was held",
  connection: "awaited a connection",
  turn: "was formed late",
};

export function firstCauseText(first: FirstCause | undefined): string {
  return first ? `${first.train} ${FIRST_CAUSES[first.cause]}` : "";
}

/** Those to a train in the way have a table of their own. */
function otherLosses(trains: readonly TrainOutcome[]): Markup[] {
  const all = trains.flatMap(({ booking, losses }) =>
    losses
      .filter(({ lost, cause }) => lost >= NOTABLE && cause !== "train")
      .map((loss) => ({ train: booking.name, loss })),
  );
  if (all.length === 0) return [];
  const causes = firstCauses(trains);
  const rows = sort(all, ({ loss }) => -loss.lost)
    .slice(0, MOST_LOSSES)
    .map(({ train, loss }) => [
      train,
      clock(loss.from),
      loss.place,
      fixed(loss.lost),
      loss.cause,
      loss.by,
      isKnockOn(loss) ? firstCauseText(causes.get(loss)) : "",
    ]);
  return [
    paragraph("The largest losses of time that no train in the way caused. delays.csv holds all."),
    table(["Train", "From", "Place", "Lost (s)", "Cause", "By", "First cause"], rows),
  ];
}

function groupTable(title: string, groups: readonly (readonly [string, GroupFigures])[]): Markup[] {
  const many = groups.length > MOST_ROWS;
  const shown = many ? sort(groups, ([, each]) => -each.late_s).slice(0, MOST_ROWS) : groups;
  const part = `the ${MOST_ROWS} latest of ${groups.length.toLocaleString("en")}. summary.json holds all.`;
  const drawn = table(
    [title, "Trains", "Punctual (%)", "Late (s)", "Primary delay (s)", "Knock-on delay (s)"],
    shown.map(([name, each]) => [
      name,
      each.trains,
      ...[each.punctual_pct, each.late_s, each.primary_s, each.knock_on_s].map((value) =>
        fixed(value),
      ),
    ]),
  );
  return [...(many ? [thinned(part)] : []), drawn];
}

/** Nothing for a run with no booked time and no loss. */
export function latenessParts(
  result: RunResult,
  trains: readonly TrainOutcome[],
  timed: boolean,
  featured: readonly string[],
): Markup[] {
  if (!timed && !trains.some(({ losses }) => losses.some(({ lost }) => lost >= NOTABLE))) return [];
  const { categories, stations, punctual_s } = result;
  return [
    heading("Lateness and its causes"),
    ...along(featuredFirst(trains, featured, ({ booking }) => [booking.name])),
    ...otherLosses(trains),
    paragraph(`Means over the trains. One is punctual up to ${punctual_s} s late.`),
    ...groupTable(
      "Category",
      categories.map((each) => [each.category, each]),
    ),
    ...groupTable(
      "Station",
      stations.map((each) => [each.station, each]),
    ),
  ];
}

export function energyParts(trains: readonly TrainOutcome[], asked: readonly string[]): Markup[] {
  const measured = trains.filter(
    ({ work, arrive, service }) => work && arrive !== undefined && service.bookings.length === 1,
  );
  const entries = byEntry(featuredFirst(measured, asked, ({ booking }) => [booking.name]));
  const options = entries.slice(0, MOST_ENERGY_FIGURES).flatMap(([name, own]) => {
    const alike = own.filter(({ service }) => service.pattern === own[0].service.pattern);
    const drawn = energyFigure(name, alike.slice(0, MOST_ROWS));
    return drawn ? { name, figures: [drawn] } : [];
  });
  if (options.length === 0) return [];
  const part = `the first ${MOST_ENERGY_FIGURES} of ${entries.length.toLocaleString("en")} entries. trains.csv holds the energy of all. ${ASK_FOR_TRAINS}`;
  const cut = entries.length > MOST_ENERGY_FIGURES;
  return [heading("Energy"), ...(cut ? [thinned(part)] : []), choice("Trains", options)];
}

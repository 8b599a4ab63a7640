// The parts of a run's report that are about lateness, its causes, and energy.
import { group, sort } from "d3-array";
import { firstCauses } from "../../analysis/first-causes.js";
import { latenessAlong } from "../../analysis/lateness.js";
import { choice, heading, MOST_ROWS, paragraph, table, thinned } from "../../figures/blocks.js";
import { latenessFigure } from "../../figures/lateness.js";
import type { Markup } from "../../figures/markup.js";
import { fixed } from "../../figures/words.js";
import { travelled } from "../../infrastructure/path.js";
import { clock, type Seconds } from "../../kernel/units.js";
import type { TrainOutcome } from "../../simulation/outcome.js";
import { energyFigure } from "./figures/energy.js";
import type { GroupFigures } from "./groups.js";
import type { RunResult } from "./run.js";

const MOST_ENTRIES = 12;
const MOST_LINES = 30;

/** Each entry's figure takes sixteen runs of its train. */
const MOST_ENERGY_FIGURES = 6;

const MOST_LOSSES = 20;
const NOTABLE: Seconds = 1;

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
    return lines.some(({ points }) => points.length > 1)
      ? { name: entry, figures: [latenessFigure(`Lateness of ${entry} along its way`, lines)] }
      : [];
  });
  const cut = entries.length > MOST_ENTRIES || entries.some(([, own]) => own.length > MOST_LINES);
  return [
    ...(cut
      ? [thinned(`the first ${MOST_LINES} trains of the first ${MOST_ENTRIES} entries.`)]
      : []),
    choice("Trains", options),
  ];
}

function largestLosses(trains: readonly TrainOutcome[]): Markup[] {
  const all = trains.flatMap(({ booking, losses }) =>
    losses.filter(({ lost }) => lost >= NOTABLE).map((loss) => ({ train: booking.name, loss })),
  );
  if (all.length === 0) return [];
  const causes = firstCauses(trains);
  const rows = sort(all, ({ loss }) => -loss.lost)
    .slice(0, MOST_LOSSES)
    .map(({ train, loss }) => {
      const first = causes.get(loss);
      return [
        train,
        clock(loss.from),
        loss.place,
        fixed(loss.lost),
        loss.cause,
        loss.by,
        first ? `${first.train}: ${first.cause}` : "",
      ];
    });
  return [
    paragraph("The largest losses of time. delays.csv holds all."),
    table(["Train", "From", "Place", "Lost (s)", "Cause", "By", "First cause"], rows),
  ];
}

function groupTable(title: string, groups: readonly (readonly [string, GroupFigures])[]): Markup {
  return table(
    [title, "Trains", "Punctual (%)", "Late (s)", "Primary delay (s)", "Knock-on delay (s)"],
    groups.map(([name, each]) => [
      name,
      each.trains,
      ...[each.punctual_pct, each.late_s, each.primary_s, each.knock_on_s].map((value) =>
        fixed(value),
      ),
    ]),
  );
}

/** Nothing for a run with no booked time and no loss. */
export function latenessParts(
  result: RunResult,
  trains: readonly TrainOutcome[],
  timed: boolean,
): Markup[] {
  const losses = largestLosses(trains);
  if (!timed && losses.length === 0) return [];
  const { categories, stations, punctual_s } = result;
  return [
    heading("Lateness and its causes"),
    ...along(trains),
    ...losses,
    paragraph(`Means over the trains. One is punctual up to ${punctual_s} s late.`),
    groupTable(
      "Category",
      categories.map((each) => [each.category, each]),
    ),
    groupTable(
      "Station",
      stations.map((each) => [each.station, each]),
    ),
  ];
}

export function energyParts(trains: readonly TrainOutcome[]): Markup[] {
  const measured = trains.filter(
    ({ work, arrive, service }) => work && arrive !== undefined && service.bookings.length === 1,
  );
  const options = byEntry(measured)
    .slice(0, MOST_ENERGY_FIGURES)
    .flatMap(([name, own]) => {
      const alike = own.filter(({ service }) => service.pattern === own[0].service.pattern);
      const drawn = energyFigure(name, alike.slice(0, MOST_ROWS));
      return drawn ? { name, figures: [drawn] } : [];
    });
  return options.length > 0 ? [heading("Energy"), choice("Trains", options)] : [];
}

// The part of a run's report that has its time–distance graphs, and says what they leave out.
import { extent } from "d3-array";
import { choice, heading, paragraph, thinned } from "../../figures/blocks.js";
import type { Markup } from "../../figures/markup.js";
import { counted } from "../../figures/words.js";
import { clock } from "../../kernel/units.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Outcome, TrainOutcome } from "../../simulation/outcome.js";
import { ASK_FOR_MORE, type Asked } from "./asked.js";
import { runGraph } from "./figures/graph.js";
import type { RunRecorder } from "./figures/recorder.js";
import type { RunResult } from "./run.js";

function idleText(trains: readonly TrainOutcome[]): string {
  const [first = 0, last = 0] = extent(
    trains.flatMap(({ booking, depart, arrive }) => [depart ?? booking.depart, arrive]),
    (moment) => moment,
  );
  return `No train is under way in the time that was asked for. The run lasts from ${clock(first)} to ${clock(last)}.`;
}

function missingText(names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const who = names.length > 1 ? `${names[0]} and ${names.length - 1} more` : names[0];
  return [`No graph has room for ${who}, or shows the right time.`];
}

/** `featured` names the trains that the graphs were to show. */
export function graphParts(
  scenario: Scenario,
  result: RunResult,
  recorder: RunRecorder,
  { trains, disruptions }: Outcome,
  { asked, featured }: { asked: Asked; featured: readonly string[] },
): Markup[] {
  const ways = recorder.waysToShow;
  const title = heading("Time and distance");
  if (ways.length === 0) return [title, paragraph(idleText(trains))];
  const drawn = new Set(ways.flatMap((way) => way.trains.flatMap(({ names }) => names)));
  const outcomes = new Map(trains.map((train) => [train.booking, train]));
  const options = ways.map((way) => ({
    name: way.name,
    figures: [runGraph(scenario, result, way, outcomes, disruptions)],
  }));
  const which = ways.some(({ focus }) => focus !== undefined)
    ? `${asked.trains.length > 0 ? "those asked for" : "the most delayed"} and the trains around them`
    : "the first on the longest ways";
  const wasWanted = result.partial || asked.window !== undefined || featured.length > 0;
  const part = [
    `${drawn.size} of ${counted(result.trains.length, "train")} are drawn, in ${counted(ways.length, "graph")}: ${which}.`,
    wasWanted && !recorder.isWhole && !recorder.isChosen
      ? "The interrupt left no time to draw others."
      : missingText(asked.trains.filter((name) => !drawn.has(name))),
    ASK_FOR_MORE,
  ];
  const isCut = drawn.size < result.trains.length;
  return [title, ...(isCut ? [thinned(part.flat().join(" "))] : []), choice("Way", options)];
}

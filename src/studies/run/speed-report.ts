// The part of a run's report in which a train can be chosen, to see its speed and its position.
import { sum } from "d3-array";
import { choice, heading, thinned } from "../../figures/blocks.js";
import type { Markup } from "../../figures/markup.js";
import { counted } from "../../figures/words.js";
import type { Infrastructure } from "../../scenario/compile/network.js";
import { ASK_FOR_TRAINS } from "./asked.js";
import { featuredFirst } from "./featured.js";
import type { RunRecorder } from "./figures/recorder.js";
import { briefSpeedFigure, supervisionFigures } from "./figures/supervision.js";
import type { TrainLog } from "./figures/train-log.js";
import type { RunResult } from "./run.js";

/** The most samples of the trains that get all figures, and a brief one. Each makes some 2 MB. */
const MOST_IN_FULL = 40_000;
const MOST_IN_BRIEF = 500_000;

/** The first of these logs that have so many samples in all, and at least one. */
function fitting(logs: readonly TrainLog[], most: number): TrainLog[] {
  let room = most;
  return logs.filter((log, i) => (room -= log.samples.length) >= 0 || i === 0);
}

/** For the featured trains, then for the first of each entry, then for the others that were logged. */
export function speedParts(
  { trains }: RunResult,
  recorder: RunRecorder,
  infrastructure: Infrastructure,
  featured: readonly string[],
): Markup[] {
  const logs = [...recorder.trains.values()].filter(({ legs }) => legs.length > 0);
  if (logs.length === 0) return [];
  const firsts = new Map(logs.toReversed().map(({ service }) => [service.entry, service.name]));
  const order = [...new Set([...featured, ...[...firsts.values()].reverse()])];
  const ranked = featuredFirst(logs, order, ({ names }) => names);
  const full = fitting(ranked, MOST_IN_FULL);
  const matter = new Set(order);
  const brief = fitting(
    ranked.slice(full.length).filter(({ names }) => names.some((name) => matter.has(name))),
    MOST_IN_BRIEF,
  );
  const options = [...full, ...brief].map((log, i) => ({
    name: log.names.join(", "),
    figures:
      i < full.length
        ? supervisionFigures(log, infrastructure)
        : [briefSpeedFigure(log, infrastructure)],
  }));
  const ran = trains.filter(({ depart_s }) => depart_s !== null).length;
  const shown = Math.min(
    sum([...full, ...brief], ({ names }) => names.length),
    ran,
  );
  const some = brief.length > 0 ? `, the first ${full.length} with their limits` : "";
  const part = `${shown} of ${counted(ran, "train")} can be chosen${some}. trajectory.csv holds all. ${ASK_FOR_TRAINS}`;
  return [
    heading("Speed and position"),
    ...(shown < ran || brief.length > 0 ? [thinned(part)] : []),
    choice("Train", options),
  ];
}

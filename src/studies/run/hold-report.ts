// The parts of a run's report that say who held whom.
import { sum } from "d3-array";
import { firstCauses } from "../../analysis/first-causes.js";
import { heading, paragraph, table, thinned } from "../../figures/blocks.js";
import { markup, type Markup } from "../../figures/markup.js";
import { counted, fixed } from "../../figures/words.js";
import { clock, type Seconds } from "../../kernel/units.js";
import type { Infrastructure } from "../../scenario/compile/network.js";
import type { TrainOutcome } from "../../simulation/outcome.js";
import { ASK_FOR_TRAINS, overlaps, type Asked } from "./asked.js";
import { firstCauseText } from "./delay-report.js";
import { holdsOf, whereHeld } from "./holds.js";

const MOST_HOLDS = 12;

/** The finding names a delay as soon as it rounds to a tenth of a second. */
const LEAST_NAMED: Seconds = 0.05;

/** A table whose rows begin with names of trains, which must not be broken at their hyphens. */
export function ofTrains(rows: Markup): Markup {
  return markup`<div class="of-trains">${rows}</div>\n`;
}

/** In a sentence, who held this train longest. Nothing if none did. */
export function holdSentence(
  train: TrainOutcome | undefined,
  infrastructure: Infrastructure,
): Markup[] {
  const holds = holdsOf(train ? [train] : [], LEAST_NAMED);
  const [hold, ...rest] = holds;
  if (holds.length === 0) return [];
  const { by, lost, from, losses, largest } = hold;
  const more =
    rest.length > 0
      ? ` It lost ${fixed(sum(rest, (each) => each.lost))} s more to ${rest.length > 1 ? counted(rest.length, "other train") : rest[0].by}.`
      : "";
  return [
    paragraph(
      `${hold.train.booking.name} was held by ${by} from ${clock(from)} and lost ${fixed(lost)} s${losses.length > 1 ? `; the largest part, ${fixed(largest.lost)} s,` : ","} at ${whereHeld(hold, infrastructure)}.${more}`,
    ),
  ];
}

/** The largest holds, after those of the trains and the time that were asked for. */
export function holdTable(
  trains: readonly TrainOutcome[],
  infrastructure: Infrastructure,
  { trains: names, window }: Asked,
): Markup[] {
  const all = holdsOf(trains);
  if (all.length === 0) return [];
  const wanted = new Set(names);
  const then = all.filter((hold) => !window || overlaps(hold, window));
  const own = then.filter(({ train }) => wanted.has(train.booking.name));
  const rest = then.filter(({ train }) => !wanted.has(train.booking.name));
  const shown = [...own.slice(0, 4 * MOST_HOLDS), ...rest.slice(0, MOST_HOLDS)];
  const causes = firstCauses(trains);
  const rows = shown.map((hold) => [
    hold.train.booking.name,
    hold.by,
    fixed(hold.lost),
    clock(hold.from),
    whereHeld(hold, infrastructure),
    hold.largest.place,
    firstCauseText(causes.get(hold.largest)),
  ]);
  const which = `the largest${window ? " in the time shown" : ""}${own.length > 0 ? ", first of the trains asked for" : ""}`;
  const part = `${shown.length} of ${counted(all.length, "hold")}: ${which}. delays.csv holds all. ${ASK_FOR_TRAINS}`;
  return [
    heading("Who held whom"),
    paragraph(
      "A row is all the time that one train lost to another. The place, the section and the first cause are those of its largest part.",
    ),
    ...(shown.length < all.length ? [thinned(part)] : []),
    ofTrains(
      table(["Train", "Held by", "Lost (s)", "From", "Place", "Waited for", "First cause"], rows),
    ),
  ];
}

// The use that a timetable makes of its lines, by UIC Code 406.
import { greatest, max } from "d3-array";
import { compress, criticalSection, type Compression } from "../../analysis/compression.js";
import {
  lineSections,
  slotsWithin,
  trainsOf,
  type LineSection,
} from "../../analysis/line-sections.js";
import type { Slot } from "../../analysis/lone-run.js";
import { refusal } from "../../kernel/faults.js";
import { rounded, type Seconds } from "../../kernel/units.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import type { Scenario } from "../../scenario/scenario.js";
import { assumptionsOf } from "../assumptions.js";
import { DEFAULT_CURVE } from "../headway/options.js";
import { buffersOf, type Buffers } from "./buffers.js";
import { HOUR } from "../capacity/figures.js";
import { DEFAULT_LINE_TYPE, DEFAULT_PERIOD, type CompressSettings } from "./options.js";
import { secondsOf } from "../options/moment.js";
import {
  compressGroups,
  FORMED_NOTE,
  givenWayRows,
  orderNotes,
  loneRunsOf,
  trafficOf,
  type GivenWayRow,
} from "../capacity/traffic.js";
import { trainCount } from "../../analysis/busiest-place.js";

/** The occupancy that a line should not exceed, in per cent. */
const LIMITS = {
  suburban: { peak: 85, daily: 70 },
  "high-speed": { peak: 75, daily: 60 },
  mixed: { peak: 75, daily: 60 },
} as const;

const SHORTEST_WINDOW: Seconds = 2 * HOUR;

export interface Consumption {
  trains: number;
  occupancy_s: number;
  occupancy_pct: number;
  consumption_pct: number;
  critical_section: string;
}

export type LineSectionRow = Consumption & Omit<LineSection, "sections">;

/** The figures at its top level are those of the whole timetable, compressed as one. */
export interface CompressResult extends Consumption, Buffers {
  name: string;
  curve: ApproachCurve;
  from_s: number;
  to_s: number;
  limit_pct: number;
  /** UIC 406 judges a line by its busiest line section. */
  busiest_line_section: LineSectionRow;
  line_sections: LineSectionRow[];
  given_way: GivenWayRow[];
  notes: string[];
}

/**
 * The default window. A repeated entry lasts for all its repetitions, and other trains until one
 * more would have left.
 */
function lengthOf({ spec }: Scenario, slots: readonly Slot[]): Seconds {
  const departures = slots.flatMap(({ service }) => service.bookings.map(({ depart }) => depart));
  const span = (max(departures) ?? 0) - slots[0].service.depart;
  const pattern = [...spec.trains.values()].reduce(
    (longest, { repeat }) => Math.max(longest, repeat ? repeat.count * repeat.every_s : 0),
    0,
  );
  if (pattern > span) return pattern;
  return span > 0 ? span + span / (departures.length - 1) : SHORTEST_WINDOW;
}

export function compressTimetable(
  scenario: Scenario,
  settings: CompressSettings = {},
): CompressResult {
  const { curve = DEFAULT_CURVE, lineType = DEFAULT_LINE_TYPE, period = DEFAULT_PERIOD } = settings;
  const limit = settings.limitPct ?? LIMITS[lineType][period];
  const [start, end] = [secondsOf(settings.from), secondsOf(settings.to)];
  const all = trafficOf(scenario, curve);
  const first = all.slots[0].service.depart;
  const from = start ?? first;
  const to = end ?? first + lengthOf(scenario, all.slots);
  const within = ({ depart }: { readonly depart: Seconds }): boolean =>
    depart >= from && depart < to;
  const slots = all.slots.filter(({ service }) => within(service));
  const cut = all.slots.find(({ service }) =>
    service.bookings.some((booking) => within(booking) !== within(service)),
  );
  if (cut)
    throw refusal(
      null,
      `the window from ${from} s to ${rounded(to)} s holds only some of the trains that the vehicles of "${cut.service.name}" run, which are compressed as one; widen it, or remove formed_by`,
    );
  if (slots.length === 0) {
    const last = all.slots[all.slots.length - 1].service.depart;
    throw refusal(
      null,
      `no train departs from ${from} s to ${to} s; they do from ${first} s to ${last} s`,
    );
  }

  const traffic = { ...all, slots };
  const consumption = (compression: Compression): Consumption => {
    const occupancy = (100 * compression.period) / (to - from);
    return {
      trains: trainsOf(compression.slots),
      occupancy_s: rounded(compression.period),
      occupancy_pct: rounded(occupancy, 2),
      // The additional time is 1 / limit − 1 of the occupancy time.
      consumption_pct: rounded((100 * occupancy) / limit, 2),
      critical_section: criticalSection(compression),
    };
  };
  const lines = compressGroups(traffic);
  const buffers = buffersOf(traffic);
  const parts = lineSections(loneRunsOf(traffic));
  const rows = slotsWithin(slots, parts).map((runs, i): LineSectionRow => {
    const { from, to, direction } = parts[i];
    return { from, to, ...consumption(compress(runs, all.headways)), direction };
  });
  const busiest = greatest(rows, ({ occupancy_s }) => occupancy_s) ?? rows[0];

  const notes = orderNotes(lines);
  if (trainCount(slots) > slots.length) notes.push(FORMED_NOTE);
  if (lines.length > 1)
    notes.push(
      `The trains form ${lines.length} groups that share no track; the whole timetable's figures are those of the busiest.`,
    );
  if (lines[0].period > to - from && buffers.conflicts.length === 0)
    notes.push(
      "Compressed as one, the timetable needs more than the window although it has no conflict: its last trains must be out of each section before the first come again.",
    );
  if (busiest.occupancy_s > rounded(lines[0].period) && buffers.conflicts.length > 0)
    notes.push(
      "The busiest line section needs longer than the whole timetable. Its trains keep the order in which they are booked to enter it, and the conflicts elsewhere force another on the whole.",
    );
  if (end === undefined) notes.push("The end of the window is taken from the timetable.");
  if (to - from < SHORTEST_WINDOW) notes.push("UIC 406 asks for a window of two hours or more.");
  notes.push(...assumptionsOf(scenario.setup));
  return {
    name: scenario.spec.name,
    curve,
    from_s: from,
    to_s: rounded(to),
    limit_pct: limit,
    busiest_line_section: busiest,
    ...consumption(lines[0]),
    line_sections: rows,
    ...buffers,
    given_way: givenWayRows(lines),
    notes,
  };
}

// The trains and the time that a user asks a run's report to show.
import { refusal, suggestion } from "../../kernel/faults.js";
import { clock, type Seconds } from "../../kernel/units.js";
import type { Setup } from "../../simulation/setup.js";
import { secondsOf } from "../options/moment.js";

export interface TimeWindow {
  readonly from: Seconds;
  readonly to: Seconds;
}

export interface Asked {
  /** Names of single trains, in the order given. */
  readonly trains: readonly string[];
  /** An end that was not given is infinite. */
  readonly window?: TimeWindow | undefined;
}

export const NOTHING_ASKED: Asked = { trains: [] };

/** How a note on what is left out ends. */
export const ASK_FOR_TRAINS = "Ask for others with --show-trains.";
export const ASK_FOR_MORE =
  "Ask for other trains with --show-trains, and for another time with --show-from and --show-to.";

export function overlaps(a: TimeWindow, b: TimeWindow): boolean {
  return a.from < b.to && b.from < a.to;
}

interface Flags {
  readonly showTrains?: readonly string[] | undefined;
  readonly showFrom?: string | number | undefined;
  readonly showTo?: string | number | undefined;
}

function trainsNamed({ services }: Setup, parts: readonly string[]): string[] {
  if (parts.length === 0) return [];
  const bookings = services.flatMap((each) => each.bookings).sort((a, b) => a.depart - b.depart);
  const known = new Set(bookings.flatMap(({ name, entry }) => [entry, name]));
  const trains: string[] = [];
  for (let start = 0; start < parts.length;) {
    // The flag is split at commas, which a name may hold too.
    const names = parts.slice(start).map((_, n) => parts.slice(start, start + n + 1).join(","));
    const last = names.findLastIndex((name) => known.has(name));
    if (last < 0)
      throw refusal(
        "--show-trains",
        `there is no train or entry "${parts[start]}"${suggestion(parts[start], [...known])}`,
      );
    for (const { name, entry } of bookings)
      if (name === names[last] || entry === names[last]) trains.push(name);
    start += last + 1;
  }
  return [...new Set(trains)];
}

/** Refuses an unknown name, and a window that ends before it begins. */
export function askedOf(setup: Setup, { showTrains = [], showFrom, showTo }: Flags): Asked {
  const [from = -Infinity, to = Infinity] = [showFrom, showTo].map(secondsOf);
  if (to <= from)
    throw refusal("--show-to", `${clock(to)} is not after --show-from, which is ${clock(from)}`);
  const window = from > -Infinity || to < Infinity ? { from, to } : undefined;
  return { trains: trainsNamed(setup, showTrains), window };
}

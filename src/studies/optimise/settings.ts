// Sets the options of `optimise` against a scenario: its forbidden places and its default grid.
import { refusal } from "../../kernel/faults.js";
import type { Metres } from "../../kernel/units.js";
import type { Path } from "../../infrastructure/path.js";
import { lengthOf, type Zone } from "../../infrastructure/network.js";
import type { Scenario } from "../../scenario/scenario.js";
import { trackNamed } from "../capacity/settings.js";

const GRIDS: readonly Metres[] = [10, 25, 50, 100, 250];
const WANTED_PLACES = 5000;

export function zoneOf(scenario: Scenario, text: string): Zone {
  const range = /^(.*):(-?[\d.]+?)(?:\.\.|-)(-?[\d.]+)$/s.exec(text);
  const named = scenario.infrastructure.tracks.has(text);
  if (!named && text.includes(":") && (!range || Number.isNaN(Number(range[2]) + Number(range[3]))))
    throw refusal(null, `a forbidden place is TRACK or TRACK:FROM..TO, found "${text}"`);
  if (!range || named) return { track: trackNamed(scenario, text), from: -Infinity, to: Infinity };
  const track = trackNamed(scenario, range[1]);
  const [from, to] = [Number(range[2]), Number(range[3])].sort((a, b) => a - b);
  if (!(from <= track.to && to >= track.from))
    throw refusal(
      null,
      `"${text}" is not on track "${track.name}", which runs from ${track.from} to ${track.to} m`,
    );
  return { track, from, to };
}

export function gridFor(lines: readonly Path[]): Metres {
  const headings = new Map(
    lines.flatMap(({ stretches }) =>
      stretches.map(({ track, forward }) => [2 * track.index + Number(forward), track] as const),
    ),
  );
  const length = [...headings.values()].reduce((sum, track) => sum + lengthOf(track), 0);
  return GRIDS.find((grid) => length / grid <= WANTED_PLACES) ?? GRIDS[GRIDS.length - 1];
}

// Gives each lane its row. The two tracks of a line that a station has parted close up beyond it.
import { extent, max, min, pairs, sort } from "d3-array";
import type { Metres } from "../../../kernel/units.js";
import type { Range } from "../../figure.js";
import type { Lane } from "./lanes.js";
import { belongTogether, inTurn, overlap, stackOf } from "./stack.js";

/** A part of the plan, and the row that each lane keeps in it. Between two, lanes change their rows. */
export interface Area {
  readonly from: Metres;
  readonly to: Metres;
  readonly rows: ReadonlyMap<Lane, number>;
}

/** Lanes change their rows only where no track ends for this long, and take this long for it. */
const QUIET: Metres = 500;
const CHANGE: Metres = 300;
/** Tracks that are this many rows apart no longer look like one line. */
const PARTED = 3;
/** Lanes whose crossovers reach over this distance are the tracks of one line. */
const ALONG_LINE: Metres = 3000;

/** Lines that serve different stations have an empty row between them. */
function gapBetween(a: Lane, b: Lane): number {
  return a.stations.size > 0 && b.stations.size > 0 && !belongTogether(a, b) ? 2 : 1;
}

function extentsOf(busy: readonly Metres[]): Range[] {
  const middles = pairs(sort(busy)).flatMap(([a, b]) => (b - a > QUIET ? (a + b) / 2 : []));
  return pairs([-Infinity, ...middles, Infinity], (a, b) => [a + CHANGE / 2, b - CHANGE / 2]);
}

function areOneLine(a: Lane, b: Lane): boolean {
  const [first = 0, last = 0] = extent(a.ties, ({ other, at }) => (other === b ? at : undefined));
  return (
    last - first > ALONG_LINE || [...a.stations].filter((name) => b.stations.has(name)).length > 1
  );
}

/** Puts a lane as near to a row as the lanes below it and above it in the stack allow. */
function settle(
  stack: readonly Lane[],
  rows: Map<Lane, number>,
  lane: Lane,
  goal: number,
  outwards = 1,
): void {
  if (lane.wished !== undefined) return;
  const rowOf = (other: Lane): number => rows.get(other) ?? 0;
  const height = stack.indexOf(lane);
  const [below, above] = [stack.slice(0, height), stack.slice(height + 1)].map((others) =>
    others.filter((other) => overlap(lane, other) && rows.has(other)),
  );
  const low = max(below, (other) => rowOf(other) + gapBetween(lane, other)) ?? -Infinity;
  const high = min(above, (other) => rowOf(other) - gapBetween(lane, other)) ?? Infinity;
  let row = Math.max(Math.min(goal, high), low);
  while ([...below, ...above].some((other) => Math.abs(rowOf(other) - row) < 1)) row += outwards;
  rows.set(lane, row);
}

/** The longest lane has row 0, unless the scenario says otherwise. No lane changes its row near a `busy` place. */
export function areasOf(lanes: readonly Lane[], busy: readonly Metres[]): Area[] {
  const turns = inTurn(lanes);
  const [first] = turns.keys();
  const stack = stackOf(turns, first);
  const rows = new Map<Lane, number>();
  const rowOf = (lane: Lane): number => rows.get(lane) ?? 0;
  for (const lane of stack) if (lane.wished !== undefined) rows.set(lane, lane.wished);
  const middle = stack.indexOf(first);
  for (const lane of stack.slice(middle)) settle(stack, rows, lane, rowOf(first), 1);
  for (const lane of stack.slice(0, middle).reverse()) settle(stack, rows, lane, rowOf(first), -1);
  const branches = [...turns].flatMap(([lane, parent]) => (parent ? { lane, parent } : []));
  for (const { lane, parent } of branches) settle(stack, rows, lane, rowOf(parent));

  const parted = new Set(
    branches
      .filter(
        ({ lane, parent }) =>
          Math.abs(rowOf(lane) - rowOf(parent)) >= PARTED && areOneLine(lane, parent),
      )
      .map(({ lane }) => lane),
  );
  if (parted.size === 0) return [{ from: -Infinity, to: Infinity, rows }];
  return extentsOf(busy).map(([from, to]) => {
    const here = stack.filter((lane) => lane.from <= to && from <= lane.to);
    const own = new Map(here.map((lane) => [lane, rowOf(lane)]));
    for (const { lane, parent } of branches) {
      const goal = own.get(parent);
      if (goal === undefined || !own.has(lane)) continue;
      const follows = goal !== rowOf(parent) && lane.to - lane.from < ALONG_LINE;
      if (follows || parted.has(lane)) settle(here, own, lane, goal);
    }
    return { from, to, rows: own };
  });
}

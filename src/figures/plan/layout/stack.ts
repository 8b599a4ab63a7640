// Stacks the lanes of a schematic so that few turnouts cross a track.
import { leastIndex } from "d3-array";
import TinyQueue from "tinyqueue";
import type { Metres } from "../../../kernel/units.js";
import type { Lane } from "./lanes.js";

/** Two lanes in one row keep this far apart. */
const CLEARANCE: Metres = 10;

/** What speaks against a place in the stack. A crossing of two tracks counts as 1. */
const COST = {
  wrongRow: 100,
  wrongHand: 1.5,
  parting: 0.4,
  inside: 0.1,
  distance: 0.015,
  leftHand: 0.05,
};

/** At a turnout a lane has left its row already. */
function reaches(left: Lane, right: Lane): boolean {
  const gap = right.from - left.to;
  if (gap <= -1 || gap >= CLEARANCE) return gap < 0;
  return !(left.turnouts[1] || right.turnouts[0]) || left.ties.some(({ other }) => other === right);
}

export function overlap(a: Lane, b: Lane): boolean {
  return reaches(a, b) && reaches(b, a);
}

function covers({ from, to }: Lane, at: Metres): boolean {
  return from + 1 < at && at < to - 1;
}

function shareStation(a: Lane, b: Lane): boolean {
  return a.stations.size > b.stations.size
    ? shareStation(b, a)
    : [...a.stations].some((station) => b.stations.has(station));
}

export function belongTogether(a: Lane, b: Lane): boolean {
  const [few, many] = a.ties.length < b.ties.length ? [a, b] : [b, a];
  return few.ties.some(({ other }) => other === many) || shareStation(a, b);
}

/** The cost of each place among `near`, which runs upwards. Place n is just below lane n. */
function costsOf(lane: Lane, near: readonly Lane[], first: Lane): number[] {
  const costs = new Array<number>(near.length + 1).fill(0);
  const add = (from: number, to: number, cost: number): void => {
    for (let place = from; place <= to; place++) costs[place] += cost;
  };
  const unless = (above: boolean, of: number, cost: number): void => {
    if (above) add(0, of, cost);
    else add(of + 1, near.length, cost);
  };
  const indices = new Map(near.map((other, i) => [other, i]));
  for (const { other, at, side, across } of lane.ties) {
    const goal = indices.get(other);
    if (goal === undefined) continue;
    if (side !== 0) unless(side < 0, goal, COST.wrongHand);
    const from = across && indices.get(across);
    if (from !== undefined && from !== goal) unless(from < goal, goal, COST.wrongHand);
    near.forEach((between, i) => {
      if (i !== goal) unless(i < goal, i, covers(between, at) ? 1 : COST.distance);
    });
  }
  const mate = near.findIndex((other) => shareStation(lane, other));
  near.forEach((other, i) => {
    for (const tie of other.ties)
      if (covers(lane, tie.at)) add(i + 1, indices.get(tie.other) ?? -1, 1);
    if (i > 0) add(i, i, belongTogether(near[i - 1], other) ? COST.parting : COST.inside);
    if (mate >= 0 && i !== mate && other.stations.size > 0 && !shareStation(lane, other))
      unless(i < mate, i, 1);
    // With trains on the right-hand track, the markers of a double track stand outside it.
    if (
      other.sense === -lane.sense &&
      lane.sense !== 0 &&
      (near.length === 1 || belongTogether(lane, other))
    )
      unless(lane.sense < 0, i, COST.leftHand);
    const theirs = other.wished ?? (other === first ? 0 : undefined);
    if (lane.wished !== undefined && theirs !== undefined && lane.wished !== theirs)
      unless(lane.wished > theirs, i, COST.wrongRow);
  });
  return costs;
}

/**
 * Each lane with the one from which it was reached. The longest go first, so that main tracks lie
 * side by side and their loops outside them.
 */
export function inTurn(lanes: readonly Lane[]): Map<Lane, Lane | undefined> {
  const ranked = lanes.toSorted((a, b) => Math.round(b.to - b.from) - Math.round(a.to - a.from));
  const ranks = new Map(ranked.map((lane, i) => [lane, i]));
  const queue = new TinyQueue<Lane>([], (a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0));
  const parents = new Map<Lane, Lane | undefined>();
  const reached = new Set<Lane>();
  for (const lane of ranked) {
    if (reached.has(lane)) continue;
    const part = new Set([lane]);
    for (const { ties } of part) for (const { other } of ties) part.add(other);
    for (const each of part) reached.add(each);
    parents.set(lane, undefined);
    queue.push(lane);
  }
  const turns = new Map<Lane, Lane | undefined>();
  for (let lane = queue.pop(); lane; lane = queue.pop()) {
    turns.set(lane, parents.get(lane));
    for (const { other } of lane.ties) {
      if (parents.has(other)) continue;
      parents.set(other, lane);
      queue.push(other);
    }
  }
  return turns;
}

/** From the bottom upwards. */
export function stackOf(turns: ReadonlyMap<Lane, Lane | undefined>, first: Lane): Lane[] {
  const stack: Lane[] = [];
  for (const [lane, parent] of turns) {
    const near = stack.filter((other) => overlap(lane, other));
    const place = leastIndex(costsOf(lane, near, first)) ?? 0;
    const under = place === 0 || (parent !== undefined && near.indexOf(parent) >= place);
    const index = under
      ? Math.max(stack.indexOf(near[place]), 0)
      : stack.indexOf(near[place - 1]) + 1;
    stack.splice(index, 0, lane);
  }
  return stack;
}

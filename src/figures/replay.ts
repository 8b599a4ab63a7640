// A run on a track plan as plain data, and its picture at one moment.
import { bisector } from "d3-array";
import { clock, clamp, toKmh, type Metres, type Seconds } from "../kernel/units.js";
import type { SubsectionState } from "../transmission/log-events.js";
import {
  COLOUR,
  DASH,
  type Dot,
  type Figure,
  type Label,
  type Layer,
  type Pen,
  type Point,
} from "./figure.js";

/** A place on a track or on a train's path, and where the track plan has it. */
export type Node = readonly [place: Metres, x: number, row: number];

/** A train's use of one section. A moment that never came is null. */
export type Hold = readonly [
  from: Metres,
  to: Metres,
  locked: Seconds | null,
  entered: Seconds | null,
  cleared: Seconds | null,
  released: Seconds | null,
];

/** A train between two reversals. */
export interface Movement {
  readonly train: string;
  readonly length: Metres;
  /** The index of its path in the replay's `ways`. */
  readonly way: number;
  readonly fronts: readonly (readonly [time: Seconds, position: Metres, speed: number])[];
  readonly authorities: readonly (readonly [time: Seconds, end: Metres])[];
  readonly holds: readonly Hold[];
}

export interface Subsection {
  readonly name: string;
  readonly lines: readonly (readonly Point[])[];
  readonly states: readonly (readonly [Seconds, SubsectionState])[];
}

export interface Road {
  readonly name: string;
  readonly at: Point;
  readonly closures: readonly (readonly [closed: Seconds, opened: Seconds | null])[];
}

/** A disruption lies on the track, or goes with the `trains` that have broken down. */
export interface Trouble {
  readonly name: string;
  readonly lines: readonly (readonly Point[])[];
  readonly trains: readonly string[];
  readonly from: Seconds;
  readonly to: Seconds | null;
}

export interface Replay {
  /** The tracks, platforms and all else that does not move. */
  readonly backdrop: Figure;
  /** The borders of the sections, which are drawn over their states. */
  readonly borders: Layer;
  readonly from: Seconds;
  readonly to: Seconds;
  /** The moment that is shown first. */
  readonly opening: Seconds;
  /** The trains' paths, each with one piece for every track of it that the plan shows. */
  readonly ways: readonly (readonly (readonly Node[])[])[];
  readonly movements: readonly Movement[];
  /**
   * The VSS. Only hybrid separation has any, and their states are shown instead of the TTD
   * sections'.
   */
  readonly subsections: readonly Subsection[];
  readonly roads: readonly Road[];
  readonly disruptions: readonly Trouble[];
}

const STATES: Readonly<
  Record<Exclude<SubsectionState, "free"> | "locked", readonly [string, Pen]>
> = {
  locked: ["Locked", { colour: COLOUR.green, width: 4 }],
  occupied: ["Occupied", { colour: COLOUR.red, width: 7 }],
  ambiguous: ["Ambiguous", { colour: COLOUR.purple, width: 7, dash: DASH.short }],
  unknown: ["Unknown", { colour: COLOUR.orange, width: 7, dash: DASH.dots }],
};

/** A train is drawn this share of a row above its track, so that the track's state shows. */
const ABOVE = 0.22;

/** The part of a track or a path between two places. */
export function slice(pieces: readonly (readonly Node[])[], from: Metres, to: Metres): Point[][] {
  return pieces.flatMap((nodes) => {
    const [start, end] = [nodes[0][0], nodes[nodes.length - 1][0]];
    if (to < start || from > end || from > to) return [];
    const pointAt = (place: Metres): Point => {
      const next = Math.max(
        nodes.findIndex(([at]) => at >= place),
        1,
      );
      const [a, b] = [nodes[next - 1], nodes[next]];
      const share = (place - a[0]) / (b[0] - a[0]) || 0;
      return [a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])];
    };
    const between = nodes
      .filter(([at]) => at > from && at < to)
      .map(([, x, row]): Point => [x, row]);
    return [[pointAt(Math.max(from, start)), ...between, pointAt(Math.min(to, end))]];
  });
}

const byTime = bisector((entry: readonly [Seconds, ...unknown[]]) => entry[0]);

function latest<Entry extends readonly [Seconds, ...unknown[]]>(
  entries: readonly Entry[],
  time: Seconds,
): Entry | undefined {
  return entries[byTime.right(entries, time) - 1];
}

/** Where a train is at a moment. Undefined before it has entered, and after it has left. */
function stateOf(
  { fronts }: Movement,
  time: Seconds,
): { front: Metres; speed: number } | undefined {
  const a = latest(fronts, time);
  const b = fronts.at(byTime.left(fronts, time));
  if (!a || !b) return undefined;
  const share = clamp((time - a[0]) / (b[0] - a[0]) || 0, 0, 1);
  return { front: a[1] + share * (b[1] - a[1]), speed: a[2] + share * (b[2] - a[2]) };
}

function within(time: Seconds, from: Seconds | null, to: Seconds | null): boolean {
  return from !== null && from <= time && (to === null || time < to);
}

function roadLayers(roads: readonly Road[], time: Seconds): Layer[] {
  const layer = (legend: string, closed: boolean, pen: Pen): Layer => ({
    kind: "dots",
    legend,
    pen,
    dots: roads
      .filter(({ closures }) => closures.some((spell) => within(time, ...spell)) === closed)
      .map(({ name, at: [x, row] }) => ({ x, y: row - ABOVE, tip: name })),
  });
  if (roads.length === 0) return [];
  return [
    layer("Road open", false, { colour: COLOUR.grey, size: 3 }),
    layer("Road closed", true, { colour: COLOUR.red, symbol: "square" }),
  ];
}

function disruptionLayers({ disruptions, movements, ways }: Replay, time: Seconds): Layer[] {
  if (disruptions.length === 0) return [];
  const pen = { colour: COLOUR.orange, width: 14, opacity: 0.5 };
  const underTrain = (movement: Movement): Point[][] => {
    const front = stateOf(movement, time)?.front;
    return front === undefined ? [] : slice(ways[movement.way], front - movement.length, front);
  };
  const shown = disruptions
    .filter(({ from, to }) => within(time, from, to))
    .map(({ name, lines, trains }) => ({
      name,
      lines: [
        ...lines,
        ...movements.filter(({ train }) => trains.includes(train)).flatMap(underTrain),
      ],
    }))
    .filter(({ lines }) => lines.length > 0);
  const labels = shown.map(({ name, lines: [line] }): Label => {
    const [[left, y], [right]] = [line[0], line[line.length - 1]];
    return { x: (left + right) / 2, y: y - ABOVE / 2, text: name, side: "below" };
  });
  return [
    { kind: "lines", legend: "Disruption", pen, lines: [] },
    ...shown.map((each): Layer => ({ kind: "lines", pen, ...each })),
    { kind: "labels", pen: { colour: COLOUR.black }, labels },
  ];
}

export function replayFigure(replay: Replay, time: Seconds): Figure {
  const { backdrop, ways, movements, subsections } = replay;
  const [sections, trains]: Layer[][] = [[], []];
  const labels: Label[] = [];
  const ends: Dot[] = [];
  const raised = (lines: Point[][]): Point[][] =>
    lines.map((line) => line.map(([x, row]) => [x, row + ABOVE]));
  const train = {
    kind: "lines",
    legend: "Train",
    pen: { colour: COLOUR.black, width: 6 },
  } as const;
  const authority = { kind: "lines", legend: "Authority", pen: { colour: COLOUR.blue } } as const;

  for (const movement of movements) {
    const way = ways[movement.way];
    const held = (state: "locked" | "occupied", holds: (hold: Hold) => boolean): void => {
      const lines = movement.holds.filter(holds).flatMap(([from, to]) => slice(way, from, to));
      const [name, pen] = STATES[state];
      if (lines.length > 0)
        sections.push({ kind: "lines", name: `${name}: ${movement.train}`, pen, lines });
    };
    held("locked", ([, , locked, , , released]) => within(time, locked, released));
    held("occupied", ([, , , entered, cleared]) => within(time, entered, cleared));
    const state = stateOf(movement, time);
    if (!state) continue;
    const { front, speed } = state;
    const name = `${movement.train}, ${Math.round(toKmh(speed))} km/h`;
    const body = raised(slice(way, front - movement.length, front));
    const end = latest(movement.authorities, time)?.[1] ?? -Infinity;
    const ahead = raised(slice(way, front, end));
    if (ahead.length > 0)
      trains.push({ ...authority, name: `Authority of ${movement.train}`, lines: ahead });
    for (const [[x, y]] of raised(slice(way, end, end)).slice(0, 1))
      ends.push({ x, y, tip: movement.train });
    const nose = body.at(-1)?.at(-1);
    if (!nose) continue;
    trains.push({ ...train, name, lines: body });
    const rightwards = nose[0] > body[0][0][0] !== (backdrop.x.reverse === true);
    labels.push({
      x: nose[0],
      y: nose[1],
      text: rightwards ? `${movement.train} →` : `← ${movement.train}`,
      side: "above",
    });
  }
  for (const { name, lines, states } of subsections) {
    const state = latest(states, time)?.[1] ?? "free";
    if (state !== "free")
      sections.push({
        kind: "lines",
        name: `${STATES[state][0]}: ${name}`,
        pen: STATES[state][1],
        lines,
      });
  }

  // The legend names all that can appear, so that the plan does not jump as it plays.
  const keys = Object.values(STATES)
    .slice(0, subsections.length > 0 ? undefined : 2)
    .map(([legend, pen]): Layer => ({ kind: "lines", legend, pen, lines: [] }));
  return {
    ...backdrop,
    title: `${backdrop.title} at ${clock(time)}`,
    layers: [
      ...backdrop.layers,
      ...keys,
      ...disruptionLayers(replay, time),
      ...sections.sort((a, b) => (a.pen.width ?? 0) - (b.pen.width ?? 0)),
      replay.borders,
      ...roadLayers(replay.roads, time),
      ...[train, authority].map((key) => ({ ...key, lines: [] })),
      ...trains,
      {
        kind: "dots",
        legend: "End of authority",
        pen: { colour: COLOUR.blue, symbol: "diamond", size: 3 },
        dots: ends,
      },
      { kind: "labels", pen: { colour: COLOUR.black }, labels },
    ],
  };
}

// A run on a track plan as plain data, and what is marked on the plan at one moment.
import { bisector } from "d3-array";
import { clamp, toKmh, type Metres, type Seconds } from "../kernel/units.js";
import type { SubsectionState } from "../transmission/log-events.js";
import { COLOUR, DASH, type Pen } from "./figure.js";
import { zonesAlong, type PlanPath } from "./plan/path.js";
import type { Mark, Plan, PlanZone } from "./plan/plan.js";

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
  /** The index of its path in the replay's `paths`. */
  readonly path: number;
  readonly fronts: readonly (readonly [time: Seconds, position: Metres, speed: number])[];
  readonly authorities: readonly (readonly [time: Seconds, end: Metres])[];
  readonly holds: readonly Hold[];
}

export interface Subsection {
  readonly name: string;
  readonly zones: readonly PlanZone[];
  readonly states: readonly (readonly [Seconds, SubsectionState])[];
}

export interface Road {
  readonly name: string;
  readonly at: PlanZone;
  readonly closures: readonly (readonly [closed: Seconds, opened: Seconds | null])[];
}

/** A disruption lies on the track, or goes with the `trains` that have broken down. */
export interface Trouble {
  readonly name: string;
  readonly zones: readonly PlanZone[];
  readonly trains: readonly string[];
  readonly from: Seconds;
  readonly to: Seconds | null;
}

export interface Replay {
  readonly plan: Plan;
  readonly caption: string;
  readonly from: Seconds;
  readonly to: Seconds;
  /** The moment that is shown first. */
  readonly opening: Seconds;
  readonly paths: readonly PlanPath[];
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

/** A train is drawn this many pixels to the left of its track, so that the track's state shows. */
const BESIDE = -9;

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

function roadMarks(roads: readonly Road[], time: Seconds): Mark[] {
  return roads.map(({ name, at, closures }) => {
    const closed = closures.some((spell) => within(time, ...spell));
    return {
      zones: [at],
      legend: closed ? "Road closed" : "Road open",
      pen: closed
        ? { colour: COLOUR.red, symbol: "square" }
        : { colour: COLOUR.grey, symbol: "circle", size: 4 },
      tip: name,
    };
  });
}

/** The track under a train, from its rear to its front. None before it has entered, or after it has left. */
export function bodyOf({ paths }: Replay, movement: Movement, time: Seconds): PlanZone[] {
  const front = stateOf(movement, time)?.front;
  return front === undefined
    ? []
    : zonesAlong(paths[movement.path], front - movement.length, front);
}

function disruptionMarks(replay: Replay, time: Seconds): Mark[] {
  const pen = { colour: COLOUR.orange, width: 16, opacity: 0.5 };
  return replay.disruptions.map(({ name, zones, trains, from, to }) => {
    const under = replay.movements.flatMap((each) =>
      trains.includes(each.train) ? bodyOf(replay, each, time) : [],
    );
    const shown = within(time, from, to) ? [...zones, ...under] : [];
    return { zones: shown, pen, legend: "Disruption", label: name, tip: name };
  });
}

export function replayMarks(replay: Replay, time: Seconds): Mark[] {
  const { paths, movements, subsections } = replay;
  const [sections, trains]: Mark[][] = [[], []];
  const train = { legend: "Train", pen: { colour: COLOUR.black, width: 6 }, beside: BESIDE };
  const authority = {
    legend: "Authority",
    pen: { colour: COLOUR.blue, width: 1.6 },
    beside: BESIDE,
  };
  const end = {
    legend: "End of authority",
    pen: { colour: COLOUR.blue, symbol: "diamond", size: 5 },
    beside: BESIDE,
  } as const;
  const inState = (state: keyof typeof STATES, zones: readonly PlanZone[], whose: string): void => {
    const [name, pen] = STATES[state];
    if (zones.length > 0) sections.push({ tip: `${name}: ${whose}`, pen, zones });
  };

  for (const movement of movements) {
    const path = paths[movement.path];
    const held = (holds: (hold: Hold) => boolean): PlanZone[] =>
      movement.holds.filter(holds).flatMap(([from, to]) => zonesAlong(path, from, to));
    const name = movement.train;
    inState(
      "locked",
      held(([, , locked, , , released]) => within(time, locked, released)),
      name,
    );
    inState(
      "occupied",
      held(([, , , entered, cleared]) => within(time, entered, cleared)),
      name,
    );
    const state = stateOf(movement, time);
    if (!state) continue;
    const eoa = latest(movement.authorities, time)?.[1] ?? -Infinity;
    const body = bodyOf(replay, movement, time);
    const tip = `${name}, ${Math.round(toKmh(state.speed))} km/h`;
    trains.push(
      { ...authority, zones: zonesAlong(path, state.front, eoa) },
      {
        ...end,
        zones: zonesAlong(path, eoa - 1, eoa)
          .filter(() => eoa <= path.to)
          .slice(-1),
        tip: `End of the authority of ${name}`,
      },
      { ...train, zones: body, label: name, tip },
      { zones: body.slice(-1), pen: { colour: COLOUR.black, symbol: "triangle" }, beside: BESIDE },
    );
  }
  for (const { name, zones, states } of subsections) {
    const state = latest(states, time)?.[1] ?? "free";
    if (state !== "free") inState(state, zones, name);
  }

  // The legend names all that can appear, so that the plan does not jump as it plays.
  const keys = Object.values(STATES)
    .slice(0, subsections.length > 0 ? undefined : 2)
    .map(([legend, pen]) => ({ legend, pen }));
  return [
    ...[...keys, train, authority, end].map((key) => ({ ...key, zones: [] })),
    ...disruptionMarks(replay, time),
    ...sections.sort((a, b) => (a.pen.width ?? 0) - (b.pen.width ?? 0)),
    ...roadMarks(replay.roads, time),
    ...trains,
  ];
}

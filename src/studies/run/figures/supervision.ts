// One train along its path: its speed under its supervision limits, and its confidence interval.
import { max } from "d3-array";
import { intervalsOf } from "../../../kernel/steps.js";
import { rounded, toKmh, type Metres, type MetresPerSecond } from "../../../kernel/units.js";
import type { Sample } from "../../../transmission/log-events.js";
import { legsOf, travelled } from "../../../infrastructure/path.js";
import type { Infrastructure } from "../../../scenario/compile/network.js";
import { BaseLine, stationLayer, stationsOn } from "../../../figures/base-line.js";
import {
  COLOUR,
  type Axis,
  type Figure,
  type Layer,
  type Pen,
  type Point,
} from "../../../figures/figure.js";
import { LIMIT_LINES } from "../../../figures/limit-pens.js";
import { thin } from "../../../figures/thinning.js";
import { errorOf, UNSEEN, type TrainLog } from "./train-log.js";

type Reading = (sample: Sample) => number | undefined;

/** The supervision limits, in the order in which a train that runs too fast meets them. */
const LIMITS: readonly (readonly [keyof typeof LIMIT_LINES, Reading])[] = [
  ["i", ({ limits }) => limits?.indication],
  ["p", ({ limits, permitted }) => limits && permitted],
  ["w", ({ limits }) => limits?.warning],
  ["sbi", ({ limits }) => limits?.sbi],
  ["ebi", ({ limits }) => limits?.ebi],
];

class Way {
  readonly axis: Axis;
  readonly km: (position: Metres) => number;
  readonly stations: Layer;
  /** Samples beyond an open end, where the train is off the network, are cut off by the axis. */
  readonly samples: readonly Sample[];

  constructor(
    readonly log: TrainLog,
    infrastructure: Infrastructure,
  ) {
    const { path } = log.service.pattern;
    const base = new BaseLine(path);
    this.km = (position) =>
      path.legs ? rounded(travelled(path, position) / 1000, 5) : base.km(position);
    this.axis = path.legs
      ? { label: "Distance run", unit: "km", domain: [0, this.km(path.to)] }
      : base.axis;
    this.samples = log.samples;
    this.stations = stationLayer(
      stationsOn(path, infrastructure)
        .filter(([position]) => this.runs(position))
        .map(([position, name]) => [this.km(position), name]),
    );
  }

  /** Each leg, from where the front starts on it to where the train reverses or its path ends. */
  get parts(): [Metres, Metres][] {
    const { path } = this.log.service.pattern;
    return legsOf(path).map(({ from, to }, i) => [
      i > 0 ? (path.turns?.[i - 1].front ?? from) : from,
      path.turns?.at(i)?.at ?? to,
    ]);
  }

  runs(position: Metres): boolean {
    return this.parts.some(([from, to]) => from <= position && position <= to);
  }

  /** The curve of one value, in a piece for each spell in which the samples have that value. */
  lines(value: Reading, tolerance: number, scale = (each: number) => each): Point[][] {
    const spells: (readonly [Sample, number])[][] = [[]];
    for (const sample of this.samples) {
      const read = value(sample);
      if (read !== undefined && Number.isFinite(read))
        spells[spells.length - 1].push([sample, read]);
      else if (spells[spells.length - 1].length > 0) spells.push([]);
    }
    return spells
      .filter((spell) => spell.length > 0)
      .map((spell) =>
        thin(spell, ([{ distance }]) => distance, [[([, read]) => read, tolerance]]).map(
          ([{ position }, read]) => [this.km(position), rounded(scale(read), 2)],
        ),
      );
  }
}

/** A brief figure follows the speed to within this, which is 0.7 km/h. */
const ROUGHLY: MetresPerSecond = 0.2;

function speedFigure(way: Way, isBrief = false): Figure {
  const { name, pattern } = way.log.service;
  const steps = pattern.speeds;
  const profile = way.parts.map((part) =>
    intervalsOf(steps, ...part).flatMap(({ from, to, value }) =>
      [from, to].map((position): Point => [way.km(position), rounded(toKmh(value), 2)]),
    ),
  );
  const speeds = (value: Reading): Point[][] =>
    way.lines(value, isBrief ? ROUGHLY : UNSEEN.speed, toKmh);
  const limits = (isBrief ? [] : LIMITS)
    .map(([limit, value]) => ({
      ...LIMIT_LINES[limit],
      lines: speeds(value),
    }))
    .filter(({ lines }) => lines.length > 0);
  const curves = [
    { legend: "Speed profile", pen: { colour: "#cfcfcf", width: 6 }, lines: profile },
    ...limits,
    {
      legend: "Speed",
      pen: { colour: COLOUR.black, width: 1.8 },
      lines: speeds(({ speed }) => speed),
    },
  ];
  const top =
    max(
      curves.flatMap(({ lines }) => lines.flat()),
      ([, speed]) => speed,
    ) ?? 0;
  return {
    title: `Speed of ${name}`,
    caption: isBrief
      ? "The profile is the most restrictive one, by the true front. Thinned: ask for this train with --show-trains to see its limits and its confidence interval."
      : limits.length > 0
        ? "Each limit is the one that the on-board unit had as the front passed, with the authority of that moment. SBI and EBI are the service and emergency brake interventions. The profile is the most restrictive one, by the true front."
        : "No ETCS curve supervises this train. The profile is the most restrictive one, by the true front.",
    height: 340,
    x: way.axis,
    y: { label: "Speed", unit: "km/h", domain: [0, 1.06 * top] },
    layers: [way.stations, ...curves.map((curve): Layer => ({ kind: "lines", ...curve }))],
  };
}

function confidenceFigure(way: Way): Figure {
  const { service, missedGroups } = way.log;
  const [ahead = []] = way.lines(({ confidence }) => confidence, UNSEEN.confidence);
  const behind = ahead.map(([x, confidence]): Point => [x, -confidence]).reverse();
  // The confidence interval goes on growing beyond an open end, which the figure does not show.
  const shown = way.samples.filter(({ position }) => way.runs(position));
  const most =
    1.1 * (max(shown, (sample) => Math.max(sample.confidence, Math.abs(errorOf(sample)))) ?? 0);
  const groups = service.pattern.path.balises.filter(({ position }) => way.runs(position));
  const balises = (legend: string, missed: boolean, pen: Pen): Layer[] => {
    const dots = groups
      .filter(({ thing }) => missedGroups.has(thing.name) === missed)
      .map(({ position, thing }) => ({ x: way.km(position), y: 0, tip: thing.name }));
    return dots.length > 0 ? [{ kind: "dots", legend, pen, dots }] : [];
  };
  return {
    title: `Confidence interval of ${service.name}`,
    caption:
      "The interval grows with the distance measured, and falls at each balise group that is read.",
    height: 220,
    x: way.axis,
    y: { label: "Ahead of the estimated front", unit: "m", domain: [-most, most] },
    layers: [
      way.stations,
      {
        kind: "areas",
        legend: "Confidence interval",
        pen: { colour: COLOUR.blue, opacity: 0.15, width: 1.1 },
        outlines: [[...ahead, ...behind]],
      },
      {
        kind: "lines",
        legend: "True front",
        pen: { colour: COLOUR.black, width: 1.2 },
        lines: way.lines(errorOf, UNSEEN.confidence),
      },
      ...balises("Balise group", false, { colour: COLOUR.orange, symbol: "triangle", size: 2.5 }),
      ...balises("Missed group", true, { colour: COLOUR.red, symbol: "square", size: 3.5 }),
    ],
  };
}

/** Only the speed and its profile, in a twentieth of the room. */
export function briefSpeedFigure(log: TrainLog, infrastructure: Infrastructure): Figure {
  return speedFigure(new Way(log, infrastructure), true);
}

export function supervisionFigures(log: TrainLog, infrastructure: Infrastructure): Figure[] {
  const way = new Way(log, infrastructure);
  const estimates = way.samples.some(({ limits, confidence }) => limits && confidence > 0);
  return [speedFigure(way), ...(estimates ? [confidenceFigure(way)] : [])];
}

// The time–distance graph: distance across and time downwards, as on a graphic timetable.
import { extent } from "d3-array";
import { rounded, SAME_PLACE, type Metres, type Seconds } from "../kernel/units.js";
import { legAt, type Path } from "../infrastructure/path.js";
import type { Infrastructure } from "../scenario/compile/network.js";
import { onBase, stationLayer, stationsOn, type BaseLine, type Span } from "./base-line.js";
import {
  COLOUR,
  DASH,
  nthPen,
  type Box,
  type Dot,
  type Figure,
  type Layer,
  type Point,
  type Range,
} from "./figure.js";

/** A position on a train's own path, and a time. */
export type Pass = readonly [position: Metres, time: Seconds];

/** When each place is taken, and when it is given back. */
export type Band = readonly [taken: readonly Pass[], given: readonly Pass[]];

/** One box of a stairway, placed on the train's own path. */
export interface Step {
  readonly from: Metres;
  readonly to: Metres;
  readonly begin: Seconds;
  readonly end: Seconds;
  readonly tip: string;
}

/** Where a train was held, and by whom. */
export interface Hindered {
  readonly at: Pass;
  readonly tip: string;
}

export interface GraphTrain {
  readonly name: string;
  /** Trains of one kind share a pen and an entry in the legend. */
  readonly kind: string;
  readonly path: Path;
  readonly front: readonly Pass[];
  readonly steps: readonly Step[];
  /** One for each part of its path that is under moving block. */
  readonly bands: readonly Band[];
  /** Its line is thicker than the others. */
  readonly stressed?: boolean;
  /** Its steps in sections that the base line passes on another track, placed on the base line. */
  readonly crossings?: readonly Step[];
  /** Its timing points. */
  readonly booked?: readonly Pass[];
  readonly hindrances?: readonly Hindered[];
  /** Where it has come to a stand for good. */
  readonly standstill?: Pass | undefined;
}

/** Where two stairways come closest: a part of one train's path, and the time between them there. */
export interface Critical extends Step {
  readonly path: Path;
  readonly section: string;
}

/** A disruption, and its place on each path that may pass it. Either moment may be infinite. */
export interface Disrupted extends Pick<Step, "begin" | "end" | "tip"> {
  readonly name: string;
  readonly on: readonly {
    readonly path: Path;
    readonly extents: readonly Pick<Step, "from" | "to">[];
  }[];
}

export interface Graph {
  readonly title: string;
  readonly caption: string;
  readonly base: BaseLine;
  readonly infrastructure: Infrastructure;
  /** Whether times are times of day. */
  readonly byClock: boolean;
  readonly trains: readonly GraphTrain[];
  readonly critical?: Critical | undefined;
  readonly disruptions?: readonly Disrupted[];
  /** Parts of the base line that are taken by trains which have no line there. */
  readonly others?: readonly Step[];
  /** The time that is shown. By default it fits the trains. */
  readonly window?: Range | undefined;
}

/** The room above and below the trains, as a share of the time that they take. */
const TIME_MARGIN = 0.04;

/** Lays what lies on one train's path onto the base line. */
class Projection {
  private readonly spans: readonly Span[];
  /** The spans in unbroken runs: one for each time that the train comes onto the base line. */
  private readonly visits: Span[][] = [];

  constructor(
    private readonly base: BaseLine,
    private readonly path: Path,
  ) {
    this.spans = base.spansOf(path);
    this.spans.forEach((span, n) => {
      if (n === 0 || span.from > this.spans[n - 1].to + SAME_PLACE) this.visits.push([]);
      this.visits[this.visits.length - 1].push(span);
    });
  }

  /** A curve for each time that the train comes onto the base line; empty if it did not get there. */
  lines(passes: readonly Pass[]): Point[][] {
    const legOf = (position: Metres): number => legAt(this.path, position);
    return this.visits.map((spans) => {
      const leg = legOf(spans[0].from);
      const own = passes.filter(([position]) => legOf(position) === leg);
      return spans.flatMap((span) => within(own, span).map((pass) => this.point(span, pass)));
    });
  }

  boxes({ from, to, begin, end, tip }: Step, shared: boolean): Box[] {
    return this.spans.flatMap((span): Box[] => {
      const [near, far] = [Math.max(from, span.from), Math.min(to, span.to)];
      const point = from === to && near === far;
      if (span.shared !== shared || (far - near <= SAME_PLACE && !point)) return [];
      const [a, b] = [this.point(span, [near, begin]), this.point(span, [far, end])];
      return [{ x: [a[0], b[0]], y: [a[1], b[1]], tip }];
    });
  }

  dots(passes: readonly Pass[], tip: string): Dot[] {
    return passes.flatMap((pass) => {
      const span = this.spans.find(({ from, to }) => from <= pass[0] && pass[0] <= to);
      if (!span) return [];
      const [x, y] = this.point(span, pass);
      return { x, y, tip };
    });
  }

  private point(span: Span, [position, time]: Pass): Point {
    return [this.base.km(onBase(span, position)), rounded(time, 2)];
  }
}

function within(passes: readonly Pass[], { from, to }: Span): Pass[] {
  return passes.flatMap(([position, time], i) => {
    const [before, then] = passes[Math.max(i - 1, 0)];
    const borders = [from, to].flatMap((border): Pass[] => {
      const share = (border - before) / (position - before);
      return share > 0 && share < 1 ? [[border, then + share * (time - then)]] : [];
    });
    return position >= from && position <= to ? [...borders, [position, time]] : borders;
  });
}

function criticalLayers(
  critical: Critical,
  base: BaseLine,
  first: Seconds,
  last: Seconds,
): Layer[] {
  const projection = new Projection(base, critical.path);
  const boxes = [true, false].flatMap((shared) => projection.boxes(critical, shared));
  const [left, right] = extent(boxes.flatMap(({ x }) => x));
  if (left === undefined) return [];
  const legend = `Critical section: ${critical.section}`;
  const column = { x: [left, right], y: [first, last], tip: critical.tip } as const;
  const touch = {
    x: (left + right) / 2,
    y: (boxes[0].y[0] + boxes[0].y[1]) / 2,
    tip: critical.tip,
  };
  const pen = { colour: COLOUR.red, opacity: 0.09, width: 0.8, symbol: "diamond" } as const;
  return [
    { kind: "boxes", name: legend, pen, boxes: [column] },
    { kind: "boxes", name: legend, pen: { ...pen, hatched: true, opacity: 1, width: 2 }, boxes },
    { kind: "dots", legend, pen, dots: [touch] },
  ];
}

/** A junction is short, so its box is drawn bold, and named. */
function crossingLayers(
  { name, kind }: GraphTrain,
  boxes: Box[],
  colour: string,
  base: BaseLine,
): Layer[] {
  const rightOf = base.axis.reverse ? Math.min : Math.max;
  const labels = boxes.map(
    ({ x, y }) => ({ x: rightOf(...x), y: (y[0] + y[1]) / 2, text: name, side: "right" }) as const,
  );
  const legend = `${kind}, crossing this way`;
  return [
    { kind: "boxes", name, legend, pen: { colour, opacity: 0.8, width: 3 }, boxes },
    { kind: "labels", pen: { colour: COLOUR.black }, labels },
  ];
}

function disruptionLayers(
  { base, disruptions = [] }: Graph,
  first: Seconds,
  last: Seconds,
): Layer[] {
  return disruptions.flatMap(({ name, tip, on, ...spell }): Layer[] => {
    const [begin, end] = [Math.max(spell.begin, first), Math.min(spell.end, last)];
    const boxesOf = (shared: boolean): Box[] | undefined =>
      on
        .map(({ path, extents }) => {
          const projection = new Projection(base, path);
          return extents.flatMap(({ from, to }) =>
            projection.boxes({ from, to, begin, end, tip }, shared),
          );
        })
        .find((boxes) => boxes.length > 0);
    const shared = boxesOf(true);
    const boxes = shared ?? boxesOf(false);
    if (!boxes || begin >= end) return [];
    const legend = shared ? "Disruption" : "Disruption on a track beside";
    const pen = { colour: COLOUR.orange, hatched: shared !== undefined, width: 1.5 };
    return [{ kind: "boxes", name, legend, pen: { ...pen, opacity: shared ? 1 : 0.1 }, boxes }];
  });
}

function otherLayers({ base, others = [] }: Graph, first: Seconds, last: Seconds): Layer[] {
  const projection = new Projection(base, base.path);
  const boxes = others
    .map((step) => ({ ...step, begin: Math.max(step.begin, first), end: Math.min(step.end, last) }))
    .flatMap((step) => (step.begin < step.end ? projection.boxes(step, true) : []));
  const pen = { colour: COLOUR.grey, opacity: 0.35 };
  return boxes.length > 0
    ? [{ kind: "boxes", legend: "Taken by a train not drawn there", pen, boxes }]
    : [];
}

/** The stations along the base line, and those whose only platform is on a loop that a train takes. */
function stationsOf({ base, trains, infrastructure }: Graph): Layer {
  const found = new Map<string, number>();
  for (const path of new Set([base.path, ...trains.map(({ path }) => path)])) {
    const projection = new Projection(base, path);
    for (const [position, name] of stationsOn(path, infrastructure))
      for (const { x } of projection.dots([[position, 0]], name))
        if (!found.has(name)) found.set(name, x);
  }
  return stationLayer([...found].map(([name, km]) => [km, name]));
}

export function timeDistance(graph: Graph): Figure {
  const { title, caption, base, trains, critical } = graph;
  const kinds = [...new Set(trains.map(({ kind }) => kind))];
  const [held, fronts]: Layer[][] = [[], []];
  const [hindrances, standstills]: Dot[][] = [[], []];
  const times: Seconds[] = [];
  let hollow = false;
  for (const train of trains) {
    const { name, kind, steps, bands } = train;
    const projection = new Projection(base, train.path);
    const { colour, dash } = nthPen(kinds.indexOf(kind));
    const [on, beside] = [true, false].map((shared) =>
      steps.flatMap((step) => projection.boxes(step, shared)),
    );
    const outlines = bands.flatMap((band) => {
      const [taken, given] = band.map((edge) => projection.lines(edge));
      return taken.map((edge, i) => [...edge, ...given[i].toReversed()]);
    });
    const lines = projection.lines(train.front).filter((line) => line.length > 0);
    hollow ||= beside.length > 0;
    held.push(
      { kind: "boxes", name, pen: { colour }, boxes: on },
      {
        kind: "boxes",
        name: `${name}, on a track beside`,
        pen: { colour, opacity: 0 },
        boxes: beside,
      },
      { kind: "areas", name: `${name}, track held`, pen: { colour }, outlines },
    );
    const width = train.stressed ? 3.4 : 1.8;
    const [tag, pen] = [name === kind ? undefined : name, { colour, dash, width }];
    const crossed = (train.crossings ?? []).flatMap((step) =>
      new Projection(base, base.path).boxes(step, true),
    );
    if (crossed.length > 0) fronts.push(...crossingLayers(train, crossed, colour, base));
    if (lines.length > 0) fronts.push({ kind: "lines", name, tag, legend: kind, pen, lines });
    const booked = projection.lines(train.booked ?? []).filter((line) => line.length > 1);
    if (booked.length > 0) {
      const pen = { colour: COLOUR.black, dash: DASH.short, width: 0.8 };
      held.push({
        kind: "lines",
        name: `${name}, as booked`,
        legend: "As booked",
        pen,
        lines: booked,
      });
    }
    for (const { at, tip } of train.hindrances ?? [])
      hindrances.push(...projection.dots([at], `${name}\n${tip}`));
    standstills.push(...projection.dots(train.standstill ? [train.standstill] : [], name));
    const own = [...lines, ...booked, ...outlines].flat().map(([, y]) => y);
    const [first, last] = extent([...own, ...[...on, ...beside, ...crossed].flatMap(({ y }) => y)]);
    if (first !== undefined) times.push(first, last);
  }

  const [first = 0, last = 60] = extent(times);
  const margin = Math.max(TIME_MARGIN * (last - first), 1);
  const domain = graph.window ?? ([first - margin, last + margin] as const);
  const marked = critical ? criticalLayers(critical, base, ...domain) : [];
  const incidents = (legend: string, dots: Dot[], symbol: "triangle" | "square"): Layer[] =>
    dots.length > 0
      ? [{ kind: "dots", legend, pen: { colour: COLOUR.black, symbol, size: 3 }, dots }]
      : [];
  return {
    title,
    caption: hollow
      ? `${caption} A hollow box lies on a track beside the way that the graph follows.`
      : caption,
    height: Math.min(380 + 22 * trains.length, 900),
    x: base.axis,
    y: {
      label: "Time",
      reverse: true,
      domain,
      ...(graph.byClock ? { unit: "h:min", scale: "clock" } : { unit: "s" }),
    },
    layers: [
      stationsOf(graph),
      ...marked.slice(0, 1),
      ...disruptionLayers(graph, ...domain),
      ...otherLayers(graph, ...domain),
      ...held,
      ...fronts,
      ...marked.slice(1),
      ...incidents("Hindered from here", hindrances, "triangle"),
      ...incidents("Cannot go on", standstills, "square"),
    ],
  };
}

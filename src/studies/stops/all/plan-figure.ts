// The track plan with the spread of stopping places before each marker and booked stop.
import { extent, greatest, group, sort } from "d3-array";
import { choice } from "../../../figures/blocks.js";
import {
  COLOUR,
  type Choice,
  type Figure,
  type Layer,
  type Point,
} from "../../../figures/figure.js";
import type { Markup } from "../../../figures/markup.js";
import { fixed } from "../../../figures/words.js";
import { rounded, type Metres } from "../../../kernel/units.js";
import type { GapSpread } from "../summary.js";
import type { NamedPlace } from "./about.js";
import type { StopPlan } from "./plans.js";

/** One stock at one place: the least and the greatest gap, the middle nine tenths, and its rank. */
export interface DrawnStop extends NamedPlace {
  readonly whole: readonly [Metres, Metres];
  readonly middle: readonly [Metres, Metres];
  readonly short: Metres;
}

type DrawnTrack = StopPlan["tracks"][number];

interface PlacedStop {
  readonly stop: DrawnStop;
  readonly km: number;
  readonly row: number;
  /** Along the axis, for each metre of gap. */
  readonly kmPerGap: number;
}

/** The width of a view in detail, and the room that it leaves to either side, in kilometres. */
const DETAIL = 1.2;
const MARGIN = 0.15;
/** A view with more places has no room for their names. */
const MOST_NAMED = 16;
const MOST_DETAILS = 30;
const ROW_PIXELS = 70;

function pointOn({ bends }: DrawnTrack, at: Metres): Point {
  const next = bends.findIndex(([chainage], i) => i > 0 && chainage >= at);
  const [[a, x, y], [b, toX, toY]] = bends.slice(next < 0 ? -2 : next - 1);
  const share = (at - a) / (b - a);
  return [rounded(x + share * (toX - x), 5), rounded(y + share * (toY - y))];
}

/** The worst stock at each place. A marker stands for the booked stop before it. */
function placedOn(plan: StopPlan, stops: readonly DrawnStop[]): PlacedStop[] {
  const tracks = new Map(plan.tracks.map((track) => [track.name, track]));
  const keyOf = (at: string | null, { stock }: DrawnStop): string => JSON.stringify([at, stock]);
  const atMarker = new Set(
    stops.flatMap((stop) => (stop.kind === "marker" ? keyOf(stop.booked_stop, stop) : [])),
  );
  const own = stops.filter((stop) => stop.kind === "marker" || !atMarker.has(keyOf(stop.at, stop)));
  return [...group(own, ({ at, direction }) => at + direction).values()].flatMap((stocks) => {
    const stop = greatest(stocks, ({ short }) => short);
    const track = stop && tracks.get(stop.track);
    if (!stop || !track) return [];
    const [km, row] = pointOn(track, stop.at_m);
    const rises = Math.sign(track.bends[1][1] - track.bends[0][1]);
    return { stop, km, row, kmPerGap: (stop.direction === "forward" ? -rises : rises) / 1000 };
  });
}

function idOf({ kind, at, track }: DrawnStop): string {
  return kind === "marker" ? at.slice(track.length + 1) : at;
}

function stopLayers(stops: readonly PlacedStop[], { reverse }: StopPlan["axis"]): Layer[] {
  // Trains that run to the right are drawn below their track, and the others above it.
  const sideOf = ({ kmPerGap }: PlacedStop): number => (kmPerGap < 0 === reverse ? 1 : -1);
  const boxes = (range: "whole" | "middle"): Extract<Layer, { kind: "boxes" }>["boxes"] =>
    stops.map((placed) => {
      const { stop, km, row, kmPerGap } = placed;
      const [a, b] = stop[range].map((gap) => rounded(km + kmPerGap * gap, 5));
      const [near, far] = [0.06, 0.26].map((off) => row + sideOf(placed) * off);
      const span = (ends: readonly Metres[]): string => ends.map((end) => fixed(end)).join(" to ");
      return {
        x: [Math.min(a, b), Math.max(a, b)],
        y: [Math.min(near, far), Math.max(near, far)],
        tip: `${stop.at}, ${stop.stock}\nGap: ${span(stop.whole)} m\nNine in ten: ${span(stop.middle)} m`,
      };
    });
  const dots = (kind: NamedPlace["kind"]): Extract<Layer, { kind: "dots" }>["dots"] =>
    stops
      .filter(({ stop }) => stop.kind === kind)
      .map((placed) => ({
        x: placed.km,
        y: placed.row + 0.16 * sideOf(placed),
        tip: placed.stop.at,
      }));
  return [
    {
      kind: "boxes",
      legend: "All stops",
      pen: { colour: COLOUR.sky, opacity: 0.3 },
      boxes: boxes("whole"),
    },
    {
      kind: "boxes",
      legend: "Nine in ten",
      pen: { colour: COLOUR.blue, opacity: 0.8 },
      boxes: boxes("middle"),
    },
    {
      kind: "dots",
      legend: "Stop marker",
      pen: { colour: COLOUR.red, symbol: "square", size: 3 },
      dots: dots("marker"),
    },
    {
      kind: "dots",
      legend: "Booked stop",
      pen: { colour: COLOUR.black, symbol: "diamond", size: 3 },
      dots: dots("booked_stop"),
    },
    {
      kind: "labels",
      pen: { colour: COLOUR.black },
      labels: sort(stops, ({ stop }) => -stop.short).map((placed) => ({
        x: placed.km,
        y: placed.row + 0.2 * sideOf(placed),
        text: `${stops.length <= MOST_NAMED ? `${idOf(placed.stop)} ` : ""}${fixed(placed.stop.short, 0)} m`,
        side: sideOf(placed) > 0 ? "above" : "below",
      })),
    },
  ];
}

function trackLayers(tracks: readonly DrawnTrack[], added: ReadonlySet<string>): Layer[] {
  const platforms = tracks.flatMap((track) =>
    track.platforms.map(({ from, to }) => [pointOn(track, from), pointOn(track, to)]),
  );
  const groups = (isNew: boolean): { x: number; y: number; tip: string }[] =>
    tracks.flatMap((track) =>
      track.balises
        .filter(({ name }) => added.has(name) === isNew)
        .map(({ name, at }) => {
          const [x, y] = pointOn(track, at);
          return { x, y, tip: `${name} at ${at} m` };
        }),
    );
  return [
    {
      kind: "lines",
      legend: "Platform",
      pen: { colour: COLOUR.yellow, width: 8 },
      lines: platforms,
    },
    {
      kind: "lines",
      name: "Track",
      pen: { colour: COLOUR.grey, width: 1.5 },
      lines: tracks.map(({ bends }) => bends.map(([, x, y]): Point => [x, y])),
    },
    {
      kind: "dots",
      legend: "Balise group",
      pen: { colour: COLOUR.grey, symbol: "triangle", size: 2.5 },
      dots: groups(false),
    },
    {
      kind: "dots",
      legend: "New group",
      pen: { colour: COLOUR.green, symbol: "triangle", size: 4.5 },
      dots: groups(true),
    },
  ];
}

function isEmpty(layer: Layer): boolean {
  return (
    (layer.kind === "dots" && layer.dots.length === 0) ||
    (layer.kind === "lines" && layer.lines.length === 0)
  );
}

function viewOf(
  plan: StopPlan,
  stops: readonly PlacedStop[],
  quantilePct: number,
  added: ReadonlySet<string>,
): Figure {
  const ends = stops.flatMap(({ km, kmPerGap, stop }) => [km, km + kmPerGap * stop.whole[1]]);
  const [low = 0, high = 0] = extent(ends);
  const margin = Math.max(MARGIN, 0.03 * (high - low));
  const [from, to] = [low - margin, high + margin];
  const tracks = plan.tracks.filter(
    ({ bends }) => bends.some(([, x]) => x >= from) && bends.some(([, x]) => x <= to),
  );
  const [bottom = 0, top = 0] = extent(
    tracks.flatMap(({ bends }) => bends.map(([, , row]) => row)),
  );
  return {
    title: "Where the front stands",
    caption: `Each place shows its worst stock, to scale. Trains that run to the right are drawn below their track. ${quantilePct} % of stops are short by no more than the metres at a place, counted from the booked stop, or else from the marker.`,
    height: ROW_PIXELS * (top - bottom + 1.4),
    x: { ...plan.axis, domain: [from, to] },
    y: { label: "", unit: "", names: [], domain: [bottom - 0.7, top + 0.7] },
    layers: [...trackLayers(tracks, added), ...stopLayers(stops, plan.axis)].filter(
      (layer) => !isEmpty(layer),
    ),
  };
}

/** Each whole plan, and then its parts that have the worst places. `added` names new balise groups. */
export function planChoice(
  plans: readonly StopPlan[],
  stops: readonly DrawnStop[],
  quantilePct: number,
  added: ReadonlySet<string> = new Set(),
): Markup {
  const wholes: Choice["options"][number][] = [];
  const details: { worst: DrawnStop; view: () => Figure }[] = [];
  for (const plan of plans) {
    const placed = sort(placedOn(plan, stops), ({ km }) => km);
    if (placed.length === 0) continue;
    wholes.push({
      name: `Along ${plan.train}`,
      figures: [viewOf(plan, placed, quantilePct, added)],
    });
    for (let left = placed; left.length > 0;) {
      const near = left.filter(({ km }) => km <= left[0].km + DETAIL);
      const worst = sort(near, ({ stop }) => -stop.short)[0].stop;
      if (near.length < placed.length && !details.some((each) => each.worst === worst))
        details.push({ worst, view: () => viewOf(plan, near, quantilePct, added) });
      left = left.slice(near.length);
    }
  }
  const shown = sort(details, ({ worst }) => -worst.short).slice(0, MOST_DETAILS);
  return choice("Plan", [
    ...wholes,
    ...shown.map(({ worst, view }) => ({
      name: `At ${worst.booked_stop ?? worst.at}`,
      figures: [view()],
    })),
  ]);
}

/** Of a study with too few runs for those quantiles, the whole range stands for the middle. */
export function drawnStop(
  place: NamedPlace,
  { min, max, quantiles }: GapSpread,
  short: Metres,
): DrawnStop {
  const at = (pct: number): Metres | undefined => quantiles.find((each) => each.pct === pct)?.gap_m;
  return { ...place, whole: [min, max], middle: [at(5) ?? min, at(95) ?? max], short };
}

// The main figure of a capacity report: what each block length gains.
import { group } from "d3-array";
import type { CapacityResult } from "./capacity.js";
import type { CapacityRow } from "./row-types.js";
import { hasOwnLimit } from "./cases.js";
import type { MovingBlockWords } from "./moving-block-words.js";
import { COLOUR, DASH, nthPen, type Figure, type Layer, type Pen } from "../../figures/figure.js";
import { capitalised, counted, fixed } from "../../figures/words.js";

function share(percent: number | null): string {
  return percent === null ? "" : `, ${percent} %`;
}

/** Which of a case's two capacities a figure has. Null where a joint run has given none. */
interface Reading {
  readonly title: string;
  readonly caption: string;
  readonly rate: (row: CapacityRow) => number | null;
  readonly headway: (row: CapacityRow) => number | null;
}

const COMPUTED: Reading = {
  title: "Trains an hour against block length",
  caption: "No buffer time is included.",
  rate: (row) => row.trains_per_hour,
  headway: (row) => row.headway_s,
};

const SATURATED: Reading = {
  title: "Trains an hour on a saturated line",
  caption: "From joint runs, in which trains slow each other and leave their booked order.",
  rate: (row) => row.saturated_trains_per_hour,
  headway: (row) => row.saturated_headway_s,
};

/** Trains an hour against block length, between the line as it is and moving block. */
export function blockLengthFigure(result: CapacityResult, words: MovingBlockWords): Figure {
  return figureOf(result, words, COMPUTED);
}

/** The same from the joint runs, if any has completed. On one axis they would flatten the first. */
export function saturatedFigures(result: CapacityResult, words: MovingBlockWords): Figure[] {
  const any = result.variants.some((row) => SATURATED.rate(row) !== null);
  return any ? [figureOf(result, words, SATURATED)] : [];
}

function figureOf(result: CapacityResult, words: MovingBlockWords, reading: Reading): Figure {
  const { rate, headway } = reading;
  const level = (name: string, row: CapacityRow, pen: Pen): Layer[] => {
    const at = rate(row);
    if (at === null) return [];
    const [legend, tip] = [`${name}: ${fixed(at)}`, `${name}\nHeadway ${fixed(headway(row))} s`];
    return [{ kind: "rules", axis: "y", rules: [{ at }], pen, legend, name: tip }];
  };
  const name = capitalised(words.name);
  const { baseline, variants, moving_block: moving, moving_block_by_integrity: shares } = result;
  const series = [...group(variants, (row) => `${row.detection} ${row.integrity_pct}`).values()];
  const limits = hasOwnLimit(result) ? [result.moving_block_limit] : [];
  const order = [...new Set([...variants, ...shares].map(({ integrity_pct }) => integrity_pct))];
  const penOf = (percent: number | null): Pen => ({
    ...nthPen(order.indexOf(percent)),
    dash: undefined,
  });
  const curves = series.flatMap((rows): Layer[] => {
    const [{ detection, integrity_pct: percent }] = rows;
    const beside = result.detection === "both" && detection === "detectors";
    const drawn = {
      pen: beside ? { ...nthPen(order.length), dash: undefined } : penOf(percent),
      legend: `${detection === "reports" ? "Virtual blocks" : "Blocks with detectors"}${share(percent)}`,
    };
    const dots = rows
      .toSorted((a, b) => a.block_m - b.block_m)
      .flatMap((row) => {
        const y = rate(row);
        const tip = `Headway ${fixed(headway(row))} s, with ${counted(row.extra_markers, "extra marker")}`;
        return y === null ? [] : { x: row.block_m, y, tip };
      });
    const labels = dots.map(({ x, y }) => ({ x, y, text: fixed(y), side: "above" as const }));
    return [
      { ...drawn, kind: "lines", lines: [dots.map(({ x, y }) => [x, y])] },
      { ...drawn, kind: "dots", dots },
      { kind: "labels", pen: { colour: COLOUR.black }, labels },
    ];
  });
  const offered = words.works && !words.present;
  const beaten =
    offered &&
    variants.some(
      (row) => row.integrity_pct === null && (rate(row) ?? 0) > (rate(moving) ?? Infinity),
    );
  const layers = [
    level("As it is", baseline, { colour: COLOUR.grey, width: 2 }),
    ...(offered
      ? [level(name, moving, { colour: COLOUR.black, dash: DASH.long, width: 1.6 })]
      : []),
    ...limits.map((row) =>
      level(`${name}, integrity for all`, row, {
        colour: COLOUR.black,
        dash: DASH.dots,
        width: 1.6,
      }),
    ),
    ...shares.map((row) =>
      level(`${name}${share(row.integrity_pct)}`, row, {
        ...penOf(row.integrity_pct),
        dash: DASH.short,
      }),
    ),
    curves,
  ].flat();
  const rates = [baseline, moving, ...limits, ...shares, ...variants].flatMap(
    (row) => rate(row) ?? [],
  );
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  // The axis has a least height, so that a gain of next to nothing does not fill the figure.
  const room = Math.max(0.1 * (high - low), 0.02 * high);
  const caption = [
    reading.caption,
    shares.length > 0 && "A percentage is the share of trains with integrity.",
    beaten &&
      "Blocks can beat moving block, which must wait for position reports, and behind a train without integrity for the line's own detectors.",
  ];
  return {
    title: reading.title,
    caption: caption.filter(Boolean).join(" "),
    x: {
      label: "Longest block",
      unit: "m",
      domain: [0, 1.06 * Math.max(1, ...variants.map(({ block_m }) => block_m))],
    },
    y: { label: "Capacity", unit: "trains/h", domain: [low - room, high + room] },
    layers,
  };
}

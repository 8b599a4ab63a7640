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

function level(name: string, { trains_per_hour: at, headway_s }: CapacityRow, pen: Pen): Layer {
  const legend = `${name}: ${fixed(at)}`;
  return {
    kind: "rules",
    axis: "y",
    rules: [{ at }],
    pen,
    legend,
    name: `${name}\nHeadway ${fixed(headway_s)} s`,
  };
}

/** Trains an hour against block length, between the line as it is and moving block. */
export function blockLengthFigure(result: CapacityResult, words: MovingBlockWords): Figure {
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
      .map((row) => ({
        x: row.block_m,
        y: row.trains_per_hour,
        tip: `Headway ${fixed(row.headway_s)} s, with ${counted(row.extra_markers, "extra marker")}`,
      }));
    const labels = dots.map(({ x, y }) => ({ x, y, text: fixed(y), side: "above" as const }));
    return [
      { ...drawn, kind: "lines", lines: [dots.map(({ x, y }) => [x, y])] },
      { ...drawn, kind: "dots", dots },
      { kind: "labels", pen: { colour: COLOUR.black }, labels },
    ];
  });
  const saturated = variants.flatMap(({ block_m: x, saturated_trains_per_hour: y }) =>
    y === null ? [] : { x, y },
  );
  const offered = words.works && !words.present;
  const beaten =
    offered &&
    variants.some(
      (row) => row.integrity_pct === null && row.trains_per_hour > moving.trains_per_hour,
    );
  const layers: Layer[] = [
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
    ...curves,
  ];
  if (saturated.length > 0) {
    const pen = { colour: COLOUR.red, symbol: "diamond" } as const;
    layers.push({ kind: "dots", dots: saturated, pen, legend: "Saturated, in a joint run" });
  }
  const rates = [baseline, moving, ...limits, ...shares, ...variants]
    .map(({ trains_per_hour }) => trains_per_hour)
    .concat(saturated.map(({ y }) => y));
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  // The axis has a least height, so that a gain of next to nothing does not fill the figure.
  const room = Math.max(0.1 * (high - low), 0.02 * high);
  const caption = [
    "No buffer time is included.",
    shares.length > 0 && "A percentage is the share of trains with integrity.",
    beaten &&
      "Blocks can beat moving block, which must wait for position reports, and behind a train without integrity for the line's own detectors.",
    saturated.length > 0 &&
      "On a saturated line, trains slow each other and leave their booked order. The table of the joint runs has every case.",
  ];
  return {
    title: "Trains an hour against block length",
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

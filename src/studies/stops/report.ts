// The report of `stops`: how the gap is distributed, and what makes it up.
import { cumsum, rollup, sum, tickStep } from "d3-array";
import { AT_MARKER } from "../../analysis/stopping/places.js";
import { exactInterval } from "../../statistics/binomial.js";
import { histogramOf, joinHistograms, type Histogram } from "../../statistics/tally.js";
import { rounded, type Metres } from "../../kernel/units.js";
import type { StopsResult } from "./study.js";
import { figure, folded, heading, notes, paragraph, table } from "../../figures/blocks.js";
import {
  COLOUR,
  DASH,
  type Axis,
  type Figure,
  type Layer,
  type Point,
} from "../../figures/figure.js";
import type { Report } from "../../figures/page.js";
import { barFigure, limitLayer } from "../../figures/rows.js";
import { counted, fixed } from "../../figures/words.js";
import { intervalText, LIMITS, overrunMark, overrunText } from "./overruns-figure.js";
import { berthLines } from "./tables.js";

const BATCH = 10_000;
const BARS = 50;
/** The tail has a point wherever its count has grown by this factor. */
const TAIL_GROWTH = 1.04;

/** The gaps of a study's plain runs, in a size that does not grow with their number. */
export class GapRecorder {
  private tallied = histogramOf([]);
  private pending: Metres[] = [];

  get histogram(): Histogram {
    return joinHistograms(this.tallied, histogramOf(this.pending));
  }

  add(gap: Metres): void {
    if (this.pending.push(gap) < BATCH) return;
    this.tallied = this.histogram;
    this.pending = [];
  }
}

/** The gaps at which the limits lie. One far beyond a booked stop would squeeze the figure. */
function limitGaps({ eoa_m, svl_m }: StopsResult): number[] {
  if (eoa_m === null || eoa_m > AT_MARKER) return [];
  return svl_m > 0 ? [0 - eoa_m, -eoa_m - svl_m] : [0 - eoa_m];
}

/** Trains come from the left, and the marker stands on the right. */
function gapAxis(result: StopsResult): Axis {
  const { at, booked_stop, gap_m } = result;
  const [low, high] = [Math.min(gap_m.min, 0, ...limitGaps(result)), Math.max(gap_m.max, 0)];
  const room = Math.max(0.05 * (high - low), 0.5);
  return {
    label: `Gap: true front short of the ${at === booked_stop ? "booked stop" : "marker"}`,
    unit: "m",
    reverse: true,
    domain: [low - room, high + room],
  };
}

function limitRules(result: StopsResult): Layer {
  const { gap_m, shortfall_m } = result;
  const limits = limitGaps(result).map((at, i) => ({
    at,
    text: ["marker", "supervised location"][i],
  }));
  const booked = shortfall_m ? [rounded(gap_m.mean - shortfall_m.mean, 2)] : [];
  return limitLayer("x", [
    ...booked.filter((at) => at !== limits.at(0)?.at).map((at) => ({ at, text: "booked stop" })),
    ...limits,
  ]);
}

function histogramFigure(result: StopsResult, { values, counts }: Histogram): Figure {
  const { mean, min, max } = result.gap_m;
  // A bar must not be narrower than the rounding of the gaps, or some bars would always be empty.
  const finest = Math.max(0.01, 10 ** (Math.floor(Math.log10(Math.max(max, -min))) - 3));
  // Nor may it be too thin to see, where the gaps hardly scatter.
  const [low, high] = gapAxis(result).domain ?? [min, max];
  const width = Math.max(
    tickStep(min, Math.max(max, min + 1), BARS),
    tickStep(low, high, 4 * BARS),
    finest,
  );
  const bars = rollup(
    values.keys(),
    (members) => sum(members, (i) => counts[i]),
    (i) => Math.floor(rounded(values[i] / width, 6)),
  );
  const boxes = [...bars].map(([n, count]) => ({
    x: [rounded(n * width), rounded((n + 1) * width)] as const,
    y: [0, count] as const,
    tip: `${counted(count, "run")}, ${fixed((100 * count) / result.runs, 2)} %`,
  }));
  return {
    title: "Where the train stops",
    caption: `${counted(result.runs, "plain run")}, in bars of ${width} m. The train comes from the left.`,
    x: gapAxis(result),
    y: { label: "Runs", unit: "", whole: true },
    layers: [
      { kind: "boxes", pen: { colour: COLOUR.blue, opacity: 0.5 }, boxes },
      limitRules(result),
      limitLayer("x", [{ at: mean, text: `mean ${fixed(mean)} m` }], {
        colour: COLOUR.black,
        dash: DASH.long,
      }),
    ],
  };
}

function tailFigure(result: StopsResult, { values, counts }: Histogram): Figure {
  const { runs } = result;
  const gaps = limitGaps(result);
  const [shares, lows, highs]: Point[][] = [[], [], []];
  let drawn = 0;
  cumsum(counts).forEach((count, i) => {
    if (count < Math.min(drawn * TAIL_GROWTH, drawn + runs / 100) && count < runs) return;
    drawn = count;
    const [low, high] = exactInterval(count, runs);
    shares.push([values[i], count / runs]);
    lows.push([values[i], low]);
    highs.push([values[i], high]);
  });
  const limits = LIMITS.slice(0, gaps.length).map(([key, name, pen], i) => ({
    ...overrunMark(result[key]),
    x: gaps[i],
    text: overrunText(result[key]),
    legend: `Passes ${name}`,
    pen,
  }));
  return {
    title: "Probability of running beyond a place",
    caption:
      "The curve counts the plain runs, with the Clopper–Pearson interval at each place. A limit has the estimate of its own method, with its 95 % interval; a whisker that leaves the figure means that only the upper bound is known.",
    x: gapAxis(result),
    y: { label: "Probability per approach", unit: "", scale: "log" },
    layers: [
      limitRules(result),
      { kind: "lines", legend: "Plain runs", pen: { colour: COLOUR.blue }, lines: [shares] },
      {
        kind: "areas",
        legend: "95 % interval",
        pen: { colour: COLOUR.blue, width: 0 },
        outlines: [[...lows, ...highs.reverse()]],
      },
      // Where all runs stop at one place, the curve is a point.
      ...(shares.length === 1
        ? [
            {
              kind: "dots",
              name: "Plain runs",
              pen: { colour: COLOUR.blue },
              dots: [{ x: values[0], y: 1, tip: "Every run stops here" }],
            } as const,
          ]
        : []),
      ...limits.map(({ legend, pen, x, value, interval, tip }): Layer => ({
        kind: "dots",
        legend,
        pen,
        dots: [{ x, y: value, ys: interval, tip }],
      })),
      {
        kind: "labels",
        pen: { colour: COLOUR.black },
        labels: limits.map(({ x, value, text }) => ({
          x,
          y: value,
          text,
          side: x > Math.min(...gaps) ? "right" : "left",
        })),
      },
    ],
  };
}

function findingOf(result: StopsResult): string {
  const { train, pass_eoa } = result;
  const { mean, sd } = result.shortfall_m ?? result.gap_m;
  const at = result.booked_stop ?? result.at;
  const place = `${fixed(Math.abs(mean))} m ${mean < 0 ? "beyond" : "short of"} ${at}`;
  const risk = overrunText(pass_eoa).replace("<", "less than");
  return `Train ${train} stops ${place} on average, with a standard deviation of ${fixed(sd)} m, and passes the marker with a probability of ${risk}.`;
}

function overrunNotes(result: StopsResult): string[] {
  return [
    result.svl_m === 0 && result.eoa_m !== null && "The supervised location is at the marker.",
    LIMITS.some(([key]) => result[key].method === "importance sampling") &&
      "Importance sampling steers its runs towards an overrun, and weighs each by its chance. Its share of overruns is not the probability.",
  ].filter((note) => note !== false);
}

export function stopsReport(result: StopsResult, gaps: Histogram): Report {
  const parts = result.gap_parts
    .filter(({ gap_m }) => Math.abs(gap_m) >= 0.05)
    .map(({ cause, gap_m }) => ({ name: cause, value: gap_m, text: `${fixed(gap_m)} m` }));
  return {
    name: result.name,
    subject: result.booked_stop === null ? "Stops at a marker" : "Stops at a booked stop",
    finding: findingOf(result),
    body: [
      heading("The gap"),
      figure(histogramFigure(result, gaps)),
      ...(parts.length > 0
        ? [
            figure(
              barFigure(
                "What the mean gap is made of",
                "The parts add up to the mean gap.",
                { label: "Part of the mean gap", unit: "m" },
                parts,
              ),
            ),
          ]
        : []),
      ...(result.gap_scatter.length > 0
        ? [
            paragraph(
              "The scatter of the gap when only one cause is drawn. A rare cause, or one that acts only with another, shows nothing.",
            ),
          ]
        : []),
      table(
        ["Scatter from", "Standard deviation (m)", "Least gap (m)", "Greatest gap (m)"],
        result.gap_scatter.map(({ cause, sd_m, min_m, max_m }) => [
          cause,
          fixed(sd_m),
          fixed(min_m),
          fixed(max_m),
        ]),
      ),
      notes("Platform and track", berthLines(result)),
      heading("Overruns"),
      figure(tailFigure(result, gaps)),
      table(
        ["Passes", "Probability", "95 % interval", "Method", "Runs", "Overruns"],
        LIMITS.map(([key, name]) => {
          const overrun = result[key];
          return [
            name,
            overrunText(overrun),
            intervalText(overrun),
            overrun.method,
            overrun.runs,
            overrun.overruns,
          ];
        }),
      ),
      folded(
        "The dry correction of the emergency brake at each confidence level",
        table(
          ["M_NVEBCL", "Kdry", "In use"],
          result.kdry.map(({ m_nvebcl, kdry, in_use }) => [
            m_nvebcl,
            fixed(kdry, 4),
            in_use ? "yes" : "",
          ]),
        ),
      ),
      notes("Notes", overrunNotes(result)),
    ],
  };
}

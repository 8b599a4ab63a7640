// The report of `remedies`: what each remedy gains in gap, and costs in risk.
import { extent, greatest } from "d3-array";
import type { RemediesResult, RemedyResult } from "./remedies.js";
import { figure, heading, table } from "../../figures/blocks.js";
import { COLOUR, DASH, type Figure, type Layer } from "../../figures/figure.js";
import type { Report } from "../../figures/page.js";
import {
  across,
  barFigure,
  limitLayer,
  roomFor,
  rowLabels,
  rowsFrame,
} from "../../figures/rows.js";
import { counted, fixed } from "../../figures/words.js";
import { LIMITS, overrunMark, overrunText } from "../stops/overruns-figure.js";

function nameOf({ remedy, value }: RemedyResult): string {
  const amount = String(value);
  return {
    none: "no remedy",
    m_nvebcl: `confidence level ${amount}`,
    overlap_m: `overlap of ${amount} m`,
    release_speed_kmh: `release speed of ${amount} km/h`,
    balise_m: `balise ${amount} m before the marker`,
  }[remedy];
}

function gapFigure({ remedies, runs }: RemediesResult): Figure {
  const gaps = remedies.map(({ gap_m }) => gap_m);
  return {
    title: "Gap with each remedy",
    caption: `${counted(runs, "run")} each, on the same luck. The train comes from the left, and a gap below zero is an overrun.`,
    ...rowsFrame(remedies.map(nameOf)),
    x: {
      label: "Gap: true front short of the marker",
      unit: "m",
      reverse: true,
      domain: roomFor(gaps.flatMap(({ min, max }) => [min, max])),
    },
    layers: [
      limitLayer("x", [{ at: 0, text: "marker" }]),
      {
        kind: "lines",
        legend: "Least to greatest",
        pen: { colour: COLOUR.blue },
        lines: gaps.map(({ min, max }, y) => [
          [min, y],
          [max, y],
        ]),
      },
      {
        kind: "boxes",
        legend: "One standard deviation each way",
        pen: { colour: COLOUR.blue, opacity: 0.4 },
        boxes: gaps.map(({ mean, sd }, i) => ({ x: [mean - sd, mean + sd], y: across(i) })),
      },
      {
        kind: "dots",
        legend: "Mean",
        pen: { colour: COLOUR.black, symbol: "diamond" },
        dots: gaps.map(({ mean }, y) => ({ x: mean, y })),
      },
      rowLabels(
        gaps.map(({ mean, max }, y) => ({
          x: max,
          y,
          text: `mean ${fixed(mean)} m`,
          side: "left",
        })),
      ),
    ],
  };
}

function riskFigure({ remedies }: RemediesResult): Figure {
  const marks = LIMITS.map(([key], n) =>
    remedies.map((remedy, i) => {
      const { value, interval, tip } = overrunMark(remedy[key]);
      return { x: value, y: across(i, 0.2)[n], xs: interval, tip, text: overrunText(remedy[key]) };
    }),
  );
  const [low = 1, high = 1] = extent(marks.flat().flatMap(({ xs }) => xs.filter((end) => end > 0)));
  const span = Math.max(high / low, 100);
  const frame = rowsFrame(remedies.map(nameOf));
  return {
    title: "Probability of an overrun with each remedy",
    caption:
      "Whiskers are 95 % intervals. One that leaves the figure means that only the upper bound is known.",
    ...frame,
    height: 1.5 * frame.height,
    x: {
      label: "Probability per approach",
      unit: "",
      scale: "log",
      domain: [low / span ** 0.07, high * span ** 0.15],
    },
    layers: [
      ...LIMITS.map(([, name, pen], n): Layer => ({
        kind: "dots",
        legend: `Passes ${name}`,
        pen,
        dots: marks[n],
      })),
      rowLabels(marks.flat().map(({ xs, y, text }) => ({ x: xs[1], y, text }))),
    ],
  };
}

function baliseFigure({ balise_places, best_balise_m }: RemediesResult): Figure {
  const places = balise_places.toSorted((a, b) => a.balise_m - b.balise_m);
  const best =
    best_balise_m === null ? [] : [{ at: best_balise_m, text: `best: ${best_balise_m} m` }];
  return {
    title: "Where one more balise should go",
    caption:
      "Near the marker it leaves little doubt, but a train that stops before it gains nothing.",
    height: 260,
    x: { label: "Balise before the marker", unit: "m", reverse: true },
    y: {
      label: "Gap",
      unit: "m",
      domain: roomFor(places.flatMap((place) => [place.gap_mean_m, place.gap_max_m])),
    },
    layers: [
      limitLayer("x", best, { colour: COLOUR.black, dash: DASH.short }),
      {
        kind: "lines",
        legend: "Greatest gap",
        pen: { colour: COLOUR.orange, dash: DASH.long },
        lines: [places.map((place) => [place.balise_m, place.gap_max_m])],
      },
      {
        kind: "lines",
        legend: "Mean gap",
        pen: { colour: COLOUR.blue },
        lines: [places.map((place) => [place.balise_m, place.gap_mean_m])],
      },
      {
        kind: "dots",
        legend: "Place tried",
        pen: { colour: COLOUR.blue, size: 2.5 },
        dots: places.map((place) => ({ x: place.balise_m, y: place.gap_mean_m })),
      },
    ],
  };
}

function findingOf({ remedies, at }: RemediesResult): string {
  const [none] = remedies;
  const best = greatest(remedies, ({ gain_m }) => gain_m) ?? none;
  const gap = `the mean gap at ${at}`;
  if (best.gain_m < 0.05)
    return `No remedy tried shortens ${gap}, which is ${fixed(none.gap_m.mean)} m.`;
  const [before, after] = [none, best].map(({ pass_svl }) =>
    overrunText(pass_svl).replace("<", "less than"),
  );
  return `The ${nameOf(best)} shortens ${gap} most, from ${fixed(none.gap_m.mean)} m to ${fixed(best.gap_m.mean)} m; the probability of passing the supervised location is then ${after}, against ${before} with no remedy.`;
}

export function remediesReport(result: RemediesResult): Report {
  const { remedies } = result;
  const lost = remedies.map((each) => ({
    name: nameOf(each),
    value: each.time_lost_s,
    text: `${fixed(each.time_lost_s)} s`,
  }));
  return {
    name: result.name,
    subject: "Remedies for stopping short",
    finding: findingOf(result),
    body: [
      heading("The remedies side by side"),
      figure(gapFigure(result)),
      figure(riskFigure(result)),
      figure(
        barFigure(
          "Time lost with each remedy",
          "Against an unsupervised stop exactly at the marker.",
          { label: "Time lost", unit: "s" },
          lost,
        ),
      ),
      table(
        [
          "Remedy",
          "Mean gap (m)",
          "Gain (m)",
          "Passes the marker",
          "Passes the supervised location",
          "Time lost (s)",
        ],
        remedies.map((each) => [
          nameOf(each),
          fixed(each.gap_m.mean),
          fixed(each.gain_m),
          overrunText(each.pass_eoa),
          overrunText(each.pass_svl),
          fixed(each.time_lost_s),
        ]),
      ),
      ...(result.balise_places.length > 0
        ? [heading("One more balise"), figure(baliseFigure(result))]
        : []),
    ],
  };
}

// Lateness along the line: how late a train is at each of its places.
import type { Metres, Seconds } from "../kernel/units.js";
import { stationLayer } from "./base-line.js";
import { COLOUR, nthPen, type Figure, type Layer } from "./figure.js";
import { fixed } from "./words.js";

export interface LatenessLine {
  readonly name: string;
  /** Lines of one kind share a pen and an entry in the legend. */
  readonly kind: string;
  readonly points: readonly {
    readonly place: string;
    readonly distance: Metres;
    readonly late: Seconds;
  }[];
}

/** The places of the first line are named. */
export function latenessFigure(title: string, lines: readonly LatenessLine[]): Figure {
  const kinds = [...new Set(lines.map(({ kind }) => kind))];
  const layers = lines.flatMap(({ name, kind, points }): Layer[] => {
    const pen = nthPen(kinds.indexOf(kind));
    const dots = points.map(({ place, distance, late }) => ({
      x: distance / 1000,
      y: late,
      tip: `${place}: ${fixed(late)} s`,
    }));
    return [
      {
        kind: "lines",
        name,
        tag: name === kind ? undefined : name,
        pen,
        lines: [dots.map(({ x, y }) => [x, y])],
      },
      { kind: "dots", name, legend: kind, pen: { ...pen, size: 3 }, dots },
    ];
  });
  return {
    title,
    caption:
      "A dot is an arrival, a passing or the first departure. A line falls where time is made up.",
    x: { label: "Distance from the first place", unit: "km" },
    y: {
      label: "Lateness",
      unit: "s",
      // Trains that are on time would else get an axis of hundredths of a second.
      ...(lines.every(({ points }) => points.every(({ late }) => Math.abs(late) < 1)) && {
        domain: [-1, 10],
      }),
    },
    layers: [
      stationLayer(
        (lines.at(0)?.points ?? []).map(({ place, distance }) => [distance / 1000, place]),
      ),
      {
        kind: "lines",
        name: "On time",
        pen: { colour: COLOUR.grey, width: 0.8 },
        lines: lines
          .slice(0, 1)
          .map(({ points }) => points.map(({ distance }) => [distance / 1000, 0])),
      },
      ...layers,
    ],
  };
}

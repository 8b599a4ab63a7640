// Turns a figure into an SVG element that needs nothing of the page.
import * as Plot from "@observablehq/plot";
import {
  type Axis,
  type Box,
  type Dot,
  type Figure,
  type Layer,
  type Point,
  type Range,
  type Rule,
} from "../figure.js";
import type { View } from "./axes.js";
import { svgElement } from "./dom.js";
import { Frame, type Scale } from "./frame.js";
import { HALO, labelGroup } from "./labels.js";
import { layoutOf, SLANT, type Ticks } from "./layout.js";
import { addHatches, fillOf, strokeOf } from "./pens.js";
import { FONT_FAMILY, FONT_SIZE, LINE_HEIGHT, textLines } from "./text.js";

export interface Drawing {
  readonly svg: SVGSVGElement;
  readonly frame: Frame;
  readonly view: View;
}

const INK = "#222";

/** All lines as one series, with a gap between each two. */
function joined(lines: readonly (readonly Point[])[]): Point[] {
  return lines.flatMap((line): Point[] => [...line, [NaN, NaN]]);
}

function overlaps([a, b]: Range, [low, high]: Range): boolean {
  return Math.max(a, b) >= low && Math.min(a, b) <= high;
}

function dotMarks(dots: readonly Dot[], layer: Layer, view: View): Plot.Markish[] {
  const { colour, symbol, size = 4, aside: dx = 0 } = layer.pen;
  const whisker = {
    ...strokeOf(layer),
    strokeDasharray: undefined,
    marker: "tick",
    dx,
    clip: true,
  } as const;
  // An interval may reach zero, which a log scale does not have, so its whisker is cut short.
  const whiskers = dots.flatMap(({ x, y, xs, ys }) => {
    const floor = (value: number, [low, high]: Range): number =>
      value <= 0 && low > 0 ? (low * low) / high : value;
    return [
      ...(xs ? [[floor(xs[0], view.x), y, xs[1], y]] : []),
      ...(ys ? [[x, floor(ys[0], view.y), x, ys[1]]] : []),
    ];
  });
  const inView = dots.filter(({ x, y }) => overlaps([x, x], view.x) && overlaps([y, y], view.y));
  return [
    Plot.link(whiskers, { x1: "0", y1: "1", x2: "2", y2: "3", ...whisker }),
    Plot.dot(inView, { x: "x", y: "y", dx, r: size, fill: colour, symbol: symbol ?? "circle" }),
  ];
}

function marksOf(layer: Layer, view: View): Plot.Markish {
  const stroke = { ...strokeOf(layer), clip: true };
  switch (layer.kind) {
    case "lines":
      return Plot.line(joined(layer.lines), {
        ...stroke,
        strokeLinecap: "butt",
        dx: layer.pen.aside ?? 0,
      });
    case "areas":
      return Plot.line(joined(layer.outlines), {
        ...stroke,
        ...fillOf(layer.pen),
        curve: "linear-closed",
      });
    case "boxes": {
      // One path draws far faster than an element for each box.
      const outlines = layer.boxes
        .filter(({ x, y }) => overlaps(x, view.x) && overlaps(y, view.y))
        .map(({ x: [a, b], y: [c, d] }: Box): Point[] => {
          const [left, right] = a < b ? [a, b] : [b, a];
          const [low, high] = c < d ? [c, d] : [d, c];
          return [
            [left, low],
            [right, low],
            [right, high],
            [left, high],
          ];
        });
      const style = { ...stroke, ...fillOf(layer.pen), strokeDasharray: undefined };
      return Plot.line(joined(outlines), {
        ...style,
        strokeLinejoin: "miter",
        curve: "linear-closed",
      });
    }
    case "dots":
      return dotMarks(layer.dots, layer, view);
    case "rules": {
      const places = layer.rules.map(({ at }: Rule) => at);
      return layer.axis === "x" ? Plot.ruleX(places, stroke) : Plot.ruleY(places, stroke);
    }
    case "labels":
      return null;
  }
}

function scaleOptions({ scale, reverse = false }: Axis, domain: Range): Plot.ScaleOptions {
  return { type: scale === "log" ? "log" : "linear", domain, reverse, axis: null };
}

function axisOptions(ticks: Ticks): Plot.AxisXOptions & Plot.AxisYOptions {
  return {
    ticks: [...ticks.keys()],
    tickFormat: (value: number) => ticks.get(value) ?? "",
    tickSize: 4,
    label: null,
    color: INK,
  };
}

/** The names of the rows, each in the gap above its row. */
function namesAbove(names: Ticks, frame: Frame, rise: number): SVGElement {
  const texts = [...names].flatMap(([row, name]) => {
    const y = frame.y.apply(row) - rise;
    return y < frame.top + FONT_SIZE - 2 ? [] : textLines([name], frame.left + 5, y);
  });
  const halos = svgElement("g", HALO, ...texts.map((text) => text.cloneNode(true)));
  const words = svgElement("g", { "aria-label": "y-axis tick label" }, ...texts);
  return svgElement("g", { "text-anchor": "start" }, halos, words);
}

/** Draws it so many pixels wide. An axis that `zoom` leaves out is shown whole. */
export function draw(figure: Figure, zoom: Partial<View>, width: number): Drawing {
  const { x, y, layers } = figure;
  const layout = layoutOf(figure, zoom, width);
  const { view, edges, height, across, down, nameRise } = layout;
  const { left, right, top, bottom } = edges;
  const grid = { stroke: "#e6e6e6", strokeOpacity: 1 };
  const slant = layout.slanted ? { tickRotate: -SLANT } : {};
  const plot = Plot.plot({
    width,
    height,
    marginLeft: left,
    marginRight: width - right,
    marginTop: top,
    marginBottom: height - bottom,
    x: scaleOptions(x, view.x),
    y: scaleOptions(y, view.y),
    marks: [
      y.names ? null : Plot.gridY([...down.keys()], grid),
      y.names?.length && !x.names ? Plot.gridX([...across.keys()], grid) : null,
      layers.map((layer) => marksOf(layer, view)),
      Plot.frame({ stroke: "#555" }),
      across.size > 0 ? Plot.axisX({ ...axisOptions(across), ...slant }) : null,
      down.size > 0 && nameRise === undefined ? Plot.axisY(axisOptions(down)) : null,
    ],
  });
  const frame = new Frame(plot.scale("x") as Scale, plot.scale("y") as Scale, width, edges);

  const svg = plot as SVGSVGElement;
  svg.querySelector("style")?.remove();
  svg.removeAttribute("class");
  const text = { fill: INK, "font-family": FONT_FAMILY, "font-size": String(FONT_SIZE) };
  for (const [name, value] of Object.entries({ ...text, role: "img", "aria-label": figure.title }))
    svg.setAttribute(name, value);
  svg.prepend(svgElement("rect", { width, height, fill: "#fff" }));
  const { xTitle, yTitle } = layout;
  const upright = `translate(${layout.yTitleAt} ${(top + bottom) / 2}) rotate(-90)`;
  svg.append(
    layout.legend,
    ...(nameRise === undefined ? [] : [namesAbove(down, frame, nameRise)]),
    labelGroup(layers, frame, layout.ruleRows),
    ...textLines(xTitle, layout.xTitleAt, height - 7 - (xTitle.length - 1) * LINE_HEIGHT),
    svgElement("g", { transform: upright }, ...textLines(yTitle, 0, 0)),
  );
  addHatches(svg, layers);
  return { svg, frame, view };
}

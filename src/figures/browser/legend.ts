// Draws the legend of a figure.
import { group as grouped, max } from "d3-array";
import type { Layer } from "../figure.js";
import { svgElement } from "./dom.js";
import { fillOf, strokeOf, SYMBOL_PATHS } from "./pens.js";
import { LINE_HEIGHT, shortenedApart, textLines, widthOf, wrapped } from "./text.js";

const ROW = 19;
const SWATCH = 26;
const GAP = 18;

function swatchOf(layer: Layer): SVGElement {
  const { kind, pen } = layer;
  const { stroke, strokeWidth, strokeDasharray } = strokeOf(layer);
  const line = { stroke, "stroke-width": strokeWidth, "stroke-dasharray": strokeDasharray };
  if (kind === "dots") {
    const d = SYMBOL_PATHS[pen.symbol ?? "circle"];
    return svgElement("path", { d, transform: "translate(18)", fill: pen.colour });
  }
  if (kind !== "boxes" && kind !== "areas")
    return svgElement("path", { d: `M0 0H${SWATCH}`, ...line });
  const { fill, fillOpacity } = fillOf(pen);
  return svgElement("path", {
    d: `M6-6H${SWATCH}V6H6z`,
    ...line,
    fill,
    "fill-opacity": fillOpacity,
  });
}

/** The legend, set in rows from the top of the figure between the pixels `left` and `right`. */
export function legendOf(
  layers: readonly Layer[],
  left: number,
  right: number,
): { group: SVGElement; height: number } {
  const group = svgElement("g", { "aria-label": "legend", "text-anchor": "start" });
  const entries = [...grouped(layers, ({ legend }) => legend)].flatMap(([text, [layer]]) =>
    text === undefined ? [] : { text, layer },
  );
  const room = right - left - SWATCH - 6;
  const whole = entries.map(({ text }) => text);
  const short = shortenedApart(whole, room);
  let [x, top, height] = [left, 0, 0];
  entries.forEach(({ text, layer }, i) => {
    const unbreakable = text.split(" ").some((word) => widthOf(word) > room);
    const lines = unbreakable ? [short[i]] : wrapped(text, room);
    const width = SWATCH + 6 + (max(lines, widthOf) ?? 0);
    if (x > left && (x + width > right || lines.length > 1)) [x, top] = [left, height];
    const transform = `translate(${Math.round(x)} ${top + ROW - 5})`;
    group.append(
      svgElement("g", { transform }, swatchOf(layer), ...textLines(lines, SWATCH + 6, 4.5)),
    );
    height = top + ROW + (lines.length - 1) * LINE_HEIGHT;
    x = lines.length > 1 ? right : x + width + GAP;
  });
  return { group, height: height === 0 ? 0 : height + 2 };
}

// Turns a track plan into an SVG that needs nothing of the page.
import { svgElement } from "../../browser/dom.js";
import { FONT_FAMILY } from "../../browser/text.js";
import { rounded } from "../../../kernel/units.js";
import { drawMark, isUnderlay, kilometresIn } from "../draw-marks.js";
import { drawTracks } from "../draw-tracks.js";
import type { Mark } from "../plan.js";
import type { Projection } from "../projection.js";
import { Scene, widthOfText, type Layer } from "../scene.js";

// Lengths are in pixels.
export const AXIS = 20;
const LEGEND_ROW = 19;
const SMALL = 11;

function pathOf({ ink, path }: Layer): SVGElement {
  return svgElement("path", {
    d: path,
    fill: ink.fill ?? "none",
    stroke: ink.stroke,
    "stroke-width": ink.width ?? 1.2,
    "stroke-dasharray": ink.dash,
    opacity: ink.opacity,
  });
}

function axisOf(projection: Projection): { grid: SVGElement; numbers: SVGElement } {
  const { sheet, viewport } = projection;
  const y = viewport.height + 14;
  const numbers = svgElement("g", { "aria-label": "kilometres", fill: "#444", "font-size": SMALL });
  const start = { x: 4, y, "text-anchor": "start" };
  if (sheet.style === "map") {
    const km = 10 ** Math.floor(Math.log10(viewport.width / 3 / viewport.scale[0]));
    const length = km * viewport.scale[0];
    numbers.append(
      svgElement("path", { d: `M6 ${y - 8}v5h${length}v-5`, fill: "none", stroke: "#444" }),
      svgElement(
        "text",
        { ...start, x: length + 12 },
        km < 1 ? `${rounded(1000 * km)} m` : `${km} km`,
      ),
    );
    return { grid: svgElement("g"), numbers };
  }
  const ticks = kilometresIn(projection);
  numbers.append(
    svgElement("text", start, sheet.plan.byChainage ? "km" : "km along"),
    ...ticks.map(({ x, text }) => svgElement("text", { x: rounded(x, 1), y }, text)),
  );
  const d = ticks.map(({ x }) => `M${Math.round(x) + 0.5} 0V${viewport.height + 3}`).join("");
  return { grid: svgElement("path", { d, stroke: "#ececec" }), numbers };
}

function labelsOf(scene: Scene): SVGElement[] {
  const halo = { fill: "#fff", stroke: "#fff", "stroke-width": 3, "stroke-linejoin": "round" };
  const halos = svgElement("g", { ...halo, opacity: 0.85, "aria-hidden": "true" });
  const words = svgElement("g", { "aria-label": "labels" });
  for (const { text, at, size, colour, bold } of scene.labels()) {
    const style = {
      x: rounded(at[0], 1),
      y: rounded(at[1] + 0.35 * size, 1),
      "font-size": size,
      "font-weight": bold ? "bold" : undefined,
    };
    // Not every drawing program knows paint-order, so the halo is a text of its own.
    halos.append(svgElement("text", style, text));
    words.append(svgElement("text", { ...style, fill: colour }, text));
  }
  return [halos, words];
}

export function legendSvg({ legend, projection }: Scene): { svg: SVGElement; height: number } {
  const { width } = projection.viewport;
  const svg = svgElement("svg", { width, "aria-label": "legend", "font-size": SMALL });
  svg.setAttribute("font-family", FONT_FAMILY);
  let [x, y] = [0, LEGEND_ROW / 2];
  for (const [name, layer] of [...legend].sort(([a], [b]) => a.localeCompare(b))) {
    const length = 36 + widthOfText(name, SMALL);
    if (x > 0 && x + length > width) [x, y] = [0, y + LEGEND_ROW];
    const words = svgElement("text", { x: 17, y: 4, fill: "#333", "text-anchor": "start" }, name);
    svg.append(svgElement("g", { transform: `translate(${x + 12} ${y})` }, pathOf(layer), words));
    x += length;
  }
  const height = y + LEGEND_ROW / 2;
  svg.setAttribute("height", String(height));
  return { svg, height };
}

export function drawPlan(
  projection: Projection,
  marks: readonly Mark[],
): { svg: SVGElement; scene: Scene } {
  const scene = new Scene(projection);
  for (const mark of marks) if (isUnderlay(mark)) drawMark(scene, mark);
  drawTracks(scene);
  for (const mark of marks) if (!isUnderlay(mark)) drawMark(scene, mark);
  const { width, height } = projection.viewport;
  const { grid, numbers } = axisOf(projection);
  const svg = svgElement(
    "svg",
    { width, height: height + AXIS, "font-family": FONT_FAMILY, "text-anchor": "middle" },
    svgElement("rect", { width, height: height + AXIS, fill: "#fff" }),
    grid,
    svgElement(
      "svg",
      { width, height, "stroke-linejoin": "round" },
      svgElement(
        "g",
        { "aria-label": "tracks" },
        ...scene.layers.filter(({ path }) => path).map(pathOf),
      ),
      ...labelsOf(scene),
    ),
    numbers,
  );
  return { svg, scene };
}

/** The plan with its legend below it, as one picture. */
export function sheetSvg(projection: Projection, marks: readonly Mark[]): SVGSVGElement {
  const { svg, scene } = drawPlan(projection, marks);
  const legend = legendSvg(scene);
  const { width, height: top } = projection.viewport;
  const height = top + AXIS + legend.height + 4;
  legend.svg.setAttribute("y", String(top + AXIS));
  const white = svgElement("rect", { width, height, fill: "#fff" });
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  return svgElement("svg", size, white, svg, legend.svg) as SVGSVGElement;
}

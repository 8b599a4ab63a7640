// Turns a pen, which is how a mark looks, into the attributes and patterns of SVG.
import type { Layer, Pen } from "../figure.js";
import { svgElement } from "./dom.js";

const WIDTHS = { lines: 1.6, areas: 0.6, boxes: 0.6, dots: 1.4, labels: 0, rules: 1 };

export const SYMBOL_PATHS = {
  circle: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  square: "M-3.5-3.5h7v7h-7z",
  triangle: "M0-5.5L4.8 2.8H-4.8z",
  diamond: "M0-6L3.6 0 0 6-3.6 0z",
};

export function strokeOf({ kind, pen }: Layer): {
  stroke: string;
  strokeWidth: number;
  strokeDasharray: string | undefined;
} {
  return { stroke: pen.colour, strokeWidth: pen.width ?? WIDTHS[kind], strokeDasharray: pen.dash };
}

function hatchId(colour: string): string {
  return `hatch-${colour.slice(1)}`;
}

export function fillOf({ colour, hatched, opacity }: Pen): { fill: string; fillOpacity: number } {
  return hatched
    ? { fill: `url(#${hatchId(colour)})`, fillOpacity: opacity ?? 1 }
    : { fill: colour, fillOpacity: opacity ?? 0.25 };
}

let hatchings = 0;

/** Gives a drawing the patterns to which `fillOf` refers. */
export function addHatches(svg: SVGSVGElement, layers: readonly Layer[]): void {
  const colours = new Set(layers.filter(({ pen }) => pen.hatched).map(({ pen }) => pen.colour));
  const tile = {
    width: 5,
    height: 5,
    patternUnits: "userSpaceOnUse",
    patternTransform: "rotate(45)",
  };
  for (const fill of colours) {
    // An id holds for the whole page, and a pattern in a figure that is hidden paints nothing.
    const id = `${hatchId(fill)}-${++hatchings}`;
    for (const hatched of svg.querySelectorAll(`[fill="url(#${hatchId(fill)})"]`))
      hatched.setAttribute("fill", `url(#${id})`);
    const stripe = svgElement("rect", { width: 1.6, height: 5, fill });
    svg.prepend(svgElement("pattern", { id, ...tile }, stripe));
  }
}

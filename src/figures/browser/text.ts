// Measures and shortens the text of a figure.
import { broken, cutApart, cutShort } from "../shortening.js";
import { svgElement } from "./dom.js";

export const FONT_SIZE = 13;
export const LINE_HEIGHT = 15;
export const FONT_FAMILY = "Helvetica, Arial, sans-serif";

const ruler = document.createElement("canvas").getContext("2d");
if (ruler) ruler.font = `${FONT_SIZE}px ${FONT_FAMILY}`;

export function widthOf(text: string): number {
  return ruler?.measureText(text).width ?? 0.6 * FONT_SIZE * text.length;
}

export function shortened(text: string, width: number): string {
  return cutShort(text, width, widthOf);
}

/** Shortens names where they are alike, so that they can still be told apart. */
export function shortenedApart(names: readonly string[], width: number): string[] {
  return cutApart(names, width, widthOf);
}

export function wrapped(text: string, width: number): string[] {
  return broken(text, width, widthOf);
}

/** Lines of text below one another, of which the first has its baseline at `y`. */
export function textLines(lines: readonly string[], x: number, y: number): SVGElement[] {
  return lines.map((line, i) => svgElement("text", { x, y: y + i * LINE_HEIGHT }, line));
}

// Saves a drawn figure as an SVG file.
import type { Figure } from "../figure.js";
import { download, svgElement } from "./dom.js";

/** What XML cannot hold, though a name in a scenario can. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Saves the figure as it is shown, with a note of the command and input that it came from. */
export function saveSvg(
  svg: SVGSVGElement,
  { title, caption = "" }: Pick<Figure, "title" | "caption">,
): void {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const origin = [...document.querySelectorAll(".origin > div")].map((fact) => fact.textContent);
  const description = [caption, ...origin].join("\n").trim();
  copy.prepend(svgElement("title", {}, title), svgElement("desc", {}, description));
  const text = new XMLSerializer().serializeToString(copy).replace(NOT_XML, "\ufffd");
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["figure"];
  download(`${words.join("-").slice(0, 80)}.svg`, "image/svg+xml", `${text}\n`);
}

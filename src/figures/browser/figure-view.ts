// A figure in the page, at the width that it has there, with its zoom, its values and its buttons.
import { clamp } from "../../kernel/units.js";
import type { Figure, Point, Range } from "../figure.js";
import { element, unbroken } from "./dom.js";
import { draw, type Drawing } from "./draw.js";
import { LEAST_DRAG, listen, ZOOM_STEP } from "./gestures.js";
import { hoverAt } from "./hover.js";
import { FULL_WIDTH } from "./layout.js";
import { saveSvg } from "./save.js";
import { spansAfter, zoomedInto, type Spans, type Zoom } from "./zoom.js";

/** In less room than this many pixels, a figure is drawn at this width and shrunk. */
const LEAST_WIDTH = 240;
const HOW = "Keys: + and − zoom, the arrows move, and 0 shows the whole figure";

/** The width that a figure last had. One that is not yet in the page will most likely get it too. */
let lastWidth: number | undefined;

function button(
  text: string,
  onclick: () => void,
  ariaLabel: string | null = null,
): HTMLButtonElement {
  return element("button", { type: "button", onclick, ariaLabel }, text);
}

export class FigureView {
  readonly element: HTMLElement;
  private readonly title = element("strong");
  private readonly caption = element("figcaption");
  private readonly canvas = element("div", { className: "canvas", tabIndex: 0, role: "group" });
  private readonly picture = element("div");
  private readonly tip = element("div", { className: "tip", hidden: true });
  private readonly spot = element("div", { className: "spot", hidden: true });
  private readonly selection = element("div", { className: "selection", hidden: true });
  private readonly zoomOut = button("−", this.step.bind(this, 1 / ZOOM_STEP, [0, 0]), "Zoom out");
  private readonly reset = button("Reset zoom", this.zoomTo.bind(this, {}));
  private zoom: Zoom = {};
  private drawing!: Drawing;
  /** The values that were last tapped or clicked, which keys and buttons zoom towards. */
  private tapped: Point | undefined;

  constructor(private figure: Figure) {
    const { canvas } = this;
    const touch = matchMedia("(pointer: coarse)").matches;
    const tools = element(
      "span",
      { className: "figure-tools" },
      element("span", { className: "hint", title: HOW }, touch ? "Tap or pinch" : "Drag to zoom"),
      button("+", this.step.bind(this, ZOOM_STEP, [0, 0]), "Zoom in"),
      this.zoomOut,
      this.reset,
      button("Save SVG", this.save.bind(this)),
    );
    const bar = element("div", { className: "bar" }, this.title, tools);
    canvas.setAttribute("aria-description", HOW);
    canvas.append(this.picture, this.selection, this.spot, this.tip);
    this.element = element("figure", {}, bar, canvas, this.caption);
    listen(canvas, {
      pixelAt: this.pixelAt.bind(this),
      canDrag: (pixel) => this.drawing.frame.holds(...pixel),
      isZoomed: () => !this.reset.disabled,
      point: this.point.bind(this),
      box: this.box.bind(this),
      move: (factor, from, to) => {
        this.zoomInto(spansAfter(this.figure, this.drawing.frame, factor, from, to));
      },
      step: this.step.bind(this),
      reset: this.zoomTo.bind(this, {}),
    });
    this.show(figure);
    // A new drawing changes the height, which an observer must not do while it is being told.
    new ResizeObserver(() => {
      requestAnimationFrame(() => {
        if (canvas.clientWidth > 0 && this.width() !== this.drawing.frame.width)
          this.show(this.figure);
      });
    }).observe(canvas);
  }

  /** Draws another figure in its place, and keeps the zoom. */
  show(figure: Figure): void {
    this.figure = figure;
    this.drawing = draw(figure, this.zoom, this.width());
    this.title.textContent = figure.title;
    this.caption.replaceChildren(...unbroken(figure.caption ?? ""));
    this.reset.disabled = this.zoomOut.disabled = !this.zoom.x && !this.zoom.y;
    // A finger scrolls the page, unless there is more of the figure above or below.
    this.canvas.style.touchAction = this.zoom.y ? "none" : "";
    this.tip.hidden = this.spot.hidden = true;
    this.picture.replaceChildren(this.drawing.svg);
  }

  private width(): number {
    if (this.canvas.clientWidth > 0) lastWidth = this.canvas.clientWidth;
    lastWidth ??= Math.min(parseInt(getComputedStyle(document.body).width), FULL_WIDTH);
    return Math.max(lastWidth || FULL_WIDTH, LEAST_WIDTH);
  }

  private save(): void {
    saveSvg(draw(this.figure, this.zoom, FULL_WIDTH).svg, this.figure);
  }

  private zoomTo(zoom: Zoom): void {
    if (JSON.stringify(zoom) === JSON.stringify(this.zoom)) return;
    this.zoom = zoom;
    this.show(this.figure);
  }

  private zoomInto(spans: Spans): void {
    this.zoomTo(zoomedInto(this.figure, this.drawing.frame, this.zoom, spans));
  }

  private step(factor: number, [across, down]: Point = [0, 0]): void {
    const { frame } = this.drawing;
    const { left, right, top, bottom } = frame;
    const [x, y] = this.tapped ?? [NaN, NaN];
    const tapped: Point = [frame.x.apply(x), frame.y.apply(y)];
    const from: Point = frame.holds(...tapped) ? tapped : [(left + right) / 2, (top + bottom) / 2];
    const to: Point = [from[0] - across * (right - left), from[1] - down * (bottom - top)];
    this.zoomInto(spansAfter(this.figure, frame, factor, from, to));
  }

  /** How much larger the SVG is shown than it is drawn. */
  private get stretch(): number {
    return this.canvas.getBoundingClientRect().width / this.drawing.frame.width;
  }

  private pixelAt({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [(clientX - left) / this.stretch, (clientY - top) / this.stretch];
  }

  private place(what: HTMLElement, pixels: Readonly<Record<string, number>>): void {
    what.hidden = false;
    for (const [name, value] of Object.entries(pixels))
      what.style.setProperty(name, `${value * this.stretch}px`);
  }

  /** A drag along one axis zooms only that axis. */
  private box(from: Point, to: Point, done: boolean): void {
    const { left, right, top, bottom } = this.drawing.frame;
    const span = (a: number, b: number): Range | undefined =>
      Math.abs(a - b) < LEAST_DRAG ? undefined : [Math.min(a, b), Math.max(a, b)];
    const spans = {
      x: span(from[0], clamp(to[0], left, right)),
      y: span(from[1], clamp(to[1], top, bottom)),
    };
    const { x = [left, right], y = [top, bottom] } = spans;
    this.place(this.selection, { left: x[0], top: y[0], width: x[1] - x[0], height: y[1] - y[0] });
    this.selection.hidden = done || (!spans.x && !spans.y);
    if (done) this.zoomInto(spans);
  }

  private point(pixel: Point | undefined, tapped = false): void {
    const { tip } = this;
    const { frame, view } = this.drawing;
    tip.hidden = this.spot.hidden = this.selection.hidden = true;
    if (!pixel || !frame.holds(...pixel)) return;
    const [x, y] = pixel;
    if (tapped) this.tapped = [frame.x.invert(x), frame.y.invert(y)];
    const { text, spot } = hoverAt(this.figure, view, frame, pixel);
    tip.textContent = text;
    tip.hidden = false;
    const [width, height] = [tip.offsetWidth, tip.offsetHeight].map((size) => size / this.stretch);
    const left = clamp(x > frame.width / 2 ? x - 14 - width : x + 14, 0, frame.width - width);
    const above = y + 14 + height > frame.bottom + 40 && y > height + 14;
    this.place(tip, { left, top: above ? y - 14 - height : y + 14 });
    if (spot) this.place(this.spot, { left: spot[0], top: spot[1] });
  }
}

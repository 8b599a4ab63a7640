// The track plan in a page, with its zoom, its styles, its values on hover and its button to save it.
import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent } from "d3-zoom";
import { clamp, type Metres } from "../../../kernel/units.js";
import { element } from "../../browser/dom.js";
import { saveSvg } from "../../browser/save.js";
import { COLOUR, type Point } from "../../figure.js";
import { Camera, heightFor } from "../camera.js";
import { zonesOfSection, type Mark, type Plan, type PlanZone } from "../plan.js";
import { Sheet, type Style } from "../projection.js";
import type { Scene } from "../scene.js";
import { AXIS, drawPlan, legendSvg, sheetSvg } from "./plan-svg.js";

export interface PlanViewOptions {
  readonly title: string;
  /** It takes the height that the style sheet gives it, and the wheel alone zooms it. */
  readonly fills?: boolean;
  /** Whether a press at this pixel is the page's own affair, and no start of a pan. */
  readonly grabs?: (pixel: Point) => boolean;
}

const STYLES: readonly (readonly [Style, string])[] = [
  ["schematic", "Schematic"],
  ["scale", "To scale"],
  ["map", "Map"],
];

const STEP = 1.6;
// Lengths are in pixels.
const PAN = 80;
const HEIGHTS = [130, 600] as const;

const NOTHING: Plan = { tracks: [], junctions: [], sections: [], byChainage: true };

export class PlanView {
  readonly element: HTMLElement;
  readonly canvas = element("div", { className: "plan", tabIndex: 0, role: "application" });
  readonly title = element("strong");
  /** What was drawn last. */
  scene: Scene | undefined;
  private readonly picture = element("div");
  private readonly legend = element("div", { className: "legend" });
  private readonly tip = element("div", { className: "tip", hidden: true });
  private readonly styles = element("select", {
    ariaLabel: "Style of the plan",
    autocomplete: "off",
  });
  private readonly camera = new Camera(new Sheet(NOTHING, "schematic"));
  private marks: readonly Mark[] = [];
  private section: number | undefined;
  private wanted: readonly [readonly PlanZone[], closely: boolean] | undefined;
  private pointer: Point = [NaN, NaN];
  private due = false;

  constructor(private readonly options: PlanViewOptions) {
    const button = (text: string, title: string, act: () => void): HTMLElement =>
      element("button", { title, ariaLabel: text.length > 1 ? null : title, onclick: act }, text);
    const zoomBy = (factor: number) => () => {
      this.camera.zoomBy(factor);
      this.redraw();
    };
    this.title.textContent = this.canvas.ariaLabel = options.title;
    this.styles.append(...STYLES.map(([value, name]) => element("option", { value }, name)));
    this.styles.onchange = () => {
      this.camera.follow(new Sheet(this.camera.sheet.plan, this.styles.value as Style));
      this.redraw();
    };
    const hint = `Drag to pan; ${options.fills ? "" : "Ctrl and "}wheel to zoom`;
    const bar = element(
      "div",
      { className: "bar" },
      this.title,
      element("span", { className: "hint" }, hint),
      this.styles,
      button("+", "Zoom in (+)", zoomBy(STEP)),
      button("−", "Zoom out (−)", zoomBy(1 / STEP)),
      button("Whole", "See the whole plan (0)", zoomBy(0)),
      button("Save SVG", "Save the plan as it is shown", () => {
        const title = this.title.textContent;
        saveSvg(sheetSvg(this.camera.projection, this.marks), { title });
      }),
    );
    this.canvas.append(this.picture, this.tip);
    this.element = element("figure", { className: "track-plan" }, bar, this.canvas, this.legend);
    new ResizeObserver(() => {
      this.redraw();
    }).observe(this.canvas);
    this.listen();
  }

  show(plan: Plan, marks: readonly Mark[] = []): void {
    this.marks = marks;
    if (plan !== this.camera.sheet.plan) {
      const mapped = plan.tracks.some(({ map }) => map);
      this.styles.options[2].hidden = this.styles.options[2].disabled = !mapped;
      if (!mapped && this.styles.value === "map") this.styles.value = "schematic";
      this.camera.follow(new Sheet(plan, this.styles.value as Style));
      this.section = undefined;
    }
    this.redraw();
  }

  lookAt(zones: readonly PlanZone[], closely = false): void {
    this.wanted = [zones, closely];
    this.redraw();
  }

  pixelOf({ clientX, clientY }: Pick<MouseEvent, "clientX" | "clientY">): Point {
    const { left, top } = this.picture.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** All that changes within one frame is drawn once. */
  private redraw(): void {
    if (this.due) return;
    this.due = true;
    requestAnimationFrame(() => {
      this.due = false;
      if (this.canvas.clientWidth > 0) this.draw();
    });
  }

  private draw(): void {
    const { camera, canvas, section } = this;
    const width = canvas.clientWidth;
    const own = clamp(heightFor(camera.sheet, width), ...HEIGHTS);
    camera.size = [width, Math.round(this.options.fills ? canvas.clientHeight - AXIS : own)];
    if (this.wanted) camera.lookAt(...this.wanted);
    this.wanted = undefined;
    const zones = section === undefined ? [] : zonesOfSection(camera.sheet.plan, section);
    const pointed = { zones, pen: { colour: COLOUR.grey, width: 9, opacity: 0.3 } };
    const { svg, scene } = drawPlan(camera.projection, [pointed, ...this.marks]);
    this.scene = scene;
    this.picture.replaceChildren(svg);
    this.legend.replaceChildren(legendSvg(scene).svg);
    if (!this.tip.hidden) this.hover(this.pointer);
  }

  private listen(): void {
    const { canvas, camera, options } = this;
    // The two axes zoom by different amounts, so only the change of each gesture is taken over.
    let last = zoomIdentity;
    const gestures = zoom<HTMLDivElement, unknown>()
      .clickDistance(3)
      .filter((event: MouseEvent | TouchEvent) => {
        if (event.type === "wheel") return options.fills === true || event.ctrlKey;
        const press = "touches" in event ? event.touches[0] : event;
        return !("button" in event && event.button > 0) && !options.grabs?.(this.pixelOf(press));
      })
      .on("zoom", ({ transform }: D3ZoomEvent<HTMLDivElement, unknown>) => {
        const factor = transform.k / last.k;
        const [dx, dy] = [transform.x - factor * last.x, transform.y - factor * last.y];
        if (factor === 1) camera.panBy(dx, dy);
        else camera.zoomBy(factor, [dx / (1 - factor), dy / (1 - factor)]);
        last = transform;
        this.tip.hidden = true;
        this.redraw();
      });
    select(canvas).call(gestures);
    canvas.addEventListener("keydown", (event) => {
      const factor = { "+": STEP, "=": STEP, "-": 1 / STEP, "0": 0 }[event.key];
      const dx = { ArrowLeft: PAN, ArrowRight: -PAN }[event.key] ?? 0;
      const dy = { ArrowUp: PAN, ArrowDown: -PAN }[event.key] ?? 0;
      const taken = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
      if (taken || (factor === undefined && !dx && !dy)) return;
      event.preventDefault();
      if (factor === undefined) camera.panBy(dx, dy);
      else camera.zoomBy(factor);
      this.redraw();
    });
    for (const type of ["pointermove", "pointerup"] as const)
      canvas.addEventListener(type, (event) => {
        if (event.buttons === 0) this.hover(this.pixelOf(event));
        else this.tip.hidden = true;
      });
    canvas.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType === "mouse") this.hover([NaN, NaN]);
    });
  }

  private sectionAt(track: string, at: Metres): number | undefined {
    return this.camera.sheet.tracks.get(track)?.pieces.find(([, to]) => at <= to)?.[2];
  }

  private hover(pixel: Point): void {
    const { scene, tip } = this;
    this.pointer = pixel;
    const target = scene?.targetAt(pixel);
    const place = target ? undefined : scene?.placeAt(pixel);
    const section = place && this.sectionAt(place.track, place.at);
    if (section !== this.section) this.redraw();
    this.section = section;
    const [name] = this.camera.sheet.plan.sections.at(section ?? Infinity) ?? [];
    const onTrack =
      place && `Track ${place.track}, ${Math.round(place.at)} m\nSection ${name ?? ""}`;
    tip.textContent = target?.tip ?? onTrack ?? "";
    tip.hidden = !target && !place;
    this.canvas.style.cursor = this.options.grabs?.(pixel) ? "ew-resize" : "";
    const [onLeft, onTop] = pixel.map((value, axis) => value > this.camera.size[axis] / 2);
    tip.style.translate = `${onLeft ? "-100%" : "0"} ${onTop ? "-100%" : "0"}`;
    tip.style.left = `${pixel[0] + (onLeft ? -12 : 12)}px`;
    tip.style.top = `${pixel[1] + (onTop ? -14 : 14)}px`;
  }
}

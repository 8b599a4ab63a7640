// Reads what a mouse, fingers and keys do on a figure. Points are pixels of its drawing.
import type { Point } from "../figure.js";

/** A pointer that has moved fewer pixels than this has not been dragged. */
export const LEAST_DRAG = 12;
/** By how much a key or a button zooms. */
export const ZOOM_STEP = 2;

export interface Gestures {
  pixelAt(event: MouseEvent): Point;
  canDrag(pixel: Point): boolean;
  isZoomed(): boolean;
  /** Shows the value there, or none. */
  point(pixel: Point | undefined, tapped?: boolean): void;
  /** A box is being dragged, or has been. */
  box(from: Point, to: Point, done: boolean): void;
  /** Grows the drawing by `factor`, and moves its point `from` to `to`. */
  move(factor: number, from: Point, to: Point): void;
  /** Zooms, and moves the view by these shares of its width and height. */
  step(factor: number, shift?: Point): void;
  reset(): void;
}

const SHIFTS: Readonly<Record<string, Point | undefined>> = {
  ArrowLeft: [-0.2, 0],
  ArrowRight: [0.2, 0],
  ArrowUp: [0, -0.2],
  ArrowDown: [0, 0.2],
};

const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const middle = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

function listenToKeys(canvas: HTMLElement, figure: Gestures): void {
  canvas.onkeydown = (event) => {
    const { key } = event;
    if (event.target !== canvas || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === "+" || key === "=") figure.step(ZOOM_STEP);
    else if (key === "-") figure.step(1 / ZOOM_STEP);
    else if (!figure.isZoomed()) return;
    else if (key === "0" || key === "Escape") figure.reset();
    else if (SHIFTS[key]) figure.step(1, SHIFTS[key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
}

export function listen(canvas: HTMLElement, figure: Gestures): void {
  /** Where each pointer that is down was last seen. */
  const down = new Map<number, Point>();
  let start: Point = [0, 0];
  let doing: "tap" | "box" | "move" = "tap";
  canvas.onpointerdown = (event) => {
    const pixel = figure.pixelAt(event);
    figure.point(undefined);
    if (event.button !== 0 || !figure.canDrag(pixel)) return;
    down.set(event.pointerId, pixel);
    [start, doing] = [pixel, down.size > 1 ? "move" : "tap"];
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    const [last, pixel] = [down.get(event.pointerId), figure.pixelAt(event)];
    if (!last) {
      if (event.pointerType !== "touch") figure.point(pixel);
      return;
    }
    if (doing === "tap") {
      if (apart(start, pixel) < LEAST_DRAG) return;
      doing =
        figure.isZoomed() && (event.pointerType === "touch" || event.shiftKey) ? "move" : "box";
    }
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    down.set(event.pointerId, pixel);
    if (doing === "box") figure.box(start, pixel, false);
    else if (!other) figure.move(1, last, pixel);
    else {
      const [before, now] = [last, pixel].map((at) => Math.max(apart(at, other), LEAST_DRAG));
      figure.move(now / before, middle(last, other), middle(pixel, other));
    }
  };
  canvas.onpointerup = (event) => {
    if (!down.delete(event.pointerId)) return;
    if (doing === "tap") figure.point(figure.pixelAt(event), true);
    else if (doing === "box") figure.box(start, figure.pixelAt(event), true);
  };
  canvas.onpointercancel = canvas.onpointerleave = (event) => {
    // A finger leaves as soon as it is lifted, and the value that it has tapped must stay.
    if (down.delete(event.pointerId) || event.pointerType !== "touch") figure.point(undefined);
  };
  canvas.onblur = () => {
    if (down.size === 0) figure.point(undefined);
  };
  canvas.ondblclick = () => {
    figure.reset();
  };
  listenToKeys(canvas, figure);
}

// The track plan as something to work on: a click chooses, a drag moves, and so do the keys.
import { clamp, type Metres } from "../../kernel/units.js";
import type { Point } from "../../figures/figure.js";
import { PlanView } from "../../figures/plan/browser/plan-view.js";
import { trackKey } from "../../scenario/track-key.js";
import type { Plan, PlanZone } from "../../figures/plan/plan.js";
import type { Spot } from "../actions/action.js";
import { kindOf } from "../properties.js";
import type { Bench } from "./bench.js";
import { marksOf, pathOfChosen } from "./marks.js";
import {
  chooseNext,
  keptOnTrack,
  movableOf,
  moveTo,
  nudge,
  planWith,
  type Movable,
} from "./moving.js";

/** The steps of an arrow key: alone, with Shift and with Alt. */
const STEPS: Readonly<Record<string, Metres>> = { plain: 10, shift: 100, alt: 1 };

// Lengths are in pixels.
const LEAST_DRAG = 3;
/** A click this near to the end of a track means that end. */
const AT_END = 10;

export class PlanEditor {
  readonly view: PlanView;
  /** Where a thing has been dragged to, until the engine's plan has it there. */
  private moved: { thing: Movable; at: Metres; plan: Plan; over: Plan } | undefined;
  private revealed = 0;
  private pending = false;

  constructor(
    private readonly bench: Bench,
    fills: boolean,
  ) {
    this.view = new PlanView({
      title: "Track plan",
      fills,
      grabs: (pixel) => this.movableAt(pixel) !== undefined,
    });
    const { canvas } = this.view;
    canvas.onpointerdown = (event) => {
      const thing = event.button === 0 && this.movableAt(this.view.pixelOf(event));
      if (thing) this.drag(thing, event);
    };
    canvas.onclick = (event) => {
      this.click(this.view.pixelOf(event));
    };
    // It captures the key, so that the plan pans only when there is nothing to move.
    canvas.addEventListener(
      "keydown",
      (event) => {
        if (!event.ctrlKey && !event.metaKey && this.press(event)) event.preventDefault();
      },
      true,
    );
    bench.listen(() => {
      this.show();
    });
  }

  private show(): void {
    const { bench, view } = this;
    const { plan } = bench;
    if (!plan) return;
    if (this.moved?.over !== plan) this.moved = undefined;
    const { moved } = this;
    const zones: readonly PlanZone[] = moved
      ? [[moved.thing.track.name, moved.at, moved.at + moved.thing.length]]
      : (bench.thing?.zones ?? []);
    view.show(moved?.plan ?? plan, marksOf(bench, zones));
    this.pending ||= this.revealed !== bench.revealed;
    this.revealed = bench.revealed;
    if (!this.pending || bench.survey.busy) return;
    this.pending = false;
    const { spot } = bench;
    view.lookAt(
      spot ? [[spot.track, spot.at, spot.at]] : [...zones, ...pathOfChosen(bench).flat()],
      bench.closely,
    );
    bench.closely = false;
  }

  private movableAt(pixel: Point): Movable | undefined {
    const key = this.bench.picker ? undefined : this.view.scene?.targetAt(pixel)?.key;
    return key && movableOf(this.bench, key);
  }

  /** A chainage that is as round as one pixel allows. */
  private rounded(name: string, pixel: Point): Metres | undefined {
    const projection = this.view.scene?.projection;
    const track = projection?.sheet.tracks.get(name);
    if (!projection || !track) return undefined;
    const { at } = projection.nearest(track, pixel);
    const [a, b] = [at - 0.5, at + 0.5].map((each) => projection.poseOf(track, each));
    const step = Math.hypot(b[0] - a[0], b[1] - a[1]) > 0.2 ? 1 : 10;
    return clamp(step * Math.round(at / step), track.from, track.to);
  }

  private spotAt(pixel: Point): Spot | undefined {
    const { scene } = this.view;
    const place = scene?.placeAt(pixel, 14);
    const track = place && scene?.projection.sheet.tracks.get(place.track);
    if (!scene || !track) return undefined;
    const end = [track.from, track.to].find((at, i) => {
      const [x, y] = scene.projection.poseOf(track, at);
      return track.ends[i] !== "joined" && Math.hypot(x - pixel[0], y - pixel[1]) < AT_END;
    });
    return { track: track.name, at: end ?? this.rounded(track.name, pixel) ?? place.at };
  }

  private click(pixel: Point): void {
    const { bench } = this;
    const target = this.view.scene?.targetAt(pixel);
    const spot = this.spotAt(pixel) ?? (target && { track: target.track, at: target.at });
    if (bench.picker) {
      const platform = target?.key && kindOf(target.key) === "platforms" ? target.key : undefined;
      if (spot) bench.picker(spot, platform);
    } else if (target?.key) bench.choose(target.key, { track: target.track, at: target.at });
    else bench.choose(spot ? trackKey(spot.track) : [], spot);
  }

  private drag(thing: Movable, down: PointerEvent): void {
    const { bench, view } = this;
    const { plan } = bench;
    const chainageAt = (event: PointerEvent): Metres =>
      this.rounded(thing.track.name, view.pixelOf(event)) ?? 0;
    const grasped = chainageAt(down);
    const dragging = new AbortController();
    const options = { signal: dragging.signal };
    let at: Metres | undefined;
    view.canvas.setPointerCapture(down.pointerId);
    addEventListener(
      "pointermove",
      (event) => {
        const far =
          Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) >= LEAST_DRAG;
        const next = keptOnTrack(thing, thing.at + chainageAt(event) - grasped);
        if (!plan || next === at || (at === undefined && !far)) return;
        at = next;
        this.moved = { thing, at, plan: planWith(plan, thing, at), over: bench.plan ?? plan };
        bench.chosen = thing.key;
        bench.try(moveTo(thing, at));
      },
      options,
    );
    const end = (keep: boolean): void => {
      dragging.abort();
      if (at === undefined) return;
      // The click that ends a drag must not choose what lies under the pointer.
      addEventListener(
        "click",
        (event) => {
          event.stopPropagation();
        },
        { capture: true, signal: AbortSignal.timeout(1) },
      );
      bench.spot = undefined;
      if (keep && at !== thing.at && bench.change(`Move ${thing.name}`, moveTo(thing, at))) return;
      this.moved = undefined;
      bench.try(undefined);
    };
    addEventListener(
      "pointerup",
      () => {
        end(true);
      },
      options,
    );
    addEventListener(
      "pointercancel",
      () => {
        end(false);
      },
      options,
    );
    addEventListener(
      "keydown",
      ({ key }) => {
        if (key === "Escape") end(false);
      },
      options,
    );
  }

  private press({ key, shiftKey, altKey }: KeyboardEvent): boolean {
    const step = STEPS[shiftKey ? "shift" : altKey ? "alt" : "plain"];
    if (key === "ArrowLeft" || key === "ArrowRight")
      return nudge(this.bench, key === "ArrowLeft" ? -step : step);
    if (shiftKey || (key !== "ArrowUp" && key !== "ArrowDown")) return false;
    chooseNext(this.bench, key === "ArrowUp" ? -1 : 1);
    return true;
  }
}

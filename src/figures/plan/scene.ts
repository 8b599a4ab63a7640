// A picture that is being put together: its strokes, its labels and the things that can be pointed at.
import { greatest, least } from "d3-array";
import type { KeyPath } from "../../kernel/faults.js";
import type { Metres } from "../../kernel/units.js";
import type { Point } from "../figure.js";
import type { Projection } from "./projection.js";
import type { Ink } from "./symbols.js";

export interface Target {
  readonly pixel: Point;
  readonly tip: string;
  readonly key?: KeyPath | undefined;
  readonly track: string;
  readonly at: Metres;
}

export interface Words {
  readonly text: string;
  /** Where its middle may stand, the best place first. */
  readonly places: readonly Point[];
  /** Of two labels that would cover each other, that with the higher rank is written. */
  readonly rank: number;
  readonly colour: string;
  readonly size: number;
  readonly bold?: boolean;
  /** Whether it is left out rather than cover the board of a marker. */
  readonly yields?: boolean;
}

export interface Layer {
  readonly ink: Ink;
  path: string;
}

/** A letter is about this share of its height wide. */
const LETTER = 0.57;
const LONGEST_LABEL = 32;
const MOST_LABELS = 300;
/** A target is hit from this many pixels away. */
const REACH = 9;

export function widthOfText(text: string, size: number): number {
  return LETTER * size * text.length;
}

export function clipped(text: string): string {
  const letters = Array.from(text);
  if (letters.length <= LONGEST_LABEL) return text;
  return `${letters.slice(0, LONGEST_LABEL - 11).join("")}…${letters.slice(-10).join("")}`;
}

export class Scene {
  readonly layers: Layer[] = [];
  readonly targets: Target[] = [];
  /** For each name in the legend, its ink and its shape about the origin. */
  readonly legend = new Map<string, Layer>();
  /** Where the boards of markers stand. */
  readonly boards: Point[] = [];
  private readonly wishes: Words[] = [];

  constructor(readonly projection: Projection) {}

  /** Layers are drawn in the order in which they are asked for. */
  layer(ink: Ink): Layer {
    const layer = { ink, path: "" };
    this.layers.push(layer);
    return layer;
  }

  write(words: Words): void {
    if (this.projection.holds(...words.places[0], 20)) this.wishes.push(words);
  }

  /** The labels that have room, each in its place. */
  labels(): (Words & { at: Point })[] {
    const { width, height } = this.projection.viewport;
    const written: (Words & { at: Point; half: number })[] = [];
    for (const words of this.wishes.sort((a, b) => b.rank - a.rank)) {
      const half = widthOfText(words.text, words.size) / 2 + 3;
      const free = words.places
        .map(([x, y]): Point => [Math.max(Math.min(x, width - half), half), y])
        .filter(
          ([x, y]) =>
            y > words.size / 2 &&
            y < height - words.size / 2 &&
            written.every(
              (other) =>
                Math.abs(other.at[0] - x) > other.half + half ||
                Math.abs(other.at[1] - y) >= (other.size + words.size) / 2,
            ),
        );
      const isClear = ([x, y]: Point): boolean =>
        this.boards.every(
          (board) => Math.abs(board[0] - x) > half + 2 || Math.abs(board[1] - y) > 9,
        );
      const at = words.yields ? free.find(isClear) : free.at(0);
      if (at && written.push({ ...words, at, half }) >= MOST_LABELS) break;
    }
    return written;
  }

  /** The object at a pixel. Of two that are equally near, the one drawn later. */
  targetAt([x, y]: Point): Target | undefined {
    const closeness = ({ pixel }: Target): number => REACH - Math.hypot(pixel[0] - x, pixel[1] - y);
    const best = greatest(this.targets.toReversed(), closeness);
    return best && closeness(best) > 0 ? best : undefined;
  }

  /** The place on a track at a pixel. */
  placeAt(pixel: Point, reach = REACH): { track: string; at: Metres } | undefined {
    const { projection } = this;
    const places = [...projection.sheet.tracks.values()]
      .filter((track) => projection.shows(track))
      .map((track) => ({ track: track.name, ...projection.nearest(track, pixel) }));
    const best = least(places, ({ away }) => away);
    return best && best.away <= reach ? { track: best.track, at: best.at } : undefined;
  }
}

// Draws the railway of a track plan, with as much detail as the zoom has room for.
import { extent, group, mean } from "d3-array";
import { rounded, type Metres } from "../../kernel/units.js";
import { COLOUR, type Point } from "../figure.js";
import { trackKey } from "../../scenario/track-key.js";
import { platformKey, type PlanObject, type PlanTrack } from "./plan.js";
import type { Pose, Projection } from "./projection.js";
import { clipped, widthOfText, type Layer, type Scene } from "./scene.js";
import {
  offset,
  pathThrough,
  reversed,
  shapeAt,
  SHADES,
  SYMBOLS,
  type PlanSymbol,
} from "./symbols.js";

/** The pixels that objects of a kind need between them, on average, to be drawn. */
const ROOM = { markers: 12, detectors: 9, balises: 13, names: 60 };
/** With rows that are fewer pixels apart, only tracks and stations are drawn. */
const LEAST_ROW = 15;
const FULL_ROW = 36;

const RANK = { station: 8, onto: 7, platform: 6, junction: 5, track: 4, marker: 3, other: 2 };
const SMALL = 11;
const FAINT = "#555555";
const PLATFORM = { stroke: "#c9a86a", width: 5 };

/** Where two tracks side by side are this many pixels apart on a map, it shows all. */
function rowPixels({ sheet, viewport }: Projection): number {
  return sheet.style === "map" ? viewport.scale[1] / 12 : viewport.scale[1];
}

class TrackPainter {
  private readonly projection: Projection;
  private readonly shades: Layer[];
  private readonly platforms: Layer;
  private readonly symbols = new Map<PlanSymbol, Layer>();
  private readonly stations: { station: string; pixel: Point }[] = [];
  private readonly size: number;
  private readonly detailed: boolean;

  constructor(private readonly scene: Scene) {
    this.projection = scene.projection;
    const row = rowPixels(this.projection);
    this.size = Math.min(Math.max(row / FULL_ROW, 0.5), 1);
    this.detailed = row >= LEAST_ROW;
    this.platforms = scene.layer({ ...PLATFORM, width: PLATFORM.width * this.size });
    this.shades = SHADES.map((stroke) => scene.layer({ stroke, width: this.detailed ? 2.2 : 1.2 }));
    for (const symbol of Object.values<PlanSymbol>(SYMBOLS).toReversed())
      this.symbols.set(symbol, scene.layer(symbol));
  }

  paint(): void {
    const { sheet } = this.projection;
    for (const track of sheet.tracks.values()) if (this.projection.shows(track)) this.track(track);
    if (this.detailed) this.junctions();
    this.stationNames();
  }

  private put(symbol: PlanSymbol, pose: Pose): boolean {
    const layer = this.symbols.get(symbol);
    if (!layer || !this.projection.holds(pose[0], pose[1], 10)) return false;
    layer.path += shapeAt(symbol.strokes, pose, this.size);
    if (symbol.legend && !this.scene.legend.has(symbol.legend)) {
      const path = shapeAt(symbol.strokes, [0, symbol.strokes[0][1][1] === 7 ? -8 : 0, 1, 0]);
      this.scene.legend.set(symbol.legend, { ink: symbol, path });
    }
    return true;
  }

  private name(text: string, rank: number, colour: string, ...places: Point[]): void {
    this.scene.write({
      text: clipped(text),
      rank,
      colour,
      size: SMALL,
      places,
      yields: rank === RANK.track,
    });
  }

  private track(track: PlanTrack): void {
    const { projection } = this;
    const line = projection.lineOf(track);
    const [first, last] = [line[0], line[line.length - 1]];
    const pixels = Math.hypot(last[0] - first[0], last[1] - first[1]);
    const hasRoom = (kind: keyof typeof ROOM, count: number): boolean =>
      this.detailed && pixels >= ROOM[kind] * count;
    if (hasRoom("detectors", track.pieces.length - 1))
      for (const [from, to, section] of track.pieces)
        this.shades[projection.sheet.plan.sections[section][1]].path += pathThrough(
          projection.between(track, from, to),
        );
    else this.shades[0].path += pathThrough(line);
    this.platformsOf(track);
    this.ends(track);
    if (!this.detailed) return;

    const named = this.size > 0.7;
    if (hasRoom("markers", track.markers.length))
      this.markers(track, named && hasRoom("names", track.markers.length));
    if (hasRoom("detectors", track.detectors.length + track.brought.length)) {
      for (const at of track.brought) this.put(SYMBOLS.detector, projection.poseOf(track, at));
      this.objects(track, "detectors", SYMBOLS.detector, "Detector");
    }
    if (hasRoom("balises", track.balises.length))
      this.objects(track, "balises", SYMBOLS.balise, "Balise group");
    this.objects(track, "crossings", SYMBOLS.crossing, "Level crossing");
    this.trackName(track, named);
  }

  private target(
    track: PlanTrack,
    kind: string,
    what: string,
    thing: PlanObject,
    pixel: Point,
  ): void {
    const { id, at } = thing;
    const tip = `${what} ${id}\n${rounded(at, 1)} m on ${track.name}`;
    this.scene.targets.push({
      pixel,
      tip,
      key: trackKey(track.name, kind, id),
      track: track.name,
      at,
    });
  }

  private objects(
    track: PlanTrack,
    kind: "balises" | "detectors" | "crossings",
    symbol: PlanSymbol,
    what: string,
  ): void {
    for (const thing of track[kind]) {
      const pose = this.projection.poseOf(track, thing.at);
      if (!this.put(symbol, pose)) continue;
      // A detector is taken by its ends, since a balise group may lie on its middle.
      for (const beside of kind === "detectors" ? [-4, 4] : [0])
        this.target(track, kind, what, thing, offset(pose, 0, beside * this.size));
      if (kind === "crossings")
        this.name(thing.id, RANK.other, COLOUR.red, [pose[0], pose[1] - 15]);
    }
  }

  /** A marker stands to the right of its track, and points the way that its trains run. */
  private markers(track: PlanTrack, named: boolean): void {
    for (const marker of track.markers) {
      const ahead = this.projection.poseOf(track, marker.at);
      const symbol = SYMBOLS[marker.kind];
      for (const pose of [marker.forward && ahead, marker.backward && reversed(ahead)]) {
        if (!pose || !this.put(symbol, pose)) continue;
        const board = offset(pose, 3 * this.size, 11.5 * this.size);
        this.scene.boards.push(board);
        this.target(track, "markers", symbol.legend, marker, board);
        const behind = widthOfText(clipped(marker.id), SMALL) / 2 + 4;
        if (named)
          this.name(marker.id, RANK.marker, COLOUR.blue, offset(pose, -behind, 13 * this.size));
      }
    }
  }

  /** A platform lies on the side that the track's trains do not have their markers on. */
  private platformsOf(track: PlanTrack): void {
    const backward = track.markers.length > 0 && track.markers.every(({ forward }) => !forward);
    const side = (backward ? 1 : -1) * (this.detailed ? 6.5 * this.size : 2);
    for (const platform of track.platforms) {
      const { station, id, from, to } = platform;
      const at = (from + to) / 2;
      const [start, middle, end] = [from, at, to].map((each) =>
        this.projection.poseOf(track, each),
      );
      const more = Math.max(3 - Math.hypot(end[0] - start[0], end[1] - start[1]) / 2, 0);
      const pixel = offset(middle, 0, side);
      this.platforms.path += pathThrough([
        offset(start, -more, side),
        pixel,
        offset(end, more, side),
      ]);
      if (!this.projection.holds(...pixel)) continue;
      this.scene.legend.set("Platform", { ink: PLATFORM, path: "M-8 0H10" });
      this.stations.push({ station, pixel: [middle[0], middle[1]] });
      const tip = `${station}, platform ${id}\n${rounded(from, 1)} to ${rounded(to, 1)} m on ${track.name}`;
      this.scene.targets.push({
        pixel,
        tip,
        key: platformKey(platform),
        track: track.name,
        at: from,
      });
      if (this.size > 0.7 && more === 0)
        this.name(id, RANK.platform, "#7a5a17", offset(middle, 0, 2.3 * side));
    }
  }

  private ends(track: PlanTrack): void {
    track.ends.forEach((end, i) => {
      if (end === "joined" || (!this.detailed && typeof end === "string")) return;
      const inwards = this.projection.poseOf(track, i ? track.to : track.from);
      const pose = i ? inwards : reversed(inwards);
      if (typeof end === "string") this.put(SYMBOLS[end], pose);
      else if (this.put(SYMBOLS.onto, pose) && this.size > 0.7) {
        const text = `to ${end.onto}`;
        const clear = widthOfText(clipped(text), SMALL) / 2 + 10;
        // At a switch the line goes on beyond the cut.
        this.name(
          text,
          RANK.onto,
          FAINT,
          offset(pose, clear - 14, 12),
          offset(pose, clear - 14, -12),
        );
      }
    });
  }

  /** The name and the direction stand on the part of the track that is in view. */
  private trackName(track: PlanTrack, named: boolean): void {
    const { projection } = this;
    const { width, height } = projection.viewport;
    const corners: Point[] = [
      [0, 0],
      [width, 0],
      [0, height],
      [width, height],
    ];
    const [from = 0, to = 0] = extent(corners, (corner) => projection.nearest(track, corner).at);
    const poseAt = (share: number): Pose => projection.poseOf(track, from + share * (to - from));
    const [start, end] = [poseAt(0), poseAt(1)];
    const seen = Math.hypot(end[0] - start[0], end[1] - start[1]);
    if (track.direction && seen > 50 && track.row !== null)
      this.put(
        SYMBOLS.direction,
        track.direction === "forward" ? poseAt(0.4) : reversed(poseAt(0.6)),
      );
    if (!named || seen < widthOfText(clipped(track.name), SMALL) + 16) return;
    const backward = track.markers.length > 0 && track.markers.every(({ forward }) => !forward);
    const places = [0.5, 0.3, 0.7, 0.4, 0.6].map((share) =>
      offset(poseAt(share), 0, backward ? 12 : -12),
    );
    this.name(track.name, RANK.track, FAINT, ...places);
  }

  private junctions(): void {
    const { projection, scene } = this;
    for (const { id, kind, track: name, at } of projection.sheet.plan.junctions) {
      const track = projection.sheet.tracks.get(name);
      if (!track || !projection.shows(track)) continue;
      const pose = projection.poseOf(track, at);
      if (!this.put(SYMBOLS.junction, pose)) continue;
      const [x, y] = pose;
      const tip = `${kind === "switches" ? "Switch" : "Diamond"} ${id}`;
      scene.targets.push({ pixel: [x, y], tip, key: ["network", kind, id], track: name, at });
      if (this.size > 0.7 && this.pixelsPerMetre(track, at) * 100 > widthOfText(id, SMALL))
        this.name(id, RANK.junction, COLOUR.black, [x, y - 11], [x, y + 12]);
    }
  }

  private pixelsPerMetre(track: PlanTrack, at: Metres): number {
    const [a, b] = [at - 1, at + 1].map((each) => this.projection.poseOf(track, each));
    return Math.hypot(b[0] - a[0], b[1] - a[1]);
  }

  /** A station's name stands over its platforms. One with more platforms goes first. */
  private stationNames(): void {
    const lift = this.detailed ? 30 * this.size : 9;
    for (const [station, own] of group(this.stations, (each) => each.station)) {
      const x = mean(own, ({ pixel }) => pixel[0]) ?? 0;
      const [top = 0, bottom = 0] = extent(own, ({ pixel }) => pixel[1]);
      this.scene.write({
        ...{ text: clipped(station), colour: COLOUR.black, bold: true },
        size: this.detailed ? 13 : SMALL,
        rank: RANK.station + own.length / 1000,
        places: [top - lift, bottom + lift, top - lift - 14].map((y): Point => [x, y]),
      });
    }
  }
}

export function drawTracks(scene: Scene): void {
  new TrackPainter(scene).paint();
}

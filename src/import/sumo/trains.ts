// SUMO's vehicles, trips and flows as trains.
import { rounded, type Metres, type Seconds } from "../../kernel/units.js";
import type { Assembly } from "../assembly.js";
import { Trial, type Place, type Train } from "../trial.js";
import { skipUnread, type Demand, type Kind } from "./demand.js";
import type { Edge } from "./net.js";
import { Paths, safeEntrySpeed, type Halt } from "./path.js";
import { route } from "./router.js";
import type { Tracks } from "./tracks.js";
import { kmhOf, type Item } from "./values.js";

const DAY: Seconds = 86_400;

const READ_OF_VEHICLE =
  "id type route from to via depart departLane departPos departSpeed arrivalLane arrivalPos begin end period number vehsPerHour perHour probability".split(
    " ",
  );
const READ_OF_STOP = "trainStop busStop lane edge startPos endPos friendlyPos duration until".split(
  " ",
);

/** Why a vehicle of a sound file cannot be a train. */
class Unfit extends Error {}

interface Stop {
  readonly item: Item;
  readonly edge: Edge;
  readonly position: Metres;
  readonly keys: Place;
}

function isNumber(text: string | undefined): boolean {
  return text !== undefined && !/^[a-z_]+$/i.test(text);
}

export class Trains {
  private readonly trial: Trial;
  private readonly paths: Paths;

  constructor(
    private readonly demand: Demand,
    private readonly tracks: Tracks,
    private readonly into: Assembly,
  ) {
    this.trial = new Trial(into);
    this.paths = new Paths(tracks);
  }

  private railEdge(item: Item, attribute: string, name = item.needed(attribute)): Edge {
    const edge = this.demand.edgeIn(item, attribute, name);
    if (!edge) throw new Unfit(`it uses "${name}", which is no railway`);
    return edge;
  }

  private timesOf(item: Item): Pick<Train, "repeat"> & { depart: Seconds } {
    if (item.element.name !== "flow") {
      const text = item.needed("depart");
      if (text !== "begin" && !isNumber(text)) throw new Unfit(`its departure is "${text}"`);
      return { depart: text === "begin" ? 0 : (item.time("depart") ?? 0) };
    }
    const depart = item.time("begin") ?? 0;
    const [end, number] = [item.time("end"), item.number("number")];
    const rate = /^exp\((.*)\)$/.exec(item.text("period") ?? "")?.[1] ?? item.number("probability");
    const hourly = item.number("vehsPerHour") ?? item.number("perHour");
    const span = (end ?? depart + DAY) - depart;
    let period = rate === undefined ? item.time("period") : 1 / Number(rate);
    period ??= hourly === undefined ? span / (number ?? NaN) : 3600 / hourly;
    if (number === 0 || span < 0) throw new Unfit("it has no train");
    if (!(period >= 0 && period < Infinity))
      throw item.fault(
        "period",
        "a flow needs a period, vehsPerHour, probability or number above 0",
      );
    if (rate !== undefined)
      this.into.assume(
        item.origin,
        `the random flow "${item.text("id")}" is regular, at its mean interval`,
      );
    const count = number ?? Math.ceil(rounded(span / period, 6));
    return { depart, repeat: { every_s: rounded(period, 6), count } };
  }

  /** `since` is the moment from which `until` counts. */
  private stopsOf(holder: Item, since: Seconds): Stop[] {
    return holder.children("stop").map((item) => {
      const [duration, until] = [item.time("duration"), item.time("until")];
      // A stop with a speed is a waypoint, which only steers the route.
      const times =
        (item.number("speed") ?? 0) > 0
          ? {}
          : {
              stop_s: Math.max(duration ?? 0, 0),
              ...(until !== undefined && until >= 0 && { depart: since + until }),
            };
      skipUnread(item, READ_OF_STOP, this.into);
      const id = item.text("trainStop") ?? item.text("busStop");
      if (id === undefined) {
        if ((item.text("lane") ?? item.text("edge")) === undefined)
          throw new Unfit("it stops at neither a train stop nor an edge");
        const edge = this.railEdge(item, item.text("lane") === undefined ? "edge" : "lane");
        return {
          item,
          edge,
          position: item.position("endPos", edge.length) ?? edge.length,
          keys: times,
        };
      }
      const place = this.demand.places.get(id);
      if (!place)
        throw item.fault(
          item.text("trainStop") ? "trainStop" : "busStop",
          `no file gives a stop "${id}" on the railway; name the additional file too`,
        );
      const { edge, position, station, platform } = place;
      return { item, edge, position, keys: { station, platform, ...times } };
    });
  }

  private routeOf(item: Item, kind: Kind, depart: Seconds): { edges: Edge[]; stops: Stop[] } {
    const { demand } = this;
    const name = item.text("route");
    const named = name === undefined ? undefined : demand.routes.get(name);
    if (name !== undefined && !named)
      throw item.fault("route", `no file gives the route "${name}"`);
    const drawn = item
      .children("routeDistribution")
      .flatMap((each) => demand.likeliest(each, each.children("route")) ?? []);
    const given = named ?? [...item.children("route"), ...drawn].at(0);
    const stops = [
      ...(given ? this.stopsOf(given, named ? depart : 0) : []),
      ...this.stopsOf(item, 0),
    ];
    if (given) {
      given.needed("edges");
      if ((given.number("repeat") ?? 0) > 0) throw new Unfit("its route repeats");
      const edges = given.words("edges").map((id) => this.railEdge(given, "edges", id));
      const gap = edges.findIndex(
        (edge, i) => i > 0 && !edges[i - 1].connections.some(({ to }) => to === edge),
      );
      if (gap > 0)
        throw new Unfit(`no connection leads from "${edges[gap - 1].id}" to "${edges[gap].id}"`);
      return { edges, stops };
    }
    if (
      Object.keys(item.element.attributes).some((key) =>
        /^(from|to|via)(Taz|Junction|XY|LonLat)/.test(key),
      )
    )
      throw new Unfit("it runs between districts, junctions or coordinates");
    const [from, via, to] = ["from", "via", "to"].map((key) =>
      item.words(key).map((id) => this.railEdge(item, key, id)),
    );
    const goals = [...from, ...(via.length > 0 ? via : stops.map(({ edge }) => edge)), ...to];
    if (goals.length === 0) throw item.fault("from", "is missing, and there is no route");
    const edges = route(goals, kind.length, kind.kmh);
    if (!Array.isArray(edges)) throw new Unfit(`no way leads to "${edges.id}"`);
    return { edges, stops };
  }

  private haltsOf(item: Item, kind: Kind, edges: readonly Edge[], stops: readonly Stop[]): Halt[] {
    const halts: Halt[] = [];
    for (const { item: stop, edge, position, keys } of stops) {
      const before = halts.at(-1) ?? { index: 0, position: 0 };
      const index = edges.indexOf(edge, before.index + (position < before.position ? 1 : 0));
      if (index < 0) throw new Unfit(`its stop on line ${stop.line} is not ahead on its route`);
      halts.push({ index, position, keys });
    }
    const placed = (
      attribute: string,
      { length }: Edge,
      usual: readonly string[],
    ): Metres | undefined => {
      const text = item.text(attribute);
      if (isNumber(text)) return item.position(attribute, length);
      if (text !== undefined && !usual.includes(text))
        this.into.skip(item.origin, `${attribute} "${text}"`);
      return undefined;
    };
    // SUMO starts a train with its rear at the start of the edge.
    const start =
      placed("departPos", edges[0], ["base", "stop"]) ?? Math.min(kind.length, edges[0].length);
    const first = halts.at(0);
    if (first?.index !== 0 || (first.position > start && item.text("departPos") !== "stop"))
      halts.unshift({ index: 0, position: start, keys: {} });
    const index = edges.length - 1;
    const end = placed("arrivalPos", edges[index], ["max"]) ?? edges[index].length;
    const last = halts[halts.length - 1];
    const leaves = end === edges[index].length && this.tracks.isOpenAfter(edges[index]);
    const arrived = halts.length > 1 && last.index === index && (!leaves || last.position >= end);
    if (!arrived && last.index === index && last.position >= end)
      throw new Unfit("it ends where it starts, or before");
    if (!arrived) halts.push({ index, position: end, keys: {} });
    if (!arrived && !leaves)
      this.into.assume(
        item.origin,
        `train "${item.text("id")}" stops where it ends, which SUMO's does not`,
      );
    return halts;
  }

  private entrySpeed(
    item: Item,
    kind: Kind,
    edges: readonly Edge[],
    halts: readonly Halt[],
  ): number {
    const text = item.text("departSpeed");
    if (text === undefined) return 0;
    if (isNumber(text)) return kmhOf(item.number("departSpeed") ?? 0);
    const last = halts[halts.length - 1];
    const leaves =
      last.position === edges[last.index].length && this.tracks.isOpenAfter(edges[last.index]);
    const stop = halts.find(({ keys }) => keys.stop_s !== undefined) ?? (leaves ? undefined : last);
    const kmh = Math.min(kind.kmh, safeEntrySpeed(edges, halts[0], stop, kind.deceleration));
    this.into.assume(
      item.origin,
      `train "${item.text("id")}" enters at ${kmh} km/h, for departSpeed "${text}"`,
    );
    return kmh;
  }

  private trainOf(item: Item, id: string): Train {
    const kind = this.demand.kindOf(item);
    if (!kind) throw new Unfit("its vClass is not that of a train");
    const { depart, repeat } = this.timesOf(item);
    const { edges, stops } = this.routeOf(item, kind, depart);
    const halts = this.haltsOf(item, kind, edges, stops);
    const speed = this.entrySpeed(item, kind, edges, halts);
    const train = {
      stock: kind.id,
      depart,
      ...(speed !== 0 && { speed_kmh: speed }),
      path: this.paths.pathOf(edges, halts, kind.length),
      ...(repeat && { repeat }),
    };
    const fault = this.trial.faultOf(id, train);
    if (fault)
      throw new Unfit(
        `${fault.path.findLast((key) => typeof key === "string") ?? "train"}: ${fault.message}`,
      );
    skipUnread(item, READ_OF_VEHICLE, this.into);
    return train;
  }

  add(item: Item): void {
    const id = item.needed("id");
    try {
      this.into.add("trains", id, this.trainOf(item, id), item.origin);
    } catch (error) {
      if (!(error instanceof Unfit)) throw error;
      this.into.skip(item.origin, `${item.element.name} "${id}": ${error.message}`);
    }
  }
}

// What SUMO's route files and additional files hold: stops, vehicle types, routes and vehicles.
import { rounded, type Metres } from "../../kernel/units.js";
import type { Assembly, Things } from "../assembly.js";
import { readXml } from "../xml.js";
import type { Edge, Net } from "./net.js";
import type { Tracks } from "./tracks.js";
import { Item, kmhOf, RAIL_CLASSES } from "./values.js";

/**
 * The deceleration of a train that gives none. SUMO's own default, 1.3 m/s² or more, is that of an
 * emergency.
 */
const DECELERATION = 0.5;

const READ_OF_TYPE = ["id", "vClass", "length", "maxSpeed", "accel", "decel"];
/** These attributes change only how SUMO draws a vehicle. */
const DRAWN = ["color", "guiShape", "imgFile", "osgFile", "width", "height"];

export interface Kind {
  readonly id: string;
  readonly length: Metres;
  readonly kmh: number;
  readonly deceleration: number;
}

export interface StoppingPlace {
  readonly edge: Edge;
  readonly position: Metres;
  readonly station: string;
  readonly platform: string;
}

/** Lists the attributes that are given but not read. */
export function skipUnread(item: Item, read: readonly string[], into: Assembly): void {
  const unread = Object.keys(item.element.attributes).filter(
    (name) => !read.includes(name) && !DRAWN.includes(name),
  );
  const id = item.text("id");
  if (unread.length > 0)
    into.skip(
      item.origin,
      `${unread.join(", ")} of ${item.element.name}${id === undefined ? "" : ` "${id}"`}`,
    );
}

export class Demand {
  readonly vehicles: Item[] = [];
  readonly routes = new Map<string, Item>();
  readonly places = new Map<string, StoppingPlace>();
  private readonly types = new Map<string, Item>();
  private readonly kinds = new Map<Item, Kind>();

  constructor(
    private readonly net: Net,
    private readonly tracks: Tracks,
    private readonly into: Assembly,
  ) {}

  read(file: string): void {
    readXml(file, (element, parents) => {
      if (parents.length === 1) this.take(new Item(file, element));
      return parents.length === 1;
    });
  }

  private take(item: Item): void {
    const { name, children } = item.element;
    if (name === "vType") this.types.set(item.needed("id"), item);
    else if (name === "route") this.routes.set(item.needed("id"), item);
    else if (name === "trainStop" || name === "busStop") this.takePlace(item);
    else if (name === "vehicle" || name === "trip" || name === "flow") {
      this.into.count(`${name}s`, 1);
      this.vehicles.push(item);
    } else if (name === "vTypeDistribution" || name === "routeDistribution") {
      const members = item.children(name.replace("Distribution", ""));
      for (const member of members) if (member.text("id") !== undefined) this.take(member);
      const known = name === "vTypeDistribution" ? this.types : this.routes;
      const listed = [...item.words("vTypes"), ...item.words("routes")].flatMap(
        (id) => known.get(id) ?? [],
      );
      const chosen = this.likeliest(item, [...members, ...listed]);
      if (chosen) known.set(item.needed("id"), chosen);
    } else if (name === "interval") {
      // The times of an interval are the defaults of the flows within it.
      for (const child of children)
        this.take(
          new Item(item.file, {
            ...child,
            attributes: { ...item.element.attributes, ...child.attributes },
          }),
        );
    } else this.into.skip(item.origin, `the element ${name}`);
  }

  likeliest(distribution: Item, members: readonly Item[]): Item | undefined {
    if (members.length > 1)
      this.into.assume(
        distribution.origin,
        `a ${distribution.element.name} is its likeliest member`,
      );
    const chance = (member: Item): number => member.number("probability") ?? 1;
    const chosen = members.toSorted((a, b) => chance(b) - chance(a)).at(0);
    const id = chosen?.text("refId");
    return id === undefined ? chosen : this.routes.get(id);
  }

  /** The edge that the attribute names, itself or by a lane. Undefined if it is no railway. */
  edgeIn(item: Item, attribute: string, name = item.needed(attribute)): Edge | undefined {
    const id = attribute === "lane" ? name.replace(/_\d+$/, "") : name;
    if (!this.net.allEdges.has(id)) throw item.fault(attribute, `the network has no edge "${id}"`);
    return this.net.edges.get(id);
  }

  private takePlace(item: Item): void {
    const { into } = this;
    const platform = item.needed("id");
    const edge = this.edgeIn(item, "lane");
    if (!edge) {
      into.skip(item.origin, `the stop "${platform}", which is not on the railway`);
      return;
    }
    const start = item.position("startPos", edge.length) ?? 0;
    const position = item.position("endPos", edge.length) ?? edge.length;
    if (position <= start) throw item.fault("endPos", `must lie beyond startPos (${start})`);
    if (this.places.has(platform)) throw item.fault("id", `"${platform}" is given twice`);
    const [a, b] = [this.tracks.spotOf(edge, start), this.tracks.spotOf(edge, position)];
    const station = item.text("name") ?? platform;
    if (!into.get("stations", station)) into.add("stations", station, {}, item.origin);
    const spec = { track: a.track, from_m: Math.min(a.at, b.at), to_m: Math.max(a.at, b.at) };
    into.replace("stations", station, {
      platforms: { ...into.get("stations", station)?.platforms, [platform]: spec },
    });
    this.places.set(platform, { edge, position, station, platform });
    into.count("stops", 1);
  }

  /** The stock of a vehicle, added at its first use. Undefined if it is no train. */
  kindOf(vehicle: Item): Kind | undefined {
    const id = vehicle.text("type") ?? "DEFAULT_VEHTYPE";
    if (id === "DEFAULT_RAILTYPE" && !this.types.has(id))
      this.types.set(
        id,
        new Item(vehicle.file, {
          ...vehicle.element,
          name: "vType",
          attributes: { id, vClass: "rail" },
        }),
      );
    const type = this.types.get(id);
    if (!type && !id.startsWith("DEFAULT_"))
      throw vehicle.fault("type", `no file gives the vType "${id}"`);
    const usual = RAIL_CLASSES.get(type?.text("vClass") ?? "");
    if (!type || !usual) return undefined;
    const known = this.kinds.get(type);
    if (known) return known;

    const length = type.positive("length", usual.length);
    const kmh = type.text("maxSpeed") === undefined ? usual.kmh : kmhOf(type.positive("maxSpeed"));
    const deceleration = type.positive("decel", DECELERATION);
    const stock: Things["stock"] = {
      length_m: rounded(length),
      max_speed_kmh: kmh,
      motion: { acceleration: type.positive("accel", usual.acceleration), deceleration },
    };
    const name = type.needed("id");
    const lacking = READ_OF_TYPE.filter(
      (attribute) => attribute !== "decel" && type.text(attribute) === undefined,
    );
    if (lacking.length > 0)
      this.into.assume(
        type.origin,
        `vType "${name}" has SUMO's default ${lacking.join(", ")} of its vClass`,
      );
    if (type.text("decel") === undefined)
      this.into.assume(type.origin, `vType "${name}" brakes at ${DECELERATION} m/s²`);
    skipUnread(type, READ_OF_TYPE, this.into);
    const kind = {
      id: this.into.add("stock", name, stock, type.origin),
      length,
      kmh,
      deceleration,
    };
    this.kinds.set(type, kind);
    return kind;
  }
}

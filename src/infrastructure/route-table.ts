// The routes of a network, each from one marker to the next.
//
// A route is entered when the first path takes it, since listing every combination of switches in
// a large station would cost more than the run.
import type { Marker, SwitchSetting } from "./network.js";
import type { Network, Section } from "./sections.js";

/** What the interlocking sets and locks as a whole. Paths that take the same route share the object. */
export interface Route {
  /** Undefined for the route on which a train starts, or sets off after changing ends. */
  readonly entry: Marker | undefined;
  /** Undefined for a route to a buffer stop or an open end. */
  readonly exit: Marker | undefined;
  /** From the danger point of the entry marker to that of the exit marker, in running order. */
  readonly sections: readonly Section[];
  readonly overlap: readonly Section[];
  /** Of the sections and of the overlap. */
  readonly switches: readonly SwitchSetting[];
}

/** A run through one section. */
interface Through {
  readonly section: Section;
  readonly switches: readonly SwitchSetting[];
}

function sameSections(sections: readonly Section[], runs: readonly Through[]): boolean {
  return sections.length === runs.length && runs.every(({ section }, i) => section === sections[i]);
}

export function sameSwitches(a: readonly SwitchSetting[], b: readonly SwitchSetting[]): boolean {
  return (
    a.length === b.length &&
    a.every(({ junction, position }, i) => junction === b[i].junction && position === b[i].position)
  );
}

export class RouteTable {
  /** By their entry marker, or without one by their first section. */
  private readonly routes = new Map<Marker | Section | undefined, Route[]>();

  /** The route between two markers that leads through these sections. */
  over(
    entry: Marker | undefined,
    exit: Marker | undefined,
    sections: readonly Through[],
    overlap: readonly Through[],
  ): Route {
    const key = entry ?? sections.at(0)?.section;
    const known = this.routes.get(key) ?? [];
    const switches = [...sections, ...overlap].flatMap((run) => run.switches);
    const same = known.find(
      (route) =>
        route.exit === exit &&
        sameSections(route.sections, sections) &&
        sameSections(route.overlap, overlap) &&
        sameSwitches(route.switches, switches),
    );
    if (same) return same;
    const route = {
      entry,
      exit,
      sections: sections.map(({ section }) => section),
      overlap: overlap.map(({ section }) => section),
      switches: switches.map(({ junction, position }) => ({ junction, position })),
    };
    this.routes.set(key, [...known, route]);
    return route;
  }
}

const tables = new WeakMap<Network, RouteTable>();

export function routeTableOf(network: Network): RouteTable {
  const table = tables.get(network) ?? new RouteTable();
  tables.set(network, table);
  return table;
}

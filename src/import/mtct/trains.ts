// Makes a kind of stock and a train of each train of an instance.
import { refusal } from "../../kernel/faults.js";
import { rounded, toKmh } from "../../kernel/units.js";
import type { PlaceSpec } from "../../scenario/schema/train.js";
import type { Written } from "../../scenario/schema/written.js";
import type { Assembly, Origin } from "../assembly.js";
import type { Edge } from "./graph.js";
import type { Instance, Schedule } from "./instance.js";
import type { AddedNetwork } from "./network.js";

type Place = Written<PlaceSpec>;
type Stop = NonNullable<Schedule["stops"]>[number];

class Paths {
  constructor(
    private readonly instance: Instance,
    private readonly network: AddedNetwork,
  ) {}

  /** The places of a train that has a route. Only the tracks that decide its path are named. */
  along(route: readonly Edge[], stops: readonly Stop[], length: number, origin: Origin): Place[] {
    const { network, instance } = this;
    const path = [this.endOf(route[0], false)];
    let next = 0;
    route.forEach((edge, i) => {
      const stop = stops.at(next);
      const platforms = (stop && instance.stations.items.get(stop.station)) ?? [];
      const { track } = network.runOf(edge);
      // A station may span several edges, and the train runs to the end of the last.
      if (stop && platforms.includes(edge) && !platforms.includes(route[i + 1])) {
        const platform = { station: network.stations.get(stop.station), platform: track };
        path.push({
          ...(edge.length >= length ? platform : this.endOf(edge, true)),
          ...timesOf(stop),
        });
        next++;
      } else if (i > 0 && i < route.length - 1 && network.branches(route[i - 1]))
        path.push({ track });
    });
    if (next < stops.length)
      throw refusal(
        origin.file,
        `the route does not lead to the stop at "${stops[next].station}"`,
        origin.line,
      );
    return [...path, this.endOf(route[route.length - 1], true)];
  }

  /** The places of a train that has no route: its entry, its stops and its exit. */
  between({ entry, exit }: Schedule, stops: readonly Stop[], origin: Origin): Place[] {
    const edges = [...this.instance.graph.edges.values()];
    const first = edges.find(({ from }) => from.id === entry);
    const last = edges.find(({ to }) => to.id === exit);
    if (!first || !last)
      throw refusal(
        origin.file,
        first ? `no edge leads to "${exit}"` : `no edge leaves "${entry}"`,
        origin.line,
      );
    const calls = stops.map((stop) => ({
      station: this.network.stations.get(stop.station),
      ...timesOf(stop),
    }));
    return [this.endOf(first, false), ...calls, this.endOf(last, true)];
  }

  private endOf(edge: Edge, exit: boolean): Place {
    const { track, forward } = this.network.runOf(edge);
    return { track, at_m: forward === exit ? edge.length : 0 };
  }
}

function timesOf({ begin, end }: Stop): Place {
  return { stop_s: end - begin, depart: end };
}

/** `asMtct` gives brakes that act at once, at the train's one deceleration. */
export function addTrains(
  instance: Instance,
  network: AddedNetwork,
  asMtct: boolean,
  into: Assembly,
): void {
  const { trains, schedules, routes } = instance;
  const paths = new Paths(instance, network);
  for (const [name, { length, max_speed, acceleration, deceleration, tim }] of trains.items) {
    const brakes = {
      type: "gamma",
      a_emergency: deceleration,
      a_service: deceleration,
      kdry: 1,
      kwet: 1,
      t_emergency_s: 0,
      t_service_s: 0,
    } as const;
    const spec = {
      length_m: length,
      max_speed_kmh: rounded(toKmh(max_speed), 4),
      motion: { acceleration, deceleration },
      integrity: tim,
      ...(asMtct && { brakes, t_traction_cut_off_s: 0 }),
    };
    const stock = into.add("stock", name, spec, trains.locate([name]));
    const schedule = schedules.items.get(name);
    if (!schedule) {
      into.skip(trains.locate([name]), `"${name}" has no schedule, so it is only stock`);
      continue;
    }
    const origin = schedules.locate([name]);
    const stops = (schedule.stops ?? []).toSorted((a, b) => a.begin - b.begin);
    const route = routes.items.get(name) ?? [];
    if (route.length === 0)
      into.assume(origin, `"${name}" has no route, so it takes the shortest way`);
    const path = into.attempt(() =>
      route.length > 0
        ? paths.along(route, stops, length, origin)
        : paths.between(schedule, stops, origin),
    );
    const speed_kmh = rounded(toKmh(schedule.v_0), 4);
    into.add(
      "trains",
      name,
      { stock, depart: schedule.t_0, ...(speed_kmh > 0 && { speed_kmh }), path: path ?? [] },
      origin,
    );
    into.count("stops", stops.length);
  }
  into.count("routes", routes.items.size);
  if (schedules.items.size > 0)
    into.skip(
      schedules.locate([]),
      "t_n, v_n and the arrival times of stops: trains run as fast as they may, and keep their dwells and departures",
    );
}

// The dispatcher's rules, with the fixed orders checked against the trains.
import type { Section } from "../../infrastructure/sections.js";
import type { KeyPath } from "../../kernel/faults.js";
import type { Metres } from "../../kernel/units.js";
import { UnkeptOrder, type DispatchingRules } from "../../traffic/dispatcher.js";
import type { Service } from "../../train/service.js";
import type { Setup } from "../../simulation/setup.js";
import { Simulation } from "../../simulation/simulation.js";
import type { Findings } from "../findings.js";
import { TRACKS, type Infrastructure } from "./network.js";
import type { ScenarioSpec } from "../schema/scenario.js";
import { checkOnTrack } from "./tracks.js";

/** The section that holds a place. At a detector, it is that on the side of the lower chainage. */
export function sectionAt(
  place: { readonly track: string; readonly at_m: Metres },
  path: KeyPath,
  { network, tracks }: Infrastructure,
  findings: Findings,
): Section | undefined {
  const track = findings.find(tracks, place.track, "track", TRACKS, [...path, "track"]);
  if (!track || !checkOnTrack(track, place.at_m, [...path, "at_m"], findings)) return undefined;
  const pieces = network.pieces[track.index];
  return (pieces.find(({ to }) => place.at_m <= to) ?? pieces[pieces.length - 1]).section;
}

/** By the name of each train that they run as. */
export function byTrain(services: readonly Service[]): Map<string, Service> {
  return new Map(
    services.flatMap((service) => service.bookings.map(({ name }) => [name, service] as const)),
  );
}

export function compileDispatching(
  { dispatching }: ScenarioSpec,
  services: readonly Service[],
  infrastructure: Infrastructure,
  findings: Findings,
): DispatchingRules {
  const byName = byTrain(dispatching.orders.size > 0 ? services : []);
  const orders = [...dispatching.orders].flatMap(([name, order]) => {
    const path = ["dispatching", "orders", name];
    const section = sectionAt(order, path, infrastructure, findings);
    if (!section || findings.faulty("trains")) return [];
    order.trains.forEach((train, i) => {
      const here = [...path, "trains", i];
      const service = findings.find(byName, train, "train", ["trains"], here);
      if (service && service.name !== train)
        findings.error(
          here,
          `"${train}" is formed by another train; an order can name only "${service.name}", with which its vehicles enter`,
        );
      else if (order.trains.indexOf(train) < i) findings.error(here, `"${train}" is listed twice`);
      else if (
        service?.pattern.routes.passages.some((passage) => passage.section === section) === false
      )
        findings.error(here, `train "${train}" does not pass this place`);
    });
    return { name, section, trains: order.trains };
  });
  return { lookAhead: dispatching.look_ahead_s, orders, live: dispatching.ways === "live" };
}

/** For a scenario that is sound in all else. */
export function checkOrders(setup: Setup, findings: Findings): void {
  if (setup.dispatching.orders.length === 0) return;
  try {
    // The orders are put into force as a run is set up.
    new Simulation(setup);
  } catch (error) {
    if (!(error instanceof UnkeptOrder)) throw error;
    findings.error(["dispatching", "orders", error.order], error.reason);
  }
}

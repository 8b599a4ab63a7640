// Turns a compression into departure times, to draw its trains or to run them together.
import { shortestCycle } from "../kernel/cycle-time.js";
import type { Seconds } from "../kernel/units.js";
import type { Service } from "../train/service.js";
import type { PlannedTurn, SectionPlan } from "../traffic/planned-order.js";
import type { Section } from "../infrastructure/sections.js";
import type { Compression } from "./compression.js";
import type { Arrangement } from "./stairway.js";
import { shiftedBooking } from "../timetable/booking.js";

export function arrangementOf({ slots, order, times, period }: Compression): Arrangement {
  return {
    orders: order.sections,
    shift: (train, time) =>
      times[order.firstEvents[train] + order.legAt(slots[train].kind.lone, time)],
    period,
  };
}

function nameIn(cycle: number, { name }: { readonly name: string }): string {
  return `${name}#${cycle + 1}`;
}

/** The compressed timetable, `cycles` times over, with `buffer` after each train where that fits. */
export function compressedServices(
  compression: Compression,
  cycles: number,
  buffer: Seconds,
): Service[][] {
  const { slots, order } = compression;
  const withBuffer = (time: Seconds): ReturnType<typeof shortestCycle> =>
    shortestCycle(order.events, order.links, ({ constraint }) =>
      constraint ? constraint.headway.time + time : 0,
    );
  // An overtaking that only just fits leaves no room for a whole buffer.
  const { period, times } = withBuffer(buffer) ?? withBuffer(buffer / 20) ?? compression;
  return Array.from({ length: cycles }, (_, cycle) =>
    slots.map(({ service, kind: { lone, hasIntegrity } }, i) => {
      const shiftOf = (leg: number): Seconds => cycle * period + times[order.firstEvents[i] + leg];
      const cuts = order.cuts(lone);
      return {
        ...service,
        name: nameIn(cycle, service),
        placed: false,
        integrity: hasIntegrity,
        depart: shiftOf(0),
        bookings: service.bookings.map((booking) => ({
          ...shiftedBooking(
            booking,
            (stage) => shiftOf(cuts.filter((cut) => cut < stage).length) - service.depart,
          ),
          name: nameIn(cycle, booking),
        })),
        times: service.times.map(({ dwell }, call) => ({
          dwell,
          earliestDeparture:
            shiftOf(cuts.filter((cut) => cut <= call).length) +
            (lone.calls.at(call)?.depart ?? lone.trace.end),
        })),
      };
    }),
  );
}

/** The order of those services in each section, and the switches as each round leaves them. */
export function compressedPlan(groups: readonly Compression[], cycles: number): SectionPlan {
  const turns = new Map<Section, PlannedTurn[]>();
  for (const { slots, order } of groups) {
    for (const list of order.sections.lists) {
      list[0].chain.uses.forEach(({ section }, i) => {
        const inCycle = (cycle: number): PlannedTurn[] =>
          list.map(({ train, chain }) => {
            const [{ block, passage }] = chain.uses[i].steps;
            return { train: nameIn(cycle, slots[train].service), block, passage };
          });
        turns.set(section, Array.from({ length: cycles }, (_, cycle) => inCycle(cycle)).flat());
      });
    }
  }
  const switches = groups.flatMap(({ order }) => [...order.sections.switchesAtEnd()]);
  return { turns, switches: switches.map(([junction, position]) => ({ junction, position })) };
}

// A compression as times: to draw its trains, or to run them together.
import { shortestCycle } from "../core/cycle-time.js";
import type { Seconds } from "../core/units.js";
import type { Working } from "../operations/itinerary.js";
import type { PlannedTurn, SectionPlan } from "../operations/planned-order.js";
import type { Section } from "../railway/sections.js";
import type { Compression } from "./compression.js";
import type { Arrangement } from "./stairway.js";

export function arrangementOf({ slots, order, times, period }: Compression): Arrangement {
  return {
    orders: order.sections,
    shift: (train, time) =>
      times[order.firstEvents[train] + order.legAt(slots[train].kind.path, time)],
    period,
  };
}

function nameIn(cycle: number, { name }: Working): string {
  return `${name}#${cycle + 1}`;
}

/** The compressed timetable, `cycles` times over, with `buffer` after each train where that fits. */
export function compressedWorkings(
  compression: Compression,
  cycles: number,
  buffer: Seconds,
): Working[][] {
  const { slots, order } = compression;
  const withBuffer = (time: Seconds): ReturnType<typeof shortestCycle> =>
    shortestCycle(order.events, order.links, ({ bond }) => (bond ? bond.headway.time + time : 0));
  // An overtaking that only just fits leaves no room for a whole buffer.
  const { period, times } = withBuffer(buffer) ?? withBuffer(buffer / 20) ?? compression;
  return Array.from({ length: cycles }, (_, cycle) =>
    slots.map(({ working, kind: { path, hasIntegrity } }, i) => {
      const shiftOf = (leg: number): Seconds => cycle * period + times[order.firstEvents[i] + leg];
      const cuts = order.cuts(path);
      return {
        ...working,
        name: nameIn(cycle, working),
        placed: false,
        integrity: hasIntegrity,
        depart: shiftOf(0),
        times: working.times.map(({ dwell }, call) => ({
          dwell,
          earliestDeparture:
            shiftOf(cuts.filter((cut) => cut <= call).length) +
            (path.calls.at(call)?.depart ?? path.trace.end),
        })),
      };
    }),
  );
}

/** The order of those workings in each section, and the switches as each round leaves them. */
export function compressedPlan(lines: readonly Compression[], cycles: number): SectionPlan {
  const turns = new Map<Section, PlannedTurn[]>();
  for (const { slots, order } of lines) {
    for (const list of order.sections.lists) {
      list[0].chain.uses.forEach(({ section }, i) => {
        const inCycle = (cycle: number): PlannedTurn[] =>
          list.map(({ train, chain }) => {
            const [{ block, passage }] = chain.uses[i].steps;
            return { train: nameIn(cycle, slots[train].working), block, passage };
          });
        turns.set(section, Array.from({ length: cycles }, (_, cycle) => inCycle(cycle)).flat());
      });
    }
  }
  const switches = lines.flatMap(({ order }) => [...order.sections.switchesAtEnd()]);
  return { turns, switches: switches.map(([junction, position]) => ({ junction, position })) };
}

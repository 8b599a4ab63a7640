// The same timetable with its trains closer together, and how much closer they can be at one quality.
import { Groups } from "../../kernel/union-find.js";
import type { Seconds } from "../../kernel/units.js";
import type { Setup } from "../../simulation/setup.js";
import { shiftedService } from "../../train/service.js";

/** The extra traffic, in per cent, with which a timetable is run. They are fixed, so that shards agree. */
export const EXTRA_TRAFFIC = [-20, 0, 10, 20, 30, 45, 60, 80, 100, 150] as const;

/**
 * With the time from the first departure to each other cut to 100 / (100 + `extra`) of itself. A
 * train keeps its own running times, and trains that connect move together.
 */
export function denser(setup: Setup, extra: number): Setup {
  const { services } = setup;
  const numbers = new Map(
    services.flatMap(({ bookings }, i) => bookings.map(({ name }) => [name, i] as const)),
  );
  const linked = new Groups();
  services.forEach(() => linked.add());
  services.forEach(({ bookings }, i) => {
    for (const { feeder } of bookings.flatMap(({ connections }) => connections))
      linked.join(i, numbers.get(feeder) ?? i);
  });
  const earliest = new Map<number, Seconds>();
  let first = Infinity;
  services.forEach(({ depart }, i) => {
    earliest.set(linked.root(i), Math.min(earliest.get(linked.root(i)) ?? Infinity, depart));
    first = Math.min(first, depart);
  });
  const gained = extra / (100 + extra);
  return {
    ...setup,
    services: services.map((service, i) =>
      shiftedService(service, (first - (earliest.get(linked.root(i)) ?? first)) * gained),
    ),
  };
}

/**
 * The extra traffic at which `delays`, one for each of `EXTRA_TRAFFIC`, first exceed `limit`.
 * Undefined if that is outside those that were run.
 */
export function trafficAt(delays: readonly Seconds[], limit: Seconds): number | undefined {
  const unchanged = EXTRA_TRAFFIC.indexOf(0);
  const above = delays.findIndex((delay, i) => i >= unchanged && delay > limit);
  if (above < 0 || delays[above - 1] > limit) return undefined;
  const [low, high] = [delays[above - 1], delays[above]];
  // Knock-on delay grows about exponentially as buffers shrink.
  const share =
    low > 0 ? Math.log(limit / low) / Math.log(high / low) : (limit - low) / (high - low);
  return EXTRA_TRAFFIC[above - 1] + share * (EXTRA_TRAFFIC[above] - EXTRA_TRAFFIC[above - 1]);
}

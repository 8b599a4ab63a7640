// Traffic that needs no dispatcher: where no sections follow each other in a circle, nothing can lock.
import type { PathRoutes } from "../infrastructure/path-routes.js";
import type { Section } from "../infrastructure/sections.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import type { PlannedService } from "./dispatched-train.js";
import type { DispatchingRules } from "./dispatcher.js";

/** Whether sections follow each other in a circle, as those of two-way track do. */
function circular(routes: Iterable<PathRoutes>): boolean {
  const next = new Map<Section, Set<Section>>();
  const entries = new Map<Section, number>();
  for (const { passages } of routes) {
    for (let i = 1; i < passages.length; i++) {
      const [from, to] = [passages[i - 1].section, passages[i].section];
      const after = next.get(from) ?? new Set();
      if (!after.has(to)) entries.set(to, (entries.get(to) ?? 0) + 1);
      next.set(from, after.add(to));
    }
  }
  const free = [...next.keys()].filter((section) => !entries.has(section));
  for (const section of free) {
    for (const to of next.get(section) ?? []) {
      const left = (entries.get(to) ?? 0) - 1;
      if (left > 0) entries.set(to, left);
      else if (entries.delete(to)) free.push(to);
    }
  }
  return entries.size > 0;
}

/** Whether these trains need more than first come, first served. */
export function needDispatcher(
  services: readonly PlannedService[],
  { orders, live }: DispatchingRules,
): boolean {
  if (services.length < 2) return false;
  const ranked = ({ bookings }: PlannedService): boolean =>
    bookings.some(({ priority }) => priority !== services[0].priority);
  if (live || orders.length > 0 || services.some(ranked)) return true;
  return circular(new Set(services.map(({ pattern }) => pattern.routes)));
}

/** The trains of such traffic, each after all that have a section which it is yet to get. */
export function frontFirst<Train>(
  trains: readonly Train[],
  lockingOf: (train: Train) => RouteLocking,
  holdersOf: (section: Section) => readonly RouteLocking[],
): Train[] {
  const byLocking = new Map(trains.map((train) => [lockingOf(train), train]));
  const sorted: Train[] = [];
  const visit = (locking: RouteLocking): void => {
    const train = byLocking.get(locking);
    if (train === undefined) return;
    byLocking.delete(locking);
    for (const { section } of locking.routes.passages.slice(locking.released)) {
      for (const holder of holdersOf(section)) {
        if (holder === locking) break;
        visit(holder);
      }
    }
    sorted.push(train);
  };
  for (const train of trains) visit(lockingOf(train));
  return sorted;
}

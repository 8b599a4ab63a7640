// The trains that the dispatcher holds back from free track, by the trains on which that rests. The
// reason may lie far away, so waiting for the section alone would not do.
import { cached } from "../../kernel/cached.js";
import type { RouteLocking } from "./route-locking.js";

export class HeldBack {
  /** By the name of the train that they wait on. */
  private readonly waiting = new Map<string, Set<RouteLocking>>();

  add(locking: RouteLocking, others: Iterable<string>): void {
    for (const other of others)
      if (other !== locking.train)
        cached(this.waiting, other, () => new Set<RouteLocking>()).add(locking);
  }

  /** Those that wait on a train, and are then forgotten. */
  takeFor({ train }: RouteLocking): Iterable<RouteLocking> | undefined {
    const found = this.waiting.size > 0 ? this.waiting.get(train) : undefined;
    if (found) this.waiting.delete(train);
    return found;
  }
}

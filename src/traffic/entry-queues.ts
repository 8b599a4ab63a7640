// Equal trains that wait outside enter in their order. Only the first few are known to the dispatcher
// and the interlocking, so that a long queue is not gone through at every change.
import { cached } from "../kernel/cached.js";
import { removeFirst } from "../kernel/lists.js";
import type { Interlocking } from "../trackside/interlocking/interlocking.js";
import type { RouteLocking } from "../trackside/interlocking/route-locking.js";
import type { PlannedService } from "./dispatched-train.js";
import type { Dispatcher, DispatchingRules } from "./dispatcher.js";
import type { ServiceProgress } from "./route-setting.js";

/** So many of a queue ask for their first route. */
const WITHOUT_ROUTE = 4;

/** Where reports free track, many can have a route while they are still outside, but no more than this. */
const MOST_ASKING = 16;

export class Arrival {
  constructor(
    readonly locking: RouteLocking,
    readonly service: PlannedService,
    readonly progress: ServiceProgress,
  ) {}
}

export class EntryQueue {
  readonly asking: RouteLocking[] = [];
  /** In their order. */
  readonly behind = new Set<Arrival>();
  /** The name of the train that joined last. */
  last = "";
}

function isFull({ asking }: EntryQueue): boolean {
  const withoutRoute = asking.filter(({ reserved }) => reserved === 0);
  return withoutRoute.length >= WITHOUT_ROUTE || asking.length >= MOST_ASKING;
}

export class EntryQueues {
  /** By pattern and priority. */
  private readonly queues = new Map<PlannedService["pattern"], Map<number, EntryQueue>>();
  private readonly queueOf = new Map<RouteLocking, EntryQueue>();
  /** The others must know of a train of a fixed order, however far back it is. */
  readonly ordered: Set<string>;

  constructor(
    private readonly rules: DispatchingRules,
    private readonly interlocking: Interlocking,
    public dispatcher: Dispatcher | undefined,
  ) {
    this.ordered = new Set(rules.orders.flatMap(({ trains }) => trains));
  }

  /** Returns the train ahead, if this one is too far back to ask for a route. */
  admit(
    locking: RouteLocking,
    service: PlannedService,
    progress: ServiceProgress,
  ): string | undefined {
    const { placed, name, pattern, priority } = service;
    let ahead: string | undefined;
    if (!placed && !this.rules.plan && !this.ordered.has(name)) {
      const byPriority = cached(this.queues, pattern, () => new Map<number, EntryQueue>());
      const queue = cached(byPriority, priority, () => new EntryQueue());
      this.queueOf.set(locking, queue);
      locking.queued = queue.behind.size > 0 || isFull(queue);
      if (locking.queued) queue.behind.add(new Arrival(locking, service, progress));
      else queue.asking.push(locking);
      [ahead, queue.last] = [queue.last, name];
    }
    if (locking.queued) return ahead;
    this.dispatcher?.admit(locking, service, progress);
    return undefined;
  }

  /** A train has its first route, or has `entered`, which may make room for those behind it. */
  movedUp(locking: RouteLocking, entered: boolean): void {
    const queue = this.queueOf.get(locking);
    if (!queue) return;
    if (entered) {
      this.queueOf.delete(locking);
      removeFirst(queue.asking, locking);
    }
    for (const next of queue.behind) {
      if (isFull(queue)) return;
      queue.behind.delete(next);
      queue.asking.push(next.locking);
      this.dispatcher?.admitLate(next.locking, next.service, next.progress);
      this.interlocking.leaveQueue(next.locking);
    }
  }

  /** A train that has not entered is taken out of the run. */
  withdraw(locking: RouteLocking): void {
    const behind = this.queueOf.get(locking)?.behind;
    for (const each of behind ?? []) if (each.locking === locking) behind?.delete(each);
    this.movedUp(locking, true);
  }

  /** The train whose obstacle is this one's too: itself, or the last of its queue that asks. */
  spokenForBy(locking: RouteLocking): RouteLocking {
    return (locking.queued ? this.queueOf.get(locking)?.asking.at(-1) : undefined) ?? locking;
  }
}

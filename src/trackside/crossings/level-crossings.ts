// Which roads are closed. One stays closed for as long as any train needs it to be.
import type { Seconds } from "../../kernel/units.js";
import type { Closure } from "../../transmission/log-events.js";
import type { LevelCrossing } from "../../infrastructure/network.js";

export class ClosedRoad {
  readonly trains = new Set<string>();
  demands = 0;

  constructor(readonly since: Seconds) {}
}

export class LevelCrossings {
  private readonly closed = new Map<LevelCrossing, ClosedRoad>();

  constructor(
    private readonly clock: { readonly now: Seconds },
    private readonly log: { emit(kind: "closure", closure: Closure): void },
  ) {}

  /** When its warning began; Infinity while it is open. */
  closedSince(crossing: LevelCrossing): Seconds {
    return this.closed.get(crossing)?.since ?? Infinity;
  }

  close(crossing: LevelCrossing, train: string): void {
    const state = this.closed.get(crossing) ?? new ClosedRoad(this.clock.now);
    this.closed.set(crossing, state);
    state.trains.add(train);
    state.demands++;
  }

  open(crossing: LevelCrossing): void {
    const state = this.closed.get(crossing);
    if (state && --state.demands === 0) this.end(crossing, state, this.clock.now);
  }

  /** Logs the roads that are still closed when a run fails. */
  flush(): void {
    for (const [crossing, state] of this.closed) this.end(crossing, state, undefined);
  }

  private end(
    crossing: LevelCrossing,
    { since, trains }: ClosedRoad,
    opened: Seconds | undefined,
  ): void {
    this.closed.delete(crossing);
    this.log.emit("closure", { crossing: crossing.id, closed: since, opened, trains: [...trains] });
  }
}

// Joins the logs of regions that take turns into one that is in order of time.
import type { Seconds } from "../../kernel/units.js";
import type { Service } from "../../train/service.js";
import type { LogKind, LogWriter, RunLogEvents } from "../world.js";

interface Entry {
  readonly time: Seconds;
  readonly kind: LogKind;
  readonly event: RunLogEvents[LogKind][0];
}

export class MergedLog implements LogWriter {
  /** The clock of the region whose turn it is. */
  clock: { readonly now: Seconds } = { now: -Infinity };
  mode: "holding" | "passing" | "silent" = "holding";
  private held: Entry[] = [];

  constructor(private readonly log: LogWriter) {}

  get size(): number {
    return this.held.length;
  }

  listenerCount(kind: LogKind, service?: Service): number {
    return this.log.listenerCount(kind, service);
  }

  emit<Kind extends LogKind>(kind: Kind, event: RunLogEvents[Kind][0]): void {
    if (this.mode === "holding") this.held.push({ time: this.clock.now, kind, event });
    else if (this.mode === "passing") this.log.emit(kind, event);
  }

  /** Passes on what it holds. No region may log an earlier moment after this. */
  flush(): void {
    const { held, log } = this;
    this.held = [];
    for (const { kind, event } of held.sort((a, b) => a.time - b.time)) log.emit(kind, event);
  }
}

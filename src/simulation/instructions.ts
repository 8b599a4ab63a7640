// What keeps trains from running as they would, by their names: holds, set speeds and breakdowns.
import type { MetresPerSecond } from "../kernel/units.js";
import { SpeedOrder } from "../train/driving/strategy.js";
import type { Breakdown } from "../traffic/disruption.js";

/** What the losses that a command causes are put down to. */
export const HOLD = "hold";
export const SET_SPEED = "set speed";
export const REROUTE = "reroute";

export class Instructions {
  readonly held = new Set<string>();
  readonly speeds = new Map<string, MetresPerSecond>();

  constructor(private readonly breakdowns: readonly Breakdown[]) {}

  get detains(): boolean {
    return this.held.size + this.breakdowns.length > 0;
  }

  /** Why no route is set for a train. */
  holdOn(train: string): string | undefined {
    if (!this.detains) return undefined;
    return this.breakdownOf(train) ?? (this.held.has(train) ? HOLD : undefined);
  }

  orderFor(train: string): SpeedOrder | undefined {
    if (this.speeds.size + this.breakdowns.length === 0) return undefined;
    const [breakdown, speed] = [this.breakdownOf(train), this.speeds.get(train)];
    if (breakdown !== undefined) return new SpeedOrder(0, breakdown);
    return speed === undefined ? undefined : new SpeedOrder(speed, SET_SPEED);
  }

  private breakdownOf(train: string): string | undefined {
    return this.breakdowns.find((each) => each.train === train)?.name;
  }
}

// The gradient that a train feels along its path.
import { endOfStep, stepAt, valueAt, type Steps } from "../../kernel/steps.js";
import { SAME_PLACE, type Metres, type Permille } from "../../kernel/units.js";

/** The gradient and track resistance that a train feels, in ‰, by the position of its front. */
export class Slope {
  readonly starts: readonly Metres[];
  readonly lowest: Permille;
  private readonly values: readonly Permille[];
  /** By how much it grows with each metre of a step. */
  readonly rates: number[];
  /** The step that was last looked up, which is nearly always the next one wanted. */
  private last = 0;

  /** `averagedOver` is the train's length, or 0 for a mass point at the front. */
  constructor(profile: Steps, averagedOver: Metres) {
    this.lowest = profile.values.reduce((a, b) => Math.min(a, b));
    if (averagedOver === 0) {
      this.starts = profile.starts;
      this.values = profile.values;
      this.rates = profile.values.map(() => 0);
      return;
    }
    // The mean is linear in position between the places where either end meets a change.
    const edges = profile.starts.flatMap((start) => [start, start + averagedOver]);
    const starts = [...new Set(edges)].sort((a, b) => a - b);
    const values = [profile.values[0]];
    this.rates = [0];
    for (let i = 1; i < starts.length; i++) {
      const inside = starts[i] + Math.min(endOfStep({ starts }, i) - starts[i], 1) / 2;
      const gained = i === 1 ? 0 : this.rates[i - 1] * (starts[i] - starts[i - 1]);
      values.push(values[i - 1] + gained);
      this.rates.push(
        (valueAt(profile, inside) - valueAt(profile, inside - averagedOver)) / averagedOver,
      );
    }
    this.starts = starts;
    this.values = values;
  }

  at(position: Metres): Permille {
    return this.within(this.stepAt(position), position);
  }

  /** A step lasts to the next place at which the slope jumps or bends. */
  stepAt(position: Metres): number {
    const place = position + SAME_PLACE;
    if (place < this.starts[this.last] || place >= this.endOf(this.last))
      this.last = stepAt(this, place);
    return this.last;
  }

  endOf(step: number): Metres {
    return step + 1 < this.starts.length ? this.starts[step + 1] : Infinity;
  }

  /** The first place from `position` on where it exceeds `limit`, looking as far as `horizon`. */
  firstAbove(limit: Permille, position: Metres, horizon: Metres): Metres {
    let from = position;
    for (let i = this.stepAt(position); from < horizon; i++) {
      const spare = limit - this.within(i, from);
      if (spare < 0) return from;
      const end = this.endOf(i);
      if (this.rates[i] > 0 && from + spare / this.rates[i] < end)
        return from + spare / this.rates[i];
      from = end;
    }
    return Infinity;
  }

  within(step: number, position: Metres): Permille {
    const rate = this.rates[step];
    return rate === 0
      ? this.values[step]
      : this.values[step] + rate * (position - this.starts[step]);
  }
}

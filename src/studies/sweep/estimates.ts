// A sweep's 95 % intervals. The trains of one run delay each other, so only whole runs are independent.
import { exactInterval, type Interval } from "../../statistics/binomial.js";
import { studentReach } from "../../statistics/student.js";
import { deviationOf, joinMoments, momentsOf, type Moments } from "../../statistics/tally.js";

/** The values of one measure, run by run. */
export class Series {
  moments: Moments | undefined = undefined;

  /** A run that has no value is left out. */
  add(value: number | null | undefined): void {
    if (value === null || value === undefined) return;
    const one = momentsOf([value]);
    this.moments = this.moments ? joinMoments(this.moments, one) : one;
  }
}

/** Rounds to significant digits and not to decimals, so that a rare event is not rounded to none. */
export function shortened(value: number | undefined): number | null {
  return value === undefined ? null : Number(value.toPrecision(7)) + 0;
}

export function meanInterval(moments: Moments): Interval | undefined {
  const { count, mean } = moments;
  if (count < 2) return undefined;
  const reach = (studentReach(count - 1) * deviationOf(moments)) / Math.sqrt(count);
  return [mean - reach, mean + reach];
}

/**
 * Wilson's interval, for as many independent trains as would scatter as much as the runs do. Runs
 * that do not scatter count as one train each, so a few punctual runs do not prove 100 %.
 */
export function percentInterval(moments: Moments): Interval | undefined {
  const { count, min, max } = moments;
  if (count < 2) return undefined;
  const share = moments.mean / 100;
  const spread = share * (1 - share);
  const trains = min === max ? count : (count * spread) / (deviationOf(moments) / 100) ** 2;
  const weight = studentReach(count - 1) ** 2 / trains;
  const centre = (share + weight / 2) / (1 + weight);
  const reach = Math.sqrt(weight * spread + weight ** 2 / 4) / (1 + weight);
  return [max === 0 ? 0 : 100 * (centre - reach), min === 100 ? 100 : 100 * (centre + reach)];
}

/** The interval of a probability, from values that are 0 or 1. */
export function eventInterval({ count, mean }: Moments): Interval {
  return exactInterval(Math.round(mean * count), count);
}

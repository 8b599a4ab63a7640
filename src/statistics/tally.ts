// Summaries of many numbers that are plain data, have a bounded size, and can be joined.

export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** The sum of squared distances from the mean. */
  readonly squares: number;
  readonly min: number;
  readonly max: number;
}

/** Of at least one value. */
export function momentsOf(values: readonly number[] | Float64Array): Moments {
  let [sum, min, max, squares] = [0, Infinity, -Infinity, 0];
  for (const value of values) {
    sum += value;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  const mean = sum / values.length;
  for (const value of values) squares += (value - mean) ** 2;
  return { count: values.length, mean, squares, min, max };
}

/** Chan's formula. Its rounding depends on the order, so parts are always joined in the same one. */
export function joinMoments(a: Moments, b: Moments): Moments {
  const count = a.count + b.count;
  const shift = b.mean - a.mean;
  return {
    count,
    mean: a.mean + (shift * b.count) / count,
    squares: a.squares + b.squares + (shift * shift * a.count * b.count) / count,
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
  };
}

export function deviationOf({ count, squares }: Moments): number {
  return count > 1 ? Math.sqrt(squares / (count - 1)) : 0;
}

/** How often each value occurs, when rounded to two decimals, and from 100 on to four digits. */
export interface Histogram {
  /** Rising. */
  readonly values: readonly number[];
  readonly counts: readonly number[];
}

function binOf(value: number): number {
  const size = Math.abs(value);
  if (size < 100) return Math.round(value * 100) / 100 + 0;
  return size < 1000 ? Math.round(value * 10) / 10 : Number(value.toPrecision(4));
}

export function histogramOf(numbers: readonly number[] | Float64Array): Histogram {
  const values: number[] = [];
  const counts: number[] = [];
  for (const value of new Float64Array(numbers).map(binOf).sort()) {
    if (value === values.at(-1)) counts[counts.length - 1]++;
    else {
      values.push(value);
      counts.push(1);
    }
  }
  return { values, counts };
}

export function joinHistograms(a: Histogram, b: Histogram): Histogram {
  const values: number[] = [];
  const counts: number[] = [];
  for (let i = 0, j = 0; i < a.values.length || j < b.values.length;) {
    const inA = i < a.values.length ? a.values[i] : Infinity;
    const inB = j < b.values.length ? b.values[j] : Infinity;
    values.push(Math.min(inA, inB));
    counts.push((inA <= inB ? a.counts[i++] : 0) + (inB <= inA ? b.counts[j++] : 0));
  }
  return { values, counts };
}

/** The smallest value has rank 1. Undefined for a rank outside the sample. */
export function valueOfRank({ values, counts }: Histogram, rank: number): number | undefined {
  let below = 0;
  return rank < 1 ? undefined : values.find((_, i) => (below += counts[i]) >= rank);
}

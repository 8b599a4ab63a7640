// Root finding within a bracket, for the moment or place at which a condition changes.

const MOST_TRIES = 40;

/**
 * Where `margin`, positive at `low` and not positive at `high`, runs out. The answer is never
 * early: the margin there is not positive. Each guess is the root of the parabola through the last
 * three values (Muller), with bisection at every fourth try so that a jump is found too.
 */
export function whereExhausted(
  margin: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
  atLow = margin(low),
  knownAtHigh?: number,
): number {
  if (atLow <= 0) return low;
  let atHigh = knownAtHigh ?? margin(high);
  let bend = 0;
  for (let tries = 1; high - low > tolerance; tries++) {
    const width = high - low;
    const slope = (atHigh - atLow) / width;
    // The parabola is atLow + first · d + bend · d², at the distance d from `low`.
    const first = slope - bend * width;
    const root = (2 * atLow) / (Math.sqrt(first * first - 4 * bend * atLow) - first);
    const trusted = tries % 4 !== 0 && root <= width && root > 0;
    const x = Math.min(low + (trusted ? root + tolerance / 4 : width / 2), high - tolerance / 2);
    if (x <= low || x >= high) break;
    const value = margin(x);
    if (trusted && value < 0 && value > (slope * tolerance) / 2 && slope > -Infinity) return x;
    bend = ((atHigh - value) / (high - x) - (value - atLow) / (x - low)) / width;
    if (value > 0) {
      low = x;
      atLow = value;
    } else {
      high = x;
      atHigh = value;
    }
  }
  return high;
}

/** Where `holds`, false at `low` and true at `high`, turns true. It is true at the answer. */
export function whereTrue(
  holds: (x: number) => boolean,
  low: number,
  high: number,
  tolerance: number,
): number {
  for (let x = (low + high) / 2; high - low > tolerance && x > low && x < high;) {
    if (holds(x)) high = x;
    else low = x;
    x = (low + high) / 2;
  }
  return high;
}

/**
 * A place between `low` and `high` at which `value`, which has another sign at each, is within
 * `tolerance` of zero; or else the place of its jump. It is the Illinois form of false position.
 */
export function whereNearZero(
  value: (x: number) => number,
  [low, atLow]: readonly [number, number],
  [high, atHigh]: readonly [number, number],
  tolerance: number,
): number {
  if (Math.abs(atLow) <= tolerance) return low;
  for (
    let tries = 0, atLast = atHigh;
    Math.abs(atLast) > tolerance && tries < MOST_TRIES;
    tries++
  ) {
    const x = (low * atHigh - high * atLow) / (atHigh - atLow);
    atLast = value(x);
    if (atLast * atHigh < 0) [low, atLow] = [high, atHigh];
    else atLow /= 2;
    [high, atHigh] = [x, atLast];
  }
  return high;
}

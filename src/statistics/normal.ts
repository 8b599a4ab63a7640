// The standard normal distribution, accurate far out in its tail.
//
// The small statistics packages take erfc as 1 − erf, which has no digits left in the tail, and
// the accurate one brings over a hundred others with it.

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** P(Z > z) for a standard normal Z, with full relative accuracy however far out z is. */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  if (z < 2) {
    // Abramowitz and Stegun 26.2.11.
    let sum = 0;
    for (let term = z, n = 3; sum + term !== sum; term *= (z * z) / n, n += 2) sum += term;
    return 0.5 - normalDensity(z) * sum;
  }
  // Abramowitz and Stegun 26.2.14, evaluated from the inside. Further out it converges sooner.
  let fraction = z;
  for (let n = Math.ceil(600 / (z * z)) + 8; n > 0; n--) fraction = z + n / fraction;
  return normalDensity(z) / fraction;
}

/** The z with P(Z > z) = `tail`. */
export function normalScore(tail: number): number {
  if (tail > 0.5) return -normalScore(1 - tail);
  // The logarithm of the tail is concave, so Newton's method closes in from this upper bound.
  let z = Math.sqrt(-2 * Math.log(2 * tail));
  for (let change = 1; change > 1e-14 * (1 + z); z -= change) {
    const beyond = normalTail(z);
    change = (Math.log(tail / beyond) * beyond) / normalDensity(z);
  }
  return z + 0;
}

// Least-energy driving as one curve along a stage: below it a train takes power, above it it coasts.
//
// The run minimises traction energy plus a price for each second. Let θ be what one more joule of
// kinetic energy saves of that sum on the rest of the stage. Power pays where θ exceeds 1, and θ
// falls as the speed rises, so the curve is where θ = 1. θ is the adjoint variable of Pontryagin's
// principle, found here for all speeds at once, backwards from the end of the stage.
import { kineticOf, speedOf, type Kinetic, type StageGrid } from "./stage-grid.js";

/** θ is kept for this many steps of kinetic energy, from rest to the stage's top speed. */
const STEPS = 192;

/** θ grows without bound towards a stand. Capped, it can be interpolated there. */
const HIGHEST = 10;

/** What the forces on one kilogram are at each step of speed. */
export class ForceTable {
  readonly step: Kinetic;
  /** On level track: the acceleration when coasting and under full power. */
  readonly coasting = new Float64Array(STEPS + 2);
  readonly powered = new Float64Array(STEPS + 2);
  /** How much each falls with each per mille of slope. */
  readonly gravity: number;
  readonly poweredGravity = new Float64Array(STEPS + 2);
  /** How the running resistance and the traction grow with the kinetic energy. */
  readonly dragGrowth = new Float64Array(STEPS + 2);
  readonly pullGrowth = new Float64Array(STEPS + 2);
  /** 1/v³: the time that one more joule saves on each metre. */
  readonly timeSaved = new Float64Array(STEPS + 2);

  constructor({ dynamics, top }: StageGrid) {
    this.step = top.reduce((a, b) => Math.max(a, b)) / STEPS;
    this.gravity = dynamics.coasting(0, 0) - dynamics.coasting(1, 0);
    for (let i = 0; i < STEPS + 2; i++) {
      const speed = speedOf(Math.max(i, 0.25) * this.step);
      const faster = 1.001 * speed;
      const gain = kineticOf(faster) - kineticOf(speed);
      this.coasting[i] = dynamics.coasting(0, speed);
      this.powered[i] = dynamics.underTraction(0, speed);
      this.poweredGravity[i] = this.powered[i] - dynamics.underTraction(1, speed);
      this.dragGrowth[i] = (this.coasting[i] - dynamics.coasting(0, faster)) / gain;
      this.pullGrowth[i] =
        (dynamics.underTraction(0, faster) - this.powered[i]) / gain + this.dragGrowth[i];
      this.timeSaved[i] = speed ** -3;
    }
  }

  /** The speed that is best held, at which the price is v²·R′(v). Infinity if none is so high. */
  holdingSpeed(price: number): Kinetic {
    const excess = (i: number): number => price - this.dragGrowth[i] / this.timeSaved[i];
    for (let i = 1; i < STEPS + 2; i++)
      if (excess(i) < 0)
        return this.step * (i - 1 + Math.max(excess(i - 1), 0) / (excess(i - 1) - excess(i)));
    return Infinity;
  }
}

/** The curve at each border, for a `price` of time in W/kg. */
export function switchingCurve(grid: StageGrid, forces: ForceTable, price: number): Float32Array {
  const { places, top, slopes, last } = grid;
  const { step, coasting, powered, poweredGravity, dragGrowth, pullGrowth, timeSaved } = forces;
  const holding = forces.holdingSpeed(price);
  const curve = new Float32Array(last + 1);
  // Whatever speed is left at the end of the stage is worth nothing.
  let ahead = new Float64Array(STEPS + 3);
  let here = new Float64Array(STEPS + 3);
  const worthAhead = (kinetic: Kinetic): number => {
    const at = kinetic > 0 ? kinetic / step : 0;
    const below = at | 0;
    return ahead[below] + (ahead[below + 1] - ahead[below]) * (at - below);
  };
  for (let cell = last - 1; cell >= 0; cell--) {
    const run = places[cell + 1] - places[cell];
    const slope = slopes[cell];
    const gravity = forces.gravity * slope;
    const [limit, nextLimit, nextCurve] = [top[cell], top[cell + 1], curve[cell + 1]];
    const highest = Math.min(Math.ceil(limit / step), STEPS + 1);
    let found = limit;
    for (let i = 0; i <= highest; i++) {
      const kinetic = i === highest ? limit : i * step;
      const coasted = kinetic + (coasting[i] - gravity) * run;
      const kept = Math.max(1 - dragGrowth[i] * run, 0);
      // What a train must brake away, it saves nothing by having.
      let worth = coasted > nextLimit ? 0 : kept;
      if (coasted >= nextCurve && coasted <= nextLimit) worth *= worthAhead(coasted);
      else if (coasted < nextCurve) {
        const reached = kinetic + (powered[i] - poweredGravity[i] * slope) * run;
        if (reached < nextCurve)
          worth += (worthAhead(reached) - 1) * Math.max(kept + pullGrowth[i] * run, 0);
      }
      here[i] = worth = Math.min(worth + price * timeSaved[i] * run, HIGHEST);
      if (worth >= 1 || found < limit) continue;
      const below = (i - 1) * step;
      found = i === 0 ? 0 : below + ((kinetic - below) * (here[i - 1] - 1)) / (here[i - 1] - worth);
    }
    here[highest + 1] = here[highest];
    // The curve is found to within a step, which would make a held speed waver.
    curve[cell] = found < limit && Math.abs(found - holding) < step ? holding : found;
    [ahead, here] = [here, ahead];
  }
  return curve;
}

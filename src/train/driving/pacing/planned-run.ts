// A run from one place to the next timing point, as phases of driving, and the advice for each.
import { countUpTo } from "../../../kernel/steps.js";
import {
  clamp,
  SAME_PLACE,
  type Metres,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Seconds,
} from "../../../kernel/units.js";
import type { DrivingAdvice, Forecast, Phase } from "../strategy.js";

/** "fastest" is as fast as traction and the limits allow, and "steady" a constant acceleration. */
export type Regime = "fastest" | "coast" | "steady";

/** A train that is further than this from its plan needs a new one. */
const OFF_TIME: Seconds = 0.75;
const OFF_SPEED: MetresPerSecond = 0.5;
const OFF_PLACE: Metres = 0.05;

/** So near a timing point, only harsh driving could still change the time there. */
const SETTLED: Seconds = 10;

/** A speed that is nearly the one to be held is left as it is, and another is brought to it so gently. */
const NEAR_SPEED: MetresPerSecond = 1e-3;
const GENTLY: MetresPerSecondSquared = 0.02;

/** Cells become one phase while that changes its time and acceleration by no more than this. */
const PHASE_TIME: Seconds = 0.02;
const PHASE_RATE: MetresPerSecondSquared = 0.002;
const PHASE_SHARE = 0.15;

function rateBetween(
  from: MetresPerSecond,
  to: MetresPerSecond,
  run: Metres,
): MetresPerSecondSquared {
  return (to * to - from * from) / (2 * run);
}

/** Plans a run from a moment, a place and a speed. Its price of time is looked for about `usual`. */
export type PlanOn = (
  time: Seconds,
  position: Metres,
  speed: MetresPerSecond,
  usual: number,
) => PlannedRun | undefined;

/** Its times count from the booked departure of the train. */
export class PlannedRun implements Forecast {
  /** At the start of each phase, and at the end of the last. */
  private readonly places: Metres[];
  private readonly speeds: MetresPerSecond[];
  private readonly times: Seconds[];
  private readonly regimes: Regime[] = [];
  private following: PlannedRun | undefined | null = null;

  /** `planOn` plans from the end of this run to the next timing point of the same `stage`. */
  constructor(
    readonly stage: number,
    /** The number of its price of time, if it is one of least energy. */
    readonly price: number,
    time: Seconds,
    position: Metres,
    speed: MetresPerSecond,
    private readonly planOn: PlanOn,
  ) {
    this.places = [position];
    this.speeds = [speed];
    this.times = [time];
  }

  get to(): Metres {
    return this.places[this.regimes.length];
  }

  get next(): PlannedRun | undefined {
    const end = this.regimes.length;
    if (this.following === null)
      this.following = this.planOn(this.times[end], this.to, this.speeds[end], this.price);
    return this.following;
  }

  /** Adds one cell, which ends at `place` with `speed` and takes `duration`. */
  extend(regime: Regime, place: Metres, speed: MetresPerSecond, duration: Seconds): void {
    const { places, speeds, times, regimes } = this;
    let end = regimes.length;
    const time = times[end] + duration;
    if (end === 0 || regimes[end - 1] !== regime || !this.continues(place, speed, time))
      end = regimes.push(regime);
    places[end] = place;
    speeds[end] = speed;
    times[end] = time;
  }

  isKeptBy(time: Seconds, position: Metres, speed: MetresPerSecond): boolean {
    const { places, speeds, times, regimes } = this;
    const end = regimes.length;
    if (speed === 0)
      return (
        speeds[0] === 0 &&
        Math.abs(position - places[0]) < OFF_PLACE &&
        Math.abs(time - times[0]) < OFF_TIME / 2
      );
    const phase = this.phaseAt(position);
    if (speeds[end] < OFF_SPEED && regimes[phase] === "fastest" && this.endOfRegime(phase) === end)
      return true;
    const run = clamp(position - places[phase], 0, places[phase + 1] - places[phase]);
    const rate = this.rateOf(phase);
    const planned = Math.sqrt(Math.max(speeds[phase] ** 2 + 2 * rate * run, 0));
    const due = times[phase] + (run > 0 ? (2 * run) / (speeds[phase] + planned) : 0);
    return (
      Math.abs(speed - planned) < OFF_SPEED &&
      (Math.abs(time - due) < OFF_TIME || times[end] - due < SETTLED)
    );
  }

  adviceAt(position: Metres, speed: MetresPerSecond): DrivingAdvice {
    const { places, speeds, regimes } = this;
    const phase = this.phaseAt(position);
    const coast = regimes[phase] === "coast";
    if (regimes[phase] !== "steady" || speed === 0) {
      const end = speed === 0 ? phase + 1 : this.endOfRegime(phase);
      return { speed: Infinity, coast, rate: Infinity, until: places[end], plan: this };
    }
    const [aim, until] = [speeds[phase + 1], places[phase + 1]];
    const rate = Math.max(
      Math.abs(rateBetween(speed, aim, until - position)),
      Math.abs(aim - speeds[phase]) < NEAR_SPEED ? GENTLY : 0,
    );
    return {
      speed: Math.abs(aim - speed) < NEAR_SPEED ? speed : aim,
      coast,
      rate,
      until,
      plan: this,
    };
  }

  phaseFrom(position: Metres): Phase | undefined {
    if (position >= this.to - SAME_PLACE) return this.next?.phaseFrom(position);
    const phase = this.phaseAt(position);
    const { places, speeds, times } = this;
    return {
      time: times[phase],
      position: places[phase],
      speed: speeds[phase],
      acceleration: this.rateOf(phase),
      jerk: 0,
      duration: times[phase + 1] - times[phase],
      end: places[phase + 1],
    };
  }

  private phaseAt(position: Metres): number {
    return clamp(countUpTo(this.places, position + SAME_PLACE) - 1, 0, this.regimes.length - 1);
  }

  private rateOf(phase: number): MetresPerSecondSquared {
    const { places, speeds } = this;
    return rateBetween(speeds[phase], speeds[phase + 1], places[phase + 1] - places[phase]);
  }

  private endOfRegime(phase: number): number {
    const { regimes } = this;
    let end = phase + 1;
    while (end < regimes.length && regimes[end] === regimes[phase]) end++;
    return end;
  }

  private continues(place: Metres, speed: MetresPerSecond, time: Seconds): boolean {
    const { places, speeds, times } = this;
    const end = this.regimes.length;
    const rate = this.rateOf(end - 1);
    const change = rateBetween(speeds[end], speed, place - places[end]) - rate;
    const asOne = (2 * (place - places[end - 1])) / (speeds[end - 1] + speed);
    return (
      Math.abs(change) <= PHASE_RATE + PHASE_SHARE * Math.abs(rate) &&
      Math.abs(asOne - (time - times[end - 1])) <= PHASE_TIME
    );
  }
}

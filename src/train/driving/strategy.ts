// How fast a driver wants to run. The controller holds any such wish to what is permitted.
import type {
  Metres,
  MetresPerSecond,
  MetresPerSecondSquared,
  Seconds,
} from "../../kernel/units.js";
import type { Piece } from "../dynamics/piece.js";

/** A part of a forecast with one acceleration. Its time is on a clock of the forecast's own. */
export interface Phase extends Piece {
  readonly end: Metres;
}

/** How a strategy expects the train to run, if nothing hinders it. */
export interface Forecast {
  /** The phase that leads on from a place. Undefined beyond the forecast, which ends with its stage. */
  phaseFrom(position: Metres): Phase | undefined;
}

export interface DrivingAdvice {
  readonly speed: MetresPerSecond;
  /** A moving train takes no power. */
  readonly coast: boolean;
  /** The train gets up or down to `speed` no faster than this. */
  readonly rate: MetresPerSecondSquared;
  /** The strategy is asked again when the front gets here, and after each booked stop. */
  readonly until: Metres;
  /** A strategy that has a plan is asked at every decision, in case the train has got off it. */
  readonly plan: Forecast | undefined;
}

/** It may be asked ahead of the clock, and twice for one place, so its `last` advice is all its memory. */
export interface DrivingStrategy {
  /** `stage` is the number of stops made. For a train that stands, `time` is when it can leave. */
  advise(
    time: Seconds,
    position: Metres,
    speed: MetresPerSecond,
    stage: number,
    last: DrivingAdvice,
  ): DrivingAdvice;
  /** How much longer than one with no luck it expects the train to take over its last metres to a stop. */
  longerApproach?(stage: number): Seconds;
}

export const FLAT_OUT: DrivingAdvice = {
  speed: Infinity,
  coast: false,
  rate: Infinity,
  until: Infinity,
  plan: undefined,
};

export const FASTEST: DrivingStrategy = { advise: () => FLAT_OUT };

/** A speed that takes the place of the strategy's. At 0 the train has broken down. */
export class SpeedOrder implements DrivingAdvice {
  readonly coast = false;
  readonly rate = Infinity;
  readonly until = Infinity;
  readonly plan = undefined;

  /** `by` is what a loss of time is put down to. */
  constructor(
    readonly speed: MetresPerSecond,
    readonly by: string,
  ) {}
}

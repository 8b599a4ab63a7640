// How a driver drives, and how drivers differ.
import type { Chance } from "../../kernel/random.js";
import { clamp, type Metres, type MetresPerSecond, type Seconds } from "../../kernel/units.js";
import type { Distribution } from "../../statistics/distribution.js";
import type { ApproachCurve } from "../../transmission/log-events.js";

export interface DrivingStyle {
  /** An inattentive driver brakes for booked stops only. */
  readonly attentive: boolean;
  /** The driver stops where the permitted speed falls below this. */
  readonly creep: MetresPerSecond;
  /** A driver who stops at a marker by eye stops this far before it. */
  readonly stopShort: Metres;
  /** The limit that the driver keeps to when braking. */
  readonly follows: ApproachCurve;
  /** How late the driver starts to brake for the cab display, and takes power. */
  readonly reaction: Seconds;
  /** The share of the traction and of the line speed that the driver uses. */
  readonly performance: number;
  /** Under ATO, the running time that it keeps inside the EBI. Undefined for a driver. */
  readonly atoMargin: Seconds | undefined;
}

/** How drivers differ from each other, and from stop to stop. */
export interface DriverScatter {
  readonly reaction: Distribution;
  /** The standard deviation of a stop made by eye. */
  readonly aim: Metres;
  /** No stop is further than this from its aim. */
  readonly tolerance: Metres;
  /** In per cent. */
  readonly performance: Distribution;
}

/** A drawn performance is rounded to this many per cent, so that trains can share a shortest run. */
const PERFORMANCE_STEP = 0.5;
export const LEAST_PERFORMANCE_PCT = 10;

/** By how much a stop misses its aim, for a standard normal `score`. */
export function aimError({ aim, tolerance }: DriverScatter, score: number): Metres {
  return clamp(aim * score, -tolerance, tolerance);
}

function drawnPerformance(performance: Distribution, chance: Chance, train: string): number {
  if (performance.fixed) return performance.mean / 100;
  const steps = performance.at(chance(train, "performance").normal(0)) / PERFORMANCE_STEP;
  return clamp(Math.round(steps) * PERFORMANCE_STEP, LEAST_PERFORMANCE_PCT, 100) / 100;
}

/** A spread would give the style a hidden class of its own, which slows every decision of every driver. */
export function styleWith(style: DrivingStyle, changes: Partial<DrivingStyle>): DrivingStyle {
  const { attentive, creep, stopShort, follows, reaction, performance, atoMargin } = {
    ...style,
    ...changes,
  };
  return { attentive, creep, stopShort, follows, reaction, performance, atoMargin };
}

/** The style of one train's driver. */
export function drawnStyle(
  style: DrivingStyle,
  scatter: DriverScatter,
  chance: Chance,
  train: string,
): DrivingStyle {
  const { reaction, aim } = scatter;
  const performance = drawnPerformance(scatter.performance, chance, train);
  if (reaction.fixed && reaction.mean === 0 && aim === 0 && performance === 1) return style;
  return styleWith(style, {
    stopShort:
      style.stopShort - (aim === 0 ? 0 : aimError(scatter, chance(train, "driver aim").normal(0))),
    reaction: reaction.fixed
      ? reaction.mean
      : reaction.at(chance(train, "driver reaction").normal(0)),
    performance,
  });
}

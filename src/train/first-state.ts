// A train as it stands at its first place.
import type { Level } from "../infrastructure/levels.js";
import type { Metres, Seconds } from "../kernel/units.js";
import { NO_COMMANDS } from "./dynamics/brakes.js";
import type { Odometer } from "./dynamics/odometer.js";
import { unplacedAt } from "./onboard/mrsp.js";
import type { OnboardUnit } from "./onboard/onboard-unit.js";
import { NO_RESTRICTIONS } from "./onboard/restrictions.js";
import { NO_INCIDENTS } from "./onboard/state.js";
import type { Progress } from "./progress.js";
import type { Service } from "./service.js";
import { copyOf, type TrainState } from "./state.js";
import { FLAT_OUT } from "./driving/strategy.js";

/** The train is located as it enters a level. Without curves, the driver's eyes are the odometer. */
export function enterLevel(
  state: TrainState,
  level: Level,
  unit: OnboardUnit,
  odometer: Odometer,
): void {
  const front: Metres = state.position;
  state.odometerRate = level.curves ? odometer.rate : 1;
  unit.changeLevel(state, level, front, level.curves ? front - odometer.errorAtStart() : front);
}

export function firstState(
  { pattern, placed }: Service,
  odometer: Odometer,
  progress: Progress,
  time: Seconds,
): TrainState {
  const [level] = pattern.signals.levels.values;
  const state = copyOf({
    time,
    position: 0,
    speed: 0,
    acceleration: 0,
    jerk: 0,
    duration: 0,
    incidents: NO_INCIDENTS,
    aim: 0,
    quiet: false,
    nearEnd: false,
    slowForGroup: false,
    endsAtLimit: false,
    onCurve: undefined,
    phase: placed ? "inside" : "outside",
    moving: false,
    nextGroup: 0,
    odometerRate: 1,
    brakes: NO_COMMANDS,
    fit: undefined,
    odometry: pattern.rules.odometry,
    lrbg: 0,
    estimated: 0,
    confidence: 0,
    level,
    mode: "SB",
    authority: undefined,
    stop: undefined,
    overlapGivenUp: undefined,
    caution: undefined,
    restrictions: NO_RESTRICTIONS,
    targets: pattern.targets,
    mrsp: unplacedAt(0),
    ceiling: 0,
    firstTarget: 0,
    endTarget: 0,
    latches: 0,
    expectedGroup: 0,
    missedInARow: 0,
    linkingBrake: false,
    radioBrake: false,
    action: "hold",
    attention: "watching",
    advice: FLAT_OUT,
    reactsAt: undefined,
    recoversAt: undefined,
    clearSignal: undefined,
    progress,
    received: undefined,
    authorityLost: false,
    waiting: false,
    hinderedBy: undefined,
    wayside: undefined,
  });
  enterLevel(state, level, pattern.unit, odometer);
  return state;
}

// The real brakes, as the on-board unit commands them. Each does nothing for its equivalent
// build-up time, and then acts in full.
import { stepAt, valueAt } from "../../kernel/steps.js";
import {
  SAME_SPEED,
  type MetresPerSecond,
  type MetresPerSecondSquared,
  type Seconds,
} from "../../kernel/units.js";
import type { TrainData } from "../../timetable/stock.js";
import type { BrakeCondition } from "./brake-condition.js";

/** A brake that was just released needs this long to act again, or one without build-up would chatter. */
const LEAST_REAPPLICATION: Seconds = 0.2;
const RECENT: Seconds = 1;

export interface BrakeCommands {
  readonly tractionOff: boolean;
  readonly service: boolean;
  readonly emergency: boolean;
  /** Whether any of the three is given. */
  readonly any: boolean;
  /** When each takes effect; never, while it is not commanded. */
  readonly tractionOffFrom: Seconds;
  readonly serviceFrom: Seconds;
  readonly emergencyFrom: Seconds;
  /** When a brake command last ended or changed. */
  readonly lastBraked: Seconds;
}

export const NO_COMMANDS: BrakeCommands = {
  tractionOff: false,
  service: false,
  emergency: false,
  any: false,
  tractionOffFrom: Infinity,
  serviceFrom: Infinity,
  emergencyFrom: Infinity,
  lastBraked: -Infinity,
};

export function brakeActs({ serviceFrom, emergencyFrom }: BrakeCommands, now: Seconds): boolean {
  return now >= serviceFrom || now >= emergencyFrom;
}

/** The next moment at which a command takes effect. */
export function nextEffect(commands: BrakeCommands, now: Seconds): Seconds {
  const { tractionOffFrom, serviceFrom, emergencyFrom } = commands;
  const toCome = (from: Seconds): Seconds => (from > now ? from : Infinity);
  return Math.min(toCome(tractionOffFrom), toCome(serviceFrom), toCome(emergencyFrom));
}

export class Brakes {
  constructor(
    private readonly train: TrainData,
    private readonly condition: BrakeCondition,
  ) {}

  command(
    before: BrakeCommands,
    now: Seconds,
    tractionOff: boolean,
    service: boolean,
    emergency: boolean,
  ): BrakeCommands {
    const { brakes, tractionCutOff } = this.train;
    const { buildUp } = this.condition;
    const least = now < before.lastBraked + RECENT ? LEAST_REAPPLICATION : 0;
    const from = (commanded: boolean, current: Seconds, delay: Seconds): Seconds =>
      commanded ? Math.min(current, now + Math.max(delay, least)) : Infinity;
    const any = tractionOff || service || emergency;
    return {
      tractionOff,
      service,
      emergency,
      any,
      tractionOffFrom: from(any, before.tractionOffFrom, tractionCutOff),
      serviceFrom: from(service, before.serviceFrom, brakes.toStop.service * buildUp),
      emergencyFrom: from(emergency, before.emergencyFrom, brakes.toStop.emergency * buildUp),
      lastBraked: before.service || before.emergency ? now : before.lastBraked,
    };
  }

  /** Of the brake that is acting. The emergency brake takes the place of the service brake. */
  deceleration(
    { emergencyFrom }: BrakeCommands,
    now: Seconds,
    speed: MetresPerSecond,
  ): MetresPerSecondSquared {
    const { performance, working, grip } = this.condition;
    const { emergency, service } = this.train.brakes;
    if (now >= emergencyFrom)
      return performance * working * grip * valueAt(emergency, speed - SAME_SPEED);
    const nominal = valueAt(service, speed - SAME_SPEED);
    return Math.min(working * nominal, this.available(speed, nominal));
  }

  /** What failed units and a wet rail leave of a deceleration that sound brakes would give. */
  available(speed: MetresPerSecond, wanted: MetresPerSecondSquared): MetresPerSecondSquared {
    const share = this.condition.working * this.condition.grip;
    if (share === 1) return wanted;
    const most = Math.max(valueAt(this.train.brakes.emergency, speed - SAME_SPEED), wanted);
    return Math.min(wanted, share * most);
  }

  /** The speed down to which the deceleration of the acting brake holds. */
  bandBottom(
    { emergencyFrom }: BrakeCommands,
    now: Seconds,
    speed: MetresPerSecond,
  ): MetresPerSecond {
    const { emergency, service } = this.train.brakes;
    const curve = now >= emergencyFrom ? emergency : service;
    return Math.max(curve.starts[stepAt(curve, speed - SAME_SPEED)], 0);
  }
}

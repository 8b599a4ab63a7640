// The state of one train's brakes and of the rail under it, as drawn for a run.
import { normalTail } from "../../statistics/normal.js";
import type { Chance } from "../../kernel/random.js";
import { workingShare } from "../../timetable/brake-reliability.js";
import type { TrainData } from "../../timetable/stock.js";

export interface Adhesion {
  /** The probability that a train runs on wet rail. */
  readonly wetChance: number;
  /** The mean share of its deceleration that it keeps there; undefined for its own Kwet_rst. */
  readonly wetFactor: number | undefined;
  /** The standard deviation of that share, as a share of its mean. */
  readonly wetScatter: number;
}

/** How one train's brakes really are, each as a multiple of the nominal value. */
export interface BrakeCondition {
  /** Of the emergency deceleration alone. */
  readonly performance: number;
  /** Of every brake's force: the units that work. */
  readonly working: number;
  /** Of the emergency deceleration, as far as the rail can transmit it. */
  readonly grip: number;
  readonly wet: boolean;
  readonly buildUp: number;
}

/** A draw can leave no brake at all; such a train is taken to have this share left, so it stops. */
const LEAST_SHARE = 0.05;

/** Every cause is one normal score, also where it is a count, so that a study can tilt them all. */
export function drawnCondition(
  train: TrainData,
  adhesion: Adhesion,
  chance: Chance,
  name: string,
): BrakeCondition {
  const { reliability } = train.brakes;
  const score = (purpose: string): number => chance(name, purpose).normal(0);
  const about = (scatter: number, purpose: string, least = LEAST_SHARE): number =>
    scatter === 0 ? 1 : Math.max(1 + scatter * score(purpose), least);
  const wet = adhesion.wetChance > 0 && normalTail(score("wet rail")) <= adhesion.wetChance;
  return {
    performance: about(reliability.scatter, "brake performance"),
    working:
      reliability.unitFailure === 0
        ? 1
        : Math.max(workingShare(reliability, normalTail(score("brake failure"))), LEAST_SHARE),
    grip: wet
      ? Math.min(wetShare(train, adhesion) * about(adhesion.wetScatter, "wet adhesion"), 1)
      : 1,
    wet,
    buildUp: about(reliability.buildUpScatter, "brake build-up", 0),
  };
}

function wetShare({ correction }: TrainData, { wetFactor }: Adhesion): number {
  return wetFactor ?? (correction.type === "gamma" ? Math.min(...correction.kwet.values) : 1);
}

// The errors of one train's odometer and balise reader.
import { truncatedNormal, type Chance, type Draws } from "../../kernel/random.js";
import { clamp, type Metres } from "../../kernel/units.js";
import type { BaliseGroup } from "../../infrastructure/network.js";
import type { Placed } from "../../infrastructure/path.js";
import type { Distribution } from "../../statistics/distribution.js";
import type { Odometry } from "../onboard/position.js";

/** How the sensors really err, where `Odometry` is the bound that the unit assumes. */
export interface OdometryError {
  readonly kind: "gaussian" | "none" | "worst" | "worst_over";
  /** How many standard deviations each part of the bound is. */
  readonly sigmas: number;
  /** The chance of missing a sound balise group. */
  readonly missChance: number;
  /** How far the measured speed can err, as a share of what SUBSET-041 5.3.1.2 allows. */
  readonly speedShare: number;
  /** In per cent of the distance run on wet rail. Undefined where wheels always roll. */
  readonly wheels: { readonly slip: Distribution; readonly slide: Distribution } | undefined;
  /** Slip and slide may take the error beyond its bound. */
  readonly beyondBound: boolean;
}

/** Metres measured for each metre run on wet rail, under traction and under braking. */
export interface WetRates {
  readonly traction: number;
  readonly braking: number;
}

/** The key of the draws that belong to no balise group. */
const AT_START = 0;

/** The name under which draws are made that all trains share. */
const TRACKSIDE = "";

/** A wheel that stood still would measure nothing, and the unit would never act. */
const MOST_SLIDE = 0.9;

/** Whether the error differs from one train to the next. */
export function errsAtRandom({ kind, wheels }: OdometryError): boolean {
  return kind === "gaussian" || wheels !== undefined;
}

/** A surveyed installation error, as true − estimated for a train that passes the group. */
export function surveyedError({ thing, backward }: Placed<BaliseGroup>): Metres | undefined {
  return thing.offset !== undefined && backward ? -thing.offset : thing.offset;
}

/** From −1 to 1. It is positive where the sensor reads too little. */
export function shareOfBound(
  { kind, sigmas }: OdometryError,
  draws: Draws | undefined,
  object = AT_START,
): number {
  if (draws) return truncatedNormal(draws, object, sigmas) / sigmas;
  return kind === "worst" ? 1 : kind === "worst_over" ? -1 : 0;
}

/** One train's sensors: true − estimated = installation + passage + scale × measured distance. */
export class Odometer {
  /** Metres measured for each metre run on rolling wheels. */
  readonly rate: number;
  /** Undefined for a train whose wheels always roll. */
  readonly wetRates: WetRates | undefined = undefined;
  /** Whether the true front can leave the confidence interval. */
  readonly exceedsBound: boolean = false;
  /** Whether a sound group can be missed. */
  readonly fallible: boolean;
  private readonly installations: Draws | undefined;
  private readonly passages: Draws | undefined;
  private readonly misses: Draws | undefined;

  constructor(
    private readonly bound: Odometry,
    private readonly error: OdometryError,
    chance: Chance,
    train: string,
    wet: boolean,
  ) {
    const drawn = error.kind === "gaussian";
    this.installations = drawn ? chance(TRACKSIDE, "balise installation") : undefined;
    this.passages = drawn ? chance(train, "balise offset") : undefined;
    this.misses = error.missChance > 0 ? chance(train, "missed balise") : undefined;
    const scales = drawn ? chance(train, "odometer scale") : undefined;
    this.fallible = this.misses !== undefined;
    this.rate = 1 / (1 + bound.errorRate * shareOfBound(error, scales));
    if (!wet || !error.wheels) return;
    const share = (of: Distribution, purpose: string): number =>
      (of.fixed ? of.mean : of.at(chance(train, purpose).normal(AT_START))) / 100;
    const within = (rate: number): number =>
      error.beyondBound ? rate : clamp(rate, 1 / (1 + bound.errorRate), 1 / (1 - bound.errorRate));
    const { slip, slide } = error.wheels;
    this.exceedsBound = error.beyondBound;
    this.wetRates = {
      traction: within(this.rate * (1 + share(slip, "wheel slip"))),
      braking: within(this.rate * (1 - Math.min(share(slide, "wheel slide"), MOST_SLIDE))),
    };
  }

  reads(group: BaliseGroup): boolean {
    return (
      !group.faulty && !(this.misses && this.misses.uniform(group.key) < this.error.missChance)
    );
  }

  /** A train starts as if it had just read a group, of which nothing is known. */
  errorAtStart(): Metres {
    const { baliseAccuracy, fixedError } = this.bound;
    return (baliseAccuracy + fixedError) * shareOfBound(this.error, this.passages);
  }

  errorAt(group: Placed<BaliseGroup>): Metres {
    return this.installationError(group) + this.passageError(group.thing);
  }

  /** The group lies where it lies for every train, so trains of the two directions err oppositely. */
  installationError(group: Placed<BaliseGroup>): Metres {
    const { accuracy = this.bound.baliseAccuracy, key } = group.thing;
    const { installations } = this;
    const surveyed = surveyedError(group);
    if (surveyed !== undefined || accuracy === 0) return surveyed ?? 0;
    const error = accuracy * shareOfBound(this.error, installations, key);
    return installations && group.backward ? -error : error;
  }

  passageError({ key }: BaliseGroup): Metres {
    return this.bound.fixedError * shareOfBound(this.error, this.passages, key);
  }
}

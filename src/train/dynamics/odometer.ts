// The errors of one train's odometer and balise reader.
import { truncatedNormal, type Chance, type Draws } from "../../kernel/random.js";
import type { Metres } from "../../kernel/units.js";
import type { BaliseGroup } from "../../infrastructure/network.js";

export interface OdometryError {
  readonly kind: "gaussian" | "none" | "worst";
  /** The two parts of the bound: at a balise group, and per metre measured since. */
  readonly offsetBound: Metres;
  readonly scaleBound: number;
  /** How many standard deviations each part of the bound is. */
  readonly sigmas: number;
  /** The chance of missing a sound balise group. */
  readonly missChance: number;
}

/** The key of the draws that belong to no balise group. */
const AT_START = 0;

/** One train's sensors: true − estimated = offset + scale × measured distance. */
export class Odometer {
  /** Metres measured for each metre run. */
  readonly rate: number;
  /** Whether a sound group can be missed. */
  readonly fallible: boolean;
  private readonly offsets: Draws | undefined;
  private readonly misses: Draws | undefined;

  constructor(
    private readonly error: OdometryError,
    chance: Chance,
    train: string,
  ) {
    const drawn = error.kind === "gaussian";
    this.offsets = drawn ? chance(train, "balise offset") : undefined;
    this.misses = error.missChance > 0 ? chance(train, "missed balise") : undefined;
    const scales = drawn ? chance(train, "odometer scale") : undefined;
    this.fallible = this.misses !== undefined;
    this.rate = 1 / (1 + error.scaleBound * this.shareOfBound(scales, AT_START));
  }

  reads(group: BaliseGroup): boolean {
    return (
      !group.faulty && !(this.misses && this.misses.uniform(group.key) < this.error.missChance)
    );
  }

  /** Where the train believes it is on reading the group with this `key`, or at its start. */
  fix(position: Metres, key = AT_START): Metres {
    return position - this.error.offsetBound * this.shareOfBound(this.offsets, key);
  }

  private shareOfBound(draws: Draws | undefined, object: number): number {
    const { kind, sigmas } = this.error;
    if (draws) return truncatedNormal(draws, object, sigmas) / sigmas;
    return kind === "worst" ? 1 : 0;
  }
}

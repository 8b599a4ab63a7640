// The end of an authority, as a driver is shown it or sees it.
import type { EndPlaces } from "../../infrastructure/path-routes.js";
import { lowestValue, type Steps } from "../../kernel/steps.js";
import {
  JUST_BEYOND,
  type Metres,
  type MetresPerSecond,
  type Seconds,
} from "../../kernel/units.js";
import { SupervisedTarget } from "./limits.js";
import type { CurveInputs } from "./target-curves.js";
import { confidenceHalfWidth, type PositionEstimate } from "./position.js";
import { PlainTarget, type Target } from "./target.js";
import { AutomaticTarget, supervisedTarget } from "./automatic-target.js";

export type StopTargets = SupervisedStop | SightedStop;

interface SpeedTargets {
  readonly profile: Steps;
  readonly speedTargets: readonly Target[];
}

/** The smallest step in which a release speed is given (SUBSET-026 7.5.1.169). */
export const LEAST_RELEASE_SPEED: MetresPerSecond = 5 / 3.6;

/** T41: from reading a balise group until the trip that it orders (SUBSET-041 5.2.1.13). */
const BALISE_TRIP_DELAY: Seconds = 1;

/** A release speed, and where its monitoring starts for each of the two fronts (3.13.9.4.6). */
export interface Release {
  readonly speed: MetresPerSecond;
  readonly fromEstimated: Metres;
  readonly fromMaxSafe: Metres;
}

const NO_RELEASE: Release = { speed: 0, fromEstimated: Infinity, fromMaxSafe: Infinity };

/** One that nothing supervises. */
export class SightedStop {
  readonly byEye = true;
  readonly hasReleaseSpeed = false;
  readonly eoa: Target;
  readonly svl: Target;
  /** The driver stops short of a marker, but runs right up to a buffer stop. */
  readonly atMarker: boolean;

  /** `warning` is where the driver learns of it: at a distant signal, or only at the end itself. */
  constructor(
    end: EndPlaces,
    readonly warning: Metres,
  ) {
    this.eoa = new PlainTarget(end.eoa, 0);
    this.svl = new PlainTarget(end.svl, 0);
    this.atMarker = end.marker !== undefined;
  }

  release(): Release {
    return NO_RELEASE;
  }
}

export class SupervisedStop {
  readonly byEye = false;
  readonly hasReleaseSpeed: boolean;
  readonly eoa: SupervisedTarget;
  readonly svl: SupervisedTarget;
  readonly atMarker: boolean;
  /** By LRBG, while the confidence interval is no wider than predicted. */
  private releases: Map<Metres, Release> | undefined = undefined;

  /** Under Level 1, a train is tripped by the group at the marker, and `antenna` is its offset. */
  constructor(
    private readonly end: EndPlaces,
    private readonly path: SpeedTargets,
    inputs: CurveInputs,
    private readonly level1?: { readonly antenna: Metres },
  ) {
    this.hasReleaseSpeed = end.releaseSpeed !== 0;
    this.eoa = supervisedTarget("eoa", end.eoa, 0, inputs);
    this.svl = supervisedTarget("svl", end.svl, 0, inputs);
    this.atMarker = end.marker !== undefined;
  }

  /** Under ATO: `ends` are this one and those beyond it whose release speed could bind as early. */
  allowForRelease(ends: readonly EndPlaces[], inputs: CurveInputs): void {
    for (const { releaseSpeed, eoa, svl } of ends) {
      if (releaseSpeed === 0) continue;
      const highest =
        releaseSpeed === "computed"
          ? new SupervisedTarget("svl", svl, 0, inputs).releaseSpeedFrom(eoa, 0)
          : releaseSpeed;
      if (eoa - this.end.eoa > highest * this.svl.delays.service) continue;
      for (const target of [this.eoa, this.svl])
        if (target instanceof AutomaticTarget)
          target.highestRelease = Math.max(target.highestRelease, highest, LEAST_RELEASE_SPEED);
    }
  }

  /**
   * After measuring `measured` more. The trip location allows for the confidence interval that is
   * predicted from the LRBG, or for the present one if that is wider (3.13.9.4.8.2).
   */
  release({ lrbg, odometry, confidence }: PositionEstimate, measured: Metres): Release {
    if (!this.hasReleaseSpeed) return NO_RELEASE;
    const run = Math.max(this.end.eoa - lrbg, 0);
    const predicted = Math.max(
      2 * odometry.baliseAccuracy + 10 + 0.1 * run,
      2 * confidenceHalfWidth(odometry, run),
    );
    const present = 2 * (confidence + odometry.errorRate * measured);
    if (present > predicted + JUST_BEYOND && this.end.releaseSpeed === "computed")
      return this.solveRelease(present);
    this.releases ??= new Map();
    let release = this.releases.get(lrbg);
    if (!release) this.releases.set(lrbg, (release = this.solveRelease(predicted)));
    return release;
  }

  /** 3.13.9.4.6 to .9, for a confidence interval of this whole width. */
  private solveRelease(interval: Metres): Release {
    const { end, path, level1 } = this;
    const trip = end.eoa + (level1?.antenna ?? 0) + interval;
    const targets = [this.svl];
    let speed = end.releaseSpeed;
    if (speed === "computed") {
      for (const target of path.speedTargets) {
        const between = target.position > trip && target.position < end.svl;
        if (between && target instanceof SupervisedTarget) targets.push(target);
      }
      const delay = level1 ? BALISE_TRIP_DELAY : 0;
      speed = Math.min(...targets.map((target) => target.releaseSpeedFrom(trip, delay)));
    }
    const presumed = this.monitoredAt(speed, targets);
    const start = Math.min(presumed.fromEstimated, presumed.fromMaxSafe);
    const lowest = Math.min(speed, lowestValue(path.profile, start, trip));
    // Without a release speed, a Level 1 train could never reach the group with its next authority.
    const release = level1 ? Math.max(lowest, LEAST_RELEASE_SPEED) : lowest;
    if (release === 0) return NO_RELEASE;
    return release === speed ? presumed : this.monitoredAt(release, targets);
  }

  private monitoredAt(speed: MetresPerSecond, targets: readonly SupervisedTarget[]): Release {
    // A speed target has no SBI for a train that is no faster than the target.
    const slower = targets.filter((target) => target.speed < speed);
    return {
      speed,
      fromEstimated: this.eoa.interventionAt(speed, 0),
      fromMaxSafe: Math.min(...slower.map((target) => target.interventionAt(speed, 0))),
    };
  }
}

// The targets of one speed profile, and of the ends of authority along it.
import type { AuthorityEnd, EndPlaces } from "../../infrastructure/path-routes.js";
import type { Steps } from "../../kernel/steps.js";
import type { Metres } from "../../kernel/units.js";
import { supervisedTarget } from "./automatic-target.js";
import type { CurveInputs } from "./target-curves.js";
import type { StopTargets } from "./stop-targets.js";
import { PlainTarget, type Target } from "./target.js";

/** How the targets of one kind of train are made. */
export interface TargetRules {
  /** Undefined where a speed limit is not supervised. */
  curvesAt(position: Metres): CurveInputs | undefined;
  stopAt(end: EndPlaces, targets: PathTargets): StopTargets;
  /** Where a train can first be affected by a target, at any speed. */
  reach(target: Target): Metres;
}

/** Equal trains on one path share them, and so their curves. */
export class PathTargets {
  /** Each decrease of the speed profile (3.13.8.2). */
  readonly speedTargets: readonly Target[];
  /** Before this place, neither that speed target nor a later one can matter. */
  readonly horizons: readonly Metres[];
  /** By block: with its overlap, and without. */
  private readonly withOverlap: (StopTargets | undefined)[] = [];
  private readonly withoutOverlap: (StopTargets | undefined)[] = [];

  constructor(
    readonly profile: Steps,
    private readonly rules: TargetRules,
    /** These are the limits of a train whose service brake feedback is locked (A.3.10). */
    readonly locked = false,
  ) {
    const { starts, values } = profile;
    this.speedTargets = starts.flatMap((position, i): Target[] => {
      if (i === 0 || values[i] > values[i - 1]) return [];
      const curves = rules.curvesAt(position);
      return [
        curves
          ? supervisedTarget("speed", position, values[i], curves)
          : new PlainTarget(position, values[i]),
      ];
    });
    const horizons = [...this.speedTargets.map((target) => rules.reach(target)), Infinity];
    for (let i = horizons.length - 2; i >= 0; i--)
      horizons[i] = Math.min(horizons[i], horizons[i + 1]);
    this.horizons = horizons;
  }

  /** Undefined where the authority runs out at an open end. */
  atEndOf(end: AuthorityEnd, withOverlap = true): StopTargets | undefined {
    if (end.eoa === Infinity) return undefined;
    if (end.kind === "moving") return this.at(end);
    const shortened = !withOverlap && end.svl > end.dangerPoint;
    const known = shortened ? this.withoutOverlap : this.withOverlap;
    while (known.length <= end.index) known.push(undefined);
    return (known[end.index] ??= this.at(shortened ? { ...end, svl: end.dangerPoint } : end));
  }

  /** Built anew at each call. */
  at(end: EndPlaces): StopTargets {
    return this.rules.stopAt(end, this);
  }
}

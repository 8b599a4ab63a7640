// Something that fails at a place and a time, as the scenario or a command gives it.
import type { ByTrack } from "../infrastructure/levels.js";
import type { Network, Section } from "../infrastructure/sections.js";
import type { Chance } from "../kernel/random.js";
import type { MetresPerSecond, Seconds } from "../kernel/units.js";
import type { Distribution } from "../statistics/distribution.js";
import type { DetectionFailure } from "../trackside/detection/detection.js";
import type { SwitchFailure, TrackClosure } from "../trackside/interlocking/bars.js";

export interface SpeedRestriction {
  readonly name: string;
  readonly extents: ByTrack<unknown>;
  readonly speed: MetresPerSecond;
}

/** A train that has stood in it for `wait` is given its authority by word of mouth. */
export interface RadioHole {
  readonly name: string;
  readonly extents: ByTrack<unknown>;
  readonly wait: Seconds;
}

export interface Breakdown {
  readonly name: string;
  readonly train: string;
}

export type Effect =
  | ({ readonly kind: "speed_restriction" } & SpeedRestriction)
  | ({ readonly kind: "closure" } & TrackClosure)
  | ({ readonly kind: "detection_failure" } & DetectionFailure)
  | ({ readonly kind: "switch_failure" } & SwitchFailure)
  | ({ readonly kind: "radio_hole" } & RadioHole)
  | ({ readonly kind: "breakdown" } & Breakdown);

export interface Disruption {
  readonly effect: Effect;
  /** Undefined for one that is there from the start. */
  readonly from: Distribution | undefined;
  /** It ends at `to` or after its `duration`. With neither, it stays. */
  readonly to: Seconds | undefined;
  readonly duration: Distribution | undefined;
}

/** A disruption as it turns out on the day. Either moment may be infinite. */
export interface Occurrence {
  readonly effect: Effect;
  readonly from: Seconds;
  readonly to: Seconds;
  /** The mean of a drawn duration, which is all that traffic control knows of it. */
  readonly usual: Seconds | undefined;
}

/** A duration with no start of its own counts from `start`. */
export function occurrenceOf(disruption: Disruption, chance: Chance, start: Seconds): Occurrence {
  const { effect, duration, to = Infinity } = disruption;
  const draws = chance(effect.name, "disruption");
  const from = disruption.from?.at(draws.normal(0)) ?? -Infinity;
  const length = duration?.at(draws.normal(1));
  return {
    effect,
    from,
    to: length === undefined ? to : length === 0 ? from : (disruption.from ? from : start) + length,
    usual: duration && !duration.fixed ? duration.mean : undefined,
  };
}

/** When traffic control expects it to end. One that is overdue is given half its usual time again. */
export function expectedEnd({ from, to, usual }: Occurrence, now: Seconds): Seconds {
  return usual === undefined ? to : Math.max(from + usual, now + usual / 2);
}

/** The sections in which it bars routes or authorities. */
export function sectionsOf(effect: Effect, network: Network): Section[] {
  if (effect.kind === "detection_failure") return [effect.section];
  if (effect.kind === "switch_failure") return [network.junctionSections[effect.junction.index]];
  if (effect.kind !== "closure") return [];
  return [...effect.extents].flatMap(([track, extents]) =>
    network.pieces[track.index]
      .filter((piece) => extents.some(({ from, to }) => from < piece.to && piece.from < to))
      .map(({ section }) => section),
  );
}

// Where the gap comes from: the margins that make its mean, and the draws that make its scatter.
import { seededChance, type Chance } from "../../kernel/random.js";
import { deviationOf, momentsOf } from "../../statistics/tally.js";
import { rounded, type Metres, type Seconds } from "../../kernel/units.js";
import { confidenceHalfWidth } from "../../train/onboard/position.js";
import type { Change } from "../../scenario/edit/document.js";
import { nominal } from "../solo-runs.js";
import { approachTo, chosenOf, runApproach, systemByEye, type Approach } from "./approach.js";
import { drawsOf, scoredChance } from "./luck.js";
import { varied, withNationalValues } from "./variants.js";
import { changeSeparation } from "../../scenario/edit/separation.js";

export interface GapPart {
  cause: string;
  gap_m: number;
}

/** The gap when only this cause is drawn, and every other one is at its median. */
export interface GapScatter {
  cause: string;
  sd_m: number;
  min_m: number;
  max_m: number;
  runs: number;
}

export interface Causes {
  /** Of a run with no error and no scatter. The parts add up to it. */
  readonly nominalGap: Metres;
  readonly parts: GapPart[];
  readonly scatter: GapScatter[];
  /** Both before the marker. */
  readonly lastBalise: Metres | undefined;
  readonly permittedZero: Metres | undefined;
}

const MOST_RUNS_PER_CAUSE = 500;

/** These are drawn only where the rail is wet. */
const ON_WET_RAIL = ["wet adhesion", "wheel slip", "wheel slide"];

export const MEDIAN_LUCK: Chance = scoredChance(() => 0, seededChance(0));

const withoutBrakeFactors: Change = (draft) => {
  for (const { brakes } of Object.values(draft.stock ?? {}))
    if (brakes?.type === "gamma") brakes.kdry = brakes.kwet = 1;
  withNationalValues({ kv_freight: 1, kv_passenger_a: 1, kv_passenger_b: 1, kr: 1, kt: 1 })(draft);
};

const withExactBalises: Change = (draft) => {
  withNationalValues({ q_nvlocacc_m: 0 })(draft);
  for (const track of Object.values(draft.network?.tracks ?? {}))
    for (const group of Object.values(track.balises ?? {})) {
      delete group.accuracy_m;
      delete group.offset_m;
    }
};

/** Each is taken away in turn and stays away, so a part depends a little on this order. */
const MARGINS: Record<string, Change> = {
  "odometry bound, proportional": (draft) => {
    (draft.odometry ??= {}).proportional_pct = 0;
  },
  "odometry bound, fixed": (draft) => {
    (draft.odometry ??= {}).fixed_m = 0;
  },
  "balise accuracy": withExactBalises,
  "speed accuracy": withNationalValues({ q_nvinhsmicperm: true }),
  "brake correction factors": withoutBrakeFactors,
};

function withoutLuck(approach: Approach): Approach {
  return approachTo(nominal(varied(approach).scenario), chosenOf(approach));
}

function partsOf(exact: Approach, whole: Metres): GapPart[] {
  let approach = exact;
  let left = whole;
  const parts = Object.entries(MARGINS).map(([cause, without]) => {
    const before = left;
    approach = varied(approach, without);
    left = runApproach(approach, MEDIAN_LUCK).gap;
    return { cause, gap_m: rounded(before - left) };
  });
  return [...parts, { cause: "curves, driver and layout", gap_m: rounded(left) }];
}

function scatterOf(approach: Approach, runs: number): GapScatter[] {
  const causeOf = (purpose: string): string =>
    ON_WET_RAIL.includes(purpose) ? "wet rail" : purpose;
  const causes = new Set(drawsOf(approach).map(({ purpose }) => causeOf(purpose)));
  return [...causes].map((cause) => {
    const gaps = Array.from({ length: runs }, (_, index) => {
      const drawn = seededChance(approach.scenario.setup.seed, index);
      const chance: Chance = (train, purpose) =>
        (causeOf(purpose) === cause ? drawn : MEDIAN_LUCK)(train, purpose);
      return runApproach(approach, chance).gap;
    });
    const moments = momentsOf(gaps);
    const [sd_m, min_m, max_m] = [deviationOf(moments), moments.min, moments.max].map((value) =>
      rounded(value),
    );
    return { cause, sd_m, min_m, max_m, runs };
  });
}

/** The estimated gap at which the permitted speed would reach zero, counting from `group`. */
function permittedZero({ service, block, position }: Approach, group: Metres): Metres | undefined {
  const { targets, rules, unit } = service.pattern;
  const { linking } = unit.data;
  const index = linking.positions.lastIndexOf(group);
  const odometry = index < 0 ? rules.odometry : linking.odometryAt(index);
  const stop = targets.atEndOf(block);
  if (!stop || stop.byEye) return undefined;
  const maxSafeRun = stop.svl.permittedAt(0, 0) - group - confidenceHalfWidth(odometry, 0);
  const front = group + maxSafeRun / (1 + odometry.errorRate);
  return position - Math.min(front, stop.eoa.permittedAt(0, 0));
}

export function causesOfGap(approach: Approach, runs: number): Causes {
  const exact = withoutLuck(approach);
  const { gap, lrbg } = runApproach(exact, MEDIAN_LUCK);
  return {
    nominalGap: gap,
    parts: partsOf(exact, gap),
    scatter: scatterOf(approach, Math.min(runs, MOST_RUNS_PER_CAUSE)),
    lastBalise: systemByEye(approach) ? undefined : Math.max(approach.position - lrbg, 0),
    permittedZero: permittedZero(exact, lrbg),
  };
}

/** Until the train stands at the marker or its booked stop, if nothing is supervised and the driver brakes exactly. */
export function technicalTime(approach: Approach): Seconds {
  const exact = withoutLuck(approach);
  const free = varied(exact, (draft) => {
    changeSeparation(draft, () => "fixed");
    (draft.signalling ??= {}).system = "none";
  });
  return runApproach(free, MEDIAN_LUCK).time;
}

// The study `compare`: one line and timetable under several signalling systems.
import { pairHeadway } from "../../analysis/pair-headway.js";
import type { Slot } from "../../analysis/lone-run.js";
import { describe, InputError } from "../../kernel/faults.js";
import { rounded, type Metres } from "../../kernel/units.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import type { Scenario } from "../../scenario/scenario.js";
import { figuresOf, type HeadwayFigures } from "../capacity/figures.js";
import { compressGroups, trafficNotes, trafficOf, type Traffic } from "../capacity/traffic.js";
import { usesReports } from "../../infrastructure/separation.js";
import { assumptionsOf } from "../assumptions.js";
import { pathPair, type PathPair } from "../headway/headway.js";
import { DEFAULT_CURVE } from "../headway/options.js";
import { reasonOf } from "../refusals.js";
import { RunFailure } from "../solo-runs.js";
import { USUAL_BLOCK, type CompareSettings } from "./options.js";
import { build, variantsOf, type Variant } from "./variants.js";

export interface Measured extends HeadwayFigures {
  variant: string;
  reason: null;
  /** Null unless blocks were split. */
  block_m: number | null;
  extra_markers: number;
  /** The gain in trains an hour over the first variant. Null if that has no figure. */
  gain_pct: number | null;
  running_times: { train: string; running_s: number }[];
  pairs: PathPair[];
}

const NO_FIGURES = {
  block_m: null,
  extra_markers: null,
  gain_pct: null,
  headway_s: null,
  trains_per_hour: null,
  network_trains_per_hour: null,
  occupancy_s: null,
  most_trains: null,
  bound_by: null,
  critical_section: null,
  approach_s: null,
  block_s: null,
  train_length_s: null,
  position_doubt_s: null,
  system_s: null,
  dwell_s: null,
  running_difference_s: null,
} as const;

type Failed = typeof NO_FIGURES & {
  variant: string;
  reason: string;
} & Record<"critical_pairs" | "lines" | "given_way" | "running_times" | "pairs", never[]>;

/** A variant that cannot run has a `reason`, and no figures. */
export type CompareVariant = Measured | Failed;

export interface CompareResult {
  name: string;
  curve: ApproachCurve;
  variants: CompareVariant[];
  notes: string[];
}

/** The first train of each entry, in the order of the scenario. */
function firstTrains({ scenario, slots }: Traffic): Slot[] {
  const first = new Map(slots.toReversed().map((slot) => [slot.service.entry, slot]));
  return [...scenario.spec.trains.keys()].flatMap((entry) => first.get(entry) ?? []);
}

/** Each pair is named anew, since entries that run alike share a lone run that has only one name. */
function pairsOf(trains: readonly Slot[], { headways }: Traffic): PathPair[] {
  return trains.flatMap((leader) =>
    trains.flatMap((follower) => {
      const pair = pairHeadway(headways, leader.kind, follower.kind);
      return pair
        ? {
            ...pathPair(headways, pair),
            leader: leader.service.entry,
            follower: follower.service.entry,
          }
        : [];
    }),
  );
}

function measure(
  base: Scenario,
  variant: Variant,
  usualBlock: Metres,
  curve: ApproachCurve,
): { row: Measured; notes: string[] } {
  const { scenario, block, extraMarkers, notes } = build(base, variant, usualBlock);
  const traffic = trafficOf(scenario, curve);
  const lines = compressGroups(traffic);
  const trains = firstTrains(traffic);
  const known = new Set(base.warnings().map(describe));
  return {
    row: {
      variant: variant.name,
      reason: null,
      block_m: block ?? null,
      extra_markers: extraMarkers,
      gain_pct: null,
      ...figuresOf(traffic, [lines]),
      running_times: trains.map(({ service, kind }) => ({
        train: service.entry,
        running_s: rounded(kind.lone.running),
      })),
      pairs: pairsOf(trains, traffic),
    },
    notes: [
      ...notes,
      ...trafficNotes(traffic, lines, usesReports(scenario.setup)),
      ...assumptionsOf(scenario.setup),
      ...scenario
        .warnings()
        .map(describe)
        .filter((warning) => !known.has(warning)),
    ],
  };
}

function failed({ name }: Variant, { message }: Error): Failed {
  const reason = reasonOf(message.split("\n"));
  const lists = { critical_pairs: [], lines: [], given_way: [], running_times: [], pairs: [] };
  return { variant: name, reason, ...NO_FIGURES, ...lists };
}

export function measured({ variants }: Pick<CompareResult, "variants">): Measured[] {
  return variants.filter((variant) => variant.reason === null);
}

/** One line and timetable under several systems. If none can run, it throws what stopped the first. */
export function compare(scenario: Scenario, settings: CompareSettings = {}): CompareResult {
  const { systems, blockM = USUAL_BLOCK, curve = DEFAULT_CURVE } = settings;
  const failures: Error[] = [];
  const concerned = new Map<string, string[]>();
  const variants = variantsOf(scenario, systems).map((variant): CompareVariant => {
    try {
      const { row, notes } = measure(scenario, variant, blockM, curve);
      for (const note of notes) concerned.set(note, [...(concerned.get(note) ?? []), variant.name]);
      return row;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RunFailure)) throw error;
      failures.push(error);
      return failed(variant, error);
    }
  });
  const rows = measured({ variants });
  if (rows.length === 0) throw failures[0];
  const [{ headway_s: baseline }] = variants;
  if (baseline !== null)
    for (const row of rows) row.gain_pct = rounded(100 * (baseline / row.headway_s - 1), 2);
  const notes = [...concerned].map(([note, names]) =>
    names.length === variants.length ? note : `Under ${names.join(", ")}: ${note}`,
  );
  return { name: scenario.spec.name, curve, variants, notes };
}

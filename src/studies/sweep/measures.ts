// What each study measures in one replication.
import * as z from "zod";
import { seededChance } from "../../kernel/random.js";
import { rounded } from "../../kernel/units.js";
import type { ApproachCurve } from "../../transmission/log-events.js";
import type { Scenario } from "../../scenario/scenario.js";
import { headways } from "../headway/headway.js";
import { approachCurve } from "../headway/options.js";
import { refusalAt } from "../refusals.js";
import { inScenarioOrder, trainResult } from "../run/run.js";
import { completed } from "../solo-runs.js";
import { placesSampler, placesStudySchema } from "../stops/all/sample.js";
import { approachTo } from "../stops/approach.js";
import { stopSample } from "../stops/sampling.js";
import type { Cell, Column } from "./layout.js";
import { punctualityStudySchema } from "../punctuality/cases.js";
import { samplerOf } from "../punctuality/sample.js";
import { startRun } from "../../simulation/regional-run.js";
import { groupSampleOf } from "./groups.js";
import { once } from "../../kernel/cached.js";

export const studySchema = z.discriminatedUnion("name", [
  z.strictObject({ name: z.literal("run"), punctual_s: z.number().min(0) }),
  z.strictObject({ name: z.literal("headway"), curve: approachCurve }),
  z.strictObject({ name: z.literal("stops"), at: z.string().nullable() }),
  punctualityStudySchema,
  placesStudySchema,
]);

export type Study = z.output<typeof studySchema>;

const SUMMARIES = {
  run: {
    seed: "omitted",
    mean_delay_s: "mean",
    max_delay_s: "mean",
    punctual_pct: "percent",
    mean_running_s: "mean",
    hindrances: "mean",
    interventions: "mean",
    trips: "mean",
  },
  headway: {
    headway_s: "constant",
    leader: "constant",
    follower: "constant",
    critical_section: "constant",
    mean_headway_s: "constant",
    min_headway_s: "constant",
  },
  stops: {
    gap_m: "mean",
    approach_s: "mean",
    interventions: "event",
    trips: "event",
    pass_eoa: "event",
    pass_svl: "event",
  },
  punctuality: { seed: "omitted", cases: "detail" },
  places: { places: "detail" },
} as const;

/** The columns of `run` that follow `reason`. */
const LAST = {
  mean_late_s: "mean",
  mean_primary_s: "mean",
  mean_knock_on_s: "mean",
  energy_kwh: "mean",
  groups: "detail",
} as const;

export function columnsOf(study: Study): Column[] {
  const last = study.name === "run" ? Object.entries(LAST) : [];
  return [
    ...Object.entries(SUMMARIES[study.name]).map(([name, summary]) => ({ name, summary })),
    ...last.map(([name, summary]) => ({ name, summary, last: true })),
  ];
}

export type Measures = Readonly<Partial<Record<string, Cell>>>;

/** One variant, ready for its replications, which count from 0. */
export interface Replicator {
  /** What is known of a replication even if it fails. */
  readonly given?: (replication: number) => Measures;
  readonly measure: (replication: number) => Measures;
}

/**
 * A replication has a seed of its own, so that `run --seed` can repeat it. The seed is drawn: with
 * seed + n, the sweeps of two seeds would be nearly the same. It has 48 bits, to fit a spreadsheet.
 */
function seedOf(seed: number, replication: number): number {
  if (replication === 0) return seed;
  const draws = seededChance(seed, replication)("", "seed");
  const half = (which: number): number => Math.floor(draws.uniform(which) * 2 ** 24);
  return half(0) * 2 ** 24 + half(1);
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function mean(values: readonly number[]): number {
  return rounded(sum(values) / values.length);
}

function runs(scenario: Scenario, punctual: number): Replicator {
  const { setup } = scenario;
  return {
    given: (replication) => ({ seed: seedOf(setup.seed, replication) }),
    measure(replication) {
      const seed = seedOf(setup.seed, replication);
      const outcomes = inScenarioOrder(
        completed(scenario, startRun({ ...setup, seed }).run()).trains,
      );
      const trains = outcomes.map(trainResult);
      const lateness = trains.map(({ late_s }) => late_s ?? NaN);
      const energy = sum(trains.map(({ energy_kwh }) => energy_kwh ?? NaN));
      const delays = trains.map(({ delay_s }) => delay_s ?? NaN);
      return {
        mean_delay_s: mean(delays),
        max_delay_s: delays.reduce((a, b) => Math.max(a, b)),
        punctual_pct: mean(lateness.map((late) => (late <= punctual ? 100 : 0))),
        mean_running_s: mean(trains.map(({ running_s }) => running_s ?? NaN)),
        hindrances: sum(trains.map(({ hindrances }) => hindrances)),
        interventions: sum(trains.map(({ interventions }) => interventions)),
        trips: sum(trains.map(({ trips }) => trips)),
        mean_late_s: mean(lateness),
        mean_primary_s: mean(trains.map(({ primary_s }) => primary_s)),
        mean_knock_on_s: mean(trains.map(({ knock_on_s }) => knock_on_s)),
        energy_kwh: Number.isNaN(energy) ? null : rounded(energy),
        groups: JSON.stringify(groupSampleOf(outcomes, punctual)),
      };
    },
  };
}

function headwayMeasures(scenario: Scenario, curve: ApproachCurve): Measures {
  const { pairs } = headways(scenario, curve);
  if (pairs.length === 0)
    throw refusalAt(scenario, ["trains"], "no train follows another through a section");
  const times = pairs.map(({ headway_s }) => headway_s);
  return {
    ...pairs.reduce((longest, pair) => (pair.headway_s > longest.headway_s ? pair : longest)),
    mean_headway_s: mean(times),
    min_headway_s: times.reduce((a, b) => Math.min(a, b)),
  };
}

/** Refuses a scenario that the study cannot be made on, and runs nothing yet. */
export function replicatorOf(scenario: Scenario, study: Study): Replicator {
  if (scenario.setup.services.length === 0)
    throw refusalAt(scenario, ["trains"], "there are no trains");
  switch (study.name) {
    case "run":
      return runs(scenario, study.punctual_s);
    case "headway": {
      // Nothing in a headway is random, so it is worked out once for all replications.
      let measures: Measures | undefined;
      return { measure: () => (measures ??= headwayMeasures(scenario, study.curve)) };
    }
    case "punctuality": {
      const sampler = once(() => samplerOf(scenario, study));
      const { seed } = scenario.setup;
      return {
        given: (replication) => ({ seed: seedOf(seed, replication) }),
        measure: (replication) => ({ cases: JSON.stringify(sampler()(seedOf(seed, replication))) }),
      };
    }
    case "places": {
      const sampler = once(() => placesSampler(scenario, study));
      return { measure: (row) => ({ places: JSON.stringify(sampler()(row)) }) };
    }
    case "stops": {
      const approach = approachTo(scenario, { at: study.at ?? undefined });
      return { measure: (replication) => ({ ...stopSample(approach, replication) }) };
    }
  }
}

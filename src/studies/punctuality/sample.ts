// What one replication of `punctuality` measures in each case, in the form that a shard holds.
import { sum } from "d3-array";
import * as z from "zod";
import { firstCauses } from "../../analysis/first-causes.js";
import { finalLateness, latenessAlong } from "../../analysis/lateness.js";
import { travelled } from "../../infrastructure/path.js";
import { cached } from "../../kernel/cached.js";
import { rounded, type Seconds } from "../../kernel/units.js";
import type { Scenario } from "../../scenario/scenario.js";
import { isKnockOn, type TrainOutcome } from "../../simulation/outcome.js";
import { startRun } from "../../simulation/regional-run.js";
import type { Setup } from "../../simulation/setup.js";
import { figuresOf, sumsOf } from "../run/groups.js";
import { inScenarioOrder } from "../run/run.js";
import { completed } from "../solo-runs.js";
import { groupSampleOf, groupSampleSchema } from "../sweep/groups.js";
import { casesOf, type PunctualityStudy } from "./cases.js";
import { denser, EXTRA_TRAFFIC } from "./denser.js";

/** Lateness along the line is kept for the first entries of the timetable only. */
const MOST_ENTRIES = 12;

const meansSchema = z.object({
  punctual: z.number(),
  late: z.number(),
  primary: z.number(),
  knockOn: z.number(),
  /** Lateness at the end, less the delay with which the train entered. */
  added: z.number(),
});

const totalsSchema = z.array(z.tuple([z.string(), z.number()]));

const caseSchema = z.object({
  means: meansSchema,
  groups: groupSampleSchema,
  /** Knock-on delay by where it arose, by the train in the way, and by the train that it goes back to. */
  places: totalsSchema,
  causers: totalsSchema,
  origins: totalsSchema,
  /** An entry, the number and the name of one of its places, how far that is, and the mean lateness there. */
  along: z.array(z.tuple([z.string(), z.number(), z.string(), z.number(), z.number()])),
  /** For each of `EXTRA_TRAFFIC`, or for none. */
  denser: z.array(meansSchema),
});

export const sampleSchema = z.array(caseSchema).min(1);

export type Means = z.output<typeof meansSchema>;
export type CaseSample = z.output<typeof caseSchema>;

function meansOf(trains: readonly TrainOutcome[], punctual: Seconds): Means {
  const shares = trains.map((train) => ({
    late: finalLateness(train) ?? 0,
    ...sumsOf(train.losses),
  }));
  const { punctual_pct, late_s, primary_s, knock_on_s } = figuresOf(shares, punctual);
  const entry = sum(trains, ({ losses }) =>
    sum(losses, ({ cause, lost }) => (cause === "entry" ? lost : 0)),
  );
  return {
    punctual: punctual_pct,
    late: late_s,
    primary: primary_s,
    knockOn: knock_on_s,
    added: rounded(late_s - entry / trains.length),
  };
}

function causesIn(
  trains: readonly TrainOutcome[],
): Pick<CaseSample, "places" | "causers" | "origins"> {
  const totals = [0, 1, 2].map(() => new Map<string, Seconds>());
  for (const [loss, first] of firstCauses(trains)) {
    if (!isKnockOn(loss)) continue;
    [loss.place, loss.by, first.train].forEach((name, i) =>
      totals[i].set(name, (totals[i].get(name) ?? 0) + loss.lost),
    );
  }
  const [places, causers, origins] = totals.map((each) =>
    [...each].map(([name, lost]): [string, number] => [name, rounded(lost)]),
  );
  return { places, causers, origins };
}

function alongOf(trains: readonly TrainOutcome[]): CaseSample["along"] {
  const entries = new Map<
    string,
    Map<number, { name: string; distance: number; lates: Seconds[] }>
  >();
  for (const train of trains) {
    const { entry, firstPlace } = train.booking;
    if (entries.size >= MOST_ENTRIES && !entries.has(entry)) continue;
    const { places, path } = train.service.pattern;
    const own = cached(
      entries,
      entry,
      () => new Map<number, { name: string; distance: number; lates: Seconds[] }>(),
    );
    const start = travelled(path, places[firstPlace].position);
    for (const { place, late } of latenessAlong(train)) {
      const distance = rounded(travelled(path, place.position) - start, 0);
      cached(own, places.indexOf(place) - firstPlace, () => ({
        name: place.name,
        distance,
        lates: [],
      })).lates.push(late);
    }
  }
  return [...entries].flatMap(([entry, own]) =>
    [...own].map(([number, { name, distance, lates }]): CaseSample["along"][0] => [
      entry,
      number,
      name,
      distance,
      rounded(sum(lates) / lates.length),
    ]),
  );
}

/** Prepares the cases, and gives what measures them all on the luck of one seed. */
export function samplerOf(base: Scenario, study: PunctualityStudy): (seed: number) => CaseSample[] {
  const { punctual_s: punctual, hold_quality } = study;
  const cases = casesOf(base, study).scenarios.map((scenario) => ({
    scenario,
    denser: hold_quality
      ? EXTRA_TRAFFIC.map((extra) => (extra === 0 ? undefined : denser(scenario.setup, extra)))
      : [],
  }));
  return (seed) =>
    cases.map(({ scenario, denser }) => {
      const run = (setup: Setup): TrainOutcome[] =>
        inScenarioOrder(completed(scenario, startRun({ ...setup, seed }).run()).trains);
      const trains = run(scenario.setup);
      const means = meansOf(trains, punctual);
      return {
        means,
        groups: groupSampleOf(trains, punctual),
        ...causesIn(trains),
        along: alongOf(trains),
        denser: denser.map((setup) => (setup ? meansOf(run(setup), punctual) : means)),
      };
    });
}

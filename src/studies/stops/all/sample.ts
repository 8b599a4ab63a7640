// The rows of `stops --all` as a sweep: a replication of every place, or the overruns of one.
import * as z from "zod";
import { cached } from "../../../kernel/cached.js";
import { seededChance } from "../../../kernel/random.js";
import { rounded } from "../../../kernel/units.js";
import type { Scenario } from "../../../scenario/scenario.js";
import type { Approach } from "../approach.js";
import { conduct } from "../jobs.js";
import { effortFor, limitsOf, weightedTally } from "../measure.js";
import { searchOverrun } from "../overrun.js";
import { everyPlace, runnerOf } from "./places.js";

export const placesStudySchema = z.strictObject({
  name: z.literal("places"),
  /** The plain ones. With `overruns`, a row for each place comes before them. */
  runs: z.int().min(1),
  overruns: z.boolean(),
  quantile_pct: z.number(),
});

export type PlacesStudy = z.output<typeof placesStudySchema>;

export const replicationSchema = z.object({
  /** By place. Null where the train came to no stand. */
  gaps: z.array(z.number().nullable()),
  /** The places at which the unit intervened, and at which it tripped the train. */
  interventions: z.array(z.int()),
  trips: z.array(z.int()),
});

export type Replication = z.output<typeof replicationSchema>;

const number = z.number();
const moments = z.object({
  count: number,
  mean: number,
  squares: number,
  min: number,
  max: number,
});

/** For each limit whose overruns are too rare to count. */
export const weightedSchema = z.array(
  z.object({
    limit: z.enum(["eoa", "svl"]),
    dimensions: number,
    overruns: number,
    weights: moments,
    squared: moments,
  }),
);

export type Weighted = z.output<typeof weightedSchema>;

/** Each place has the luck that the run with this index has in the study of that place alone. */
export function replicatorOfPlaces(
  approaches: readonly Approach[],
  seed: number,
): (index: number) => Replication {
  const run = runnerOf(approaches);
  return (index) => {
    const replication: Replication = { gaps: [], interventions: [], trips: [] };
    run(seededChance(seed, index)).forEach((stand, place) => {
      replication.gaps.push(typeof stand === "string" ? null : rounded(stand.gap));
      if (typeof stand === "string") return;
      if (stand.interventions > 0) replication.interventions.push(place);
      if (stand.trips > 0) replication.trips.push(place);
    });
    return replication;
  };
}

function weightedRuns(approach: Approach, plainRuns: number): Weighted {
  return limitsOf(approach).flatMap((limit) => {
    const search = searchOverrun(approach, limit, effortFor(plainRuns));
    const tally = conduct(approach, weightedTally(limit, search, plainRuns));
    if (!tally) return [];
    const { overruns, weights, squared } = tally;
    return { limit, dimensions: search.dimensions, overruns, weights, squared };
  });
}

export function placesSampler(
  scenario: Scenario,
  { runs, overruns }: PlacesStudy,
): (row: number) => Replication | Weighted {
  const { approaches } = everyPlace(scenario);
  const replicate = replicatorOfPlaces(approaches, scenario.setup.seed);
  const first = overruns ? approaches.length : 0;
  // A booked stop and its marker are one approach.
  const known = new Map<string, Weighted>();
  return (row) => {
    if (row >= first) return replicate(row - first);
    const approach = approaches[row];
    const key = JSON.stringify([approach.service.name, approach.block.index, approach.stop]);
    return cached(known, key, () => weightedRuns(approach, runs));
  };
}

// Sums up the replications of `punctuality` into its result.
import { sort } from "d3-array";
import * as z from "zod";
import { cached } from "../../kernel/cached.js";
import { rounded } from "../../kernel/units.js";
import type { Detection } from "../../scenario/edit/extra-markers.js";
import { meanInterval, Series } from "../sweep/estimates.js";
import { estimateOf, GroupTally, type Estimate, type GroupEstimates } from "../sweep/groups.js";
import { detailOf, readDetail, type Layout, type Row } from "../sweep/layout.js";
import { punctualityStudySchema } from "./cases.js";
import { EXTRA_TRAFFIC, trafficAt } from "./denser.js";
import { sampleSchema, type CaseSample, type Means } from "./sample.js";

/** What the header of a shard says of the study, since `merge` has no scenario. */
const aboutSchema = z.object({
  study: punctualityStudySchema,
  extra_markers: z.array(z.number()),
  notes: z.array(z.string()),
});

export type About = z.output<typeof aboutSchema>;

/** So many places and trains are named as causes. */
const MOST_CAUSES = 20;

/** Means over all trains. Each is null if no replication completed. */
export interface Quality {
  punctual_pct: Estimate | null;
  late_s: Estimate | null;
  primary_s: Estimate | null;
  knock_on_s: Estimate | null;
  /** Lateness at the end, less the delay on entry. */
  added_s: Estimate | null;
}

export interface CaseResult extends Quality {
  categories: GroupEstimates[];
  stations: GroupEstimates[];
  trains: GroupEstimates[];
  /** The knock-on delay of a whole run that arises at each place, the most first. */
  places: { place: string; knock_on_s: number }[];
  /** The same by the train that was in the way, and by the train whose loss it goes back to. */
  causers: { train: string; knock_on_s: number }[];
  first_causes: { train: string; knock_on_s: number }[];
  along: { entry: string; place: string; distance_m: number; late_s: number }[];
  /** With `holdQuality`. */
  traffic?: ({ extra_traffic_pct: number } & Quality)[];
}

export interface ComparedCase extends CaseResult {
  /** The baseline's knock-on delay less its own, replication by replication. */
  knock_on_saved_s: Estimate | null;
  punctual_gain_pct: Estimate | null;
  /** With `holdQuality`. Null where it lies outside the traffic that was run. */
  extra_traffic_pct?: number | null;
  extra_traffic_ci95?: [low: number | null, high: number | null] | null;
}

export interface PunctualityVariant extends ComparedCase {
  block_m: number;
  detection: Detection;
  extra_markers: number;
}

export interface PunctualityResult {
  name: string;
  seed: number;
  runs: number;
  /** The replications in which a case did not complete. They are left out of every case. */
  failed: number;
  failure: string | null;
  punctual_s: number;
  baseline: CaseResult;
  variants?: PunctualityVariant[];
  moving_block?: ComparedCase;
  notes: string[];
}

class QualityTally {
  readonly series = {
    punctual: new Series(),
    late: new Series(),
    primary: new Series(),
    knockOn: new Series(),
    added: new Series(),
  };
  /** Against the baseline with its own traffic. */
  readonly saved = new Series();
  readonly gained = new Series();

  add(means: Means, baseline: Means): void {
    for (const [key, series] of Object.entries(this.series)) series.add(means[key as keyof Means]);
    this.saved.add(baseline.knockOn - means.knockOn);
    this.gained.add(means.punctual - baseline.punctual);
  }

  get quality(): Quality {
    const { punctual, late, primary, knockOn, added } = this.series;
    return {
      punctual_pct: estimateOf(punctual, true),
      late_s: estimateOf(late),
      primary_s: estimateOf(primary),
      knock_on_s: estimateOf(knockOn),
      added_s: estimateOf(added),
    };
  }
}

class CaseTally {
  readonly own = new QualityTally();
  readonly denser: QualityTally[];
  private readonly groups = new GroupTally();
  private readonly totals = [0, 1, 2].map(() => new Map<string, number>());
  private readonly along = new Map<
    string,
    { entry: string; place: string; distance_m: number; late: Series }
  >();
  private count = 0;

  constructor(holdQuality: boolean) {
    this.denser = holdQuality ? EXTRA_TRAFFIC.map(() => new QualityTally()) : [];
  }

  add(sample: CaseSample, baseline: Means): void {
    this.count++;
    this.own.add(sample.means, baseline);
    this.groups.add(sample.groups);
    sample.denser.forEach((means, i) => this.denser.at(i)?.add(means, baseline));
    [sample.places, sample.causers, sample.origins].forEach((totals, i) => {
      for (const [name, lost] of totals)
        this.totals[i].set(name, (this.totals[i].get(name) ?? 0) + lost);
    });
    for (const [entry, number, place, distance_m, late] of sample.along)
      cached(this.along, JSON.stringify([entry, number]), () => ({
        entry,
        place,
        distance_m,
        late: new Series(),
      })).late.add(late);
  }

  result(): CaseResult {
    const [places, causers, origins] = this.totals.map((totals) =>
      sort(totals, ([, lost]) => -lost)
        .slice(0, MOST_CAUSES)
        .map(([name, lost]) => [name, rounded(lost / this.count)] as const),
    );
    const traffic = this.denser.map(({ quality }, i) => ({
      extra_traffic_pct: EXTRA_TRAFFIC[i],
      ...quality,
    }));
    return {
      ...this.own.quality,
      categories: this.groups.estimates("category"),
      stations: this.groups.estimates("station"),
      trains: this.groups.estimates("train"),
      places: places.map(([place, knock_on_s]) => ({ place, knock_on_s })),
      causers: causers.map(([train, knock_on_s]) => ({ train, knock_on_s })),
      first_causes: origins.map(([train, knock_on_s]) => ({ train, knock_on_s })),
      along: [...this.along.values()].map(({ late, ...place }) => ({
        ...place,
        late_s: rounded(late.moments?.mean ?? 0),
      })),
      ...(traffic.length > 0 && { traffic }),
    };
  }

  /** The interval of the extra traffic reaches to where that of the paired difference last holds zero. */
  compared({ own: { series } }: CaseTally): ComparedCase {
    const limit = series.knockOn.moments?.mean ?? NaN;
    const at = (savedOf: (saved: Series) => number | undefined): number | null => {
      const extra = trafficAt(
        this.denser.map(({ saved }) => limit - (savedOf(saved) ?? NaN)),
        limit,
      );
      return extra === undefined ? null : rounded(extra, 1);
    };
    const bound = (end: 0 | 1): number | null =>
      at(({ moments }) => moments && meanInterval(moments)?.[end]);
    return {
      knock_on_saved_s: estimateOf(this.own.saved),
      punctual_gain_pct: estimateOf(this.own.gained),
      ...(this.denser.length > 0 && {
        extra_traffic_pct: at(({ moments }) => moments?.mean),
        extra_traffic_ci95: this.count > 1 ? [bound(0), bound(1)] : null,
      }),
      ...this.result(),
    };
  }
}

/** Takes all rows of the study in their order. */
export class PunctualitySummary {
  readonly about: About;
  private readonly cases: CaseTally[];
  private failed = 0;
  private failure: string | null = null;

  constructor(private readonly layout: Layout) {
    this.about = readDetail(aboutSchema, layout.about);
    const { block_m, hold_quality } = this.about.study;
    const count = block_m.length > 0 ? block_m.length + 2 : 1;
    this.cases = Array.from({ length: count }, () => new CaseTally(hold_quality));
  }

  add(row: Row): void {
    const [status, reason] = row;
    if (status !== "completed") {
      this.failed++;
      this.failure ??= `${status}: ${reason ?? ""}`;
      return;
    }
    const samples = readDetail(sampleSchema.length(this.cases.length), detailOf(this.layout, row));
    this.cases.forEach((tally, i) => {
      tally.add(samples[i], samples[0].means);
    });
  }

  result(): PunctualityResult {
    const { name, seed, runs } = this.layout;
    const { study, extra_markers } = this.about;
    const { punctual_s, block_m, detection } = study;
    const [baseline, ...others] = this.cases;
    const compared = others.map((tally) => tally.compared(baseline));
    const notes = [...this.about.notes];
    if (compared.some(({ extra_traffic_pct }) => extra_traffic_pct === null))
      notes.push(
        `A case with no figure for extra traffic does not reach the baseline's knock-on delay between ${EXTRA_TRAFFIC[0]} and ${EXTRA_TRAFFIC[EXTRA_TRAFFIC.length - 1]} % more.`,
      );
    if (this.failed > 0)
      notes.push("Runs that failed are left out of every case, which can flatter all.");
    return {
      name,
      seed,
      runs,
      failed: this.failed,
      failure: this.failure,
      punctual_s,
      baseline: baseline.result(),
      ...(compared.length > 0 && {
        variants: block_m.map((block, i) => ({
          block_m: block,
          detection,
          extra_markers: extra_markers[i],
          ...compared[i],
        })),
        moving_block: compared[compared.length - 1],
      }),
      notes,
    };
  }
}

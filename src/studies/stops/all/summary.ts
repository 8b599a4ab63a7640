// Sums up the rows of `stops --all` into its result.
import { sort } from "d3-array";
import * as z from "zod";
import { refusal } from "../../../kernel/faults.js";
import { rounded } from "../../../kernel/units.js";
import { detailOf, readDetail, type Layout, type Row } from "../../sweep/layout.js";
import { counted } from "../../tables/table.js";
import { weightedOverrun } from "../overrun.js";
import type { GapTally } from "../sampling.js";
import { doorWarning } from "../study.js";
import { quantileOf, summariseGaps, type GapSummary, type Overrun } from "../summary.js";
import { aboutSchema, type About, type NamedPlace } from "./about.js";
import { replicationSchema, weightedSchema, type Replication, type Weighted } from "./sample.js";
import { PlaceTallies } from "./tallies.js";

export interface PlaceResult extends NamedPlace, Omit<GapSummary, "pass_eoa" | "pass_svl"> {
  /** The study's quantile of how far the train stands short of its booked stop, or else of the marker. */
  short_m: number;
  /** With `overruns`. */
  pass_eoa?: Overrun;
  pass_svl?: Overrun;
}

export interface AllStopsResult {
  name: string;
  seed: number;
  runs: number;
  quantile_pct: number;
  /** By `short_m`, the worst first. */
  places: PlaceResult[];
  /** The stop markers that no train meets. */
  unmet: string[];
  warnings: string[];
}

export class AllStopsSummary {
  readonly about: About;
  private readonly tallies: PlaceTallies;
  private readonly weighted: Weighted[] = [];
  private readonly schema: z.ZodType<Replication>;

  constructor(private readonly layout: Layout) {
    this.about = readDetail(aboutSchema, layout.about);
    const { places } = this.about;
    this.tallies = new PlaceTallies(places.map(({ surroundings }) => surroundings));
    const indices = z.array(z.int().min(0).lt(places.length));
    this.schema = replicationSchema.extend({
      gaps: replicationSchema.shape.gaps.length(places.length),
      interventions: indices,
      trips: indices,
    });
  }

  add(row: Row): void {
    const [status, reason] = row;
    if (status !== "completed") throw refusal(null, reason ?? status);
    this.addDetail(detailOf(this.layout, row));
  }

  /** Takes what the sampler has given for the next row. */
  addDetail(detail: unknown): void {
    const { study, places } = this.about;
    if (study.overruns && this.weighted.length < places.length)
      this.weighted.push(readDetail(weightedSchema, detail));
    else this.tallies.add(readDetail(this.schema, detail));
  }

  result(): AllStopsResult {
    const { study, places, unmet } = this.about;
    const warnings = [...this.about.warnings];
    const { tallies } = this.tallies;
    const rows = tallies.flatMap((tally, i) => {
      const { at, train } = places[i].place;
      const lost = study.runs - (tally?.gap.count ?? 0);
      if (lost > 0)
        warnings.push(
          `${counted(lost, "run")} of train "${train}" came to no stand at ${at}; stops --at tells why`,
        );
      return tally ? this.placeResult(i, tally, warnings) : [];
    });
    const overrun = tallies.filter((tally) => tally && tally.eoa > 0).length;
    if (overrun > 0 && !study.overruns)
      warnings.push(
        `a train passed its end of authority at ${counted(overrun, "place")}; --overruns gives the probabilities`,
      );
    const doors = tallies.flatMap((tally, i) =>
      tally ? { least: tally.gap.min, ...places[i] } : [],
    );
    return {
      name: this.layout.name,
      seed: this.layout.seed,
      runs: study.runs,
      quantile_pct: study.quantile_pct,
      places: sort(
        rows,
        ({ short_m }) => -short_m,
        ({ gap_m }) => -gap_m.mean,
      ),
      unmet,
      warnings: [...warnings, ...doorWarning(doors)],
    };
  }

  private placeResult(index: number, tally: GapTally, warnings: string[]): PlaceResult {
    const { study, places } = this.about;
    const { place, surroundings } = places[index];
    const pct = study.quantile_pct;
    const { pass_eoa, pass_svl, ...summary } = summariseGaps(tally, surroundings, pct);
    const short_m = rounded(quantileOf(tally, pct).gap_m - (surroundings.booked ?? 0));
    if (!study.overruns) return { ...place, short_m, ...summary };
    const passes = { eoa: pass_eoa, svl: pass_svl };
    for (const runs of this.weighted[index])
      passes[runs.limit] = weightedOverrun(runs, runs, passes[runs.limit], (text) =>
        warnings.push(`${place.at}, ${place.stock}, pass_${runs.limit}: ${text}`),
      );
    const oneLimit = surroundings.svl === surroundings.eoa;
    return {
      ...place,
      short_m,
      ...summary,
      pass_eoa: passes.eoa,
      pass_svl: oneLimit ? { ...passes.eoa } : passes.svl,
    };
  }
}

// Results by train, category and station: what one run gives of them, and their means over many runs.
import * as z from "zod";
import { finalLateness } from "../../analysis/lateness.js";
import { cached } from "../../kernel/cached.js";
import { rounded, type Seconds } from "../../kernel/units.js";
import type { TrainOutcome } from "../../simulation/outcome.js";
import { figuresOf, groupsOf, sumsOf, toKwh, type GroupFigures } from "../run/groups.js";
import { meanInterval, percentInterval, Series } from "./estimates.js";

export const GROUP_KINDS = ["train", "category", "station"] as const;
export type GroupKind = (typeof GROUP_KINDS)[number];

export const GROUP_MEASURES = [
  "punctual_pct",
  "late_s",
  "primary_s",
  "knock_on_s",
  "energy_kwh",
] as const;
export type GroupMeasure = (typeof GROUP_MEASURES)[number];

/** A name, and a value for each measure. */
const groupSchema = z.tuple([z.string()], z.number().nullable());

/** The groups of each kind, as a shard holds them. */
export const groupSampleSchema = z.tuple([
  z.array(groupSchema),
  z.array(groupSchema),
  z.array(groupSchema),
]);

export type GroupSample = z.output<typeof groupSampleSchema>;

/** `trains` have all arrived, and are in the order of the scenario. */
export function groupSampleOf(trains: readonly TrainOutcome[], punctual: Seconds): GroupSample {
  const { categories, stations } = groupsOf(trains, punctual);
  const row = (name: string, figures: GroupFigures, energy: number | null): GroupSample[0][0] => [
    name,
    figures.punctual_pct,
    figures.late_s,
    figures.primary_s,
    figures.knock_on_s,
    energy,
  ];
  return [
    trains.map((train) => {
      const share = { late: finalLateness(train) ?? 0, ...sumsOf(train.losses) };
      const energy = train.work ? rounded(toKwh(train.work.traction)) : null;
      return row(train.booking.name, figuresOf([share], punctual), energy);
    }),
    categories.map((each) => row(each.category, each, each.energy_kwh)),
    stations.map((each) => row(each.station, each, null)),
  ];
}

/** A mean over runs. It has no interval if there was only one. */
export interface Estimate {
  mean: number;
  ci95: [low: number, high: number] | null;
}

/** Null if no run had a value. */
export function estimateOf({ moments }: Series, percent = false): Estimate | null {
  if (!moments) return null;
  const interval = (percent ? percentInterval : meanInterval)(moments);
  return {
    mean: rounded(moments.mean),
    ci95: interval ? [rounded(interval[0]), rounded(interval[1])] : null,
  };
}

export type GroupEstimates = { name: string } & Record<GroupMeasure, Estimate | null>;

export class GroupTally {
  private readonly kinds = GROUP_KINDS.map(() => new Map<string, Series[]>());

  add(sample: GroupSample): void {
    sample.forEach((groups, kind) => {
      for (const [name, ...values] of groups) {
        const series = cached(this.kinds[kind], name, () => GROUP_MEASURES.map(() => new Series()));
        series.forEach((each, i) => {
          each.add(values[i]);
        });
      }
    });
  }

  estimates(kind: GroupKind): GroupEstimates[] {
    return [...this.kinds[GROUP_KINDS.indexOf(kind)]].map(
      ([name, [punctual, late, primary, knockOn, energy]]) => ({
        name,
        punctual_pct: estimateOf(punctual, true),
        late_s: estimateOf(late),
        primary_s: estimateOf(primary),
        knock_on_s: estimateOf(knockOn),
        energy_kwh: estimateOf(energy),
      }),
    );
  }
}

/** An estimate as three cells of a table. */
export function cellsOf(
  name: string,
  estimate: Estimate | null | undefined,
): Record<string, number | null> {
  const [low = null, high = null] = estimate?.ci95 ?? [];
  return { [name]: estimate?.mean ?? null, [`${name}_ci95_low`]: low, [`${name}_ci95_high`]: high };
}

export function groupRow(
  kind: GroupKind,
  group: GroupEstimates,
): Record<string, string | number | null> {
  const measures = GROUP_MEASURES.filter(
    (measure) => kind !== "station" || measure !== "energy_kwh",
  );
  const cells = measures.flatMap((measure) => Object.entries(cellsOf(measure, group[measure])));
  return { [kind]: group.name, ...Object.fromEntries(cells) };
}

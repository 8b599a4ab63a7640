// The measures of a sweep as its report shows them: their words, units and estimates.
import type { Axis, Range } from "../../figures/figure.js";
import { fixed, scientific } from "../../figures/words.js";
import { valueWords, wordsOfKeys } from "./key-words.js";
import type { SweepResult, SweepRow } from "./tables.js";

export interface Measure extends Axis {
  readonly column: string;
}

/** For each study, the columns of summary.csv with their words and units. The first is the headline. */
const MEASURES: Readonly<Partial<Record<string, readonly (readonly [string, string, string])[]>>> =
  {
    run: [
      ["mean_delay_s", "Mean delay", "s"],
      ["max_delay_s", "Longest delay", "s"],
      ["punctual_pct", "Punctual trains", "%"],
      ["mean_late_s", "Mean lateness", "s"],
      ["mean_primary_s", "Mean primary delay", "s"],
      ["mean_knock_on_s", "Mean knock-on delay", "s"],
      ["energy_kwh", "Traction energy of a run", "kWh"],
      ["mean_running_s", "Mean running time", "s"],
      ["hindrances", "Hindrances in a run", ""],
      ["interventions", "Interventions in a run", ""],
      ["trips", "Trips in a run", ""],
    ],
    headway: [
      ["headway_s", "Longest headway of any pair", "s"],
      ["mean_headway_s", "Mean headway of the pairs", "s"],
      ["min_headway_s", "Shortest headway of any pair", "s"],
    ],
    stops: [
      ["gap_m", "Mean gap", "m"],
      ["approach_s", "Mean time of the approach", "s"],
      ["pass_eoa", "Share of runs that pass the marker", ""],
      ["pass_svl", "Share of runs that pass the supervised location", ""],
      ["interventions", "Share of runs with an intervention", ""],
      ["trips", "Share of runs with a trip", ""],
    ],
  };

export function measuresOf({ study, variants }: SweepResult): Measure[] {
  return (MEASURES[study] ?? [])
    .filter(
      ([column], i) => i === 0 || variants.some((variant) => typeof variant[column] === "number"),
    )
    .map(([column, label, unit]) => ({ column, label, unit }));
}

export function estimateOf(
  variant: SweepRow,
  { column }: Measure,
): { value: number; interval: Range | undefined } | undefined {
  const [value, low, high] = ["", "_ci95_low", "_ci95_high"].map((end) => variant[column + end]);
  if (typeof value !== "number") return undefined;
  return {
    value,
    interval: typeof low === "number" && typeof high === "number" ? [low, high] : undefined,
  };
}

export function estimateText(variant: SweepRow, measure: Measure): string {
  const estimate = estimateOf(variant, measure);
  const text = (value: number): string => (measure.unit ? fixed(value) : scientific(value));
  if (!estimate) return "–";
  return (
    text(estimate.value) +
    (estimate.interval ? ` (${estimate.interval.map(text).join(" to ")})` : "")
  );
}

/** What tells a variant apart, in words: its values for `keys`, of all the keys that `vary`. */
export function settingsWriter(
  vary: readonly string[],
  keys: readonly string[] = vary,
): (variant: SweepRow) => string {
  const words = keys.map(wordsOfKeys(vary));
  return (variant) =>
    keys
      .map((key, i) => {
        const { name, unit } = words[i];
        const value = variant[key];
        return `${name}: ${valueWords(value)}${unit && typeof value === "number" ? ` ${unit}` : ""}`;
      })
      .join("; ");
}

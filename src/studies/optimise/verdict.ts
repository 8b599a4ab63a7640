// The sentences on an optimised layout that both the terminal and the report give.
import type { OptimiseResult } from "./optimise.js";
import { counted, fixed } from "../../figures/words.js";

/**
 * The headway with no extra marker, if it is not that of the scenario as it is. The markers' kind
 * of detection brings a separation of its own, which alone changes the headway.
 */
export function separationAlone(
  result: Pick<OptimiseResult, "by_markers" | "baseline_headway_s" | "detection">,
): { readonly name: string; readonly headway: number } | undefined {
  const [{ headway_s: headway }] = result.by_markers;
  if (fixed(headway) === fixed(result.baseline_headway_s)) return undefined;
  return { name: `${result.detection === "reports" ? "hybrid" : "fixed"} separation`, headway };
}

/** How far the optimiser's layout can be trusted, and what it costs, in sentences. */
export function verdictOf(result: Omit<OptimiseResult, "scenario">): string[] {
  const { exact, reached, lower_bound_s, confirmation: run, running_time_lost: losses } = result;
  const room = result.headway_s - lower_bound_s;
  const less = room < 0.05 ? "within 0.1 s of it" : `${fixed(room)} s less`;
  const alone = separationAlone(result);
  return [
    exact
      ? `This is exact: no layout on the grid ${reached ? "meets the headway with fewer" : "does better with as many"} markers.`
      : `This is not proved best. The lower bound for as many markers is ${fixed(lower_bound_s)} s, which is ${less}.`,
    ...(alone
      ? [
          `The change to ${alone.name} alone, with no extra marker, takes the headway from ${fixed(result.baseline_headway_s)} s to ${fixed(alone.headway)} s.`,
        ]
      : []),
    ...(run
      ? [
          `In a joint run with a buffer of ${run.buffer_s} s, ${run.hindered_trains} of ${counted(run.trains, "train")} were hindered.`,
        ]
      : []),
    ...losses
      .filter(({ lost_s }) => lost_s >= 0.05)
      .map(({ train, lost_s }) => `${train} loses ${fixed(lost_s)} s of running time.`),
  ];
}

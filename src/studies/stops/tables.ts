// What `stops` prints.
import { counted, tableOfRows, type Cell, type Printout, type Table } from "../tables/table.js";
import type { StopsResult } from "./study.js";
import { isOnlyBound, type Overrun, type Share } from "./summary.js";

function probabilityText(value: number): string {
  return value >= 0.01 ? value.toFixed(4) : value.toExponential(2);
}

export function overrunText(overrun: Overrun): string {
  const { probability, ci95 } = overrun;
  return isOnlyBound(overrun) ? `< ${probabilityText(ci95[1])}` : probabilityText(probability);
}

export function overrunCells(
  key: string,
  { probability, ci95, method }: Overrun,
): Record<string, Cell> {
  return {
    [key]: method === "upper bound" ? null : probability,
    [`${key}_low`]: ci95[0],
    [`${key}_high`]: ci95[1],
    [`${key}_method`]: method,
  };
}

export function shareText({ probability, ci95 }: Share): string {
  const [share, low, high] = [probability, ...ci95].map((each) =>
    Number((100 * each).toPrecision(3)),
  );
  return `${share} % (${low} to ${high})`;
}

function overrunRow(passing: string, overrun: Overrun): Record<string, string | number> {
  const { ci95, method, runs, overruns } = overrun;
  const interval = ci95.map((end) => (end === 0 ? "0" : probabilityText(end))).join(" to ");
  return { passing, probability: overrunText(overrun), ci95: interval, method, runs, overruns };
}

function metres(value: number | null): string {
  return value?.toFixed(1) ?? "?";
}

function span(ends: readonly (number | null)[]): string {
  return ends.map(metres).join(" to ");
}

function part(rows: Table["rows"]): Printout {
  return rows.length === 0 ? [] : ["", tableOfRows(rows)];
}

/** Where the train that ran furthest stands, if that is beyond its end of authority. */
function furthestOf({ gap_m: { min }, eoa_m, svl_m }: StopsResult): Printout {
  const beyond = -min - (eoa_m ?? Infinity);
  if (!(beyond > 0)) return [];
  const room = svl_m - beyond;
  return [
    `The furthest halts ${metres(beyond)} m beyond the marker, which is ${metres(Math.abs(room))} m ${room < 0 ? "beyond" : "before"} the supervised location`,
  ];
}

/** What the stops mean for the platform and the switch behind, a sentence each. */
export function berthLines(result: StopsResult): string[] {
  const { booked_stop, shortfall_m: short, off_platform, fouls, usable_length_m: usable } = result;
  return [
    short &&
      booked_stop !== result.at &&
      `The train waits at ${booked_stop ?? ""}: mean ${metres(short.mean)} m short of it, from ${span([short.min, short.max])} m`,
    off_platform && `A door is off the platform in ${shareText(off_platform)} of stops`,
    fouls && `The train fouls a switch behind in ${shareText(fouls)} of stops`,
    usable !== null &&
      `Usable length of the ${fouls ? "track" : "platform"}: ${metres(usable)} m in ${result.quantile_pct} % of stops`,
  ].filter((line) => typeof line === "string");
}

export function printout(result: StopsResult, title: string): Printout {
  const { gap_m: gap, approach_s: time, time_lost_s: lost, gap_scatter, kdry } = result;
  return [
    `${title}: ${counted(result.runs, "run")} of train ${result.train} at ${result.at}`,
    "",
    `Gap: mean ${metres(gap.mean)} m${gap.mean_ci95 ? ` (${span(gap.mean_ci95)})` : ""}, sd ${metres(gap.sd)} m, from ${span([gap.min, gap.max])} m`,
    ...berthLines(result),
    `Approach: ${time.mean.toFixed(1)} s, which is ${Math.abs(lost).toFixed(1)} s ${lost < 0 ? "less" : "more"} than an unsupervised stop at ${result.booked_stop ?? "the marker"} takes`,
    `The unit intervened in ${counted(result.interventions, "run")} and tripped the train in ${result.trips}`,
    ...furthestOf(result),
    ...part([
      overrunRow("end of authority", result.pass_eoa),
      overrunRow("supervised location", result.pass_svl),
    ]),
    ...part(
      gap.quantiles.map(({ pct, gap_m, ci95 }) => ({
        quantile: `${pct} %`,
        gap_m,
        ci95: span(ci95),
      })),
    ),
    ...part(
      result.gap_parts
        .filter(({ gap_m }) => Math.abs(gap_m) >= 0.05)
        .map(({ cause, gap_m }) => ({ "mean gap from": cause, gap_m })),
    ),
    ...part(gap_scatter.map(({ cause, ...figures }) => ({ "scatter from": cause, ...figures }))),
    ...part(
      kdry.map(({ m_nvebcl, kdry: value, in_use }) => ({
        m_nvebcl,
        kdry: `${value.toFixed(4)}${in_use ? " in use" : ""}`,
      })),
    ),
  ];
}

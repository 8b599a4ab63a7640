// What `balises` prints.
import { counted, paragraph, tableOf, type Printout } from "../tables/table.js";
import type { BalisesResult } from "./result.js";

export function verdictOf(result: BalisesResult): string {
  const { balises, target_gap_m: target, quantile_pct: pct, unreached, places } = result;
  const groups = counted(balises.length, "extra group");
  if (target === null)
    return `With ${groups}, ${pct} % of stops at the worst place are within ${result.worst_gap_m.toFixed(1)} m, against ${result.worst_gap_before_m.toFixed(1)} m.`;
  const where =
    unreached.length === 0
      ? "every place"
      : `${places.length - unreached.length} of ${counted(places.length, "place")}`;
  return `With ${groups}, ${pct} % of stops are within ${target} m at ${where}.`;
}

export function proofOf({ exact, confirmed, target_gap_m, runs, balises }: BalisesResult): string {
  const claim =
    target_gap_m === null ? "no other places on the grid do better" : "no fewer on the grid do";
  const proof = `The search ${exact ? "proves" : "could not prove"} that ${claim}. `;
  const check = `${counted(runs, "fresh run")} at each place ${confirmed ? "confirm" : "do not confirm"} the plan.`;
  return (balises.length > 0 ? proof : "") + check;
}

export function printout(result: BalisesResult, title: string): Printout {
  const { balises, places, unreached } = result;
  const groups = balises.map((each) => ({ ...each, serves: each.serves.join(", ") }));
  return [
    `${title}: ${verdictOf(result)}`,
    proofOf(result),
    ...paragraph(groups.length > 0 ? [tableOf(["track", "at_m", "serves"], groups, "group")] : []),
    "",
    tableOf(
      ["at", "direction", "stock", "before_m", "after_m"],
      places.map(({ at, direction, stock, before_m, after_m }) => ({
        at,
        direction,
        stock,
        before_m,
        after_m,
      })),
      "place",
    ),
    ...paragraph(
      unreached.length > 0
        ? [
            "No balise group can mend these:",
            tableOf(
              ["at", "stock", "best_gap_m", "remedy"],
              unreached.map(({ at, stock, best_gap_m, remedy }) => ({
                at,
                stock,
                best_gap_m,
                remedy,
              })),
              "place",
            ),
          ]
        : [],
    ),
  ];
}

// The report of `punctuality`: what each case gains, where delay grows, and how it grows with traffic.
import { greatest, group } from "d3-array";
import { choice, figure, folded, heading, notes, paragraph, table } from "../../figures/blocks.js";
import { COLOUR, asidePen, type Figure, type Layer } from "../../figures/figure.js";
import { latenessFigure } from "../../figures/lateness.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { roomFor, rowLabels, rowsFrame } from "../../figures/rows.js";
import { counted, fixed, inNaturalOrder } from "../../figures/words.js";
import type { GroupEstimates } from "../sweep/groups.js";
import type { PunctualityResult } from "./summary.js";
import { estimateText, extraTrafficText, namedCases, type NamedCase } from "./tables.js";

function findingOf(result: PunctualityResult): string {
  const failures =
    result.failed > 0 ? `${result.failed} of ${counted(result.runs, "run")} failed. ` : "";
  const { punctual_pct: punctual, knock_on_s: knockOn } = result.baseline;
  if (!punctual || !knockOn) return `${failures}There is no figure.`;
  const now = `${failures}${fixed(punctual.mean)} % of trains are punctual, and each loses ${fixed(knockOn.mean)} s to others.`;
  const best = greatest(result.variants ?? [], ({ knock_on_saved_s }) => knock_on_saved_s?.mean);
  if (!best) return now;
  const extra =
    typeof best.extra_traffic_pct === "number"
      ? `, which is worth ${fixed(best.extra_traffic_pct, 0)} % more traffic`
      : "";
  return `${now} ${best.detection === "reports" ? "Virtual blocks" : "Blocks"} of ${best.block_m} m save ${estimateText(best.knock_on_saved_s)} s of that${extra}.`;
}

function knockOnFigure(cases: readonly NamedCase[]): Figure {
  const dots = cases.flatMap(({ knock_on_s: own }, y) =>
    own ? { x: own.mean, y, xs: own.ci95 ?? undefined, tip: `${estimateText(own)} s` } : [],
  );
  return {
    title: "Knock-on delay of a train",
    caption:
      "Whiskers are 95 % intervals. All cases meet the same luck, so their differences are known far better: see the table.",
    ...rowsFrame(cases.map((each) => each.case)),
    x: {
      label: "Mean knock-on delay",
      unit: "s",
      domain: roomFor(dots.flatMap(({ x, xs }) => xs ?? x)),
    },
    layers: [
      { kind: "dots", pen: { colour: COLOUR.blue }, dots },
      rowLabels(
        dots.map(({ x, y, xs }) => ({ x: xs?.[1] ?? x, y, text: fixed(x), side: "right" })),
      ),
    ],
  };
}

function alongFigures(cases: readonly NamedCase[]): Markup {
  const entries = inNaturalOrder(group(cases[0].along, ({ entry }) => entry).keys(), String);
  return choice(
    "Train",
    entries.map((entry) => ({
      name: entry,
      figures: [
        latenessFigure(
          `Mean lateness of ${entry} along its way`,
          cases.map((each) => ({
            name: each.case,
            kind: each.case,
            points: each.along
              .filter((point) => point.entry === entry)
              .map(({ place, distance_m, late_s }) => ({
                place,
                distance: distance_m,
                late: late_s,
              })),
          })),
        ),
      ],
    })),
  );
}

function trafficFigure(
  cases: readonly NamedCase[],
  key: "added_s" | "knock_on_s",
  label: string,
  caption: string,
): Figure {
  const layers = cases.flatMap(({ case: legend, traffic = [] }, n): Layer[] => {
    const pen = asidePen(n, cases.length, 3);
    const dots = traffic.flatMap(({ extra_traffic_pct: x, [key]: own }) =>
      own ? { x, y: own.mean, ys: own.ci95 ?? undefined, tip: `${estimateText(own)} s` } : [],
    );
    return [
      { kind: "lines", name: legend, pen, lines: [dots.map(({ x, y }) => [x, y])] },
      { kind: "dots", legend, pen, dots },
    ];
  });
  const now = cases[0][key];
  const rules = now ? [{ at: now.mean, text: "The baseline today" }] : [];
  return {
    title: `${label} against traffic`,
    caption: `${caption} The cases stand side by side, with their 95 % intervals.`,
    x: { label: "Extra traffic", unit: "%" },
    y: { label, unit: "s" },
    layers: [{ kind: "rules", axis: "y", pen: { colour: COLOUR.grey }, rules }, ...layers],
  };
}

function traffic(cases: readonly NamedCase[]): Markup[] {
  if (!cases[0].traffic) return [];
  const added =
    "Added delay is a train's lateness at its last place, less the delay with which it entered. Below zero, trains make up more than they lose.";
  const knockOn =
    "Where a case crosses the line, it has the knock-on delay that the baseline has today.";
  return [
    heading("More traffic"),
    figure(trafficFigure(cases, "added_s", "Added delay", added)),
    figure(trafficFigure(cases, "knock_on_s", "Knock-on delay", knockOn)),
  ];
}

function causes([baseline]: readonly NamedCase[]): Markup[] {
  const { places, causers, first_causes } = baseline;
  if (places.length === 0) return [];
  const lost = "Knock-on delay in a run (s)";
  return [
    heading("Causes in the baseline"),
    paragraph(
      "A place is the section that a train waited for. Each delay is followed back to the train that first lost time. Each table has the greatest causes.",
    ),
    table(
      ["Place", lost],
      places.map(({ place, knock_on_s }) => [place, fixed(knock_on_s)]),
    ),
    folded(
      "The trains that were in the way",
      table(
        ["Train", lost],
        causers.map(({ train, knock_on_s }) => [train, fixed(knock_on_s)]),
      ),
    ),
    table(
      ["First cause", lost],
      first_causes.map(({ train, knock_on_s }) => [train, fixed(knock_on_s)]),
    ),
  ];
}

function groupTable(
  title: string,
  cases: readonly NamedCase[],
  groupsOf: (each: NamedCase) => GroupEstimates[],
): Markup {
  const rows = groupsOf(cases[0]).flatMap((_, i) =>
    cases.map((each) => {
      const { name, punctual_pct, late_s, knock_on_s } = groupsOf(each)[i];
      return [name, each.case, ...[punctual_pct, late_s, knock_on_s].map(estimateText)];
    }),
  );
  return table([title, "Case", "Punctual (%)", "Late (s)", "Knock-on delay (s)"], rows);
}

export function punctualityReport(result: PunctualityResult): Report {
  const cases = namedCases(result);
  const heads = [
    "Case",
    "Punctual (%)",
    "Late (s)",
    "Knock-on delay (s)",
    "Knock-on delay saved (s)",
    "Extra traffic (%)",
  ];
  const shown = cases.length === 1 ? 4 : cases[0].traffic ? 6 : 5;
  const rows = cases.map((each) => [
    each.case,
    ...[each.punctual_pct, each.late_s, each.knock_on_s, each.knock_on_saved_s].map(estimateText),
    extraTrafficText(each),
  ]);
  return {
    name: result.name,
    subject: "Punctuality",
    finding: findingOf(result),
    body: [
      notes("Runs that failed", result.failure === null ? [] : [result.failure]),
      heading("Results"),
      paragraph(
        `Means over all trains and ${counted(result.runs - result.failed, "run")}, with 95 % intervals. A train is punctual up to ${result.punctual_s} s late at its last place.`,
      ),
      table(
        heads.slice(0, shown),
        rows.map((row) => row.slice(0, shown)),
      ),
      figure(knockOnFigure(cases)),
      heading("Delay along the line"),
      alongFigures(cases),
      ...traffic(cases),
      ...causes(cases),
      heading("By category and station"),
      groupTable("Category", cases, ({ categories }) => categories),
      groupTable("Station", cases, ({ stations }) => stations),
      folded(
        "By train",
        groupTable("Train", cases, ({ trains }) => trains),
      ),
      notes("Notes", result.notes),
    ],
  };
}

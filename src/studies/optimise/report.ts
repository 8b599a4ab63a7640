// The report of `optimise`: where the new markers stand, and what each further one gains.
import { extent, greatest } from "d3-array";
import type { Scenario } from "../../scenario/scenario.js";
import { trafficFrom } from "../capacity/traffic.js";
import type { OptimiseResult } from "./optimise.js";
import { BaseLine } from "../../figures/base-line.js";
import { choice, figure, heading, notes, paragraph, table, thinned } from "../../figures/blocks.js";
import { COLOUR, DASH, type Figure, type Layer } from "../../figures/figure.js";
import type { Markup } from "../../figures/markup.js";
import type { Report } from "../../figures/page.js";
import { counted, fixed, inNaturalOrder, signed } from "../../figures/words.js";
import { markersFigure } from "./markers-figure.js";
import { drawnMarkers } from "../../figures/on-base-line.js";
import { separationAlone, verdictOf } from "./verdict.js";

const MOST_WAYS = 12;

function curveFigure(result: OptimiseResult): Figure {
  const { by_markers: points, exact, lower_bound_s, markers, baseline_headway_s: now } = result;
  const alone = separationAlone(result);
  const dots = points.map(({ markers: x, headway_s: y }) => ({ x, y }));
  const drawn = {
    pen: { colour: COLOUR.blue, size: 3 },
    legend: alone ? `Best found, under ${alone.name}` : "Best found",
  };
  const present: Layer = {
    kind: "rules",
    axis: "y",
    rules: [{ at: now }],
    pen: { colour: COLOUR.grey, width: 2 },
    legend: `As it is: ${fixed(now)} s`,
  };
  const bound: Layer = {
    kind: "rules",
    axis: "y",
    rules: [{ at: lower_bound_s }],
    pen: { colour: COLOUR.black, dash: DASH.long },
    legend: `Lower bound for ${counted(markers.length, "marker")}: ${fixed(lower_bound_s)} s`,
  };
  const [low = 0, high = 1] = extent([lower_bound_s, now, ...dots.map(({ y }) => y)]);
  const room = Math.max(0.08 * (high - low), 0.002 * high);
  // Where the curve does not start at the headway as it is, a number there would pass for that.
  const ends = [...(alone ? [] : [dots[0]]), dots[dots.length - 1]];
  return {
    title: "Headway against the number of extra markers",
    caption: `Each point has a layout of its own. All but the last come from a shorter search.${alone ? ` The point at 0 is the change to ${alone.name} alone.` : ""}`,
    x: { label: "Extra markers", unit: "", whole: true },
    y: { label: "Headway", unit: "s", domain: [low - room, high + room] },
    layers: [
      present,
      ...(exact ? [] : [bound]),
      { ...drawn, kind: "lines", lines: [dots.map(({ x, y }) => [x, y])] },
      { ...drawn, kind: "dots", dots },
      {
        kind: "labels",
        pen: { colour: COLOUR.black },
        labels: ends.map((end) => ({
          ...end,
          text: `${fixed(end.y)} s`,
          side: "above",
        })),
      },
    ],
  };
}

/** A figure for each of a few paths, which between them pass every new marker. */
function waysOf(given: Scenario, result: OptimiseResult): Markup[] {
  const { slots, scenario } = trafficFrom(result.scenario, given, result.curve);
  const lones = [...new Set(slots.map(({ kind }) => kind.lone))];
  const ways = lones.map((lone) => {
    const base = new BaseLine(lone.trace.pattern.path);
    const added = drawnMarkers(base, given.infrastructure).filter(({ added }) => added);
    return { lone, base, unseen: added.map(({ track, id }) => `${track}.${id}`) };
  });
  const networks = { before: given.infrastructure, after: scenario.infrastructure };
  const options = [];
  let seen = 0;
  while (options.length < MOST_WAYS) {
    const { lone, base, unseen } = greatest(ways, (way) => way.unseen.length) ?? ways[0];
    if (unseen.length === 0 && options.length > 0) break;
    const others = lones.filter((other) => other !== lone);
    const figures = [markersFigure(base, [lone, ...others], networks)];
    options.push({ name: lone.service.entry, figures });
    const shown = new Set(unseen);
    seen += shown.size;
    for (const way of ways) way.unseen = way.unseen.filter((name) => !shown.has(name));
  }
  const left = result.markers.length - seen;
  return [
    ...(left > 0 ? [thinned(`no figure shows ${left} of the new markers.`)] : []),
    choice(
      `The new markers lie on ${options.length} ways. Show that of`,
      inNaturalOrder(options, ({ name }) => name),
    ),
  ];
}

function findingOf(result: OptimiseResult): string {
  const { markers, baseline_headway_s, headway_s, gain_pct, reached } = result;
  const missed = reached === false ? "The wanted headway is not reached. " : "";
  const gives = `${fixed(headway_s)} s`;
  if (markers.length === 0 && gain_pct === 0)
    return `${missed}With no extra marker the headway is ${gives}.`;
  const change =
    gain_pct === 0
      ? `stays at ${gives}`
      : `goes from ${fixed(baseline_headway_s)} s to ${gives} (${signed(gain_pct)} % in trains an hour)`;
  const alone = separationAlone(result);
  return `${missed}With ${counted(markers.length, "extra marker")}${alone ? ` and ${alone.name}` : ""} the headway ${change}.`;
}

export function optimiseReport(given: Scenario, result: OptimiseResult): Report {
  const { markers } = result;
  return {
    name: result.name,
    subject: "Extra markers",
    finding: findingOf(result),
    body: [
      paragraph(
        [...verdictOf(result), `The critical section is ${result.critical_section}.`].join(" "),
      ),
      ...waysOf(given, result),
      ...(markers.length > 0 ? [figure(curveFigure(result)), heading("New markers")] : []),
      table(
        ["Track", "Chainage (m)", "Facing", "Danger point (m)"],
        markers.map(({ track, at_m, facing, danger_point_m }) => [
          track,
          at_m,
          facing,
          danger_point_m,
        ]),
      ),
      notes("Notes", result.notes),
    ],
  };
}

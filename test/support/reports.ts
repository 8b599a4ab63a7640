// Reads a report back as the page's script would.
import { replayMarks } from "../../src/figures/replay.js";
import { markup } from "../../src/figures/markup.js";
import type { Report } from "../../src/figures/page.js";
import { RunRecorder } from "../../src/studies/run/figures/recorder.js";
import { runReport } from "../../src/studies/run/report.js";
import { askedOf } from "../../src/studies/run/asked.js";
import { needsSecondPass, SecondPass } from "../../src/studies/run/figures/second-pass.js";
import { scenarioFrom, type Scenario } from "../../src/scenario/scenario.js";
import { newLog, simulate } from "../../src/simulation/simulation.js";
import { resultOf } from "../../src/studies/run/run.js";
import { scenario } from "./scenarios.js";

export function contentOf(report: Report) {
  const { text } = markup`${report.body}`;
  const widgets = [...text.matchAll(/data-widget="(.*?)"><script.*?>(.*?)<\/script>/g)].map(
    ([, kind, json]) => ({ kind, data: JSON.parse(json) }),
  );
  const figures = widgets.flatMap(({ kind, data }) =>
    kind === "choice"
      ? data.options.flatMap(({ figures }) => figures)
      : kind === "figure"
        ? data
        : [],
  );
  const cellsOf = (html: string) =>
    [...html.matchAll(/<t[hd] .*?>(.*?)<\/t[hd]>/g)].map(([, cell]) => cell);
  const tables = [
    ...[...text.matchAll(/<thead>(.*?)<\/thead><tbody>\n(.*?)\n<\/tbody>/gs)].map(
      ([, head, body]) => ({
        heads: cellsOf(head),
        rows: body.split("\n").map(cellsOf),
      }),
    ),
    ...widgets.flatMap(({ kind, data }) =>
      kind === "choice"
        ? data.options.flatMap(({ tables = [] }) => tables)
        : kind === "table"
          ? data
          : [],
    ),
  ];
  return {
    /** The rows, by their heads, of each table that has this head. */
    tables: (head: string) =>
      tables
        .filter(({ heads }) => heads.includes(head))
        .map(({ heads, rows }) =>
          rows.map((row) => Object.fromEntries(heads.map((name, i) => [name, row[i]]))),
        ),
    menu: (label: string) => widgets.find(({ data }) => data.label === label)?.data.options,
    finding: report.finding,
    text,
    figures,
    figure: (title: string) => figures.find((figure) => figure.title.includes(title)),
    replay: widgets.find(({ kind }) => kind === "replay")?.data,
    plan: widgets.find(({ kind }) => kind === "plan")?.data,
  };
}

/** Where a replay has the mark with this tip at a moment. */
export function zonesIn(replay, time: number, tip: string) {
  return replayMarks(replay, time).find((mark) => mark.tip === tip && mark.zones.length > 0)?.zones;
}

/** The first layer of a kind that has this name or legend. */
export function layerOf(figure, kind: string, name?: string) {
  return figure.layers.find(
    (layer) => layer.kind === kind && (!name || [layer.name, layer.legend].includes(name)),
  );
}

/** As the command makes it, with `flags` such as `showTrains`. */
export function reportedRun(keys, flags = {}) {
  return reportOfRun(scenarioFrom(scenario(keys)), flags);
}

export function reportOfRun(compiled: Scenario, flags = {}) {
  const log = newLog();
  const asked = askedOf(compiled.setup, flags);
  const first = new RunRecorder(compiled.setup, log);
  const outcome = simulate(compiled.setup, { log: first.writer });
  const result = resultOf(compiled, outcome);
  const second = needsSecondPass(compiled, result, first, asked)
    ? new SecondPass(compiled, result, outcome, asked)
    : undefined;
  second?.run();
  const recorder = second?.recorder ?? first;
  const report = runReport(compiled, result, recorder, outcome, asked);
  return { ...contentOf(report), report, log, recorder, result, second };
}

/** Where a line whose x rises or falls passes `x`. */
export function heightAt(line, x: number) {
  const i = line.findIndex(
    ([at], n) => n > 0 && at !== line[n - 1][0] && (at - x) * (line[n - 1][0] - x) <= 0,
  );
  const [[x0, y0], [x1, y1]] = [line[i - 1], line[i]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

// Reads a report back as the page's script would.
import { markup } from "../../src/figures/markup.js";
import type { Report } from "../../src/figures/page.js";
import { RunRecorder } from "../../src/studies/run/figures/recorder.js";
import { runReport } from "../../src/studies/run/report.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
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
  return {
    finding: report.finding,
    text,
    figures,
    figure: (title: string) => figures.find((figure) => figure.title.includes(title)),
    replays: widgets.find(({ kind }) => kind === "replays")?.data,
  };
}

/** The first layer of a kind that has this name or legend. */
export function layerOf(figure, kind: string, name?: string) {
  return figure.layers.find(
    (layer) => layer.kind === kind && (!name || [layer.name, layer.legend].includes(name)),
  );
}

export function reportedRun(keys) {
  const compiled = scenarioFrom(scenario(keys));
  const log = newLog();
  const recorder = new RunRecorder(compiled.setup, log);
  const outcome = simulate(compiled.setup, { log });
  const report = runReport(compiled, resultOf(compiled, outcome), recorder, outcome);
  return { ...contentOf(report), report, log, recorder };
}

/** Where a line whose x rises or falls passes `x`. */
export function heightAt(line, x: number) {
  const i = line.findIndex(
    ([at], n) => n > 0 && at !== line[n - 1][0] && (at - x) * (line[n - 1][0] - x) <= 0,
  );
  const [[x0, y0], [x1, y1]] = [line[i - 1], line[i]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

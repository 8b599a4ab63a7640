// The names of the templates, apart from them so that `--help` need not load the edits that make them.
export const TEMPLATE_IDS = [
  "line",
  "double-track",
  "crossover",
  "loop",
  "junction",
  "terminus",
  "station",
] as const;

// The study `capacity` as a command: its options, its answer, its tables and its report.
import type { StudyCommand } from "../command.js";
import { capacity, type CapacityResult } from "./capacity.js";
import { capacityOptions } from "./options.js";
import { capacityReport } from "./report.js";
import { CSV_FILES, printout } from "./tables.js";

export const capacityCommand: StudyCommand<typeof capacityOptions, CapacityResult> = {
  name: "capacity",
  options: capacityOptions,
  answer: capacity,
  jsonFile: "capacity.json",
  csvFiles: CSV_FILES,
  printout,
  report: (result, { scenario, settings }, built) =>
    capacityReport(scenario, settings, result, built("workbench.worker.js")),
};

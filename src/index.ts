// The library. Whatever is exported here keeps working in every later release, so a type is named
// only if a function takes it, returns it or hands it to a callback. Its parts are reached by key.
export {
  balises,
  capacity,
  check,
  compare,
  compress,
  confidence,
  crossings,
  curves,
  gradients,
  headway,
  importScenario,
  intervals,
  optimise,
  punctuality,
  remedies,
  restore,
  run,
  start,
  stops,
  sweep,
} from "./library/functions.js";

export { InputError } from "./kernel/faults.js";
export { RunFailure } from "./studies/solo-runs.js";

export type { Input } from "./library/input.js";
export type { ScenarioData } from "./scenario/schema/given.js";
export type { RestoreOptions } from "./studies/control/options.js";
export type { ImportOptions } from "./import/options.js";
export type { InputOptions, ScenarioOptions } from "./studies/options/common.js";
export type { BalisesOptions } from "./studies/balises/options.js";
export type { CapacityOptions } from "./studies/capacity/options.js";
export type { CompareOptions } from "./studies/compare/options.js";
export type { CompressOptions } from "./studies/compress/options.js";
export type { ConfidenceInput } from "./studies/confidence/options.js";
export type { CurvesOptions } from "./studies/curves/options.js";
export type { HeadwayOptions } from "./studies/headway/options.js";
export type { IntervalsOptions } from "./studies/intervals/options.js";
export type { OptimiseOptions } from "./studies/optimise/options.js";
export type { PunctualityOptions } from "./studies/punctuality/options.js";
export type { RemediesOptions } from "./studies/remedies/options.js";
export type { RunOptions } from "./studies/run/options.js";
export type { AllStopsOptions, StopsOptions } from "./studies/stops/options.js";
export type { SweepOptions } from "./studies/sweep/options.js";

export type { Problem } from "./kernel/faults.js";
export type { ImportResult } from "./import/import.js";
export type { Provenance } from "./node/files/provenance.js";
export type { CheckResult } from "./library/functions.js";
export type { BalisesResult } from "./studies/balises/result.js";
export type { CapacityResult } from "./studies/capacity/capacity.js";
export type { CompressResult } from "./studies/compress/compress.js";
export type { CompareResult } from "./studies/compare/compare.js";
export type { ConfidenceResult } from "./studies/confidence/confidence.js";
export type { CrossingsResult } from "./studies/crossings/crossings.js";
export type { CurvesResult } from "./studies/curves/curves.js";
export type { GradientsResult } from "./studies/gradients/gradients.js";
export type { HeadwayResult } from "./studies/headway/headway.js";
export type { IntervalsResult } from "./studies/intervals/rows.js";
export type { OptimiseResult } from "./studies/optimise/optimise.js";
export type { ClosureRow, OccupancyRow, SubsectionRow, TrajectoryRow } from "./studies/run/rows.js";
export type { DelayRow, TimingRow } from "./studies/run/delay-rows.js";
export type { RunResult } from "./studies/run/run.js";
export type { PunctualityResult } from "./studies/punctuality/summary.js";
export type { RemediesResult } from "./studies/remedies/remedies.js";
export type { AllStopsResult } from "./studies/stops/all/summary.js";
export type { StopSample } from "./studies/stops/samples.js";
export type { StopsResult } from "./studies/stops/study.js";
export type { SweepResult, SweepRow } from "./studies/sweep/tables.js";

export type { Answer, Control, DisruptionData, Order } from "./node/control/control.js";
export type { Snapshot } from "./node/control/snapshot.js";
export type { ComingTrain, SectionView, TrainView } from "./studies/control/views.js";

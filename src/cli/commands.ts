// Every command, in the order of --help. It loads no options and no part of the engine by itself.
import type { StudyCommand } from "../studies/command.js";
import type { OptionsSchema, Settings } from "../studies/options/option.js";
import { command, type Action, type Command, type Group } from "./command.js";
import type { FileArguments } from "./input.js";

/** The action of a study that needs nothing of Node but the files that every study writes. */
async function actionOf<Schema extends OptionsSchema, Result extends object>(
  study: StudyCommand<Schema, Result>,
): Promise<Action<FileArguments & Settings<Schema>>> {
  const { deliver } = await import("./output/study.js");
  return (args) => deliver(study, args);
}

/** The example of `etcsim --help`. */
export const FIRST_STEPS = ["init line.yaml", "capacity line.yaml --block-m 500 --out out"];

export const COMMANDS: readonly (Command | Group)[] = [
  command({
    usage: "init [file]",
    summary: "Write a commented scenario to start from",
    example: ["init my-line.yaml", "init my-junction.yaml --template junction"],
    options: async () => (await import("./actions/options.js")).initOptions,
    load: async () => (await import("./actions/init.js")).init,
  }),
  command({
    usage: "workbench [file]",
    summary: "Draw and change a scenario in the browser, and see its figures follow",
    example: ["workbench overtaking-station"],
    options: async () => (await import("./actions/options.js")).workbenchOptions,
    load: async () => (await import("./actions/workbench.js")).workbench,
  }),
  command({
    usage: "studies",
    summary: "List the shipped studies, whose names may stand for a file",
    example: ["studies"],
    options: async () => (await import("./actions/options.js")).studiesOptions,
    load: async () => (await import("./actions/studies.js")).studies,
  }),
  command({
    usage: "run <file>",
    summary: "Run all trains of a scenario together",
    example: ["run overtaking-station --out out"],
    options: async () => (await import("../studies/run/options.js")).runOptions,
    load: async () => (await import("./actions/run/run.js")).run,
  }),
  command({
    usage: "control <file>",
    summary: "Let a program dispatch a run, by JSON-RPC on standard input and output",
    example: ["control overtaking-station"],
    options: async () => (await import("../studies/control/options.js")).controlOptions,
    load: async () => (await import("./actions/control.js")).control,
  }),
  command({
    usage: "check <file>",
    summary: "List every fault of a scenario",
    example: ["check overtaking-station --set signalling.separation=moving"],
    options: async () => (await import("../studies/options/common.js")).checkOptions,
    load: async () => (await import("./actions/check.js")).check,
  }),
  command({
    usage: "headway <file>",
    summary: "Minimum headway of each pair of trains",
    example: ["headway overtaking-station --curve permitted"],
    options: async () => (await import("../studies/headway/options.js")).headwayOptions,
    load: async () => actionOf((await import("../studies/headway/command.js")).headwayCommand),
  }),
  command({
    usage: "capacity <file>",
    summary: "What shorter blocks and moving block gain",
    example: ["capacity breclav-vranovice-blocks --block-m 500 --detection reports"],
    options: async () => (await import("../studies/capacity/options.js")).capacityOptions,
    load: async () => (await import("./actions/capacity.js")).capacity,
  }),
  command({
    usage: "optimise <file>",
    alias: "optimize",
    summary: "The best places for extra markers",
    example: ["optimise overtaking-station --markers 2 --grid-m 100 --out better.yaml"],
    options: async () => (await import("../studies/optimise/options.js")).optimiseOptions,
    load: async () => (await import("./actions/optimise.js")).optimise,
  }),
  command({
    usage: "compress <file>",
    summary: "Occupancy, buffers and conflicts of a timetable, by UIC 406",
    example: ["compress breclav-vranovice-blocks --period daily"],
    options: async () => (await import("../studies/compress/options.js")).compressOptions,
    load: async () => actionOf((await import("../studies/compress/command.js")).compressCommand),
  }),
  command({
    usage: "compare <file>",
    summary: "Running times, headways and capacity under several systems",
    example: ["compare overtaking-station --systems lineside,etcs-l2,etcs-l2-adapted"],
    options: async () => (await import("../studies/compare/options.js")).compareOptions,
    load: async () => actionOf((await import("../studies/compare/command.js")).compareCommand),
  }),
  command({
    usage: "intervals <file>",
    summary: "Czech operating intervals and headways at each station",
    example: ["intervals overtaking-station"],
    options: async () => (await import("../studies/intervals/options.js")).intervalsOptions,
    load: async () => actionOf((await import("../studies/intervals/command.js")).intervalsCommand),
  }),
  command({
    usage: "crossings <file>",
    summary: "Times of level crossings, and each train's approach against them",
    example: ["crossings czech-rajec-from-skalice"],
    options: async () => (await import("../studies/options/common.js")).scenarioOptions,
    load: async () => actionOf((await import("../studies/crossings/command.js")).crossingsCommand),
  }),
  command({
    usage: "gradients <file>",
    summary: "The steepest rise and gradient class of each track",
    example: ["gradients breclav-vranovice-mixed"],
    options: async () => (await import("../studies/options/common.js")).scenarioOptions,
    load: async () => actionOf((await import("../studies/gradients/command.js")).gradientsCommand),
  }),
  command({
    usage: "stops <file>",
    summary: "How far short of markers and platforms trains stop, and how likely an overrun is",
    example: [
      "stops railcar-lambda --at line.S --runs 5000",
      "stops overtaking-station --all --runs 200",
    ],
    options: async () => (await import("../studies/stops/options.js")).stopsOptions,
    load: async () => (await import("./actions/stops/stops.js")).stops,
  }),
  command({
    usage: "remedies <file>",
    summary: "Four ways to stop nearer a marker, side by side",
    example: ["remedies railcar-lambda --runs 2000 --overlap-m 30 --out out"],
    options: async () => (await import("../studies/remedies/options.js")).remediesOptions,
    load: async () => (await import("./actions/stops/remedies.js")).remedies,
  }),
  command({
    usage: "balises <file>",
    summary: "The fewest extra balise groups that bring trains near their places",
    example: ["balises railcar-lambda --gap-m 50 --out better.yaml"],
    options: async () => (await import("../studies/balises/options.js")).balisesOptions,
    load: async () => (await import("./actions/stops/balises.js")).balises,
  }),
  command({
    usage: "confidence",
    summary: "Gap, scatter and risk of a stopping place that is normally distributed",
    example: ["confidence --sigma-m 12 --risk 1e-6"],
    options: async () => (await import("../studies/confidence/options.js")).confidenceOptions,
    load: async () => (await import("./actions/confidence.js")).confidence,
  }),
  command({
    usage: "curves <file>",
    summary: "Supervision limits of one train before one target",
    example: ["curves express-braking --speeds 80,160"],
    options: async () => (await import("../studies/curves/options.js")).curvesOptions,
    load: async () => (await import("./actions/curves.js")).curves,
  }),
  command({
    usage: "sweep <file>",
    summary: "Run variants of a scenario, each many times",
    example: ["sweep overtaking-station --vary signalling.times_s.radio=1,5 --runs 3 --out out"],
    options: async () => (await import("../studies/sweep/options.js")).sweepOptions,
    load: async () => (await import("./actions/sweep/sweep.js")).sweep,
  }),
  command({
    usage: "punctuality <file>",
    summary: "A timetable under drawn delays, and what shorter blocks gain",
    example: [
      "punctuality breclav-vranovice-punctuality --runs 2 --block-m 500 --detection reports",
    ],
    options: async () => (await import("../studies/punctuality/options.js")).punctualityOptions,
    load: async () => (await import("./actions/sweep/punctuality.js")).punctuality,
  }),
  command({
    usage: "merge <folders..>",
    summary: "Join the shards of a sweep or of punctuality",
    example: [
      "sweep overtaking-station --runs 4 --shard 1/2 --workers 1 --out first",
      "sweep overtaking-station --runs 4 --shard 2/2 --workers 1 --out second",
      "merge first second --out out",
    ],
    options: async () => (await import("../studies/sweep/options.js")).mergeOptions,
    load: async () => (await import("./actions/sweep/merge.js")).merge,
  }),
  command({
    usage: "worker",
    summary: "Do the runs of sweeps that are queued in Redis",
    example: ["worker --redis redis://localhost:6379"],
    options: async () => (await import("../studies/sweep/options.js")).workerOptions,
    load: async () => (await import("./actions/sweep/worker.js")).worker,
  }),
  command({
    usage: "import <files..>",
    summary: "Make a scenario of files in other formats",
    example: ["import my-line.csv --equip --out my-line.yaml"],
    options: async () => (await import("../import/options.js")).importOptions,
    load: async () => (await import("./actions/import.js")).importCommand,
  }),
  {
    usage: "generate",
    summary: "Write a synthetic scenario",
    commands: [
      command({
        usage: "corridors",
        summary: "Double-track corridors with through and stopping trains",
        example: ["generate corridors --corridors 2 --km 50 --hours 1 --out corridors.yaml"],
        options: async () => (await import("./actions/options.js")).corridorsOptions,
        load: async () => (await import("./actions/generate.js")).generateCorridors,
      }),
      command({
        usage: "network",
        summary: "One connected network with a mixed timetable",
        example: ["generate network --km 300 --trains 50 --hours 4 --out network.yaml"],
        options: async () => (await import("./actions/options.js")).networkOptions,
        load: async () => (await import("./actions/generate.js")).generateNetwork,
      }),
      command({
        usage: "traffic <file>",
        summary: "Add stock and seeded trains to a network",
        example: ["generate traffic overtaking-station --trains 5 --out busier.yaml"],
        options: async () => (await import("./actions/options.js")).trafficOptions,
        load: async () => (await import("./actions/generate.js")).generateTraffic,
      }),
    ],
  },
  command({
    usage: "schema",
    summary: "Print the JSON Schema of a scenario, for editors",
    example: ["schema"],
    options: async () => (await import("./actions/options.js")).schemaOptions,
    load: async () => (await import("./actions/schema.js")).schema,
  }),
  command({
    usage: "completion [shell]",
    summary: "Print a script that completes commands and flags",
    example: ["completion bash"],
    options: async () => (await import("./actions/options.js")).completionOptions,
    load: async () => {
      const { completion } = await import("./actions/completion.js");
      return ({ shell }) => completion(shell, COMMANDS);
    },
  }),
];

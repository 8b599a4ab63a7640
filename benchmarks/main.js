// npm run bench -- [NAME] [options]
//
// A benchmark is a module with `description`, `options` (yargs) and `measure(args, scratchFolder)`.
// That returns `{ rows, findings, ...more }`: the table, the lines below it, and more for the JSON.
// With `columns` among them, the table shows only those keys of the rows.
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { arch, availableParallelism, cpus, loadavg, platform, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import yargs from "yargs";
import { jsonText, note, print, printJson } from "../dist/cli/terminal.js";
import { VERSION } from "../dist/node/files/version.js";
import { InputError } from "../dist/kernel/faults.js";
import { writeWhole } from "../dist/node/files/output-folder.js";
import * as capacity from "./capacity.js";
import { compare } from "./compare.js";
import * as corridors from "./corridors.js";
import * as dispatching from "./dispatching.js";
import * as importing from "./import.js";
import * as optimise from "./optimise.js";
import * as overheads from "./overheads.js";
import { BenchmarkFailure, ETCSIM } from "./processes.js";
import * as speed from "./speed.js";
import * as startup from "./startup.js";
import * as overruns from "./stops-overruns.js";
import * as places from "./stops-places.js";
import * as stops from "./stops.js";
import * as traffic from "./traffic.js";
import * as workbench from "./workbench.js";

const BENCHMARKS = {
  speed,
  corridors,
  stops,
  overruns,
  places,
  capacity,
  optimise,
  import: importing,
  traffic,
  dispatching,
  startup,
  overheads,
  workbench,
};
const DEFAULT = "speed";

function machine() {
  return {
    cpu: cpus()[0]?.model.trim() ?? "unknown CPU",
    logical_cores: availableParallelism(),
    memory_gib: Number((totalmem() / 2 ** 30).toFixed(1)),
    system: `${platform()} ${arch()}`,
    node: process.version,
    load_before: Number(loadavg()[0].toFixed(2)),
  };
}

/** `npm run bench` builds first. tsc alone leaves the bundled command as it was. */
function warnIfStale() {
  const changed = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const source = fileURLToPath(new URL("../src", import.meta.url));
  const built = changed(ETCSIM[1]);
  if (readdirSync(source, { recursive: true }).some((file) => changed(join(source, file)) > built))
    note("warning: the command is older than its source; npm run build renews it");
}

async function bench(name, args) {
  warnIfStale();
  const hardware = machine();
  const scratch = mkdtempSync(join(tmpdir(), "etcsim-bench-"));
  try {
    const { columns, ...measured } = await BENCHMARKS[name].measure(args, scratch);
    const result = { benchmark: name, version: VERSION, hardware, ...measured };
    const file = join(args.out, `bench-${name}.json`);
    if (args.json) printJson(result);
    else {
      const { cpu, logical_cores, memory_gib, system, node, load_before } = hardware;
      print({ columns: columns ?? Object.keys(result.rows[0]), rows: result.rows });
      print(
        "",
        ...result.findings,
        `${cpu}, ${logical_cores} logical cores, ${memory_gib} GiB, ${system}, Node ${node}, load ${load_before}`,
      );
    }
    writeWhole(file, jsonText(result));
    note(`Wrote ${file}`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const parser = yargs(process.argv.slice(2))
  .scriptName("npm run bench --")
  .options({
    runs: { type: "number", default: 3, describe: "How often each program runs" },
    out: { type: "string", default: "out", describe: "The folder for bench-NAME.json" },
    json: { type: "boolean", describe: "Print the JSON in place of the table" },
  })
  .check(({ runs }) => (Number.isInteger(runs) && runs > 0) || "--runs takes a count from 1 on")
  .strict()
  .version(false)
  .fail((message, error) => {
    throw message === null ? error : new BenchmarkFailure(message, 2);
  });
for (const [name, { description, options }] of Object.entries(BENCHMARKS)) {
  const names = name === DEFAULT ? [name, "$0"] : name;
  parser.command(names, description, options, (args) => bench(name, args));
}
parser.command(
  "compare <before> <after>",
  "Two bench-NAME.json files, side by side",
  { before: { type: "string" }, after: { type: "string" } },
  ({ before, after, json }) => {
    const { rows, findings } = compare(before, after);
    if (json) return printJson({ rows, findings });
    print({ columns: Object.keys(rows[0]), rows });
    if (findings.length > 0) print("", ...findings);
  },
);

try {
  await parser.parseAsync();
} catch (error) {
  if (!(error instanceof BenchmarkFailure || error instanceof InputError)) throw error;
  for (const line of error.message.split("\n")) note(`error: ${line}`);
  process.exitCode = error.exitCode ?? 2;
}

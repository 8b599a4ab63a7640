// Runs command lines in this process, which saves the start of one for each.
import { onTestFinished, vi } from "vitest";
import { execute } from "../../src/cli/command-line.js";
import { nameOf } from "../../src/cli/command.js";
import { COMMANDS } from "../../src/cli/commands.js";
import * as pool from "../../src/node/threads/pool.js";
import { folderWith } from "../node/files/folder.js";
import { IN_FULL } from "../support/in-full.js";
import { start } from "../support/sweeps.js";

export const COMMAND_NAMES = COMMANDS.flatMap((entry) =>
  "commands" in entry
    ? entry.commands.map((command) => `${entry.usage} ${nameOf(command)}`)
    : nameOf(entry),
);

/** The file of their own that examples expect users to have. */
export const MY_LINE_CSV = "km,speed_kmh\n0,80\n4,120\n10,\n";

/** A stop study searches for many seconds for ways to an overrun, unless nothing is random. */
const NO_LUCK = [
  "odometry={error: none}",
  "adhesion=null",
  "driver=null",
  "stock.railcar.brakes.scatter_pct=0",
  "stock.railcar.brakes.build_up_scatter_pct=0",
].map((override) => `--set '${override}'`);

/** The same command line with less work. Of a flag that is given twice, the last counts. */
export function hastened(line: string, inFull = IN_FULL) {
  if (inFull) return line;
  const bare = line.replace(/ +#.*/, "");
  if (/^(stops|remedies) railcar-/.test(line)) return `${bare} --runs 2 ${NO_LUCK.join(" ")}`;
  if (line.startsWith("optimise overtaking-")) return `${bare} --markers 1 --grid-m 500`;
  if (line.startsWith("generate network ")) return `${bare} --km 50 --trains 5`;
  return /^(sweep|punctuality) /.test(line) ? `${bare} --runs 2 --workers 1` : line;
}

/** Splits a line as a shell does, as far as the manual needs it: quotes and comments. */
export function wordsOf(line: string) {
  const words = line.replaceAll("\\\n", " ").match(/#.*|(?:'[^']*'|"[^"]*"|[^\s'"])+/g) ?? [];
  return words
    .filter((word) => !word.startsWith("#"))
    .map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}

/** `line` is what follows `etcsim`. In full, each runs in a process. */
export async function etcsim(line: string | string[]) {
  const words = Array.isArray(line) ? line : wordsOf(line);
  if (IN_FULL) {
    const { status, stdout, stderr } = await start(words).ended;
    return { exit: status, stdout, stderr };
  }
  const texts = { stdout: "", stderr: "" };
  const spies = [
    ...(["stdout", "stderr"] as const).map((stream) =>
      vi
        .spyOn(process[stream], "write")
        .mockImplementation((text) => Boolean((texts[stream] += text))),
    ),
    // A lone thread only lets a sweep heed Ctrl-C, and takes a second to load the engine.
    vi.spyOn(pool, "openThreads").mockImplementation(pool.openPool),
    vi.spyOn(console, "log").mockImplementation((text) => (texts.stdout += `${text}\n`)),
  ];
  try {
    const exit = await execute(words);
    return { exit, ...texts };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** Makes a folder with these files the working folder, for the length of one test. */
export function workIn(files: Record<string, string> = {}) {
  const before = process.cwd();
  const folder = folderWith(files);
  process.chdir(folder.path());
  onTestFinished(() => process.chdir(before));
  return folder;
}

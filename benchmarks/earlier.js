// Builds an earlier commit, so that it can be measured in the same run as the present one.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { note } from "../dist/cli/terminal.js";
import { BenchmarkFailure, execute } from "./processes.js";

const PROJECT = fileURLToPath(new URL("..", import.meta.url));

export const BESIDE = {
  type: "string",
  describe: "An earlier commit, which is built and takes turns with the present one",
};

function hashOf(commit) {
  const words = ["rev-parse", "--verify", "--short", "--end-of-options", `${commit}^{commit}`];
  try {
    return execute(["git", ...words], PROJECT).trim();
  } catch {
    throw new BenchmarkFailure(`--beside: git finds no commit "${commit}" in this project`, 2);
  }
}

/** Its short hash, and the words that start its command. Undefined without a commit. */
export function buildEarlier(commit, scratch) {
  if (commit === undefined) return undefined;
  const hash = hashOf(commit);
  const folder = join(scratch, hash);
  const archive = `${folder}.tar`;
  note(`building ${hash}`);
  mkdirSync(folder);
  execute(["git", "archive", "--output", archive, hash], PROJECT);
  execute(["tar", "-xf", archive], folder);
  const read = (root, file) => readFileSync(join(root, file), "utf8");
  if (read(folder, "package-lock.json") === read(PROJECT, "package-lock.json"))
    symlinkSync(join(PROJECT, "node_modules"), join(folder, "node_modules"));
  else execute(["npm", "ci", "--ignore-scripts"], folder);
  execute(["npm", "run", "build"], folder);
  const { bin } = JSON.parse(read(folder, "package.json"));
  return { hash, program: [process.execPath, join(folder, bin.etcsim)] };
}

// The files that come with the package.
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { refusal, suggestion } from "../../kernel/faults.js";
import { PACKAGE_ROOT } from "../package-root.js";

export const SCHEMA_FILE = fileURLToPath(new URL("dist/scenario.schema.json", PACKAGE_ROOT));

const RUNS = fileURLToPath(new URL("runs/", PACKAGE_ROOT));

/** Scenarios, and the cases of `curves`. Other folders hold parts of scenarios. */
const FOLDERS = [RUNS, join(RUNS, "braking")];

/** The file of each study, by name. */
export function shippedFiles(): Map<string, string> {
  return new Map(
    FOLDERS.flatMap((folder) =>
      readdirSync(folder)
        .filter((file) => file.endsWith(".yaml"))
        .map((file) => [basename(file, ".yaml"), join(folder, file)] as const)
        .sort(([a], [b]) => (a < b ? -1 : 1)),
    ),
  );
}

/**
 * The file that a word names. A user's own file wins over a shipped study of the same name, but a
 * folder does not, since --out may have made it.
 */
export function fileOrStudy(given: string): string {
  if (!/^[\w-]+$/.test(given) || (existsSync(given) && !existsSync(`${given}/`))) return given;
  const studies = shippedFiles();
  const hint = studies.has(given) ? "" : suggestion(given, [...studies.keys()]);
  if (hint.includes("did you mean"))
    throw refusal(null, `there is no file or study "${given}"${hint}`);
  return studies.get(given) ?? given;
}

/** Whether a file comes with the package, and `user`, which names it, lies outside the package. */
export function isShipped(file: string, user: string): boolean {
  const root = realpathSync(PACKAGE_ROOT);
  const within = (path: string, folder: string): boolean =>
    path.startsWith(join(root, folder, sep));
  return !within(user, "") && (within(file, "runs") || within(file, "networks"));
}

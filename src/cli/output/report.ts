// Writes a study's report.html into a folder that other studies may share.
import type { OutputFolder } from "../../node/files/output-folder.js";
import { shippedFiles } from "../../node/files/shipped.js";
import { pageText } from "../../node/files/report-page.js";
import { authorOf, type Origin, type Report } from "../../figures/page.js";
import { scenarioOptions } from "../../studies/options/common.js";
import { flagName, isCommandOnly, type OptionsSchema } from "../../studies/options/option.js";
import type { FileArguments } from "../input.js";
import { note } from "../terminal.js";

export const REPORT_FILE = "report.html";

export type FlagValues = Readonly<
  Record<string, string | number | readonly (string | number)[] | undefined>
>;

/** The values of the flags that bear on a study's result. A report names --set and --seed apart. */
export function flagsGiven(
  { shape }: OptionsSchema,
  args: Readonly<Record<string, unknown>>,
): FlagValues {
  const own = Object.entries(shape).filter(
    ([name, schema]) =>
      !isCommandOnly(schema) && !(name in scenarioOptions.shape) && args[name] !== false,
  );
  return Object.fromEntries(
    own.map(([name, schema]) => [flagName(name, schema), args[name] === true ? "" : args[name]]),
  ) as FlagValues;
}

/** Where a report comes from. A flag whose value is undefined is left out. */
export function originOf(
  command: string,
  { file, set = [] }: Pick<FileArguments, "file" | "set">,
  { input_digest, seed, version }: Pick<Origin, "input_digest" | "seed" | "version">,
  flags: FlagValues = {},
): Origin {
  const own = Object.entries(flags).flatMap(([flag, value]) =>
    value === undefined ? [] : `--${flag} ${String(value)}`,
  );
  const overrides = set.map((override) => `--set ${override}`);
  // A shipped study goes by its name, since its path means nothing to a reader on another machine.
  const study = [...shippedFiles()].find(([, path]) => path === file)?.[0];
  return {
    command,
    file: study ?? file,
    flags: [...own, ...overrides],
    input_digest,
    seed,
    version,
  };
}

/** The other command that wrote the folder's report.html, if it was not `command`. */
export function otherAuthor(folder: OutputFolder, command: string): string | undefined {
  const author = authorOf(folder.startOf(REPORT_FILE));
  return author === command ? undefined : author;
}

/**
 * Makes report.html the command's own to replace or to set aside. The report of another command
 * gets that command's name, and this command's earlier one comes back from its own.
 */
export function claimReport(folder: OutputFolder, command: string): void {
  const named = (author: string): string => `report-${author}.html`;
  const author = otherAuthor(folder, command);
  if (author !== undefined) {
    const inTheWay = folder.setAside([named(author)]);
    if (inTheWay !== undefined) note(`${named(author)} is now in ${inTheWay}`);
    folder.rename(REPORT_FILE, named(author));
    note(`the report of ${author} that was in ${folder.path} is now ${named(author)}`);
  }
  if (!folder.has(REPORT_FILE) && authorOf(folder.startOf(named(command))) === command)
    folder.rename(named(command), REPORT_FILE);
}

export function writeReport(folder: OutputFolder, origin: Origin, report: Report): void {
  folder.create(REPORT_FILE).write(pageText(report, origin));
  claimReport(folder, origin.command);
}

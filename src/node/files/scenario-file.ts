// Reads a scenario file, with the network and stock files that it names and the overrides of `--set`.
import { createHash } from "node:crypto";
import { dirname, isAbsolute, join } from "node:path";
import { compareText, InputError } from "../../kernel/faults.js";
import { checkScenario, type Source } from "../../scenario/scenario.js";
import { Assembly, PARTS, type Override } from "../../scenario/text/assembly.js";
import type { Reading } from "../../scenario/text/parse.js";
import { partNames, readTexts, type ScenarioText } from "../../scenario/text/texts.js";
import { readDocument } from "./document.js";
import { readText } from "./text.js";

export type { Override };

/** The file that a scenario in `folder` means by the name of a part. */
export function partFile(folder: string, name: string): string {
  return isAbsolute(name) ? name : join(folder, name);
}

export function withOverrides(source: Source, overrides: readonly Override[]): Source {
  const assembly = new Assembly({ source, problems: [] });
  assembly.override(overrides);
  if (assembly.problems.length > 0) throw new InputError(assembly.problems);
  return assembly.source;
}

/** A scenario with the files that it names taken in from `folder`, and then its overrides. */
export function assembleScenario(
  reading: Reading,
  folder: string,
  overrides: readonly Override[],
): Source {
  const assembly = new Assembly(reading);
  assembly.override(overrides.filter(([key]) => PARTS.includes(key)));
  const open = (name: string): Reading => readDocument(partFile(folder, name));
  const unread = PARTS.filter((key) => !assembly.takeIn(key, open));
  assembly.override(
    overrides.filter(([key]) => !PARTS.includes(key) && !unread.includes(key.split(".")[0])),
  );
  const { source, problems } = assembly;
  if (problems.length === 0) return source;
  // The rest is checked too, so that users see every fault at once.
  const others = checkScenario(source).errors.filter(({ key }) => !unread.includes(key));
  throw new InputError(
    [...problems, ...others].sort(
      (a, b) => compareText(a.file ?? "", b.file ?? "") || (a.line ?? 0) - (b.line ?? 0),
    ),
  );
}

export function readScenario(file: string, overrides: readonly Override[] = []): Source {
  return assembleScenario(readDocument(file), dirname(file), overrides);
}

/** The same for the same data, however its files were laid out, commented or encoded. */
export function digestOf({ data }: Source): string {
  return `sha256:${createHash("sha256").update(JSON.stringify(data)).digest("hex")}`;
}

/** As much of a scenario as can be read, whatever is wrong with its files. */
export function salvagedScenario(file: string): Source {
  const textOf = (name: string, path: string): ScenarioText[] => {
    try {
      return [{ name, text: readText(path) }];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  };
  const own = textOf(file, file);
  const parts = own.flatMap((text) => [...partNames(text).values()]);
  return readTexts([
    ...own,
    ...parts.flatMap((name) => textOf(name, partFile(dirname(file), name))),
  ]).source;
}

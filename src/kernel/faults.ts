// Faults in a user's input: where they are, how they are worded, and the error that carries them.
import { closest, distance } from "fastest-levenshtein";

export type KeyPath = readonly (string | number)[];

/** Something wrong or doubtful in the input, at the key that it concerns. */
export interface Fault {
  readonly path: KeyPath;
  readonly message: string;
}

/** A fault as users see it. `file` and `line` are null where the input came from no file. */
export interface Problem {
  readonly file: string | null;
  readonly line: number | null;
  readonly key: string;
  readonly message: string;
}

/** Knows where each key of an input was written. */
export type Locate = (path: KeyPath) => Pick<Problem, "file" | "line">;

export const nowhere: Locate = () => ({ file: null, line: null });

export function keyName(path: KeyPath): string {
  return path
    .map((part, i) => (typeof part === "number" ? `[${part}]` : i === 0 ? part : `.${part}`))
    .join("");
}

/** Faults in the order of their files and lines, each once. */
export function problemsOf(faults: readonly Fault[], locate: Locate): Problem[] {
  const problems = faults.map(({ path, message }) => ({
    ...locate(path),
    key: keyName(path),
    message,
  }));
  return [...new Map(problems.map((problem) => [describe(problem), problem])).values()].sort(
    (a, b) => compareText(a.file ?? "", b.file ?? "") || (a.line ?? 0) - (b.line ?? 0),
  );
}

export function describe({ file, line, key, message }: Problem): string {
  const place = file === null ? "" : line === null ? file : `${file}:${line}`;
  return [place, key, message].filter((part) => part !== "").join(": ");
}

/** Bad input, with everything that was found wrong in it. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(describe).join("\n"));
  }
}

/** An input error with one cause and no key. */
export function refusal(
  file: string | null,
  message: string,
  line: number | null = null,
): InputError {
  return new InputError([{ file, line, key: "", message }]);
}

/** An input error with one cause, at a key of data that came from no file. */
export function refusalAt(path: KeyPath, message: string): InputError {
  return new InputError(problemsOf([{ path, message }], nowhere));
}

/** The end of a message about an unknown name: the nearest known one, or else all of a few. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  // A key that lacks only its unit is further from the right one than a slip of the finger is.
  const withUnit = known.find((candidate) => candidate.startsWith(`${name}_`));
  const nearest = withUnit ?? closest(name, known);
  if (withUnit !== undefined || distance(name, nearest) <= Math.max(2, name.length / 2)) {
    return `; did you mean "${nearest}"?`;
  }
  return known.length <= 12 ? `; known here: ${known.join(", ")}` : `; the nearest is "${nearest}"`;
}

/** Order by code unit, which is the same on every machine, unlike that of a locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

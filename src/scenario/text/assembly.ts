// Puts a scenario together from its own document, the parts that it names, and overrides.
import { InputError, suggestion, type Problem } from "../../kernel/faults.js";
import { override } from "../edit/override.js";
import { SCENARIO_FORMAT, scenarioSchema } from "../schema/scenario.js";
import { isMapping, valueAt } from "../schema/values.js";
import type { Source } from "../source.js";
import type { Reading } from "./parse.js";

/** A dotted key, and the value that it is to have. */
export type Override = readonly [key: string, value: unknown];

/** The parts that may stand in files of their own. */
export const PARTS = ["network", "stock"];

/** What a part's file may say about itself. */
const HEADINGS = ["format", "name", "description"];

export function isHeading([name, value]: readonly [string, unknown]): boolean {
  return HEADINGS.includes(name) && typeof value === "string";
}

/** A part's file holds it under its key, as a scenario does, or holds nothing else. */
export function holdsUnderKey(data: unknown, key: string): boolean {
  const inner = valueAt(data, [key]);
  // In a file of stock, "stock" may also be the id of one kind.
  return isMapping(inner) && typeof inner.length_m !== "number";
}

/** The part that a file holds. */
export function partOf(reading: Reading, key: string): Reading {
  const { data, locate } = reading.source;
  if (!isMapping(data)) return reading;
  const problem = (at: string, message: string): Problem => ({ ...locate([at]), key: at, message });
  const { format, [key]: inner } = data;
  if (typeof format === "string" && format !== SCENARIO_FORMAT)
    throw new InputError([problem("format", `expected ${SCENARIO_FORMAT}, found "${format}"`)]);
  if (typeof inner === "string")
    throw new InputError([
      problem(key, `names a further file; name ${inner} in the scenario itself`),
    ]);
  if (!holdsUnderKey(data, key)) {
    const kept = Object.entries(data).filter((entry) => !isHeading(entry));
    return { ...reading, source: { data: Object.fromEntries(kept), locate } };
  }
  // A key that has slipped out of the part by its indentation must not be lost in silence.
  const known = Object.keys(scenarioSchema.shape);
  const strays = Object.keys(data)
    .filter((name) => !known.includes(name))
    .map((name) => problem(name, `unknown key beside "${key}"${suggestion(name, known)}`));
  return {
    source: { data: inner, locate: (path) => locate([key, ...path]) },
    problems: [...reading.problems, ...strays],
  };
}

/** Takes one step on a source after another, and gathers the faults of all. */
export class Assembly {
  problems: readonly Problem[];
  source: Source;

  constructor({ source, problems }: Reading) {
    this.source = source;
    this.problems = problems;
  }

  override(overrides: readonly Override[]): void {
    for (const [key, value] of overrides)
      this.attempt(() => ({ source: override(this.source, key, value), problems: [] }));
  }

  /** Whether the part is there now. */
  takeIn(key: string, open: (name: string) => Reading): boolean {
    const { data, locate } = this.source;
    const name = isMapping(data) ? data[key] : undefined;
    if (!isMapping(data) || typeof name !== "string") return true;
    const read = (): Reading => {
      const { source: part, problems } = partOf(open(name), key);
      const source: Source = {
        data: { ...data, [key]: part.data },
        locate: (path) => (path[0] === key ? part.locate(path.slice(1)) : locate(path)),
      };
      return { source, problems };
    };
    // A file that is not there has no line of its own, so the line that names it is given.
    return this.attempt(read, (problem) =>
      problem.line === null
        ? { ...locate([key]), key, message: `${problem.file} ${problem.message}` }
        : problem,
    );
  }

  private attempt(step: () => Reading, restate = (problem: Problem): Problem => problem): boolean {
    try {
      const { source, problems } = step();
      this.source = source;
      this.problems = this.problems.concat(problems);
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems = this.problems.concat(error.problems.map(restate));
      return false;
    }
  }
}

// From what a user asks for to a plan that is worth running.
import { describe, InputError, refusal, type Locate, type Problem } from "../../kernel/faults.js";
import { scenarioFrom, type Scenario, type Source } from "../../scenario/scenario.js";
import { isMapping } from "../../scenario/schema/values.js";
import {
  MOST_ROWS,
  MOST_VARIANTS,
  rowCount,
  variantCount,
  type Label,
  type Layout,
} from "./layout.js";
import { columnsOf, replicatorOf, type Study } from "./measures.js";
import { DEFAULT_CURVE } from "../headway/options.js";
import { DEFAULT_REPLICATIONS, DEFAULT_STUDY, type SweepSettings } from "./options.js";
import { variantSource, type Plan } from "./plan.js";
import { PUNCTUAL_S } from "../run/punctual.js";

export type Axis = readonly [key: string, values: readonly unknown[]];

/** Reads the scenario with some keys replaced, and takes in the files that it then names. */
export type Read = (overrides: readonly (readonly [string, unknown])[]) => Source;

export interface Sweep {
  readonly plan: Plan;
  readonly layout: Layout;
  /** The first variant that is sound. */
  readonly scenario: Scenario;
  readonly warnings: readonly Problem[];
}

/** The keys whose value may be the name of a file. */
const PARTS = ["network", "stock"];

/** If so many variants all have one fault, it is taken for a fault of the whole sweep. */
const MOST_TRIALS = 200;

function studyOf({ study: name = DEFAULT_STUDY, punctualS, curve, at }: SweepSettings): Study {
  switch (name) {
    case "run":
      return { name, punctual_s: punctualS ?? PUNCTUAL_S };
    case "headway":
      return { name, curve: curve ?? DEFAULT_CURVE };
    case "stops":
      return { name, at: at ?? null };
  }
}

function labelOf(value: unknown): Label {
  const plain = typeof value === "string" || typeof value === "number";
  return plain || typeof value === "boolean" ? value : JSON.stringify(value);
}

/** Whether JSON would turn a value into null, which as an override removes the key. */
function isLost(value: unknown): boolean {
  if (typeof value === "number") return !Number.isFinite(value);
  if (typeof value !== "object" || value === null) return value === undefined;
  return Object.values(value).some((inner) => inner !== undefined && isLost(inner));
}

function checkAxes(axes: readonly Axis[]): void {
  const plainly = (key: string): string => key.replace(/\[(\d+)\]/g, ".$1");
  const faultOf = ([key, values]: Axis, i: number): string | undefined => {
    if (axes.findIndex(([other]) => plainly(other) === plainly(key)) < i) return "is given twice";
    if (!Array.isArray(values) || values.length === 0) return "needs a list of values";
    return values.some(isLost) ? "has a value that is missing or not finite" : undefined;
  };
  const problems = axes.flatMap((axis, i) => {
    const message = faultOf(axis, i);
    return message === undefined ? [] : [{ file: "--vary", line: null, key: axis[0], message }];
  });
  if (problems.length > 0) throw new InputError(problems);
}

export function checkSize(plan: Plan): void {
  const [variants, rows] = [variantCount(plan), rowCount(plan)];
  if (variants > MOST_VARIANTS)
    throw refusal("--vary", `gives ${variants} variants; the most is ${MOST_VARIANTS}`);
  if (rows > MOST_ROWS) throw refusal("--runs", `gives ${rows} rows; the most is ${MOST_ROWS}`);
}

/** Refuses a sweep with no sound variant, where a slip in a key would give a table of only failures. */
function firstSound(plan: Plan, locate: Locate): Scenario {
  const count = variantCount(plan);
  let first: readonly Problem[] | undefined;
  let common: readonly Problem[] | undefined;
  for (let trial = 0; trial < count; trial++) {
    if (trial >= MOST_TRIALS && common?.length) break;
    try {
      // The step is a prime above any count, so it visits every variant, and changes all keys early.
      const source = variantSource(plan, (trial * 618_041) % count, locate);
      const scenario = scenarioFrom(source.data, source.locate);
      replicatorOf(scenario, plan.study);
      return scenario;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const found = new Set(error.problems.map(describe));
      first ??= error.problems;
      common = (common ?? first).filter((problem) => found.has(describe(problem)));
    }
  }
  throw new InputError(common?.length ? common : (first ?? []));
}

/** `scenario` is a variant of the plan that is sound. */
export function sweepOf(given: Plan, scenario: Scenario): Sweep {
  const { spec, warnings } = scenario;
  // The plan passes through JSON, so that threads get the very data that other machines get.
  const plan = JSON.parse(JSON.stringify(given)) as Plan;
  const { name, ...settings } = plan.study;
  const labelled = Object.entries(settings).map(
    ([key, value]: [string, unknown]) => [key, value === null ? null : labelOf(value)] as const,
  );
  const layout = {
    name: spec.name,
    seed: spec.simulation.seed,
    study: name,
    settings: Object.fromEntries(labelled),
    runs: plan.runs,
    vary: plan.vary.map(({ key, labels }) => ({ key, labels })),
    columns: columnsOf(plan.study),
  };
  return { plan, layout, scenario, warnings: warnings() };
}

export function planSweep(read: Read, axes: readonly Axis[], settings: SweepSettings): Sweep {
  const { runs = DEFAULT_REPLICATIONS } = settings;
  const study = studyOf(settings);
  checkAxes(axes);
  const parts = axes.filter(([key]) => PARTS.includes(key));
  const firstParts = parts.map(([key, [value]]) => [key, value] as const);
  const base = read(firstParts);
  const inlined = (key: string, value: unknown): unknown => {
    const { data } = read([...firstParts, [key, value]]);
    return (isMapping(data) ? data[key] : undefined) ?? null;
  };
  const vary = axes.map(([key, values]) => ({
    key,
    values: values.map((value) => (PARTS.includes(key) ? inlined(key, value) : value)),
    labels: values.map(labelOf),
  }));
  const given = { scenario: base.data, study, runs, vary };
  checkSize(given);
  return sweepOf(given, firstSound(given, base.locate));
}

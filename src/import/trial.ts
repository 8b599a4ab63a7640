// Tries each train of a timetable on the imported network, so that a bad one costs only itself.
import { InputError, problemsOf, type Fault } from "../kernel/faults.js";
import { Findings } from "../scenario/findings.js";
import { compileNetwork, type Infrastructure } from "../scenario/compile/network.js";
import { compileRules, type RuleBook } from "../scenario/compile/rules.js";
import { scenarioSchema } from "../scenario/schema/scenario.js";
import { compileStock } from "../scenario/compile/stock.js";
import { Timetable } from "../scenario/compile/timetable/services.js";
import { validate } from "../scenario/validate.js";
import type { Assembly, Things } from "./assembly.js";

export type Train = Things["trains"];
export type Place = NonNullable<NonNullable<Train["path"]>[number]>;

const PARTS = scenarioSchema.pick({ stock: true, trains: true });

export class Trial {
  readonly infrastructure: Infrastructure;
  private readonly rules: RuleBook;

  /** Throws the faults of the network as it stands. */
  constructor(private readonly into: Assembly) {
    const findings = new Findings();
    const data = { network: {}, ...into.scenario, stock: {}, trains: {} };
    const spec = validate(scenarioSchema, data, findings);
    const infrastructure = spec && compileNetwork(spec.network, findings);
    if (!spec || !infrastructure || findings.errors.length > 0)
      throw new InputError(problemsOf(findings.errors, into.locate));
    this.infrastructure = infrastructure;
    this.rules = compileRules(spec, infrastructure, new Findings());
  }

  /** The first reason why the scenario would refuse the train. The fault's key is relative to the train. */
  faultOf(id: string, train: Train): Fault | undefined {
    const findings = new Findings();
    const name = train.stock ?? "";
    const data = { stock: { [name]: this.into.get("stock", name) }, trains: { [id]: train } };
    const spec = validate(PARTS, data, findings);
    if (spec && findings.errors.length === 0) {
      const stocks = new Map(
        [...spec.stock].map(([key, stock]) => [key, compileStock(key, stock, undefined, findings)]),
      );
      new Timetable(spec.trains, stocks, this.infrastructure, this.rules, findings);
    }
    const fault = findings.errors.at(0);
    return fault && { ...fault, path: fault.path.slice(2) };
  }

  /** The train, reversing at each stop from which it could not otherwise go on. */
  turned(id: string, given: Train): { train: Train; fault: Fault | undefined } {
    for (let train = given; ;) {
      const fault = this.faultOf(id, train);
      const [key, index] = fault?.path.length === 2 ? fault.path : [];
      const path = train.path ?? [];
      const before = key === "path" && Number(index) > 1 ? path[Number(index) - 1] : undefined;
      if (before?.stop_s === undefined || before.reverse) return { train, fault };
      train = { ...train, path: path.with(Number(index) - 1, { ...before, reverse: true }) };
    }
  }
}

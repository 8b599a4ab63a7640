// The methods that `etcsim control` offers over JSON-RPC 2.0. They are those of a controlled run, and a
// few more to choose among its forks.
import {
  createJSONRPCErrorResponse,
  JSONRPCErrorCode,
  JSONRPCErrorException,
  JSONRPCServer,
  type JSONRPCRequest,
  type JSONRPCResponse,
} from "json-rpc-2.0";
import { describe, InputError } from "../../kernel/faults.js";
import type { Seconds } from "../../kernel/units.js";
import type { Scenario } from "../../scenario/scenario.js";
import { isMapping } from "../../scenario/schema/values.js";
import { COMMANDS, type CommandName } from "../../studies/control/commands.js";
import type { RunResult } from "../../studies/run/run.js";
import { Control, seeded } from "./control.js";

/** A parameter that may be left out ends in "?". */
type Method = readonly [parameters: readonly string[], call: (...params: unknown[]) => unknown];

function invalid(message: string): JSONRPCErrorException {
  return new JSONRPCErrorException(message, JSONRPCErrorCode.InvalidParams);
}

function isRequest(message: unknown): message is JSONRPCRequest {
  if (!isMapping(message)) return false;
  const { jsonrpc, method, id = null } = message;
  const sound = id === null || typeof id === "string" || typeof id === "number";
  return jsonrpc === "2.0" && typeof method === "string" && sound;
}

export class Session {
  /** Of the run with the number 0, once that has been finished. */
  result: RunResult | undefined = undefined;
  // A fault goes to the caller as an error, and nowhere else.
  private readonly server = new JSONRPCServer({ errorListener: () => undefined });
  private readonly runs = new Map<number, Control>();
  private made = 0;
  private present = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly punctual: Seconds,
  ) {
    this.reset(undefined);
    for (const [name, [parameters, call]] of Object.entries(this.methods())) {
      const least = parameters.filter((parameter) => !parameter.endsWith("?")).length;
      this.server.addMethod(name, (params: unknown = []) => {
        if (!Array.isArray(params) || params.length < least || params.length > parameters.length)
          throw invalid(`${name} takes its params as a list: [${parameters.join(", ")}]`);
        try {
          return call(...(params as unknown[])) ?? null;
        } catch (error) {
          throw error instanceof InputError
            ? invalid(error.problems.map(describe).join("; "))
            : error;
        }
      });
    }
  }

  /** The answer to one line, which may hold a batch. A notification has none. */
  async answer(line: string): Promise<JSONRPCResponse | JSONRPCResponse[] | undefined> {
    let message: unknown;
    try {
      message = JSON.parse(line);
    } catch (error) {
      const cause = `Parse error: ${(error as Error).message}`;
      return createJSONRPCErrorResponse(null, JSONRPCErrorCode.ParseError, cause);
    }
    if (!Array.isArray(message) || message.length === 0) return this.answerOne(message);
    const answers: JSONRPCResponse[] = [];
    for (const each of message) answers.push(...[(await this.answerOne(each)) ?? []].flat());
    return answers.length > 0 ? answers : undefined;
  }

  private async answerOne(message: unknown): Promise<JSONRPCResponse | undefined> {
    if (isRequest(message)) return (await this.server.receive(message)) ?? undefined;
    const { id } = isMapping(message) ? message : {};
    return createJSONRPCErrorResponse(
      typeof id === "string" || typeof id === "number" ? id : null,
      JSONRPCErrorCode.InvalidRequest,
      'Invalid Request: expected {"jsonrpc": "2.0", "id": …, "method": "…", "params": […]}',
    );
  }

  private get run(): Control {
    return this.numbered(this.present);
  }

  private numbered(number: unknown): Control {
    const run = typeof number === "number" ? this.runs.get(number) : undefined;
    if (!run)
      throw invalid(
        `there is no run ${JSON.stringify(number)}; there are ${[...this.runs.keys()].join(", ")}`,
      );
    return run;
  }

  private begin(run: Control): void {
    this.runs.clear();
    this.runs.set((this.present = 0), run);
    this.result = undefined;
  }

  private reset(seed: unknown): void {
    const { scenario } = this;
    const given = seed ?? scenario.setup.seed;
    if (typeof given !== "number" || !Number.isSafeInteger(given))
      throw invalid("seed: expected a whole number");
    this.begin(Control.of(seeded(scenario, given), this.punctual, {}));
  }

  private methods(): Record<string, Method> {
    const commands = Object.entries(COMMANDS).map(([name, { parameters }]): [string, Method] => [
      name,
      [parameters, (...params) => this.run.give(name as CommandName, params)],
    ]);
    return {
      ...Object.fromEntries(commands),
      now: [[], () => this.run.now],
      done: [[], () => this.run.done],
      step: [[], () => this.run.step()],
      runUntil: [["time"], (time) => this.run.runUntil(time as number)],
      trains: [[], () => this.run.trains()],
      coming: [["within_s?"], (within) => this.run.coming(within as number | undefined)],
      sections: [[], () => this.run.sections()],
      snapshot: [[], () => this.run.snapshot()],
      finish: [
        [],
        () => (this.present === 0 ? (this.result = this.run.finish()) : this.run.finish()),
      ],
      restore: [
        ["snapshot"],
        (snapshot) => {
          this.begin(Control.restored(snapshot, {}));
        },
      ],
      reset: [
        ["seed?"],
        (seed) => {
          this.reset(seed);
        },
      ],
      fork: [
        [],
        () => {
          this.runs.set(++this.made, this.run.fork());
          return this.made;
        },
      ],
      use: [
        ["run"],
        (number) => {
          this.numbered(number);
          this.present = number as number;
        },
      ],
      drop: [
        ["run"],
        (number) => {
          this.drop(number);
        },
      ],
    };
  }

  private drop(number: unknown): void {
    this.numbered(number);
    if (number === 0) throw invalid("run 0 is no fork");
    this.runs.delete(number as number);
    if (number === this.present) this.present = 0;
  }
}

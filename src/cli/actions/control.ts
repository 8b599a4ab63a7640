// The command `control`: one JSON-RPC message a line on standard input, and its answer on standard output.
import { once } from "node:events";
import { createInterface } from "node:readline";
import { Session } from "../../node/control/session.js";
import type { controlOptions } from "../../studies/control/options.js";
import { causesOf } from "../../studies/run/run.js";
import type { Arguments } from "../command.js";
import { loadScenario } from "../input.js";
import { EXIT, noteSome } from "../terminal.js";

export async function control(args: Arguments<typeof controlOptions>): Promise<number> {
  const { stdin, stdout } = process;
  const session = new Session(loadScenario(args), args.punctualS);
  for await (const line of createInterface({ input: stdin, crlfDelay: Infinity })) {
    // Some programs open their output with a byte order mark, which `trim` takes off.
    const message = line.trim();
    const answer = message === "" ? undefined : await session.answer(message);
    if (stdout.destroyed) break;
    if (answer && !stdout.write(`${JSON.stringify(answer)}\n`))
      await once(stdout, "drain").catch(() => undefined);
  }
  const { result } = session;
  if (!result || result.status === "completed") return EXIT.done;
  noteSome(result.status, causesOf(result));
  return EXIT.failedRun;
}

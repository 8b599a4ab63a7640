// The format in which a controlled run is stored: its scenario, its seed and its commands. It holds
// nothing of the engine, so that every later release can run it again.
import * as z from "zod";
import { InputError, nowhere, problemsOf, refusal } from "../../kernel/faults.js";
import { Findings } from "../../scenario/findings.js";
import { mapping } from "../../scenario/schema/values.js";
import { validate } from "../../scenario/validate.js";
import { COMMANDS, type CommandName } from "../../studies/control/commands.js";
import { checkPlain } from "../files/plain-data.js";

export const SNAPSHOT_FORMAT = "etcsim-snapshot/1";

/** A command that was accepted. */
export interface GivenCommand {
  /** When it was given, after all else at that moment. Null before the run had been taken on. */
  at_s: number | null;
  command: CommandName;
  params: unknown[];
}

/** A run at one of its moments, as plain data. */
export interface Snapshot {
  format: typeof SNAPSHOT_FORMAT;
  /** Of the release that made it. */
  version: string;
  /** With the files that it named taken in, and its overrides applied. */
  scenario: object;
  seed: number;
  punctual_s: number;
  commands: GivenCommand[];
  now_s: number | null;
}

const time = z.number().nullable();

const snapshotSchema = mapping({
  format: z.literal(SNAPSHOT_FORMAT),
  version: z.string(),
  scenario: z.custom<object>(
    (value) => typeof value === "object" && value !== null,
    "expected a scenario",
  ),
  seed: z.int(),
  punctual_s: z.number().min(0),
  commands: z.array(
    mapping({
      at_s: time,
      command: z.enum(Object.keys(COMMANDS) as [CommandName, ...CommandName[]]),
      params: z.array(z.unknown()),
    }),
  ),
  now_s: time,
});

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw refusal(null, `a snapshot given as text must be JSON: ${(error as Error).message}`);
  }
}

export function readSnapshot(given: unknown): Snapshot {
  const data = typeof given === "string" ? parsed(given) : given;
  checkPlain(data);
  const findings = new Findings();
  const snapshot = validate(snapshotSchema, data, findings);
  if (snapshot && findings.errors.length === 0) {
    const times = [...snapshot.commands.map(({ at_s }) => at_s), snapshot.now_s];
    const early = times.findIndex(
      (at, i) => i > 0 && (at ?? -Infinity) < (times[i - 1] ?? -Infinity),
    );
    if (early < 0) return snapshot;
    const key = early < snapshot.commands.length ? ["commands", early, "at_s"] : ["now_s"];
    findings.error(key, "is earlier than the command before it");
  }
  throw new InputError(problemsOf(findings.errors, nowhere));
}

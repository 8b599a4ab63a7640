// The network of a document as it stands, for the edits that must know what lies where.
import { current, isDraft } from "immer";
import { cached } from "../../../kernel/cached.js";
import { keyName, refusal, refusalAt, type Fault } from "../../../kernel/faults.js";
import type { Metres } from "../../../kernel/units.js";
import type { Track } from "../../../infrastructure/network.js";
import { plainLines, type PlainLine } from "../../../infrastructure/plain-lines.js";
import { compileNetwork, type Infrastructure } from "../../compile/network.js";
import { Findings } from "../../findings.js";
import { networkSchema, type NetworkSpec } from "../../schema/network.js";
import { isMapping, mapping, valueAt } from "../../schema/values.js";
import { validate } from "../../validate.js";
import { mappingAt } from "./draft.js";

/** A place on a track, by chainage. */
export interface Spot {
  readonly track: string;
  readonly at: Metres;
}

/** All that is sound of a network. */
export interface Survey extends Infrastructure {
  readonly spec: NetworkSpec;
  readonly errors: readonly Fault[];
  /** Every plain line, in both directions, the longest first. */
  readonly lines: readonly (readonly [PlainLine, PlainLine])[];
  /** The plain line of each track: first in the direction in which its chainage rises. */
  readonly lineOf: ReadonlyMap<Track, readonly [PlainLine, PlainLine]>;
}

const withNetwork = mapping({ network: networkSchema });
const surveys = new WeakMap<object, Survey>();

function surveyed(network: unknown): Survey {
  const findings = new Findings();
  const spec = validate(withNetwork, { network }, findings)?.network ?? networkSchema.parse({});
  const infrastructure = compileNetwork(spec, findings);
  const lines = plainLines(infrastructure.network).sort(([a], [b]) => b.to - a.to);
  const lineOf = new Map(
    lines.flatMap(([there, back]) =>
      there.stretches.map(
        ({ track, forward }) =>
          [track, forward ? ([there, back] as const) : ([back, there] as const)] as const,
      ),
    ),
  );
  return { ...infrastructure, spec, errors: findings.errors, lines, lineOf };
}

function mendFirst({ path, message }: Fault): Error {
  return refusal(null, `Mend the network first: ${keyName(path)}: ${message}`);
}

/** Refuses a document without a sound track. `data` is a draft, or else it is never changed. */
export function surveyOf(data: unknown): Survey {
  const network = valueAt(isDraft(data) ? current(data) : data, ["network"]) ?? {};
  if (isMapping(network) && Object.keys(mappingAt(network, ["tracks"])).length === 0)
    throw refusal(null, "Add a line first");
  const survey = isMapping(network)
    ? cached(surveys, network, () => surveyed(network))
    : surveyed(network);
  if (survey.tracks.size === 0) throw mendFirst(survey.errors[0]);
  return survey;
}

/** For work that rests on how the tracks are joined, which a fault may hide. */
export function soundSurveyOf(data: unknown): Survey {
  const survey = surveyOf(data);
  if (survey.errors.length > 0) throw mendFirst(survey.errors[0]);
  return survey;
}

/** The track of a spot that a user gave in `field`. */
export function trackAt({ tracks }: Survey, { track: name, at }: Spot, field = "spot"): Track {
  const track = tracks.get(name);
  if (!track) throw refusalAt([field], `there is no track "${name}"`);
  const { from, to } = track;
  if (!(at >= from && at <= to))
    throw refusalAt([field], `${at} m is off track "${name}", which runs from ${from} to ${to} m`);
  return track;
}

export function linesOf({ lineOf }: Survey, track: Track): readonly [PlainLine, PlainLine] {
  const lines = lineOf.get(track);
  if (!lines) throw new RangeError(`track "${track.name}" is of another survey`);
  return lines;
}

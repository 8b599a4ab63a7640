// The markers, balise groups and detectors of a track, with each `every_m` series seen as its members.
import { refusal } from "../../../kernel/faults.js";
import { rounded, type Metres } from "../../../kernel/units.js";
import { expand } from "../../compile/tracks.js";
import { isMapping, valueAt } from "../../schema/values.js";
import { trackKey } from "../../track-key.js";
import {
  copyOf,
  deleteEntry,
  mappingAt,
  numberAt,
  numberedId,
  replaceEntry,
  setAt,
  type Draft,
  type Mapping,
} from "./draft.js";

export const OBJECT_KINDS = ["markers", "balises", "detectors"] as const;
export type ObjectKind = (typeof OBJECT_KINDS)[number];

/** A longer series is not written out, which would take minutes and make a file that none can read. */
const MOST_MEMBERS = 100_000;

export interface Member {
  readonly id: string;
  readonly at: Metres;
  /** The id under which it is written: its own, or that of its series. */
  readonly entry: string;
  /** The keys of that entry. */
  readonly keys: Mapping;
}

export function extentOf(data: unknown, track: string): { from: Metres; to: Metres } {
  const spec = valueAt(data, trackKey(track));
  if (spec === undefined) throw refusal(null, `There is no track "${track}"`);
  const from = valueAt(spec, ["from_m"]) === undefined ? 0 : numberAt(spec, ["from_m"]);
  const to = numberAt(spec, ["to_m"]);
  if (from === undefined || to === undefined || to <= from)
    throw refusal(null, `Track "${track}" has no length; mend its from_m and to_m first`);
  return { from, to };
}

/** Every object of one kind that has a place. */
export function membersOf(data: unknown, track: string, kind: ObjectKind): Member[] {
  const { from, to } = extentOf(data, track);
  return Object.entries(mappingAt(data, trackKey(track, kind))).flatMap(([entry, keys]) => {
    if (!isMapping(keys)) return [];
    const [at_m, every_m] = [numberAt(keys, ["at_m"]), numberAt(keys, ["every_m"])];
    if (every_m !== undefined && (every_m < 1 || (to - from) / every_m > MOST_MEMBERS))
      throw refusal(null, `The series "${entry}" of track "${track}" is too dense to edit`);
    return expand(entry, { at_m, every_m }, from, to).map(([id, at]) => ({ id, at, entry, keys }));
  });
}

/** A member as an entry of its own. */
export function writtenOut({ at, keys }: Pick<Member, "at" | "keys">): Mapping {
  const others = Object.entries(copyOf(keys)).filter(([key]) => key !== "every_m");
  const own = Object.fromEntries(others);
  return "every_m" in keys ? { at_m: rounded(at, 6), ...own } : { ...own, at_m: at };
}

/** Gives an object an entry of its own: the series that it belongs to is written out in its place. */
export function singledOut(draft: Draft, track: string, kind: ObjectKind, id: string): void {
  const own = valueAt(draft, trackKey(track, kind, id));
  if (own !== undefined && valueAt(own, ["every_m"]) === undefined) return;
  const members = membersOf(draft, track, kind);
  const entry = members.find((member) => member.id === id)?.entry;
  if (entry === undefined) {
    const cause = own === undefined ? "is not among" : "is a whole series of";
    throw refusal(null, `"${id}" ${cause} the ${kind} of track "${track}"`);
  }
  const series = members.filter((member) => member.entry === entry);
  const twice = series.find((member) => valueAt(draft, trackKey(track, kind, member.id)));
  if (twice)
    throw refusal(null, `The id "${twice.id}" is given twice on track "${track}"; mend it first`);
  const entries = series.map((member) => [member.id, writtenOut(member)] as const);
  replaceEntry(draft, trackKey(track, kind, entry), entries);
}

/** The ids that a new object of this kind cannot have. */
export function takenIds(data: unknown, track: string, kind: ObjectKind): Set<string> {
  return new Set([
    ...Object.keys(mappingAt(data, trackKey(track, kind))),
    ...membersOf(data, track, kind).map(({ id }) => id),
  ]);
}

/** Adds an object as `STEM-N`. */
export function addObject(
  draft: Draft,
  track: string,
  kind: ObjectKind,
  stem: string,
  keys: Mapping,
): void {
  const taken = takenIds(draft, track, kind);
  const id = numberedId(`${stem}-`, (each) => taken.has(each));
  setAt(draft, trackKey(track, kind, id), keys);
}

export function removeObject(draft: Draft, track: string, kind: ObjectKind, id: string): void {
  const path = trackKey(track, kind, id);
  if (valueAt(draft, path) === undefined) singledOut(draft, track, kind, id);
  deleteEntry(draft, path);
}

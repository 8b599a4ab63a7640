// Writes a template as YAML for a newcomer: each object on one line, and a comment on each kind.
import { sort } from "d3-array";
import { Document, isCollection, isPair, isScalar, Scalar, visit } from "yaml";
import { TRACKS } from "../../compile/network.js";
import { valueAt } from "../../schema/values.js";
import { copyOf, mappingAt, numberAt, setAt, type Mapping } from "./draft.js";

const HEADING =
  " A key names its unit, and most keys have a default. `etcsim check FILE` lists every fault.";

/** Each stands above the first key of that name. */
const COMMENTS = new Map([
  ["tracks", "Trains enter and leave at a track's open ends. Forward is towards rising chainage."],
  ["markers", "Each ends a block, and has a detector at its danger point."],
  ["balises", "The error of a train's position grows between them. every_m places a series."],
  ["detectors", "These prove a switch clear, and keep the sections of parallel tracks apart."],
  ["switches", "Each joins three track ends."],
  ["diamonds", "Two ways that cross on the flat."],
  ["brakes", "The braking curves come from these."],
  ["integrity", "It reports that it is complete, which virtual blocks need."],
  ["path", "The train takes the quickest way through these places."],
]);

/** The keys whose entries each take one line, and those that take one line themselves. */
const LISTS = [
  "markers",
  "balises",
  "detectors",
  "switches",
  "diamonds",
  "joints",
  "platforms",
  "path",
];
const SHORT = ["motion", "brakes", "repeat", "buffer_stops"];

/** The keys of a track that come last, in this order. */
const LAST = ["markers", "detectors", "balises"];

function sorted(value: unknown, rank: (key: string, value: unknown) => number): Mapping {
  return Object.fromEntries(
    sort(Object.entries(mappingAt(value, [])), ([key, each]) => rank(key, each)),
  );
}

/** The document with its tracks and their objects in the order of their chainage. */
export function inOrder(data: unknown): unknown {
  const copy = copyOf(data);
  const tracks = sorted(valueAt(copy, TRACKS), (_, keys) => numberAt(keys, ["from_m"]) ?? 0);
  for (const [id, keys] of Object.entries(tracks)) {
    const track = sorted(keys, (key) => LAST.indexOf(key));
    for (const kind of LAST.filter((key) => key in track))
      track[kind] = sorted(track[kind], (_, object) => numberAt(object, ["at_m"]) ?? -Infinity);
    tracks[id] = track;
  }
  setAt(copy, TRACKS, tracks);
  return copy;
}

export function tidyText(data: unknown): string {
  const document = new Document(data, { aliasDuplicateObjects: false });
  const untold = new Map(COMMENTS);
  visit(document, {
    Pair(_, { key, value }, ancestors) {
      if (!isScalar(key)) return;
      const name = String(key.value);
      const comment = untold.get(name);
      untold.delete(name);
      if (comment !== undefined) key.commentBefore = ` ${comment}`;
      // Readers of YAML 1.1 take 08:00 for a number.
      if (name === "depart" && isScalar(value)) value.type = Scalar.QUOTE_DOUBLE;
      if (!isCollection(value)) return;
      key.spaceBefore = ancestors.length === 2;
      if (SHORT.includes(name)) value.flow = true;
      for (const item of LISTS.includes(name) ? value.items : []) {
        const entry = isPair(item) ? item.value : item;
        if (isCollection(entry)) entry.flow = true;
      }
    },
  });
  return `#${HEADING}\n${document.toString({ lineWidth: 0, flowCollectionPadding: false })}`;
}

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { editData } from "../../../src/scenario/edit/document.js";
import { isMapping, NAMING_KEYS } from "../../../src/scenario/schema/values.js";
import { outlineOf } from "../../../src/scenario/text/outline.js";
import { parseDocument } from "../../../src/scenario/text/parse.js";
import { rewritten } from "../../../src/scenario/text/splice/rewritten.js";
import { readTexts, withData } from "../../../src/scenario/text/texts.js";
import { IN_FULL } from "../../support/in-full.js";
import { edited, ODD_TEXTS, OWN_FILES, randomEdit, textsOf } from "./samples.js";

const dataOf = (text: string) => parseDocument(text, "a").source.data;

/** `text` after a change of its draft, or as `change` if that is data. */
function spliced(text: string, change: object | ((draft) => unknown)) {
  const texts = [{ name: "a.yaml", text }];
  const { source } = readTexts(texts);
  const after =
    typeof change === "function" ? editData(source, (draft) => void change(draft)).data : change;
  return withData(texts, source.data, after)[0].text;
}

/** YAML has no way to say that a track's name is a number. */
function namesAsText(value: unknown, key?: string): unknown {
  if (Array.isArray(value))
    return value.map((inner) => namesAsText(inner, Array.isArray(inner) ? undefined : key));
  if (!isMapping(value)) return NAMING_KEYS.has(key) && value !== null ? String(value) : value;
  return Object.fromEntries(Object.entries(value).map(([k, inner]) => [k, namesAsText(inner, k)]));
}

const edits = fc.array(randomEdit, { minLength: 1, maxLength: 3 });

describe("after random edits", () => {
  test.each(ODD_TEXTS)("%j reads as the data, with no part written anew", (start) => {
    fc.assert(
      fc.property(fc.array(edits, { maxLength: 3 }), (steps) => {
        let text = start;
        for (const step of steps) {
          const outline = outlineOf(text);
          const changed = step.reduce(edited, outline.root.value ?? {});
          const after = outline.json ? changed : namesAsText(changed);
          let attempts = 0;
          text = rewritten(outline, after, [], (each) => (attempts++, dataOf(each)));
          expect(JSON.stringify(outline.json ? JSON.parse(text) : dataOf(text))).toBe(
            JSON.stringify(after),
          );
          expect(attempts).toBe(1);
        }
      }),
      { seed: 1, numRuns: IN_FULL ? 1000 : 30 },
    );
  });

  test.each(OWN_FILES)("%s and its parts read as the data", (file) => {
    const texts = textsOf(file);
    const before = readTexts(texts).source.data;
    fc.assert(
      fc.property(edits, (step) => {
        const after = namesAsText(step.reduce(edited, before)) as Record<string, unknown>;
        fc.pre([after.network, after.stock].every((part) => typeof part !== "string"));
        const copies = withData(texts, before, after).map((text) => ({ ...text }));
        expect(JSON.stringify(readTexts(copies).source.data)).toBe(JSON.stringify(after));
      }),
      { seed: 2, numRuns: IN_FULL ? 100 : 3 },
    );
  });

  // What an alias, empty brackets or a long mapping in brackets has become does not turn back.
  const plain = OWN_FILES.filter((file) => !/ \*\w|\{\}|\[\]/.test(textsOf(file)[0].text));

  test.each(plain)("%s is the same again once a new entry is removed", (file) => {
    const texts = textsOf(file).slice(0, 1);
    const before = readTexts(texts).source.data;
    fc.assert(
      fc.property(randomEdit, (edit) => {
        const after = edited(before, { ...edit, kind: "add", id: "z", value: 4321 });
        const added = withData(texts, before, after);
        const [was, is] = [texts, added].map(([{ text }]) => text.split(/[[{]/).length);
        fc.pre(is === was);
        expect(withData(added, readTexts(added).source.data, before)).toEqual(texts);
      }),
      { seed: 3, numRuns: IN_FULL ? 100 : 3 },
    );
  });
});

const LINE = `\
# The file.
network:
  tracks:
    # The first track.
    west:
      to_m:   8.0e3      # Aligned.
      name: 'West'
      markers:
        # Why A.
        A: {at_m: 1000.0, danger_point_m: 50}  # After A.
        # old: {at_m: 1500}
        B: {at_m: 2000, danger_point_m: 50}
        # Why C.
        C: {at_m: 3000, danger_point_m: 50}

    east:
      to_m: 9000
      markers:
        D: {at_m: 8500}
        # The end of east.
# The end.
`;

const west = (draft) => draft.network.tracks.west;

const renamed = (mapping: object, from: string, to: string) =>
  Object.fromEntries(
    Object.entries(mapping).map(([key, value]) => [key === from ? to : key, value]),
  );

test.each<[string, (draft) => unknown, string, string]>([
  ["a number", (d) => (west(d).to_m = 7000), "8.0e3", "7000"],
  [
    "one value in brackets",
    (d) => (west(d).markers.A.danger_point_m = 9),
    "0.0, danger_point_m: 50",
    "0.0, danger_point_m: 9",
  ],
  ["text, in its quotes", (d) => (west(d).name = "It's"), "'West'", "'It''s'"],
  [
    "a new marker, on one line",
    (d) => (west(d).markers["007"] = { at_m: 1 }),
    "50}\n\n",
    '50}\n        "007": {at_m: 1}\n\n',
  ],
  [
    "a new track, as a block set apart like the others",
    (d) => (d.network.tracks.up = { to_m: 1, markers: { E: { at_m: 0 } } }),
    "# The end.",
    "\n    up:\n      to_m: 1\n      markers:\n        E: {at_m: 0}\n# The end.",
  ],
  [
    "a removed entry, with its comments",
    (d) => delete west(d).markers.A,
    "        # Why A.\n        A: {at_m: 1000.0, danger_point_m: 50}  # After A.\n",
    "",
  ],
  [
    "a removed entry, but not one that is commented out",
    (d) => delete west(d).markers.B,
    "        B: {at_m: 2000, danger_point_m: 50}\n",
    "",
  ],
  [
    "a removed last track",
    (d) => delete d.network.tracks.east,
    /\n {4}east:[^]*east\.\n/.exec(LINE)[0],
    "",
  ],
  [
    "a removed first track",
    (d) => delete d.network.tracks.west,
    / {4}# The first[^]*?\n\n/.exec(LINE)[0],
    "",
  ],
  [
    "a renamed key",
    (d) => (west(d).markers = renamed(west(d).markers, "A", "a.b")),
    " A: ",
    " a.b: ",
  ],
  [
    "a key renamed to a number",
    (d) => (west(d).markers = renamed(west(d).markers, "C", "1")),
    " C: ",
    ' "1": ',
  ],
  [
    "a mapping that grows long, as a block",
    (d) =>
      Object.assign(west(d).markers.A, {
        release_speed_kmh: 20,
        facing: "backward",
        kind: "location",
      }),
    "A: {at_m: 1000.0, danger_point_m: 50}  # After A.",
    [
      "A:  # After A.",
      "at_m: 1000.0",
      "danger_point_m: 50",
      "release_speed_kmh: 20",
      "facing: backward",
      "kind: location",
    ].join("\n          "),
  ],
])("only this changes: %s", (_, change, from, to) => {
  expect(LINE).toContain(from);
  expect(spliced(LINE, change)).toBe(LINE.replace(from, to));
});

test.each<[string, string, object, string]>([
  [
    "keys that are reordered keep their comments",
    "m:\n  # A\n  a: 1 # a\n\n  # B\n  b: 2\n",
    { m: { b: 2, a: 1 } },
    "m:\n  # B\n  b: 2\n\n  # A\n  a: 1 # a\n",
  ],
  [
    "the heading of a group stays",
    "m:\n  # Up\n  a: 1\n  b: 2\n\n  # Down\n  c: 3\n  d: 4\n",
    { m: { b: 2, d: 4 } },
    "m:\n  # Up\n  b: 2\n\n  # Down\n  d: 4\n",
  ],
  ["the comment of the file stays", "# File\na: 1\nb: 2", { b: 2 }, "# File\nb: 2"],
  [
    "keys that are numbers stay where they are",
    "b: 0\n9: 1\n2: 2\n",
    { 2: 3, 9: 1, b: 0 },
    "b: 0\n9: 1\n2: 3\n",
  ],
  [
    "a list keeps each comment with its entry",
    "l:\n- a # A\n- b # B\n- c # C\n",
    { l: ["c", "x", "y", "a"] },
    "l:\n- c # C\n- x\n- y\n- a # A\n",
  ],
  [
    "an entry of a list that changes as another goes",
    "l:\n  - {a: 1, b: 1} # 1\n  - {a: 2, b: 2.0} # 2\n",
    { l: [{ a: 3, b: 2 }] },
    "l:\n  - {a: 3, b: 2.0} # 2\n",
  ],
  [
    "the first key after a dash is removed",
    "l:\n  - a: 1\n    b: 2\n",
    { l: [{ b: 2 }] },
    "l:\n  - b: 2\n",
  ],
  [
    "brackets over many lines",
    "l: [\n  1, # one\n  # two\n  2,\n  3 # three\n]\n",
    { l: [1, 3, 4] },
    "l: [\n  1, # one\n  3, # three\n  4\n]\n",
  ],
  [
    "the indentation and padding of the file",
    "a:\n    b: { c: 1 }\n",
    { a: { b: { c: 1 } }, d: { e: { f: 1 } } },
    "a:\n    b: { c: 1 }\n\nd:\n    e: { f: 1 }\n",
  ],
  ["an emptied block", "a: # Kept\n  b: 1\nc: 2\n", { a: {}, c: 2 }, "a: {} # Kept\nc: 2\n"],
  [
    "an alias that changes alone",
    "a: &a {x: 1, y: 2}\nb: *a # B\n",
    { a: { x: 1, y: 2 }, b: { x: 1, y: 3 } },
    "a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3} # B\n",
  ],
  [
    "an anchor that changes alone",
    "a: &a {x: 1, y: 2}\nb: *a\n",
    { a: { x: 1, y: 3 }, b: { x: 1, y: 2 } },
    "a: &a {x: 1, y: 3}\nb: {<<: *a, y: 2}\n",
  ],
  [
    "an anchor and its alias that change together",
    "a: &a {x: 1}\nb: *a\n",
    { a: { x: 2 }, b: { x: 2 } },
    "a: &a {x: 2}\nb: *a\n",
  ],
  [
    "a removed anchor",
    "a: &a {x: 1}\nb: {<<: *a, y: 2}\n",
    { b: { x: 1, y: 2 } },
    "b: {x: 1, y: 2}\n",
  ],
  [
    "a removed key that was merged",
    "a: &a {x: 1, y: 2}\nb: {<<: *a, z: 3}\n",
    { a: { x: 1, y: 2 }, b: { y: 2, z: 3 } },
    "a: &a {x: 1, y: 2}\nb: {y: 2, z: 3}\n",
  ],
  [
    "JSON on one line",
    '{"a":1.0,"b":[1]}',
    { a: 1, b: [1, { c: "d" }] },
    '{"a":1.0,"b":[1,{"c":"d"}]}',
  ],
  [
    "a key that is undefined, and a name that is a number",
    "a: 1\n",
    { a: 1, b: undefined, track: 7 },
    'a: 1\ntrack: "7"\n',
  ],
])("%s", (_, text, after, expected) => {
  expect(spliced(text, after)).toBe(expected);
});

test.each([2, 4, "\t"])("JSON that is indented by %j goes on so", (indent) => {
  const before = { a: { b: { c: 1 } }, d: [] };
  const after = { a: { b: { c: 1 }, e: { c: 2, f: { g: 3 } } }, d: [{ h: 4 }] };
  expect(spliced(JSON.stringify(before, null, indent), after)).toBe(
    JSON.stringify(after, null, indent),
  );
});

test("a splice that would change a neighbour gives way to writing that neighbour anew", () => {
  // With |+ a blank line after the text is part of it.
  const text = "a: 1.0 # Kept\n\nb: |+\n  text\n";
  expect(spliced(text, (draft) => (draft.c = 2))).toBe('a: 1.0 # Kept\n\nb: "text\\n"\n\nc: 2\n');
});

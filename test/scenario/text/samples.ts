// Scenarios as texts, the project's own and some in every odd form of YAML, and random edits of them.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { isMapping } from "../../../src/scenario/schema/values.js";
import { partNames, type ScenarioText } from "../../../src/scenario/text/texts.js";

export function textsOf(file: string): ScenarioText[] {
  const own = { name: "own.yaml", text: readFileSync(file, "utf8") };
  const parts = [...new Set(partNames(own).values())];
  return [
    own,
    ...parts.map((name) => ({ name, text: readFileSync(join(dirname(file), name), "utf8") })),
  ];
}

export const OWN_FILES = ["runs", "test/examples"].flatMap((folder) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => join(folder, file)),
);

const DATA = { name: "J", n: { 1: { at_m: 1e3, track: 7 }, a: [[0, 1], { b: null }, []] }, e: {} };

export const ODD_TEXTS = [
  "",
  "# Only a comment",
  "---\n# Nothing yet\n",
  "%YAML 1.2\n---\na: 1\nb:\n  c: 2\n...\n",
  "    a:   1.50   # one\n    b:\n            c: 0x10\n            d:\n    e: ~",
  "a:\n- 1\n-\n- - 2\n  - 3 # three\n-   k: 1\n    j: [a: 1, {z}, ]\n- # why\n  k: 2\nb: {x, y: , 'z':1}\n",
  "a: |  # header\n  one\n  # no comment\n\nb: >-\n  two\n  three\nc: plain\n  on two lines\nd: 'it''s'\ne: \"x\n  y\"\n",
  "a: [\n  1, # one\n  # two\n  2,\n  [3,\n   4]\n]\nb: {\n  c: 1,\n  d: {e: 2} # last\n}\nf: [ 1\n   , 2\n   ]\n",
  "{a: 1, b: [1, 2], # note\n c: { d: 1 }}\n",
  "a: &a\n  x: &n 1\n  y: &l [1, {k: 2}]\nb: *a\nc: {<<: *a, x: 2, z: *n}\nd:\n  w: 0\n  <<: [*a, &i {v: 1}]\n  y: *l\ne: &a {q: *i}\nf:\n  - *a\n  - &m\n    r: 1\n  - <<: *m\n",
  'b: {2: x, a: y, 1: z}\n10: ten\n007: {track: 007, platform: 1, tracks: [1, true]}\n"a.b": 1\ntrue: 2\n</script>: 3\n__proto__: {constructor: 1}\n',
  "? a\n: 1\n? b\n: - 2\n  - 3\n&k c: &e\nd: *k\n",
  "a: 1\nb: {c: 1, c: 2}\na: 2\n",
  "a:\n  # above\n  1\nb:\n  {c: 1}\nd:\t2\t# tab\n",
  JSON.stringify(DATA),
  JSON.stringify(DATA, null, 4),
  `${JSON.stringify(DATA, null, "\t")}\n`,
  "{}",
];

const id = fc.constantFrom(
  ...["a", "at_m", "track", "new one", "007", "1", "12", "true", "null", "a.b", "</script>", "<<"],
  ...[
    "__proto__",
    "",
    " x",
    "a: b",
    "a #b",
    "it's",
    '"',
    "-",
    "*a",
    "1e3",
    "Břeclav",
    "x\ny",
    "\u0085",
  ],
);

const { value } = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, -1.5, 1e21, 1e-7, 12345.678, true, null),
    id,
    fc.array(tie("value"), { maxLength: 4 }),
    fc.array(fc.tuple(id, tie("value")), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));

export const randomEdit = fc.record({
  kind: fc.constantFrom("set", "add", "remove", "rename", "move", "copy"),
  // Left to itself, fast-check prefers small numbers, and so the top of a file.
  picks: fc.noBias(fc.tuple(fc.nat(), fc.nat(), fc.nat())),
  id,
  value,
});

export type RandomEdit = typeof randomEdit extends fc.Arbitrary<infer Edit> ? Edit : never;

function collectionsIn(data: unknown, path: string[] = []): string[][] {
  if (typeof data !== "object" || data === null) return [];
  return [
    path,
    ...Object.entries(data).flatMap(([key, inner]) => collectionsIn(inner, [...path, key])),
  ];
}

/** Shares all that it does not change. */
export function edited(data: unknown, { kind, picks, id, value }: RandomEdit): unknown {
  const paths = collectionsIn(data);
  const change = (part: unknown, path: string[]): unknown => {
    const entries: [string, unknown][] = Object.entries(part);
    const [at, to] = [picks[1] % entries.length, picks[2] % (entries.length + 1)];
    if (path.length > 0) {
      const entry = entries.find(([key]) => key === path[0]);
      entry[1] = change(entry[1], path.slice(1));
    } else if (kind === "add" || entries.length === 0) entries.splice(to, 0, [id, value]);
    else if (kind === "set") entries[at][1] = value;
    else if (kind === "remove") entries.splice(at, 1);
    else if (kind === "rename") entries[at][0] = id;
    else if (kind === "copy") entries.splice(to, 0, [id, entries[at][1]]);
    else entries.splice(to, 0, ...entries.splice(at, 1));
    return isMapping(part) ? Object.fromEntries(entries) : entries.map(([, inner]) => inner);
  };
  return change(data, paths[picks[0] % paths.length]);
}

import fc from "fast-check";
import { expect, test } from "vitest";
import { describe } from "../../../src/kernel/faults.js";
import { readScenario } from "../../../src/node/files/scenario-file.js";
import { editData } from "../../../src/scenario/edit/document.js";
import { valueAt } from "../../../src/scenario/schema/values.js";
import { oneText } from "../../../src/scenario/text/one-text.js";
import { keyAt, readTexts, withData, type ScenarioText } from "../../../src/scenario/text/texts.js";
import { refusalsOf } from "../../node/files/folder.js";
import { IN_FULL } from "../../support/in-full.js";
import { ODD_TEXTS, OWN_FILES, textsOf } from "./samples.js";

const listed = (files: Record<string, string>) =>
  Object.entries(files).map(([name, text]) => ({ name, text }));

const read = (text: string) => readTexts([{ name: "a.yaml", text }]);

function changed(texts: ScenarioText[], change: (draft) => unknown) {
  const { source } = readTexts(texts);
  return withData(texts, source.data, editData(source, (draft) => void change(draft)).data);
}

const PARTED = listed({
  "a.yaml": "name: A\nnetwork: ../n.yaml # Shared\nstock: s.yaml\n",
  "../n.yaml":
    "format: etcsim/1\nnetwork:\n  tracks:\n    up:\n\n      markers:\n        A: {at_m: 1}\n      speed_kmh:\n        - [0, 80]\n",
  "s.yaml": "name: Stock\nunit: {length_m: 100}\n",
});

test.each(OWN_FILES)("%s reads as the commands read it, in its parts and as one text", (file) => {
  const texts = textsOf(file);
  const { source, problems, legible } = readTexts(texts);
  const expected = JSON.stringify(readScenario(file).data);
  expect([JSON.stringify(source.data), problems, legible]).toEqual([expected, [], true]);
  const whole = oneText(texts);
  expect(JSON.stringify(read(whole).source.data)).toBe(expected);
  const lost = texts
    .flatMap(({ text }) => text.match(/# .*/g) ?? [])
    .filter((comment) => !whole.includes(comment));
  expect(lost).toEqual([]);
});

test("an empty text is an empty scenario", () => {
  expect(read("")).toMatchObject({ source: { data: {} }, problems: [], legible: true });
});

test("a key is located in the text that holds it", () => {
  const { locate } = readTexts(PARTED).source;
  expect(locate(["network", "tracks", "up", "markers", "A"])).toEqual({
    file: "../n.yaml",
    line: 7,
  });
  expect(locate(["stock", "unit"])).toEqual({ file: "s.yaml", line: 2 });
});

test("a part that is not open is a fault of the line that names it, and is left as it is", () => {
  const texts = PARTED.slice(0, 2);
  expect(readTexts(texts).problems.map(describe)).toEqual([
    "a.yaml:3: stock: s.yaml is not open; to open it, save and start the workbench again",
  ]);
  expect(changed(texts, (draft) => (draft.name = "B"))[0].text).toBe(
    texts[0].text.replace("A", "B"),
  );
});

test("an edit of a part goes into the part's file, and the other texts are the same objects", () => {
  const moved = changed(PARTED, (draft) => (draft.network.tracks.up.markers.A.at_m = 2));
  expect(moved[1].text).toBe(PARTED[1].text.replace("at_m: 1", "at_m: 2"));
  expect(moved.map((text, i) => text === PARTED[i])).toEqual([true, false, true]);
  const added = changed(PARTED, (draft) => (draft.stock.long = { length_m: 700 }));
  expect(added[2].text).toBe(`${PARTED[2].text}long: {length_m: 700}\n`);
});

test.each(["name", "stock"])(
  "stock with the id %s is not taken for a heading of its file",
  (id) => {
    const added = changed(PARTED, (draft) => (draft.stock[id] = { max_speed_kmh: 80 }));
    expect(valueAt(readTexts(added).source.data, ["stock"])).toEqual({
      unit: { length_m: 100 },
      [id]: { max_speed_kmh: 80 },
    });
    expect(added[2].text).toContain("name: Stock\n");
  },
);

test("one file may hold both parts", () => {
  const texts = listed({
    "a.yaml": "network: p.yaml\nstock: p.yaml\n",
    "p.yaml": "network: {x: 1}\nstock: {y: 2}\n",
  });
  const [, part] = changed(texts, (draft) => (draft.network.x = draft.stock.y = 3));
  expect(part.text).toBe("network: {x: 3}\nstock: {y: 3}\n");
});

test.each([
  ["a.yaml", "{}\n", "b: c\n"],
  ["a.json", "", '{\n  "b": "c"\n}\n'],
  ["a.json", '{"a": 1, "a": 2}', '{"a": 1, "a": 2, "b": "c"}'],
])("%s with %j stays YAML or JSON", (name, text, expected) => {
  expect(changed([{ name, text }], (draft) => (draft.b = "c"))[0].text).toBe(expected);
});

test("a text with a syntax error is not changed, but the others are", () => {
  const texts = PARTED.with(2, { name: "s.yaml", text: "unit: {length_m: 100\nlong: {}\n" });
  expect(refusalsOf(() => changed(texts, (draft) => (draft.stock.unit.length_m = 1)))).toEqual([
    expect.stringMatching(/^s.yaml:2: cannot be read as YAML/),
  ]);
  expect(changed(texts, (draft) => (draft.name = "B"))[2]).toBe(texts[2]);
});

const SOUND = `\
tracks:
  up:
    to_m: 1
    markers:
      A: {at_m: 2, kind: stop}
      B: {at_m: 3}
  down:
    to_m: 4
path:
  - track: up
    at_m: 5
  - {track: down}
`;

test.each<[string, string, string, (draft) => unknown]>([
  ["an open bracket", "stop}", "stop", () => undefined],
  ["an open quote", "stop}", '"stop}', (d) => delete d.tracks.up.markers.A.kind],
  ["a key without its colon", "down:\n", "down\n", () => undefined],
  ["a word that is being typed", "  down:", "    spe\n  down:", () => undefined],
  ["a word at the margin", "      B", "spe\n      B", () => undefined],
  ["a line that is indented too little", "      B", "     B", (d) => delete d.tracks.up.markers.B],
  ["a tab", "    to_m: 4", "  \tto_m: 4", () => undefined],
  ["a slip in an entry of a list", "at_m: 5", "at_m: 5: 6", (d) => delete d.path[0].at_m],
  ["an alias without its anchor", "{at_m: 3}", "*x", (d) => (d.tracks.up.markers.B = {})],
  ["a tag", "{at_m: 3}", "!x 3", (d) => delete d.tracks.up.markers.B],
  ["a second document", "path:", "---\npath:", (d) => delete d.path],
  ["the fence of pasted text", "tracks:", "```yaml\ntracks:", () => undefined],
])("after %s, the rest is still read", (_, from, to, loss) => {
  const text = SOUND.replace(from, to);
  const { source, problems, legible } = read(text);
  const line = text.split("\n").findIndex((each) => each.endsWith("to_m: 4")) + 1;
  expect(source.locate(["tracks", "down", "to_m"]).line).toBe(line);
  expect(source.data).toEqual(editData(read(SOUND).source, (draft) => void loss(draft)).data);
  expect([legible, problems]).toEqual([
    false,
    [expect.objectContaining({ file: "a.yaml", line: expect.any(Number) })],
  ]);
});

test("JSON is still read with a comma missing, or with its end cut off", () => {
  const { data } = read(SOUND).source;
  const json = JSON.stringify(data, null, 2);
  expect(read(json.replace("1,", "1")).source.data).toEqual(data);
  expect(read(json.slice(0, json.indexOf('"path"') + 3)).source.data).toEqual({
    tracks: valueAt(data, ["tracks"]),
  });
});

test.each(["[", "- ", '{"a":'])("%j many times over is a fault, and no crash", (opening) => {
  expect(read(`${opening.repeat(20_000)}1`).legible).toBe(false);
});

test("whatever is typed, reading throws nothing, and each line has a key of the data", () => {
  const typed = fc.string({
    unit: fc.constantFrom(..."{}[]:,-#&*!|>'\"?%\\ \t\n\0a"),
    maxLength: 4,
  });
  fc.assert(
    fc.property(
      fc.constantFrom(SOUND, ...ODD_TEXTS),
      fc.noBias(fc.nat()),
      fc.nat(3),
      typed,
      (start, place, cut, insert) => {
        const at = place % (start.length + 1);
        const texts = listed({
          "a.yaml": `${start.slice(0, at)}${insert}${start.slice(at + cut)}`,
        });
        const { source, problems, legible } = readTexts(texts);
        expect(legible || problems.length > 0).toBe(true);
        texts[0].text.split("\n").forEach((_, i) => {
          const path = keyAt(texts, "a.yaml", i + 1);
          expect(valueAt(source.data, path)).not.toBeUndefined();
        });
      },
    ),
    { seed: 4, numRuns: IN_FULL ? 20_000 : 200 },
  );
});

test.each<[string, number, string]>([
  ["a.yaml", 2, "network"],
  ["a.yaml", 4, ""],
  ["../n.yaml", 1, ""],
  ["../n.yaml", 4, "network tracks up"],
  ["../n.yaml", 5, "network tracks up"],
  ["../n.yaml", 7, "network tracks up markers A at_m"],
  ["../n.yaml", 9, "network tracks up speed_kmh 0 0"],
  ["s.yaml", 1, ""],
  ["s.yaml", 2, "stock unit length_m"],
  ["other.yaml", 1, ""],
])("the key at %s:%i is %j", (name, line, key) => {
  expect(keyAt(PARTED, name, line).join(" ")).toBe(key);
});

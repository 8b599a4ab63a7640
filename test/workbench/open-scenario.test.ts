import { expect, test } from "vitest";
import { moveObject, remove } from "../../src/scenario/edit/layout/objects.js";
import { readTexts } from "../../src/scenario/text/texts.js";
import { OpenScenario } from "../../src/workbench/open-scenario.js";
import { setProperty } from "../../src/workbench/properties.js";
import { forRandom } from "../properties/random-railway.js";

const TEXT = `network:
  tracks:
    main: &both
      to_m: 9000   # surveyed
      speed_kmh: 100
      markers:
        # By the bridge.
        A: {at_m: 2000}
        block: {every_m: 3000}
    loop: *both
`;

const opened = () => new OpenScenario([{ name: "a.yaml", text: TEXT }]);
const marker = (track: string, id: string) => ["network", "tracks", track, "markers", id];

test("undo brings back comments and aliases, and redo the edit, after any row of edits", () => {
  forRandom(
    ({ int, pick }) =>
      Array.from({ length: 6 }, () => [int(0, 3), pick("main", "loop"), int(1, 80)] as const),
    60,
    (edits) => {
      const scenario = opened();
      const states = [[scenario.texts[0].text, JSON.stringify(scenario.data)]];
      const state = () => [scenario.texts[0].text, JSON.stringify(scenario.data)];
      edits.forEach(([kind, track, n], i) => {
        const has = scenario.data.network.tracks[track].markers.A !== undefined;
        if (kind === 0)
          scenario.type("Typing", [{ name: "a.yaml", text: `# ${n}\n${scenario.texts[0].text}` }]);
        else if (kind === 1 && has)
          scenario.change("Delete", (draft) => remove(draft, marker(track, "A")));
        else if (kind === 2)
          scenario.change("Set", (draft) =>
            setProperty(draft, [], "signalling.times_s.radio", 100 * i + n),
          );
        else
          scenario.change("Move", (draft) =>
            moveObject(draft, track, "markers", "block-1", 100 * i + n),
          );
        states.push(state());
        expect(scenario.data).toEqual(readTexts(scenario.texts).source.data);
      });
      for (const expected of states.slice(0, -1).reverse()) {
        scenario.undo();
        expect(state()).toEqual(expected);
      }
      for (const expected of states.slice(1)) {
        scenario.redo();
        expect(state()).toEqual(expected);
      }
    },
  );
});

test("edits that join are undone as one, and a new edit ends the redo", () => {
  const scenario = opened();
  for (const at of [2010, 2020])
    scenario.change("Move", (draft) => moveObject(draft, "main", "markers", "A", at), true);

  scenario.undo();
  expect([scenario.texts[0].text, scenario.undone]).toEqual([TEXT, "Move"]);
  scenario.change("Name", (draft) => setProperty(draft, [], "name", "x"));
  expect([scenario.done, scenario.undone]).toEqual([["Name"], undefined]);
});

test("while the text has a syntax error, an edit of the document is refused and loses nothing", () => {
  const scenario = opened();
  const broken = TEXT.replace("{at_m: 2000}", "{at_m: [2000}");
  scenario.type("Typing", [{ name: "a.yaml", text: broken }]);

  expect(() => scenario.change("Name", (draft) => setProperty(draft, [], "name", "x"))).toThrow(
    "cannot be read as YAML",
  );
  expect(scenario.texts[0].text).toBe(broken);
  scenario.undo();
  expect(scenario.reading).toEqual({ problems: [], legible: true });
});

test("an emptied field takes its key away, with the mappings that held nothing else", () => {
  const scenario = opened();

  for (const value of [2, undefined])
    scenario.change("Radio", (draft) => setProperty(draft, [], "signalling.times_s.radio", value));

  expect(scenario.data).not.toHaveProperty("signalling");
});

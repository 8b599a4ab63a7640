import { describe, expect, test } from "vitest";
import { nowhere } from "../../../../src/kernel/faults.js";
import { edit, patched } from "../../../../src/scenario/edit/document.js";
import {
  moveObject,
  movePlatform,
  remove,
  rename,
  singledOut,
} from "../../../../src/scenario/edit/layout/objects.js";
import { override } from "../../../../src/scenario/edit/override.js";
import { scenarioFrom } from "../../../../src/scenario/scenario.js";
import { built, changed, faultsOf, richScenario } from "../../../support/actions.js";

const MAIN = ["network", "tracks", "main"];
const without = (path, data = richScenario()) => changed(data, (draft) => remove(draft, path));
const mainOf = (data) => scenarioFrom(data).infrastructure.tracks.get("main");

test("the scenario of these tests is sound", () => {
  expect(faultsOf(richScenario())).toEqual([]);
});

describe("moving", () => {
  test("a series that is written out is the same railway, in the same place of its mapping", () => {
    const data = changed(richScenario(), (draft) => singledOut(draft, "main", "markers", "back-2"));

    expect(mainOf(data)).toEqual(mainOf(richScenario()));
    expect(Object.keys(data.network.tracks.main.markers).join(" ")).toBe(
      "block back-1 back-2 back-3 back-4 home",
    );
  });

  test("one member of a series moves, and the others stay", () => {
    const data = changed(richScenario(), (draft) =>
      moveObject(draft, "main", "markers", "block-2", 3000),
    );
    const blocks = mainOf(data).markers.filter(({ name }) => name.includes("block"));

    expect(blocks.map(({ at }) => at)).toEqual([1700, 3000, 5100, 6800, 8500]);
  });

  test("moving a single object changes one key", () => {
    const { patches } = edit({ data: richScenario(), locate: nowhere }, (draft) =>
      moveObject(draft, "main", "detectors", "spare", 7350),
    );

    expect(patches).toEqual([
      { op: "replace", path: [...MAIN, "detectors", "spare", "at_m"], value: 7350 },
    ]);
  });

  test("a platform keeps its length, and nothing leaves its track", () => {
    const data = changed(richScenario(), (draft) => movePlatform(draft, "Mid", "a", 4100.1));
    expect(data.network.stations.Mid.platforms.a).toMatchObject({ from_m: 4100.1, to_m: 4400.1 });

    expect(() => changed(data, (draft) => movePlatform(draft, "Mid", "a", 8800))).toThrow(
      'to_m: 9100 m is off track "main"',
    );
    expect(() =>
      changed(data, (draft) => moveObject(draft, "main", "markers", "home", -1)),
    ).toThrow("at_m: -1 m is off track");
  });
});

describe("renaming", () => {
  const THINGS = [
    MAIN,
    ["network", "tracks", "spur"],
    [...MAIN, "markers", "home"],
    [...MAIN, "crossings", "road"],
    ["network", "switches", "W"],
    ["network", "stations", "Mid"],
    ["network", "stations", "Yard"],
    ["network", "stations", "Mid", "platforms", "a"],
    ["network", "stations", "Yard", "platforms", "b"],
    ["stock", "goods"],
    ["trains", "fast"],
    ["trains", "back"],
  ];

  test.each(["</script>", "__proto__", "007", "a.b", 'it\'s "x"'])(
    "each thing can be called %s, in all variants too, and back again",
    (id) => {
      for (const path of THINGS) {
        const source = { data: richScenario(), locate: nowhere };
        const renamed = edit(source, (draft) => rename(draft, path, id));
        expect(faultsOf(renamed.data), path.join()).toEqual([]);
        const variant = Object.entries(renamed.data.compare.other.set).reduce(
          (each, [key, value]) => override(each, key, value),
          renamed,
        );
        expect(faultsOf(variant.data), path.join()).toEqual([]);

        const back = edit(renamed, (draft) =>
          rename(draft, [...path.slice(0, -1), id], path.at(-1)),
        );
        const original = JSON.stringify(richScenario());
        expect(JSON.stringify(back.data)).toBe(original);
        expect(JSON.stringify(patched(renamed, renamed.inverse).data)).toBe(original);
      }
    },
  );

  test("an id that is taken, also by a member of a series, is refused", () => {
    const renamed = (path, id) => () => changed(richScenario(), (draft) => rename(draft, path, id));

    expect(renamed(MAIN, "east")).toThrow('id: "east" is taken');
    expect(renamed([...MAIN, "markers", "home"], "block-2")).toThrow("taken by a series");
    expect(renamed(MAIN, " ")).toThrow("id: cannot be blank");
  });
});

describe("removing", () => {
  test("a switch that loses a leg becomes a joint, and what stood on that track goes", () => {
    const data = without(["network", "tracks", "spur"]);

    expect(data.network).toEqual({
      tracks: { main: expect.anything(), east: expect.anything() },
      joints: [["main.to", "east.from"]],
      stations: { Mid: expect.anything() },
    });
    expect(Object.keys(data.disruptions)).toEqual(["slow", "dark", "broken"]);
    expect(faultsOf(data)).toEqual([]);
  });

  test("the trains of a removed track stay, and have faults that name it", () => {
    const data = without(MAIN);

    expect(data.trains).toEqual(richScenario().trains);
    expect(faultsOf(data).filter((fault) => !fault.startsWith("trains."))).toEqual([
      'stock.goods.speed_profile: no track has a speed profile "heavy", so the plain limits hold',
    ]);
    expect(faultsOf(data)).toContainEqual(expect.stringMatching(/^trains.fast.path\[0\].*"main"/));
    expect(data.signalling.speed_restrictions).toEqual({
      all: { tracks: ["east"], speed_kmh: 150 },
    });
  });

  test("a train takes its orders, outages and breakdowns with it", () => {
    const data = without(["trains", "back"]);

    expect(faultsOf(data)).toEqual([]);
    expect(data.signalling.radio.outages.gap.trains).toEqual(["fast-2"]);
    expect(data.dispatching).toEqual({});
  });

  test("one member of a series goes alone", () => {
    const { balises } = mainOf(without([...MAIN, "balises", "group-2"]));

    expect(balises.slice(0, 3).map(({ at }) => at)).toEqual([400, 1200, 1600]);
  });

  test("the track that crossed a removed one on a diamond runs on over a joint", () => {
    const data = built("line", "second-track", "junction", "train");
    const tracks = ["branch-link", "branch-back", "branch"];
    const plain = tracks.reduce((each, id) => without(["network", "tracks", id], each), data);

    expect(Object.keys(plain.network)).toEqual(["tracks", "joints"]);
    expect(faultsOf(plain)).toEqual([]);
  });

  test("a level crossing keeps the keys of its road when the track that had them goes", () => {
    const data = richScenario();
    data.network.tracks.east.crossings = { road: { at_m: 9500 } };

    expect(without([...MAIN, "crossings", "road"], data).network.tracks.east.crossings).toEqual({
      road: { at_m: 9500, zone_m: 12 },
    });
  });
});

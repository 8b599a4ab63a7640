// What the workbench's worker answers, against closed forms and against the commands.
import { expect, test } from "vitest";
import { balises, capacity, optimise, stops } from "../../../src/index.js";
import { readScenario } from "../../../src/node/files/scenario-file.js";
import { edit } from "../../../src/scenario/edit/document.js";
import { moveObject } from "../../../src/scenario/edit/layout/objects.js";
import { scenarioFrom } from "../../../src/scenario/scenario.js";
import { Answers } from "../../../src/workbench/engine/answers.js";
import { setProperty } from "../../../src/workbench/properties.js";
import { junction, station, via } from "../../support/layouts.js";
import { near } from "../../support/runs.js";
import { at, example, line, scenario, track, train } from "../../support/scenarios.js";

const plain = readScenario(example("plain-line"));
const answers = new Answers();

/** Through a copy, as between a page and its worker. */
const reply = (topic, data, asked) =>
  structuredClone(answers.to(structuredClone({ topic, data, asked })));
const ask = (topic, data, asked) => reply(topic, data, asked).answer;
const headway = (change) => ask("headway", edit(plain, change).data, { curve: "indication" });
const setting = (thing: string[], key: string, value: unknown) => (draft) =>
  setProperty(draft, thing, key, value);
const spaced = (data, amount: number) =>
  scenarioFrom(ask("proposal", data, { kind: "spacing", amount }).data);

// The headway of the plain line is 115.45 s at 44.44 m/s; its file has the formula.
test.each([
  ["no change", () => undefined, 115.45],
  ["200 m more train cost 200 / 44.44 s", setting(["stock", "express"], "length_m", 400), 119.95],
  ["a radio that is 2 s slower costs 2 s", setting([], "signalling.times_s.radio", 3.5), 117.45],
])("%s", (_, change, seconds) => {
  expect(headway(change).figures.headway_s).toEqual(near(seconds, 0.01));
});

test("a marker of a series moves alone, and the block that grows binds", () => {
  const { figures, critical } = headway((draft) =>
    moveObject(draft, "line", "markers", "block-5", 10_400),
  );

  // 400 m more at 44.44 m/s, between the detectors 100 m beyond the markers.
  expect(figures.headway_s).toEqual(near(115.45 + 9, 0.01));
  expect(critical).toEqual([["line", 8100, 10_500]]);
});

test("blocks of 1000 m save 1000 / 44.44 s, with a marker between each two", () => {
  const { before, after, added } = ask("proposal", plain.data, { kind: "blocks", amount: 1000 });

  expect([before, after].map(({ figures }) => figures.headway_s)).toEqual([
    near(115.45, 0.01),
    near(92.95, 0.01),
  ]);
  expect(added.slice(1, 3).map(({ zone }) => zone[1])).toEqual([3000, 5000]);
});

test.each(["detectors", "reports"] as const)(
  "a block length with %s, and moving block, give the rows of the study",
  (detection) => {
    const settings = { detection, baliseM: 50, curve: "permitted" } as const;
    const { variants, moving_block } = capacity(example("plain-line"), {
      ...settings,
      blockM: [700],
    });
    const after = (kind: string) =>
      ask("proposal", plain.data, { ...settings, kind, amount: 700 }).after.figures;

    expect(variants[0]).toMatchObject(after("blocks"));
    expect(moving_block).toMatchObject(after("moving"));
  },
);

const MERGING = scenario({
  network: junction(),
  trains: { a: via("main"), b: via("branch", { depart: 300 }) },
  odometry: { error: "gaussian" },
});

test("at a junction, the optimisers propose what their commands give", () => {
  const markers = ask("proposal", MERGING, { kind: "markers", amount: 1 });
  // The worst place has 20.6 m, and can be brought to 17.8 m.
  const gapM = 19;
  const groups = ask("proposal", MERGING, { kind: "balises", amount: gapM });

  expect(markers.after.figures.headway_s).toBe(optimise(MERGING, { markers: 1 }).headway_s);
  expect(groups.added.length).toBeGreaterThan(0);
  expect(groups.added.map(({ zone }) => zone[1]).sort()).toEqual(
    balises(MERGING, { gapM })
      .balises.map(({ at_m }) => at_m)
      .sort(),
  );
});

test("the stopping gaps are those of stops --all", () => {
  expect(ask("gaps", MERGING, { runs: 30 }).places).toEqual(
    stops(MERGING, { all: true, runs: 30 }).places,
  );
});

test("the graph has a way for each line of a junction", () => {
  const { finding, ways } = ask("graph", MERGING, {});

  expect(finding).toContain("2 of 2 trains arrived");
  expect(ways.map(({ name }) => name).sort()).toEqual(["a", "b"]);
});

test("a train's path is given as it lies on the tracks", () => {
  const data = scenario({
    network: station(),
    trains: { t: train([at("east", 8000), { track: "loop" }, at("west", 500)]) },
  });
  const [leg] = ask("survey", data, { texts: [], unread: [] }).paths.get("t");

  expect(leg.map(([name, , to]) => [name, to])).toEqual([
    ["east", 4700],
    ["loop", 4000],
    ["west", 500],
  ]);
});

test("a series of balise groups takes the spacing", () => {
  const data = scenario({
    network: line({ balises: { b: { every_m: 500 } } }),
    trains: { t: train([0, 10_000]) },
  });

  const [{ balises }] = spaced(data, 3000).setup.network.tracks;

  expect(balises.map(({ at }) => at)).toEqual([3000, 6000, 9000]);
});

test("of single groups the last before a marker stays, and gaps are filled across joints", () => {
  const balises = { a: { at_m: 100 }, b: { at_m: 200 }, c: { at_m: 600 } };
  const data = scenario({
    network: {
      tracks: {
        west: track(0, 900, { balises, markers: { m: { at_m: 800 } } }),
        middle: track(900, 1800),
        east: track(1800, 2700),
      },
      joints: [
        ["west.to", "middle.from"],
        ["middle.to", "east.from"],
      ],
    },
    trains: { t: train([at("west", 0), at("east", 2700)]) },
  });

  const { tracks } = spaced(data, 1000).setup.network;

  // The 2100 m from 600 m to the end need three parts.
  expect(tracks.flatMap(({ balises }) => balises.map(({ at }) => at))).toEqual([600, 1300, 2000]);
});

test.each([
  [{ kind: "blocks", amount: 0 }, "a block length is at least 1 m, found 0"],
  [{ kind: "spacing", amount: -5 }, "balise groups lie at least 10 m apart, found -5"],
  [{ kind: "markers", amount: 1.5 }, "the number of markers is a whole number"],
])("a bad wish is refused with its cause: %j", (wish, message) => {
  expect(reply("proposal", plain.data, wish).error).toContain(message);
});

test("a bad value is refused in the words of the command, and the next answer is not harmed", () => {
  const { data } = edit(plain, setting(["stock", "express"], "length_m", 0));

  expect(reply("headway", data, { curve: "indication" }).error).toBe(
    "stock.express.length_m: must be at least 1, found 0",
  );
  expect(headway(() => undefined).figures.headway_s).toEqual(near(115.45, 0.01));
});

// The schematic must be true to the railway: joined where it is joined, and nowhere else.
import { pairs } from "d3-array";
import { expect, test } from "vitest";
import { atRest, GROUND } from "../../../src/figures/plan/layout/springs.js";
import { planOf } from "../../../src/figures/plan/plan-of.js";
import { Projection, Sheet } from "../../../src/figures/plan/projection.js";
import { readScenario, salvagedScenario } from "../../../src/node/files/scenario-file.js";
import { drawableNetwork } from "../../../src/scenario/drawable.js";
import { TEMPLATES } from "../../../src/scenario/edit/layout/templates.js";
import { etcsim } from "../../cli/shell.js";
import { folderWith } from "../../node/files/folder.js";
import { forRandomRailways } from "../../properties/random-railway.js";
import { built } from "../../support/actions.js";
import { junction, station } from "../../support/layouts.js";
import { near } from "../../support/runs.js";
import { example, track } from "../../support/scenarios.js";

function drawn(data) {
  const { spec, infrastructure } = drawableNetwork(data);
  const plan = planOf(spec, infrastructure);
  const tracks = Object.fromEntries(plan.tracks.map((each) => [each.name, each]));
  return { plan, tracks, network: infrastructure.network };
}

/** Returns how many links had to be cut. */
function expectTrue(data) {
  const { plan, tracks, network } = drawn(data);
  const view = new Projection(new Sheet(plan, "scale"), {
    width: 0,
    height: 0,
    middle: [0, 0],
    scale: [1000, 1],
  });
  const lineFrom = (end: number) => {
    const line = view.lineOf(tracks[network.tracks[end >> 1].name]);
    return end % 2 ? line.toReversed() : line;
  };
  let cuts = 0;
  network.links.forEach((links, end) => {
    if (links.length > 0 && tracks[network.tracks[end >> 1].name].ends[end % 2] !== "joined")
      return void cuts++;
    for (const { into } of links) {
      const [a, b] = [lineFrom(end), lineFrom(into)];
      expect(b[0]).toEqual(a[0].map((value) => near(value, 0.01)));
      // A train runs on the way that it came, so the legs of a switch lie opposite its toe.
      expect((a.at(-1)[0] - a[0][0]) * (b.at(-1)[0] - b[0][0])).toBeLessThan(0);
    }
  });
  const levels = plan.tracks
    .flatMap((each) => pairs(view.lineOf(each)))
    .filter(([a, b]) => a[1] === b[1])
    .map(([a, b]) => [a[1], Math.min(a[0], b[0]), Math.max(a[0], b[0])])
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  expect(pairs(levels).filter(([a, b]) => a[0] === b[0] && b[1] < a[2] - 0.01)).toEqual([]);
  expect(plan.tracks).toHaveLength(network.tracks.length);
  return cuts;
}

test.each(["double-track", "junction", "terminus", "passing-loop", "breclav-vranovice"])(
  "the example %s is drawn true",
  (name) => {
    expect(expectTrue(readScenario(example(name)).data)).toBe(0);
  },
);

test.each(TEMPLATES)("the template $id is drawn true", ({ data }) => {
  expect(expectTrue(data())).toBe(0);
});

test("random railways are drawn true", () => {
  forRandomRailways({ separation: "fixed", twoWay: true }, 40, (data) => {
    expect(expectTrue(data)).toBe(0);
  });
});

test("a generated network is drawn true, with few cuts", async () => {
  const file = folderWith().path("net.json");
  await etcsim(`generate network --km 400 --trains 2 --hours 1 --out '${file}'`);

  expect(expectTrue(salvagedScenario(file).data)).toBeLessThan(10);
});

test("a double track lies side by side at its chainage, with the loops outside", () => {
  const { plan, tracks } = drawn(readScenario("runs/breclav-vranovice-blocks.yaml").data);

  expect(plan.byChainage).toBe(true);
  expect(
    plan.tracks.filter(({ km, from, to }) => km[0] !== from / 1000 || km[1] !== to / 1000),
  ).toEqual([]);
  const rows = [4, 2, 1, 3].map((number) => tracks[`podivin-${number}`].row);
  expect(pairs(rows, (a, b) => b - a)).toEqual([1, 1, 1]);
});

test("a loop that is longer than the track beside it still meets it", () => {
  const network = station();
  const { tracks } = drawn({
    network: { ...network, tracks: { ...network.tracks, loop: track(0, 800) } },
  });

  expect([tracks.main.km, tracks.loop.km]).toEqual([
    [4, 4.7],
    [4, 4.7],
  ]);
});

test.each([
  [300, 1],
  [-300, -1],
])("a branch that the map has %i m to the north takes row %i", (north, row) => {
  const network = junction();
  const lines = { main: "0,0 3000,0", trunk: "3000,0 8000,0", branch: `0,${north} 3000,0` };
  const tracks = Object.fromEntries(
    Object.entries(lines).map(([name, xy]) => [name, { ...network.tracks[name], xy }]),
  );

  expect(drawn({ network: { ...network, tracks } }).tracks.branch.row).toBe(row);
});

test("drawing keys place a track, and the others follow", () => {
  const network = station();
  const loop = { ...network.tracks.loop, plan: { row: 3, from_km: 20, to_km: 22 } };
  const data = { network: { ...network, tracks: { ...network.tracks, loop } } };
  const { tracks } = drawn(data);

  expect(tracks.loop).toMatchObject({ row: 3, km: [20, 22] });
  expect([tracks.west.km, tracks.east.km]).toEqual([
    [16, 20],
    [22, 26.3],
  ]);
  expect(expectTrue(data)).toBe(0);
});

test("a ring and a reversing loop are cut once, and say where they go on", () => {
  const tracks = { a: track(0, 500), b: track(0, 400) };
  const ring = {
    tracks,
    joints: [
      ["a.to", "b.from"],
      ["b.to", "a.from"],
    ],
  };
  const balloon = { tracks, switches: { 1: { toe: "a.to", normal: "b.from", reverse: "b.to" } } };

  expect([ring, balloon].map((network) => expectTrue({ network }))).toEqual([2, 2]);
  expect(drawn({ network: ring }).tracks.b.ends).toEqual(["joined", { onto: "a" }]);
});

test("two springs side by side share their misfit by their stiffness", () => {
  const places = atRest([
    { from: GROUND, to: 0, length: 5, stiffness: 1 },
    { from: 0, to: 1, length: 100, stiffness: 3 },
    { from: 0, to: 2, length: 60, stiffness: 2 },
    { from: 2, to: 1, length: 80, stiffness: 2 },
  ]);

  // In series the last two are 140 long with a stiffness of 1, so the span is (3 · 100 + 140) / 4.
  expect([0, 1, 2].map((point) => places.get(point))).toEqual(
    [5, 115, 50].map((at) => near(at, 1e-9)),
  );
});

test("the leg that the map has straight keeps the row, even if it is the reverse", () => {
  const tracks = {
    toe: track(0, 1000, { xy: "0,0 1000,0" }),
    bent: track(0, 1500, { xy: "1000,0 2480,240" }),
    straight: track(0, 1000, { xy: "1000,0 2000,0" }),
  };
  const switches = { 1: { toe: "toe.to", normal: "bent.from", reverse: "straight.from" } };

  const { toe, bent, straight } = drawn({ network: { tracks, switches } }).tracks;

  expect([straight.row - toe.row, bent.row - toe.row]).toEqual([0, 1]);
});

test("a track that crosses another at a diamond goes on to its far side", () => {
  const { plan, tracks } = drawn(built("line", "second-track", "junction"));
  const diamond = plan.junctions.find(({ kind }) => kind !== "switches");

  const side = (name) => Math.sign(tracks[name].row - tracks.line.row);
  expect(diamond).toBeDefined();
  expect([side("branch"), side("branch-back")]).toEqual([-side("line-back"), -side("line-back")]);
});

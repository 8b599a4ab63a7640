import fc from "fast-check";
import { expect, test } from "vitest";
import { headway, run } from "../../../../src/index.js";
import { joinTracks } from "../../../../src/scenario/edit/layout/join.js";
import { splitTrack } from "../../../../src/scenario/edit/layout/split.js";
import { changed, faultsOf, richScenario } from "../../../support/actions.js";
import { IN_FULL } from "../../../support/in-full.js";
import { at, scenario, train } from "../../../support/scenarios.js";

const split = (data, track, where) =>
  changed(data, (draft) => void splitTrack(draft, { track, at: where }));

const joined = (data, first, second) =>
  changed(data, (draft) => {
    const spot = (track) => ({ track, at: data.network.tracks[track].to_m });
    joinTracks(draft, spot(first), spot(second));
  });

/** Running times and headways, which the results round to a millisecond. */
function figuresOf(data) {
  return [
    ...run(data).trains.map(({ running_s }) => running_s),
    ...headway(data).pairs.map(({ headway_s }) => headway_s),
  ];
}

const closeTo = (figures) => figures.map((figure) => expect.closeTo(figure, 2));

test("a split, and the join back, leave running times and headways as they were", () => {
  const figures = figuresOf(richScenario());
  expect(figures.length).toBeGreaterThan(3);
  // The places of objects, of steps and of the ends of things come first.
  const examples = [1700, 1780, 2000, 3200, 4300, 5050, 6000, 7700].map((place) => [[place]]);
  const place = fc.integer({ min: 1, max: 89_999 }).map((tenths) => tenths / 10);
  const places = fc.uniqueArray(
    place.filter((each) => each <= 4000 || each >= 4300),
    { minLength: 1, maxLength: 3 },
  );
  fc.assert(
    fc.property(places, (cuts) => {
      const falling = cuts.toSorted((a, b) => b - a);
      const parted = falling.reduce((data, cut) => split(data, "main", cut), richScenario());
      expect(faultsOf(parted)).toEqual([]);
      expect(figuresOf(parted)).toEqual(closeTo(figures));

      const parts = Object.keys(parted.network.tracks).slice(3).reverse();
      const whole = parts.reduce((data, part) => joined(data, "main", part), parted);
      expect(faultsOf(whole)).toEqual([]);
      expect(figuresOf(whole)).toEqual(closeTo(figures));
    }),
    { seed: 1, numRuns: IN_FULL ? 150 : 12, examples },
  );
});

test("the join back gives the keys and values that were written", () => {
  const data = richScenario();
  delete data.network.tracks.main.xy;
  data.trains.fast.repeat.changes[2].path[1].at_m = 4500;

  // Each series has begun before these cuts. One that lies wholly beyond a cut stays written out.
  for (const cut of [2200, 5050, 6500])
    expect(joined(split(data, "main", cut), "main", "main-2")).toEqual(data);
});

test("every reference follows to the part that it lies on", () => {
  const data = split(richScenario(), "main", 5050);
  const { main, "main-2": beyond } = data.network.tracks;

  expect(data.network.switches.W.toe).toBe("main-2.to");
  expect(data.trains.fast.path[2]).toEqual({ track: "main-2", at_m: 6500 });
  expect(data.signalling.areas).toEqual({
    west: { tracks: ["main"], from_m: 0, to_m: 5050, rbc: "West" },
    "west-2": { tracks: ["main-2"], from_m: 5050, to_m: 6000, rbc: "West" },
  });
  expect(data.compare.other).toEqual({
    tracks: ["main", "main-2"],
    set: {
      "network.tracks.main.speed_kmh": 120,
      "network.tracks.main-2.speed_kmh": 120,
      "network.tracks.main-2.markers.home.danger_point_m": 40,
      "trains.back.stock": "goods",
    },
  });
  // Alone, a tunnel of 50 m would have no resistance.
  expect(main.tunnels.hill).toEqual({ from_m: 5000, to_m: 5050, resistance_permille: 2 });
  // The line on the map is 5000 + 4000 long, like the track, so the cut lies 50 beyond its bend.
  expect([main.xy, beyond.xy]).toEqual(["0,0 3000,4000 3050,4000", "3050,4000 7000,4000"]);
});

test("a split is refused where it would change the railway", () => {
  const data = richScenario();
  data.disruptions.slow.duration_s = { distribution: "uniform", min: 1, max: 9 };

  expect(() => split(data, "main", 4100)).toThrow("within network.stations.Mid.platforms.a");
  expect(() => split(data, "main", 6500)).toThrow("within disruptions.slow");
  expect(() => split(data, "main", 9000)).toThrow('is at an end of track "main"');
});

/** Two tracks whose chainage restarts and runs towards their joint from both sides, as an import has them. */
function headToHead() {
  const { main } = richScenario().network.tracks;
  delete main.xy;
  main.crossings.road.forward = { approach_m: 1900 };
  main.balises.exact.offset_m = 0.5;
  const west = {
    to_m: 3000,
    speed_kmh: 130,
    markers: { block: { every_m: 1400, facing: "both" } },
  };
  const { stock } = richScenario();
  return scenario({
    network: {
      tracks: { west, main },
      joints: [["west.to", "main.to"]],
      stations: { Mid: { platforms: { a: { track: "main", from_m: 4000, to_m: 4300 } } } },
    },
    stock,
    trains: {
      out: train([at("west", 0), { station: "Mid", stop_s: 30 }, at("main", 0)]),
      goods: train([at("west", 0), at("main", 0)], { stock: "goods", depart: 900 }),
      back: train([at("main", 0), at("west", 0)], { depart: 2000 }),
    },
    signalling: {
      speed_restrictions: { works: { tracks: ["main"], to_m: 900, speed_kmh: 60 } },
    },
  });
}

test.each([
  ["west", "main", { to_m: 12_000 }],
  ["main", "west", { to_m: 12_000 }],
])("%s takes up %s, whose chainage runs the other way", (first, second, extent) => {
  const data = joined(headToHead(), first, second);

  expect(data.network.tracks).toEqual({ [first]: expect.objectContaining(extent) });
  expect(faultsOf(data)).toEqual(faultsOf(headToHead()));
  expect(figuresOf(data)).toEqual(closeTo(figuresOf(headToHead())));
});

test("open ends get a joint if their tracks cannot be one, and then a join is refused", () => {
  const tracks = {
    a: { to_m: 1000, speed_kmh: 80, one_way: "forward" },
    b: { from_m: 1000, to_m: 2000, speed_kmh: 80 },
  };
  const data = joined({ network: { tracks } }, "a", "b");

  expect(data.network).toEqual({ tracks, joints: [["a.to", "b.from"]] });
  expect(() => joined(data, "a", "b")).toThrow("cannot be one track: they differ in one_way");
});

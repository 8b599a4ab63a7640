import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { capacity, headway } from "../../src/index.js";
import { InputError } from "../../src/kernel/faults.js";
import {
  moveObject,
  movePlatform,
  remove,
  rename,
} from "../../src/scenario/edit/layout/objects.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { ACTIONS } from "../../src/workbench/actions/actions.js";
import {
  built,
  changed,
  defaultsOf,
  EMPTY,
  faultsOf,
  pressed,
  richScenario,
} from "../support/actions.js";
import { IN_FULL } from "../support/in-full.js";
import { completed } from "../support/runs.js";
import { at, train } from "../support/scenarios.js";

const IDS = ACTIONS.map(({ id }) => id);

/** The chainages of a track's markers for one direction. */
function markersOf(data, track: string, direction: "forward" | "backward") {
  const { markers } = scenarioFrom(data).infrastructure.tracks.get(track);
  return markers
    .filter((marker) => marker[direction])
    .map((marker) => marker.at)
    .sort((a, b) => a - b);
}

function withTrains(data, trains) {
  return { ...pressed(data, "stock"), trains };
}

/** As an import has it: chainage restarts on each track, and the middle one runs the other way. */
function imported() {
  const part = (lon_lat: string, keys = {}) => ({
    to_m: 3000,
    speed_kmh: 120,
    gradient_permille: [
      [0, 4],
      [1400, -2],
    ],
    markers: { signal: { every_m: 1300, facing: "both", danger_point_m: 60 } },
    balises: { group: { every_m: 350 } },
    lon_lat,
    ...keys,
  });
  const tracks = {
    w1: part("16,49 16.041,49"),
    w2: part("16.082,49 16.041,49"),
    w3: part("16.082,49 16.123,49"),
  };
  const joints = [
    ["w1.to", "w2.to"],
    ["w2.from", "w3.from"],
  ];
  return { network: { tracks, joints } };
}

describe("a newcomer's line, second track, platform and train", () => {
  const data = built("line", "second-track", "platform", "train");

  test("both directions have one headway, which virtual blocks shorten", () => {
    const [there, back] = headway(data).pairs.map(({ headway_s }) => headway_s);
    expect(back).toBeCloseTo(there, 1);
    // The next train cannot have the platform's block until this one has braked from 160 km/h
    // (44.4 / 0.7 = 63 s), stood 60 s, and drawn its 200 m beyond the detector 70 m on (28 s).
    expect(there).toBeGreaterThan(63 + 60 + 28);
    expect(there).toBeLessThan(240);

    const result = capacity(data, { detection: "reports", blockM: [500] });
    const [baseline, virtual, moving] = [
      result.baseline,
      result.variants[0],
      result.moving_block,
    ].map(({ headway_s }) => headway_s);
    expect(baseline).toBeCloseTo(there, 1);
    expect(virtual).toBeLessThan(baseline);
    expect(virtual).toBeGreaterThanOrEqual(moving);
  });

  test("every train stops at its platform, and none is hindered", () => {
    const { trains, warnings } = completed(data);

    expect(trains.map(({ hindrances }) => hindrances)).toEqual(Array(12).fill(0));
    expect(warnings).toEqual([]);
  });
});

describe("a second track", () => {
  test("it has the speeds, gradients and platforms of the first, and takes the trains of its direction", () => {
    const single = pressed(pressed(imported(), "platform"), "train");
    const double = pressed(single, "second-track");
    const times = (data) =>
      completed({ ...data, signalling: { system: "none" } }).trains.map(
        ({ running_s }) => running_s,
      );

    // The first track keeps the direction in which the chainage of w2, in its middle, rises.
    expect(double.trains.train1.path[0].track).toBe("w1-back");
    expect(double.trains["train1-back"]).toEqual(single.trains["train1-back"]);
    expect(times(double)).toEqual(times(single));
  });

  test("markers for one direction are mirrored about their danger points", () => {
    const data = pressed(pressed(EMPTY, "line", { facing: "forward" }), "second-track");

    expect(markersOf(data, "line", "forward")).toEqual([1950, 3950, 5950, 7950]);
    expect(markersOf(data, "line-back", "backward")).toEqual([2050, 4050, 6050, 8050]);
  });

  test("it is under the signalling of the first", () => {
    const areas = { old: { tracks: ["line"], system: "etcs-l1" } };
    const data = pressed({ ...built("line"), signalling: { areas } }, "second-track");

    expect(data.signalling.areas.old.tracks).toEqual(["line", "line-back"]);
  });
});

describe("switches", () => {
  test("a marker that would foul a new switch gives way to one 100 m before it", () => {
    const data = pressed(built("line"), "junction", { spot: { track: "line", at: 3980 } });

    expect(markersOf(data, "line", "forward")).toEqual([1950, 3880]);
    expect(markersOf(data, "line-2", "backward")).toEqual([4080, 6050, 8050]);
    expect(faultsOf(data)).toEqual([]);
  });

  test.each(["crossover", "junction", "terminus"])(
    "trains on the two tracks pass a %s at the same moment without waiting",
    (id) => {
      const data = pressed(built("line", "second-track", id), "train", { every_s: 0, count: 1 });
      const [there, back] = Object.entries(data.trains);
      const alone = (entry) =>
        completed({ ...data, trains: Object.fromEntries([entry]) }).trains[0];
      // A train from the terminus meets the other in the throat if it leaves 250 s later.
      back[1].depart = id === "terminus" ? "08:04:10" : "08:00";

      expect(completed(data).trains.map(({ arrive_s }) => arrive_s)).toEqual(
        [there, back].map((entry) => alone(entry).arrive_s),
      );
    },
  );

  test.each([
    ["facing", true],
    ["trailing", false],
  ])("a %s crossover lets a train change tracks going forward: %s", (kind, changes) => {
    const data = pressed(built("line", "second-track"), "crossover", { kind });
    const trains = { over: train([at("line", 0), at("line-back-2", 10_000)]) };

    expect(faultsOf(withTrains(data, trains)).length === 0).toBe(changes);
  });

  test("a loop has the gradient of the line beside it, over joints and turned tracks", () => {
    const data = pressed(imported(), "loop", { spot: { track: "w1", at: 2800 } });

    // w1 falls by 2 ‰ to its end. w2 falls by 2 ‰ towards that end too, so it rises from there.
    expect(data.network.tracks.loop).toMatchObject({
      from_m: 2300,
      to_m: 3300,
      gradient_permille: [
        [2300, -2],
        [3000, 2],
      ],
    });
  });

  test("two trains of 700 m cross in a loop", () => {
    const data = pressed(built("line", "loop"), "stock", { length_m: 700, max_speed_kmh: 100 });
    const stop = (track, where) => at(track, where, { stop_s: 600 });
    const trains = {
      east: train([at("line", 0), stop("loop", 5380), at("line-3", 10_000)]),
      west: train([at("line-3", 10_000), at("line-2", 5000), at("line", 0)], { depart: 200 }),
    };
    const run = completed({ ...data, trains });

    expect(run.train("west").arrive_s).toBeLessThan(run.train("east").arrive_s - 300);
  });

  test("parallel tracks are found on the map, whatever their chainage and direction", () => {
    const data = imported();
    data.network.tracks.other = {
      to_m: 9000,
      speed_kmh: 120,
      lon_lat: "16.123,49.00004 16,49.00004",
    };
    const { network } = pressed(data, "crossover", {
      spot: { track: "w1", at: 1000 },
      kind: "facing",
    });

    // The second switch is 1050 m from the western end, where the chainage of `other` is 9000.
    expect(network.tracks.other.to_m).toBe(7950);
  });
});

describe("a terminus", () => {
  test.each([
    [["line"], 1],
    [["line"], 4],
    [["line", "second-track"], 2],
    [["line", "second-track"], 7],
  ])("after %s, a train can turn at each of %i platforms", (ids, platforms) => {
    for (const end of [0, 10_000]) {
      const spot = { track: "line", at: end };
      const data = pressed(built(...ids), "terminus", { platforms, station: "End" }, spot);
      const [into, out] = end > 0 ? ["line", "line-back"] : ["line-back", "line"];
      const place = (track) => at(ids.length > 1 ? track : "line", 10_000 - end);
      const trains = Object.keys(data.network.stations.End.platforms).map((platform, i) =>
        train([place(into), { station: "End", platform, reverse: true }, place(out)], {
          depart: 1200 * i,
        }),
      );
      const scenario = withTrains(data, { ...trains });

      expect(faultsOf(scenario)).toEqual([]);
      expect(completed(scenario)).toMatchObject({ trains: { length: platforms }, warnings: [] });
    }
  });

  test("the trains of its open end start and end at its platforms", () => {
    const { trains } = built("line", "second-track", "train", "terminus");

    expect(trains.train1.path.at(-1)).toEqual({ station: "Terminus A" });
    expect(trains["train1-back"].path[0]).toEqual({ station: "Terminus A" });
    expect(trains["train1-back"]).not.toHaveProperty("speed_kmh");
  });
});

test("a platform takes the place of the markers and detectors that would cut it", () => {
  const line = pressed(built("line"), "detector", { spot: { track: "line", at: 4100 } });
  const data = pressed(line, "platform", { spot: { track: "line", at: 4000 } });

  expect(markersOf(data, "line", "forward")).toEqual([1950, 4170, 5950, 7950]);
  expect(markersOf(data, "line", "backward")).toEqual([2050, 3830, 6050, 8050]);
  expect(data.network.tracks.line).not.toHaveProperty("detectors");
});

test("a track drawn between two places gets a switch at each, and one from an open end a joint", () => {
  const to = { track: "line", at: 3500 };
  const siding = pressed(built("line"), "track", { end: "place", to }, { track: "line", at: 2500 });
  expect(siding.network.tracks.track).toMatchObject({ from_m: 2500, to_m: 3500 });
  expect(Object.values(siding.network.switches)).toMatchObject([
    { toe: "line.to", normal: "line-2.from", reverse: "track.from" },
    { toe: "line-3.from", normal: "line-2.to", reverse: "track.to" },
  ]);

  const { network } = pressed(built("line"), "track", { end: "buffer" }, { track: "line", at: 0 });
  expect(network.tracks.track).toMatchObject({ from_m: -1000, to_m: 0 });
  expect(network).toMatchObject({
    joints: [["line.from", "track.to"]],
    buffer_stops: ["track.from"],
  });
});

describe("refusals", () => {
  test("on an empty page, only a line and stock can be added", () => {
    for (const id of IDS.filter((each) => each !== "line" && each !== "stock"))
      expect(() => defaultsOf(EMPTY, id), id).toThrow("Add a line first");
  });

  test.each([
    ["crossover", {}, "add a second track first"],
    ["line", { id: "line" }, 'id: "line" is taken'],
    ["line", { length_m: NaN }, "length_m: must be a number from 100"],
    ["loop", { spot: { track: "line", at: 100 } }, "within 150 m of an open end"],
    ["marker", { spot: { track: "line", at: 1e5 } }, 'spot: 100000 m is off track "line"'],
    ["train", { depart: "noon" }, "depart: expected a number of seconds, or a time"],
    ["train", { path: [at("line", 0), { station: "None" }] }, "path[1]: there is no way"],
  ])("%s with %o says why", (id, values, message) => {
    expect(() => pressed(built("line"), id, values)).toThrow(message);
  });

  test("whatever key of a document is broken, an edit works or is refused in words", () => {
    const keysOf = (value, path = []) =>
      typeof value === "object"
        ? [path, ...Object.keys(value).flatMap((key) => keysOf(value[key], [...path, key]))]
        : [path];
    const main = ["network", "tracks", "main"];
    const spot = { track: "main", at: 2800 };
    const edits = [
      ...IDS.map((id) => (data) => pressed(data, id)),
      ...IDS.map((id) => (data) => pressed(data, id, {}, spot)),
      ...[main, ["network", "switches", "W"], ["network", "stations", "Yard"], ["trains", "fast"]]
        .flatMap((path) => [(draft) => remove(draft, path), (draft) => rename(draft, path, "x")])
        .map((change) => (data) => changed(data, change)),
      (data) => changed(data, (draft) => moveObject(draft, "main", "markers", "block-2", 3000)),
      (data) => changed(data, (draft) => movePlatform(draft, "Mid", "a", 3000)),
    ];
    const junk = fc.constantFrom(
      undefined,
      null,
      "text",
      -1,
      true,
      [],
      [null],
      [[1]],
      {},
      { a: 1 },
    );
    fc.assert(
      fc.property(fc.constantFrom(...keysOf(richScenario()).slice(1)), junk, (path, value) => {
        const data = richScenario();
        const holder = path.slice(0, -1).reduce((outer, key) => outer[key], data);
        if (value !== undefined) holder[path.at(-1)] = value;
        else if (Array.isArray(holder)) holder.splice(path.at(-1), 1);
        else Reflect.deleteProperty(holder, path.at(-1));
        for (const each of edits) {
          try {
            each(data);
          } catch (error) {
            expect(error).toBeInstanceOf(InputError);
          }
        }
      }),
      { seed: 1, numRuns: IN_FULL ? 400 : 12 },
    );
  });
});

test.each([
  ["an empty page", () => built("line")],
  ["an imported network", imported],
])("from %s, actions in any order work with their defaults or do not start", (_, start) => {
  const where = fc.option(fc.tuple(fc.nat(), fc.integer({ min: 0, max: 100 })), { freq: 2 });
  const steps = fc.array(fc.tuple(fc.constantFrom(...IDS), where), { minLength: 4, maxLength: 9 });
  fc.assert(
    fc.property(steps, (presses) => {
      let data = start();
      for (const [id, place] of [...presses, ["train", null] as const]) {
        const tracks = Object.entries(data.network.tracks);
        const [track, { from_m = 0, to_m }] = tracks[(place?.[0] ?? 0) % tracks.length];
        const spot = place ? { track, at: from_m + ((to_m - from_m) * place[1]) / 100 } : undefined;
        try {
          defaultsOf(data, id, spot);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          continue;
        }
        data = pressed(data, id, id === "train" ? { count: 2 } : {}, spot);
        expect(faultsOf(data), id).toEqual([]);
      }
      completed(data);
    }),
    { seed: 1, numRuns: IN_FULL ? 400 : 12 },
  );
});

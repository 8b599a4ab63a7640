// Which path a train takes: by running time, by direction, and as the live dispatcher revises it.
import { describe, expect, test } from "vitest";
import { KINDS, leastDelay, smallCase, totalDelay } from "../../benchmarks/best-order.js";
import { check, run } from "../../src/index.js";
import { station } from "../support/layouts.js";
import { accounted, completed, near, type TrainRun } from "../support/runs.js";
import { at, scenario, stock, track, train, UNSUPERVISED } from "../support/scenarios.js";

const EAST = [at("west", 0), at("east", 9000)];
const WEST = EAST.toReversed();
const platform = (track: string) => ({ track, from_m: 4200, to_m: 4500 });

/** `station`, with a platform on each of its tracks and other keys for them. */
function withLoop(main: object, loop: object, keys: object) {
  const network = station();
  const { tracks } = network;
  return scenario({
    network: {
      ...network,
      tracks: { ...tracks, main: { ...tracks.main, ...main }, loop: { ...tracks.loop, ...loop } },
      stations: { S: { platforms: { 1: platform("main"), 2: platform("loop") } } },
    },
    ...keys,
  });
}

function trackOf({ samples }: TrainRun) {
  return samples.some(({ track }) => track === "loop") ? "loop" : "main";
}

function tracksTaken(data: object) {
  const run = completed(data);
  return run.trains.map(({ id }) => trackOf(run.train(id)));
}

describe("a train alone", () => {
  const trains = { t: train(EAST) };

  test("takes the quicker path, and under shortest the shorter", () => {
    const taken = ["chosen", "live", "shortest"].flatMap((ways) =>
      tracksTaken(withLoop({ speed_kmh: 30 }, {}, { trains, dispatching: { ways } })),
    );

    expect(taken).toEqual(["loop", "loop", "main"]);
  });

  test("is timed by its run, and not by a track's lowest speed", () => {
    // 10 m and the train's length at 80 km/h cost less than 700 m and its length at 85 km/h.
    const patch = {
      speed_kmh: [
        [4000, 160],
        [4300, 80],
        [4310, 160],
      ],
    };

    expect(tracksTaken(withLoop({ speed_kmh: 85 }, patch, { trains }))).toEqual(["loop"]);
  });

  test.each(["preferred_direction", "one_way"])("keeps to %s", (key) => {
    const both = { up: train(EAST), down: train(WEST, { depart: 3000 }) };
    const data = withLoop(
      { [key]: "backward" },
      { [key]: "forward", speed_kmh: 40 },
      { trains: both },
    );

    expect(tracksTaken(data)).toEqual(["loop", "main"]);
  });

  test("may be sent against a preferred direction, but not against one_way", () => {
    const through = { t: train([EAST[0], { track: "main" }, EAST[1]]) };
    const errorsWith = (key: string) =>
      check(withLoop({ [key]: "backward" }, {}, { trains: through })).errors;

    expect(errorsWith("preferred_direction")).toEqual([]);
    expect(errorsWith("one_way")).toMatchObject([
      { key: expect.stringContaining("trains.t.path") },
    ]);
  });
});

describe("a detour", () => {
  const unit = { max_speed_kmh: 72, motion: { acceleration: 0.5, deceleration: 0.5 } };
  const passing = (until: number) =>
    withLoop(
      {},
      { speed_kmh: 36 },
      {
        unit,
        signalling: UNSUPERVISED,
        trains: {
          t: train(EAST, { speed_kmh: 72 }),
          standing: train([at("main", 4500), at("east", 9000)], { placed: true, depart: until }),
        },
      },
    );

  test("counts as delay, and names the train behind it", () => {
    // From 20 to 10 m/s and back loses 10 s, and 900 m at half speed lose 45 s.
    const t = accounted(passing(2000)).train("t");

    expect(t.delay_s).toEqual(near(55, 0.05));
    expect(t.delays).toMatchObject([{ cause: "train", by: "standing" }]);
  });

  test("is not taken for a train that will have gone", () => {
    expect(tracksTaken(passing(0))[0]).toBe("main");
  });
});

test("opposing trains take one each of two parallel tracks", () => {
  const stop = (from_m: number) => ({
    platforms: Object.fromEntries(
      ["a", "b"].map((track) => [track, { track, from_m, to_m: from_m + 200 }]),
    ),
  });
  const path = [{ station: "A" }, { station: "B" }];
  const { trains } = completed(
    scenario({
      network: {
        tracks: { a: track(0, 9000), b: track(0, 9000) },
        stations: { A: stop(300), B: stop(8300) },
      },
      signalling: UNSUPERVISED,
      trains: { out: train(path), back: train(path.toReversed(), { depart: 60 }) },
    }),
  );

  expect(trains).toMatchObject(Array(2).fill({ delay_s: 0 }));
});

test("in a crowded plan, the last train arrives about as soon as with a track for each direction", () => {
  const ends = (length: number) => ({
    east: { at_m: length - 200, danger_point_m: 50 },
    west: { at_m: 200, facing: "backward", danger_point_m: 50 },
  });
  const balises = { b: { every_m: 250 } };
  const blocks = { every_m: 2000, facing: "both", danger_point_m: 50 };
  const line = track(0, 10_000, { markers: { blocks, ...ends(10_000) }, balises });
  const single = track(0, 1000, { markers: ends(1000), balises });
  const parts = [0, 1, 2, 3];
  const network = { tracks: { j4: single }, switches: {} };
  for (const i of parts) {
    Object.assign(network.tracks, { [`j${i}`]: single, [`a${i}`]: line, [`b${i}`]: line });
    const legs = (end: string) => ({
      normal: `a${i}.${end}`,
      reverse: `b${i}.${end}`,
      reverse_speed_kmh: 40,
    });
    network.switches[`w${i}`] = { toe: `j${i}.to`, ...legs("from") };
    network.switches[`e${i}`] = { toe: `j${i + 1}.from`, ...legs("to") };
  }
  const lastArrival = (east: string[], west: string[]) => {
    const over = (names: string[]) => [
      at("j0", 0),
      ...names.map((track) => ({ track })),
      at("j4", 1000),
    ];
    const repeat = { every_s: 600, count: 6 };
    const trains = {
      east: train(over(east), { repeat }),
      slowEast: train(over(east), { repeat, stock: "slow", depart: 200 }),
      west: train(over(west).reverse(), { repeat, depart: 100 }),
      slowWest: train(over(west).reverse(), { repeat, stock: "slow", depart: 350 }),
    };
    const slow = stock({ max_speed_kmh: 70 });
    return run(scenario({ network, stock: { slow }, trains })).simulated_s;
  };
  const byDirection = lastArrival(
    parts.map((i) => `a${i}`),
    parts.map((i) => `b${i}`),
  );

  expect(lastArrival([], [])).toBeLessThan(1.1 * byDirection);
});

describe("the live dispatcher", () => {
  const stopping = (extra_dwell_s: number, depart: number) =>
    train([EAST[0], { station: "S", stop_s: 30, extra_dwell_s }, EAST[1]], { depart });

  test("takes the free platform when the planned one is blocked", () => {
    const under = (ways: string) =>
      withLoop(
        {},
        { speed_kmh: 60 },
        {
          trains: { first: stopping(0, 0), second: stopping(0, 600) },
          disruptions: { fault: { kind: "breakdown", train: "first", from: 175, to: 1800 } },
          dispatching: { ways },
        },
      );

    expect(tracksTaken(under("chosen"))).toEqual(["main", "main"]);
    expect(tracksTaken(under("live"))).toEqual(["main", "loop"]);
    expect(run(under("live")).trains[1].delay_s).toBeLessThan(60);
  });

  test("crosses a late train at the loop, where the timetable had no crossing", () => {
    const under = (ways: string) =>
      withLoop(
        {},
        { speed_kmh: 60 },
        {
          trains: { late: train(EAST, { entry_delay_s: 900 }), back: train(WEST, { depart: 900 }) },
          dispatching: { ways },
        },
      );
    const knockOn = (ways: string) =>
      run(under(ways)).trains.reduce((sum, t) => sum + t.knock_on_s, 0);

    expect(tracksTaken(under("live")).toSorted()).toEqual(["loop", "main"]);
    expect(knockOn("live")).toBeLessThanOrEqual(knockOn("chosen"));
  });

  test.each(KINDS)("is within 10 %% of the best order: %s", (kind) => {
    const cases = [1, 2].map((seed) => smallCase(kind, seed));
    const total = (delayOf) => cases.reduce((sum, each) => sum + delayOf(each), 0);

    expect(total(({ scenario }) => totalDelay(run, scenario, { ways: "live" }))).toBeLessThan(
      1.1 * total((each) => leastDelay(run, each)),
    );
  });
});

test.each(["shortest", "chosen", "live"])(
  "under %s, a train goes round a closure only if that is quicker",
  (ways) => {
    const closedUntil = (to: number) =>
      withLoop(
        {},
        { speed_kmh: 40 },
        {
          trains: { t: train(EAST) },
          disruptions: {
            works: { kind: "closure", tracks: ["main"], from_m: 4200, to_m: 4500, to },
          },
          dispatching: { ways },
        },
      );

    expect([100, 1000].flatMap((to) => tracksTaken(closedUntil(to)))).toEqual(["main", "loop"]);
  },
);

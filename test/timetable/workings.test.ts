// Trains that form others, and trains that wait for others.
import { describe, expect, test } from "vitest";
import { capacity, check, compress, headway, run } from "../../src/index.js";
import { accounted, near } from "../support/runs.js";
import { at, example } from "../support/scenarios.js";
import { overB, twoLines } from "../support/timetables.js";

const between = (from: string, to: string, keys = {}) => ({
  stock: "unit",
  path: [{ station: from, platform: "1" }, { station: to }],
  ...keys,
});

const losses = ({ delays }) => delays.map(({ cause, by, lost_s }) => [cause, by, lost_s]);

describe("a train that another forms", () => {
  const working = (entry_delay_s: number, formed = {}, others = {}) =>
    accounted(
      twoLines({
        first: between("A", "B", { entry_delay_s }),
        next: between("B", "C", { depart: 600, formed_by: { train: "first", ...formed } }),
        ...others,
      }),
    );

  test.each([
    [0, 600, []],
    [100, 640, [["turn", "first", near(40, 0.01)]]],
  ])("leaves after the turn, if the first is %d s late", (late, depart, lost) => {
    const next = working(late, { turn_s: 300 }).train("next");

    expect(next).toMatchObject({
      depart_s: near(depart, 0.01),
      running_s: near(240, 0.01),
      distance_m: near(4000, 0.01),
      late_s: near(depart - 600, 0.01),
      knock_on_s: near(depart - 600, 0.01),
    });
    expect(losses(next)).toEqual(lost);
  });

  test("has its loss followed back to the late entry of the first", () => {
    expect(working(100, { turn_s: 300 }).train("next").delays).toMatchObject([
      { first_cause: "entry", first_train: "first" },
    ]);
  });

  test("takes a start of mission, and a change of ends too if it goes back", () => {
    const after = (to: string) =>
      accounted(
        twoLines({
          first: between("A", "B"),
          next: between("B", to, { formed_by: { train: "first" } }),
        }),
      ).train("next").depart_s;

    expect([after("C"), after("A")]).toEqual([near(240 + 60, 0.01), near(240 + 180 + 60, 0.01)]);
  });

  test("holds its platform until it leaves", () => {
    const behind = overB({ depart: 200 }, { platform: "1", stop_s: 0 });
    const { stops, delays } = working(0, {}, { behind }).train("behind");

    expect(stops[0].arrive_s).toBeGreaterThan(600);
    expect(delays.at(-1)).toMatchObject({ cause: "train", by: "next" });
  });
});

describe("at a terminus", () => {
  const repeat = { every_s: 260, count: 4 };
  const set = {
    "trains.s": {
      stock: "emu",
      speed_kmh: 80,
      supplement_pct: 5,
      path: [at("in", 0), { station: "End" }],
      repeat,
    },
    "trains.back": {
      stock: "emu",
      depart: 500,
      supplement_pct: 5,
      formed_by: { train: "s" },
      path: [{ station: "End" }, at("out", 0)],
      repeat,
    },
  };

  test("each train of a repeat forms that with its number, on the platform that is free", () => {
    const { status, trains } = run(example("terminus"), { set });

    expect(status).toBe("completed");
    expect(trains.map(({ late_s }) => late_s)).toEqual(Array(8).fill(near(0, 2)));
    expect(trains.slice(4).map(({ id, depart_s }) => [id, depart_s])).toEqual(
      [0, 1, 2, 3].map((n) => [`back-${n + 1}`, near(500 + 260 * n, 0.01)]),
    );
  });

  test("a late train passes on what its turn cannot absorb", () => {
    const late = { ...set, "trains.s.repeat.changes": { 4: { entry_delay_s: 400 } } };
    const { trains } = run(example("terminus"), { set: late });

    expect(trains[7].depart_s).toEqual(near(trains[3].arrive_s + 240, 0.01));
    expect(trains[7].knock_on_s).toEqual(near(trains[7].depart_s - 1280, 0.1));
  });

  test("the studies of capacity take the two trains as one run with its turn", () => {
    const file = example("terminus");
    const [pair] = headway(file, { set }).pairs;

    // A platform is held from before the arrival, at about 170 s, until after the departure at 500 s.
    expect(pair.headway_s).toBeGreaterThan(330);
    expect(compress(file, { set }).notes.join()).toMatch(/form/);
    expect(capacity(file, { set, blockM: [250] }).baseline.headway_s).toBeGreaterThan(330 / 2);
  });
});

describe("a connection", () => {
  const change = (entry_delay_s: number, keys = {}, ownDelay = 0) =>
    accounted(
      twoLines({
        feeder: overB({ entry_delay_s }, { stop_s: 60, depart: 400 }, {}, "2"),
        waiting: overB(
          {
            entry_delay_s: ownDelay,
            connections: [{ station: "B", train: "feeder", transfer_s: 120, wait_s: 200, ...keys }],
          },
          { stop_s: 60, depart: 400 },
        ),
      }),
    );

  // The feeder arrives at 240 s if on time, so the change has 40 s to spare.
  test.each([
    [30, 0],
    [100, 60],
    [239, 199],
    [300, 200],
    [3000, 200],
  ])("to a train that is %d s late is held for %d s", (late, held) => {
    const waiting = change(late).train("waiting");

    expect(waiting.stops[0].depart_s).toEqual(near(400 + held, 0.01));
    expect(waiting).toMatchObject({ knock_on_s: near(held, 0.01), delay_s: near(held, 0.01) });
    expect(losses(waiting)).toEqual(held > 0 ? [["connection", "feeder", near(held, 0.01)]] : []);
  });

  test("both ways holds either train for the other", () => {
    const held = (keys) => change(0, keys, 100).train("feeder").knock_on_s;

    expect([held({}), held({ both_ways: true })]).toEqual([0, near(60, 0.01)]);
  });

  test("of a repeat is to the train with the same number", () => {
    const repeat = { every_s: 1000, count: 3 };
    const { trains } = accounted(
      twoLines({
        feeder: overB(
          { repeat: { ...repeat, changes: { 2: { entry_delay_s: 90 } } } },
          undefined,
          {},
          "2",
        ),
        waiting: overB({ repeat, connections: [{ station: "B", train: "feeder" }] }),
      }),
    );

    expect(trains.slice(3).map(({ knock_on_s }) => knock_on_s)).toEqual([0, near(30, 0.01), 0]);
  });
});

const awaits = (train: string, station = "B") => ({ connections: [{ station, train }] });

test.each([
  [
    { a: between("B", "C", { formed_by: { train: "firts" } }), first: between("A", "B") },
    /"firts".*"first"/,
  ],
  [{ a: overB(awaits("nobody")) }, /"nobody"/],
  [{ a: overB(awaits("b-3")), b: overB({ repeat: { every_s: 600, count: 2 } }) }, /"b-3".*"b-2"/],
  [{ a: overB(awaits("a")) }, /"a" would await itself/],
  [{ a: overB(awaits("b")), b: overB(awaits("a")) }, /circle: "a" awaits "b", "b" awaits "a"/],
  [
    {
      a: between("A", "B", { formed_by: { train: "b" } }),
      b: between("B", "A", { formed_by: { train: "a" } }),
    },
    /circle: "a" forms "b" forms "a"/,
  ],
  [
    { a: between("A", "B", awaits("b", "A")), b: between("B", "A", { formed_by: { train: "a" } }) },
    /circle: "a" awaits "b"/,
  ],
  [
    { a: between("A", "B"), b: between("C", "A", { formed_by: { train: "a" } }) },
    /"b" does not start where "a" ends/,
  ],
  [{ a: overB(awaits("b")), b: overB({}, {}) }, /"b" does not arrive at "B"/],
])("a timetable that cannot be run is refused by name: %#", (trains, message) => {
  expect(check(twoLines(trains)).errors).toMatchObject([
    { message: expect.stringMatching(message) },
  ]);
});
